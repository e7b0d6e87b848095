//! A length or an angle, as it was pointed at or typed.

/// What a tool lets the user type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Distance,
    Length,
    Angle,
    Width,
    Height,
    Depth,
    Radius,
}

impl Field {
    pub(super) fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Amount {
    pub value: f64,
    /// If it is to follow variables.
    pub formula: Option<String>,
}

impl Amount {
    pub fn negated(&self) -> Self {
        let formula = self.formula.as_ref().map(|formula| format!("-({formula})"));
        Self { value: -self.value, formula }
    }
}

impl From<f64> for Amount {
    fn from(value: f64) -> Self {
        Self { value, formula: None }
    }
}
