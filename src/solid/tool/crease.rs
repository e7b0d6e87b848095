//! An edge of a solid, with the faces beside it and at its ends.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::solid::shape::{Plane, Polyhedron};

/// A face ends an edge only if it stands across it by more than this sine, about 6 degrees.
const ACROSS: f64 = 0.1;
/// Two faces are flush if the sine of their angle is below this.
const FLUSH: f64 = 1e-6;

/// Which faces of a polyhedron meet at each edge and at each point.
pub(super) struct Creases<'a> {
    shape: &'a Polyhedron,
    at_edge: FxHashMap<u32, Vec<usize>>,
    at_point: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Crease {
    pub ends: [DVec3; 2],
    pub direction: DVec3,
    /// The face that it runs counterclockwise around, and the other one.
    pub faces: [usize; 2],
    pub normals: [DVec3; 2],
    /// At each end, the face that stands most squarely across it.
    pub end_faces: [Option<usize>; 2],
}

impl<'a> Creases<'a> {
    pub fn of(shape: &'a Polyhedron) -> Self {
        let (mut at_edge, mut at_point) =
            (FxHashMap::default(), vec![Vec::new(); shape.points.len()]);
        for (number, face) in shape.faces.iter().enumerate() {
            for edge in &face.edges {
                at_edge.entry(edge.id).or_insert_with(Vec::new).push(number);
                at_point[edge.from as usize].push(number);
            }
        }
        Self { shape, at_edge, at_point }
    }

    /// Nothing if the other face has not been read.
    pub fn get(&self, face: usize, edge: usize) -> Option<Crease> {
        let edge = self.shape.faces[face].edges[edge];
        let other = *self.at_edge[&edge.id].iter().find(|&&other| other != face)?;
        let ends = edge.ends(&self.shape.points);
        let direction = (ends[1] - ends[0]).try_normalize()?;
        let normal = |face: usize| self.shape.faces[face].plane.normal;
        let squareness = |face: usize| normal(face).dot(direction).abs();
        let end_faces = [edge.from, edge.to].map(|point| {
            let across =
                self.at_point[point as usize].iter().copied().filter(|&it| squareness(it) > ACROSS);
            across.max_by(|&a, &b| squareness(a).total_cmp(&squareness(b)))
        });
        let faces = [face, other];
        Some(Crease { ends, direction, faces, normals: faces.map(normal), end_faces })
    }
}

impl Crease {
    /// The direction that leads square from the edge into each of its faces.
    pub fn into_faces(self) -> [DVec3; 2] {
        [self.normals[0].cross(self.direction), self.direction.cross(self.normals[1])]
    }

    /// The sine of the angle between the normals: above 0 for a ridge, and below for a valley.
    pub fn sharpness(&self) -> f64 {
        self.normals[0].cross(self.normals[1]).dot(self.direction)
    }

    pub fn is_flat(&self) -> bool {
        self.sharpness().abs() < FLUSH
    }

    pub fn square_end(&self, end: usize) -> Plane {
        Plane { point: self.ends[end], normal: self.direction }
    }

    /// Whether the edge, made longer at one end, would come out through the front of a plane.
    pub fn leaves_through(&self, end: usize, plane: Plane) -> bool {
        (plane.normal.dot(self.direction) > 0.0) == (end == 1)
    }
}
