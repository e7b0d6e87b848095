//! From a specification to the timeline that is evaluated: at one date, with one set of values.

use std::sync::Arc;

use super::step::Hindrance;
use super::{Specification, Step, Values, Year};
use crate::rule::{Calculation, Library};

impl Specification {
    /// The history as it stands in one year. Without one, every step holds.
    pub(crate) fn at_date(mut self, date: Option<Year>) -> Self {
        for step in &mut self.steps {
            if date.is_some_and(|year| !step.period.contains(year)) {
                Arc::make_mut(step).hindrance = Some(Hindrance::OutOfPeriod);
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
    ) -> Result<(), String> {
        let known: Vec<_> = self.variables.iter().map(|variable| variable.name.as_str()).collect();
        let at = known.iter().position(|&known| known == name).ok_or_else(|| match known[..] {
            [] => format!("there is no variable `{name}`, nor any other"),
            _ => format!("there is no variable `{name}`; there are: {}", known.join(", ")),
        })?;
        let formula = Calculation::normalized(typed);
        match hypothesis.and_then(|at| self.hypotheses.get_mut(at)) {
            Some(own) if formula == self.variables[at].formula => _ = own.values.remove(name),
            Some(own) => _ = own.values.insert(name.to_owned(), formula),
            None => self.variables[at].formula = formula,
        }
        Ok(())
    }

    /// The steps with their formulas worked out.
    pub(crate) fn computed_steps(&self, library: &Library) -> Vec<Arc<Step>> {
        let values = Values::of(&self.variables);
        let computed = |step: &Arc<Step>| match step.formulas.is_empty() {
            true => step.clone(),
            false => Arc::new(step.computed(&values, library)),
        };
        self.steps.iter().map(computed).collect()
    }
}

impl Step {
    fn computed(&self, values: &Values, library: &Library) -> Self {
        let mut step = self.clone();
        let Some(operation) = library.operation(&self.rule) else { return step };
        for (name, formula) in &self.formulas {
            let parameter =
                operation.parameter(name).ok_or_else(|| "there is no such parameter".to_owned());
            let value = parameter.and_then(|parameter| {
                values.calculate(&Calculation::parse(formula)?, parameter.default().value_type())
            });
            match value {
                Ok(value) => _ = step.arguments.insert(name.clone(), value),
                Err(why) => {
                    _ = step.hindrance.get_or_insert(Hindrance::Formula(format!(
                        "the formula for `{name}`: {why}"
                    )))
                }
            }
        }
        step
    }
}
