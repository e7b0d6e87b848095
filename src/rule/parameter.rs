//! The parameters of an operation that take one value each.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Points;
use crate::gmap::{Value, ValueType, Word};

/// Values for parameters, by name. A parameter that is left out takes its default.
pub type Arguments = BTreeMap<String, Value>;

/// Checked values for all parameters of an operation, in the order of their declarations.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bound {
    pub values: Vec<Value>,
    pub point_lists: Vec<Points>,
}

/// What the numbers of a parameter measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    /// Also each axis of a point or an offset.
    Length,
    /// In degrees.
    Angle,
}

/// A typed parameter with a default.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub(super) name: String,
    pub(super) help: String,
    pub(super) default: Value,
    pub(super) range: Option<RangeInclusive<f64>>,
    pub(super) choices: Vec<Word>,
    /// Whether a number must be whole.
    pub(crate) is_integer: bool,
    pub(crate) quantity: Option<Quantity>,
}

impl Parameter {
    pub(super) fn plain(name: &str, default: Value) -> Self {
        Self {
            name: name.into(),
            help: String::new(),
            default,
            range: None,
            choices: Vec::new(),
            is_integer: false,
            quantity: None,
        }
    }

    /// The name that formulas and files use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the parameter means; may be empty.
    pub fn help(&self) -> &str {
        &self.help
    }

    /// The default value, which also gives the type.
    pub fn default(&self) -> Value {
        self.default
    }

    /// The values that a number may take, if they are limited.
    pub fn range(&self) -> Option<RangeInclusive<f64>> {
        self.range.clone()
    }

    /// The words that a choice may take. Other parameters have none.
    pub fn choices(&self) -> &[Word] {
        &self.choices
    }

    /// The word that declares it, such as `length` or `choice`.
    pub(crate) fn kind(&self) -> String {
        match (self.quantity, self.default.value_type()) {
            (Some(Quantity::Length), _) => "length".to_owned(),
            (Some(Quantity::Angle), _) => "angle".to_owned(),
            (None, ValueType::Word) => "choice".to_owned(),
            (None, _) if self.is_integer => "integer".to_owned(),
            (None, value_type) => value_type.to_string(),
        }
    }

    pub(super) fn check(&self, value: Value) -> Result<Value, String> {
        let name = &self.name;
        let wanted = self.default.value_type();
        let found = value.value_type();
        let is_choice = matches!(value, Value::Word(word) if self.choices.contains(&word));
        if wanted == ValueType::Word && !is_choice {
            return Err(format!("`{name}` must be {}, not {value}", self.listed_choices()));
        }
        if found != wanted {
            return Err(format!("`{name}` must be a {wanted}, not a {found}"));
        }
        if !value.is_finite() {
            return Err(format!("`{name}` must be finite"));
        }
        let Value::Number(number) = value else { return Ok(value) };
        if self.is_integer && number.fract() != 0.0 {
            return Err(format!("`{name}` must be a whole number, not {number}"));
        }
        if let Some(range) = &self.range
            && !range.contains(&number)
        {
            let (low, high) = (range.start(), range.end());
            return Err(format!("`{name}` must be from {low} to {high}, not {number}"));
        }
        Ok(value)
    }

    /// `"flat" or "round"`.
    pub(super) fn listed_choices(&self) -> String {
        let quoted: Vec<_> = self.choices.iter().map(|word| format!("\"{word}\"")).collect();
        quoted.join(" or ")
    }
}
