//! What embeddings hold, parameters take and formulas compute.

use std::fmt;

use glam::DVec3;

use super::Word;

/// An sRGB colour: red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 3]);

impl Color {
    /// What an unpainted face gets in a format that needs a colour for every face.
    pub(crate) const PLAIN: Self = Self([204; 3]);

    /// From channels that run from 0 to 1.
    pub(crate) fn from_shares(shares: [f64; 3]) -> Self {
        Self(shares.map(|share| (share * 255.0).round() as u8))
    }

    pub(crate) fn shares(self) -> [f64; 3] {
        self.0.map(|channel| f64::from(channel) / 255.0)
    }

    /// Reads `#rrggbb`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#')?;
        if digits.len() != 6 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Self([red, green, blue]))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The type of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueType {
    /// A real number.
    Number,
    /// A point or a direction in space.
    Vector,
    /// A colour.
    Color,
    /// True or false.
    Boolean,
    /// One of the words of a choice. Only parameters have this type.
    Word,
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "number",
            Self::Vector => "vector",
            Self::Color => "color",
            Self::Boolean => "boolean",
            Self::Word => "word",
        })
    }
}

/// The value of an embedding on one orbit, or of a parameter in one step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A real number.
    Number(f64),
    /// A point or a direction in space.
    Vector([f64; 3]),
    /// A colour.
    Color(Color),
    /// True or false.
    Boolean(bool),
    /// One of the words of a choice.
    Word(Word),
}

impl Value {
    /// The type of this value.
    pub fn value_type(&self) -> ValueType {
        match self {
            Self::Number(_) => ValueType::Number,
            Self::Vector(_) => ValueType::Vector,
            Self::Color(_) => ValueType::Color,
            Self::Boolean(_) => ValueType::Boolean,
            Self::Word(_) => ValueType::Word,
        }
    }

    pub(crate) fn vector(vector: DVec3) -> Self {
        Self::Vector(vector.to_array())
    }

    pub(crate) fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub(crate) fn is_finite(&self) -> bool {
        match self {
            Self::Number(number) => number.is_finite(),
            Self::Vector(vector) => vector.iter().all(|axis| axis.is_finite()),
            Self::Color(_) | Self::Boolean(_) | Self::Word(_) => true,
        }
    }
}

/// Writes the value as the rule language would, with at most six decimals.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let short = |number: f64| format!("{number:.6}").parse().unwrap_or(number) + 0.0;
        match *self {
            Self::Number(number) => write!(f, "{}", short(number)),
            Self::Vector([x, y, z]) => write!(f, "({}, {}, {})", short(x), short(y), short(z)),
            Self::Color(color) => color.fmt(f),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Word(word) => write!(f, "\"{word}\""),
        }
    }
}
