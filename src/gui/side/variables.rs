//! The variables, each with a slider or a formula.

use egui::{Slider, Ui};

use crate::document::Document;
use crate::gmap::Value;
use crate::gui::fields;
use crate::gui::theme::{Colors, bold};
use crate::history::{Values, Variable};

pub(super) fn show(ui: &mut Ui, document: &mut Document) {
    let variables = document.timeline().variables.clone();
    let values = Values::of(&variables);
    for (at, variable) in variables.iter().enumerate() {
        if ui.push_id(&variable.name, |ui| entry(ui, at, variable, &values, document)).inner {
            return document.delete_variable(at);
        }
    }
    if let Some(typed) =
        fields::text(ui, "New variable", "", "Add one, such as span = 4.2", f32::INFINITY)
    {
        document.attempt(|document| document.add_variable(&typed));
    }
    ui.small("A parameter uses a variable through the ƒ button beside it.");
}

/// Returns whether the variable is to be deleted.
fn entry(
    ui: &mut Ui,
    at: usize,
    Variable { name, formula, range }: &Variable,
    values: &Values,
    document: &mut Document,
) -> bool {
    let (mut typed, mut new_range) = (None, *range);
    let is_own = document.specification().variables[at].formula != *formula;
    let is_deleted = ui.horizontal(|ui| {
        fields::from_right(ui, |ui| {
            let is_deleted = fields::sign_button(ui, "✕", &format!("Delete {name}")).clicked();
            if is_own
                && fields::sign_button(
                    ui,
                    "↺",
                    "This hypothesis has its own value; go back to the common one",
                )
                .clicked()
            {
                typed = Some(document.specification().variables[at].formula.clone());
            }
            typed =
                fields::text(ui, &format!("Value of {name}"), formula, "value or formula", 104.0)
                    .or(typed.take());
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(bold(name)).truncate())
            });
            is_deleted
        })
    });
    match (formula.parse::<f64>(), &mut new_range) {
        (Ok(mut number), Some([low, high])) => {
            ui.horizontal(|ui| {
                ui.spacing_mut().slider_width = ui.available_width() - 104.0;
                let slider = *low..=*high;
                ui.add_sized([44.0, 22.0], fields::number(low))
                    .accessible_name(format!("Lowest {name}"));
                let slider = Slider::new(&mut number, slider)
                    .show_value(false)
                    .clamping(egui::SliderClamping::Edits);
                let is_moved =
                    ui.add(slider).accessible_name(format!("Slider for {name}")).changed();
                typed = is_moved.then(|| Value::Number(number).to_string()).or(typed.take());
                ui.add_sized([44.0, 22.0], fields::number(high))
                    .accessible_name(format!("Highest {name}"));
            });
        }
        (Ok(number), None) => {
            new_range =
                ui.small_button("Give it a range").clicked().then(|| Variable::range_around(number))
        }
        (Err(_), _) => {
            _ = values.get(name).map(|number| ui.weak(format!("= {}", Value::Number(number))))
        }
    }
    if let Err(why) = values.get(name) {
        ui.colored_label(Colors::of(ui).bad(), format!("✖ {}", fields::sentence(&why)));
    }
    ui.separator();
    (new_range != *range).then(|| document.set_range(at, new_range));
    typed
        .into_iter()
        .for_each(|typed| document.attempt(|document| document.set_variable(name, &typed)));
    is_deleted.inner
}
