//! The specification with its undo, and which part of it is shown. Nothing here starts an
//! evaluation.

mod state;
pub(super) mod steps;
mod undo;

pub(super) use self::state::State;
use self::undo::UndoStack;
pub(super) use self::undo::{Direction, Grouping};
use crate::history::{Followed, Specification, Year};

pub(super) struct Timeline {
    undo: UndoStack,
    /// The hypothesis that is shown, as a plain history.
    shown: Specification,
    date: Option<Year>,
    /// How many steps the model is rolled back to. New steps go there.
    rollback: Option<usize>,
    /// What the document's file holds.
    saved: Option<Specification>,
    is_modified: bool,
    /// Counts the changes of the state.
    revision: u64,
}

impl Timeline {
    pub fn new(specification: Specification) -> Self {
        Self {
            shown: specification.variant(None),
            saved: Some(specification.clone()),
            undo: UndoStack::new(State { specification, hypothesis: None }),
            date: None,
            rollback: None,
            is_modified: false,
            revision: 0,
        }
    }

    pub fn state(&self) -> &State {
        self.undo.present()
    }

    pub fn shown(&self) -> &Specification {
        &self.shown
    }

    /// Makes an edit that can be undone. One that changes nothing leaves no trace.
    pub fn edit<T>(
        &mut self,
        name: &str,
        grouping: Grouping,
        edit: impl FnOnce(&mut State) -> T,
    ) -> T {
        let mut state = self.state().clone();
        let result = edit(&mut state);
        if state != *self.state() {
            self.undo.push(name, grouping, state);
            self.follow_state();
        }
        result
    }

    /// Completes the last edit with what following pieces through it has shown. That is no edit
    /// of its own, and the model that is shown has it already.
    pub fn note_followed(&mut self, followed: &[Followed]) {
        for Followed { step, old, new } in followed {
            self.undo.present_mut().specification.replace_picks(*step, old, new);
            self.show_state();
        }
    }

    /// What was shown before the open gesture, if its edits have this name.
    pub fn before_gesture(&self, name: &str) -> Option<Specification> {
        let State { specification, hypothesis } = self.undo.before_gesture(name)?;
        Some(specification.variant(*hypothesis))
    }

    pub fn end_gesture(&mut self) {
        self.undo.end_gesture();
    }

    /// Tells whether there was an edit to take back.
    pub fn cancel_gesture(&mut self) -> bool {
        let has_changed = self.undo.cancel_gesture();
        if has_changed {
            self.follow_state();
        }
        has_changed
    }

    pub fn next_edit(&self, direction: Direction) -> Option<&str> {
        self.undo.next_edit(direction)
    }

    /// Undoes or redoes. As many steps stay rolled back as before.
    pub fn travel(&mut self, direction: Direction) {
        let rolled_back = self.steps_rolled_back();
        self.undo.travel(direction);
        self.follow_state();
        self.roll_to(self.shown.len().saturating_sub(rolled_back));
    }

    fn follow_state(&mut self) {
        self.revision += 1;
        self.show_state();
    }

    fn show_state(&mut self) {
        let State { specification, hypothesis } = self.undo.present();
        self.is_modified = self.saved.as_ref() != Some(specification);
        self.shown = specification.variant(*hypothesis);
        self.rollback = self.rollback.filter(|&position| position < self.shown.len());
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.state().specification.clone());
        self.is_modified = false;
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
        self.is_modified = true;
    }

    /// How many steps the model shows.
    pub fn position(&self) -> usize {
        self.rollback.unwrap_or(self.shown.len())
    }

    /// The position, unless it is the end.
    pub fn rollback(&self) -> Option<usize> {
        self.rollback
    }

    pub fn steps_rolled_back(&self) -> usize {
        self.shown.len() - self.position()
    }

    pub fn roll_to(&mut self, position: usize) {
        self.rollback = (position < self.shown.len()).then_some(position);
    }

    pub fn date(&self) -> Option<Year> {
        self.date
    }

    pub fn set_date(&mut self, date: Option<Year>) {
        self.date = date;
    }

    /// Whether other steps would stand at that date than at the one that is shown.
    pub fn differs_at(&self, date: Option<Year>) -> bool {
        let changes = self.shown.dates();
        let changes_until = |year: Year| changes.partition_point(|&change| change <= year);
        date.map(changes_until) != self.date.map(changes_until)
    }
}
