use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use glam::{DVec2, dvec2};

use super::samples::{Cells, Rings, placed, without_straight_corners};
use super::{Side, Skeleton, SkeletonError, offset, tolerance_for};
use crate::solid::shape::signed_area;

const SURVEY: DVec2 = dvec2(562_341.37, 6_021_870.91);

fn seeds() -> impl Iterator<Item = (u64, fastrand::Rng)> {
    let count = std::env::var("SEEDS").map_or(100, |text| text.parse().unwrap());
    (0..count).map(|seed| (seed, fastrand::Rng::with_seed(seed)))
}

fn ring(points: &[[i32; 2]]) -> Vec<DVec2> {
    points.iter().map(|&[x, y]| dvec2(x.into(), y.into())).collect()
}

fn sides(rings: &Rings, still: &[usize]) -> Vec<Vec<Side>> {
    let mut numbers = 0..;
    let mut side = |&start: &DVec2| {
        let is_still = still.contains(&numbers.next().unwrap());
        Side { start, speed: if is_still { 0.0 } else { 1.0 } }
    };
    rings.iter().map(|ring| ring.iter().map(&mut side).collect()).collect()
}

fn tolerance(rings: &Rings) -> f64 {
    let first = rings[0][0];
    let size = rings[0].iter().map(|point| point.distance(first)).fold(0.0, f64::max);
    tolerance_for(size, first.length())
}

/// Also asserts that the faces close the plan, edge to edge.
fn volume(rings: &Rings, still: &[usize]) -> Result<f64, SkeletonError> {
    let Skeleton { nodes, starts, faces } =
        Skeleton::new(&sides(rings, still), &[], tolerance(rings))?;
    let mut balance = BTreeMap::new();
    let mut count_edges = |corners: &[usize], sign: i32| {
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let direction = if from < to { sign } else { -sign };
            *balance.entry((from.min(to), from.max(to))).or_insert(0) += direction;
        }
    };
    let mut first = 0;
    for ring in rings {
        count_edges(&starts[first..first + ring.len()], -1);
        first += ring.len();
    }
    let mut volume = 0.0;
    for corners in faces.iter().flat_map(|face| &face.loops) {
        count_edges(corners, 1);
        for pair in corners[1..].windows(2) {
            let [a, b, c] = [corners[0], pair[0], pair[1]].map(|node| nodes[node]);
            volume += (b - a).cross(c - a).z * (a.z + b.z + c.z) / 6.0;
        }
    }
    assert!(balance.values().all(|&sum| sum == 0), "the roof is open");
    Ok(volume)
}

#[track_caller]
fn assert_near(found: Result<f64, SkeletonError>, expected: f64, share: f64, case: &str) {
    let is_near = found.is_ok_and(|found| (found - expected).abs() <= share * expected);
    assert!(is_near, "{case}: {found:?} instead of {expected}");
}

#[test]
fn symmetric_plans_have_their_volume_and_nodes_at_any_angle_and_far_away() {
    // The first cell has a pyramid, and each further one adds a length of gable roof.
    let plans: [(&[&str], f64, usize); 5] = [
        (&["#"], 1.0 / 6.0, 1),
        (&["##", "#."], 2.0 / 3.0, 3),
        (&["###", ".#."], 11.0 / 12.0, 4),
        (&[".#.", "###", ".#."], 7.0 / 6.0, 5),
        (&["###", "#.#", "###"], 2.0, 4),
    ];
    for (rows, expected, ridge_nodes) in plans {
        let rings = without_straight_corners(&Cells::drawn(rows).rings());
        for degrees in 0..90 {
            for origin in [DVec2::ZERO, SURVEY] {
                let rings = placed(&rings, f64::from(degrees).to_radians(), origin);
                let case = format!("{rows:?} at {degrees}° and {origin}");
                assert_near(volume(&rings, &[]), expected, 1e-7, &case);
                let Skeleton { nodes, faces, .. } =
                    Skeleton::new(&sides(&rings, &[]), &[], tolerance(&rings)).unwrap();
                let mut used: Vec<_> = faces.iter().flat_map(|face| face.loops.concat()).collect();
                used.retain(|&node| nodes[node].z > 0.0);
                used.sort_unstable();
                used.dedup();
                assert_eq!(used.len(), ridge_nodes, "{case}");
            }
        }
    }
}

#[test]
fn random_grid_plans_have_the_volume_that_distances_give() {
    for (seed, mut random) in seeds() {
        let cells = Cells::random(&mut random);
        let expected = cells.roof_volume();
        for rings in [without_straight_corners(&cells.rings()), cells.rings()] {
            let angle = random.f64() * TAU;
            for (angle, origin) in [(0.0, DVec2::ZERO), (angle, DVec2::ZERO), (angle, SURVEY)] {
                let found = volume(&placed(&rings, angle, origin), &[]);
                assert_near(found, expected, 1e-6, &format!("seed {seed} at {angle}, {origin}"));
            }
        }
    }
}

