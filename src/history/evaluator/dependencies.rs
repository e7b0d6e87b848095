//! All that the outcome of a step depends on, beyond the step itself.
//!
//! No operation has to tell this. A rule, a script or a procedure can reach only what is linked to
//! its targets, or what it asks the recording for. So it depends on those objects, and on whatever
//! its names have followed to get there.

use crate::gmap::Dart;
use crate::history::recording::Recording;
use crate::history::step::Step;
use crate::naming::{Application, OriginKind, Past, Reads, StepId};
use crate::solid::Extent;

#[derive(Clone, Debug, Default)]
pub(super) struct Dependencies {
    /// The steps that have left marks in its names.
    pub steps: Vec<StepId>,
    /// Those of them that do not come before it. Their operations are needed to read the names.
    pub awaited: Vec<StepId>,
    /// Darts of the objects that it has read, in rising order.
    pub darts: Vec<Dart>,
    /// Whether it has asked what stands on those objects.
    pub asks_what_stands: bool,
    /// Where it has looked for the faces of any objects.
    pub searched: Option<Box<Extent>>,
    /// Among so many steps before it, it matters which are applied and which have Booleans, to
    /// whatever objects. For most steps these are none.
    pub steps_back: usize,
    /// For how many more darts it has needed room below the limit, if only for a while.
    pub room: usize,
}

impl Dependencies {
    /// What the names of the step that was begun last tell by themselves.
    pub fn of_names(step: &Step, past: &Past) -> Self {
        let mut steps = Vec::with_capacity(16);
        step.names().for_each(|name| name.add_marked_steps(&mut steps));
        let awaited = steps.iter().copied().filter(|&id| past.position(id).is_none()).collect();
        Self { steps, awaited, ..Self::default() }
    }

    /// Adds what the step at a position has read, which has just been evaluated.
    pub fn add(&mut self, reads: Reads, recording: &Recording, position: usize) {
        let past = recording.past();
        if let Some(time) = reads.earliest_time() {
            let last_before = past.applications()[..time].last();
            let place = last_before.and_then(|done| past.position(done.step));
            self.steps_back = self.steps_back.max(place.map_or(usize::MAX, |it| position - it));
        }
        self.darts.append(&mut reads.into_darts());
        let mut lookups = recording.take_lookups();
        self.darts.append(&mut lookups.darts);
        self.asks_what_stands = lookups.asks_what_stands;
        self.searched = lookups.searched.map(Box::new);
        for time in past.span(position) {
            self.darts.extend(worked_on(&past.applications()[time], time));
        }
        // It may have read what it has made itself.
        let first_own = recording.applications_of(position).first();
        let first_own = first_own.map_or(usize::MAX, |done| done.rewrite.first_created());
        self.darts.retain(|dart| dart.index() < first_own);
        self.darts.sort_unstable();
        self.darts.dedup();
        self.darts.shrink_to(16);
        self.room = recording.room_needed();
    }
}

/// A dart that the application at a time has matched, and those that it has made faces for. A
/// procedure may have come by them through the past, in other objects than those of its targets.
fn worked_on(done: &Application, time: usize) -> impl Iterator<Item = Dart> {
    let faces = done.provenance.iter().flat_map(|it| &it.new_faces);
    let origins = faces.flat_map(|face| &face.shares).map(|share| &share.origin);
    let anchors = origins.filter_map(move |origin| match &origin.kind {
        OriginKind::Made { anchors, .. } if origin.time() == time => Some(&anchors[..]),
        _ => None,
    });
    let solid = done.provenance.as_ref().map(|it| &it.solid);
    anchors.flatten().chain(solid).chain(done.rewrite.matched().first()).copied()
}
