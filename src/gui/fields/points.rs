//! The field for a list of points: a line for each, which moves it, removes it or adds another.

use egui::{ScrollArea, Ui};

use super::layout::{label_of, row, sign_button};
use super::number::NumberField;
use crate::history::Values;
use crate::rule::{KeyedPoint, Points, PointsParameter};
use crate::wording::count;

/// A longer list scrolls.
const MAX_LINES: f32 = 8.0;
const KEY_WIDTH: f32 = 40.0;
const BUTTONS_WIDTH: f32 = 58.0;
const GAP: f32 = 3.0;

pub(in crate::gui) struct PointsField<'a> {
    pub parameter: &'a PointsParameter,
    pub points: &'a Points,
    pub variables: &'a Values,
}

impl PointsField<'_> {
    /// Returns what the user has changed the list to.
    pub fn show(&self, ui: &mut Ui) -> Option<Points> {
        let name = label_of(&self.parameter.name);
        let length = self.points.as_slice().len();
        let mut changed = row(ui, &name, &self.parameter.help, |ui| {
            ui.weak(count(length, "point"));
            let is_clicked = length == 0
                && self.has_room()
                && sign_button(ui, "+", &format!("Add a point to {name}")).clicked();
            is_clicked.then(|| self.points.with_point_after(0))
        });
        let line_height = ui.spacing().interact_size.y;
        let height = MAX_LINES * (line_height + ui.spacing().item_spacing.y);
        let area = ScrollArea::vertical().id_salt(&name).max_height(height);
        area.min_scrolled_height(height).show_rows(ui, line_height, length, |ui, shown| {
            for index in shown {
                if let Some(points) = ui.horizontal(|ui| self.line(ui, &name, index)).inner {
                    changed = Some(points);
                }
            }
        });
        changed
    }

    fn has_room(&self) -> bool {
        self.points.as_slice().len() < *self.parameter.counts.end()
    }

    fn line(&self, ui: &mut Ui, list_name: &str, index: usize) -> Option<Points> {
        let KeyedPoint { key, position } = self.points.as_slice()[index];
        let name = format!("{list_name} {key}");
        let mut changed = None;
        ui.spacing_mut().item_spacing.x = GAP;
        let label = egui::Label::new(egui::RichText::new(key.as_str()).weak()).truncate();
        ui.add_sized([KEY_WIDTH, ui.spacing().interact_size.y], label);
        let width = (ui.available_width() - BUTTONS_WIDTH) / 3.0 - GAP;
        for (axis, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
            let name = format!("{name} {letter}");
            let field = NumberField::new(&name, position[axis], self.variables);
            let field = field.length().without_formulas().width(width);
            if let Some(number) = field.show(ui).and_then(|typed| typed.value().number()) {
                let mut moved = position;
                moved[axis] = number;
                changed = Some(self.points.with_moved(key, moved));
            }
        }
        let mut button = |is_enabled: bool, sign: &str, action: String| {
            ui.add_enabled_ui(is_enabled, |ui| sign_button(ui, sign, &action)).inner.clicked()
        };
        if button(self.has_room(), "+", format!("Add a point after {name}")) {
            changed = Some(self.points.with_point_after(index));
        }
        let has_spare = self.points.as_slice().len() > *self.parameter.counts.start();
        if button(has_spare, "−", format!("Remove {name}")) {
            changed = Some(self.points.without(key));
        }
        changed
    }
}
