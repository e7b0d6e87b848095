//! The selection, and asking the user for the picks that an operation still needs.

use std::sync::Arc;

use super::aim::aim;
use super::{Document, Mode, Pick};
use crate::naming::StepId;
use crate::rule::Operation;
use crate::wording::one;

pub(super) struct Question {
    operation: Arc<Operation>,
    /// The step that is being picked anew, unless a new one is to be added.
    step: Option<StepId>,
    /// What to go back to: the mode, and how many steps were rolled back.
    before: (Mode, usize),
}

impl Document {
    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn set_mode(&mut self, mode: Mode) {
        if std::mem::replace(&mut self.mode, mode) != mode && self.question.is_none() {
            self.set_picks(Vec::new());
        }
    }

    pub fn picks(&self) -> &[Pick] {
        &self.picks
    }

    pub fn set_picks(&mut self, picks: Vec<Pick>) {
        self.picks = picks;
        self.fits.clear();
    }

    /// Drops the picks, and any question.
    pub fn clear_selection(&mut self) {
        self.set_picks(Vec::new());
        if let Some(Question { before: (mode, ahead), .. }) = self.question.take() {
            self.mode = mode;
            self.roll_to(self.timeline.len().saturating_sub(ahead));
        }
    }

    /// A click on a dart's cell, or on nothing. With `is_added`, the other picks stay, and a cell
    /// that is picked already is dropped.
    pub fn click(&mut self, pick: Option<Pick>, is_added: bool) {
        let Ok(stage) = self.current_stage() else { return };
        let mut picks =
            if is_added || self.question.is_some() { self.picks.clone() } else { Vec::new() };
        if let Some(pick) = pick.filter(|pick| stage.map().contains(pick.dart)) {
            match picks.iter().position(|old| old.is_same_cell(pick, stage.map())) {
                Some(at) => _ = picks.remove(at),
                None => picks.push(pick),
            }
        }
        self.set_picks(picks);
        match &self.question {
            None => self.chosen_steps.clear(),
            Some(_) => self.attempt(Self::take_answer),
        }
    }

    pub fn is_picked(&self, pick: Pick) -> bool {
        self.stage()
            .is_some_and(|stage| self.picks.iter().any(|old| old.is_same_cell(pick, stage.map())))
    }

    /// Moves the last pick to another dart.
    pub fn walk(&mut self, to: Pick) {
        self.picks.pop();
        self.picks.push(to);
        self.fits.clear();
    }

    /// A click on a step: alone, added to the chosen ones or taken from them, or as the end of a range.
    pub fn choose_step(&mut self, id: StepId, is_added: bool, is_range: bool) {
        let position = |id| self.timeline.position(id);
        let ends = self.chosen_steps.first().and_then(|&first| position(first)).zip(position(id));
        match (ends, self.chosen_steps.iter().position(|&chosen| chosen == id)) {
            (Some((first, last)), _) if is_range => {
                self.chosen_steps = self.timeline.shared_steps()[first.min(last)..=first.max(last)]
                    .iter()
                    .map(|it| it.id())
                    .collect();
                (first > last).then(|| self.chosen_steps.reverse());
            }
            (_, Some(at)) if is_added => _ = self.chosen_steps.remove(at),
            _ if is_added => self.chosen_steps.push(id),
            _ => self.chosen_steps = position(id).map(|_| id).into_iter().collect(),
        }
    }

    /// Adds a step where the model is rolled to, after asking for what the selection lacks.
    pub fn apply(&mut self, operation: &Arc<Operation>) {
        self.apply_at(operation, self.position());
    }

    /// Adds a step after `position` others. If the selection does not exist or fit there, the model
    /// is rolled back to that place and the user is asked.
    pub fn apply_at(&mut self, operation: &Arc<Operation>, position: usize) {
        let is_here = position == self.position();
        let aim = if is_here { self.aim(operation) } else { self.aim_at(operation, position) };
        let hooks = operation.hooks();
        let is_start = self.picks.iter().zip(hooks).all(|(pick, &hook)| pick.mode.serves(hook));
        match aim {
            Ok(darts) => self.attempt(|this| this.add_step(operation, position, &darts)),
            Err(why) if is_here && is_start && self.picks.len() >= hooks.len() => {
                self.notices.push(Err(format!("{} does not fit: {why}", operation.label())));
            }
            Err(_) => {
                let kept = if is_here && is_start { self.picks.clone() } else { Vec::new() };
                self.ask(operation.clone(), None, position, kept);
            }
        }
    }

    fn aim_at(&mut self, operation: &Operation, position: usize) -> super::aim::Aim {
        if operation.hooks().is_empty() {
            return Ok(Vec::new());
        }
        let stage = self.current_stage()?;
        let then = stage.evaluation.map_at(position);
        let earlier = |pick: &Pick| {
            let dart = stage
                .map()
                .orbit(pick.dart, pick.mode.orbit_type())
                .into_iter()
                .find(|&it| then.contains(it));
            dart.map(|dart| Pick { dart, ..*pick }).ok_or("the selection does not exist there")
        };
        let picks = self.picks.iter().map(earlier).collect::<Result<Vec<_>, _>>()?;
        aim(&then, operation, &self.draft(operation), &picks, &mut self.visited)
    }

    /// Rolls back to a step, and asks what it is to be applied to.
    pub fn pick_anew(&mut self, id: StepId) {
        let step = self.timeline.step(id).and_then(|step| self.library.operation(step.rule()));
        if let Some((operation, position)) =
            step.filter(|it| !it.hooks().is_empty()).zip(self.timeline.position(id))
        {
            self.ask(operation.clone(), Some(id), position, Vec::new());
        }
    }

    fn ask(
        &mut self,
        operation: Arc<Operation>,
        step: Option<StepId>,
        position: usize,
        kept: Vec<Pick>,
    ) {
        self.clear_selection();
        let before = (self.mode, self.timeline.len() - self.position());
        self.question = Some(Question { operation, step, before });
        self.roll_to(position);
        self.set_picks(kept);
        self.attempt(Self::take_answer);
    }

    /// What the user is asked to pick.
    pub fn prompt(&self) -> Option<String> {
        let Question { operation, .. } = self.question.as_ref()?;
        let noun = operation.hooks().get(self.picks.len())?.noun();
        Some(match (operation.hooks().len(), self.picks.len() + 1) {
            (1, _) => format!("{}: pick {}", operation.label(), one(noun)),
            (all, next) => format!("{}: pick {noun} {next} of {all}", operation.label()),
        })
    }

    fn take_answer(&mut self) -> Result<(), String> {
        let Some(Question { operation, step, before: (mode, _) }) = &self.question else {
            return Ok(());
        };
        let (operation, step) = (operation.clone(), *step);
        let mode_for = |at: usize| match Mode::of_hook(operation.hooks()[at]) {
            _ if *mode == Mode::Dart => Mode::Dart,
            own => own,
        };
        if self.picks.len() < operation.hooks().len() {
            self.mode = mode_for(self.picks.len());
            return Ok(());
        }
        let stage = self.current_stage()?;
        let own = step
            .and_then(|id| stage.position(id))
            .map(|at| stage.evaluation.steps()[at].arguments().clone());
        let arguments = own.unwrap_or_else(|| self.draft(&operation));
        let darts = aim(stage.map(), &operation, &arguments, &self.picks, &mut self.visited)
            .map_err(|why| {
                self.picks.pop();
                format!("{} does not fit there: {why}", operation.label())
            })?;
        match step {
            Some(id) => self.repick(id, darts),
            None => self.add_step(&operation, self.position(), &darts),
        }
    }
}
