//! The chosen step: its name, its parameters, and what became of it.

use egui::{TextEdit, Ui};

use super::{evidence, repair};
use crate::document::Document;
use crate::gui::command::Command;
use crate::gui::dock_tab::DockTab;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::history::Step;
use crate::naming::StepId;
use crate::rule::{Calculation, Parameter};

pub(super) fn about_document(ui: &mut Ui, document: &mut Document) {
    ui.weak("Click a step in the timeline to change it.");
    fields::section(ui, "About this model");
    let mut text = document.specification().description.clone();
    let field = TextEdit::multiline(&mut text)
        .hint_text("What it is, and what it rests on")
        .desired_width(f32::INFINITY);
    if ui.add(field).accessible_name("Description").changed() {
        document.set_description(text);
    }
}

pub(super) fn show(ui: &mut Ui, id: StepId, document: &mut Document, requests: &mut Requests) {
    let Some(step) = document.timeline().step(id).cloned() else { return };
    let operation = document.library().operation(step.rule()).cloned();
    let own_name = operation.as_ref().map_or(step.rule(), |it| it.label());
    let name = |ui: &mut Ui| {
        fields::text(ui, "Step name", step.title(document.library()), own_name, f32::INFINITY)
    };
    if let Some(label) = fields::row(ui, &format!("Step {id}"), step.rule(), name) {
        document.change_step(id, "Rename", |step| {
            step.set_label(if label == own_name { "" } else { &label })
        });
    }
    repair::show(ui, &step, document, requests);
    for parameter in operation.iter().flat_map(|operation| operation.parameters()) {
        fields::row(ui, &fields::label_of(parameter.name()), parameter.help(), |ui| {
            argument(ui, &step, parameter, document)
        });
    }
    let is_common = document.specification().position(id).is_some();
    if is_common
        && document.hypothesis().is_some()
        && operation.as_ref().is_some_and(|it| !it.parameters().is_empty())
    {
        ui.small("This step is common to all hypotheses, and so are its parameters. Use a variable to vary one.");
    }
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        let has_hooks = operation.as_ref().is_some_and(|it| !it.hooks().is_empty());
        let delete = if step.is_deleted() { "Restore" } else { "Delete" };
        for (label, command, is_offered) in
            [(delete, Command::DeleteSteps, true), ("Pick anew", Command::PickAnew, has_hooks)]
        {
            requests.commands.extend((is_offered && ui.button(label).clicked()).then_some(command));
        }
        if has_hooks
            && ui.button("Why here?").on_hover_text("Shows how the step found its target").clicked()
        {
            requests.dock = Some(DockTab::Matching);
        }
    });
    evidence::show(ui, &step, document);
}

/// A value to drag, or a formula, with a button that switches between them.
fn argument(ui: &mut Ui, step: &Step, parameter: &Parameter, document: &mut Document) {
    let (id, name, label) = (step.id(), parameter.name(), fields::label_of(parameter.name()));
    let (edit, width) = (format!("Change {name}"), ui.available_width() - 28.0);
    let formula = step.formulas.get(name);
    let is_typed =
        |value: &&crate::gmap::Value| value.value_type() == parameter.default().value_type();
    let computed = || {
        let stage = document.stage()?;
        stage.evaluation.steps()[stage.position(id)?].arguments().get(name).copied()
    };
    let value = step
        .arguments()
        .get(name)
        .filter(is_typed)
        .copied()
        .or_else(computed)
        .unwrap_or(parameter.default());
    match formula {
        Some(formula) => {
            if let Some(typed) =
                fields::text(ui, &format!("Formula for {label}"), formula, "formula", width - 8.0)
            {
                document.change_step(id, &edit, |step| {
                    step.set_formula(name, &Calculation::normalized(&typed))
                });
            }
        }
        None => {
            if let Some(value) = fields::value(ui, parameter, value, width) {
                document.change_step(id, &edit, |step| step.set_argument(name, value));
            }
        }
    }
    let help = if formula.is_some() {
        format!("Now {value}. Click to keep just this value.")
    } else {
        "Compute it from variables".into()
    };
    let switch = fields::from_right(ui, |ui| ui.selectable_label(formula.is_some(), "ƒ"));
    if switch.accessible_name(format!("Use a formula for {label}")).on_hover_text(help).clicked() {
        document.change_step(id, &edit, |step| match formula {
            Some(_) => step.set_argument(name, value),
            None => step.set_formula(name, &value.to_string()),
        });
    }
}
