//! All that the outcome of a step depends on, beyond the step itself.
//!
//! No operation has to tell this. A rule, a script or a procedure can reach only what is linked to
//! its targets, so it depends on their objects, and on whatever its names have followed to get there.

use crate::gmap::Dart;
use crate::history::recording::Recording;
use crate::history::step::Step;
use crate::naming::{Application, OriginKind, Past, Reads, StepId};

#[derive(Clone, Debug, Default)]
pub(super) struct Dependencies {
    /// The steps that have left marks in its names.
    pub steps: Vec<StepId>,
    /// Those of them that do not come before it. Their operations are needed to read the names.
    pub awaited: Vec<StepId>,
    /// Darts of the objects that it has read, in rising order.
    pub darts: Vec<Dart>,
    /// Among so many steps before it, it matters which are applied and which have Booleans, to
    /// whatever objects. For most steps these are none.
    pub steps_back: usize,
    /// For how many more darts it has needed room below the limit, if only for a while.
    pub room: usize,
}

impl Dependencies {
    /// What the names of the step that was begun last tell by themselves.
    pub fn of_names(step: &Step, past: &Past) -> Self {
        let mut steps: Vec<_> = step.marked_steps().collect();
        steps.sort_unstable();
        steps.dedup();
        steps.shrink_to_fit();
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
        for time in past.span(position) {
            self.darts.extend(anchors(&past.applications()[time], time));
        }
        // A script may anchor a face in what it has made itself.
        let first_own = recording.applications_of(position).first();
        let first_own = first_own.map_or(usize::MAX, |done| done.rewrite.first_created());
        self.darts.retain(|dart| dart.index() < first_own);
        self.darts.sort_unstable();
        self.darts.dedup();
        self.darts.shrink_to_fit();
        self.room = recording.room_needed();
    }
}

/// The darts that the application at a time has made faces for. A procedure may have found them
/// through the past, in other objects than those of its targets.
fn anchors(done: &Application, time: usize) -> impl Iterator<Item = Dart> {
    let faces = done.provenance.iter().flat_map(|it| &it.new_faces);
    let origins = faces.flat_map(|face| &face.shares).map(|share| &share.origin);
    let anchors = origins.filter_map(move |origin| match &origin.kind {
        OriginKind::Made { anchors, .. } if origin.time() == time => Some(&anchors[..]),
        _ => None,
    });
    anchors.flatten().copied()
}
