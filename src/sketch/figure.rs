//! A sketch as it has been evaluated.

use std::collections::BTreeMap;
use std::iter::successors;

use glam::{DVec2, DVec3};

use super::crossings::{Course, HalfEdge, Network};
use super::drawing::Sketch;
use super::error::SketchError;
use super::plane::Plane;
use super::regions::{Region, regions};
use super::segment::SegmentKey;

/// Within a part, its edges meet only at their ends. Parts share no vertex.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    pub plane: Plane,
    /// With its formulas and pins applied.
    pub sketch: Sketch,
    pub vertices: Vec<DVec2>,
    pub edges: Vec<FigureEdge>,
    pub regions: Vec<Region>,
    /// By the key of the family.
    pub courses: BTreeMap<SegmentKey, Course>,
}

/// A straight piece of a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FigureEdge {
    /// Where segments lie on each other, it is the first of them.
    pub segment: SegmentKey,
    pub family: SegmentKey,
    /// In the course of that family.
    pub place: usize,
    /// In the direction of the segment.
    pub ends: [usize; 2],
    /// To its left and to its right.
    pub regions: [Option<usize>; 2],
}

impl Figure {
    /// The sketch is taken as it is, so it must have been solved.
    pub fn new(plane: Plane, sketch: Sketch) -> Result<Self, SketchError> {
        let mut figure = Self {
            plane,
            sketch: Sketch::default(),
            vertices: Vec::new(),
            edges: Vec::new(),
            regions: Vec::new(),
            courses: BTreeMap::new(),
        };
        let mut segments: Vec<_> = sketch.segments().iter().collect();
        segments.sort_by_key(|segment| segment.part);
        for part in segments.chunk_by(|a, b| a.part == b.part) {
            figure.add(Network::new(&sketch, part)?);
        }
        if figure.edges.is_empty() {
            return Err(SketchError::Empty);
        }
        Ok(Self { sketch, ..figure })
    }

    fn add(&mut self, network: Network<'_>) {
        let (first_vertex, first_edge) = (self.vertices.len(), self.edges.len());
        self.edges.extend(network.edges.iter().map(|edge| FigureEdge {
            segment: edge.segment.key,
            family: edge.segment.family,
            place: self.courses.get(&edge.segment.family).map_or(0, Vec::len) + edge.place,
            ends: edge.ends.map(|end| first_vertex + end),
            regions: [None; 2],
        }));
        for mut region in regions(&network) {
            for half in region.loops.iter_mut().flatten() {
                half.edge += first_edge;
                self.edges[half.edge].regions[usize::from(half.is_reversed)] =
                    Some(self.regions.len());
            }
            self.regions.push(region);
        }
        for (family, mut course) in network.courses {
            course.iter_mut().for_each(|stretch| stretch.along.edge += first_edge);
            self.courses.entry(family).or_default().extend(course);
        }
        self.vertices.extend(network.vertices);
    }

    /// The vertices at the start and at the end.
    pub fn ends(&self, half: HalfEdge) -> [usize; 2] {
        let [from, to] = self.edges[half.edge].ends;
        if half.is_reversed { [to, from] } else { [from, to] }
    }

    /// The edges that follow on from one both ways, in its direction. Where lines branch, it keeps
    /// to its segment, or else ends.
    pub fn line_through(&self, edge: usize) -> Vec<HalfEdge> {
        let mut leaving = vec![Vec::new(); self.vertices.len()];
        for (edge, FigureEdge { ends: [from, to], .. }) in self.edges.iter().enumerate() {
            leaving[*from].push(HalfEdge { edge, is_reversed: false });
            leaving[*to].push(HalfEdge { edge, is_reversed: true });
        }
        let next = |half: &HalfEdge| {
            let fan = &leaving[self.ends(*half)[1]];
            let mut onward = fan.iter().copied().filter(|other| other.edge != half.edge);
            let goes_on =
                |other: &HalfEdge| self.edges[other.edge].family == self.edges[half.edge].family;
            onward.find(|other| fan.len() == 2 || goes_on(other))
        };
        let mut is_taken = vec![false; self.edges.len()];
        let mut take = |half: &HalfEdge| !std::mem::replace(&mut is_taken[half.edge], true);
        let first = HalfEdge { edge, is_reversed: false };
        let ahead: Vec<_> = successors(Some(first), next).take_while(&mut take).collect();
        let behind: Vec<_> = successors(next(&first.reversed()), next).take_while(take).collect();
        behind.into_iter().rev().map(HalfEdge::reversed).chain(ahead).collect()
    }

    /// Where a vertex is in space.
    pub fn position(&self, vertex: usize) -> DVec3 {
        self.plane.lift(self.vertices[vertex])
    }
}
