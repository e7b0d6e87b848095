//! One volume of a map as triangles.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::gmap::{Dart, GMap, OrbitType};
use crate::mesh::Triangulator;
use crate::solid::Extent;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    /// Counterclockwise from outside.
    pub corners: [u32; 3],
    pub face: u32,
}

/// Seams are left out, and so are faces that have this volume on both sides.
#[derive(Debug)]
pub(crate) struct Body {
    /// No two are equal.
    pub points: Vec<DVec3>,
    pub triangles: Vec<Triangle>,
    /// A dart of each face, which turns counterclockwise from outside.
    pub faces: Vec<Dart>,
    /// The edges of faces that do not close.
    pub wires: Vec<[u32; 2]>,
    pub is_closed: bool,
    pub extent: Extent,
}

impl Body {
    /// The volume of a dart.
    pub fn of(map: &GMap, dart: Dart) -> Self {
        let mut darts = map.orbit(dart, OrbitType::VOLUME);
        darts.sort_unstable();
        Self::read(map, &darts)
    }

    /// `darts` are all those of the volume, in rising order.
    pub(super) fn read(map: &GMap, darts: &[Dart]) -> Self {
        let (mut points, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |dart: Dart| {
            // Adding 0 gives −0 the bits of 0.
            let point = map.point(dart) + 0.0;
            *numbers.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        let is_inside = |dart: Dart| {
            let behind = if map.dimension() < 3 { dart } else { map.alpha(dart, 3) };
            behind != dart && darts.binary_search(&behind).is_ok()
        };
        let (mut triangles, mut faces, mut wires) = (Vec::new(), Vec::new(), Vec::new());
        let (mut seen, mut cut) = (FxHashSet::default(), Triangulator::default());
        for side in map.outward_darts(darts[0]) {
            if seen.contains(&side) || is_inside(side) {
                continue;
            }
            seen.extend(map.corners(side).0);
            cut.face(map, side);
            let corners: Vec<_> = cut.corners.iter().map(|&corner| number(corner)).collect();
            if !cut.is_closed {
                wires.extend(corners.windows(2).map(|ends| [ends[0], ends[1]]));
                continue;
            }
            let face = faces.len() as u32;
            faces.push(side);
            for triangle in &cut.triangles {
                let [a, b, c] = triangle.map(|at| corners[at]);
                if a != b && b != c && c != a {
                    triangles.push(Triangle { corners: [a, b, c], face });
                }
            }
        }
        let is_sewn = |&dart: &Dart| (0..3).all(|label| map.alpha(dart, label) != dart);
        let extent = Extent::of(points.iter().copied());
        Self { points, triangles, faces, wires, is_closed: darts.iter().all(is_sewn), extent }
    }

    pub fn corners(&self, triangle: &Triangle) -> [DVec3; 3] {
        triangle.corners.map(|corner| self.points[corner as usize])
    }

    /// Outward, and as long as the triangle's area.
    pub fn area_vector(&self, triangle: &Triangle) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a) / 2.0
    }

    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|triangle| self.area_vector(triangle).length()).sum()
    }

    /// 0 if the body is open. It means nothing if the body passes through itself.
    pub fn volume(&self) -> f64 {
        if !self.is_closed {
            return 0.0;
        }
        let apex = self.extent.center();
        let cone = |it: &Triangle| self.area_vector(it).dot(self.corners(it)[0] - apex) / 3.0;
        self.triangles.iter().map(cone).sum()
    }
}
