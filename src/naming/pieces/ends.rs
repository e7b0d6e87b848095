//! The ends of an edge, by the operands that cut it off there. As an operand moves, the end may pass
//! from one of its faces to the next, as on a column, and is the same end for all that.

use glam::DVec3;

use super::place::Located;
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::{PersistentId, StepId};

pub(super) struct EdgeEnd {
    /// From the end along the edge.
    pub inward: DVec3,
    /// Those of the faces that cut the edge off.
    pub operands: Vec<Operand>,
}

/// The solid that a face has come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Operand {
    made_by: Option<StepId>,
    /// The last Boolean that has left the face, or has made it.
    brought_in_by: Option<StepId>,
}

impl Operand {
    pub fn of(face: &PersistentId) -> Self {
        let last_boolean = face.0.iter().rfind(|mark| BooleanMark::read(mark).is_some());
        Self {
            made_by: face.0.first().map(|mark| mark.step),
            brought_in_by: last_boolean.map(|mark| mark.step),
        }
    }
}

impl EdgeEnd {
    /// Whether a border of the picked edge is of the same operand, and had that edge on the same side.
    pub fn is_like(&self, border: &Located<'_>) -> bool {
        let mut faces = border.border.0.iter();
        faces.any(|bound| self.operands.contains(&Operand::of(&bound.face)))
            && border.facing(0).any(|plane| plane.normal.dot(self.inward) > 0.0)
    }
}
