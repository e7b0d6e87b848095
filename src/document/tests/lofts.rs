//! Revolving and sweeping, against Pappus's theorem and figures worked out by hand.

use glam::{DVec2, dvec3};

use super::sketching::{GROUND, ground};
use super::*;
use crate::document::sketching::{SketchBase, SketchTarget};
use crate::gmap::Word;
use crate::sketch::{Measure, Outline, PointKey, SegmentKey, Sketch};

/// A polygon of so many segments has this share of the volume that Pappus gives for a true turn.
fn turned_volume(area: f64, radius: f64, degrees: f64, segments: f64) -> f64 {
    area * radius * segments * (degrees / segments).to_radians().sin()
}

fn outline(points: &[[f64; 2]], is_closed: bool) -> Outline {
    Outline {
        points: points.iter().map(|&it| it.into()).collect(),
        is_closed,
        ..Outline::default()
    }
}

fn add(document: &mut Document, outline: Outline) -> StepId {
    document.add_sketch("", 0.0, Sketch::of_outlines([outline]).unwrap())
}

/// Applies an operation to the lone face with the highest darts, and to an edge.
fn with_edge(document: &mut Document, name: &str, ends: [[f64; 2]; 2]) -> StepId {
    let map = document.map();
    let [from, to] = ends.map(|end| ground(end).at.to_array());
    let face = map.darts().filter(|&it| map.is_lone_face(it) && map.corners(it).1).last().unwrap();
    document.click(Some(Pick { dart: face, mode: Mode::Face }), false);
    document.click(Some(Pick { dart: edge_from(&map, from, to), mode: Mode::Edge }), true);
    document.run(name)
}

/// Of the closed solids, which are measured from a corner of theirs.
fn volume(document: &mut Document) -> f64 {
    document.assert_all_applied();
    let map = document.reopened().model.map().clone();
    assert_eq!(map.validate(), Ok(()));
    let solids = map.orbits(VOLUME).into_iter().filter(|&it| !map.is_lone_face(it));
    let of_solid = |solid: Dart| {
        let cone = |dart: Dart| map.area_vector(dart).dot(map.point(dart) - map.point(solid)) / 3.0;
        let outward = map.outward_darts(solid);
        outward.iter().map(|&it| cone(it) / map.corners(it).0.len() as f64).sum::<f64>().abs()
    };
    solids.map(of_solid).sum()
}

#[test]
fn a_concave_profile_turns_into_the_volume_of_pappus() {
    // Its area is 3, and its centre 5/6 from its left side.
    let l = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
    for origin in [DVec2::ZERO, DVec2::new(5e5, -5e6)] {
        let mut document = Document::empty();
        add(&mut document, outline(&l.map(|it| (origin + DVec2::from(it)).into()), true));
        document.select(Mode::Face, |_| Dart::new(0));
        let revolve = document.run("Revolve");
        assert_near(volume(&mut document), turned_volume(3.0, 5.0 / 6.0, 360.0, 32.0));
        let map = document.map();
        assert_eq!(map.orbit_count(FACE), 2 * 32 + 3);
        assert_eq!(map.darts().map(|it| map.point(it).y).fold(0.0, f64::max), 2.0);
        for (offset, angle, segments) in
            [(0.0, 180.0, 5.0), (0.0, -270.0, 6.0), (3.0, 90.0, 1.0), (3.0, 360.0, 3.0)]
        {
            for (name, value) in [("offset", offset), ("angle", angle), ("segments", segments)] {
                document.set(revolve, name, value);
            }
            assert_near(
                volume(&mut document),
                turned_volume(3.0, offset + 5.0 / 6.0, f64::abs(angle), segments),
            );
        }
        document.set(revolve, "offset", -0.5);
        assert_eq!(document.statuses(), [Status::Applied, Status::Failed]);
    }
}

