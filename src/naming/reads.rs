//! What matching has read of the past. While that stays as it is, a name matches the same.

use std::cell::{Cell, RefCell};

use crate::gmap::Dart;

/// Filled in while names are matched. All else that matching reads is linked to these darts, or is
/// an application of a step that the name is marked with.
#[derive(Debug, Default)]
pub(crate) struct Reads {
    darts: RefCell<Vec<Dart>>,
    earliest_time: Cell<Option<usize>>,
}

impl Reads {
    /// Notes a dart that a branch has followed, whether or not it has led to a target.
    pub fn note_dart(&self, dart: Dart) {
        let mut darts = self.darts.borrow_mut();
        if darts.last() != Some(&dart) {
            darts.push(dart);
        }
    }

    /// Notes a time that was chosen by where the Booleans of the timeline stand, even those of
    /// other objects.
    pub fn note_time(&self, time: usize) {
        self.earliest_time.set(Some(self.earliest_time.get().map_or(time, |it| it.min(time))));
    }

    pub fn earliest_time(&self) -> Option<usize> {
        self.earliest_time.get()
    }

    /// With repeats.
    pub fn into_darts(self) -> Vec<Dart> {
        self.darts.into_inner()
    }
}
