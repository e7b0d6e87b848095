//! Shifting a far-away model for the formats whose numbers have 32 bits, or about seven digits.

use std::fmt;
use std::str::FromStr;

use glam::DVec3;

use super::lines::spaced;
use crate::mesh::Polygons;

/// A model this many times farther away than it is large has only four digits left for its shape.
const FAR_FOR_ITS_SIZE: f64 = 1000.0;
/// From here on, 32 bits no longer hold thousandths.
const FAR: f64 = 10_000.0;
const REMARK: &str = "Palimpsest origin ";

/// The point that has the coordinates 0 0 0 in a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Origin(pub(super) DVec3);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write X,Y,Z, such as 500000,0,5400000")]
pub(crate) struct NoPoint;

impl Origin {
    /// A round point near the polygons, if they would lose their shape without one.
    pub(super) fn needed_by(polygons: &Polygons) -> Option<Self> {
        let (low, high) = polygons.bounds();
        let center = low.midpoint(high);
        let (size, distance) = (low.distance(high), center.abs().max_element());
        let is_far = distance > FAR_FOR_ITS_SIZE * size || (distance > FAR && distance > size);
        if !is_far || !size.is_normal() {
            return None;
        }
        // Through text, a multiple of a power of ten keeps its short decimal form.
        let exponent = size.log10().round() as i32;
        let rounded = |axis: f64| format!("{}e{exponent}", (axis / 10_f64.powi(exponent)).round());
        let axes = center.to_array().map(|axis| rounded(axis).parse().unwrap_or(axis) + 0.0);
        Some(Self(axes.into()))
    }

    /// What a file says of its origin.
    pub(super) fn remark(self) -> String {
        format!("{REMARK}{}", spaced(self.0.to_array()))
    }

    pub(super) fn of_remark(remark: &str) -> Option<Self> {
        remark.strip_prefix(REMARK)?.parse().ok()
    }
}

/// Three numbers, parted by commas or spaces, and perhaps in brackets as messages give them.
impl FromStr for Origin {
    type Err = NoPoint;

    fn from_str(text: &str) -> Result<Self, NoPoint> {
        let words = text.split([',', ' ', '(', ')']).filter(|word| !word.is_empty());
        let axes: Vec<f64> =
            words.map(str::parse).collect::<Result<_, _>>().map_err(|_| NoPoint)?;
        let point = DVec3::from_array(axes.try_into().map_err(|_| NoPoint)?);
        if point.is_finite() { Ok(Self(point)) } else { Err(NoPoint) }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let DVec3 { x, y, z } = self.0;
        write!(f, "({x}, {y}, {z})")
    }
}
