//! The kept dimensions that a view shows.

use glam::{DVec2, DVec3};

use super::frame::Frame;
use crate::objects::{Dimension, GaugeLines, Objects};
use crate::view::Projection;

/// In the coordinates of the drawing.
#[derive(Clone, Debug)]
pub(crate) struct DrawnDimension {
    pub text: String,
    /// The line or the arc.
    pub span: Vec<DVec2>,
    /// From each point to its end of the span.
    pub leaders: [[DVec2; 2]; 2],
}

/// Those that appear at their true size or, in an axonometric view, all that have any. Matter hides
/// none of them.
pub(super) fn of(objects: &Objects, projection: Projection, frame: &Frame) -> Vec<DrawnDimension> {
    let is_oblique = matches!(projection, Projection::Axonometric { .. });
    let eye = frame.towards_eye();
    let place = |point: DVec3| frame.project(point).truncate() + frame.offset();
    let draw = |dimension: &Dimension| {
        dimension.gauge.as_ref().ok().filter(|gauge| is_oblique || gauge.is_true_from(eye))?;
        let GaugeLines { span, leaders } = dimension.lines((!is_oblique).then_some(eye))?;
        let span: Vec<_> = span.into_iter().map(place).collect();
        let has_size = span.iter().any(|point| point.distance(span[0]) > frame.precision);
        let leaders = leaders.map(|ends| ends.map(place));
        has_size.then_some(DrawnDimension { text: dimension.text(objects.unit)?, span, leaders })
    };
    objects.dimensions.iter().filter_map(draw).collect()
}
