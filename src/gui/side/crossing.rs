//! The warning on a step that makes a solid pass through itself.

use egui::Ui;

use crate::document::Document;
use crate::finding::Finding;
use crate::gui::fields;
use crate::gui::theme::{Colors, bold};
use crate::naming::StepId;

pub(super) fn show(ui: &mut Ui, id: StepId, document: &mut Document) {
    let Some(warning) = document.finding(id).and_then(Finding::warning) else { return };
    let Some(position) = document.timeline().position(id) else { return };
    let color = Colors::of(ui).warning;
    fields::card(ui, color, |ui| {
        ui.label(bold("⚠ Applied, with a warning").color(color));
        ui.label(fields::sentence(&warning));
        // Later steps may have moved the solid away from the marker.
        if document.position() != position + 1 && ui.button("Show the model at this step").clicked()
        {
            document.roll_to(position + 1);
        }
    });
}
