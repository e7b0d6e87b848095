//! What is left of a solid when a wall is taken from behind each of its faces.
//!
//! A wall is the prism behind its face, and a wedge along each edge where the walls would
//! otherwise leave a gap. Since they are subtracted, walls may run into each other, a narrow part
//! may be solid wall, and what is left may come in pieces.

use super::crease::{Crease, Creases};
use super::labelled::{Anchor, Label, Sweep, Tool};
use super::prism::prism;
use crate::gmap::Dart;
use crate::rule::Effort;
use crate::solid::boolean::Boolean;
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::{Plane, Polyhedron};
use crate::tolerance;

/// A corner of a wall that would reach further than this many thicknesses is cut off.
const MITRE_LIMIT: f64 = 4.0;
/// What each point of a polyhedron costs in one subtraction from it.
const VISITS_PER_POINT: u64 = 8;

pub(super) struct Walls<'a> {
    pub shape: &'a Polyhedron,
    /// For each face. At 0, it has no wall.
    pub thicknesses: &'a [f64],
    /// For the back of the wall behind a face, and for its ends.
    pub labels: &'a dyn Fn(usize) -> [Label; 2],
}

impl Walls<'_> {
    /// The prism behind a face and its wedges.
    pub(super) fn behind(&self, face: usize, creases: &Creases<'_>) -> Vec<Tool> {
        let (thickness, own) = (self.thicknesses[face], &self.shape.faces[face]);
        if thickness == 0.0 || own.area == 0.0 {
            return Vec::new();
        }
        let [back, end] = (self.labels)(face);
        let offset = own.plane.normal * -thickness;
        let mut pieces =
            vec![prism(self.shape, &[face], offset, [end.clone(), back], |_, _| end.clone())];
        let edges = (0..own.edges.len()).filter_map(|edge| creases.get(face, edge));
        pieces.extend(edges.filter_map(|crease| self.wedge(crease)));
        pieces
    }

    /// Carries the wall of the crease's first face on to where it meets the back of the other's.
    fn wedge(&self, crease: Crease) -> Option<Tool> {
        let [own, other] = crease.faces.map(|face| self.thicknesses[face]);
        let beyond = -crease.into_faces()[0];
        let cosine = crease.normals[0].dot(crease.normals[1]);
        let reach = (own * cosine - other) / crease.sharpness();
        let least = tolerance::least_size(crease.ends[0].abs().max_element());
        if crease.is_flat() || reach <= least {
            return None;
        }
        let reach = reach.min(MITRE_LIMIT * own.max(other));
        let [back, end] = (self.labels)(crease.faces[0]);
        let behind = crease.ends[0] - crease.normals[0] * own;
        let section =
            [(crease.ends[0], end.clone()), (behind, back), (behind + beyond * reach, end.clone())];
        let between = |planes: [Plane; 2]| {
            let ends = planes.map(|plane| (plane, end.clone()));
            Sweep { section: &section, direction: crease.direction, ends }.tool()
        };
        between([0, 1].map(|at| self.end_of_wedge(&crease, at)))
            .or_else(|| between([0, 1].map(|at| crease.square_end(at))))
    }

    /// A wedge runs out of the solid, or on to the back of the wall that it meets.
    fn end_of_wedge(&self, crease: &Crease, end: usize) -> Plane {
        let Some(face) = crease.end_faces[end] else { return crease.square_end(end) };
        let plane = Plane { point: crease.ends[end], ..self.shape.faces[face].plane };
        if crease.leaves_through(end, plane) {
            plane
        } else {
            plane.shifted(-self.thicknesses[face])
        }
    }

    pub(super) fn take_from(&self, mut rest: Tool, effort: &Effort) -> Result<Tool, SolidError> {
        let creases = Creases::of(self.shape);
        for face in 0..self.shape.faces.len() {
            for piece in self.behind(face, &creases) {
                effort.spend(VISITS_PER_POINT * rest.shape.points.len() as u64);
                effort.check().map_err(|_| SolidError::Stopped)?;
                if !rest.shape.faces.is_empty() {
                    rest = rest.combine(Boolean::Subtract, &piece)?;
                }
            }
        }
        Ok(rest)
    }
}

/// The room within the walls of a whole solid. It must reach one of the faces that are `open`.
pub(crate) fn cavity(
    solid: &Reading,
    thicknesses: &[f64],
    open: &[Dart],
    effort: &Effort,
) -> Result<Tool, SolidError> {
    let label = |face: usize, role| Anchor::face(solid.sides[face]).label(role);
    let whole = Tool {
        shape: solid.shape.clone().compacted(),
        labels: (0..solid.sides.len()).map(|face| vec![label(face, "mouth")]).collect(),
        ..Tool::default()
    };
    let labels = &|face| [label(face, "inner"), label(face, "end")];
    let cavity = Walls { shape: &solid.shape, thicknesses, labels }.take_from(whole, effort)?;
    let mouths: Vec<_> = open.iter().map(|&side| Anchor::face(side).label("mouth")).collect();
    if !cavity.labels.iter().flatten().any(|label| mouths.contains(label)) {
        return Err(SolidError::Unfit("the walls are too thick for this face"));
    }
    Ok(cavity)
}
