//! Requests that select, and that turn the selection into a step.

use std::sync::Arc;

use super::Document;
use crate::document::error::{AimError, DocumentError};
use crate::document::selection::{Aim, Mode, Pick, Question, choose_step, takes_several};
use crate::gmap::Value;
use crate::naming::StepId;
use crate::rule::{Arguments, Calculation, Operation};
use crate::scene::Probe;

// Selecting.
impl Document {
    pub fn mode(&self) -> Mode {
        self.selection.mode()
    }

    pub fn set_mode(&mut self, mode: Mode) {
        self.selection.set_mode(mode);
    }

    pub fn picks(&self) -> &[Pick] {
        self.selection.picks()
    }

    pub fn is_picked(&self, pick: Pick) -> bool {
        self.evaluator.stage().is_some_and(|stage| self.selection.contains(pick, stage.map()))
    }

    /// Drops the picks, and any question.
    pub fn clear_selection(&mut self) {
        if let Some(question) = self.selection.clear() {
            self.roll_to(self.timeline().len().saturating_sub(question.steps_rolled_back_before));
        }
    }

    /// Notes the place of a click. An exploded or sectioned model tells none, since it shows its
    /// faces elsewhere or from within.
    pub fn point_at(&mut self, probe: &Probe) {
        let is_whole = probe.section.is_none() && self.look().explode == [0.0; 3];
        if is_whole
            && let Ok(stage) = self.current_stage()
            && let Some((face, depth)) = stage.scene.hit(probe)
        {
            let point = stage.scene.origin() + (probe.origin + probe.direction * depth).as_dvec3();
            self.selection.note_spot(stage.map(), face, point, -probe.direction.as_dvec3());
        } else {
            self.selection.forget_spots();
        }
    }

    /// A click on a dart's cell, or on nothing. With `is_added`, the other picks stay, and a cell
    /// that is picked already is dropped. A question that takes several cells then stays open.
    pub fn click(&mut self, pick: Option<Pick>, is_added: bool) {
        let Ok(stage) = self.current_stage() else { return };
        self.selection.click(pick, is_added, stage.map());
        let Some(question) = self.selection.question() else {
            self.chosen_steps.clear();
            return;
        };
        if question.takes_several() && (is_added || pick.is_none()) {
            self.selection.advance_question();
        } else {
            self.finish_picking();
        }
    }

    /// Whether a question has enough picks, and waits in case there are more.
    pub fn can_finish_picking(&self) -> bool {
        let question = self.selection.question();
        question.is_some_and(|it| self.picks().len() >= it.operation.hooks().len())
    }

    /// Whether a question has come to a hook that takes any number of cells.
    pub fn can_pick_several(&self) -> bool {
        let question = self.selection.question().filter(|it| it.takes_several());
        question.is_some_and(|it| self.picks().len() + 1 >= it.operation.hooks().len())
    }

    /// Ends a question with the picks made so far, if they are enough.
    pub fn finish_picking(&mut self) {
        self.attempt(Self::take_answer);
    }

    /// Moves the last pick to another dart.
    pub fn walk(&mut self, to: Pick) {
        self.selection.walk(to);
    }

    /// A click on a step: alone, added to the chosen ones or taken from them, or as the end of a range.
    pub fn choose_step(&mut self, id: StepId, is_added: bool, is_range: bool) {
        choose_step(&mut self.chosen_steps, self.timeline.shown(), id, is_added, is_range);
    }
}

// Applying an operation.
impl Document {
    /// The parameters that the next step of an operation will get.
    pub fn draft(&self, operation: &Operation) -> Arguments {
        let map = self.evaluator.stage().map(|stage| stage.map());
        let mut arguments = self.selection.draft(operation, map);
        for (name, formula) in self.selection.draft_formulas(operation).into_iter().flatten() {
            // A formula whose variable is gone fails the step, which then says why.
            if let Some(parameter) = operation.parameter(name)
                && let Ok(formula) = Calculation::parse(formula)
                && let Ok(value) = self.timeline().values().argument(&formula, parameter)
            {
                arguments.insert(name.clone(), value);
            }
        }
        arguments
    }

    pub fn draft_formula(&self, operation: &Operation, parameter: &str) -> Option<&str> {
        self.selection.draft_formulas(operation)?.get(parameter).map(String::as_str)
    }

    /// Has the next step compute a parameter from variables, until a value is set for it.
    pub fn set_draft_formula(&mut self, operation: &Operation, parameter: &str, formula: String) {
        self.selection.set_draft_formula(operation, parameter, formula);
        self.previews.invalidate();
    }

    pub fn set_draft(&mut self, operation: &Operation, parameter: &str, value: Value) {
        self.selection.set_draft(operation, parameter, value);
        self.previews.invalidate();
    }

    /// Whether an operation fits the selection. If not, the error says why.
    pub fn fit(&mut self, operation: &Operation) -> Result<(), AimError> {
        match self.stand_in(operation, Self::aim) {
            Some(_) => Ok(()),
            None => self.aim(operation).map(drop),
        }
    }

    /// Whether the selection is the solid for an operation, which will ask for its tools.
    pub fn lacks_only_tools(&self, operation: &Operation) -> bool {
        (1..operation.hooks().len()).contains(&self.picks().len())
            && takes_several(operation)
            && self.selection.is_start_for(operation)
    }

