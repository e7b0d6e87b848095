//! What the rows of steps and the headings of groups have in common.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, Key, Pos2, Rect, Response, Sense, TextEdit, TextFormat, Ui, WidgetInfo, pos2,
    vec2,
};

use crate::gui::bidi::in_visual_order;
use crate::gui::theme::{Colors, font};
use crate::history::Period;

/// A name that is being typed over a row.
#[derive(Default)]
pub(super) struct Renaming {
    /// Once the field is there.
    typed: Option<String>,
}

pub(super) enum Renamed {
    NotYet,
    Dropped,
    To(String),
}

impl Renaming {
    pub fn show(&mut self, ui: &mut Ui, room: Rect, old_name: &str) -> Renamed {
        let is_new = self.typed.is_none();
        let typed = self.typed.get_or_insert_default();
        let field = ui
            .place(room, TextEdit::singleline(typed).hint_text(old_name.to_owned()))
            .accessible_name("New name");
        if is_new {
            field.request_focus();
        }
        if is_new || ui.memory(|memory| memory.has_focus(field.id)) {
            Renamed::NotYet
        } else if ui.input(|input| input.key_pressed(Key::Escape)) || typed.is_empty() {
            Renamed::Dropped
        } else {
            Renamed::To(typed.clone())
        }
    }
}

/// Marks a row that is chosen, pointed at or has the keyboard.
pub(super) fn background(ui: &Ui, row: &Response, is_chosen: bool, is_pointed: bool) {
    let colors = Colors::of(ui);
    if is_chosen || is_pointed || row.has_focus() {
        let fill = if is_chosen { colors.selected } else { colors.hovered };
        ui.painter().rect_filled(row.rect.shrink2(vec2(0.0, 0.5)), 4.0, fill);
    }
}

/// One line of users' text, cut to fit.
pub(super) fn title(ui: &Ui, room: Rect, text: &str, format: TextFormat) {
    let color = format.color;
    let job = LayoutJob {
        wrap: TextWrapping::truncate_at_width(room.width()),
        ..LayoutJob::single_section(in_visual_order(text).into(), format)
    };
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(room.left_center() - vec2(0.0, galley.size().y / 2.0), galley, color);
}

/// A sign to click. `name` tells it from all others in the timeline.
pub(super) fn button(ui: &Ui, center: Pos2, sign: &str, name: &str) -> Response {
    let (rect, colors) = (Rect::from_center_size(center, vec2(20.0, 20.0)), Colors::of(ui));
    let id = ui.make_persistent_id((name, center.y as i32));
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if response.hovered() {
        ui.painter().rect_filled(rect, 4.0, colors.button);
    }
    ui.painter().text(center, Align2::CENTER_CENTER, sign, font(13.0, false), colors.text());
    response.on_hover_text(name)
}

/// A small note at the right end of `room`, which shrinks by it. `meaning` spells it out.
pub(super) fn mark(ui: &Ui, room: &mut Rect, text: &str, color: Color32, meaning: &str) {
    let end = pos2(room.right(), room.center().y);
    let rect = ui.painter().text(end, Align2::RIGHT_CENTER, text, font(10.5, false), color);
    let id = ui.make_persistent_id((meaning, end.y as i32));
    let response = ui.interact(rect, id, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, meaning));
    response.on_hover_text(meaning);
    room.max.x = rect.left() - 5.0;
}

/// The years of a step or a group, unless it holds always.
pub(super) fn date_mark(ui: &Ui, room: &mut Rect, period: Period, subject: &str) {
    if period != Period::default() {
        let [from, until] = [period.from, period.until]
            .map(|year| year.map(|it| it.to_string()).unwrap_or_default());
        let meaning = format!("Dates of {subject}: {period}");
        mark(ui, room, &format!("{from}–{until}"), Colors::of(ui).weak(), &meaning);
    }
}
