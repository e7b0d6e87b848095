//! The points and lines that appear near the pointer.

use glam::DVec3;

use super::pointer::{Pointer, REACH};
use crate::gmap::Dart;

/// What a point or a line belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    /// A dart of the vertex or the edge.
    Model(Dart),
    /// What is being drawn, and is not in the model yet.
    Drawing,
    Reference,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub position: DVec3,
    pub source: Source,
    pub is_midpoint: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub ends: [DVec3; 2],
    pub source: Source,
}

/// It keeps only what is within reach, so anything may be offered to it.
#[derive(Debug)]
pub(crate) struct Nearby {
    pub pointer: Pointer,
    pub(super) points: Vec<Point>,
    pub(super) lines: Vec<Line>,
}

impl Nearby {
    pub fn new(pointer: Pointer) -> Self {
        Self { pointer, points: Vec::new(), lines: Vec::new() }
    }

    pub fn add_point(&mut self, position: DVec3, source: Source) {
        self.offer(Point { position, source, is_midpoint: false });
    }

    /// A line with its ends and its midpoint.
    pub fn add_line(&mut self, ends: [DVec3; 2], source: Source) {
        self.add_edge(ends, [source; 2]);
    }

    /// The same, where each end has a source of its own.
    pub(super) fn add_edge(&mut self, ends: [DVec3; 2], sources: [Source; 2]) {
        if self.pointer.miss(self.pointer.on_segment(ends)) > REACH {
            return;
        }
        self.add_point(ends[0], sources[0]);
        self.add_point(ends[1], sources[1]);
        if ends[0] != ends[1] {
            let source = sources[0];
            self.offer(Point { position: ends[0].midpoint(ends[1]), source, is_midpoint: true });
            self.lines.push(Line { ends, source });
        }
    }

    fn offer(&mut self, point: Point) {
        if self.pointer.miss(point.position) <= REACH {
            self.points.push(point);
        }
    }
}
