//! Reading persistent names, which takes the past and the operation of each step that marks them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::event::BulletinBoard;
use crate::gmap::{Dart, OrbitType};
use crate::history::catalog::Catalog;
use crate::history::recording::Recording;
use crate::naming::{
    Mark, Matching, PersistentId, PersistentName, Reach, Reads, Seeker, Sighting, StepId,
};
use crate::rule::Operation;

/// The operation of each step of the timeline that has one, evaluated or not.
pub(super) type StepOperations = FxHashMap<StepId, Arc<Operation>>;

#[derive(Clone, Copy)]
pub(super) struct NameReader<'a> {
    pub recording: &'a Recording,
    pub catalog: &'a Catalog,
    pub operations: &'a StepOperations,
}

impl<'a> NameReader<'a> {
    /// Grows the trees of a name, as an orbit of a type, for a step at `position`.
    pub fn matching(
        self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
        reach: Reach,
        reads: &Reads,
    ) -> Matching<'a> {
        let end = self.recording.moment_before(position);
        let board = &|mark: &Mark| self.board(mark);
        Seeker { end, position, reach, board, reads }.find(name, orbit_type)
    }

    /// The pieces that a name matches for a step at `position`, if it is that of one of several.
    pub fn sighting(
        self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Option<Sighting> {
        let end = self.recording.moment_before(position);
        let (board, reads) = (&|mark: &Mark| self.board(mark), &Reads::default());
        let seeker = Seeker { end, position, reach: Reach::default(), board, reads };
        Sighting::of(seeker, name, orbit_type)
    }

    /// The leaves of the trees of a name for the step that is being evaluated, if they need not be grown.
    pub fn undisturbed(
        self,
        name: &PersistentName,
        orbit_type: OrbitType,
        position: usize,
        reach: Reach,
    ) -> Option<Vec<Dart>> {
        let end = self.recording.moment_before(position);
        // Whatever an id has passed through is an object that a step of its marks has worked on.
        let (board, reads) = (&|mark: &Mark| self.board(mark), &Reads::default());
        Seeker { end, position, reach, board, reads }.undisturbed(name, orbit_type)
    }

    /// The dart that was given exactly this id at some time.
    pub fn dart_with(self, id: &PersistentId) -> Option<Dart> {
        self.recording.past().dart_with(id, |mark| self.board(mark))
    }

    fn board(self, mark: &Mark) -> Option<&'a BulletinBoard> {
        let of_step = self.operations.get(&mark.step)?;
        let operation = match &mark.call {
            Some(call) => self.catalog.called(of_step.edition(), &call.rule)?,
            None => of_step,
        };
        Some(self.catalog.board(operation))
    }
}
