//! Formulas outside rules: those that users type for parameters and variables.

mod lengths;

use rustc_hash::FxHashSet;

pub(crate) use self::lengths::Lengths;
use super::formula::{Machine, Scope};
use super::syntax::{self, Expression, RuleText};
use super::{Bound, Effort, Parameter, Pattern, RuleError, Site};
use crate::gmap::{GMap, Value, ValueType};
use crate::unit::UnitError;

/// How many different variables one formula may read.
const MAX_NAMES: usize = 1000;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum CalculationError {
    /// In its syntax or its types.
    #[error("{}", .0.message)]
    Mistake(#[from] RuleError),
    #[error("a formula can read at most {MAX_NAMES} variables")]
    TooManyNames,
    #[error("`{0}` has no value")]
    NoValue(String),
    #[error("it gives no finite value")]
    NotFinite,
    #[error(transparent)]
    Unit(#[from] UnitError),
}

#[derive(Debug)]
pub(crate) struct Calculation(Expression);

impl Calculation {
    pub fn parse(text: &str) -> Result<Self, CalculationError> {
        Ok(Self(syntax::formula(text)?))
    }

    /// Typed text with the signs for degrees, feet and inches put in the words of formulas, and with
    /// its decimal commas made points. A comma between digits is a decimal one
    /// where that is the only reading, or where lists are parted by `;` or by a comma and a space.
    pub fn normalized(typed: &str) -> String {
        let typed = &with_leading_zeros(&without_signs(typed));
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

    /// 0 for a bare number, 1 for a length, and 2 for an area.
    pub fn power(&self, lengths: Lengths<'_>) -> i32 {
        lengths.power(&self.0)
    }

    /// The same with no units left, counting in the document's.
    pub fn converted(&self, lengths: Lengths<'_>) -> Result<Self, CalculationError> {
        let mut expression = self.0.clone();
        lengths.convert(&mut expression)?;
        Ok(Self(expression))
    }

    /// Text for the same formula, as one of this power, that means the same in a document with any
    /// unit. Nothing if it does so already.
    pub fn spelled_out(&self, power: i32, lengths: Lengths<'_>) -> Option<String> {
        let mut expression = self.0.clone();
        if lengths.spell_out(&mut expression, power) { expression.text() } else { None }
    }

    /// `variable` gives the value of a name, if it has one.
    pub fn value(
        &self,
        wanted: ValueType,
        variable: impl Fn(&str) -> Option<f64>,
    ) -> Result<Value, CalculationError> {
        let mut seen = FxHashSet::default();
        let mut names = self.names();
        names.retain(|&name| seen.insert(name));
        if names.len() > MAX_NAMES {
            return Err(CalculationError::TooManyNames);
        }
        let mut parameters = Vec::new();
        let mut arguments = Bound::default();
        for name in names {
            let number =
                variable(name).ok_or_else(|| CalculationError::NoValue(name.to_owned()))?;
            parameters.push(Parameter::plain(name, Value::Number(number)));
            arguments.values.push(Value::Number(number));
        }
        let pattern = Pattern::new(&RuleText::default(), 0)?;
        let formula = Scope::new(&pattern, &parameters, &[]).compile(&self.0, wanted)?;
        let map = GMap::new(0, &[]);
        let effort = Effort::default();
        let site = Site::reading(&map, &arguments, &effort);
        let value = Machine::new(site, &[], &Default::default()).run(&formula, &[]).value();
        value.filter(Value::is_finite).ok_or(CalculationError::NotFinite)
    }
}

/// `30°` as `30`, and `5'6"` as `5 ft 6 in`. Quotes that open a word are left alone.
fn without_signs(typed: &str) -> String {
    let mut text = String::new();
    let mut is_in_word = false;
    for letter in typed.chars() {
        let follows_digit = text.ends_with(|last: char| last.is_ascii_digit()) && !is_in_word;
        match letter {
            '°' if follows_digit => {}
            '\'' | '′' | '’' if follows_digit => text.push_str(" ft "),
            '"' | '″' | '”' if follows_digit => text.push_str(" in"),
            _ => {
                is_in_word ^= letter == '"';
                text.push(letter);
            }
        }
    }
    text
}

/// Makes `0.5` of `.5`.
fn with_leading_zeros(typed: &str) -> String {
    let mut text = String::with_capacity(typed.len());
    for (at, letter) in typed.char_indices() {
        let begins_value = text.chars().last().is_none_or(|last| " (,;+-*/<>=".contains(last));
        if letter == '.'
            && begins_value
            && typed[at + 1..].starts_with(|it: char| it.is_ascii_digit())
        {
            text.push('0');
        }
        text.push(letter);
    }
    text
}
