//! As much of the geometry of a piece as it takes to tell where it lies among some planes.

use glam::DVec3;
use rustc_hash::FxHashSet;

use crate::gmap::{Dart, GMap};
use crate::mesh::Triangulator;
use crate::naming::{Kind, Side};
use crate::plane::{Plane, clip};
use crate::tolerance;

#[derive(Clone)]
pub(super) enum Shape {
    /// A face as convex polygons, or an edge as one with two corners.
    Polygons(Vec<Vec<DVec3>>),
    /// A solid or a vertex, by its corners alone.
    Corners(Vec<DVec3>),
}

impl Shape {
    pub fn of(map: &GMap, orbit: &[Dart], kind: Kind) -> Self {
        match kind {
            Kind::Face => {
                let mut face = Triangulator::default();
                face.face(map, orbit[0]);
                let corners =
                    |triangle: &[usize; 3]| triangle.map(|at| map.point(face.corners[at]));
                Self::Polygons(face.triangles.iter().map(|it| corners(it).into()).collect())
            }
            Kind::Edge => {
                let ends = [orbit[0], map.alpha(orbit[0], 0)].map(|end| map.point(end));
                Self::Polygons(vec![ends.into()])
            }
            Kind::Solid | Kind::Vertex => {
                Self::Corners(orbit.iter().map(|&dart| map.point(dart)).collect())
            }
        }
    }

    pub fn corners(&self) -> impl Iterator<Item = DVec3> {
        let lists = match self {
            Self::Polygons(polygons) => &polygons[..],
            Self::Corners(corners) => std::slice::from_ref(corners),
        };
        lists.iter().flatten().copied()
    }

    pub fn is_face(&self) -> bool {
        matches!(self, Self::Polygons(polygons) if polygons.iter().all(|it| it.len() > 2))
    }

    pub fn is_edge(&self) -> bool {
        matches!(self, Self::Polygons(polygons) if polygons.first().is_some_and(|it| it.len() == 2))
    }

    /// Those of a face or an edge, each once.
    pub fn distinct_corners(&self) -> Vec<DVec3> {
        let Self::Polygons(polygons) = self else { return Vec::new() };
        let mut seen = FxHashSet::default();
        let is_new = |corner: &DVec3| seen.insert(corner.to_array().map(f64::to_bits));
        polygons.iter().flatten().copied().filter(is_new).collect()
    }

    /// Nothing if it lies in the plane, or on both sides.
    pub fn side_of(&self, plane: Plane) -> Option<Side> {
        match [plane.reversed(), plane].map(|it| reaches_beyond(self.corners(), it)) {
            [true, false] => Some(Side::Behind),
            [false, true] => Some(Side::InFront),
            _ => None,
        }
    }

    /// What lies behind a plane and what lies in front, if that passes through a face or an edge.
    pub fn parted_by(&self, plane: Plane) -> Option<[Self; 2]> {
        let Self::Polygons(polygons) = self else { return None };
        let [behind, in_front] = [plane.reversed(), plane].map(|plane| {
            let reaching = polygons.iter().filter(|it| reaches_beyond(it.iter().copied(), plane));
            reaching.map(|polygon| in_front_of(polygon, plane)).collect::<Vec<_>>()
        });
        let is_parted = !behind.is_empty() && !in_front.is_empty();
        is_parted.then_some([Self::Polygons(behind), Self::Polygons(in_front)])
    }

    /// Whether some of it lies clearly in front of all the planes.
    pub fn reaches_into(&self, planes: &[Plane]) -> bool {
        match self {
            Self::Corners(_) => planes.iter().all(|&plane| reaches_beyond(self.corners(), plane)),
            Self::Polygons(polygons) => polygons.iter().any(|polygon| {
                let trim = |left: Vec<_>, &plane| in_front_of(&left, clearly_beyond(plane));
                !planes.iter().fold(polygon.clone(), trim).is_empty()
            }),
        }
    }
}

/// Whether two planes are one, whichever way they face.
pub(super) fn are_flush(first: Plane, second: Plane) -> bool {
    first.normal.dot(second.normal).abs() > tolerance::FLUSH_COSINE
        && first.height(second.point).abs() <= margin(first)
}

pub(super) fn lies_in(point: DVec3, plane: Plane) -> bool {
    plane.height(point).abs() <= margin(plane)
}

/// Nothing if it lies in the plane.
pub(super) fn side_of_point(point: DVec3, plane: Plane) -> Option<Side> {
    let side = if plane.height(point) > 0.0 { Side::InFront } else { Side::Behind };
    (!lies_in(point, plane)).then_some(side)
}

fn margin(plane: Plane) -> f64 {
    tolerance::least_size(plane.point.abs().max_element())
}

fn clearly_beyond(plane: Plane) -> Plane {
    plane.shifted(margin(plane))
}

fn reaches_beyond(mut points: impl Iterator<Item = DVec3>, plane: Plane) -> bool {
    let margin = margin(plane);
    points.any(|point| plane.height(point) > margin)
}

pub(super) fn in_front_of(polygon: &[DVec3], plane: Plane) -> Vec<DVec3> {
    clip(polygon, |corner| plane.height(corner))
}
