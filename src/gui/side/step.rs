//! The chosen step: its name, its parameters, and what can be done to it.

use egui::{TextEdit, Ui};

use super::{evidence, reference, site, units};
use crate::document::Document;
use crate::gui::command::Command;
use crate::gui::dock_tab::DockTab;
use crate::gui::fields::{self, Argument, ParameterField, PointsField, TextField};
use crate::gui::requests::Requests;
use crate::history::{Step, Values};
use crate::naming::StepId;
use crate::rule::Parameter;
use crate::wording::count;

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
    units::show(ui, document);
    site::show(ui, document);
}

/// The fields of one step. Messages about it go below them, so that they never move.
pub(super) fn show(ui: &mut Ui, id: StepId, document: &mut Document, requests: &mut Requests) {
    let Some(step) = document.timeline().step(id).cloned() else { return };
    let operation = step.operation(document.library()).cloned();
    let own_name = operation.as_ref().map_or(step.rule(), |it| it.label());
    let name = TextField::new("Step name", step.title(document.library())).hint(own_name);
    if let Some(label) = fields::row(ui, &format!("Step {id}"), step.rule(), |ui| name.show(ui)) {
        document.change_step(id, "Rename", |step| {
            step.set_label(if label == own_name { "" } else { &label })
        });
    }
    reference::show(ui, &step, document, requests);
    let variables = document.timeline().values();
    for parameter in operation.iter().flat_map(|operation| operation.parameters()) {
        fields::row(ui, &fields::label_of(parameter.name()), parameter.help(), |ui| {
            argument(ui, &step, parameter, &variables, document)
        });
    }
    for parameter in operation.iter().flat_map(|operation| operation.point_lists()) {
        let name = &parameter.name;
        let points = step.point_lists.get(name).unwrap_or(&parameter.default);
        if let Some(points) = (PointsField { parameter, points, variables: &variables }).show(ui) {
            let edit = format!("Change {name}");
            document.change_step(id, &edit, |step| step.set_points(name, points));
        }
    }
    reference::details(ui, &step, document, requests);
    super::sketch::show(ui, id, document);
    let is_common = document.specification().position(id).is_some();
    if is_common
        && document.hypothesis().is_some()
        && operation.as_ref().is_some_and(|it| !it.parameters().is_empty())
    {
        ui.small("This step is common to all hypotheses, and so are its parameters. Use a variable to vary one.");
    }
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        delete_button(ui, step.is_deleted(), requests);
        if operation.as_ref().is_none_or(|it| it.hooks().is_empty()) {
            return;
        }
        if ui.button("Pick anew").clicked() {
            requests.commands.push(Command::PickAnew);
        }
        if ui.button("Why here?").on_hover_text("Shows how the step found its target").clicked() {
            requests.dock = Some(DockTab::Matching);
        }
    });
    evidence::show(ui, &[step], document);
}

/// What can be done to several steps at once.
pub(super) fn show_several(
    ui: &mut Ui,
    ids: &[StepId],
    document: &mut Document,
    requests: &mut Requests,
) {
    let chosen = document.timeline().steps().filter(|step| ids.contains(&step.id()));
    let steps: Vec<_> = chosen.cloned().collect();
    ui.horizontal(|ui| {
        ui.label(format!("{} chosen", count(steps.len(), "step")));
        fields::from_right(ui, |ui| {
            delete_button(ui, steps.iter().all(Step::is_deleted), requests);
            if ui.button(Command::MakeRule.label()).clicked() {
                requests.commands.push(Command::MakeRule);
            }
        });
    });
    evidence::show(ui, &steps, document);
}

fn delete_button(ui: &mut Ui, is_deleted: bool, requests: &mut Requests) {
    if ui.button(if is_deleted { "Restore" } else { "Delete" }).clicked() {
        requests.commands.push(Command::DeleteSteps);
    }
}

fn argument(
    ui: &mut Ui,
    step: &Step,
    parameter: &Parameter,
    variables: &Values,
    document: &mut Document,
) {
    let (name, default) = (parameter.name(), parameter.default());
    let formula = step.formulas.get(name).map(String::as_str);
    let value = match formula {
        Some(formula) => {
            Argument::read(formula, default.value_type(), parameter.quantity, variables)
                .ok()
                .map(|it| it.value())
        }
        None => step.arguments().get(name).copied(),
    };
    let value = value.filter(|it| it.value_type() == default.value_type()).unwrap_or(default);
    let field = ParameterField { parameter, value, formula, variables };
    let Some(argument) = field.show(ui) else { return };
    match argument {
        Argument::Value(value) => document.set_argument(step.id(), name, value),
        Argument::Formula(formula, _) => {
            let edit = format!("Change {name}");
            document.change_step(step.id(), &edit, |step| step.set_formula(name, &formula));
        }
    }
}
