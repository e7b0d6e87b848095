//! The choices that go with the file of an import or an export.

use egui::{Grid, TextEdit, Ui};

use super::files::Choices;
use crate::format::{ExportOptions, ImportOptions, Origin};
use crate::mesh::{Placement, Scale, Triangulation, UpAxis};
use crate::wording::capitalized;

/// As they are typed, which may not be valid yet.
#[derive(Clone, Default)]
pub(in crate::gui) struct MeshChoices {
    pub import: ImportChoices,
    pub export: ExportChoices,
}

#[derive(Clone)]
pub(in crate::gui) struct ImportChoices {
    placement: PlacementChoices,
    welds: bool,
}

#[derive(Clone, Default)]
pub(in crate::gui) struct ExportChoices {
    /// Whether the format at hand can hold more than triangles.
    pub offers_polygons: bool,
    placement: PlacementChoices,
    triangulation: Triangulation,
    /// Empty for an origin that is chosen as needed.
    origin: String,
    is_local: bool,
}

#[derive(Clone)]
struct PlacementChoices {
    up: UpAxis,
    scale: String,
}

impl Default for ImportChoices {
    fn default() -> Self {
        Self { placement: PlacementChoices::default(), welds: ImportOptions::default().welds }
    }
}

impl Default for PlacementChoices {
    fn default() -> Self {
        Self { up: UpAxis::default(), scale: Scale::default().to_string() }
    }
}

impl ImportChoices {
    /// Nothing while a field cannot be read.
    pub fn options(&self) -> Option<ImportOptions> {
        Some(ImportOptions {
            welds: self.welds,
            placement: self.placement.placement()?,
            unit: None,
        })
    }
}

impl Choices for ImportChoices {
    fn are_valid(&self) -> bool {
        self.options().is_some()
    }

    fn show(&mut self, ui: &mut Ui) {
        rows(ui, |ui| {
            self.placement.show(ui, "0.001 turns millimetres into metres");
            ui.label("Vertices");
            ui.checkbox(&mut self.welds, "Weld equal and nearly equal ones");
            ui.end_row();
        });
    }
}

impl ExportChoices {
    /// Nothing while a field cannot be read.
    pub fn options(&self, has_inner_faces: bool) -> Option<ExportOptions> {
        let origin = match self.origin.trim() {
            "" => None,
            text => Some(text.parse().ok()?),
        };
        let placement = self.placement.placement()?;
        Some(ExportOptions {
            has_inner_faces,
            triangulation: self.triangulation,
            placement,
            origin,
            is_local: self.is_local,
        })
    }
}

impl Choices for ExportChoices {
    fn are_valid(&self) -> bool {
        self.options(false).is_some()
    }

    fn show(&mut self, ui: &mut Ui) {
        rows(ui, |ui| {
            self.placement.show(ui, "1000 turns metres into millimetres");
            let is_empty = self.origin.trim().is_empty();
            let fault = self.origin.parse::<Origin>().err().filter(|_| !is_empty);
            let field = TextEdit::singleline(&mut self.origin).hint_text("Automatic");
            text_row(ui, "Origin", field, fault, "X, Y, Z to subtract, in the file’s units");
            ui.label("Site");
            ui.checkbox(&mut self.is_local, "Leave out the site origin");
            ui.end_row();
            if self.offers_polygons {
                ui.label("Triangles for");
                ui.horizontal(|ui| {
                    for (choice, label) in [
                        (Triangulation::Holed, "Faces with holes"),
                        (Triangulation::Concave, "Concave faces too"),
                        (Triangulation::All, "All faces"),
                    ] {
                        ui.radio_value(&mut self.triangulation, choice, label);
                    }
                });
                ui.end_row();
            }
        });
    }
}

impl PlacementChoices {
    fn placement(&self) -> Option<Placement> {
        Some(Placement { up: self.up, scale: self.scale.parse().ok()? })
    }

    fn show(&mut self, ui: &mut Ui, scale_hint: &str) {
        ui.label("Up in the file");
        ui.horizontal(|ui| {
            for (axis, label) in [(UpAxis::X, "X up"), (UpAxis::Y, "Y up"), (UpAxis::Z, "Z up")] {
                ui.radio_value(&mut self.up, axis, label);
            }
        });
        ui.end_row();
        let fault = self.scale.parse::<Scale>().err();
        text_row(ui, "Scale", TextEdit::singleline(&mut self.scale), fault, scale_hint);
    }
}

fn rows(ui: &mut Ui, add: impl FnOnce(&mut Ui)) {
    Grid::new("mesh choices").num_columns(2).spacing([12.0, 6.0]).show(ui, add);
}

/// The reason why a text cannot be read takes the place of the hint, so that nothing moves.
fn text_row(
    ui: &mut Ui,
    label: &str,
    field: TextEdit<'_>,
    fault: Option<impl ToString>,
    hint: &str,
) {
    ui.label(label);
    ui.horizontal(|ui| {
        ui.add(field.desired_width(140.0)).accessible_name(label);
        match fault {
            Some(fault) => {
                ui.colored_label(ui.visuals().error_fg_color, capitalized(&fault.to_string()))
            }
            None => ui.weak(hint),
        };
    });
    ui.end_row();
}
