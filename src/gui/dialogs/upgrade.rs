//! Tells what an upgrade would change, before it is taken.

use egui::{Button, Id, Key, Modal, Modifiers, RichText, ScrollArea, Ui};

use crate::document::{Document, UpgradeProposal};
use crate::gui::fields;
use crate::gui::theme::Colors;
use crate::history::{Upgrade, UpgradeScope};

pub(in crate::gui) struct UpgradeDialog {
    proposal: UpgradeProposal,
}

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Upgrade,
    Cancel,
}

impl UpgradeDialog {
    pub fn new(document: &Document, scope: UpgradeScope) -> Self {
        Self { proposal: document.propose_upgrade(scope) }
    }

    /// Returns whether the dialog stays open.
    pub fn show(&mut self, context: &egui::Context, document: &mut Document) -> bool {
        let upgrade = match self.proposal.poll(document) {
            Ok(upgrade) => upgrade,
            Err(error) => {
                document.complain(error);
                return false;
            }
        };
        let modal = Modal::new(Id::unique("upgrade")).show(context, |ui| contents(ui, upgrade));
        let is_escaped = context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        if modal.inner == Some(Answer::Upgrade) {
            document.take_upgrade(&self.proposal);
        }
        let is_answered = modal.inner.is_some() || is_escaped;
        if is_answered {
            context.request_repaint();
        }
        !is_answered
    }
}

fn contents(ui: &mut Ui, upgrade: Option<&Upgrade>) -> Option<Answer> {
    ui.set_width(440.0);
    ui.heading("Upgrade to the current edition");
    match upgrade {
        Some(upgrade) => report(ui, upgrade),
        None => {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.label("Comparing the model before and after…");
            });
        }
    }
    ui.add_space(8.0);
    ui.horizontal(|ui| fields::from_right(ui, |ui| buttons(ui, upgrade.is_some()))).inner
}

fn report(ui: &mut Ui, upgrade: &Upgrade) {
    ui.label(upgrade.summary());
    let changes = upgrade.changes();
    if changes.is_empty() {
        ui.label(Upgrade::NO_CHANGE);
        return;
    }
    let warning = Colors::of(ui).warning;
    fields::card(ui, warning, |ui| {
        ScrollArea::vertical().max_height(280.0).show(ui, |ui| {
            for change in changes {
                ui.label(change);
            }
        });
    });
    ui.label(RichText::new("Undo takes the upgrade back.").weak());
}

fn buttons(ui: &mut Ui, is_ready: bool) -> Option<Answer> {
    if ui.button("Cancel").clicked() {
        return Some(Answer::Cancel);
    }
    ui.add_enabled(is_ready, Button::new("Upgrade")).clicked().then_some(Answer::Upgrade)
}
