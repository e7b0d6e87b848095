//! Triangles and strokes, laid out as a GPU takes them.

use std::ops::Range;

use glam::{DVec3, Vec3};

use super::{Bounds, Presence};
use crate::gmap::Color;

/// What a stroke stands for. Its colour and width are up to the theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Link(u8),
    Edge,
    /// An edge of no closed face. It is seen against the sky or the ground.
    Wire,
    /// An edge within a curve, between facets with these normals. It shows where it is the outline.
    Outline([[i8; 3]; 2]),
    /// A dart or a vertex: a stroke of no length.
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub ends: [Vec3; 2],
    pub pen: Pen,
    pub is_ghost: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    /// Three for each triangle, like the normals and the colours.
    pub corners: Vec<Vec3>,
    pub normals: Vec<[i8; 3]>,
    /// The last byte holds the flags [`Self::PAINTED`] and [`Self::GHOST`].
    pub colors: Vec<[u8; 4]>,
    pub strokes: Vec<Stroke>,
}

impl AsRef<Self> for Drawing {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl Drawing {
    const PAINTED: u8 = 1;
    const GHOST: u8 = 2;

    /// Makes room for as much as another drawing holds, and for `faces` small ones.
    pub(super) fn reserve_for(&mut self, other: &Self, faces: usize) {
        let corners = other.corners.len() + 6 * faces;
        self.corners.reserve(corners);
        self.normals.reserve(corners);
        self.colors.reserve(corners);
        self.strokes.reserve(other.strokes.len() + 4 * faces);
    }

    /// Takes each corner with its normal.
    pub(super) fn add_triangles(
        &mut self,
        corners: impl Iterator<Item = (Vec3, DVec3)>,
        color: Option<Color>,
        presence: Presence,
    ) {
        for (corner, normal) in corners {
            self.corners.push(corner);
            self.normals.push(packed(normal));
        }
        let mut color = color.map_or([0; 4], |Color([r, g, b])| [r, g, b, Self::PAINTED]);
        if presence == Presence::Ghost {
            color[3] |= Self::GHOST;
        }
        self.colors.resize(self.corners.len(), color);
    }

    pub(super) fn paint(&self, corner: usize) -> Option<Color> {
        let [red, green, blue, flags] = self.colors[corner];
        (flags & Self::PAINTED != 0).then_some(Color([red, green, blue]))
    }

    pub fn is_ghost(&self, corner: usize) -> bool {
        self.colors[corner][3] & Self::GHOST != 0
    }

    pub(super) fn add_stroke(&mut self, from: Vec3, to: Vec3, pen: Pen) {
        self.strokes.push(Stroke { ends: [from, to], pen, is_ghost: false });
    }

    pub(super) fn append(&mut self, other: &Self, corners: Range<usize>, strokes: Range<usize>) {
        self.corners.extend_from_slice(&other.corners[corners.clone()]);
        self.normals.extend_from_slice(&other.normals[corners.clone()]);
        self.colors.extend_from_slice(&other.colors[corners]);
        self.strokes.extend_from_slice(&other.strokes[strokes]);
    }

    pub fn bounds(&self) -> Bounds {
        self.corners
            .iter()
            .copied()
            .chain(self.strokes.iter().flat_map(|stroke| stroke.ends))
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        self.corners.is_empty() && self.strokes.is_empty()
    }
}

/// A unit vector in bytes.
pub(super) fn packed(normal: DVec3) -> [i8; 3] {
    (normal * 127.0).to_array().map(|axis| axis as i8)
}
