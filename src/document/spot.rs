//! Where on a face the user has clicked, which is where an opening goes.

use glam::DVec3;

use super::{Document, Mode, Pick};
use crate::gmap::{Dart, GMap, Value};
use crate::rule::Arguments;
use crate::scene::Probe;

/// The parameter that a click sets, in an operation that also has a `width`.
pub(super) const SHIFT: &str = "shift";

#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    face: Dart,
    /// From the middle of the face, to the right as the user sees it.
    across: f64,
    half_width: f64,
}

impl Spot {
    /// Measures as `frame` in `rules/carve.rules` does.
    fn new(map: &GMap, face: Dart, point: DVec3, toward_eye: DVec3) -> Option<Self> {
        let normal = map.area_vector(face).try_normalize()?;
        let out = normal * normal.dot(toward_eye).signum();
        let up = if out.y.abs() > 0.999 { DVec3::NEG_Z * out.y } else { DVec3::Y };
        let right = up.cross(out).normalize();
        let places = map.corners(face).0.into_iter().map(|corner| map.point(corner).dot(right));
        let (low, high) = (places.clone().reduce(f64::min)?, places.reduce(f64::max)?);
        let across = point.dot(right) - low.midpoint(high);
        Some(Self { face, across, half_width: (high - low) / 2.0 })
    }

    /// A round number that keeps an opening half its width from the ends of the face. A click
    /// that a centred opening would cover means the middle.
    fn shift(self, width: f64) -> f64 {
        if width <= 0.0 || self.across.abs() < width / 2.0 || self.half_width <= width {
            return 0.0;
        }
        let per_unit = 10_f64.powf(-(width / 4.0).log10().floor());
        let room = ((self.half_width - width) * per_unit).floor();
        (self.across * per_unit).round().clamp(-room, room) / per_unit
    }
}

impl Document {
    /// Notes the place of a click. An exploded or sectioned model tells none, since it shows its
    /// faces elsewhere or from within.
    pub fn point_at(&mut self, probe: &Probe) {
        let is_whole = probe.section.is_none() && self.look.explode == [0.0; 3];
        self.spot = self.current_stage().ok().filter(|_| is_whole).and_then(|stage| {
            let (face, depth) = stage.scene.hit(probe)?;
            let point = stage.scene.origin() + (probe.origin + probe.direction * depth).as_dvec3();
            Spot::new(stage.map(), face, point, -probe.direction.as_dvec3())
        });
    }

    /// An opening's arguments with the shift of the click, if that was on the one picked face.
    pub(super) fn placed(&self, arguments: &Arguments) -> Option<Arguments> {
        let (Some(Value::Number(_)), Some(&Value::Number(width))) =
            (arguments.get(SHIFT), arguments.get("width"))
        else {
            return None;
        };
        let spot = self.spot.filter(|spot| {
            self.picks.len() == 1 && self.is_picked(Pick { dart: spot.face, mode: Mode::Face })
        })?;
        let mut placed = arguments.clone();
        placed.insert(SHIFT.into(), Value::Number(spot.shift(width)));
        Some(placed)
    }
}
