//! A length, an angle or a radius of a sketch, to drag or to type as a number or a formula.

use egui::Ui;

use super::number::NumberField;
use super::text::TextField;
use super::typed::Argument;
use crate::document::Document;
use crate::naming::StepId;
use crate::rule::Quantity;
use crate::sketch::{Measure, Segment, Sketch};

pub(in crate::gui) struct MeasureField<'a> {
    pub name: &'a str,
    pub step: StepId,
    pub sketch: &'a Sketch,
    pub segment: &'a Segment,
    pub measure: Measure,
    pub width: f32,
}

impl MeasureField<'_> {
    pub fn show(self, ui: &mut Ui, document: &mut Document) {
        let Self { name, step, sketch, segment, measure, width } = self;
        if let Some(formula) = segment.formula(measure) {
            let set = |typed: &str| document.set_sketch_measure(step, segment.key, measure, typed);
            TextField::new(name, formula).width(width).read(ui, set);
            return;
        }
        let Some(number) = sketch.measure(segment, measure) else { return };
        let values = document.timeline().values();
        let field = NumberField::new(name, number, &values).width(width);
        let (field, unit) = match measure {
            Measure::Angle => (field.quantity(Some(Quantity::Angle)).speed(0.5), ""),
            Measure::Length | Measure::Radius => (field.length(), " m"),
        };
        let typed = match field.show(ui) {
            Some(Argument::Formula(formula, _)) => formula,
            Some(Argument::Value(value)) => format!("{}{unit}", value.number().unwrap_or(number)),
            None => return,
        };
        document
            .attempt(|document| document.set_sketch_measure(step, segment.key, measure, &typed));
    }
}
