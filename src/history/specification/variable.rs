//! Named numbers, which parameters and other variables use through formulas.

use super::error::{SpecificationError, ValueError};
use crate::rule::Calculation;
use crate::tolerance::CONVERSION_NOISE;
use crate::unit::tidy;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    /// Usually just a number.
    pub formula: String,
    /// For a length, in the document's unit.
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

    /// Whether it is a number, with or without a unit, which a slider can take the place of.
    pub fn is_plain(&self) -> bool {
        self.formula.trim_end_matches(char::is_alphabetic).trim().parse::<f64>().is_ok()
    }

    /// A range to start from, with a value in its middle.
    pub fn range_around(number: f64) -> [f64; 2] {
        let reach = if number == 0.0 { 1.0 } else { (2.0 * number.abs()).min(f64::MAX) };
        [if number > 0.0 { 0.0 } else { -reach }, reach]
    }

    pub(super) fn scale_range(&mut self, factor: f64) {
        if factor != 1.0 {
            self.range = self.range.map(|ends| ends.map(|end| tidy(end * factor)));
        }
    }

    pub(super) fn check_range(&self, number: f64) -> Result<(), ValueError> {
        let Some([low, high]) = self.range else { return Ok(()) };
        // A value that is at an end in one unit may be a rounding beyond it in another.
        let slack = CONVERSION_NOISE * number.abs();
        if (low - slack..=high + slack).contains(&number) {
            Ok(())
        } else {
            Err(ValueError::OutOfRange { number, low, high })
        }
    }
}
