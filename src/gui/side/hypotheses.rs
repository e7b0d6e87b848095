//! The hypotheses, and how two of them differ.

use egui::{Button, RichText, Ui};

use crate::document::Document;
use crate::gui::bidi::in_visual_order;
use crate::gui::fields::{self, TextField};
use crate::gui::theme::bold;
use crate::gui::time_bar::{choose_hypothesis, hypothesis_name};

pub(super) fn show(ui: &mut Ui, document: &mut Document, compared: &mut Option<Option<usize>>) {
    let (shown, count) = (document.hypothesis(), document.specification().hypotheses.len());
    for hypothesis in std::iter::once(None).chain((0..count).map(Some)) {
        let summary = hypothesis.map(|at| document.specification().hypotheses[at].summary());
        let name = hypothesis_name(document, hypothesis);
        let entry = ui.radio(shown == hypothesis, in_visual_order(name)).accessible_name(name);
        entry
            .on_hover_text(summary.unwrap_or("What all hypotheses share".into()))
            .clicked()
            .then(|| document.show_hypothesis(hypothesis));
    }
    ui.horizontal(|ui| {
        ui.button("New")
            .accessible_name("New hypothesis")
            .clicked()
            .then(|| document.add_hypothesis(None));
        ui.add_enabled(shown.is_some(), Button::new("Duplicate"))
            .clicked()
            .then(|| document.add_hypothesis(shown));
        let is_deleted = ui
            .add_enabled(shown.is_some(), Button::new("Delete"))
            .accessible_name("Delete hypothesis")
            .clicked();
        shown.filter(|_| is_deleted).into_iter().for_each(|at| document.delete_hypothesis(at));
        if ui
            .add_enabled(
                count > 0,
                Button::selectable(compared.is_some(), "Compare").frame_when_inactive(true),
            )
            .clicked()
        {
            *compared = compared.is_none().then_some(shown.is_none().then_some(0));
        }
    });
    let shown = document.hypothesis();
    if let Some(at) = shown {
        let field_name = format!("Name of hypothesis {}", at + 1);
        let name = hypothesis_name(document, shown).to_owned();
        fields::row(ui, "Name", "", |ui| {
            let field = TextField::new(&field_name, &name);
            field.read(ui, |typed| document.rename_hypothesis(at, typed))
        });
    }
    let Some(other) = compared else {
        ui.small("A hypothesis keeps its own values, and the steps that you add, delete or move while it is shown.");
        return;
    };
    *other = fields::row(ui, "Against", "", |ui| {
        choose_hypothesis(ui, "Compare with", document, *other)
    });
    let Some(comparison) = document.comparison([*other, shown]) else { return };
    comparison.rows.is_empty().then(|| ui.weak("No step or value differs."));
    for [what, first, second] in &comparison.rows {
        ui.horizontal_wrapped(|ui| {
            ui.label(bold(what).size(12.0));
            ui.label(RichText::new(format!("{first} → {second}")).size(12.0));
        });
    }
}
