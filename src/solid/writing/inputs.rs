//! The faces of both operands in one row, as a Boolean numbers them, and what they are in the map.

use glam::DVec3;

use crate::gmap::{Dart, GMap};
use crate::naming::ToolUse;
use crate::solid::boolean::{Along, Boolean};
use crate::solid::operand::{HoledFace, Reading, Solid};
use crate::solid::shape::{Plane, Polyhedron};
use crate::solid::tool::{Label, Tool};

#[derive(Clone, Copy)]
pub(in crate::solid) enum ToolFaces<'a> {
    OfMap { reading: &'a Reading, seam_darts: &'a [Dart], usage: &'a ToolUse, is_deleted: bool },
    Shaped { tool: &'a Tool, time: usize },
}

pub(in crate::solid) struct Inputs<'a> {
    pub boolean: Boolean,
    pub solid: Option<&'a Solid>,
    /// A dart of the solid.
    pub dart: Dart,
    pub near: &'a Reading,
    pub tool: ToolFaces<'a>,
}

impl<'a> ToolFaces<'a> {
    pub fn shape(self) -> &'a Polyhedron {
        match self {
            Self::OfMap { reading, .. } => &reading.shape,
            Self::Shaped { tool, .. } => &tool.shape,
        }
    }
}

impl Inputs<'_> {
    /// Whether the tool becomes a solid of its own.
    pub(super) fn is_new_solid(&self) -> bool {
        self.solid.is_none() && self.boolean == Boolean::Union
    }

    /// The number of a face within the tool, if it is the tool's.
    pub(super) fn in_tool(&self, face: usize) -> Option<usize> {
        face.checked_sub(self.near.sides.len())
    }

    pub(super) fn face_count(&self) -> usize {
        self.near.sides.len() + self.tool.shape().faces.len()
    }

    /// The face of the map that a face is, or is a part of.
    pub(super) fn side(&self, face: usize) -> Option<Dart> {
        match (self.in_tool(face), self.tool) {
            (None, _) => Some(self.near.sides[face]),
            (Some(face), ToolFaces::OfMap { reading, .. }) => Some(reading.sides[face]),
            (Some(_), ToolFaces::Shaped { .. }) => None,
        }
    }

    /// All the loops of a face that was read without some.
    pub(super) fn partly_read(&self, map: &GMap, face: usize) -> Option<&HoledFace> {
        self.near.partial.binary_search(&face).ok()?;
        self.solid?.holed(map, self.near.sides[face])
    }

    pub(super) fn labels(&self, face: usize) -> &[Label] {
        match (self.in_tool(face), self.tool) {
            (Some(face), ToolFaces::Shaped { tool, .. }) => &tool.labels[face],
            _ => &[],
        }
    }

    pub(super) fn triangles(&self, face: usize) -> Vec<[DVec3; 3]> {
        let (shape, face) = self.in_operand(face);
        shape.faces[face].triangles(&shape.points)
    }

    pub(super) fn plane(&self, face: usize) -> Plane {
        let (shape, face) = self.in_operand(face);
        shape.faces[face].plane
    }

    /// The operand that a face belongs to, and its number there.
    fn in_operand(&self, face: usize) -> (&Polyhedron, usize) {
        self.in_tool(face).map_or((&self.near.shape, face), |it| (self.tool.shape(), it))
    }

    /// The darts of the old edge that a new one runs along, in the direction of the new one.
    pub(super) fn old_darts(&self, map: &GMap, along: &Along) -> Option<[Dart; 2]> {
        let (start, is_reversed) = match (self.in_tool(along.source), self.tool) {
            (None, _) => (self.near.dart(along.source, along.source_edge)?, along.is_reversed),
            (Some(face), ToolFaces::OfMap { reading, .. }) => {
                (reading.dart(face, along.source_edge)?, along.is_reversed)
            }
            // A face that is moved looks the same way in the result, however the tool had it.
            (Some(face), ToolFaces::Shaped { tool, .. }) => {
                (*tool.moved_edges.get(&(face, along.source_edge))?, false)
            }
        };
        let end = map.alpha(start, 0);
        Some(if is_reversed { [end, start] } else { [start, end] })
    }

    /// Whether a face's darts, if it has any, belong to the solid.
    pub(super) fn has_darts_of_solid(&self, face: usize) -> bool {
        self.in_tool(face).is_none() || matches!(self.tool, ToolFaces::Shaped { .. })
    }
}
