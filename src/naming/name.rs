//! Persistent names: what a step remembers of the orbit that it was applied to.

use std::fmt;

use super::{Order, PersistentId, PieceName, StepId};
use crate::gmap::OrbitType;
use crate::rule::Arguments;

/// An orbit type, the ids of the orbit's darts with the picked one first, and the order of the
/// steps that had been applied when the pick was made.
///
/// All the ids are kept, even those that tell the same story: an edit can part them later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PersistentName {
    pub(crate) orbit_type: OrbitType,
    pub(crate) ids: Vec<PersistentId>,
    pub(crate) order: Order,
    /// Set if the ids matched other pieces too when the pick was made.
    pub(crate) piece: Option<Box<PieceName>>,
    pub(crate) noted: Noted,
}

/// The arguments that a new step takes from its pick, such as the direction of a ridge. A program
/// hands them on with the name, of which they are no part: they are neither compared nor saved.
#[derive(Clone, Debug, Default)]
pub(crate) struct Noted(pub Arguments);

impl PartialEq for Noted {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Noted {}

impl PersistentName {
    /// A name holds the ids of at most this many darts, spread over the orbit.
    pub(crate) const MAX_IDS: usize = 256;

    pub(crate) fn new(orbit_type: OrbitType, ids: Vec<PersistentId>, order: Order) -> Self {
        Self { orbit_type, ids, order, piece: None, noted: Noted::default() }
    }

    /// Its own ids, and those of the faces that tell it from its rivals.
    pub(crate) fn all_ids(&self) -> impl Iterator<Item = &PersistentId> {
        let bounds = self.piece.iter().flat_map(|piece| piece.bounds());
        self.ids.iter().chain(bounds.map(|bound| &bound.face))
    }

    /// The steps that have left a mark in the name, each once.
    pub(crate) fn marked_steps(&self) -> Vec<StepId> {
        let mut steps = Vec::with_capacity(16);
        self.add_marked_steps(&mut steps);
        steps
    }

    /// Adds those that a sorted list lacks.
    pub(crate) fn add_marked_steps(&self, steps: &mut Vec<StepId>) {
        let mut add = |step| {
            if let Err(place) = steps.binary_search(&step) {
                steps.insert(place, step);
            }
        };
        let mut previous = None;
        for id in self.all_ids() {
            let known = previous.map_or(0, |previous| id.marks_shared_with(previous));
            id.0[known..].iter().for_each(|mark| mark.visit_steps(&mut add));
            previous = Some(id);
        }
    }

    /// Whether both differ at most in the pieces that have been followed since they were made.
    pub(crate) fn is_same_pick_as(&self, other: &Self) -> bool {
        let as_made = |name: &Self| {
            let mut name = name.clone();
            name.piece.iter_mut().for_each(|piece| piece.followed.clear());
            name
        };
        self == other || as_made(self) == as_made(other)
    }

    /// The type of the named orbit.
    pub fn orbit_type(&self) -> OrbitType {
        self.orbit_type
    }

    /// The ids, the picked dart's first.
    pub fn ids(&self) -> &[PersistentId] {
        &self.ids
    }
}

/// The picked id and the type, as in `{1 - n5; 2 - n6}.<0,1>`.
impl fmt::Display for PersistentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ids.iter().take(1).try_for_each(|id| id.fmt(f))?;
        write!(f, ".{}", self.orbit_type)
    }
}
