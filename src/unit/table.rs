//! The units that a document knows: the standard ones, and those that its user has defined.

use std::ops::RangeInclusive;

use super::Unit;
use crate::gmap::Word;
use crate::wording::shortened;

struct Standard {
    symbol: &'static str,
    metres: f64,
    /// Its number in the header of a DXF file.
    dxf_code: u8,
    other_names: &'static [&'static str],
}

#[rustfmt::skip]
const STANDARD: [Standard; 7] = [
    Standard { symbol: "m", metres: 1.0, dxf_code: 6, other_names: &["metre", "metres", "meter", "meters"] },
    Standard { symbol: "cm", metres: 0.01, dxf_code: 5, other_names: &[] },
    Standard { symbol: "mm", metres: 0.001, dxf_code: 4, other_names: &[] },
    Standard { symbol: "km", metres: 1000.0, dxf_code: 7, other_names: &[] },
    Standard { symbol: "ft", metres: 0.3048, dxf_code: 2, other_names: &["foot", "feet"] },
    Standard { symbol: "in", metres: 0.0254, dxf_code: 1, other_names: &["inch", "inches"] },
    Standard { symbol: "yd", metres: 0.9144, dxf_code: 10, other_names: &["yard", "yards"] },
];

/// How many metres a unit may be.
const SIZES: RangeInclusive<f64> = 1e-6..=1e6;

impl Standard {
    fn called(name: &str) -> Option<&'static Self> {
        let name = name.to_lowercase();
        STANDARD.iter().find(|it| it.symbol == name || it.other_names.contains(&name.as_str()))
    }

    fn unit(&self) -> Unit {
        Unit { symbol: Word::new(self.symbol).expect("it is a word"), metres: self.metres }
    }
}

impl Unit {
    /// Words that go on a formula after a number, and so cannot be units.
    pub const RESERVED: [&str; 6] = ["and", "or", "else", "for", "if", "per"];

    /// Its number in the header of a DXF file. A user's unit is "unitless" there.
    pub fn dxf_code(self) -> u8 {
        Standard::called(self.symbol()).map_or(0, |standard| standard.dxf_code)
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum UnitError {
    #[error("there is no unit `{name}`; there are: {}", known.join(", "))]
    Unknown { name: String, known: Vec<String> },
    #[error("`{0}` cannot name a unit; use {spelling}", spelling = Word::SPELLING)]
    BadName(String),
    #[error("`{0}` is a standard unit; choose another name")]
    Standard(String),
    #[error("a unit must be from a micrometre to a thousand kilometres long, not {0} m")]
    BadSize(f64),
    #[error("`{0}` is the document's unit; choose another one first")]
    Current(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Units {
    current: Unit,
    own: Vec<Unit>,
}

impl Units {
    /// The one in which lengths are shown, and in which a bare number counts.
    pub fn current(&self) -> Unit {
        self.current
    }

    /// Those that the user has defined.
    pub fn own(&self) -> &[Unit] {
        &self.own
    }

    pub fn all(&self) -> impl Iterator<Item = Unit> {
        STANDARD.iter().map(Standard::unit).chain(self.own.iter().copied())
    }

    pub fn find(&self, name: &str) -> Result<Unit, UnitError> {
        let own = || self.own.iter().copied().find(|unit| unit.symbol() == name);
        Standard::called(name).map(Standard::unit).or_else(own).ok_or_else(|| UnitError::Unknown {
            name: shortened(name, 80),
            known: self.all().take(20).map(|unit| unit.symbol().to_owned()).collect(),
        })
    }

    pub fn choose(&mut self, name: &str) -> Result<(), UnitError> {
        self.current = self.find(name)?;
        Ok(())
    }

    /// Adds a unit, or gives one of the user's another length.
    pub fn define(&mut self, name: &str, metres: f64) -> Result<(), UnitError> {
        let is_reserved = Unit::RESERVED.contains(&name);
        let Some(symbol) = Word::new(name).filter(|_| !is_reserved) else {
            return Err(UnitError::BadName(shortened(name, 80)));
        };
        if Standard::called(name).is_some() {
            return Err(UnitError::Standard(name.to_owned()));
        }
        if !SIZES.contains(&metres) {
            return Err(UnitError::BadSize(metres));
        }
        let unit = Unit { symbol, metres };
        match self.own.iter_mut().find(|known| known.symbol == symbol) {
            Some(known) => *known = unit,
            None => self.own.push(unit),
        }
        if self.current.symbol == symbol {
            self.current = unit;
        }
        Ok(())
    }

    pub fn remove(&mut self, name: &str) -> Result<(), UnitError> {
        if self.current.symbol() == name {
            return Err(UnitError::Current(name.to_owned()));
        }
        self.own.retain(|unit| unit.symbol() != name);
        Ok(())
    }
}
