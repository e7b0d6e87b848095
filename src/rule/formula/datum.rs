//! What a part of a formula gives: a value, a dart, or nothing.

use std::fmt;

use glam::DVec3;

use crate::gmap::{Color, Dart, Value, ValueType, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Value(ValueType),
    Dart,
}

pub(super) const NUMBER: Type = Type::Value(ValueType::Number);
pub(super) const VECTOR: Type = Type::Value(ValueType::Vector);
pub(super) const COLOR: Type = Type::Value(ValueType::Color);
pub(super) const BOOLEAN: Type = Type::Value(ValueType::Boolean);
pub(super) const WORD: Type = Type::Value(ValueType::Word);

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value_type) => value_type.fmt(f),
            Self::Dart => f.write_str("dart"),
        }
    }
}

/// The checker has made sure of the types, so the accessors only ever miss on [`Self::Nothing`].
/// It reads as "not a number", which spreads through arithmetic and is refused at the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::rule) enum Datum {
    Number(f64),
    Vector(DVec3),
    Color(Color),
    Boolean(bool),
    Word(Word),
    Dart(Dart),
    /// An optional embedding that was never given a value.
    Nothing,
}

impl Datum {
    pub fn number(self) -> f64 {
        if let Self::Number(number) = self { number } else { f64::NAN }
    }

    pub fn vector(self) -> DVec3 {
        if let Self::Vector(vector) = self { vector } else { DVec3::NAN }
    }

    pub(super) fn dart(self) -> Dart {
        let Self::Dart(dart) = self else { unreachable!("the formula was type-checked") };
        dart
    }

    pub fn is_true(self) -> bool {
        self == Self::Boolean(true)
    }

    pub fn value(self) -> Option<Value> {
        match self {
            Self::Number(number) => Some(Value::Number(number)),
            Self::Vector(vector) => Some(Value::vector(vector)),
            Self::Color(color) => Some(Value::Color(color)),
            Self::Boolean(truth) => Some(Value::Boolean(truth)),
            Self::Word(word) => Some(Value::Word(word)),
            Self::Dart(_) | Self::Nothing => None,
        }
    }
}

impl From<Value> for Datum {
    fn from(value: Value) -> Self {
        match value {
            Value::Number(number) => Self::Number(number),
            Value::Vector(vector) => Self::Vector(vector.into()),
            Value::Color(color) => Self::Color(color),
            Value::Boolean(truth) => Self::Boolean(truth),
            Value::Word(word) => Self::Word(word),
        }
    }
}
