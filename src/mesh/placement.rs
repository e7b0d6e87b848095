//! How the coordinates of a file stand to the model's, in which Y is up.
//!
//! A placement only turns and enlarges, so it never changes the winding of a face.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum UpAxis {
    X,
    #[default]
    Y,
    Z,
}

/// A finite factor above zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale(f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write a number above zero, such as 0.001")]
pub(crate) struct NoScale;

impl Scale {
    pub fn new(factor: f64) -> Result<Self, NoScale> {
        if factor.is_normal() && factor > 0.0 { Ok(Self(factor)) } else { Err(NoScale) }
    }

    pub fn factor(self) -> f64 {
        self.0
    }

    fn apply(self, length: f64) -> f64 {
        // 0.001 has no exact binary form but 1000 has, so dividing keeps round numbers round.
        let divisor = (1.0 / self.0).round();
        let scaled = if 1.0 / divisor == self.0 { length / divisor } else { length * self.0 };
        // Adding zero turns -0 into 0.
        scaled + 0.0
    }
}

impl Default for Scale {
    fn default() -> Self {
        Self(1.0)
    }
}

impl FromStr for Scale {
    type Err = NoScale;

    fn from_str(text: &str) -> Result<Self, NoScale> {
        Self::new(text.trim().parse().map_err(|_| NoScale)?)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// The axis that points up in the file.
    pub up: UpAxis,
    /// What lengths are multiplied by on their way, be it in or out.
    pub scale: Scale,
}

impl Placement {
    pub fn to_model(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let turned = match self.up {
            UpAxis::X => [-y, x, z],
            UpAxis::Y => [x, y, z],
            UpAxis::Z => [x, z, -y],
        };
        turned.map(|length| self.scale.apply(length))
    }

    pub fn to_file(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let turned = match self.up {
            UpAxis::X => [y, -x, z],
            UpAxis::Y => [x, y, z],
            UpAxis::Z => [x, -z, y],
        };
        turned.map(|length| self.scale.apply(length))
    }
}
