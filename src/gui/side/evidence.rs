//! When a step holds, and what it rests on.

use egui::{CollapsingHeader, TextEdit, Ui};

use crate::document::Document;
use crate::gui::fields;
use crate::gui::theme::bold;
use crate::history::{Certainty, Evidence, Period, Step, Year};
use crate::wording::capitalized;

pub(super) fn show(ui: &mut Ui, step: &Step, document: &mut Document) {
    let is_told = step.period != Period::default() || step.evidence != Evidence::default();
    CollapsingHeader::new(bold("Dates and evidence")).default_open(is_told).show_unindented(
        ui,
        |ui| {
            fields::row(ui, "Period", "Both years count. Write 1150, or 300 BCE.", |ui| {
                period(ui, step, document)
            });
            let mut evidence = step.evidence.clone();
            ui.horizontal(|ui| {
                for certainty in Certainty::ALL {
                    let is_chosen = evidence.certainty == Some(certainty);
                    if ui.selectable_label(is_chosen, capitalized(certainty.word())).clicked() {
                        evidence.certainty = (!is_chosen).then_some(certainty);
                    }
                }
            });
            ui.add(
                TextEdit::singleline(&mut evidence.source)
                    .hint_text("Source")
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Source");
            ui.add(
                TextEdit::multiline(&mut evidence.note)
                    .hint_text("Note")
                    .desired_rows(2)
                    .desired_width(f32::INFINITY),
            )
            .accessible_name("Note");
            if evidence != step.evidence {
                document.change_step(step.id(), "Change evidence", |step| step.evidence = evidence);
            }
        },
    );
}

fn period(ui: &mut Ui, step: &Step, document: &mut Document) {
    let mut end = |name: &str, year: Option<Year>| {
        let typed = fields::text(
            ui,
            name,
            &year.map(|year| year.to_string()).unwrap_or_default(),
            &name.to_lowercase(),
            78.0,
        );
        typed.map_or(Ok(year), |typed| {
            Some(typed.trim()).filter(|it| !it.is_empty()).map(str::parse).transpose()
        })
    };
    let (from, until) = (end("From", step.period.from), end("Until", step.period.until));
    document.attempt(|document| -> Result<(), String> {
        let period = Period::new(from?, until?)?;
        (period != step.period)
            .then(|| document.change_step(step.id(), "Change period", |step| step.period = period));
        Ok(())
    });
}
