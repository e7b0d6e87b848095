//! The edges of polygons, each with the faces that run along it.

use super::{Polygons, buckets};

/// One face's side of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Side {
    /// The vertices of the edge, the lower number first.
    pub ends: [u32; 2],
    /// The corner at which the side begins, as a place in `Polygons::corners`.
    pub corner: u32,
    pub face: u32,
    /// Whether the face runs from the first of `ends` to the second.
    pub is_forward: bool,
}

/// All sides, sorted so that those of one edge are together.
pub(super) struct Edges(Vec<Side>);

impl Edges {
    pub fn of(polygons: &Polygons) -> Self {
        Self::renumbered(polygons, |vertex| vertex)
    }

    /// The edges that there would be if the vertices had other numbers.
    pub fn renumbered(polygons: &Polygons, number: impl Fn(u32) -> u32) -> Self {
        let number = &number;
        let sides_of = |face: u32| {
            let span = polygons.span(face);
            span.clone().map(move |corner| {
                let next = if corner + 1 == span.end { span.start } else { corner + 1 };
                let [from, to] = [corner, next].map(|at| number(polygons.corners[at]));
                let ends = [from.min(to), from.max(to)];
                Side { ends, corner: corner as u32, face, is_forward: from < to }
            })
        };
        let sides = (0..polygons.faces().len() as u32).flat_map(sides_of);
        let key = |side: &Side| (side.ends[1], side.corner);
        Self(buckets::sorted(sides, polygons.vertices.len(), |side| side.ends[0], key))
    }

    /// The sides of each edge.
    pub fn iter(&self) -> impl Iterator<Item = &[Side]> {
        self.0.chunk_by(|a, b| a.ends == b.ends)
    }
}

/// Faces in groups that can be joined: a union-find forest.
pub(super) struct Patches {
    parents: Vec<u32>,
}

impl Patches {
    /// Each face on its own.
    pub fn new(faces: usize) -> Self {
        Self { parents: (0..faces as u32).collect() }
    }

    /// The faces, joined over the edges that exactly two of them share.
    pub fn over_ordinary_edges(polygons: &Polygons, edges: &Edges) -> Self {
        let mut patches = Self::new(polygons.faces().len());
        for sides in edges.iter() {
            if let [first, second] = sides {
                patches.join(first.face, second.face);
            }
        }
        patches
    }

    /// The face that stands for the patch.
    pub fn of(&mut self, mut face: u32) -> u32 {
        while self.parents[face as usize] != face {
            let grandparent = self.parents[self.parents[face as usize] as usize];
            self.parents[face as usize] = grandparent;
            face = grandparent;
        }
        face
    }

    pub fn join(&mut self, first: u32, second: u32) {
        let (first, second) = (self.of(first), self.of(second));
        self.parents[first.max(second) as usize] = first.min(second);
    }
}
