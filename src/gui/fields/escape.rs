//! Escape during a drag, for values that undo does not cover. The window takes back edits of the
//! document by itself.

use egui::{Key, Response};

/// Takes a value from before and after a widget has had its turn in this frame, and gives the one
/// that counts: `after`, or at Escape the value with which the drag began.
pub(in crate::gui) fn cancellable<T>(widget: &Response, before: T, after: T) -> T
where
    T: Clone + PartialEq + Send + Sync + 'static,
{
    let id = widget.id.with("before the drag");
    let is_held = widget.ctx.input(|input| input.pointer.any_down());
    let is_cancelled = widget.ctx.input(|input| input.key_pressed(Key::Escape));
    widget.ctx.data_mut(|data| {
        let first = data.get_temp::<T>(id);
        if is_cancelled || !is_held {
            data.remove::<T>(id);
        } else if first.is_none() && before != after {
            data.insert_temp(id, before);
        }
        match first {
            Some(first) if is_cancelled => first,
            _ => after,
        }
    })
}
