//! The graphs and the bulletin board of a rule, or the text of a script.

use std::sync::Arc;

use egui::{ComboBox, ScrollArea, Ui};

use crate::event::BulletinBoard;
use crate::gmap::OrbitType;
use crate::gui::highlighting::highlight;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, bold};
use crate::gui::{canvas, fields};
use crate::picture::{board_picture, rule_picture};
use crate::rule::{Operation, Rule};

#[derive(Default)]
pub(in crate::gui) struct RuleStudy {
    /// Unless one is chosen, the board shows the cells.
    orbit_type: Option<OrbitType>,
}

fn title(orbit_type: OrbitType) -> String {
    format!("{} {}", orbit_type.typeset(), orbit_type.noun())
}

pub(super) fn choose_orbit_type(ui: &mut Ui, chosen: &mut OrbitType, dimension: u8) {
    let list = ComboBox::from_id_salt("orbit type").height(420.0).selected_text(title(*chosen));
    let shown = list.show_ui(ui, |ui| {
        OrbitType::all(dimension).for_each(|it| _ = ui.selectable_value(chosen, it, title(it)))
    });
    shown.response.accessible_name("Orbit type");
}

impl RuleStudy {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        operation: &Arc<Operation>,
        requests: &mut Requests,
    ) {
        ui.horizontal(|ui| {
            fields::from_right(ui, |ui| {
                requests.edit_rule = ui
                    .button("Edit")
                    .clicked()
                    .then(|| operation.clone())
                    .or(requests.edit_rule.take());
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.label(bold(operation.label()));
                    ui.add(
                        egui::Label::new(egui::RichText::new(operation.help()).weak()).truncate(),
                    );
                });
            });
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match operation.rule() {
            Some(rule) => {
                canvas::fitted(ui, &rule_picture(&rule.pattern, false), "Rule diagram");
                self.board(ui, rule);
            }
            None => {
                if operation.is_procedure() {
                    ui.weak(
                        "This is a procedure. What it rewrites depends on the geometry, so it has \
                         no graphs. The event log tells what it did in a step.",
                    );
                }
                ui.label(highlight(operation.text(), None, Colors::of(ui)));
            }
        });
    }

    pub fn board(&mut self, ui: &mut Ui, rule: &Arc<Rule>) {
        let dimension = rule.pattern.dimension;
        ui.horizontal(|ui| {
            ui.label(bold("Bulletin board"));
            ui.selectable_value(&mut self.orbit_type, None, "Cells");
            if ui.selectable_label(self.orbit_type.is_some(), "Any orbit type").clicked() {
                self.orbit_type.get_or_insert(OrbitType::SIDE);
            }
            self.orbit_type.iter_mut().for_each(|chosen| choose_orbit_type(ui, chosen, dimension));
        });
        let cells = || (0..=dimension).map(|cell| OrbitType::cell(cell, dimension)).collect();
        let orbit_types = self.orbit_type.map_or_else(cells, |chosen| vec![chosen]);
        canvas::fitted(
            ui,
            &board_picture(&BulletinBoard::new(rule.clone()), &orbit_types),
            "Bulletin board table",
        );
    }
}
