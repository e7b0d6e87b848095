//! A dimension on paper: thin lines, a slanted tick at each end, and the value beside the middle.

use glam::DVec2;

use super::lettering::width;
use super::{Layer, Mark, Text};
use crate::sheet::geometry::DrawnDimension;
use crate::wording::{printable, shortened};

// All in millimetres.
const TEXT: f64 = 2.5;
/// Between a leader and its point, and between the text and its line.
const CLEARANCE: f64 = 1.0;
/// How far a leader passes the line, and a tick to either side.
const OVERSHOOT: f64 = 1.2;
const TICK_PEN: f64 = 0.35;

/// In letters.
const LONGEST_TEXT: usize = 60;

/// `place` takes a point of the drawing to the sheet.
pub(super) fn marks(dimension: &DrawnDimension, place: impl Fn(DVec2) -> DVec2) -> [Mark; 3] {
    let span: Vec<_> = dimension.span.iter().copied().map(&place).collect();
    let last = span.len() - 1;
    let way = |from: usize, to: usize| (span[to] - span[from]).try_normalize().unwrap_or(DVec2::X);
    let mut lines = vec![span.clone()];
    for [from, to] in dimension.leaders.map(|ends| ends.map(&place)) {
        if from.distance(to) > CLEARANCE {
            let out = (to - from).normalize();
            lines.push(vec![from + out * CLEARANCE, to + out * OVERSHOOT]);
        }
    }
    let tick = |at: DVec2, along: DVec2| {
        let slant = (along + along.perp()).normalize() * OVERSHOOT;
        vec![at - slant, at + slant]
    };
    let ticks = vec![tick(span[0], way(0, 1)), tick(span[last], way(last - 1, last))];
    let mut ticks = Mark::lines(ticks, Layer::Dimensions);
    if let Mark::Lines { pen, .. } = &mut ticks {
        *pen = TICK_PEN;
    }

    // Text is read from the foot or from the right of the sheet.
    let along = way(0, last);
    let is_readable = if along.x.abs() < 1e-6 { along.y > 0.0 } else { along.x > 0.0 };
    let along = if is_readable { along } else { -along };
    let middle = span[last / 2].midpoint(span[last.div_ceil(2)]);
    // That of an angle stands outside its arc.
    let is_below = (middle - span[0]).dot(along.perp()) < -1e-6;
    let lift = if is_below { -CLEARANCE - 0.75 * TEXT } else { CLEARANCE };
    let text = printable(&shortened(&dimension.text, LONGEST_TEXT));
    let at = middle + along.perp() * lift - along * width(&text, TEXT) / 2.0;
    let text = Text { text, at, size: TEXT, angle: along.to_angle().to_degrees() };
    [Mark::lines(lines, Layer::Dimensions), ticks, Mark::Text(text)]
}
