//! What the step of a reference has besides its parameters: its file, its looks and its layers.

use egui::{Button, ComboBox, Label, Sense, Slider, Ui, vec2};

use crate::document::Document;
use crate::gui::fields;
use crate::gui::requests::{ReferenceTool, Requests};
use crate::gui::theme::{Colors, layer_color};
use crate::history::Step;
use crate::mesh::UpAxis;
use crate::naming::StepId;
use crate::reference::{Body, Content, FILE_UNITS, Layer, ReferenceFile, Traced};
use crate::wording::count;

/// What goes above the parameters.
pub(super) fn show(ui: &mut Ui, step: &Step, document: &mut Document, requests: &mut Requests) {
    let (id, Some(file)) = (step.id(), step.reference()) else { return };
    if let Some(fault) = file.source.fault() {
        fields::card(ui, Colors::of(ui).warning, |ui| {
            ui.label(format!("{fault}. The model does not depend on it."));
            file_buttons(ui, id, file, "Find the file…", requests);
        });
    }
    looks(ui, id, file, document);
    let Some(content) = file.source.loaded() else {
        if file.source.fault().is_none() && !file.is_hidden && !step.is_deleted() {
            ui.weak("Reading the file…");
        }
        return;
    };
    let is_seen = document.references().iter().any(|placed| placed.step == id);
    ui.horizontal_wrapped(|ui| {
        let mut tool = |label, help, tool| {
            if ui.add_enabled(is_seen, Button::new(label)).on_hover_text(help).clicked() {
                requests.reference_tool = Some(tool);
            }
        };
        let help = "Scales it by a known distance, or takes two of its points to where they belong";
        tool("Place by two points", help, ReferenceTool::Place(id));
        if content.linework().is_some() {
            tool(
                "Sketch outlines",
                "Makes a sketch of each outline that you click",
                ReferenceTool::Trace(id),
            );
        }
    });
}

/// What goes below the parameters.
pub(super) fn details(ui: &mut Ui, step: &Step, document: &mut Document, requests: &mut Requests) {
    let (id, Some(file)) = (step.id(), step.reference()) else { return };
    let Some(content) = file.source.loaded() else { return };
    if let Some(linework) = content.linework() {
        layers(ui, id, file, &linework.layers, document);
    }
    fields::section(ui, "File");
    coordinates(ui, id, file, content, document);
    let fate = match file.source.path() {
        Some(path) => format!("linked to {}", path.display()),
        None => "kept in the document".into(),
    };
    ui.small(fields::sentence(&format!("{}, {fate}", content.summary())));
    let unit_note = content.unit_note.iter().filter(|_| file.unit == content.unit);
    for note in content.notes.iter().chain(unit_note) {
        ui.small(fields::sentence(note));
    }
    file_buttons(ui, id, file, "Replace…", requests);
    ui.add_space(4.0);
}

fn file_buttons(
    ui: &mut Ui,
    id: StepId,
    file: &ReferenceFile,
    label: &str,
    requests: &mut Requests,
) {
    ui.horizontal_wrapped(|ui| {
        if ui.button(label).clicked() {
            requests.reference_file = Some((id, None));
        }
        if let Some(path) = file.source.path()
            && ui.button("Read again").clicked()
        {
            requests.reference_file = Some((id, Some(path.clone())));
        }
    });
}

fn looks(ui: &mut Ui, id: StepId, file: &ReferenceFile, document: &mut Document) {
    fields::row(ui, "Shown", "Only what is shown can be snapped to", |ui| {
        let mut is_shown = !file.is_hidden;
        if ui.checkbox(&mut is_shown, "").accessible_name("Shown").changed() {
            let name = if is_shown { "Show" } else { "Hide" };
            document.change_reference(id, name, |file| file.is_hidden = !is_shown);
        }
        let mut opacity = file.opacity;
        ui.spacing_mut().slider_width = (ui.available_width() - 44.0).max(40.0);
        let slider = Slider::new(&mut opacity, 0.05..=1.0).max_decimals(2).show_value(false);
        let slider = ui.add_enabled(is_shown, slider.clamping(egui::SliderClamping::Edits));
        if slider.accessible_name("Opacity").changed() {
            document.change_reference(id, "Fade", |file| file.opacity = opacity);
        }
        ui.weak(format!("{:.0}%", 100.0 * opacity));
    });
}

