//! Named numbers, which parameters and other variables use through formulas.

use std::collections::BTreeMap;

use super::error::{SpecificationError, ValueError};
use crate::gmap::{Value, ValueType};
use crate::rule::{Calculation, CalculationError};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    /// Usually just a number.
    pub formula: String,
    pub range: Option<[f64; 2]>,
}

impl Variable {
    pub fn check_name(name: &str) -> Result<(), SpecificationError> {
        let is_word = Calculation::parse(name).is_ok_and(|parsed| parsed.names() == [name]);
        let is_keyword = ["and", "or", "else", "for", "in", "per"].contains(&name);
        if !is_word || is_keyword {
            return Err(SpecificationError::BadVariableName(name.to_owned()));
        }
        Ok(())
    }

    /// A range to start from, with a value in its middle.
    pub fn range_around(number: f64) -> [f64; 2] {
        let reach = if number == 0.0 { 1.0 } else { (2.0 * number.abs()).min(f64::MAX) };
        [if number > 0.0 { 0.0 } else { -reach }, reach]
    }

    fn value(&self, formula: &Calculation, known: &Values) -> Result<f64, ValueError> {
        let Value::Number(number) = known.calculate(formula, ValueType::Number)? else {
            unreachable!("the formula was type-checked")
        };
        match self.range {
            Some([low, high]) if !(low..=high).contains(&number) => {
                Err(ValueError::OutOfRange { number, low, high })
            }
            _ => Ok(number),
        }
    }
}

/// The value of each variable, or why it has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values(BTreeMap<String, Result<f64, ValueError>>);

impl Values {
    /// Computes each variable after those that it reads.
    pub fn of(variables: &[Variable]) -> Self {
        let by_name: BTreeMap<_, _> = variables
            .iter()
            .map(|it| {
                (
                    it.name.as_str(),
                    (it, Calculation::parse(&it.formula).map_err(ValueError::formula)),
                )
            })
            .collect();
        let reads_of = |name: &str| {
            let (_, formula) = &by_name[name];
            formula.as_ref().map_or_else(|_| Vec::new(), Calculation::names).into_iter()
        };
        let mut values = Self::default();
        // Those that wait for the next, each with what it has yet to read, and its place there.
        let mut path = Vec::new();
        let mut places = BTreeMap::new();
        for first in variables.iter().map(|variable| variable.name.as_str()) {
            if !values.0.contains_key(first) {
                places.insert(first, 0);
                path.push((first, reads_of(first)));
            }
            while let Some((name, reads)) = path.last_mut() {
                let name = *name;
                let is_unknown =
                    |&read: &&str| by_name.contains_key(read) && !values.0.contains_key(read);
                let value = match reads.find(is_unknown) {
                    Some(read) if places.contains_key(read) => {
                        Err(ValueError::ring(path[places[read]..].iter().map(|&(name, _)| name)))
                    }
                    Some(read) => {
                        places.insert(read, path.len());
                        path.push((read, reads_of(read)));
                        continue;
                    }
                    None => values.own_value(by_name[name].0, &by_name[name].1),
                };
                values.0.insert(name.to_owned(), value);
                path.pop();
            }
        }
        values
    }

    /// An inherited error is passed on as it is, so that it still names its cause.
    fn own_value(
        &self,
        variable: &Variable,
        formula: &Result<Calculation, ValueError>,
    ) -> Result<f64, ValueError> {
        let formula = formula.as_ref().map_err(|why| why.clone().in_variable(&variable.name))?;
        for read in formula.names() {
            if let Some(Err(inherited)) = self.0.get(read) {
                return Err(inherited.clone());
            }
        }
        variable.value(formula, self).map_err(|why| why.in_variable(&variable.name))
    }

    pub fn get(&self, name: &str) -> Result<f64, ValueError> {
        self.0.get(name).cloned().unwrap_or_else(|| Err(ValueError::no_variable(name)))
    }

    pub fn calculate(&self, formula: &Calculation, wanted: ValueType) -> Result<Value, ValueError> {
        formula.value(wanted, |name| self.get(name).ok()).map_err(|error| {
            if let CalculationError::NoValue(name) = &error
                && let Err(cause) = self.get(name)
            {
                return cause;
            }
            ValueError::formula(error)
        })
    }
}

#[test]
fn long_chains_and_rings_of_variables_have_values_or_short_messages() {
    const COUNT: usize = 20_000;
    let chain = |end: &str| {
        let variable = |at| Variable {
            name: format!("v{at}"),
            formula: if at < COUNT { format!("v{} + 1", at + 1) } else { end.to_owned() },
            range: None,
        };
        Values::of(&(0..=COUNT).map(variable).collect::<Vec<_>>())
    };
    assert_eq!(chain("0").get("v0"), Ok(COUNT as f64));
    let message = chain("v0").get("v7").unwrap_err().to_string();
    assert!(message.ends_with("v10 → v11 → … → v0"), "{message}");
}
