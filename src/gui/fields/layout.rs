//! Small layouts that several panels share.

use egui::{Align, Color32, Frame, Layout, Response, Ui};

use crate::gui::theme::{Colors, bold};
use crate::wording::capitalized;

const LABEL_WIDTH: f32 = 96.0;

/// A label, and beside it whatever fills the line.
pub(in crate::gui) fn row<T>(
    ui: &mut Ui,
    label: &str,
    help: &str,
    contents: impl FnOnce(&mut Ui) -> T,
) -> T {
    let line = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            egui::vec2(LABEL_WIDTH, 22.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                let label = ui.add(egui::Label::new(label).truncate());
                if !help.is_empty() {
                    label.on_hover_text(help);
                }
            },
        );
        contents(ui)
    });
    line.inner
}

/// Lays out from the right, so that the last widget can take the room that is left.
pub(in crate::gui) fn from_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

pub(in crate::gui) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(5.0);
    ui.label(bold(title));
}

/// A tinted box for something that needs attention.
pub(in crate::gui) fn card<T>(
    ui: &mut Ui,
    color: Color32,
    contents: impl FnOnce(&mut Ui) -> T,
) -> T {
    let frame = Frame::new()
        .fill(Colors::of(ui).paper.lerp_to_gamma(color, 0.1))
        .stroke((1.0, color))
        .corner_radius(5)
        .inner_margin(7);
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    });
    shown.inner
}

/// A button that shows only a sign, and has a name for tooltips and screen readers.
pub(in crate::gui) fn sign_button(ui: &mut Ui, sign: &str, name: &str) -> Response {
    ui.add(egui::Button::new(sign).frame_when_inactive(false))
        .accessible_name(name)
        .on_hover_text(name)
}

pub(in crate::gui) fn sentence(text: &str) -> String {
    format!("{}.", capitalized(text))
}

/// The name of a parameter or an embedding, spelled like the rest of the window.
pub(in crate::gui) fn label_of(name: &str) -> String {
    let word = |word| match word {
        "color" => "colour",
        "center" => "centre",
        _ => word,
    };
    capitalized(&name.split('_').map(word).collect::<Vec<_>>().join(" "))
}
