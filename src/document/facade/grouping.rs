//! Making, renaming and dissolving groups of steps, which all hypotheses share.

use super::Document;
use crate::document::timeline::Grouping;
use crate::history::Group;
use crate::naming::StepId;

impl Document {
    /// Makes one group of the chosen steps and those between them, and chooses all of it.
    pub fn group_chosen_steps(&mut self) {
        let Some(group) = self.timeline().group_around(&self.chosen_steps) else { return };
        let ids = self.timeline().ids(group.positions.clone());
        self.set_group("Group steps", &ids, &group.name);
        self.chosen_steps = ids;
    }

    pub fn ungroup_chosen_steps(&mut self) {
        self.set_group("Ungroup steps", &self.chosen_steps.clone(), "");
    }

    pub fn rename_group(&mut self, group: &Group, name: &str) {
        self.set_group("Rename group", &self.timeline().ids(group.positions.clone()), name);
    }

    /// The group whose steps are the chosen ones.
    pub fn chosen_group(&self) -> Option<Group> {
        let timeline = self.timeline();
        let group = timeline.group_at(timeline.position(*self.chosen_steps.first()?)?)?;
        let is_whole = group.positions.len() == self.chosen_steps.len()
            && self.chosen_steps == timeline.ids(group.positions.clone());
        is_whole.then_some(group)
    }

    fn set_group(&mut self, edit: &str, ids: &[StepId], name: &str) {
        self.edit(edit, Grouping::Alone, |state| state.specification.set_group(ids, name));
    }
}
