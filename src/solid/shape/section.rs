//! Where a face meets a plane, and where two faces meet.
//!
//! A corner within the tolerance of a plane lies in it. That is decided once for each corner, and
//! all else follows from those decisions.

use glam::DVec3;

use super::{Edge, Face, Plane};

/// A place on the line in which a face meets a plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    /// How far along the line.
    pub along: f64,
    pub position: DVec3,
    /// The point of the face that is here, unless an edge crosses the plane here.
    pub corner: Option<u32>,
}

/// A stretch of that line, the lower stop first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span(pub Stop, pub Stop);

impl Span {
    /// What two spans share, which may be a single point. Of two ends that coincide, a corner wins.
    pub fn overlap(self, other: Self, tolerance: f64) -> Option<Self> {
        let choose = |own: Stop, other: Stop, is_inner: bool| {
            let coincide = (own.along - other.along).abs() <= tolerance;
            let keeps_own =
                if coincide { own.corner.is_some() || other.corner.is_none() } else { is_inner };
            if keeps_own { own } else { other }
        };
        let low = choose(self.0, other.0, self.0.along > other.0.along);
        let high = choose(self.1, other.1, self.1.along < other.1.along);
        (low.along <= high.along + tolerance).then_some(Self(low, high))
    }

    pub fn length(self) -> f64 {
        self.1.along - self.0.along
    }

    pub fn middle(self) -> DVec3 {
        self.0.position.midpoint(self.1.position)
    }
}

/// One face against one plane at a time, in buffers that are used again.
#[derive(Default)]
pub(crate) struct Section {
    /// Of the first corner of each edge above the plane: exactly 0 for those in it.
    heights: Vec<f64>,
    has_behind: bool,
    has_within: bool,
    has_in_front: bool,
    /// Where the face meets the plane as seen from just behind it, and from just in front.
    stops: [Vec<Stop>; 2],
    /// Whether any corner that was ever measured was about as far from its plane as the tolerance.
    pub has_had_close_call: bool,
}

impl Section {
    /// Decides which corners lie in the plane.
    pub fn measure(&mut self, face: &Face, points: &[DVec3], plane: Plane, tolerance: f64) {
        self.heights.clear();
        (self.has_behind, self.has_within, self.has_in_front) = (false, false, false);
        for corner in face.corners(points) {
            let height = plane.height(corner);
            let is_within = height.abs() <= tolerance;
            self.has_behind |= height < -tolerance;
            self.has_within |= is_within;
            self.has_in_front |= height > tolerance;
            self.has_had_close_call |=
                (tolerance / 16.0..tolerance * 1024.0).contains(&height.abs());
            self.heights.push(if is_within { 0.0 } else { height });
        }
    }

    pub fn misses(&self) -> bool {
        !self.has_within && !self.straddles()
    }

    pub fn straddles(&self) -> bool {
        self.has_behind && self.has_in_front
    }

    pub fn is_flush(&self) -> bool {
        !self.has_behind && !self.has_in_front
    }

    /// The edges that lie in the plane.
    pub fn flush_edges(&self, face: &Face) -> impl Iterator<Item = Edge> {
        let is_flush = |&at: &usize| self.heights[at] == 0.0 && self.heights[face.next(at)] == 0.0;
        (0..face.edges.len()).filter(is_flush).map(|at| face.edges[at])
    }

    /// Finds the stops of the face that was measured. `line` tells how far along a point is.
    pub fn cut(&mut self, face: &Face, points: &[DVec3], line: Plane) {
        self.stops.iter_mut().for_each(Vec::clear);
        let mut start = 0;
        for edges in face.loops() {
            let heights = &self.heights[start..start + edges.len()];
            start += edges.len();
            for (at, (&edge, &from)) in edges.iter().zip(heights).enumerate() {
                let to = *heights.get(at + 1).unwrap_or(&heights[0]);
                let crosses = [(from < 0.0) != (to < 0.0), (from > 0.0) != (to > 0.0)];
                if crosses[0] || crosses[1] {
                    let stop = stop_on(edge, [from, to], points, line);
                    for side in (0..2).filter(|&side| crosses[side]) {
                        self.stops[side].push(stop);
                    }
                }
            }
        }
        for stops in &mut self.stops {
            stops.sort_by(|a, b| a.along.total_cmp(&b.along));
        }
    }

    /// All that the face and the plane share, border included. Spans may overlap.
    pub fn spans(&self) -> impl Iterator<Item = Span> + Clone {
        let sides = if self.has_within { 2 } else { 1 };
        self.stops[..sides].iter().flat_map(|stops| pairs(stops))
    }

    /// Where the plane passes through the inside of the face, not along its border.
    pub fn inner_spans(&self, tolerance: f64) -> impl Iterator<Item = Span> {
        let [behind, in_front] = &self.stops;
        let shared = pairs(behind).flat_map(move |span| {
            pairs(in_front).filter_map(move |other| span.overlap(other, tolerance))
        });
        shared.filter(move |span| span.length() > tolerance)
    }
}

fn pairs(stops: &[Stop]) -> impl Iterator<Item = Span> + Clone {
    stops.chunks_exact(2).map(|pair| Span(pair[0], pair[1]))
}

/// Both faces of an edge get the very same position, since it is computed from the lower end.
fn stop_on(edge: Edge, heights: [f64; 2], points: &[DVec3], line: Plane) -> Stop {
    let (edge, [low, high]) = if heights[0] < heights[1] {
        (edge, heights)
    } else {
        (edge.reversed(), [heights[1], heights[0]])
    };
    let [from, to] = edge.ends(points);
    let (position, corner) = if low == 0.0 {
        (from, Some(edge.from))
    } else if high == 0.0 {
        (to, Some(edge.to))
    } else {
        (from + (to - from) * (low / (low - high)), None)
    };
    Stop { along: line.height(position), position, corner }
}

/// How two faces lie to one another.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meeting {
    Apart,
    /// They lie in one plane.
    Flush,
    /// Their planes meet in this line, and each face reaches it.
    Across(Plane),
}

impl Meeting {
    /// Leaves each face measured against the other's plane, unless they are apart or flush.
    pub fn of(
        faces: [&Face; 2],
        points: &[DVec3],
        tolerance: f64,
        sections: &mut [Section; 2],
    ) -> Self {
        for (own, section) in sections.iter_mut().enumerate() {
            let (face, other) = (faces[own], faces[1 - own]);
            if other.plane.normal == DVec3::ZERO {
                return Self::Apart;
            }
            section.measure(face, points, other.plane, plane_tolerance(other, face, tolerance));
            if section.misses() {
                return Self::Apart;
            }
            if section.is_flush() {
                return Self::Flush;
            }
        }
        let [first, second] = faces.map(|face| face.plane);
        match first.normal.cross(second.normal).try_normalize() {
            Some(direction) => Self::Across(Plane { point: first.point, normal: direction }),
            None => Self::Apart,
        }
    }
}

/// Rounding tilts the plane of a narrow face, which shows at the far corners of a large one.
fn plane_tolerance(face: &Face, measured: &Face, tolerance: f64) -> f64 {
    let both = face.extent.union(measured.extent);
    let tilt = f64::EPSILON * both.magnitude() / face.width();
    tolerance.max(tilt * both.diagonal()).min(100.0 * tolerance)
}
