//! From a specification to the timeline that is evaluated: at one date, with one set of values.

use std::sync::Arc;

use super::error::{SpecificationError, ValueError};
use super::{Specification, Values};
use crate::gmap::Value;
use crate::history::step::{Skip, Step, Year};
use crate::rule::{Calculation, Library, Operation};

impl Specification {
    /// The history as it stands in one year. Without one, every step holds.
    pub(crate) fn at_date(mut self, date: Option<Year>) -> Self {
        for step in &mut self.steps {
            if date.is_some_and(|year| !step.period.contains(year)) {
                Arc::make_mut(step).skip = Some(Skip::OutOfPeriod);
            }
        }
        self
    }

    /// The years in which a step begins or ceases to hold, in order.
    pub(crate) fn dates(&self) -> Vec<Year> {
        let mut dates: Vec<_> = self
            .steps()
            .filter(|step| !step.deleted)
            .flat_map(|step| step.period.changes())
            .collect();
        dates.sort_unstable();
        dates.dedup();
        dates
    }

    /// Gives a variable another formula, in one hypothesis or for all.
    pub(crate) fn set_variable(
        &mut self,
        hypothesis: Option<usize>,
        name: &str,
        typed: &str,
    ) -> Result<(), SpecificationError> {
        let known = || self.variables.iter().map(|variable| &variable.name);
        let Some(at) = known().position(|known| known == name) else {
            let known = known().cloned().collect();
            return Err(SpecificationError::NoVariable { name: name.to_owned(), known });
        };
        let formula = Calculation::normalized(typed);
        match hypothesis.and_then(|at| self.hypotheses.get_mut(at)) {
            Some(own) if formula == self.variables[at].formula => _ = own.values.remove(name),
            Some(own) => _ = own.values.insert(name.to_owned(), formula),
            None => self.variables[at].formula = formula,
        }
        Ok(())
    }

    /// The values of the variables, which work out formulas.
    pub(crate) fn values(&self) -> Values {
        Values::of(&self.variables, &self.units)
    }

    /// The steps with their formulas worked out.
    pub(crate) fn computed_steps(&self, library: &Library) -> Vec<Arc<Step>> {
        let values = self.values();
        self.steps.iter().map(|step| values.computed_step(step, library)).collect()
    }
}

impl Values {
    /// The step with the values of its formulas as arguments.
    pub(in crate::history) fn computed_step(
        &self,
        step: &Arc<Step>,
        library: &Library,
    ) -> Arc<Step> {
        let has_sketch_formulas = step.sketch().is_some_and(|sketch| sketch.has_formulas());
        if step.formulas.is_empty() && !has_sketch_formulas {
            return step.clone();
        }
        let Some(operation) = step.operation(library) else { return step.clone() };
        let mut computed = Step::clone(step);
        for (name, formula) in &step.formulas {
            match self.named_argument(operation, name, formula) {
                Ok(value) => _ = computed.arguments.insert(name.clone(), value),
                Err(why) => {
                    let why = format!("the formula for `{name}`: {why}");
                    computed.skip.get_or_insert(Skip::FaultyFormula(why));
                }
            }
        }
        if has_sketch_formulas
            && let Some(why) = computed.sketch_mut().and_then(|sketch| self.compute_sketch(sketch))
        {
            computed.skip.get_or_insert(Skip::FaultyFormula(why));
        }
        Arc::new(computed)
    }

    fn named_argument(
        &self,
        operation: &Operation,
        name: &str,
        formula: &str,
    ) -> Result<Value, ValueError> {
        let parameter = operation.parameter(name).ok_or(ValueError::NoParameter)?;
        let formula = Calculation::parse(formula).map_err(ValueError::formula)?;
        self.argument(&formula, parameter)
    }
}
