//! Named numbers, which parameters and other variables use through formulas.

use std::collections::BTreeMap;

use crate::gmap::{Value, ValueType};
use crate::rule::Calculation;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    /// Usually just a number.
    pub formula: String,
    pub range: Option<[f64; 2]>,
}

impl Variable {
    pub fn check_name(name: &str) -> Result<(), String> {
        let is_word = Calculation::parse(name).is_ok_and(|parsed| parsed.names() == [name]);
        let is_keyword = ["and", "or", "else", "for", "in", "per"].contains(&name);
        match is_word && !is_keyword {
            true => Ok(()),
            false => Err(format!(
                "`{name}` cannot name a variable; use letters, digits and `_`, a letter first"
            )),
        }
    }

    /// A range to start from, with a value in its middle.
    pub fn range_around(number: f64) -> [f64; 2] {
        let reach = if number == 0.0 { 1.0 } else { (2.0 * number.abs()).min(f64::MAX) };
        [if number > 0.0 { 0.0 } else { -reach }, reach]
    }

    fn value(&self, formula: &Calculation, known: &Values) -> Result<f64, String> {
        let Value::Number(number) = known.calculate(formula, ValueType::Number)? else {
            unreachable!("the formula was type-checked")
        };
        match self.range {
            Some([low, high]) if !(low..=high).contains(&number) => {
                Err(format!("{number} is outside its range, {low} to {high}"))
            }
            _ => Ok(number),
        }
    }
}

/// The value of each variable, or why it has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values(BTreeMap<String, Result<f64, String>>);

impl Values {
    /// Computes each variable after those that it reads.
    pub fn of(variables: &[Variable]) -> Self {
        let by_name: BTreeMap<_, _> = variables
            .iter()
            .map(|it| (it.name.as_str(), (it, Calculation::parse(&it.formula))))
            .collect();
        let mut values = Self::default();
        for first in variables {
            let mut path = vec![first.name.as_str()];
            while let Some(&name) = path.last() {
                let (variable, formula) = &by_name[name];
                let mut reads = formula.iter().flat_map(Calculation::names);
                let waiting =
                    reads.find(|&read| by_name.contains_key(read) && !values.0.contains_key(read));
                let value = match waiting.map(|read| (read, path.iter().position(|&on| on == read)))
                {
                    _ if values.0.contains_key(name) => None,
                    Some((read, None)) => {
                        path.push(read);
                        continue;
                    }
                    Some((read, Some(at))) => Some(Err(format!(
                        "variables depend on each other: {} → {read}",
                        path[at..].join(" → ")
                    ))),
                    None => Some(values.own_value(variable, formula)),
                };
                values.0.extend(value.map(|value| (name.to_owned(), value)));
                path.pop();
            }
        }
        values
    }

    /// An inherited error is passed on as it is, so that it still names its cause.
    fn own_value(
        &self,
        variable: &Variable,
        formula: &Result<Calculation, String>,
    ) -> Result<f64, String> {
        let reads = formula.iter().flat_map(Calculation::names);
        reads.filter_map(|read| self.0.get(read)).try_for_each(|value| value.clone().map(drop))?;
        let value = formula
            .as_ref()
            .map_err(String::clone)
            .and_then(|formula| variable.value(formula, self));
        value.map_err(|why| format!("variable `{}`: {why}", variable.name))
    }

    pub fn get(&self, name: &str) -> Result<f64, String> {
        self.0.get(name).cloned().unwrap_or_else(|| Err(format!("there is no variable `{name}`")))
    }

    pub fn calculate(&self, formula: &Calculation, wanted: ValueType) -> Result<Value, String> {
        formula.value(wanted, |name| self.get(name))
    }
}
