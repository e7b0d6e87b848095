//! A dart, told in a way that holds when the darts of other steps are numbered anew.

use crate::gmap::Dart;
use crate::naming::{Past, StepId};

#[derive(Clone, Copy, Debug)]
pub(in crate::history) struct Birth {
    step: StepId,
    /// How many darts that step had created before.
    offset: usize,
}

impl Birth {
    pub fn of(past: &Past, dart: Dart) -> Self {
        let step = past.applications()[past.birth(dart)].step;
        Self { step, offset: dart.index() - Self::first_created(past, step).unwrap_or(0) }
    }

    pub fn dart(self, past: &Past) -> Option<Dart> {
        Some(Dart::new((Self::first_created(past, self.step)? + self.offset) as u32))
    }

    fn first_created(past: &Past, step: StepId) -> Option<usize> {
        let first = past.applications().get(past.start(past.position(step)?))?;
        Some(first.rewrite.first_created())
    }
}
