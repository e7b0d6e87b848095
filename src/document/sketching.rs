//! What a front end says to draw in a sketch, and what it is shown of one. Places are in space.

use glam::DVec3;

use crate::gmap::Dart;
use crate::naming::StepId;
use crate::sketch::{FlatStroke, Plane, PointKey, Segment, SegmentKey, Sketch};

/// What a new sketch lies on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SketchBase {
    Ground { height: f64 },
    Face(Dart),
}

/// Where a stroke goes. A step is made with its first stroke, so no sketch begins empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SketchTarget {
    New(SketchBase),
    Step(StepId),
}

/// A place, and the vertex of the model there that a point is to follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SketchSpot {
    pub at: DVec3,
    pub vertex: Option<Dart>,
}

impl From<DVec3> for SketchSpot {
    fn from(at: DVec3) -> Self {
        Self { at, vertex: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stroke {
    Line([SketchSpot; 2]),
    /// Between two opposite corners, along the axes of the plane.
    Rectangle([SketchSpot; 2]),
    Circle {
        center: SketchSpot,
        radius: f64,
    },
    Arc {
        ends: [SketchSpot; 2],
        through: DVec3,
    },
}

impl Stroke {
    pub fn flattened(self, plane: Plane) -> FlatStroke {
        let flat = |spot: SketchSpot| plane.flatten(spot.at);
        match self {
            Self::Line(ends) => FlatStroke::Line(ends.map(flat)),
            Self::Rectangle(corners) => FlatStroke::Rectangle(corners.map(flat)),
            Self::Circle { center, radius } => FlatStroke::Circle { center: flat(center), radius },
            Self::Arc { ends, through } => {
                FlatStroke::Arc { ends: ends.map(flat), through: plane.flatten(through) }
            }
        }
    }

    pub(super) fn spots(&self) -> &[SketchSpot] {
        match self {
            Self::Line(ends) | Self::Rectangle(ends) | Self::Arc { ends, .. } => ends,
            Self::Circle { center, .. } => std::slice::from_ref(center),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SketchPart {
    Point(PointKey),
    Segment(SegmentKey),
}

/// A sketch with its formulas and pins applied, as far as they can be.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SketchView {
    pub plane: Plane,
    pub sketch: Sketch,
}

impl SketchView {
    pub fn points(&self) -> Vec<(PointKey, DVec3)> {
        self.sketch.points().map(|(key, at)| (key, self.plane.lift(at))).collect()
    }

    pub fn has(&self, part: SketchPart) -> bool {
        match part {
            SketchPart::Point(key) => self.sketch.point(key).is_ok(),
            SketchPart::Segment(key) => self.sketch.segment(key).is_ok(),
        }
    }

    /// Halfway along a segment's facets.
    pub fn middle(&self, segment: &Segment) -> DVec3 {
        let corners = self.sketch.polyline(segment);
        self.plane.lift(corners[(corners.len() - 1) / 2].midpoint(corners[corners.len() / 2]))
    }

    pub fn facets(&self, segment: &Segment) -> Vec<[DVec3; 2]> {
        let corners = self.sketch.polyline(segment);
        corners.windows(2).map(|ends| [ends[0], ends[1]].map(|end| self.plane.lift(end))).collect()
    }

    /// Each as the corners of its facets.
    pub fn segments(&self) -> Vec<(SegmentKey, Vec<DVec3>)> {
        let lifted = |corners: Vec<_>| corners.into_iter().map(|at| self.plane.lift(at)).collect();
        self.sketch.segments().iter().map(|it| (it.key, lifted(self.sketch.polyline(it)))).collect()
    }
}
