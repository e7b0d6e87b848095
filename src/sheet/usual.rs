//! The views to begin with.

use glam::DVec3;

use crate::solid::Extent;
use crate::unit::Unit;
use crate::view::{Bearing, Projection};

/// In metres above the foot of the model, as is usual for a plan.
const PLAN_HEIGHT: f64 = 1.2;

/// One projection of each kind for a model with this extent, the plan first. The section and the
/// elevation show its long side. Their places are round numbers of `unit`.
pub(crate) fn usual_projections(extent: Extent, unit: Unit) -> [Projection; 4] {
    let is_empty = extent.low.x > extent.high.x;
    let extent = if is_empty { Extent::of([DVec3::ZERO, DVec3::Y * 3.0]) } else { extent };
    let (size, center) = (extent.high - extent.low, extent.center());
    // A model with foundations is still cut above the ground.
    let ground = if extent.low.y < 0.0 && center.y > 0.0 { 0.0 } else { extent.low.y };
    let height = (ground + PLAN_HEIGHT).min(center.y);
    let step = 10f64.powf((unit.count(extent.diagonal()).max(1e-9) / 100.0).log10().floor());
    let round = |length: f64| unit.in_metres((unit.count(length) / step).round() / step.recip());
    // A building near the origin is mostly built around an axis through it.
    let axis =
        |middle: f64, width: f64| if middle.abs() < width / 5.0 { 0.0 } else { round(middle) };
    let looking = if size.x >= size.z { Bearing::NORTH } else { Bearing::WEST };
    [
        Projection::Plan { height: round(height) },
        Projection::Section { x: axis(center.x, size.x), z: axis(center.z, size.z), looking },
        Projection::Elevation { from: looking.turned(180.0) },
        Projection::Axonometric { from: Bearing::SOUTH_EAST, tilt: Projection::ISOMETRIC_TILT },
    ]
}
