//! Undo as snapshots, which share all the steps that they have in common.

use super::State;

const MAX_UNDO: usize = 1000;

/// How an edit enters the undo stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    /// As an undo step of its own.
    Alone,
    /// Until the gesture ends, edits of one name make one undo step.
    Gesture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

#[derive(Debug)]
struct Snapshot {
    /// The name of the edit that leads from this state towards the present.
    edit: String,
    state: State,
}

/// What it takes to cancel the gesture that has made the last undo step.
#[derive(Debug)]
struct OpenGesture {
    /// What could be redone before it.
    future: Vec<Snapshot>,
}

#[derive(Debug)]
pub(super) struct UndoStack {
    present: State,
    past: Vec<Snapshot>,
    future: Vec<Snapshot>,
    /// While there is one, further edits of the last one's name join it.
    gesture: Option<OpenGesture>,
}

impl UndoStack {
    pub fn new(present: State) -> Self {
        Self { present, past: Vec::new(), future: Vec::new(), gesture: None }
    }

    pub fn present(&self) -> &State {
        &self.present
    }

    pub fn present_mut(&mut self) -> &mut State {
        &mut self.present
    }

    /// Makes a state the present one.
    pub fn push(&mut self, edit: &str, grouping: Grouping, state: State) {
        let before = std::mem::replace(&mut self.present, state);
        let is_gesture = grouping == Grouping::Gesture;
        let joins_last =
            is_gesture && self.gesture.is_some() && self.next_edit(Direction::Undo) == Some(edit);
        if !joins_last {
            self.past.push(Snapshot { edit: edit.to_owned(), state: before });
            if self.past.len() > MAX_UNDO {
                self.past.remove(0);
            }
            let future = std::mem::take(&mut self.future);
            self.gesture = is_gesture.then_some(OpenGesture { future });
        }
    }

    /// The state from before the open gesture, if its edits have this name.
    pub fn before_gesture(&self, edit: &str) -> Option<&State> {
        let last = self.past.last().filter(|last| self.gesture.is_some() && last.edit == edit);
        last.map(|snapshot| &snapshot.state)
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Goes back to before the gesture, as if it had not been. Tells whether it had made an edit.
    pub fn cancel_gesture(&mut self) -> bool {
        let Some(gesture) = self.gesture.take() else { return false };
        let Some(before) = self.past.pop() else { return false };
        self.present = before.state;
        self.future = gesture.future;
        true
    }

    /// The name of the edit that would be undone or redone.
    pub fn next_edit(&self, direction: Direction) -> Option<&str> {
        let snapshots = match direction {
            Direction::Undo => &self.past,
            Direction::Redo => &self.future,
        };
        snapshots.last().map(|snapshot| snapshot.edit.as_str())
    }

    pub fn travel(&mut self, direction: Direction) {
        let (ahead, behind) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let Some(Snapshot { edit, state }) = ahead.pop() else { return };
        let left = std::mem::replace(&mut self.present, state);
        behind.push(Snapshot { edit, state: left });
        self.end_gesture();
    }
}
