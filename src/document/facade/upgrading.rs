//! Upgrades. One is worked out in the background, shown to the user, and only then taken.

use super::Document;
use crate::document::background::Task;
use crate::document::timeline::Grouping;
use crate::history::{Upgrade, UpgradeError, UpgradeScope};

/// Dropping a proposal stops the work on it.
pub(crate) struct UpgradeProposal {
    scope: UpgradeScope,
    /// Of the document that it is made for.
    revision: u64,
    task: Task<Result<Upgrade, UpgradeError>>,
    upgrade: Option<Upgrade>,
}

impl UpgradeProposal {
    /// The upgrade, once it is known. It is worked out anew if the document has changed.
    pub fn poll(&mut self, document: &Document) -> Result<Option<&Upgrade>, UpgradeError> {
        if self.revision != document.revision() {
            *self = document.propose_upgrade(self.scope);
        }
        if self.upgrade.is_none()
            && let Some(result) = self.task.poll()
        {
            self.upgrade = Some(result.unwrap_or(Err(UpgradeError::Stopped))?);
        }
        Ok(self.upgrade.as_ref())
    }
}

impl Document {
    /// Whether the operation of some step in this scope has a newer edition.
    pub fn can_upgrade(&self, scope: UpgradeScope) -> bool {
        let mut steps = self.specification().all_steps().filter(|step| scope.includes(step));
        steps.any(|step| step.is_superseded(self.library()))
    }

    pub fn propose_upgrade(&self, scope: UpgradeScope) -> UpgradeProposal {
        let (blank, specification) = (self.blank(), self.specification().clone());
        let task =
            Task::spawn(self.waker(), move |cancel| blank.upgrade(&specification, scope, cancel));
        UpgradeProposal { scope, revision: self.revision(), task, upgrade: None }
    }

    /// One undo step. A proposal that is not ready, or is for an earlier state, changes nothing.
    pub fn take_upgrade(&mut self, proposal: &UpgradeProposal) {
        if proposal.revision == self.revision()
            && let Some(upgrade) = &proposal.upgrade
        {
            self.clear_selection();
            self.edit("Upgrade", Grouping::Alone, |state| {
                state.specification = upgrade.specification.clone();
            });
        }
    }
}
