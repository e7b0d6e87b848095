//! Defining units, and choosing one. That leaves the model as it is.

use std::sync::Arc;

use super::sketches::quantity_of;
use super::{Specification, SpecificationError, Values};
use crate::history::step::Step;
use crate::rule::{Library, Quantity};
use crate::unit::UnitError;

impl Specification {
    /// Formulas that count in the old unit are rewritten to say so.
    pub(crate) fn set_unit(&mut self, name: &str, library: &Library) -> Result<(), UnitError> {
        let (old, new) = (self.units.current(), self.units.find(name)?);
        if old == new {
            return Ok(());
        }
        let variants = (0..self.hypotheses.len()).map(Some).chain([None]);
        let before: Vec<_> = variants.map(|hypothesis| self.variant(hypothesis).values()).collect();
        for index in 0..self.variables.len() {
            let name = self.variables[index].name.clone();
            // What is a length in one hypothesis is one in all, since they share its range.
            let mut powers = before.iter().map(|values| values.power(&name));
            let power = powers.find(|&power| power != 0).unwrap_or(0);
            let quantity = (power == 1).then_some(Quantity::Length);
            self.variables[index].scale_range((old.metres() / new.metres()).powi(power));
            let own = self.hypotheses.iter_mut().filter_map(|it| it.values.get_mut(&name));
            for formula in own.chain([&mut self.variables[index].formula]) {
                before.iter().for_each(|values| values.spell_out_unit(formula, quantity));
            }
        }
        for values in &before {
            self.change_all_steps(|step| spelled_out(step, values, library));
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
