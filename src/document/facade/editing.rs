//! Requests that change the specification. Each is one undo step, in the hypothesis that is shown.

use std::sync::Arc;

use super::Document;
use crate::document::analysis::remeasured;
use crate::document::background::Task;
use crate::document::error::DocumentError;
use crate::document::timeline::steps::{NewStep, are_deleted, follow_handle, toggle_deleted};
use crate::document::timeline::{Direction, Grouping, State};
use crate::gmap::{Dart, Value};
use crate::history::{Specification, Step};
use crate::mesh::Model;
use crate::naming::StepId;
use crate::rule::{Handle, Library, Operation};

// Undo.
impl Document {
    pub(super) fn edit<T>(
        &mut self,
        name: &str,
        grouping: Grouping,
        edit: impl FnOnce(&mut State) -> T,
    ) -> T {
        let (revision, hypothesis) = (self.revision(), self.hypothesis());
        let result = self.timeline.edit(name, grouping, edit);
        if self.revision() != revision {
            self.evaluator.set_edited(self.hypothesis() == hypothesis);
            self.follow_timeline();
        }
        result
    }

    fn follow_timeline(&mut self) {
        self.chosen_steps.retain(|&id| self.timeline.shown().position(id).is_some());
        self.repicking = None;
        self.forget_objects_of_undone_steps();
        self.refresh();
    }

    /// Says that the user has let go, so that the next edit is an undo step of its own.
    pub fn end_gesture(&mut self) {
        self.timeline.end_gesture();
    }

    /// Takes back the edits of the present gesture, and leaves nothing of them to undo or redo.
    pub fn cancel_gesture(&mut self) {
        if self.timeline.cancel_gesture() {
            self.evaluator.set_edited(false);
            self.follow_timeline();
        }
    }

    pub fn undo_name(&self) -> Option<&str> {
        self.timeline.next_edit(Direction::Undo)
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.timeline.next_edit(Direction::Redo)
    }

    pub fn undo(&mut self) {
        self.travel(Direction::Undo);
    }

    pub fn redo(&mut self) {
        self.travel(Direction::Redo);
    }

    fn travel(&mut self, direction: Direction) {
        if self.timeline.next_edit(direction).is_some() {
            self.clear_selection();
            self.timeline.travel(direction);
            self.evaluator.set_edited(false);
            self.follow_timeline();
        }
    }

    /// Counts the changes of the specification.
    pub fn revision(&self) -> u64 {
        self.timeline.revision()
    }
}

// Steps.
impl Document {
    /// An edit after which darts have other numbers, so that the selection cannot stay.
    fn restructure<T>(&mut self, name: &str, edit: impl FnOnce(&mut Specification) -> T) -> T {
        self.clear_selection();
        self.edit(name, Grouping::Alone, |state| state.edit_steps(edit))
    }

    pub(super) fn add_step(
        &mut self,
        operation: &Operation,
        position: usize,
        darts: &[Vec<Dart>],
    ) -> Result<(), DocumentError> {
        let mut step = NewStep::new(operation, position, self.draft(operation));
        step.formulas = self.selection.draft_formulas(operation).cloned().unwrap_or_default();
        if !darts.is_empty() {
            step.aim_at(darts, &self.current_stage()?.evaluation)?;
        }
        self.add(operation.label(), position, |steps| step.insert_into(steps));
        Ok(())
    }

    /// A mesh in the survey coordinates of the site lands in its place there.
    pub fn import(&mut self, name: &str, mut model: Model) {
        let (site, (corner, _)) = (&self.specification().site, model.polygons().bounds());
        if site.is_meant_by(site.to_survey(corner - site.offset())) {
            model.shift(-site.offset());
        }
        let position = self.position();
        self.add("Import", position, |steps| steps.import(position, name, Arc::new(model)));
    }

    /// Chooses the new step, and rolls the model far enough to show it.
    pub(super) fn add(
        &mut self,
        name: &str,
        position: usize,
        add: impl FnOnce(&mut Specification) -> StepId,
    ) {
        // Ending a question rolls the model back to where it was.
        self.clear_selection();
        let shown = self.position();
        self.chosen_steps = vec![self.restructure(name, add)];
        self.roll_to(shown.max(position) + 1);
    }

