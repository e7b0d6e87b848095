//! A gesture is one drag, or the typing in one field. Its edits make one undo step, and Escape takes
//! them back.

use egui::{Context, Id, Key};

use crate::document::Document;

/// What was going on at the end of the last frame. By the time that a frame begins with Escape,
/// egui has ended the drag and taken the keyboard from the field.
#[derive(Default)]
pub(super) struct Gesture {
    typing_in: Option<Id>,
    is_dragging: bool,
}

impl Gesture {
    /// While one goes on, it has the keys.
    pub fn is_going_on(&self) -> bool {
        self.typing_in.is_some() || self.is_dragging
    }

    pub fn is_typing(&self) -> bool {
        self.typing_in.is_some()
    }

    pub fn begin_frame(&self, context: &Context, document: &mut Document) {
        if self.is_cancelled(context) {
            document.cancel_gesture();
        }
    }

    pub fn end_frame(&mut self, context: &Context, document: &mut Document) {
        // A widget may have followed the pointer once more as it was let go.
        if self.is_cancelled(context) {
            document.cancel_gesture();
        }
        let focused = context.memory(|memory| memory.focused());
        let typing_in = if context.text_edit_focused() { focused } else { None };
        let has_left_field = self.typing_in.is_some() && typing_in != self.typing_in;
        let is_idle = typing_in.is_none() && !context.input(|input| input.pointer.any_down());
        if has_left_field || is_idle {
            document.end_gesture();
        }
        self.typing_in = typing_in;
        self.is_dragging = context.dragged_id().is_some();
    }

    fn is_cancelled(&self, context: &Context) -> bool {
        self.is_going_on() && context.input(|input| input.key_pressed(Key::Escape))
    }
}
