//! Where on a face the user has clicked, which is where an operation with a `place` goes.

use std::collections::BTreeSet;

use glam::DVec3;

use super::Pick;
use crate::gmap::{GMap, Links, OrbitType, Value};
use crate::rule::{Arguments, FaceFrame, Operation};

/// A larger volume would take too long to measure, and is taken to be seen from outside.
const MAX_MEASURED: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) struct Spot {
    pub face: Pick,
    point: DVec3,
    frame: FaceFrame,
    /// The parameters that the user has set since the click, which it leaves alone.
    overruled: BTreeSet<String>,
}

impl Spot {
    pub fn new(map: &GMap, face: Pick, point: DVec3, toward_eye: DVec3) -> Option<Self> {
        let normal = map.area_vector(face.dart).try_normalize()?;
        let is_small =
            map.collect_orbit(face.dart, OrbitType::VOLUME, MAX_MEASURED, &mut Vec::new());
        let turns_outward = if is_small { None } else { Some(normal.dot(toward_eye) > 0.0) };
        let frame = FaceFrame::new(map, face.dart, map.outward(face.dart, turns_outward));
        Some(Self { face, point, frame, overruled: BTreeSet::new() })
    }

    pub fn overrule(&mut self, parameter: &str) {
        self.overruled.insert(parameter.to_owned());
    }

    /// Sets the parameters of the operation's place, each within its range.
    pub fn place(&self, operation: &Operation, arguments: &mut Arguments) {
        let Some(placement) = &operation.guard.controls.placement else { return };
        let Ok(bound) = operation.bind(arguments) else { return };
        for (name, number) in placement.click(&self.frame, self.point, &bound) {
            let range = operation.parameter(name).and_then(|parameter| parameter.range());
            let number = range.map_or(number, |range| number.clamp(*range.start(), *range.end()));
            if !self.overruled.contains(name) {
                arguments.insert(name.to_owned(), Value::Number(number));
            }
        }
    }
}
