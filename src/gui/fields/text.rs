//! A line of text that is handed over when the user is done with it.

use std::fmt::Display;

use egui::accesskit::Role;
use egui::{
    Align2, Area, Context, Frame, Id, Key, Order, Rect, Response, StrokeKind, TextEdit, Ui, pos2,
    vec2,
};

use crate::gui::theme::Colors;
use crate::wording::shortened;

/// A panel that is lower than this is a bar, and has its messages above it.
const BAR_HEIGHT: f32 = 80.0;

/// What stands in a field in place of its value.
#[derive(Clone)]
struct Typing {
    text: String,
    /// The value that it is to replace.
    replaces: String,
    /// Why the text was refused, until it is changed.
    reason: Option<String>,
    has_keyboard: bool,
    /// The last pass in which the field was shown.
    pass: u64,
}

pub(in crate::gui) struct TextField<'a> {
    name: &'a str,
    current: &'a str,
    hint: &'a str,
    width: f32,
}

impl<'a> TextField<'a> {
    /// `name` is for screen readers and messages, and tells the field from its neighbours.
    pub fn new(name: &'a str, current: &'a str) -> Self {
        Self { name, current, hint: "", width: f32::INFINITY }
    }

    pub fn hint(self, hint: &'a str) -> Self {
        Self { hint, ..self }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// For a field in which any text will do.
    pub fn show(self, ui: &mut Ui) -> Option<String> {
        self.read(ui, |typed| Ok::<_, String>(typed.to_owned()))
    }

    /// Returns what `read` makes of a new text. If it refuses, the text stays, with the reason.
    pub fn read<T, E: Display>(
        self,
        ui: &mut Ui,
        read: impl FnOnce(&str) -> Result<T, E>,
    ) -> Option<T> {
        let id = self.id(ui);
        let mut typing = self.typing(ui).unwrap_or_else(|| Typing {
            text: self.current.to_owned(),
            replaces: self.current.to_owned(),
            reason: None,
            has_keyboard: false,
            pass: 0,
        });
        ui.data_mut(|data| data.remove::<Typing>(id));
        let response = self.edit(ui, &mut typing.text);
        if response.changed() {
            typing.reason = None;
        }
        // Going to another program, as to copy something there, does not leave the field.
        let is_left = typing.has_keyboard && !has_keyboard(ui, id);
        if is_left {
            if ui.input(|input| input.key_pressed(Key::Escape)) || typing.text == typing.replaces {
                return None;
            }
            match read(&typing.text) {
                Ok(value) => return Some(value),
                Err(reason) => typing.reason = Some(reason.to_string()),
            }
            if ui.input(|input| input.key_pressed(Key::Enter)) {
                response.request_focus();
            }
        }
        if let Some(reason) = &typing.reason {
            show_refusal(ui, &response, &format!("{}: {reason}.", self.name));
        }
        typing.has_keyboard = has_keyboard(ui, id);
        typing.pass = ui.ctx().cumulative_pass_nr();
        if typing.has_keyboard || typing.reason.is_some() {
            ui.data_mut(|data| data.insert_temp(id, typing));
        }
        None
    }

    pub(super) fn id(&self, ui: &Ui) -> Id {
        ui.make_persistent_id(self.name)
    }

    /// Whether the field has the keyboard, or holds text that is not its value.
    pub(super) fn is_in_use(&self, ui: &Ui) -> bool {
        has_keyboard(ui, self.id(ui)) || self.typing(ui).is_some()
    }

    /// Lets the value show again.
    pub(super) fn reset(&self, ui: &Ui) {
        let id = self.id(ui);
        ui.data_mut(|data| data.remove::<Typing>(id));
    }

    /// Refused text stays until the value changes in another way, as by undo.
    fn typing(&self, ui: &Ui) -> Option<Typing> {
        let id = self.id(ui);
        let mut typing = ui.data(|data| data.get_temp::<Typing>(id))?;
        let was_hidden = typing.pass + 1 < ui.ctx().cumulative_pass_nr();
        if was_hidden {
            typing.has_keyboard = false;
        }
        let is_still_refused = typing.reason.is_some() && typing.replaces == self.current;
        (typing.has_keyboard || is_still_refused).then_some(typing)
    }

    fn edit(&self, ui: &mut Ui, text: &mut String) -> Response {
        let size = vec2(self.width.min(ui.available_width()), ui.spacing().interact_size.y);
        let field = TextEdit::singleline(text)
            .id(self.id(ui))
            .hint_text(self.hint.to_owned())
            .align(Align2::LEFT_CENTER)
            .desired_width(f32::INFINITY);
        ui.add_sized(size, field).accessible_name(self.name)
    }
}

fn has_keyboard(ui: &Ui, id: Id) -> bool {
    ui.memory(|memory| memory.has_focus(id))
}

/// Has the field that is being typed in hand over its text in this frame.
pub(in crate::gui) fn finish_typing(context: &Context) {
    let Some(id) = context.memory(|memory| memory.focused()) else { return };
    if context.data(|data| data.get_temp::<Typing>(id)).is_some() {
        context.memory_mut(|memory| memory.surrender_focus(id));
    }
}

/// Lets every field show its value again.
pub(in crate::gui) fn drop_typing(context: &Context) {
    context.data_mut(|data| data.remove_by_type::<Typing>());
}

/// Outlines a field, and floats the message outside its panel, where it covers no other field.
fn show_refusal(ui: &Ui, field: &Response, message: &str) {
    let color = Colors::of(ui).bad();
    ui.painter().rect_stroke(field.rect, 4.0, (1.5, color), StrokeKind::Inside);
    ui.ctx().accesskit_node_builder(field.id, |node| {
        node.set_invalid(egui::accesskit::Invalid::True);
        node.set_description(message);
    });
    if !ui.is_rect_visible(field.rect) {
        return;
    }
    let (pivot, place) = beside(ui.clip_rect(), field.rect, ui.ctx().content_rect());
    let area = Area::new(field.id.with("refusal"))
        .order(Order::Foreground)
        .role(Role::Alert)
        .interactable(false)
        .fade_in(false)
        .pivot(pivot)
        .fixed_pos(place);
    area.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).stroke((1.0, color)).show(ui, |ui| {
            ui.set_max_width(260.0);
            ui.colored_label(color, format!("✖ {}", shortened(message, 300)));
        });
    });
}

fn beside(panel: Rect, field: Rect, window: Rect) -> (Align2, egui::Pos2) {
    const GAP: f32 = 12.0;
    if panel.height() < BAR_HEIGHT {
        (Align2::LEFT_BOTTOM, pos2(field.left(), field.top() - GAP))
    } else if panel.center().x > window.center().x {
        (Align2::RIGHT_CENTER, pos2(panel.left() - GAP, field.center().y))
    } else {
        (Align2::LEFT_CENTER, pos2(panel.right() + GAP, field.center().y))
    }
}
