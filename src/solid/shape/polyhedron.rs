//! A solid, or a part of its surface, as flat faces that share points and edges.

use glam::DVec3;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Axes, Extent, Plane};

/// An edge as one of its two faces has it: running counterclockwise around that, from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
    /// The face on the other side has the same number for it.
    pub id: u32,
}

impl Edge {
    #[inline]
    pub fn ends(self, points: &[DVec3]) -> [DVec3; 2] {
        [points[self.from as usize], points[self.to as usize]]
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// Loop after loop, the outer one first.
    pub edges: Vec<Edge>,
    pub hole_starts: Vec<usize>,
    pub plane: Plane,
    pub area: f64,
    pub extent: Extent,
}

impl Face {
    /// There must be an edge.
    pub fn new(edges: Vec<Edge>, hole_starts: Vec<usize>, points: &[DVec3]) -> Self {
        let point = points[edges[0].from as usize];
        let (mut twice_area, mut extent) = (DVec3::ZERO, Extent::EMPTY);
        for edge in &edges {
            let [from, to] = edge.ends(points);
            twice_area += (from - point).cross(to - point);
            extent = extent.union(Extent::at(from));
        }
        let plane = Plane { point, normal: twice_area.normalize_or_zero() };
        Self { edges, hole_starts, plane, area: twice_area.length() / 2.0, extent }
    }

    pub fn loops(&self) -> impl Iterator<Item = &[Edge]> {
        let starts = [0].into_iter().chain(self.hole_starts.iter().copied());
        let ends = self.hole_starts.iter().copied().chain([self.edges.len()]);
        starts.zip(ends).map(|(start, end)| &self.edges[start..end])
    }

    pub fn corners<'a>(&'a self, points: &'a [DVec3]) -> impl Iterator<Item = DVec3> + 'a {
        self.edges.iter().map(|edge| points[edge.from as usize])
    }

    /// The place of the edge that follows one in its loop.
    pub fn next(&self, edge: usize) -> usize {
        let hole = self.hole_starts.partition_point(|&start| start <= edge);
        let end = self.hole_starts.get(hole).copied().unwrap_or(self.edges.len());
        match hole {
            _ if edge + 1 < end => edge + 1,
            0 => 0,
            _ => self.hole_starts[hole - 1],
        }
    }

    /// About how wide the face is, across its length.
    pub fn width(&self) -> f64 {
        self.area / self.extent.diagonal()
    }

    pub fn triangles(&self, points: &[DVec3]) -> Vec<[DVec3; 3]> {
        let axes = Axes::on(self.plane);
        let corners: Vec<_> = self.corners(points).collect();
        let flat = corners.iter().map(|&corner| axes.flatten(corner).to_array());
        let holes: Vec<_> = self.hole_starts.iter().map(|&start| start as u32).collect();
        let mut indices = Vec::new();
        earcut::Earcut::new().earcut(flat, &holes, &mut indices);
        let triangle = |three: &[u32]| [0, 1, 2].map(|at| corners[three[at] as usize]);
        indices.chunks_exact(3).map(triangle).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Polyhedron {
    pub points: Vec<DVec3>,
    pub faces: Vec<Face>,
}

impl Polyhedron {
    /// Each face is given as its loops of point numbers, the outer one first. Edges that run
    /// between the same two points are one edge.
    pub fn from_loops(points: Vec<DVec3>, faces: &[Vec<Vec<u32>>]) -> Self {
        let mut ids = FxHashMap::with_capacity_and_hasher(2 * points.len(), FxBuildHasher);
        let mut face_of = |loops: &Vec<Vec<u32>>| {
            let mut edges = Vec::with_capacity(loops.iter().map(Vec::len).sum());
            let mut hole_starts = Vec::new();
            for corners in loops {
                if !edges.is_empty() {
                    hole_starts.push(edges.len());
                }
                for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                    let unused = ids.len() as u32;
                    let id = *ids.entry((from.min(to), from.max(to))).or_insert(unused);
                    edges.push(Edge { from, to, id });
                }
            }
            Face::new(edges, hole_starts, &points)
        };
        let faces = faces.iter().map(&mut face_of).collect();
        Self { points, faces }
    }

    pub fn extent(&self) -> Extent {
        self.faces.iter().map(|face| face.extent).fold(Extent::EMPTY, Extent::union)
    }

    /// Below 0 if the faces look inward.
    pub fn volume(&self) -> f64 {
        let Some(first) = self.faces.first() else { return 0.0 };
        let cone = |face: &Face| -face.plane.height(first.plane.point) * face.area / 3.0;
        self.faces.iter().map(cone).sum()
    }

    /// Without the points that no face uses, and with the ids of edges counted from 0.
    pub fn compacted(mut self) -> Self {
        let mut ids = FxHashMap::with_capacity_and_hasher(2 * self.points.len(), FxBuildHasher);
        let mut numbers = vec![None; self.points.len()];
        let mut points = Vec::with_capacity(self.points.len());
        for Edge { from, to, id } in self.faces.iter_mut().flat_map(|face| &mut face.edges) {
            for point in [from, to] {
                *point = *numbers[*point as usize].get_or_insert_with(|| {
                    points.push(self.points[*point as usize]);
                    points.len() as u32 - 1
                });
            }
            let unused = ids.len() as u32;
            *id = *ids.entry(*id).or_insert(unused);
        }
        Self { points, faces: self.faces }
    }

    /// One more than the highest id of an edge.
    pub fn edge_ids(&self) -> u32 {
        let edges = self.faces.iter().flat_map(|face| &face.edges);
        edges.map(|edge| edge.id + 1).max().unwrap_or(0)
    }
}
