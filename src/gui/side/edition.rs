//! The note on a step whose operation has a newer edition.

use egui::Ui;

use crate::document::Document;
use crate::gui::command::Command;
use crate::gui::requests::Requests;
use crate::history::Step;

pub(super) fn show(ui: &mut Ui, step: &Step, document: &Document, requests: &mut Requests) {
    if !step.is_superseded(document.library()) {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.weak(format!("Made with edition {}.", step.edition()));
        let button = ui.button(Command::UpgradeStep.label());
        if button.on_hover_text("Tells what the newer edition would change, and asks").clicked() {
            requests.commands.push(Command::UpgradeStep);
        }
    });
}