    /// Deletes the steps, or restores them if they are all deleted.
    pub fn toggle_deleted(&mut self, ids: &[StepId]) {
        let name = if are_deleted(self.timeline(), ids) { "Restore" } else { "Delete" };
        self.restructure(name, |steps| toggle_deleted(steps, ids));
    }

    pub fn move_steps(&mut self, ids: &[StepId], gap: usize) {
        self.restructure("Move", |steps| steps.move_steps(ids, gap));
    }

    /// Moves the chosen steps past their neighbour.
    pub fn nudge_chosen_steps(&mut self, is_upward: bool) {
        let chosen = self.chosen_steps.clone();
        let positions = chosen.iter().filter_map(|&id| self.timeline().position(id));
        let gap = if is_upward {
            positions.min().map(|first| first.saturating_sub(1))
        } else {
            positions.max().map(|last| last + 2)
        };
        if let Some(gap) = gap {
            self.move_steps(&chosen, gap);
        }
    }

    /// Changes what is no part of the timeline's structure: a parameter, the label, the period or
    /// the evidence. Until the gesture ends, changes of one `name` make one undo step.
    pub fn change_step(&mut self, id: StepId, name: &str, change: impl FnOnce(&mut Step)) {
        self.edit(&format!("{name} of step {id}"), Grouping::Gesture, |state| {
            state.edit_steps(|steps| steps.step_mut(id).map(change))
        });
    }

    /// The same for several steps, as one edit.
    pub fn change_steps(&mut self, ids: &[StepId], name: &str, change: impl Fn(&mut Step)) {
        if let &[id] = ids {
            return self.change_step(id, name, change);
        }
        let change_all = |steps: &mut Specification| {
            for &id in ids {
                if let Some(step) = steps.step_mut(id) {
                    change(step);
                }
            }
        };
        let name = format!("{name} of {} steps", ids.len());
        self.edit(&name, Grouping::Gesture, |state| state.edit_steps(change_all));
    }

    /// Sets a parameter of a step. If that says where the step's place on its face is measured
    /// from, the distance changes with it, so that nothing moves.
    pub fn set_argument(&mut self, id: StepId, parameter: &str, value: Value) {
        let stage = self.current_stage().ok();
        let distance = stage.and_then(|stage| remeasured(&stage, id, parameter, value));
        self.change_step(id, &format!("Change {parameter}"), |step| {
            step.set_argument(parameter, value);
            if let Some((name, distance)) = distance {
                step.set_argument(&name, Value::Number(distance));
            }
        });
    }

    /// Gives a step the number that one of its handles has been dragged to.
    pub fn drag_handle(&mut self, id: StepId, handle: &Handle) {
        let step = self.timeline().step(id);
        let Some(operation) = step.and_then(|step| step.operation(self.library())).cloned() else {
            return;
        };
        let name = format!("Change {}", handle.parameter);
        self.change_step(id, &name, |step| follow_handle(step, &operation, handle));
    }

    /// Applies a step to other darts, of the map before it. The steps that built on it follow.
    pub fn repick(&mut self, id: StepId, darts: Vec<Vec<Dart>>) -> Result<(), DocumentError> {
        let stage = self.current_stage()?;
        let position = stage.position(id).ok_or(DocumentError::StepGone)?;
        self.clear_selection();
        let task = Task::spawn(self.waker(), move |_| stage.evaluation.repick(position, &darts));
        self.repicking = Some(task);
        Ok(())
    }

    pub(super) fn finish_repicking(&mut self) {
        let Some(result) = self.repicking.as_mut().and_then(Task::poll) else { return };
        self.repicking = None;
        let Some(repicked) = result.flatten() else {
            self.complain(DocumentError::UnnamablePick);
            return;
        };
        let replace_picks = |steps: &mut Specification| {
            for (id, picks) in repicked {
                if let Some(step) = steps.step_mut(id) {
                    step.hooks = picks;
                }
            }
        };
        self.edit("Pick anew", Grouping::Alone, |state| state.edit_steps(replace_picks));
    }
}

