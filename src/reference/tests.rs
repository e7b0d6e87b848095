//! Scans as they are drawn and pointed at.

use std::sync::Arc;

use glam::{DVec3, Mat4, Vec3, Vec4, dvec3};

use super::*;
use crate::gmap::Color;
use crate::naming::StepId;
use crate::snap::Pointer;

const FAR: DVec3 = dvec3(500_000.0, 5_000_000.0, 52.0);
const RED: Color = Color([255, 0, 0]);
const BLUE: Color = Color([0, 0, 255]);

/// A blue floor of 2 by 2 m with points a centimetre apart, and a red roof over its northern half.
fn shelter() -> Scan {
    let mut builder = ScanBuilder::default();
    for (east, north) in (-100..=100).flat_map(|east| (-100..=100).map(move |north| (east, north)))
    {
        let on_floor = FAR + dvec3(east.into(), north.into(), 0.0) / 100.0;
        builder.add_point(on_floor, Some(BLUE));
        if north >= 0 {
            builder.add_point(on_floor + DVec3::Z / 2.0, Some(RED));
        }
    }
    builder.finish().unwrap()
}

/// The colours in the middle of the northern and the southern half, as seen from above.
fn halves(scan: &Scan, budget: usize, section: Vec4) -> [Vec<[u8; 4]>; 2] {
    let from_floor = Mat4::from_translation((scan.center - FAR).as_vec3());
    let matrix = Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0)) * from_floor;
    let view =
        SplatView { matrix, section: from_floor.transpose() * section, size: [64; 2], budget };
    let colors = Splats::of(scan, &view).colors;
    [4..28, 36..60]
        .map(|rows| rows.flat_map(|row| colors[64 * row + 4..64 * row + 60].to_vec()).collect())
}

#[test]
fn the_nearest_surface_is_seen_and_stays_closed_with_few_points() {
    let scan = shelter();
    let share = |pixels: &[[u8; 4]], Color([red, green, blue])| {
        pixels.iter().filter(|&&it| it == [red, green, blue, 255]).count() as f64
            / pixels.len() as f64
    };
    for (budget, least) in [(usize::MAX, 0.95), (2000, 0.8)] {
        let [north, south] = halves(&scan, budget, Vec4::NEG_W);
        assert!(share(&north, RED) > least && share(&south, BLUE) > least, "{budget}");
    }
    let [under_roof, _] = halves(&scan, usize::MAX, Vec4::new(0.0, 0.0, 1.0, -0.25));
    assert!(share(&under_roof, BLUE) > 0.93);
}

#[test]
fn the_pointer_finds_the_point_in_front_to_a_micrometre() {
    let content = Ok(Arc::new(Content::new(Body::Scan(shelter()))));
    let source = Source::new("scan".into(), Store::Kept(Arc::default()), None);
    let mut file = ReferenceFile::new(Arc::new(Source { content: content.into(), ..source }));
    let mut site = Site::default();
    file.join(&mut site, |_| false);
    let placed = Placed::new(StepId(1), &Arc::new(file), Pose::default(), &site).unwrap();
    let from_above = |east: f64, north: f64| {
        let origin = site.to_model(FAR + dvec3(east, north, 9.0));
        let pointer =
            Pointer { origin, direction: DVec3::NEG_Y, point_size: (0.004, 0.0), unit: 1.0 };
        placed.point_at(&pointer).map(|point| site.to_survey(point) - FAR)
    };
    assert!(from_above(0.312, 0.499).unwrap().distance(dvec3(0.31, 0.5, 0.5)) < 1e-6);
    assert!(from_above(0.312, -0.499).unwrap().distance(dvec3(0.31, -0.5, 0.0)) < 1e-6);
    assert_eq!(from_above(1.5, 0.0), None);
}

#[test]
fn coordinates_are_read_as_they_are_copied() {
    for text in ["1.5,2", "1.5, 2", "1,5; 2", "1,5 2", "(1.5, 2)", "1.5\t2"] {
        assert_eq!(read_coordinates(text), Ok([1.5, 2.0]), "{text}");
    }
    assert!(["1,5,2", "1", "nan 2", ""].iter().all(|text| read_coordinates::<2>(text).is_err()));
}

#[test]
fn the_sides_of_an_apse_become_one_arc_again() {
    let on_apse =
        |side: u32| glam::DVec2::from_angle(f64::from(side) * std::f64::consts::PI / 48.0);
    let nave = [glam::dvec2(-1.0, -3.0), glam::dvec2(1.0, -3.0)];
    let ring: Vec<_> = (0..=48).map(on_apse).chain(nave).map(|it| it + FAR.truncate()).collect();
    let (corners, bulges) = arcs::with_arcs(&ring, true);
    assert_eq!(corners, [ring[0], ring[48], ring[49], ring[50]]);
    assert!((bulges[0] - 1.0).abs() < 1e-5 && bulges[1..] == [0.0; 3], "{bulges:?}");
}
