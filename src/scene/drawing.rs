//! Triangles and strokes, laid out as a GPU takes them.

use std::ops::Range;

use glam::{DVec3, Vec3};

use super::Bounds;
use crate::gmap::Color;

/// What a stroke stands for. Its colour and width are up to the theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Link(u8),
    Edge,
    /// A dart or a vertex: a stroke of no length.
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub ends: [Vec3; 2],
    pub pen: Pen,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    /// Three for each triangle, like the normals and the colours.
    pub corners: Vec<Vec3>,
    pub normals: Vec<[i8; 3]>,
    /// The last byte is 0 where the face was never painted.
    pub colors: Vec<[u8; 4]>,
    pub strokes: Vec<Stroke>,
}

impl Drawing {
    pub(super) fn add_triangles(
        &mut self,
        corners: impl Iterator<Item = Vec3>,
        normal: DVec3,
        color: Option<Color>,
    ) {
        self.corners.extend(corners);
        let normal = (normal.normalize_or(DVec3::Y) * 127.0).to_array().map(|axis| axis as i8);
        self.normals.resize(self.corners.len(), normal);
        self.colors
            .resize(self.corners.len(), color.map_or([0; 4], |Color([r, g, b])| [r, g, b, 255]));
    }

    pub(super) fn add_stroke(&mut self, from: Vec3, to: Vec3, pen: Pen) {
        self.strokes.push(Stroke { ends: [from, to], pen });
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
