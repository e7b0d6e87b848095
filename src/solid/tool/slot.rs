//! The tools of a straight groove.

use glam::DVec3;

use super::crease::Creases;
use super::erosion::Walls;
use super::labelled::{Anchor, Sweep, Tool};
use crate::gmap::Dart;
use crate::solid::boolean::Boolean;
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::Plane;

pub(crate) struct Slot {
    /// The ends of its middle line, on the face.
    pub ends: [DVec3; 2],
    pub outward: DVec3,
    pub width: f64,
    pub depth: f64,
}

/// What a slot takes from behind some faces. Where it reaches the edge of one, it runs on through
/// the side that leans out there. `near` must hold the faces' neighbours.
pub(crate) fn slot(
    near: &Reading,
    faces: &[Dart],
    slot: &Slot,
    anchor: &Anchor,
) -> Result<Tool, SolidError> {
    let along = (slot.ends[1] - slot.ends[0]).normalize();
    let half = slot.outward.cross(along) * slot.width / 2.0;
    // A slot is told to run to the edge by ends far beyond it, where rounding would tilt its sides.
    let (center, size) = (near.shape.extent().center(), near.shape.extent().diagonal());
    let middle = slot.ends[0] + along * (center - slot.ends[0]).dot(along);
    let [start, end] =
        slot.ends.map(|it| middle + along * (it - middle).dot(along).clamp(-size, size));
    let down = slot.outward * -slot.depth;
    let section = [
        (start - half, anchor.label("right")),
        (start - half + down, anchor.label("bottom")),
        (start + half + down, anchor.label("left")),
        (start + half, anchor.label("top")),
    ];
    let ends = [(start, "start"), (end, "end")]
        .map(|(point, role)| (Plane { point, normal: along }, anchor.label(role)));
    let Some(strip) = (Sweep { section: &section, direction: along, ends }).tool() else {
        return Ok(Tool::default());
    };
    let depth_of = |side: &Dart| if faces.contains(side) { slot.depth } else { 0.0 };
    let thicknesses: Vec<_> = near.sides.iter().map(depth_of).collect();
    let labels = &|_| [anchor.label("bottom"), anchor.label("rim")];
    let walls = Walls { shape: &near.shape, thicknesses: &thicknesses, labels };
    let (creases, mut all) = (Creases::of(&near.shape), Tool::default());
    for piece in (0..near.sides.len()).flat_map(|face| walls.behind(face, &creases)) {
        let taken = strip.clone().combine(Boolean::Intersect, &piece)?;
        if !taken.shape.faces.is_empty() {
            all = taken.combine(Boolean::Union, &all)?;
        }
    }
    Ok(all)
}
