//! The geometric parameters of a rule.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::gmap::Value;

/// Values for parameters, by name. A parameter that is left out takes its default.
pub type Arguments = BTreeMap<String, Value>;

/// A typed parameter with a default.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub(super) name: String,
    pub(super) help: String,
    pub(super) default: Value,
    pub(super) range: Option<RangeInclusive<f64>>,
    /// Whether a number must be whole.
    pub(crate) is_integer: bool,
}

impl Parameter {
    pub(super) fn plain(name: &str, default: Value) -> Self {
        Self { name: name.into(), help: String::new(), default, range: None, is_integer: false }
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

    pub(super) fn check(&self, value: Value) -> Result<Value, String> {
        let (name, wanted, found) = (&self.name, self.default.value_type(), value.value_type());
        match (value, &self.range) {
            _ if found != wanted => Err(format!("`{name}` must be a {wanted}, not a {found}")),
            _ if !value.is_finite() => Err(format!("`{name}` must be finite")),
            (Value::Number(number), _) if self.is_integer && number.fract() != 0.0 => {
                Err(format!("`{name}` must be a whole number, not {number}"))
            }
            (Value::Number(number), Some(range)) if !range.contains(&number) => Err(format!(
                "`{name}` must be from {} to {}, not {number}",
                range.start(),
                range.end()
            )),
            _ => Ok(value),
        }
    }
}
