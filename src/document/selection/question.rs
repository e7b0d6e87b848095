//! Asking the user for the picks that an operation still needs.

use std::sync::Arc;

use super::Mode;
use super::aim::takes_several;
use crate::naming::StepId;
use crate::rule::Operation;
use crate::wording::{count, one};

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

    /// Whether more cells may be picked than the operation has hooks.
    pub fn takes_several(&self) -> bool {
        takes_several(&self.operation)
    }

    pub(super) fn prompt(&self, answered: usize) -> Option<String> {
        let label = self.operation.label();
        let all = self.operation.hooks().len();
        let last = all.checked_sub(1)?;
        let noun = self.noun(answered.min(last));
        Some(if answered >= all {
            format!("{label}: {} picked", count(answered - last, noun))
        } else if all == 1 {
            format!("{label}: pick {}", one(noun))
        } else if self.operation.is_procedure() {
            format!("{label}: pick the {noun}")
        } else {
            format!("{label}: pick {noun} {} of {all}", answered + 1)
        })
    }

    /// The hooks of a procedure are named for their roles, such as the solid and the tool.
    fn noun(&self, hook: usize) -> &str {
        let pattern = &self.operation.guard.pattern;
        if self.operation.is_procedure() && pattern.hooks.len() > 1 {
            pattern.name(pattern.hooks[hook])
        } else {
            self.operation.hooks()[hook].noun()
        }
    }
}
