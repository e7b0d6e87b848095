//! Units of length. A model is always in metres, and a unit is how its lengths are typed and shown.

mod numbers;
mod table;

use self::numbers::readable;
pub(crate) use self::numbers::{decimal, tidy};
pub(crate) use self::table::{UnitError, Units};
use crate::gmap::Word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    symbol: Word,
    /// How long one is.
    metres: f64,
}

impl Default for Unit {
    fn default() -> Self {
        Self { symbol: Word::new("m").expect("it is a word"), metres: 1.0 }
    }
}

impl Unit {
    pub fn symbol(&self) -> &str {
        self.symbol.as_str()
    }

    /// How long one is.
    pub fn metres(self) -> f64 {
        self.metres
    }

    /// How many of this unit a length is.
    pub fn count(self, metres: f64) -> f64 {
        if self.metres == 1.0 { metres } else { tidy(metres / self.metres) }
    }

    pub fn in_metres(self, count: f64) -> f64 {
        if self.metres == 1.0 { count } else { tidy(count * self.metres) }
    }

    /// The power of ten of this unit that is nearest to a length, in metres.
    pub fn round_step(self, metres: f64) -> f64 {
        self.in_metres(10f64.powi(self.count(metres).log10().round() as i32))
    }

    /// Such as "4.5 ft".
    pub fn length(self, metres: f64) -> String {
        format!("{} {}", readable(metres / self.metres), self.symbol)
    }

    pub fn area(self, square_metres: f64) -> String {
        format!("{} {}²", readable(square_metres / self.metres.powi(2)), self.symbol)
    }

    pub fn volume(self, cubic_metres: f64) -> String {
        format!("{} {}³", readable(cubic_metres / self.metres.powi(3)), self.symbol)
    }
}
