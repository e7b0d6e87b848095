//! What a typed number, formula or year stands for, or why it is refused.

use std::ops::RangeInclusive;

use crate::gmap::{Value, ValueType};
use crate::history::{Values, Year};
use crate::rule::{Calculation, Quantity};
use crate::unit::Unit;

/// What a parameter is set to.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::gui) enum Argument {
    Value(Value),
    /// With the value that it has just now.
    Formula(String, Value),
}

impl Argument {
    /// Text that names a variable stays a formula. Any other is worked out once.
    pub fn read(
        typed: &str,
        wanted: ValueType,
        quantity: Option<Quantity>,
        variables: &Values,
    ) -> Result<Self, String> {
        let text = Calculation::normalized(typed);
        let formula = parse(&text)?;
        let value =
            variables.quantity(&formula, wanted, quantity).map_err(|why| why.to_string())?;
        if formula.names().is_empty() {
            Ok(Self::Value(value))
        } else {
            Ok(Self::Formula(text, value))
        }
    }

    /// Its value is in metres.
    pub fn read_length(typed: &str, variables: &Values) -> Result<Self, String> {
        Self::read(typed, ValueType::Number, Some(Quantity::Length), variables)
    }

    pub fn value(&self) -> Value {
        match *self {
            Self::Value(value) | Self::Formula(_, value) => value,
        }
    }
}

fn parse(text: &str) -> Result<Calculation, String> {
    if text.is_empty() {
        return Err("type a value or a formula".into());
    }
    Calculation::parse(text).map_err(|why| why.to_string())
}

/// For a formula whose variables need not be there yet.
pub(in crate::gui) fn check_syntax(typed: &str) -> Result<(), String> {
    parse(&Calculation::normalized(typed)).map(drop)
}

/// An empty field stands for no year.
pub(in crate::gui) fn read_year(typed: &str) -> Result<Option<Year>, String> {
    match typed.trim() {
        "" => Ok(None),
        text => text.parse::<Year>().map(Some).map_err(|why| why.to_string()),
    }
}

/// The numbers that a field takes.
#[derive(Clone, Debug)]
pub(in crate::gui) struct Limits {
    pub range: RangeInclusive<f64>,
    pub is_integer: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { range: -1e12..=1e12, is_integer: false }
    }
}

impl Limits {
    /// The message counts in `unit`.
    pub fn check(&self, number: f64, unit: Unit) -> Result<(), String> {
        let shown = |number: f64| Value::Number(unit.count(number));
        let (lowest, highest) = (*self.range.start(), *self.range.end());
        let found = shown(number);
        if self.is_integer && number.fract() != 0.0 {
            Err(format!("it must be a whole number, not {found}"))
        } else if number < lowest {
            Err(format!("it must be at least {}, not {found}", shown(lowest)))
        } else if number > highest {
            Err(format!("it must be at most {}, not {found}", shown(highest)))
        } else {
            Ok(())
        }
    }

    /// The number within the limits that is nearest to this one.
    pub fn nearest(&self, number: f64) -> f64 {
        let number = if self.is_integer { number.round() } else { number };
        number.max(*self.range.start()).min(*self.range.end())
    }
}
