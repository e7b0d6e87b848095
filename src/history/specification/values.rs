//! Working out variables, and the formulas that read them.

use std::collections::BTreeMap;

use super::Variable;
use super::error::ValueError;
use crate::gmap::{Value, ValueType};
use crate::rule::{Calculation, CalculationError, Lengths, Parameter, Quantity};
use crate::unit::{Unit, Units, tidy};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Amount {
    /// In the document's unit.
    number: f64,
    /// 0 for a bare number, and 1 for a length.
    power: i32,
}

/// The value of each variable, or why it has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values {
    amounts: BTreeMap<String, Result<Amount, ValueError>>,
    units: Units,
}

impl Values {
    /// Computes each variable after those that it reads.
    pub(super) fn of(variables: &[Variable], units: &Units) -> Self {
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
        let mut values = Self { amounts: BTreeMap::new(), units: units.clone() };
        // Those that wait for the next, each with what it has yet to read, and its place there.
        let mut path = Vec::new();
        let mut places = BTreeMap::new();
        for first in variables.iter().map(|variable| variable.name.as_str()) {
            if !values.amounts.contains_key(first) {
                places.insert(first, 0);
                path.push((first, reads_of(first)));
            }
            while let Some((name, reads)) = path.last_mut() {
                let name = *name;
                let is_unknown =
                    |&read: &&str| by_name.contains_key(read) && !values.amounts.contains_key(read);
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
                values.amounts.insert(name.to_owned(), value);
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
    ) -> Result<Amount, ValueError> {
        let formula = formula.as_ref().map_err(|why| why.clone().in_variable(&variable.name))?;
        for read in formula.names() {
            if let Some(Err(inherited)) = self.amounts.get(read) {
                return Err(inherited.clone());
            }
        }
        let in_variable = |why: ValueError| why.in_variable(&variable.name);
        let (value, power) = self.in_own_unit(formula, ValueType::Number).map_err(in_variable)?;
        let number = number_in(value);
        variable.check_range(number).map_err(in_variable)?;
        Ok(Amount { number, power })
    }

    /// The value of a variable. A length counts in the document's unit.
    pub fn get(&self, name: &str) -> Result<f64, ValueError> {
        match self.amounts.get(name) {
            Some(amount) => amount.clone().map(|amount| amount.number),
            None => Err(ValueError::no_variable(name)),
        }
    }

    /// 1 for a variable that is a length by its own units, and 0 for a bare number.
    pub fn power(&self, name: &str) -> i32 {
        match self.amounts.get(name) {
            Some(Ok(amount)) => amount.power,
            _ => 0,
        }
    }

    /// The value of a variable for people, with the unit if it is a length.
    pub fn text(&self, name: &str) -> Result<String, ValueError> {
        let number = Value::Number(self.get(name)?);
        Ok(match self.power(name) {
            0 => number.to_string(),
            1 => format!("{number} {}", self.unit().symbol()),
            2 => format!("{number} {}²", self.unit().symbol()),
            3 => format!("{number} {}³", self.unit().symbol()),
            power => format!("{number} {}^{power}", self.unit().symbol()),
        })
    }

    pub fn unit(&self) -> Unit {
        self.units.current()
    }

    /// The document's unit for a length. Any other number is shown as it is, as metres are.
    pub fn unit_for(&self, quantity: Option<Quantity>) -> Unit {
        if quantity == Some(Quantity::Length) { self.unit() } else { Unit::default() }
    }

    /// What a formula gives a parameter.
    pub fn argument(
        &self,
        formula: &Calculation,
        parameter: &Parameter,
    ) -> Result<Value, ValueError> {
        self.quantity(formula, parameter.default().value_type(), parameter.quantity)
    }

    /// In metres.
    pub fn length(&self, formula: &Calculation) -> Result<f64, ValueError> {
        self.quantity(formula, ValueType::Number, Some(Quantity::Length)).map(number_in)
    }

    /// In metres, for text such as `4,5 m` or `span / 2`.
    pub fn typed_length(&self, typed: &str) -> Result<f64, ValueError> {
        let formula = Calculation::parse(&Calculation::normalized(typed));
        self.length(&formula.map_err(ValueError::formula)?)
    }

    /// What a variable with this formula would have as its value.
    pub fn number(&self, formula: &str) -> Result<f64, ValueError> {
        let formula = Calculation::parse(formula).map_err(ValueError::formula)?;
        self.in_own_unit(&formula, ValueType::Number).map(|(value, _)| tidy(number_in(value)))
    }

    /// The value of a formula, with lengths in metres. A bare number counts in the document's unit
    /// if a length is asked for, and otherwise stays as it is.
    pub fn quantity(
        &self,
        formula: &Calculation,
        wanted: ValueType,
        quantity: Option<Quantity>,
    ) -> Result<Value, ValueError> {
        let (value, own_power) = self.in_own_unit(formula, wanted)?;
        let power = match (quantity, own_power) {
            (Some(Quantity::Length), 0 | 1) => 1,
            (Some(Quantity::Length), _) => return Err(ValueError::NoLength),
            (Some(Quantity::Angle), 0) | (None, _) => own_power,
            (Some(Quantity::Angle), _) => return Err(ValueError::NoAngle),
        };
        let factor = self.unit().metres().powi(power);
        if factor == 1.0 && own_power == 0 {
            return Ok(value);
        }
        let in_metres = |number: f64| tidy(number * factor);
        let value = match value {
            Value::Number(number) => Value::Number(in_metres(number)),
            Value::Vector(axes) => Value::Vector(axes.map(in_metres)),
            other => other,
        };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(ValueError::formula(CalculationError::NotFinite))
        }
    }

    /// The value of a formula in the document's unit, and its power.
    fn in_own_unit(
        &self,
        formula: &Calculation,
        wanted: ValueType,
    ) -> Result<(Value, i32), ValueError> {
        let lengths = Lengths { units: &self.units, power_of_variable: &|name| self.power(name) };
        let converted = formula.converted(lengths).map_err(ValueError::formula)?;
        let value = converted.value(wanted, |name| self.get(name).ok()).map_err(|error| {
            if let CalculationError::NoValue(name) = &error
                && let Err(cause) = self.get(name)
            {
                return cause;
            }
            ValueError::formula(error)
        })?;
        Ok((value, formula.power(lengths)))
    }

    /// Writes the document's unit into a formula wherever it is only implied.
    pub fn spell_out_unit(&self, text: &mut String, quantity: Option<Quantity>) {
        let Ok(formula) = Calculation::parse(text) else { return };
        let lengths = Lengths { units: &self.units, power_of_variable: &|name| self.power(name) };
        let power = match formula.power(lengths) {
            0 if quantity == Some(Quantity::Length) => 1,
            own => own,
        };
        if let Some(spelled_out) = formula.spelled_out(power, lengths) {
            *text = spelled_out;
        }
    }
}

fn number_in(value: Value) -> f64 {
    value.number().expect("the formula was type-checked")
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
        Values::of(&(0..=COUNT).map(variable).collect::<Vec<_>>(), &Units::default())
    };
    assert_eq!(chain("0").get("v0"), Ok(COUNT as f64));
    let message = chain("v0").get("v7").unwrap_err().to_string();
    assert!(message.ends_with("v10 → v11 → … → v0"), "{message}");
}