#[test]
fn holes_and_notches_at_the_axis_become_cavities() {
    let notched = [[0., 0.], [4., 0.], [4., 4.], [0., 4.], [0., 3.], [1., 3.], [1., 1.], [0., 1.]];
    let holes = vec![outline(&[[2., 1.], [3., 1.], [3., 2.], [2., 2.]], true).points];
    let mut document = Document::empty();
    add(&mut document, Outline { holes, ..outline(&notched, true) });
    let revolve = with_edge(&mut document, "RevolveAboutEdge", [[0.0, 3.0], [0.0, 4.0]]);
    let moment = 16.0 * 2.0 - 2.0 * 0.5 - 2.5;
    assert_near(volume(&mut document), turned_volume(moment, 1.0, 360.0, 32.0));
    assert_eq!(document.map().orbit_count(OBJECT), 1);
    document.set(revolve, "angle", 90.0);
    assert_near(volume(&mut document), turned_volume(moment, 1.0, 90.0, 32.0));
    let map = document.map();
    assert!(map.darts().all(|it| map.point(it).y > -1e-9), "it turns out of the front of its face");
}

#[test]
fn the_top_of_a_column_keeps_its_paint_when_its_profile_gains_a_corner() {
    let mut document = Document::empty();
    let sketch = document.rectangle(GROUND, [[0.0, 0.0], [1.0, 3.0]].map(ground));
    let revolve = document.at("Revolve", [0.5, 0.0, -1.0]);
    document.at("PaintFace", [0.1, 3.0, 0.2]);
    let added = document.add_sketch_point(sketch, SegmentKey(2), dvec3(1.0, 0.0, -1.0)).unwrap();
    document.move_sketch_point(sketch, added, ground([2.0, 1.0]), false).unwrap();
    document.set(revolve, "segments", 7.0);
    document.assert_all_applied();
    let painted = document.reopened().painted();
    assert!(painted.len() == 1 && painted[0].len() == 7 && painted[0].iter().all(|it| it.y == 3.0));
}

#[test]
fn a_sweep_is_mitred_along_open_and_closed_paths() {
    let corners = [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [3.0, 4.0], [3.0, 8.0], [0.0, 8.0]];
    for (is_closed, length, left_turns) in [(false, 20.0, 2.0), (true, 28.0, 4.0)] {
        let mut document = Document::empty();
        let path = add(&mut document, outline(&corners, is_closed));
        add(&mut document, outline(&[[20.0, 0.0], [20.6, 0.0], [20.0, 1.0]], true));
        let sweep = with_edge(&mut document, "Sweep", [[6.0, 0.0], [6.0, 4.0]]);
        // The centre of the triangle runs 0.2 to the right, so a right angle adds twice that.
        assert_near(volume(&mut document), 0.3 * (length + left_turns * 0.4));
        document.at("PaintFace", [6.0, 0.5, -2.0]);
        document.add_sketch_point(path, SegmentKey(1), dvec3(2.0, 0.0, 0.0)).unwrap();
        document.set_sketch_measure(path, SegmentKey(2), Measure::Length, "5").unwrap();
        document.assert_all_applied();
        assert!(document.reopened().color_at([6.0, 0.5, -4.5]).is_some());
        document.change_step(sweep, "side", |it| {
            it.set_argument("side", Value::Word(Word::new("left").unwrap()))
        });
        document.move_sketch_point(path, PointKey(4), ground([0.3, 5.0]), true).unwrap();
        assert_eq!(document.statuses()[2], Status::Failed);
    }
}

#[test]
fn a_profile_that_stands_across_its_path_is_swept_from_where_it_is() {
    let mut document = Document::empty();
    document.run("Box");
    add(&mut document, outline(&[[2.0, 0.0], [6.0, 0.0], [6.0, 5.0]], false));
    let side = face_holding(&document.map(), [2.0, 1.0, 0.0]);
    let corners = [dvec3(2.0, 1.0, 0.5).into(), dvec3(2.0, 2.0, 1.0).into()];
    document.rectangle(SketchTarget::New(SketchBase::Face(side)), corners);
    with_edge(&mut document, "Sweep", [[6.0, 0.0], [6.0, 5.0]]);
    assert_near(volume(&mut document), 30.0 + 0.5 * (9.0 + 2.0 * 0.75));
    vertex_at(&document.map(), [7.0, 2.0, 1.0]);
}
