//! Adding sketches to a history, and working out their formulas.

use super::error::ValueError;
use super::{Specification, Values};
use crate::gmap::{Value, ValueType};
use crate::history::step::SKETCH_RULES;
use crate::naming::{PersistentName, StepId};
use crate::rule::{Calculation, Edition, Quantity};
use crate::sketch::{Measure, Sketch};

impl Specification {
    /// Adds a sketch on level ground. Without a label, it has that of its operation.
    pub(crate) fn add_sketch(
        &mut self,
        position: usize,
        label: &str,
        height: f64,
        sketch: Sketch,
    ) -> StepId {
        self.add(position, SKETCH_RULES[0], |step| {
            step.edition = Edition::CURRENT;
            step.set_label(label);
            step.set_argument("height", Value::Number(height));
            step.set_sketch(sketch, &[]);
        })
    }

    pub(crate) fn add_sketch_on_face(
        &mut self,
        position: usize,
        face: PersistentName,
        sketch: Sketch,
    ) -> StepId {
        self.add(position, SKETCH_RULES[1], |step| {
            step.edition = Edition::CURRENT;
            step.set_names(vec![vec![face]]);
            step.set_sketch(sketch, &[]);
        })
    }
}

impl Values {
    pub(crate) fn measure(&self, measure: Measure, formula: &str) -> Result<f64, ValueError> {
        let formula = Calculation::parse(formula).map_err(ValueError::formula)?;
        match self.quantity(&formula, ValueType::Number, Some(quantity_of(measure)))? {
            Value::Number(number) => Ok(number),
            _ => unreachable!("the formula was type-checked"),
        }
    }

    /// Gives a sketch the values of its formulas, and tells of the first that has none.
    pub(crate) fn compute_sketch(&self, sketch: &mut Sketch) -> Option<String> {
        let mut fault = None;
        sketch.compute(|segment, measure, formula| match self.measure(measure, formula) {
            Ok(value) => Some(value),
            Err(why) => {
                fault.get_or_insert(format!(
                    "the formula for the {measure} of segment {segment}: {why}"
                ));
                None
            }
        });
        fault
    }
}

pub(super) fn quantity_of(measure: Measure) -> Quantity {
    match measure {
        Measure::Angle => Quantity::Angle,
        Measure::Length | Measure::Radius => Quantity::Length,
    }
}