    /// What an operation names with `otherwise`, if that fits the selection and it does not.
    pub(super) fn stand_in(
        &mut self,
        operation: &Operation,
        aim: impl Fn(&mut Self, &Operation) -> Aim,
    ) -> Option<Arc<Operation>> {
        let name = operation.guard.controls.otherwise.as_ref()?;
        let other = self.library().operation(name)?.clone();
        let is_misfit = matches!(aim(self, operation), Err(AimError::Misfit(_)));
        (is_misfit && aim(self, &other).is_ok()).then_some(other)
    }

    /// The same for an operation that is being written, and so changes under its name.
    pub fn fit_of_draft(&mut self, operation: &Operation) -> Result<(), AimError> {
        self.aim_afresh(operation).map(drop)
    }

    fn aim(&mut self, operation: &Operation) -> Aim {
        if let Some(known) = self.selection.known_aim(operation) {
            return known.clone();
        }
        let aim = self.aim_afresh(operation);
        if aim != Err(AimError::StillEvaluating) {
            self.selection.remember_aim(operation, aim.clone());
        }
        aim
    }

    pub(super) fn aim_afresh(&mut self, operation: &Operation) -> Aim {
        if operation.hooks().is_empty() {
            return Ok(Vec::new());
        }
        let stage = self.current_stage()?;
        let arguments = self.draft(operation);
        self.selection.aim_afresh(operation, &arguments, stage.map())
    }

    /// Aims at the selection as it was after `position` steps.
    fn aim_earlier(&mut self, operation: &Operation, position: usize) -> Aim {
        if operation.hooks().is_empty() {
            return Ok(Vec::new());
        }
        let stage = self.current_stage()?;
        let earlier = stage.evaluation.map_at(position);
        let arguments = self.draft(operation);
        self.selection.aim_earlier(operation, &arguments, stage.map(), &earlier)
    }

    /// Adds a step where the model is rolled to, after asking for what the selection lacks.
    pub fn apply(&mut self, operation: &Arc<Operation>) {
        self.apply_at(operation, self.position());
    }

    /// Adds a step after `position` others. If the selection does not exist or fit there, the model
    /// is rolled back to that place and the user is asked.
    pub fn apply_at(&mut self, operation: &Arc<Operation>, position: usize) {
        let is_here = position == self.position();
        let aim_there = |document: &mut Self, operation: &Operation| {
            if is_here {
                document.aim(operation)
            } else {
                document.aim_earlier(operation, position)
            }
        };
        let stand_in = self.stand_in(operation, aim_there);
        let operation = stand_in.as_ref().unwrap_or(operation);
        let aim = aim_there(self, operation);
        let are_picks_of_use = is_here && self.selection.is_start_for(operation);
        let are_picks_enough = self.picks().len() >= operation.hooks().len();
        match aim {
            Ok(darts) => self.attempt(|document| document.add_step(operation, position, &darts)),
            Err(why) if are_picks_of_use && are_picks_enough => {
                let operation = operation.label().to_owned();
                self.complain(DocumentError::SelectionDoesNotFit { operation, why });
            }
            Err(_) => {
                let answered = if are_picks_of_use { self.picks().to_vec() } else { Vec::new() };
                self.ask(operation.clone(), None, position, answered);
            }
        }
    }

    /// Rolls back to a step, and asks what it is to be applied to.
    pub fn pick_anew(&mut self, id: StepId) {
        if let Some(position) = self.timeline().position(id)
            && let Some(step) = self.timeline().step(id)
            && let Some(operation) = step.operation(self.library())
            && !operation.hooks().is_empty()
        {
            self.ask(operation.clone(), Some(id), position, Vec::new());
        }
    }

    /// What the user is asked to pick.
    pub fn prompt(&self) -> Option<String> {
        self.selection.prompt()
    }

    fn ask(
        &mut self,
        operation: Arc<Operation>,
        step: Option<StepId>,
        position: usize,
        answered: Vec<Pick>,
    ) {
        self.clear_selection();
        let question = Question {
            operation,
            step,
            mode_before: self.mode(),
            steps_rolled_back_before: self.timeline.steps_rolled_back(),
        };
        self.selection.ask(question, answered);
        self.roll_to(position);
        self.attempt(Self::take_answer);
    }

    /// Adds or repicks the step that the question is about, once it has all its picks.
    fn take_answer(&mut self) -> Result<(), DocumentError> {
        let Some(Question { operation, step, .. }) = self.selection.advance_question() else {
            return Ok(());
        };
        let stand_in = if step.is_none() { self.stand_in(&operation, Self::aim) } else { None };
        let operation = stand_in.unwrap_or(operation);
        let stage = self.current_stage()?;
        let arguments = match step.and_then(|id| stage.position(id)) {
            Some(position) => stage.evaluation.steps()[position].arguments().clone(),
            None => self.draft(&operation),
        };
        let darts =
            self.selection.aim_answer(&operation, &arguments, stage.map()).map_err(|why| {
                DocumentError::AnswerDoesNotFit { operation: operation.label().to_owned(), why }
            })?;
        match step {
            Some(id) => self.repick(id, darts),
            None => self.add_step(&operation, self.position(), &darts),
        }
    }
}
