//! How much two flat faces, or two edges, have in common.

use glam::{DVec2, DVec3, dvec2};

use crate::tolerance;

/// The area that two polygons share, or 0 unless they lie in one plane. They may be concave, and
/// may reach their holes along seams.
///
/// A polygon is the signed sum of the triangles of a fan, so the shared area is the signed sum of
/// what each pair of triangles shares.
pub(super) fn shared_area(own: &[DVec3], normal: DVec3, other: &[DVec3]) -> f64 {
    let origin = own[0];
    let is_in_plane = |point: &DVec3| (*point - origin).dot(normal).abs() < tolerance::SAME_PLACE;
    if !own.iter().chain(other).all(is_in_plane) {
        return 0.0;
    }
    let (right, up) = normal.any_orthonormal_pair();
    let flat = |point: &DVec3| dvec2((*point - origin).dot(right), (*point - origin).dot(up));
    let own = fan(&own.iter().map(flat).collect::<Vec<_>>());
    let other = fan(&other.iter().map(flat).collect::<Vec<_>>());
    let mut sum = 0.0;
    for first in &own {
        for second in &other {
            sum += first.sign * second.sign * signed_area(&first.clip(second));
        }
    }
    sum.abs()
}

/// The length that two segments share, or 0 unless they lie on one line.
pub(super) fn shared_length([start, end]: [DVec3; 2], other: [DVec3; 2]) -> f64 {
    let Some(direction) = (end - start).try_normalize() else { return 0.0 };
    let is_on_line =
        |point: &DVec3| (*point - start).cross(direction).length() < tolerance::SAME_PLACE;
    if !other.iter().all(is_on_line) {
        return 0.0;
    }
    let [first, second] = other.map(|point| (point - start).dot(direction));
    let (low, high) = (first.min(second).max(0.0), first.max(second).min(start.distance(end)));
    (high - low).max(0.0)
}

struct Triangle {
    /// Counterclockwise.
    corners: [DVec2; 3],
    /// -1 if the polygon runs through them the other way.
    sign: f64,
}

fn fan(polygon: &[DVec2]) -> Vec<Triangle> {
    let mut triangles = Vec::new();
    for edge in polygon[1..].windows(2) {
        let (apex, from, to) = (polygon[0], edge[0], edge[1]);
        let turn = (from - apex).perp_dot(to - apex);
        if turn > 0.0 {
            triangles.push(Triangle { corners: [apex, from, to], sign: 1.0 });
        } else if turn < 0.0 {
            triangles.push(Triangle { corners: [apex, to, from], sign: -1.0 });
        }
    }
    triangles
}

impl Triangle {
    /// The part of `other` that lies within this triangle.
    fn clip(&self, other: &Self) -> Vec<DVec2> {
        let mut polygon = other.corners.to_vec();
        for (from, to) in edges(&self.corners) {
            polygon = left_of(from, to, &polygon);
        }
        polygon
    }
}

/// The part of a convex polygon to the left of a line.
fn left_of(from: DVec2, to: DVec2, polygon: &[DVec2]) -> Vec<DVec2> {
    let side = |point: DVec2| (to - from).perp_dot(point - from);
    let mut kept = Vec::new();
    for (start, end) in edges(polygon) {
        if side(start) >= 0.0 {
            kept.push(start);
        }
        if (side(start) >= 0.0) != (side(end) >= 0.0) {
            kept.push(start.lerp(end, side(start) / (side(start) - side(end))));
        }
    }
    kept
}

fn edges(polygon: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn signed_area(polygon: &[DVec2]) -> f64 {
    edges(polygon).map(|(from, to)| from.perp_dot(to)).sum::<f64>() / 2.0
}

#[test]
fn a_square_shares_nothing_with_a_hole_or_a_notch() {
    let polygon = |corners: &[(i32, i32)]| -> Vec<_> {
        let far_away = DVec3::new(500_000.0, 52.0, 5_000_000.0);
        corners.iter().map(|&(x, z)| far_away + DVec3::new(x.into(), 0.0, z.into())).collect()
    };
    let square = polygon(&[(1, 1), (3, 1), (3, 3), (1, 3)]);
    let ell = polygon(&[(4, 2), (2, 2), (2, 4), (0, 4), (0, 0), (4, 0)]);
    let ring = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 1), (1, 3), (2, 3), (2, 1), (1, 1)];
    assert!((shared_area(&ell, DVec3::Y, &square) - 3.0).abs() < 1e-9);
    assert!((shared_area(&square, DVec3::Y, &polygon(&ring)) - 2.0).abs() < 1e-9);
    let raised: Vec<_> = square.iter().map(|&corner| corner + DVec3::Y).collect();
    assert_eq!(shared_area(&square, DVec3::Y, &raised), 0.0);
}
