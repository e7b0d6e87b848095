//! How far two faces, or two edges, lie over each other.

use glam::DVec3;

use super::shape::{Shape, in_front_of};
use crate::plane::Plane;

/// The share of the smaller one that lies over the other, and no further from that than `gap`.
pub(super) fn share(first: &Shape, second: &Shape, gap: f64) -> f64 {
    let (Shape::Polygons(first), Shape::Polygons(second)) = (first, second) else { return 0.0 };
    let mut common = 0.0;
    for walls in second.iter().map(|polygon| walls_around(polygon, gap)) {
        let is_shut_out = |polygon: &[DVec3]| {
            walls.iter().any(|wall| polygon.iter().all(|&corner| wall.height(corner) < 0.0))
        };
        for polygon in first.iter().filter(|polygon| !is_shut_out(polygon)) {
            let inside = walls.iter().fold(polygon.clone(), |left, &wall| in_front_of(&left, wall));
            common += if polygon.len() == 2 { length(&inside) } else { area(&inside) };
        }
    }
    let smaller = size(first).min(size(second));
    if smaller > 0.0 { common / smaller } else { 0.0 }
}

/// The diagonal of the box around a shape.
pub(super) fn width(shape: &Shape) -> f64 {
    let low = shape.corners().reduce(DVec3::min).unwrap_or_default();
    let high = shape.corners().reduce(DVec3::max).unwrap_or_default();
    low.distance(high)
}

/// They face inward, and enclose what lies over a convex polygon or an edge.
fn walls_around(polygon: &[DVec3], gap: f64) -> Vec<Plane> {
    let point = polygon[0];
    let slab =
        |normal: DVec3| [normal, -normal].map(|normal| Plane { point, normal }.shifted(-gap));
    if let &[from, to] = polygon {
        let along = (to - from).normalize_or(DVec3::X);
        let (right, up) = along.any_orthonormal_pair();
        let ends = [Plane { point: from, normal: along }, Plane { point: to, normal: -along }];
        return [ends, slab(right), slab(up)].concat();
    }
    let normal = area_vector(polygon).normalize_or(DVec3::X);
    let wall = |(&from, &to): (&DVec3, &DVec3)| Plane {
        point: from,
        normal: normal.cross(to - from).normalize_or_zero(),
    };
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(wall).chain(slab(normal)).collect()
}

fn size(polygons: &[Vec<DVec3>]) -> f64 {
    polygons.iter().map(|it| if it.len() == 2 { length(it) } else { area(it) }).sum()
}

/// Of a stretch that is given by points along it.
fn length(points: &[DVec3]) -> f64 {
    let distances = points.iter().flat_map(|from| points.iter().map(|&to| from.distance(to)));
    distances.fold(0.0, f64::max)
}

fn area(polygon: &[DVec3]) -> f64 {
    area_vector(polygon).length()
}

fn area_vector(polygon: &[DVec3]) -> DVec3 {
    let Some((&apex, others)) = polygon.split_first() else { return DVec3::ZERO };
    others.windows(2).map(|edge| (edge[0] - apex).cross(edge[1] - apex) / 2.0).sum()
}

#[test]
fn shares_are_of_the_smaller_shape_and_end_at_the_gap() {
    let far_away = DVec3::new(500_000.0, 52.0, 5_000_000.0);
    let shape = |corners: &[[f64; 3]]| {
        Shape::Polygons(vec![corners.iter().map(|&it| far_away + DVec3::from(it)).collect()])
    };
    let square = shape(&[[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 0.0, 4.0], [0.0, 0.0, 4.0]]);
    let raised = shape(&[[3.0, 0.5, 0.0], [3.0, 0.5, 2.0], [5.0, 0.5, 0.0]]);
    assert!((share(&square, &raised, 1.0) - 0.75).abs() < 1e-6);
    assert_eq!(share(&square, &raised, 0.25), 0.0);

    let long = shape(&[[0.0, 0.0, 0.0], [8.0, 0.0, 0.0]]);
    let short = shape(&[[11.0, 0.5, 0.0], [7.0, 0.5, 0.0]]);
    assert!((share(&long, &short, 1.0) - 0.25).abs() < 1e-6);
    assert_eq!(share(&short, &long, 0.25), 0.0);
}