#[test]
fn plans_that_are_almost_symmetric_get_a_roof() {
    for (seed, mut random) in seeds() {
        let cells = Cells::random(&mut random);
        let rings = placed(&without_straight_corners(&cells.rings()), random.f64(), DVec2::ZERO);
        let points = rings.concat();
        if (1..points.len()).any(|at| points[..at].contains(&points[at])) {
            continue;
        }
        let expected = cells.roof_volume();
        for exponent in 3..12 {
            let mut shaken = rings.clone();
            for point in shaken.iter_mut().flatten() {
                *point += dvec2(random.f64(), random.f64()) * 0.1_f64.powi(exponent);
            }
            // Corners that just miss each other make a different roof, so it is only nearly as big.
            let case = format!("seed {seed}, shaken by 1e-{exponent}");
            assert_near(volume(&shaken, &[]), expected, 0.02, &case);
        }
    }
}

#[test]
fn a_regular_polygon_gets_a_pyramid() {
    for count in (3..40).chain([64, 256]) {
        let corner = |at| DVec2::from_angle(TAU * f64::from(at) / f64::from(count)) * 5.0;
        let rings = vec![(0..count).map(corner).collect::<Vec<_>>()];
        let expected = signed_area(&rings[0]) * 5.0 * (PI / f64::from(count)).cos() / 3.0;
        for origin in [DVec2::ZERO, SURVEY] {
            let found = volume(&placed(&rings, 0.3, origin), &[]);
            assert_near(found, expected, 1e-6, &format!("{count} sides at {origin}"));
        }
    }
}

#[test]
fn sides_that_stand_still_make_gables_and_lean_tos() {
    let oblong = vec![ring(&[[0, 0], [6, 0], [6, 2], [0, 2]])];
    let wings = vec![ring(&[[0, 0], [6, 0], [6, 2], [2, 2], [2, 5], [0, 5]])];
    let court =
        vec![ring(&[[0, 0], [6, 0], [6, 6], [0, 6]]), ring(&[[2, 2], [2, 4], [4, 4], [4, 2]])];
    let cases: [(&Rings, &[usize], f64); 7] = [
        (&oblong, &[1, 3], 6.0),
        (&oblong, &[0, 2], 18.0),
        (&oblong, &[1, 2, 3], 12.0),
        (&wings, &[1, 4], 9.0),
        // One plane, whose height is y.
        (&wings, &[1, 2, 3, 4, 5], 12.0 + 6.0 * 3.5),
        (&court, &[1, 2, 3, 4, 5, 6, 7], 32.0 * 3.0),
        // Four slopes that fall into the court: a block less a frustum.
        (&court, &[0, 1, 2, 3], 72.0 - 2.0 * (36.0 + 12.0 + 4.0) / 3.0),
    ];
    for (rings, still, expected) in cases {
        for (angle, origin) in [(0.0, DVec2::ZERO), (0.7, DVec2::ZERO), (2.1, SURVEY)] {
            let found = volume(&placed(rings, angle, origin), still);
            assert_near(found, expected, 1e-7, &format!("{still:?} at {angle}"));
        }
    }
}

#[test]
fn random_gables_give_one_roof_however_the_plan_is_placed() {
    let (mut count, mut refused) = (0, 0);
    for (seed, mut random) in seeds() {
        let rings = without_straight_corners(&Cells::random(&mut random).rings());
        let still: Vec<_> = (1..rings.concat().len()).filter(|_| random.u8(..4) == 0).collect();
        let turned = placed(&rings, random.f64() * TAU, SURVEY);
        count += 1;
        match (volume(&rings, &still), volume(&turned, &still)) {
            (Ok(expected), Ok(found)) => {
                assert_near(Ok(found), expected, 1e-6, &format!("seed {seed}"));
            }
            _ => refused += 1,
        }
    }
    assert!(refused * 50 <= count, "{refused} of {count} are refused");
}

#[test]
fn an_outward_offset_covers_the_cells_around_a_plan() {
    for (seed, mut random) in seeds() {
        let cells = Cells::random(&mut random);
        let mut rings = placed(&without_straight_corners(&cells.rings()), random.f64(), SURVEY);
        let points = rings.concat();
        if (1..points.len()).any(|at| points[..at].contains(&points[at])) {
            continue;
        }
        rings.iter_mut().for_each(|ring| ring.reverse());
        let area = offset(&sides(&rings, &[]), 1.0, tolerance(&rings)).map(|moved| {
            let corners = moved.iter().map(|ring| ring.iter().map(|side| side.start).collect());
            corners.map(|ring: Vec<_>| -signed_area(&ring)).sum()
        });
        assert_near(area, cells.grown().area(), 1e-7, &format!("seed {seed}"));
    }
}

#[test]
fn what_is_no_plan_is_refused() {
    let square = ring(&[[0, 0], [2, 0], [2, 2], [0, 2]]);
    let bow = ring(&[[0, 0], [2, 2], [2, 0], [0, 2]]);
    assert_eq!(volume(&vec![bow], &[]), Err(SkeletonError::Crossing(dvec2(1.0, 1.0))));
    let line = ring(&[[0, 0], [1, 0], [2, 0]]);
    assert!(matches!(volume(&vec![line], &[]), Err(SkeletonError::Degenerate(_))));
    let all_still = volume(&vec![square.clone()], &[0, 1, 2, 3]);
    assert!(matches!(all_still, Err(SkeletonError::Unreached(_))));
    let hole_outside = ring(&[[5, 0], [5, 1], [6, 1], [6, 0]]);
    assert!(volume(&vec![square, hole_outside], &[]).is_err());
    assert!(volume(&vec![vec![DVec2::NAN; 3]], &[]).is_err());
}
