//! The figures by which the shapes of two models are compared.

use glam::DVec3;

use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::tolerance;

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// What the closed volumes hold, added up.
    pub volume: f64,
    pub area: f64,
    pub painted_area: f64,
    /// The middle of the surface. It tells of a part that has moved and kept its size.
    pub center: DVec3,
    pub vertices: usize,
    pub edges: usize,
    pub faces: usize,
    pub volumes: usize,
}

impl Shape {
    pub(super) fn of(map: &GMap) -> Self {
        let area_of = |dart| map.area_vector(dart).length();
        let (faces, volumes) = (map.orbits(OrbitType::FACE), map.orbits(OrbitType::VOLUME));
        let painted = map.orbits(OrbitType::SIDE).into_iter().filter(|&it| map.color(it).is_some());
        let area = sum(faces.iter().map(|&face| area_of(face)));
        // Sums are taken near the model, which may lie far from the origin.
        let origin = faces.first().map_or(DVec3::ZERO, |&face| map.point(face));
        let moment: DVec3 = faces.iter().map(|&face| face_moment(map, face, origin)).sum();
        Self {
            volume: sum(volumes.iter().map(|&volume| enclosed(map, volume))),
            area,
            painted_area: sum(painted.map(area_of)),
            center: if area > 0.0 { origin + moment / area } else { DVec3::ZERO },
            vertices: map.orbit_count(OrbitType::VERTEX),
            edges: map.orbit_count(OrbitType::EDGE),
            faces: faces.len(),
            volumes: volumes.len(),
        }
    }

    /// Such as "volume 2 → 1.5", for each figure that differs.
    pub(super) fn differences(&self, new: &Self) -> Vec<String> {
        let mut differences = Vec::new();
        for (noun, old, new) in [
            ("volume", self.volume, new.volume),
            ("area", self.area, new.area),
            ("painted area", self.painted_area, new.painted_area),
        ] {
            if (old - new).abs() > tolerance::NEGLIGIBLE_SHARE * old.max(new) {
                differences.push(format!("{noun} {} → {}", rounded(old), rounded(new)));
            }
        }
        let shift = self.center.distance(new.center);
        if differences.is_empty() && shift > tolerance::SAME_PLACE {
            differences.push(format!("the middle of the surface moves by {}", rounded(shift)));
        }
        for (noun, old, new) in [
            ("vertices", self.vertices, new.vertices),
            ("edges", self.edges, new.edges),
            ("faces", self.faces, new.faces),
            ("volumes", self.volumes, new.volumes),
        ] {
            if old != new {
                differences.push(format!("{noun} {old} → {new}"));
            }
        }
        differences
    }
}

/// Unlike that of the standard library, this is 0 for no numbers, and not -0.
fn sum(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.fold(0.0, |sum, number| sum + number)
}

/// To seven digits, which is enough to show any difference that counts.
fn rounded(number: f64) -> f64 {
    format!("{number:.6e}").parse().unwrap_or(number)
}

/// The centre of gravity of a face from `origin`, times its area.
fn face_moment(map: &GMap, face: Dart, origin: DVec3) -> DVec3 {
    let (normal, apex) = (map.area_vector(face).normalize_or_zero(), map.point(face) - origin);
    let (corners, _) = map.corners(face);
    let triangle = |&corner: &Dart| {
        let (from, to) = (map.point(corner) - origin, map.point(map.alpha(corner, 0)) - origin);
        let area = (from - apex).cross(to - apex).dot(normal) / 2.0;
        (apex + from + to) / 3.0 * area
    };
    corners.iter().map(triangle).sum()
}

/// What a volume holds, or 0 if it is open.
fn enclosed(map: &GMap, volume: Dart) -> f64 {
    let corners = map.outward_darts(volume);
    if corners.iter().any(|&corner| map.alpha(corner, 2) == corner) {
        return 0.0;
    }
    let origin = map.point(volume);
    let mut sum = 0.0;
    for side in Visited::default().one_per_orbit(map, corners, OrbitType::SIDE) {
        sum += map.area_vector(side).dot(map.face_center(side) - origin) / 3.0;
    }
    sum
}
