//! What a Boolean has made of what.
//!
//! Which darts a Boolean keeps depends on which edges happen to cross. So it also records, for each
//! face of its result, the faces that this lies in, and names go by that.

use std::sync::Arc;

use glam::DVec3;

use super::Cell;
use crate::gmap::{Dart, OrbitType};
use crate::plane::Plane;
use crate::rule::Node;

/// How an orbit passes through a Boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Or a corner, or a dart: it goes to what is at the same place.
    Vertex,
    /// It goes to the edges that run along it.
    Edge,
    /// It goes to the faces that lie in it.
    Face,
    /// It goes to every piece.
    Solid,
}

impl Kind {
    pub fn of(orbit_type: OrbitType) -> Self {
        match [0, 1, 2].map(|label| orbit_type.contains(label)) {
            [false, ..] => Self::Vertex,
            [true, false, _] => Self::Edge,
            [true, true, false] => Self::Face,
            [true, true, true] => Self::Solid,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Provenance {
    pub old_faces: Vec<OldFace>,
    pub new_faces: Vec<NewFace>,
    /// For each matched dart, the face that it was in, unless only a link to it has changed.
    pub old_face_of: Vec<Option<u32>>,
    /// For each matched dart and then each created one, the face that it is in.
    pub new_face_of: Vec<Option<u32>>,
    /// For each created dart, one of what it was made from.
    pub made_from: Vec<Dart>,
    /// In rising order.
    pub heirs: Vec<Heir>,
    /// The darts of the new edges that have a stretch along no old edge, in rising order.
    pub on_new_stretches: Vec<Dart>,
    /// A dart that the solid had, or one of what a new solid stands on.
    pub solid: Dart,
    /// Whether the result is made from nothing, and so is known by its own faces.
    pub is_new_solid: bool,
    pub tool: Option<ToolUse>,
    /// A dart of each piece of the result.
    pub pieces: Vec<Dart>,
}

/// A tool that is a solid of the map. All its darts are matched, and the result has copies.
#[derive(Clone, Debug)]
pub(crate) struct ToolUse {
    /// One for each of its pieces.
    pub darts: Vec<Dart>,
    /// Whether it stays in the model when the step is done.
    pub is_kept: bool,
    /// Whether the result is made of it as much as of the solid.
    pub is_joined: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct OldFace {
    pub is_of_tool: bool,
    pub origins: Vec<OriginId>,
    /// It faces out of the operand.
    pub plane: Plane,
    /// The new faces that lie in it.
    pub heirs: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct NewFace {
    pub dart: Dart,
    pub dart_count: usize,
    pub shares: Vec<Share>,
    /// For a split, whether it bounds what was inside the tool.
    pub is_inner: bool,
    /// The ends of its first edge, which tell whether it has been moved since.
    pub first_edge: [DVec3; 2],
}

/// An origin of a face.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub origin: Arc<Origin>,
    /// Where it lies, as triangles, if the face has other origins too.
    pub region: Option<Arc<[[DVec3; 3]]>>,
}

/// A dart of a new edge that runs along an old one, on the same side and in the same direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Heir {
    pub old: Dart,
    pub new: Dart,
    pub is_at_same_vertex: bool,
    /// Whether the edge still lies between the same two faces. If not, it is another edge.
    pub is_of_same_edge: bool,
}

/// The time of a Boolean, and a number within it. It is never saved.
pub(crate) type OriginId = (usize, usize);

/// A face as it was when the first Boolean met it. Faces that later ones cut from it, or merge it
/// into, still have it as an origin.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub id: OriginId,
    pub kind: OriginKind,
}

#[derive(Clone, Debug)]
pub(crate) enum OriginKind {
    /// The face of this dart.
    Face(Dart),
    /// What a face of the tool has left in the result.
    LeftByTool { origin: Arc<Origin>, is_inner: bool },
    /// A face that the operation has made for a cell, which had these darts at an earlier time.
    Made { anchors: Arc<[Dart]>, anchor_type: OrbitType, anchor_time: usize, role: Arc<str> },
}

impl Origin {
    /// The time of the Boolean.
    pub fn time(&self) -> usize {
        self.id.0
    }

    /// Whether it is what the Boolean at a time has left of an origin in its tool.
    pub(super) fn is_left_of(&self, id: OriginId, time: usize) -> bool {
        self.time() == time
            && matches!(&self.kind, OriginKind::LeftByTool { origin, .. } if origin.id == id)
    }
}

impl Provenance {
    pub(super) const MATCHED: Node = Node(0);
    pub(super) const CREATED: Node = Node(1);

    /// The new face that the dart of a cell is in.
    pub(super) fn face_at(&self, cell: Cell) -> Option<usize> {
        let first = if cell.node == Self::CREATED { self.old_face_of.len() } else { 0 };
        self.new_face_of[first + cell.row].map(|face| face as usize)
    }

    /// The old face that the dart of a matched cell was in.
    pub(super) fn old_face_at(&self, cell: Cell) -> Option<&OldFace> {
        self.old_face_of[cell.row].map(|face| &self.old_faces[face as usize])
    }

    pub(super) fn heirs_of(&self, dart: Dart) -> impl Iterator<Item = &Heir> {
        let first = self.heirs.partition_point(|heir| heir.old < dart);
        self.heirs[first..].iter().take_while(move |heir| heir.old == dart)
    }
}
