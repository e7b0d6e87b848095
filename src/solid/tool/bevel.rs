//! The tools that chamfer or round edges: taken from a ridge, and added to a valley.

use glam::DVec3;

use super::crease::{Crease, Creases};
use super::labelled::{Anchor, Label, Sweep, Tool};
use crate::gmap::{Dart, OrbitType};
use crate::solid::boolean::Boolean;
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::{Outline, Plane};
use crate::tolerance;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Bevel {
    /// It reaches this far into each face.
    Chamfer {
        size: f64,
        segments: usize,
    },
    Round {
        radius: f64,
        segments: usize,
    },
}

/// A tool for each edge, which is given by a dart that turns outward and one of the other face.
/// Edges between flush faces get none. `near` must hold the faces around their ends.
pub(crate) fn bevel(
    near: &Reading,
    edges: &[[Dart; 2]],
    bevel: Bevel,
) -> Result<Vec<(Boolean, Tool)>, SolidError> {
    let all = Creases::of(&near.shape);
    let mut creases = Vec::new();
    for (face, own) in near.shape.faces.iter().enumerate() {
        for edge in 0..own.edges.len() {
            if let Some(&darts) = edges.iter().find(|darts| Some(darts[0]) == near.dart(face, edge))
            {
                creases
                    .extend(all.get(face, edge).filter(|it| !it.is_flat()).map(|it| (darts, it)));
            }
        }
    }
    let tool = |&(darts, crease): &([Dart; 2], Crease)| {
        let anchor = Anchor::new(&darts, OrbitType::of(&[0]));
        let section = bevel.section(&crease, near, &anchor)?;
        let ends = [0, 1].map(|end| match end_plane(&crease, end, &creases, near) {
            (plane, Some(face)) => (plane, Label::Continues(near.sides[face])),
            (plane, None) => (plane, anchor.label("end")),
        });
        let tool = Sweep { section: &section, direction: crease.direction, ends }.tool();
        let boolean = if crease.sharpness() > 0.0 { Boolean::Subtract } else { Boolean::Union };
        Ok((boolean, tool.ok_or(SolidError::Unfit("an edge is too short for this size"))?))
    };
    creases.iter().map(tool).collect()
}

impl Bevel {
    /// The edge, and the arc from its first face to its second.
    fn section(
        self,
        crease: &Crease,
        near: &Reading,
        anchor: &Anchor,
    ) -> Result<Vec<(DVec3, Label)>, SolidError> {
        let [first, second] = crease.into_faces();
        let tangent_of_half = (first - second).length() / (first + second).length();
        let (size, segments) = match self {
            Self::Chamfer { size, segments } => (size, segments),
            Self::Round { radius, segments } => (radius / tangent_of_half, segments),
        };
        for (face, way) in crease.faces.into_iter().zip([first, second]) {
            let outline = Outline::of(&near.shape.faces[face], &near.shape.points);
            let reached = |share| crease.ends[0].lerp(crease.ends[1], share) + way * size;
            let slack = tolerance::coincidence(crease.ends[0].abs().max_element());
            let fits = |point| outline.covers(point) || outline.passes_near(point, slack);
            if !(0..=8).any(|at| fits(reached(f64::from(at) / 8.0))) {
                return Err(SolidError::Unfit(
                    "the size is more than a face beside the edge has room for",
                ));
            }
        }
        let (corner, radius) = (crease.ends[0], size * tangent_of_half);
        let outward = crease.normals.map(|normal| normal * crease.sharpness().signum());
        let center = corner + first * size - outward[0] * radius;
        let turn = libm::atan2(outward[0].cross(outward[1]).length(), outward[0].dot(outward[1]));
        let sideways = outward[1].reject_from_normalized(outward[0]).normalize();
        let mut section = vec![(corner, anchor.label("flank"))];
        for at in 0..segments {
            let (sine, cosine) = libm::sincos(turn * at as f64 / segments as f64);
            let point = center + (outward[0] * cosine + sideways * sine) * radius;
            section.push((point, anchor.label(&format!("facet_{at}"))));
        }
        section.push((corner + second * size, anchor.label("flank")));
        Ok(section)
    }
}

/// Two like edges that meet are mitred. Any other runs on to the face at its end, which is
/// then given too.
fn end_plane(
    crease: &Crease,
    end: usize,
    all: &[([Dart; 2], Crease)],
    near: &Reading,
) -> (Plane, Option<usize>) {
    let point = crease.ends[end];
    let away = |crease: &Crease| {
        if crease.ends[0] == point { crease.direction } else { -crease.direction }
    };
    let others = all.iter().map(|(_, other)| other).filter(|other| other.ends != crease.ends);
    let meeting: Vec<_> = others.filter(|other| other.ends.contains(&point)).collect();
    let across = crease.end_faces[end].map(|face| Plane { point, ..near.shape.faces[face].plane });
    let runs_out =
        crease.sharpness() > 0.0 && across.is_some_and(|it| crease.leaves_through(end, it));
    if let [other] = meeting[..] {
        let is_alike = (other.sharpness() - crease.sharpness()).abs() < tolerance::LEANING;
        if (is_alike || !runs_out) && other.sharpness() * crease.sharpness() > 0.0 {
            return (Plane { point, normal: (away(crease) - away(other)).normalize() }, None);
        }
    }
    (across.unwrap_or(crease.square_end(end)), crease.end_faces[end])
}
