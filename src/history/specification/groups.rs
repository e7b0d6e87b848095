//! Groups of steps. A group is a run of neighbours that carry one name, and has no bearing on the
//! model.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Specification;
use crate::history::hypothesis::Hypothesis;
use crate::history::step::Step;
use crate::naming::StepId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub name: Arc<str>,
    pub positions: Range<usize>,
}

impl Specification {
    pub(crate) fn groups(&self) -> Vec<Group> {
        let mut groups = Vec::new();
        let mut start = 0;
        for run in self.steps.chunk_by(|a, b| a.group == b.group) {
            let positions = start..start + run.len();
            start = positions.end;
            groups.extend(run[0].group.clone().map(|name| Group { name, positions }));
        }
        groups
    }

    pub(crate) fn group_at(&self, position: usize) -> Option<Group> {
        self.groups().into_iter().find(|group| group.positions.contains(&position))
    }

    pub(crate) fn ids(&self, positions: Range<usize>) -> Vec<StepId> {
        self.steps[positions].iter().map(|step| step.id).collect()
    }

    /// The group that some steps would make, with all that lie between them. It takes over the
    /// name of a group that it holds whole, and otherwise gets one that is still free.
    pub(crate) fn group_around(&self, ids: &[StepId]) -> Option<Group> {
        let is_chosen = |step: &Arc<Step>| ids.contains(&step.id);
        let first = self.steps.iter().position(is_chosen)?;
        let end = self.steps.iter().rposition(is_chosen)? + 1;
        let groups = self.groups();
        let held = groups.iter().find(|it| first <= it.positions.start && it.positions.end <= end);
        let name = match held {
            Some(group) => group.name.clone(),
            None => self.free_group_name().into(),
        };
        Some(Group { name, positions: first..end })
    }

    fn free_group_name(&self) -> String {
        let is_free = |name: &String| self.all_steps().all(|step| step.group() != Some(name));
        (1..).map(|number| format!("Group {number}")).find(is_free).unwrap_or_default()
    }

    /// Puts steps in a group, in every hypothesis that has them. A blank name takes them out.
    pub(crate) fn set_group(&mut self, ids: &[StepId], name: &str) {
        self.change_all_steps(|step| {
            let mut step = step.clone();
            if ids.contains(&step.id) {
                Arc::make_mut(&mut step).set_group(name);
            }
            step
        });
    }

    /// The gap that steps go to when they are dropped at one. Groups do not nest, so steps that
    /// hold a whole group go past another group, in the direction of their move.
    pub(crate) fn gap_for(&self, ids: &[StepId], gap: usize) -> usize {
        let groups = self.groups();
        let is_moved = |group: &&Group| {
            self.steps[group.positions.clone()].iter().all(|step| ids.contains(&step.id))
        };
        let entered = groups.iter().find(|it| it.positions.start < gap && gap < it.positions.end);
        match (groups.iter().find(is_moved), entered) {
            (Some(moved), Some(entered)) if moved.positions.start < gap => entered.positions.end,
            (Some(_), Some(entered)) => entered.positions.start,
            _ => gap,
        }
    }

    /// Steps that have come to lie inside a group join it.
    pub(super) fn join_surrounding_group(&mut self, positions: Range<usize>) {
        let [Some(above), Some(below)] = self.groups_beside(&positions) else { return };
        if above != below {
            return;
        }
        for step in &mut self.steps[positions] {
            if step.group.as_ref() != Some(&above) {
                Arc::make_mut(step).group = Some(above.clone());
            }
        }
    }

    /// The steps that a hypothesis adds or moves join the groups in which they lie there.
    pub(super) fn settle_in_groups(&mut self, hypothesis: &Hypothesis) {
        let placed: FxHashSet<_> = hypothesis.places.iter().map(|&(id, _)| id).collect();
        let mut start = 0;
        for position in 0..self.steps.len() {
            if !placed.contains(&self.steps[position].id) {
                if start < position {
                    self.join_surrounding_group(start..position);
                }
                start = position + 1;
            }
        }
    }

    /// Steps that have been moved away from the rest of their group leave it.
    pub(super) fn leave_groups(&mut self, moved: Range<usize>, left_behind: &[Arc<str>]) {
        let beside = self.groups_beside(&moved);
        for step in &mut self.steps[moved] {
            let is_torn = step.group.as_ref().is_some_and(|name| left_behind.contains(name));
            if is_torn && !beside.contains(&step.group) {
                Arc::make_mut(step).group = None;
            }
        }
    }

    /// The groups of which some steps are a part, but not the whole.
    pub(super) fn groups_torn_by(&self, ids: &[StepId]) -> Vec<Arc<str>> {
        let is_torn = |group: &Group| {
            let steps = &self.steps[group.positions.clone()];
            let taken = steps.iter().filter(|step| ids.contains(&step.id)).count();
            0 < taken && taken < steps.len()
        };
        self.groups().into_iter().filter(is_torn).map(|group| group.name).collect()
    }

    fn groups_beside(&self, positions: &Range<usize>) -> [Option<Arc<str>>; 2] {
        let group = |position: Option<usize>| self.steps.get(position?)?.group.clone();
        [group(positions.start.checked_sub(1)), group(Some(positions.end))]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One step for each letter, in the group of that name, or in none for a dot.
    fn history(letters: &str) -> Specification {
        let step = |(letter, id): (char, u32)| {
            let mut step = Step::new(StepId(id), "Box");
            step.set_group(&letter.to_string().replace('.', ""));
            Arc::new(step)
        };
        Specification::of(letters.chars().zip(1..).map(step).collect(), Vec::new())
    }

    fn spelled(history: &Specification) -> String {
        let words = history.steps().map(|it| format!("{}{}", it.id, it.group().unwrap_or("")));
        words.collect::<Vec<_>>().join(" ")
    }

    fn moved(letters: &str, ids: &[u32], gap: usize) -> String {
        let mut history = history(letters);
        history.move_steps(&ids.iter().copied().map(StepId).collect::<Vec<_>>(), gap);
        spelled(&history)
    }

    #[test]
    fn a_moved_step_joins_the_group_around_it_and_leaves_the_one_behind() {
        assert_eq!(moved("AA.BB", &[3], 1), "1A 3A 2A 4B 5B");
        assert_eq!(moved("AA.BB", &[1], 3), "2A 3 1 4B 5B");
        assert_eq!(moved("AA.BB", &[1], 2), "2A 1A 3 4B 5B");
        assert_eq!(moved("AA.BB", &[1], 4), "2A 3 4B 1B 5B");
    }

    #[test]
    fn a_whole_group_stays_one_and_never_splits_another() {
        assert_eq!(moved("AA.BB", &[1, 2], 3), "3 1A 2A 4B 5B");
        assert_eq!(moved("AA.BB", &[1, 2], 4), "3 4B 5B 1A 2A");
        assert_eq!(moved("AA.BB", &[4, 5], 1), "4B 5B 1A 2A 3");
    }

    #[test]
    fn a_move_in_a_hypothesis_leaves_the_common_groups_alone() {
        let mut history = history("AAA..");
        let own = Some(history.add_hypothesis("Other", None));
        history.edit_steps(own, |steps| steps.move_steps(&[StepId(5)], 1));
        assert_eq!(spelled(&history.variant(own)), "1A 5A 2A 3A 4");
        assert_eq!(spelled(&history), "1A 2A 3A 4 5");
    }
}