// Hypotheses, variables and rules.
impl Document {
    /// The hypothesis that is shown and edited, unless it is the common history.
    pub fn hypothesis(&self) -> Option<usize> {
        self.timeline.state().hypothesis
    }

    /// Switching changes no file, but can be undone like the other things done to hypotheses.
    pub fn show_hypothesis(&mut self, hypothesis: Option<usize>) {
        self.clear_selection();
        self.roll_to(self.timeline().len());
        self.edit("Switch hypothesis", Grouping::Alone, |state| state.hypothesis = hypothesis);
    }

    /// Adds a copy of a hypothesis, or one that is still like the common history, and shows it.
    pub fn add_hypothesis(&mut self, like: Option<usize>) {
        self.clear_selection();
        self.edit("Add hypothesis", Grouping::Alone, |state| state.add_hypothesis(like));
    }

    pub fn rename_hypothesis(&mut self, index: usize, name: &str) -> Result<(), DocumentError> {
        self.edit("Rename hypothesis", Grouping::Alone, |state| {
            state.rename_hypothesis(index, name)
        })
    }

    pub fn delete_hypothesis(&mut self, index: usize) {
        self.clear_selection();
        self.edit("Delete hypothesis", Grouping::Alone, |state| state.delete_hypothesis(index));
    }

    /// Takes `name = value`, or a name alone.
    pub fn add_variable(&mut self, typed: &str) -> Result<(), DocumentError> {
        self.edit("Add variable", Grouping::Alone, |state| state.add_variable(typed))
    }

    /// Sets the value in the hypothesis that is shown.
    pub fn set_variable(&mut self, name: &str, typed: &str) -> Result<(), DocumentError> {
        let edit_name = format!("Change {name}");
        self.edit(&edit_name, Grouping::Gesture, |state| state.set_variable(name, typed))
    }

    pub fn set_range(&mut self, index: usize, range: Option<[f64; 2]>) {
        self.edit("Change range", Grouping::Gesture, |state| state.set_range(index, range));
    }

    pub fn delete_variable(&mut self, index: usize) {
        self.edit("Delete variable", Grouping::Alone, |state| state.delete_variable(index));
    }

    /// Shows and takes lengths in another unit. The model stays as it is.
    pub fn set_unit(&mut self, name: &str) -> Result<(), DocumentError> {
        let library = self.library().clone();
        self.selection.forget_draft_formulas();
        self.edit("Change unit", Grouping::Alone, |state| {
            Ok(state.specification.set_unit(name, &library)?)
        })
    }

    /// Takes `name = length`, for a new unit or for one that the user has defined.
    pub fn define_unit(&mut self, typed: &str) -> Result<(), DocumentError> {
        self.edit("Define unit", Grouping::Alone, |state| {
            Ok(state.specification.define_unit(typed).map(drop)?)
        })
    }

    pub fn delete_unit(&mut self, name: &str) -> Result<(), DocumentError> {
        self.edit("Delete unit", Grouping::Alone, |state| {
            Ok(state.specification.units.remove(name)?)
        })
    }

    pub fn set_description(&mut self, text: String) {
        self.edit("Change description", Grouping::Gesture, |state| {
            state.specification.description = text;
        });
    }

    /// Goes on with reloaded folders. The definitions that the document carries are replaced by
    /// those that have just changed there, as an edit that can be undone.
    pub fn set_library(&mut self, library: Arc<Library>) {
        let old = self.blank().library().clone();
        if old.sources() == library.sources() {
            return;
        }
        let carried_before = self.specification().definitions.clone();
        self.edit("Update rules", Grouping::Alone, |state| state.update_rules(&old, &library));
        // The darts keep their numbers unless the history uses a rule that has changed.
        let has_changed = self.specification().definitions != carried_before;
        if has_changed || self.selection.question().is_some() {
            self.clear_selection();
        }
        let evaluation = self.blank().with_library(library);
        self.previews.restart(evaluation.blank());
        self.evaluator.restart(evaluation);
        self.refresh();
    }
}
