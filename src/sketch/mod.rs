//! Sketches: points and segments in a plane, each with a key of its own, and the regions that they
//! enclose. Nothing here knows of a map. `docs/sketches.md` describes the model.
//!
//! | Files | Job |
//! |---|---|
//! | `segment`, `drawing` | The data that a step holds |
//! | `strokes`, `outlines`, `corners` | Adding to it, and taking from it |
//! | `equations`, `frame`, `solver`, `reshaping` | Moving points so that lengths and angles hold |
//! | `between` | The stages on the way from one sketch to another |
//! | `crossings`, `regions`, `figure` | What the segments enclose |

mod between;
mod corners;
mod crossings;
mod drawing;
mod equations;
mod error;
mod figure;
mod frame;
mod outlines;
mod plane;
mod regions;
mod reshaping;
mod segment;
mod solver;
mod strokes;
#[cfg(test)]
mod tests;

pub(crate) use self::crossings::{HalfEdge, Station, Stretch};
pub(crate) use self::drawing::Sketch;
pub(crate) use self::error::SketchError;
pub(crate) use self::figure::Figure;
pub(crate) use self::outlines::Outline;
pub(crate) use self::plane::Plane;
pub(crate) use self::segment::{Measure, PointKey, Segment, SegmentKey, Shape, direction};
pub(crate) use self::strokes::FlatStroke;
