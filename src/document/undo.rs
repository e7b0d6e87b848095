//! Undo as snapshots, which share all the steps that they have in common.

use super::Document;
use crate::history::Specification;

const MAX_UNDO: usize = 1000;

/// States, each with the name of the edit that leads from it towards the present.
type Stack = Vec<(String, State)>;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct State {
    pub specification: Specification,
    /// The one that was shown, so that undoing happens in view.
    pub hypothesis: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Undo {
    present: State,
    past: Stack,
    future: Stack,
    /// Whether further edits of the last one's name join it.
    is_open: bool,
    saved: Option<Specification>,
    is_modified: bool,
    /// Counts the changes of the specification.
    revision: u64,
}

impl Undo {
    pub fn new(specification: Specification) -> Self {
        let (saved, present) =
            (Some(specification.clone()), State { specification, hypothesis: None });
        Self {
            present,
            past: Vec::new(),
            future: Vec::new(),
            is_open: false,
            saved,
            is_modified: false,
            revision: 0,
        }
    }

    pub fn present(&self) -> &State {
        &self.present
    }

    pub fn set_saved(&mut self, is_saved: bool) {
        self.saved = is_saved.then(|| self.present.specification.clone());
        self.is_modified = !is_saved;
    }
}

impl Document {
    /// Makes an edit that can be undone. While a gesture lasts, edits of one name make one step.
    pub(super) fn edit<T>(
        &mut self,
        name: &str,
        is_gesture: bool,
        edit: impl FnOnce(&mut State) -> T,
    ) -> T {
        let undo = &mut self.undo;
        let mut state = undo.present.clone();
        let result = edit(&mut state);
        if state != undo.present {
            let before = std::mem::replace(&mut undo.present, state);
            if !(is_gesture
                && undo.is_open
                && undo.past.last().is_some_and(|(last, _)| last == name))
            {
                undo.past.push((name.to_owned(), before));
                undo.past.drain(..undo.past.len().saturating_sub(MAX_UNDO));
            }
            undo.is_open = is_gesture;
            undo.future.clear();
            self.changed();
        }
        result
    }

    /// Says that the user has let go, so that the next edit is an undo step of its own.
    pub fn end_gesture(&mut self) {
        self.undo.is_open = false;
    }

    pub(super) fn changed(&mut self) {
        let undo = &mut self.undo;
        undo.revision += 1;
        undo.is_modified = undo.saved.as_ref() != Some(&undo.present.specification);
        self.timeline = undo.present.specification.variant(undo.present.hypothesis);
        self.rollback = self.rollback.filter(|&position| position < self.timeline.len());
        self.chosen_steps.retain(|&id| self.timeline.position(id).is_some());
        self.repicking = None;
        self.refresh();
    }

    pub fn undo_name(&self) -> Option<&str> {
        self.undo.past.last().map(|(name, _)| name.as_str())
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.undo.future.last().map(|(name, _)| name.as_str())
    }

    pub fn undo(&mut self) {
        self.travel(|undo| (&mut undo.past, &mut undo.future));
    }

    pub fn redo(&mut self) {
        self.travel(|undo| (&mut undo.future, &mut undo.past));
    }

    fn travel(&mut self, way: impl Fn(&mut Undo) -> (&mut Stack, &mut Stack)) {
        let Some((name, state)) = way(&mut self.undo).0.pop() else { return };
        self.clear_selection();
        let ahead = self.timeline.len() - self.position();
        let left = std::mem::replace(&mut self.undo.present, state);
        way(&mut self.undo).1.push((name, left));
        self.end_gesture();
        self.changed();
        self.roll_to(self.timeline.len().saturating_sub(ahead));
    }

    /// Whether there is work that is not saved.
    pub fn is_modified(&self) -> bool {
        self.undo.is_modified
    }

    pub fn revision(&self) -> u64 {
        self.undo.revision
    }
}
