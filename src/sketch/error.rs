//! Why a sketch refuses an edit, or cannot be drawn.

use super::segment::{MAX_COORDINATE, MAX_FACETS, Measure, PointKey, SegmentKey};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SketchError {
    #[error("the sketch has no point {0}")]
    NoPoint(PointKey),
    #[error("the sketch has no segment {0}")]
    NoSegment(SegmentKey),
    #[error("two points have the key {0}")]
    RepeatedPoint(PointKey),
    #[error("two segments have the key {0}")]
    RepeatedSegment(SegmentKey),
    #[error("point {0} follows two vertices")]
    RepeatedPin(PointKey),
    #[error("segment {0} begins and ends at the same point")]
    SameEnds(SegmentKey),
    #[error("coordinates must be numbers within {MAX_COORDINATE:e} of the origin")]
    OutOfReach,
    #[error("a curve has from {least} to {MAX_FACETS} facets, not {given}")]
    Facets { least: u32, given: u32 },
    #[error("the {0} has no size")]
    NoSize(&'static str),
    #[error("the three points of the arc are in line")]
    StraightArc,
    #[error("a circle has no corners; draw arcs instead")]
    CornerOnCircle,
    #[error("there is a point there already")]
    PointExists,
    #[error("segment {0} has no {1}")]
    NoMeasure(SegmentKey, Measure),
    #[error("the {1} of segment {0} must be above 0")]
    NotPositive(SegmentKey, Measure),
    #[error("the radius of segment {0} is less than half the distance between its ends")]
    RadiusTooSmall(SegmentKey),
    #[error("the {1} of segment {0} cannot hold together with the rest of the sketch")]
    Conflict(SegmentKey, Measure),
    #[error("that would leave segment {0} no length, or turn it round")]
    Collapses(SegmentKey),
    #[error("the sketch is empty")]
    Empty,
    #[error("the segments cross each other more than {0} times")]
    TooManyCrossings(usize),
}
