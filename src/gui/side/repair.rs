//! Why a step is lost or failed and what would mend it, and the choice among several targets.

use egui::{Button, Ui};

use crate::document::Document;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, bold};
use crate::history::{Status, Step};
use crate::wording::{capitalized, count};

/// Targets beyond these are kept, and not listed.
const MAX_LISTED: usize = 24;

pub(super) fn show(ui: &mut Ui, step: &Step, document: &mut Document, requests: &mut Requests) {
    let id = step.id();
    let Some((position, stage)) =
        document.stage().and_then(|stage| Some((stage.position(id)?, stage)))
    else {
        return;
    };
    let (evaluation, colors) = (&stage.evaluation, Colors::of(ui));
    let (report, time) = (&evaluation.reports()[position], evaluation.past().start(position));
    let hooks = step.operation(evaluation.library()).map_or(&[][..], |operation| operation.hooks());
    let status = report.status();
    if let Some(message) = evaluation.message(position) {
        let (sign, color) =
            if status == Status::Applied { ("!", colors.warning) } else { colors.status(status) };
        fields::card(ui, color, |ui| {
            ui.label(bold(format!("{sign} {}", capitalized(&status.to_string()))).color(color));
            ui.label(fields::sentence(&message));
            let Some(repair) = Some(id)
                .filter(|_| report.needs_another_target())
                .and_then(|id| document.repair(id))
            else {
                return;
            };
            (!repair.candidates.is_empty()).then(|| ui.weak("Apply it instead to:"));
            for candidate in &repair.candidates {
                let button = ui.add(
                    Button::new(&candidate.reason).min_size(egui::vec2(ui.available_width(), 22.0)),
                );
                if button.clicked() {
                    document.attempt(|document| document.repick(id, repair.picks_with(candidate)));
                } else if button.hovered() {
                    requests.glance_at(
                        document,
                        time,
                        candidate.darts.iter().copied().zip(hooks.iter().copied()).collect(),
                    );
                }
            }
            requests.ghost = Some(repair);
        });
    }
    let (&[hook], [targets]) = (hooks, &report.targets.darts[..]) else { return };
    if targets.len() < 2 {
        return;
    }
    fields::card(ui, colors.accent, |ui| {
        ui.label(format!("It has {}. Untick those to leave out.", count(targets.len(), "target")));
        ui.horizontal_wrapped(|ui| {
            for (at, &dart) in targets.iter().enumerate().take(MAX_LISTED) {
                let choice =
                    ui.checkbox(&mut true, format!("{} {}", capitalized(hook.noun()), at + 1));
                if choice.clicked() {
                    let kept = targets.iter().copied().filter(|&other| other != dart).collect();
                    document.attempt(|document| document.repick(id, vec![kept]));
                } else if choice.hovered() {
                    requests.glance_at(document, time, vec![(dart, hook)]);
                }
            }
        });
    });
}
