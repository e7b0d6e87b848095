//! Some faces of a map as a polyhedron.

use glam::DVec3;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::gmap::{Dart, GMap, Links};
use crate::mesh::Triangulator;
use crate::solid::shape::{Edge, Face, Polyhedron};
use crate::tolerance;

/// Seams are left out, and a face that is not flat becomes the triangles that it is drawn with.
#[derive(Debug, Default)]
pub(crate) struct Reading {
    pub shape: Polyhedron,
    /// For each face of the shape, the face of the map: its lowest dart that turns outward.
    pub sides: Vec<Dart>,
    /// The dart at the start of each edge, face after face. A diagonal has none.
    darts: Vec<Option<Dart>>,
    first_darts: Vec<usize>,
    /// The faces of the shape that lack some of their holes.
    pub partial: Vec<usize>,
    /// A place on a bent face that folds over itself, so that its triangles miss one of its edges.
    pub fold: Option<DVec3>,
}

impl Reading {
    /// Each face is given by a dart that turns counterclockwise from outside.
    pub fn of(map: &GMap, faces: impl IntoIterator<Item = Dart>) -> Self {
        let mut reader = Reader::new(map);
        faces.into_iter().for_each(|side| reader.add(side));
        reader.reading
    }

    /// The dart at the start of an edge of a face.
    pub fn dart(&self, face: usize, edge: usize) -> Option<Dart> {
        self.darts[self.first_darts[face] + edge]
    }

    /// The faces of the shape that stand for one of the map.
    pub fn faces_of(&self, side: Dart) -> Vec<usize> {
        (0..self.sides.len()).filter(|&face| self.sides[face] == side).collect()
    }

    fn push(&mut self, side: Dart, face: Face, darts: impl IntoIterator<Item = Option<Dart>>) {
        self.first_darts.push(self.darts.len());
        self.darts.extend(darts);
        self.sides.push(side);
        self.shape.faces.push(face);
    }
}

pub(super) struct Reader<'a> {
    map: &'a GMap,
    pub reading: Reading,
    numbers: FxHashMap<[u64; 3], u32>,
    unused_id: u32,
    corners: Vec<Dart>,
    loop_ends: Vec<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(map: &'a GMap) -> Self {
        Self {
            map,
            reading: Reading::default(),
            numbers: FxHashMap::with_capacity_and_hasher(28, FxBuildHasher),
            unused_id: map.capacity() as u32,
            corners: Vec::with_capacity(32),
            loop_ends: Vec::new(),
        }
    }

    pub fn add(&mut self, side: Dart) {
        self.map.walk_corners(side, &mut self.corners);
        self.map.part_into_loops(&mut self.corners, &mut self.loop_ends);
        if self.corners.is_empty() {
            return;
        }
        self.put_outer_loop_first();
        if !self.add_if_flat(side) {
            self.add_triangles(side);
        }
    }

    /// Adds a face with only some of its loops, the outer one first.
    pub fn add_partly(&mut self, side: Dart, loops: &[&[Dart]]) {
        self.set_loops(loops);
        if self.add_if_flat(side) {
            self.reading.partial.push(self.reading.sides.len() - 1);
        } else {
            self.add(side);
        }
    }

    fn set_loops(&mut self, loops: &[impl AsRef<[Dart]>]) {
        self.corners.clear();
        self.loop_ends.clear();
        for corners in loops {
            self.corners.extend(corners.as_ref());
            self.loop_ends.push(self.corners.len());
        }
    }

    fn add_if_flat(&mut self, side: Dart) -> bool {
        let corners = std::mem::take(&mut self.corners);
        let mut edges: Vec<_> = corners.iter().map(|&dart| self.edge_from(dart)).collect();
        let mut start = 0;
        for &end in &self.loop_ends {
            for at in start..end {
                edges[at].to = edges[if at + 1 == end { start } else { at + 1 }].from;
            }
            start = end;
        }
        let hole_starts = self.loop_ends[..self.loop_ends.len() - 1].to_vec();
        let points = &self.reading.shape.points;
        let face = Face::new(edges, hole_starts, points);
        let tolerance = tolerance::coincidence(face.extent.magnitude());
        let is_flat = face.corners(points).all(|it| face.plane.height(it).abs() <= tolerance);
        if is_flat {
            self.reading.push(side, face, corners.iter().copied().map(Some));
        }
        self.corners = corners;
        is_flat
    }

    fn put_outer_loop_first(&mut self) {
        if self.loop_ends.len() < 2 {
            return;
        }
        let starts = [0].into_iter().chain(self.loop_ends.iter().copied());
        let mut loops: Vec<_> = starts
            .zip(&self.loop_ends)
            .map(|(start, &end)| self.corners[start..end].to_vec())
            .collect();
        let origin = self.map.point(self.corners[0]);
        let area = |corners: &Vec<Dart>| {
            let spoke = |dart| self.map.point(dart) - origin;
            let wedge = |&dart: &Dart| spoke(dart).cross(spoke(self.map.alpha(dart, 0)));
            corners.iter().map(wedge).sum::<DVec3>().length()
        };
        let areas: Vec<_> = loops.iter().map(area).collect();
        let outer = (0..loops.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        loops[..=outer.unwrap_or(0)].rotate_right(1);
        self.set_loops(&loops);
    }

    fn add_triangles(&mut self, side: Dart) {
        let mut cut = Triangulator::default();
        cut.face(self.map, side);
        let (mut diagonals, first_dart) = (FxHashMap::default(), self.reading.darts.len());
        for triangle in &cut.triangles {
            let (mut edges, mut darts) = (Vec::new(), Vec::new());
            for at in 0..3 {
                let ends = [triangle[at], triangle[(at + 1) % 3]];
                let [start, end] = ends.map(|corner| cut.corners[corner]);
                let (mut edge, to) = (self.edge(start), self.point(end));
                darts.push(Some(start).filter(|_| edge.to == to));
                if edge.to != to {
                    self.unused_id += 1;
                    let key = (edge.from.min(to), edge.from.max(to));
                    edge = Edge { to, id: *diagonals.entry(key).or_insert(self.unused_id), ..edge };
                }
                edges.push(edge);
            }
            let face = Face::new(edges, Vec::new(), &self.reading.shape.points);
            self.reading.push(side, face, darts);
        }
        let covered: FxHashSet<_> = self.reading.darts[first_dart..].iter().flatten().collect();
        if let Some(&missed) = cut.corners.iter().find(|corner| !covered.contains(corner)) {
            self.reading.fold = Some(self.map.point(missed));
        }
    }

    fn edge(&mut self, start: Dart) -> Edge {
        Edge { to: self.point(self.map.alpha(start, 0)), ..self.edge_from(start) }
    }

    /// It ends where it begins, until the next edge tells better.
    fn edge_from(&mut self, start: Dart) -> Edge {
        let id = start.min(self.map.across_edge(self.map.alpha(start, 0))).number();
        let from = self.point(start);
        Edge { from, to: from, id }
    }

    fn point(&mut self, dart: Dart) -> u32 {
        let (position, points) = (self.map.position(dart), &mut self.reading.shape.points);
        *self.numbers.entry(position.map(f64::to_bits)).or_insert_with(|| {
            points.push(position.into());
            points.len() as u32 - 1
        })
    }
}
