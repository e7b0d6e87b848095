//! Defining units, and choosing one. That leaves the model as it is.

use std::sync::Arc;

use super::sketches::quantity_of;
use super::{Specification, SpecificationError, Values};
use crate::history::step::Step;
use crate::rule::Library;
use crate::unit::UnitError;

impl Specification {
    /// Formulas that count in the old unit are rewritten to say so.
    pub(crate) fn set_unit(&mut self, name: &str, library: &Library) -> Result<(), UnitError> {
        let (old, new) = (self.units.current(), self.units.find(name)?);
        if old == new {
            return Ok(());
        }
        // A variable may be a length in one hypothesis, and a bare number in another.
        let hypotheses = (0..self.hypotheses.len()).map(Some);
        for hypothesis in hypotheses.chain([None]) {
            let values = self.variant(hypothesis).values();
            self.spell_out_variables(&values);
            self.change_all_steps(|step| spelled_out(step, &values, library));
        }
        let values = self.values();
        for variable in &mut self.variables {
            let factor = (old.metres() / new.metres()).powi(values.power(&variable.name));
            variable.scale_range(factor);
        }
        self.units.choose(name)
    }

    /// Takes `name = length`, and returns the name.
    pub(crate) fn define_unit<'a>(
        &mut self,
        typed: &'a str,
    ) -> Result<&'a str, SpecificationError> {
        let (name, length) = typed.split_once('=').ok_or(SpecificationError::UnitWithoutLength)?;
        let metres = self.values().typed_length(length)?;
        self.units.define(name.trim(), metres)?;
        Ok(name.trim())
    }

    fn spell_out_variables(&mut self, values: &Values) {
        let common = self.variables.iter_mut().map(|variable| &mut variable.formula);
        let own = self.hypotheses.iter_mut().flat_map(|hypothesis| hypothesis.values.values_mut());
        for formula in common.chain(own) {
            values.spell_out_unit(formula, None);
        }
    }
}

fn spelled_out(step: &Arc<Step>, values: &Values, library: &Library) -> Arc<Step> {
    let Some(operation) = step.operation(library) else { return step.clone() };
    let mut changed = Step::clone(step);
    for (name, formula) in &mut changed.formulas {
        let quantity = operation.parameter(name).and_then(|it| it.quantity);
        values.spell_out_unit(formula, quantity);
    }
    for (measure, formula) in changed.sketch_mut().into_iter().flat_map(|it| it.formulas_mut()) {
        values.spell_out_unit(formula, Some(quantity_of(measure)));
    }
    if changed == **step { step.clone() } else { Arc::new(changed) }
}
