//! The plane that cuts the view open, and its controls.

use egui::{Slider, Ui};
use glam::{DVec3, Vec3};

use crate::document::Document;
use crate::gui::fields::{self, NumberField};
use crate::scene::{Bounds, Section};
use crate::unit::Unit;

#[derive(Default)]
pub(super) struct SectionPlane {
    axis: usize,
    /// The model's coordinate along each axis. It is that of the middle at first.
    places: [Option<f64>; 3],
    is_flipped: bool,
    /// Whether cut solids are left without caps.
    pub is_open: bool,
}

/// How far a model reaches along an axis.
struct Span {
    low: f64,
    high: f64,
}

impl Span {
    /// A round length near a hundredth of the whole.
    fn step(&self, unit: Unit) -> f64 {
        unit.round_step((self.high - self.low).max(1e-4) / 100.0)
    }

    fn rounded(&self, place: f64, unit: Unit) -> f64 {
        let decimals = (-unit.count(self.step(unit)).log10()).round().max(0.0);
        unit.in_metres(egui::emath::round_to_decimals(unit.count(place), decimals as usize))
    }
}

impl SectionPlane {
    /// `bounds` are those of a model, and count from `origin`, as the result does.
    pub fn section(&self, origin: DVec3, bounds: Bounds) -> Option<Section> {
        let place = (self.place(&self.span(origin, bounds)?) - origin[self.axis]) as f32;
        let sign = if self.is_flipped { -1.0 } else { 1.0 };
        // As in a drawing, a face that lies just in the plane is kept.
        let slack = 1e-4 * bounds.radius() + 1e-6 * place.abs();
        Some(Section { normal: sign * Vec3::AXES[self.axis], offset: sign * place + slack })
    }

    fn span(&self, origin: DVec3, bounds: Bounds) -> Option<Span> {
        let along = |corner: Vec3| origin[self.axis] + f64::from(corner[self.axis]);
        (!bounds.is_empty()).then(|| Span { low: along(bounds.low), high: along(bounds.high) })
    }

    fn place(&self, span: &Span) -> f64 {
        self.places[self.axis].unwrap_or(span.low.midpoint(span.high))
    }

    pub fn controls(&mut self, ui: &mut Ui, document: &Document) {
        ui.label("  Cut at ");
        for (axis, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
            ui.selectable_value(&mut self.axis, axis, letter);
        }
        let scene = &document.view().scene;
        if let Some(span) = self.span(scene.origin(), scene.bounds()) {
            let middle = span.rounded(self.place(&span), document.unit());
            let before = self.places[self.axis].unwrap_or(middle);
            let after = place_controls(ui, before, &span, document);
            self.places[self.axis] = Some(after);
        }
        ui.toggle_value(&mut self.is_flipped, "Flip");
        let fill = ui.selectable_label(!self.is_open, "Fill");
        self.is_open ^= fill.on_hover_text("Close the solids that are cut").clicked();
    }
}

/// A field and a slider. Returns the place as they leave it.
fn place_controls(ui: &mut Ui, before: f64, span: &Span, document: &Document) -> f64 {
    let variables = document.timeline().values();
    let field = NumberField::new("Coordinate of the section", before, &variables);
    let field = field.length().speed(span.step(document.unit()) / 2.0).width(92.0);
    let typed = field.show(ui).and_then(|typed| typed.value().number());
    ui.add_space(4.0);

    let mut place = before;
    let slider = Slider::new(&mut place, span.low..=span.high).show_value(false);
    let slider = ui.add(slider.clamping(egui::SliderClamping::Edits));
    let slider = slider.accessible_name("Place of the section");
    ui.add_space(4.0);
    if slider.changed() {
        place = span.rounded(place, document.unit());
    }
    typed.unwrap_or(fields::cancellable(&slider, before, place))
}
