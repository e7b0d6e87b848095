//! Why a specification does not take a name, and why a formula has no value.

use crate::rule::CalculationError;
use crate::unit::UnitError;
use crate::wording::shortened;

const LONGEST_NAME: usize = 80;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SpecificationError {
    #[error("there is no hypothesis `{name}`{}", others(known))]
    NoHypothesis { name: String, known: Vec<String> },
    #[error("there is a hypothesis `{0}` already")]
    HypothesisExists(String),
    #[error("a hypothesis needs a name")]
    UnnamedHypothesis,
    #[error("there is no variable `{name}`{}", others(known))]
    NoVariable { name: String, known: Vec<String> },
    #[error("`{0}` cannot name a variable; use letters, digits and `_`, a letter first")]
    BadVariableName(String),
    #[error("give the unit's length too, as in pes = 29.6 cm")]
    UnitWithoutLength,
    #[error(transparent)]
    Unit(#[from] UnitError),
    #[error(transparent)]
    Value(#[from] ValueError),
}

fn others(known: &[String]) -> String {
    match known {
        [] => ", nor any other".into(),
        _ => format!("; there are: {}", known.join(", ")),
    }
}

/// Why a variable or a formula has no value. Users' text in it is shortened, since each variable
/// that reads a faulty one holds a copy of its error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum ValueError {
    #[error("there is no variable `{0}`")]
    NoVariable(String),
    #[error("there is no such parameter")]
    NoParameter,
    /// The variables that each read the next, and the last of which reads the first.
    #[error("variables depend on each other: {} → {}", .0.join(" → "), .0[0])]
    Ring(Vec<String>),
    #[error("{number} is outside its range, {low} to {high}")]
    OutOfRange { number: f64, low: f64, high: f64 },
    #[error("this is no length; a unit belongs to the number just before it, as in (1/2) in")]
    NoLength,
    #[error("this is a length, and an angle in degrees is needed")]
    NoAngle,
    /// What the rule language says of the formula.
    #[error("{0}")]
    Formula(String),
    /// The variable in which a fault begins. Those that read it pass this on as it is.
    #[error("variable `{name}`: {cause}")]
    InVariable { name: String, cause: Box<ValueError> },
}

impl ValueError {
    pub(super) fn formula(why: CalculationError) -> Self {
        Self::Formula(shortened(&why.to_string(), 300))
    }

    pub(super) fn no_variable(name: &str) -> Self {
        Self::NoVariable(shortened(name, LONGEST_NAME))
    }

    pub(super) fn ring<'a>(ring: impl ExactSizeIterator<Item = &'a str>) -> Self {
        const NAMED: usize = 12;
        let is_cut = ring.len() > NAMED;
        let mut names: Vec<_> =
            ring.take(NAMED).map(|name| shortened(name, LONGEST_NAME)).collect();
        if is_cut {
            names.push("…".to_owned());
        }
        Self::Ring(names)
    }

    pub(super) fn in_variable(self, name: &str) -> Self {
        Self::InVariable { name: shortened(name, LONGEST_NAME), cause: Box::new(self) }
    }
}
