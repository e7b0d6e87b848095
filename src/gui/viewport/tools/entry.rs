//! The lengths and the angle beside the pointer, which typing replaces.

use egui::{Align2, Pos2, Rect, Ui, vec2};

use crate::document::{Amount, Document, Field};
use crate::gmap::{Value, ValueType};
use crate::gui::fields::Argument;
use crate::gui::theme::Colors;
use crate::gui::viewport::marks;

const LINE_HEIGHT: f32 = 23.0;

#[derive(Default)]
pub(super) struct Entry {
    texts: [String; 2],
    active: usize,
    /// Why the last Enter was refused.
    pub refusal: Option<String>,
}

impl Entry {
    pub fn is_empty(&self) -> bool {
        self.active == 0 && self.texts.iter().all(String::is_empty)
    }

    /// Outside brackets, `;` and `<` go on to the second field, as Tab does. So does the `x` of `4x3`.
    pub fn write(&mut self, text: &str, fields: &[Field]) {
        self.refusal = None;
        for letter in text.chars().filter(|letter| !letter.is_control()) {
            let typed = &mut self.texts[self.active];
            let is_outside = typed.matches('(').count() <= typed.matches(')').count();
            let is_times =
                letter == 'x' && fields[0] == Field::Width && typed.parse::<f64>().is_ok();
            let is_separator = matches!(letter, ';' | '<') && is_outside || is_times;
            if is_separator && self.active + 1 < fields.len() {
                self.active += 1;
            } else {
                typed.push(letter);
            }
        }
    }

    pub fn next_field(&mut self, fields: &[Field]) {
        self.active = (self.active + 1) % fields.len().max(1);
    }

    pub fn erase(&mut self) {
        self.refusal = None;
        if self.texts[self.active].pop().is_none() {
            self.active = 1 - self.active;
        }
    }

    /// What is typed in each field, or why one of them cannot be read.
    pub fn read(
        &self,
        fields: &[Field],
        document: &Document,
    ) -> Result<[Option<Amount>; 2], String> {
        let mut amounts = [None, None];
        for (index, &field) in fields.iter().enumerate() {
            let typed = self.texts[index].trim();
            if !typed.is_empty() {
                amounts[index] = Some(read(field, typed, document)?);
            }
        }
        Ok(amounts)
    }

    /// `lines` hold the values that the pointer gives.
    pub fn show(
        &self,
        ui: &Ui,
        viewport: Rect,
        beside: Pos2,
        lines: &[(Field, f64)],
        document: &Document,
    ) {
        let colors = Colors::of(ui);
        let (gap, anchor) = if beside.x > viewport.right() - 220.0 {
            (-18.0, Align2::RIGHT_TOP)
        } else {
            (18.0, Align2::LEFT_TOP)
        };
        let lowest = viewport.bottom() - LINE_HEIGHT * (lines.len() + 1) as f32;
        let mut at = viewport.clamp(beside + vec2(gap, 14.0));
        at.y = at.y.min(lowest);
        for (index, &(field, value)) in lines.iter().enumerate() {
            let is_active = index == self.active && !self.is_empty();
            let text = match self.texts[index].as_str() {
                "" if !is_active => shown(field, value, document),
                typed => typed.to_owned(),
            };
            let is_typed = is_active || !self.texts[index].is_empty();
            let color = if is_typed { colors.accent } else { colors.text() };
            let plate = marks::tag(ui, at, anchor, &format!("{field:?} {text}"), color);
            if is_active {
                let painter = ui.painter();
                painter.rect_stroke(plate, 5.0, (1.0, color), egui::StrokeKind::Inside);
                painter.vline(plate.right() - 4.5, plate.y_range().shrink(4.0), (1.0, color));
            }
            at.y += LINE_HEIGHT;
        }
        if let Some(refusal) = &self.refusal {
            marks::tag(ui, at, anchor, &crate::wording::capitalized(refusal), colors.bad());
        }
    }
}

pub(super) fn read(field: Field, typed: &str, document: &Document) -> Result<Amount, String> {
    let values = document.timeline().values();
    let argument = match field {
        Field::Angle => {
            Argument::read(typed.trim_end_matches('°'), ValueType::Number, None, &values)?
        }
        _ => Argument::read_length(typed, &values)?,
    };
    let value = argument.value().number().unwrap_or_default();
    Ok(match argument {
        Argument::Value(_) => value.into(),
        Argument::Formula(formula, _) => Amount { value, formula: Some(formula) },
    })
}

pub(super) fn shown(field: Field, value: f64, document: &Document) -> String {
    match field {
        Field::Angle => format!("{}°", Value::Number((value * 10.0).round() / 10.0 + 0.0)),
        _ => document.unit().length(value),
    }
}
