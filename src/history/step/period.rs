//! Years, and the span of them in which a step holds.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DateError {
    #[error("`{0}` is no year; write one such as 1150 or 300 BCE")]
    NoYear(String),
    #[error("`{0}` is no year; 1 BCE is followed by 1")]
    YearZero(String),
    #[error("the period ends in {until}, before it begins in {from}")]
    EndsBeforeItBegins { from: Year, until: Year },
}

/// A year: negative before the common era. There is no year 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Year(i32);

impl Year {
    const LIMIT: i32 = 10_000_000;

    pub fn new(number: i32) -> Option<Self> {
        (number != 0 && (-Self::LIMIT..=Self::LIMIT).contains(&number)).then_some(Self(number))
    }

    /// The year nearest to a place on a scale.
    pub fn near(place: f64) -> Self {
        let number = (place.round() as i32).clamp(-Self::LIMIT, Self::LIMIT);
        Self(if number == 0 { 1 } else { number })
    }

    pub fn number(self) -> i32 {
        self.0
    }

    /// With its era, if it could be taken for some other number.
    pub(crate) fn in_full(self) -> String {
        if (1..1000).contains(&self.0) { format!("{self} CE") } else { self.to_string() }
    }

    pub fn previous(self) -> Self {
        Self::near(if self.0 == 1 { -1.0 } else { f64::from(self.0) - 1.0 })
    }

    pub fn next(self) -> Self {
        Self::near(f64::from(self.0) + 1.0)
    }
}

impl fmt::Display for Year {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 < 0 { write!(f, "{} BCE", -self.0) } else { write!(f, "{}", self.0) }
    }
}

/// Reads `1150`, `AD 1150`, `-300`, `300 BCE` and the like.
impl FromStr for Year {
    type Err = DateError;

    fn from_str(text: &str) -> Result<Self, DateError> {
        let plain = text.to_uppercase().replace(['−', '–'], "-");
        let (era, digits): (String, String) = plain
            .chars()
            .filter(|c| !c.is_whitespace())
            .partition(|c| c.is_alphabetic() || *c == '.');
        let number: Option<i32> = digits.parse().ok().filter(|_| !era.starts_with('.'));
        let number = match era.replace('.', "").as_str() {
            "" => number,
            "AD" | "CE" => number.filter(|&number| number > 0),
            "BC" | "BCE" => number.filter(|&number| number > 0).map(|number| -number),
            _ => None,
        };
        if number == Some(0) {
            return Err(DateError::YearZero(text.to_owned()));
        }
        number.and_then(Self::new).ok_or_else(|| DateError::NoYear(text.to_owned()))
    }
}

/// Both ends count as inside, and either may be open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub from: Option<Year>,
    pub until: Option<Year>,
}

impl Period {
    pub fn new(from: Option<Year>, until: Option<Year>) -> Result<Self, DateError> {
        match from.zip(until) {
            Some((from, until)) if from > until => {
                Err(DateError::EndsBeforeItBegins { from, until })
            }
            _ => Ok(Self { from, until }),
        }
    }

    pub fn contains(self, year: Year) -> bool {
        self.from.is_none_or(|from| from <= year) && self.until.is_none_or(|until| year <= until)
    }

    /// The shortest period that holds both.
    pub fn hull(self, other: Self) -> Self {
        let until = self.until.zip(other.until).map(|(own, other)| own.max(other));
        Self { from: self.from.min(other.from), until }
    }

    /// The first year inside, and the first one past the end.
    pub fn changes(self) -> impl Iterator<Item = Year> {
        self.from.into_iter().chain(self.until.map(Year::next))
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.from, self.until) {
            (Some(from), Some(until)) => write!(f, "{from} to {until}"),
            (Some(from), None) => write!(f, "from {from}"),
            (None, Some(until)) => write!(f, "until {until}"),
            (None, None) => f.write_str("always"),
        }
    }
}
