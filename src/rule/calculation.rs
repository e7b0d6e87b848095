//! Formulas outside rules: those that users type for parameters and variables.

use rustc_hash::FxHashSet;

use super::formula::{Machine, Scope};
use super::syntax::{self, Expression, RuleText};
use super::{Effort, Parameter, Pattern, Site};
use crate::gmap::{GMap, Value, ValueType};

/// How many different variables one formula may read.
const MAX_NAMES: usize = 1000;

#[derive(Debug)]
pub(crate) struct Calculation(Expression);

impl Calculation {
    pub fn parse(text: &str) -> Result<Self, String> {
        syntax::formula(text).map(Self).map_err(|error| error.message)
    }

    /// Typed text with its decimal commas made points. A comma between digits is a decimal one
    /// where that is the only reading, or where lists are parted by `;` or by a comma and a space.
    pub fn normalized(typed: &str) -> String {
        let letters: Vec<_> = typed.trim().chars().collect();
        let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
        let decimal = letters.iter().enumerate().map(|(at, &letter)| match letter {
            ',' if is_digit(at.wrapping_sub(1)) && is_digit(at + 1) => '.',
            ';' => ',',
            other => other,
        });
        let mut readings = [typed.trim().to_owned(), decimal.collect()];
        if typed.contains(", ") {
            readings.reverse();
        }
        let valid = readings.iter().find(|reading| Self::parse(reading).is_ok());
        valid.map_or(typed.trim(), String::as_str).to_owned()
    }

    /// The variables that it reads, with repeats.
    pub fn names(&self) -> Vec<&str> {
        self.0.names()
    }

    /// `variable` gives the value of a name, or the reason why it has none.
    pub fn value(
        &self,
        wanted: ValueType,
        variable: impl Fn(&str) -> Result<f64, String>,
    ) -> Result<Value, String> {
        let known = |name| Ok(Parameter::plain(name, Value::Number(variable(name)?)));
        let mut seen = FxHashSet::default();
        let mut names = self.names();
        names.retain(|&name| seen.insert(name));
        if names.len() > MAX_NAMES {
            return Err(format!("a formula can read at most {MAX_NAMES} variables"));
        }
        let parameters = names.into_iter().map(known).collect::<Result<Vec<_>, String>>()?;
        let pattern = Pattern::new(&RuleText::default(), 0).map_err(|error| error.message)?;
        let formula = Scope::new(&pattern, &parameters, &[]).compile(&self.0, wanted);
        let arguments: Vec<_> = parameters.iter().map(Parameter::default).collect();
        let formula = formula.map_err(|error| error.message)?;
        let site = Site {
            map: &GMap::new(0, &[]),
            arguments: &arguments,
            dart_limit: 0,
            compass: &|_| None,
            effort: &Effort::default(),
        };
        let value = Machine::new(site, &[], &Default::default()).run(&formula, &[]).value();
        value.filter(Value::is_finite).ok_or_else(|| "it gives no finite value".into())
    }
}
