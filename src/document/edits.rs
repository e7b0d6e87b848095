//! Edits of the timeline. Each is one undo step, in the hypothesis that is shown.

use std::sync::Arc;

use super::{Document, Task};
use crate::gmap::{Dart, Value};
use crate::history::{Evaluation, Specification, Step};
use crate::mesh::Model;
use crate::naming::{PersistentName, StepId};
use crate::rule::{Arguments, Operation};

impl Document {
    fn edit_steps<T>(
        &mut self,
        name: &str,
        is_gesture: bool,
        edit: impl FnOnce(&mut Specification) -> T,
    ) -> T {
        self.edit(name, is_gesture, |state| state.specification.edit_steps(state.hypothesis, edit))
    }

    /// The parameters that the next step of an operation will get.
    pub fn draft(&self, operation: &Operation) -> Arguments {
        let arguments = self.as_set(operation);
        self.placed(&arguments).filter(|placed| operation.bind(placed).is_ok()).unwrap_or(arguments)
    }

    fn as_set(&self, operation: &Operation) -> Arguments {
        let drafted =
            self.drafts.get(operation.name()).filter(|drafted| operation.bind(drafted).is_ok());
        drafted.cloned().unwrap_or_else(|| operation.defaults())
    }

    pub fn set_draft(&mut self, operation: &Operation, parameter: &str, value: Value) {
        self.spot.take_if(|_| parameter == super::spot::SHIFT);
        let mut arguments = self.as_set(operation);
        arguments.insert(parameter.to_owned(), value);
        self.drafts.insert(operation.name().to_owned(), arguments);
        self.fits.remove(operation.name());
        self.previews.forget();
    }

    pub(super) fn add_step(
        &mut self,
        operation: &Operation,
        position: usize,
        darts: &[Vec<Dart>],
    ) -> Result<(), String> {
        let names = if darts.is_empty() {
            Vec::new()
        } else {
            names(&self.current_stage()?.evaluation, position, operation, darts)?
        };
        let arguments = self.draft(operation);
        self.add(operation.label(), position, |steps| {
            insert(steps, position, operation, names, arguments)
        });
        Ok(())
    }

    pub fn import(&mut self, name: &str, model: Model) {
        let position = self.position();
        self.add("Import", position, |steps| steps.import(position, name, Arc::new(model)));
    }

    fn add(&mut self, name: &str, position: usize, add: impl FnOnce(&mut Specification) -> StepId) {
        self.clear_selection();
        let shown = self.position();
        self.chosen_steps = vec![self.edit_steps(name, false, add)];
        self.roll_to(shown.max(position) + 1);
    }

    /// Deletes the steps, or restores them if they are all deleted.
    pub fn toggle_deleted(&mut self, ids: &[StepId]) {
        self.clear_selection();
        let name = if are_deleted(&self.timeline, ids) { "Restore" } else { "Delete" };
        self.edit_steps(name, false, |steps| toggle_deleted(steps, ids));
    }

    pub fn move_steps(&mut self, ids: &[StepId], gap: usize) {
        self.clear_selection();
        self.edit_steps("Move", false, |steps| steps.move_steps(ids, gap));
    }

    /// Moves the chosen steps past their neighbour.
    pub fn nudge_chosen_steps(&mut self, is_upward: bool) {
        let positions = self.chosen_steps.iter().filter_map(|&id| self.timeline.position(id));
        let gap = if is_upward {
            positions.min().map(|first| first.saturating_sub(1))
        } else {
            positions.max().map(|last| last + 2)
        };
        gap.into_iter().for_each(|gap| self.move_steps(&self.chosen_steps.clone(), gap));
    }

    /// Changes what is no part of the timeline's structure: a parameter, the label, the period or
    /// the evidence. Until the gesture ends, changes of one `name` make one undo step.
    pub fn change_step(&mut self, id: StepId, name: &str, change: impl FnOnce(&mut Step)) {
        self.edit_steps(&format!("{name} of step {id}"), true, |steps| {
            steps.step_mut(id).map(change)
        });
    }

    /// Applies a step to other darts, of the map before it. The steps that built on it follow.
    pub fn repick(&mut self, id: StepId, darts: Vec<Vec<Dart>>) -> Result<(), String> {
        let stage = self.current_stage()?;
        let position = stage.position(id).ok_or("the step is gone")?;
        self.clear_selection();
        self.repicking =
            Some(Task::spawn(&self.waker, move |_| stage.evaluation.repick(position, &darts)));
        Ok(())
    }

    pub(super) fn finish_repicking(&mut self) {
        let Some(result) = self.repicking.as_mut().and_then(Task::poll) else { return };
        self.repicking = None;
        let Some(picks) = result.flatten() else {
            return self.notices.push(Err("that pick cannot be named".into()));
        };
        self.edit_steps("Pick anew", false, |steps| {
            for (id, hooks) in picks {
                steps.step_mut(id).into_iter().for_each(|step| step.hooks = hooks.clone());
            }
        });
    }
}

pub(super) fn names(
    evaluation: &Evaluation,
    position: usize,
    operation: &Operation,
    darts: &[Vec<Dart>],
) -> Result<Vec<Vec<PersistentName>>, String> {
    let of_hook = |(darts, &hook): (&Vec<Dart>, _)| {
        darts.iter().map(|&dart| evaluation.name(position, dart, hook)).collect()
    };
    let names: Option<_> = darts.iter().zip(operation.hooks()).map(of_hook).collect();
    names.ok_or_else(|| "the selection does not exist at that place".into())
}

pub(super) fn insert(
    steps: &mut Specification,
    position: usize,
    operation: &Operation,
    names: Vec<Vec<PersistentName>>,
    arguments: Arguments,
) -> StepId {
    let id = steps.insert(position, operation, names);
    if let Some(step) = steps.step_mut(id) {
        step.arguments = arguments;
    }
    id
}

fn are_deleted(steps: &Specification, ids: &[StepId]) -> bool {
    ids.iter().filter_map(|&id| steps.step(id)).all(Step::is_deleted)
}

pub(super) fn toggle_deleted(steps: &mut Specification, ids: &[StepId]) {
    let deleted = !are_deleted(steps, ids);
    ids.iter()
        .for_each(|&id| steps.step_mut(id).into_iter().for_each(|step| step.set_deleted(deleted)));
}
