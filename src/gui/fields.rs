//! Input fields and small layouts that several panels share.

use egui::{Align, Color32, DragValue, Frame, Layout, Response, TextEdit, Ui};

use super::theme::{Colors, bold};
use crate::gmap::Value;
use crate::rule::{Calculation, Parameter};
use crate::wording::capitalized;

const LABEL_WIDTH: f32 = 76.0;

/// A label, and beside it whatever fills the line.
pub(super) fn row<T>(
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
                (!help.is_empty()).then(|| label.on_hover_text(help));
            },
        );
        contents(ui)
    });
    line.inner
}

/// Lays out from the right, so that the last widget can take the room that is left.
pub(super) fn from_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(5.0);
    ui.label(bold(title));
}

/// A tinted box for something that needs attention.
pub(super) fn card<T>(ui: &mut Ui, color: Color32, contents: impl FnOnce(&mut Ui) -> T) -> T {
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
pub(super) fn sign_button(ui: &mut Ui, sign: &str, name: &str) -> Response {
    ui.add(egui::Button::new(sign).frame_when_inactive(false))
        .accessible_name(name)
        .on_hover_text(name)
}

pub(super) fn sentence(text: &str) -> String {
    format!("{}.", capitalized(text))
}

/// A line of text that is handed over when the user is done with it. Escape drops the change.
pub(super) fn text(
    ui: &mut Ui,
    name: &str,
    current: &str,
    hint: &str,
    width: f32,
) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let mut typed =
        ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.to_owned());
    let field =
        TextEdit::singleline(&mut typed).id(id).hint_text(hint.to_owned()).desired_width(width);
    let response = ui.add(field).accessible_name(name);
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed.clone()));
    }
    let is_dropped = ui.input(|input| input.key_pressed(egui::Key::Escape));
    (response.lost_focus() && !is_dropped && typed != current).then_some(typed)
}

/// Reads a typed number, which may have a decimal comma or be a sum.
pub(super) fn parse_number(typed: &str) -> Option<f64> {
    let formula = Calculation::parse(&Calculation::normalized(typed)).ok()?;
    match formula.value(crate::gmap::ValueType::Number, |_| Err(String::new())) {
        Ok(Value::Number(number)) => Some(number),
        _ => None,
    }
}

pub(super) fn number(value: &mut f64) -> DragValue<'_> {
    let field =
        DragValue::new(value).speed(0.01).range(-1e12..=1e12).clamp_existing_to_range(false);
    let plain = |number, _| Value::Number(number).to_string();
    field
        .max_decimals(6)
        .custom_parser(parse_number)
        .custom_formatter(plain)
        .update_while_editing(false)
}

/// The name of a parameter or an embedding, spelled like the rest of the window.
pub(super) fn label_of(name: &str) -> String {
    let word = |word| match word {
        "color" => "colour",
        "center" => "centre",
        _ => word,
    };
    capitalized(&name.split('_').map(word).collect::<Vec<_>>().join(" "))
}

/// The field for a parameter. Returns the new value if the user changes it.
pub(super) fn value(ui: &mut Ui, parameter: &Parameter, old: Value, width: f32) -> Option<Value> {
    let (mut value, name) = (old, label_of(parameter.name()));
    let add = |ui: &mut Ui, field: DragValue<'_>, width: f32, name: String| {
        ui.add_sized([width, 22.0], field).accessible_name(name);
    };
    match &mut value {
        Value::Number(real) => {
            let range = parameter.range().unwrap_or(-1e12..=1e12);
            let field = match parameter.is_integer {
                true => number(real).speed(0.1).max_decimals(0),
                false => number(real)
                    .speed(parameter.range().map_or(0.01, |it| (it.end() - it.start()) / 500.0)),
            };
            add(ui, field.range(range), width.min(110.0), name);
        }
        Value::Vector(axes) => {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.spacing_mut().button_padding.x = 2.0;
            for (axis, letter) in axes.iter_mut().zip(["X", "Y", "Z"]) {
                add(ui, number(axis), (width - 6.0) / 3.0, format!("{name} {letter}"));
            }
        }
        Value::Color(color) => {
            ui.color_edit_button_srgb(&mut color.0).accessible_name(format!("Choose {name}"));
            let typed = text(ui, &name, &color.to_string(), "#rrggbb", 70.0);
            *color = typed
                .and_then(|typed| crate::gmap::Color::from_hex(typed.trim()))
                .unwrap_or(*color);
        }
        Value::Boolean(truth) => _ = ui.checkbox(truth, "").accessible_name(name),
    }
    if parameter.is_integer
        && old != value
        && let Value::Number(real) = &mut value
    {
        *real = real.round();
    }
    (value != old).then_some(value)
}