fn coordinates(
    ui: &mut Ui,
    id: StepId,
    file: &ReferenceFile,
    content: &Content,
    document: &mut Document,
) {
    let is_plain_image = matches!(content.body, Body::Image(_)) && file.source.world.is_none();
    if content.place.is_some() || is_plain_image {
        return;
    }
    let mut changed = file.clone();
    fields::row(ui, "Unit", "What the file’s numbers are in", |ui| {
        let known = FILE_UNITS.iter().find(|unit| unit.1 == file.unit);
        let shown = known.map_or_else(|| format!("{:.5} m", file.unit), |unit| unit.0.into());
        let choice = ComboBox::from_id_salt("unit").selected_text(shown).show_ui(ui, |ui| {
            for (symbol, metres) in FILE_UNITS {
                ui.selectable_value(&mut changed.unit, metres, symbol);
            }
        });
        choice.response.accessible_name("Unit of the file");
    });
    if matches!(content.body, Body::Scan(_)) {
        fields::row(ui, "Up", "The axis that points up in the file", |ui| {
            for axis in [UpAxis::X, UpAxis::Y, UpAxis::Z] {
                ui.radio_value(&mut changed.up, axis, format!("{axis:?}"));
            }
        });
    }
    ui.checkbox(&mut changed.is_surveyed, "In survey coordinates")
        .on_hover_text("The site origin is subtracted from the file’s coordinates");
    if changed != *file {
        document.change_reference(id, "Change the coordinates", |file| *file = changed);
    }
}

fn layers(
    ui: &mut Ui,
    id: StepId,
    file: &ReferenceFile,
    layers: &[Layer],
    document: &mut Document,
) {
    let mut hidden = file.hidden_layers.clone();
    ui.horizontal(|ui| {
        fields::section(ui, &count(layers.len(), "layer"));
        fields::from_right(ui, |ui| {
            if ui.small_button("Hide all").clicked() {
                hidden = layers.iter().map(|layer| layer.name.clone()).collect();
            }
            if ui.small_button("Show all").clicked() {
                hidden.clear();
            }
        });
    });
    for (place, layer) in layers.iter().enumerate() {
        ui.horizontal(|ui| {
            let mut is_shown = !hidden.contains(&layer.name);
            let name = format!("Show {}", layer.name);
            match (ui.checkbox(&mut is_shown, "").accessible_name(name).changed(), is_shown) {
                (true, true) => _ = hidden.remove(&layer.name),
                (true, false) => _ = hidden.insert(layer.name.clone()),
                (false, _) => {}
            }
            if layer_row(ui, layer) {
                document.trace(id, Traced::Layer(place));
            }
        });
    }
    if hidden != file.hidden_layers {
        document.change_reference(id, "Change the layers", |file| file.hidden_layers = hidden);
    }
}

/// Tells whether a sketch of the layer is asked for.
fn layer_row(ui: &mut Ui, layer: &Layer) -> bool {
    let (swatch, _) = ui.allocate_exact_size(vec2(12.0, 3.0), Sense::hover());
    ui.painter().rect_filled(swatch, 1.0, layer_color(layer.color, Colors::of(ui)));
    fields::from_right(ui, |ui| {
        let button = ui.add_enabled(!layer.outlines.is_empty(), Button::new("Sketch").small());
        let help = format!("Make a sketch of {}", layer.name);
        let is_asked = button.accessible_name(&help).on_hover_text(&help).clicked();
        ui.weak((layer.outlines.len() + layer.points.len()).to_string()).on_hover_text(format!(
            "{}, {} of them closed, and {}",
            count(layer.outlines.len(), "outline"),
            layer.closed_count(),
            count(layer.points.len(), "point"),
        ));
        let left = egui::Layout::left_to_right(egui::Align::Center);
        ui.with_layout(left, |ui| ui.add(Label::new(&layer.name).truncate()));
        is_asked
    })
}
