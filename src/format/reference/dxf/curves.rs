//! Curves as runs of points.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles, dvec2};

use crate::reference::SIDES_OF_CIRCLE;

const SIDES_OF_SPAN: usize = 12;
const HIGHEST_DEGREE: usize = 11;

/// How far it is counterclockwise from one angle to another. Equal ones are a full turn apart.
pub(super) fn sweep(from: f64, to: f64) -> f64 {
    let sweep = (to - from).rem_euclid(TAU);
    if sweep < 1e-9 { TAU } else { sweep }
}

/// Part of an ellipse with these half axes, both ends included.
pub(super) fn arc(center: DVec3, [major, minor]: [DVec3; 2], from: f64, sweep: f64) -> Vec<DVec3> {
    // Rounding must not give half a circle one side more.
    let sides = (sweep.abs() / TAU * f64::from(SIDES_OF_CIRCLE) - 1e-6).ceil() as u32;
    let sides = sides.clamp(2, SIDES_OF_CIRCLE);
    let point = |at: u32| {
        let (sine, cosine) = libm::sincos(from + sweep * f64::from(at) / f64::from(sides));
        center + major * cosine + minor * sine
    };
    (0..=sides).map(point).collect()
}

pub(super) fn circular_arc(center: DVec3, radius: f64, from: f64, sweep: f64) -> Vec<DVec3> {
    arc(center, [DVec3::X * radius, DVec3::Y * radius], from, sweep)
}

/// A corner of a polyline.
#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub point: DVec2,
    /// The tangent of a quarter of the angle that the side after it turns through.
    pub bulge: f64,
}

pub(super) fn polyline(vertices: &[Vertex], is_closed: bool, height: f64) -> Vec<DVec3> {
    let mut points = Vec::new();
    for (at, &Vertex { point, bulge }) in vertices.iter().enumerate() {
        points.push(point.extend(height));
        let next = vertices.get(at + 1).or(vertices.first().filter(|_| is_closed));
        if let Some(next) = next.filter(|next| bulge.abs() > 1e-6 && next.point != point) {
            let chord = next.point - point;
            let to_center = chord / 2.0 + chord.perp() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let axes = [-to_center, -to_center.perp()].map(|axis| axis.extend(0.0));
            let curve = arc((point + to_center).extend(height), axes, 0.0, 4.0 * libm::atan(bulge));
            points.extend(curve.iter().take(curve.len() - 1).skip(1));
        }
    }
    points
}

/// A rational B-spline. Nothing if its numbers do not fit together.
pub(super) fn spline(
    degree: usize,
    knots: &[f64],
    controls: &[DVec3],
    weights: &[f64],
) -> Option<Vec<DVec3>> {
    let fits = (1..=HIGHEST_DEGREE).contains(&degree)
        && controls.len() > degree
        && knots.len() == controls.len() + degree + 1
        && knots.is_sorted();
    if !fits {
        return None;
    }
    // Counting from the first control point keeps the digits of survey coordinates.
    let weighted = |at: usize| {
        (controls[at] - controls[0]).extend(1.0) * weights.get(at).copied().unwrap_or(1.0)
    };
    // De Boor's algorithm, between the knots `span` and `span + 1`.
    let point = |span: usize, share: f64| {
        let parameter = knots[span] + (knots[span + 1] - knots[span]) * share;
        let mut blend: Vec<DVec4> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for at in (round..=degree).rev() {
                let (low, high) = (knots[span - degree + at], knots[span + 1 + at - round]);
                blend[at] = blend[at - 1].lerp(blend[at], (parameter - low) / (high - low));
            }
        }
        controls[0] + blend[degree].xyz() / blend[degree].w
    };
    let spans: Vec<_> = (degree..controls.len()).filter(|&at| knots[at] < knots[at + 1]).collect();
    let sides = if degree == 1 { 1 } else { SIDES_OF_SPAN.max(48 / spans.len().max(1)) };
    let mut points = Vec::new();
    for &span in &spans {
        points.extend((0..sides).map(|side| point(span, side as f64 / sides as f64)));
    }
    points.push(point(*spans.last()?, 1.0));
    Some(points)
}

/// The vertices among some codes and numbers: X is 10, Y is 20, and the bulge is 42.
pub(super) fn vertices(numbers: impl IntoIterator<Item = (i32, f64)>) -> Vec<Vertex> {
    let mut vertices: Vec<Vertex> = Vec::new();
    for (code, number) in numbers {
        match (code, vertices.last_mut()) {
            (10, _) => vertices.push(Vertex { point: dvec2(number, 0.0), bulge: 0.0 }),
            (20, Some(vertex)) => vertex.point.y = number,
            (42, Some(vertex)) => vertex.bulge = number,
            _ => {}
        }
    }
    vertices
}
