//! The darts of a figure: a lone face for each region, and a loose edge where there is none.
//!
//! Darts come in pairs, at the start and the end of an edge. Those of even number turn
//! counterclockwise, as seen from the front of the plane.

use crate::mesh::{DartRecord, Model, ModelError};
use crate::sketch::{Figure, HalfEdge};
use crate::solid::hole_seams;

/// What a pair of darts lies on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Pair {
    Loose(usize),
    /// The edge at a place in one loop of a region.
    Border {
        region: usize,
        ring: usize,
        place: usize,
    },
    Seam {
        region: usize,
    },
}

/// The rows of a sketch's application.
#[derive(Debug)]
pub(in crate::history) struct Rows {
    pub(super) pairs: Vec<Pair>,
    /// For each half edge, the row at its start. A loose edge has one for its own direction.
    starts: Vec<Option<usize>>,
}

impl Rows {
    /// The rows at the start and the end of a half edge, on its left.
    pub fn beside(&self, half: HalfEdge) -> Option<[usize; 2]> {
        self.starts[half.index()].map(|start| [start, start + 1])
    }
}

struct Builder<'a> {
    figure: &'a Figure,
    darts: Vec<DartRecord>,
    rows: Rows,
}

pub(in crate::history) fn darts_of(figure: &Figure) -> Result<(Model, Rows), ModelError> {
    let rows = Rows { pairs: Vec::new(), starts: vec![None; 2 * figure.edges.len()] };
    let mut builder = Builder { figure, darts: Vec::new(), rows };
    (0..figure.regions.len()).for_each(|region| builder.add_region(region));
    for edge in (0..figure.edges.len()).filter(|&edge| figure.edges[edge].regions == [None; 2]) {
        builder.add_edge(HalfEdge { edge, is_reversed: false }, Pair::Loose(edge));
    }
    let vertices = (0..figure.vertices.len()).map(|vertex| figure.position(vertex).into());
    Ok((Model::of_darts(vertices.collect(), builder.darts)?, builder.rows))
}

impl Builder<'_> {
    fn add_region(&mut self, region: usize) {
        let figure = self.figure;
        let (first, mut corners, mut hole_starts) = (self.darts.len(), Vec::new(), Vec::new());
        for (ring, halves) in figure.regions[region].loops.iter().enumerate() {
            let start = self.darts.len();
            hole_starts.extend((ring > 0).then_some(corners.len()));
            for (place, &half) in halves.iter().enumerate() {
                self.add_edge(half, Pair::Border { region, ring, place });
                corners.push(figure.vertices[figure.ends(half)[0]]);
            }
            for place in 0..halves.len() {
                self.link(start + 2 * place + 1, 1, start + 2 * ((place + 1) % halves.len()));
            }
        }
        for ends in hole_seams(&corners, &hole_starts) {
            self.hang(ends.map(|corner| first + 2 * corner), region);
        }
    }

    /// Puts a seam into the corners before two darts.
    fn hang(&mut self, [on_face, on_hole]: [usize; 2], region: usize) {
        let vertices = [on_face, on_hole].map(|dart| self.darts[dart].vertex as usize);
        let there = self.add_pair(vertices, Pair::Seam { region });
        let back = self.add_pair([vertices[1], vertices[0]], Pair::Seam { region });
        let [before_face, before_hole] =
            [on_face, on_hole].map(|it| self.darts[it].links[1] as usize);
        self.link(there, 2, back + 1);
        self.link(there + 1, 2, back);
        self.link(before_face, 1, there);
        self.link(there + 1, 1, on_hole);
        self.link(before_hole, 1, back);
        self.link(back + 1, 1, on_face);
    }

    fn add_edge(&mut self, half: HalfEdge, pair: Pair) {
        let start = self.add_pair(self.figure.ends(half), pair);
        self.rows.starts[half.index()] = Some(start);
    }

    fn add_pair(&mut self, vertices: [usize; 2], pair: Pair) -> usize {
        let start = self.darts.len();
        for (own, vertex) in (start as u32..).zip(vertices) {
            let links = [own ^ 1, own, own, own];
            self.darts.push(DartRecord { links, vertex: vertex as u32, color: None });
        }
        self.rows.pairs.push(pair);
        start
    }

    fn link(&mut self, first: usize, label: usize, second: usize) {
        self.darts[first].links[label] = second as u32;
        self.darts[second].links[label] = first as u32;
    }
}
