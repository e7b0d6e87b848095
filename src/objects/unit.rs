//! What the lengths of a model are in, and how they are written.

use crate::history::Evaluation;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub symbol: &'static str,
    /// How long one is.
    pub metres: f64,
    /// Its number in the header of a DXF file.
    pub dxf_code: u8,
}

impl Unit {
    const METRE: Self = Self { symbol: "m", metres: 1.0, dxf_code: 6 };

    /// The one place that tells the unit of a model. Documents state none, so it is the metre.
    pub fn of(_: &Evaluation) -> Self {
        Self::METRE
    }

    pub fn length(self, length: f64) -> String {
        format!("{} {}", readable(length), self.symbol)
    }

    pub fn area(self, area: f64) -> String {
        format!("{} {}²", readable(area), self.symbol)
    }

    pub fn volume(self, volume: f64) -> String {
        format!("{} {}³", readable(volume), self.symbol)
    }
}

/// Three decimals, or as many as a small number needs for three digits.
fn readable(number: f64) -> String {
    let places = (2.0 - number.abs().log10().floor()).clamp(3.0, 9.0);
    decimal(number, places as usize)
}

/// With at most so many places, no zeros at the end, and no sign before 0.
pub(crate) fn decimal(number: f64, places: usize) -> String {
    let mut text = format!("{number:.places$}");
    if text.contains('.') {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    if text == "-0" { "0".into() } else { text }
}
