//! Asking the user for the picks that an operation still needs.

use std::sync::Arc;

use super::Mode;
use crate::naming::StepId;
use crate::rule::Operation;
use crate::wording::one;

#[derive(Clone)]
pub(crate) struct Question {
    pub operation: Arc<Operation>,
    /// The step that is being picked anew, unless a new one is to be added.
    pub step: Option<StepId>,
    /// What to go back to afterwards.
    pub mode_before: Mode,
    pub steps_rolled_back_before: usize,
}

impl Question {
    /// The mode for the pick that follows `answered` others, unless there are enough.
    pub(super) fn next_mode(&self, answered: usize) -> Option<Mode> {
        let hook = *self.operation.hooks().get(answered)?;
        Some(if self.mode_before == Mode::Dart { Mode::Dart } else { Mode::of_hook(hook) })
    }

    pub(super) fn prompt(&self, answered: usize) -> Option<String> {
        let label = self.operation.label();
        let hooks = self.operation.hooks();
        let noun = hooks.get(answered)?.noun();
        Some(match hooks.len() {
            1 => format!("{label}: pick {}", one(noun)),
            all => format!("{label}: pick {noun} {} of {all}", answered + 1),
        })
    }
}
