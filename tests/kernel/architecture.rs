//! The architect's library: closed solids of the right volume, and names that work through scripts.

use std::f64::consts::PI;

use glam::dvec3;
use palimpsest::gmap::Dart;
use palimpsest::history::Status;

use crate::support::*;

/// Points on the default box, which is 4 by 2.5 by 3.
const TOP: [f64; 3] = [1.9, 2.5, 1.4];
const FRONT: [f64; 3] = [1.9, 2.4, 1.5];
/// On the default wall, which is 4 by 2.5 by 0.3.
const WALL: [f64; 3] = [0.1, 2.4, 0.15];

fn made(name: &str, arguments: Arguments<'_>) -> Workshop {
    let mut shop = Workshop::default();
    shop.add(name, &[], arguments);
    shop
}

fn polygon_area(sides: f64, radius: f64) -> f64 {
    sides / 2.0 * radius * radius * (2.0 * PI / sides).sin()
}

#[test]
fn shapes_are_closed_and_have_their_volumes() {
    made("Box", &[]).assert_solid(30.0, 2);
    made("Wall", &[number("direction", 30.0)]).assert_solid(3.0, 2);
    made("Prism", &[number("sides", 7.0)]).assert_solid(2.0 * polygon_area(7.0, 1.0), 2);
    made("Stairs", &[number("steps", 4.0)]).assert_solid(10.0 * 0.18 * 0.3 * 1.2, 2);
    assert_eq!(made("Polygon", &[number("sides", 3.0)]).cells(), [3, 3, 1, 1]);
    let frustum = |height: f64, a: f64, b: f64| {
        height * polygon_area(12.0, 1.0) * (a * a + a * b + b * b) / 3.0
    };
    let courses = [
        (0.2, 0.28, 0.28),
        (0.08, 0.28, 0.2),
        (1.94, 0.2, 0.17),
        (0.16, 0.17, 0.28),
        (0.12, 0.28, 0.28),
    ];
    made("Column", &[])
        .assert_solid(courses.iter().map(|&(height, a, b)| frustum(height, a, b)).sum(), 2);
}

#[test]
fn roofs_cover_their_face_with_the_ridge_along_it() {
    let gable = 4.4 * 3.4 * 1.4 / 2.0;
    let mut shop = made("Box", &[]);
    let roof = shop.at("GableRoof", TOP, &[]);
    shop.assert_solid(30.0 + gable, 4);
    edge_from(shop.map(), [-2.2, 3.9, 0.0], [2.2, 3.9, 0.0]);
    shop.set(roof, &[flag("crosswise")]);
    edge_from(shop.map(), [0.0, 3.9, -1.7], [0.0, 3.9, 1.7]);
    shop.set_deleted(roof, true);
    shop.at("HipRoof", TOP, &[number("ridge", 0.5)]);
    shop.assert_solid(30.0 + 3.4 * 1.4 * (2.0 * 4.4 + 2.2) / 6.0, 4);
}

#[test]
fn openings_go_through_a_wall() {
    let arch = polygon_area(20.0, 0.45) / 2.0;
    for (name, arguments, area, euler) in [
        ("Window", vec![], 0.8, 0),
        ("Window", vec![flag("arched"), number("width", 0.9)], 0.9 * 0.55 + arch, 0),
        ("Door", vec![], 1.8, 2),
        ("Door", vec![flag("arched")], 0.9 * 1.55 + arch, 2),
    ] {
        let wall = made("Wall", &[]);
        for dart in wall.map().orbit(face_holding(wall.map(), WALL), SIDE) {
            let mut shop = made("Wall", &[]);
            shop.add(name, &[dart], &arguments);
            shop.assert_solid(3.0 - 0.3 * area, euler);
        }
    }
}

#[test]
fn a_hollow_box_takes_doors_and_windows_in_one_wall_only() {
    for (floor, sill, euler) in [(0.0, 0.0, 0), (0.3, 0.3, 2)] {
        let mut shop = made("Box", &[]);
        shop.at("Hollow", TOP, &[number("floor", floor)]);
        let walls = 30.0 - 3.5 * 2.5 * (2.5 - floor);
        shop.assert_solid(walls, euler);
        shop.at("Window", FRONT, &[number("shift", 1.2)]);
        shop.at("Window", FRONT, &[number("sill", sill)]);
        shop.at("Window", [2.0, 2.4, 0.0], &[number("sill", sill)]);
        shop.assert_solid(walls - 3.0 * 0.8 * 0.25, euler - if floor == 0.0 { 2 } else { 6 });
    }
}

#[test]
fn an_opening_of_the_first_edition_that_does_not_fit_fails_and_changes_nothing() {
    let mut shop = Workshop::of_first_edition();
    shop.add("Wall", &[], &[]);
    shop.at("Window", WALL, &[]);
    let before = shop.map().clone();
    for arguments in [
        vec![number("shift", 1.9)],
        vec![number("shift", 9.0)],
        vec![number("shift", 0.5)],
        vec![number("width", 0.2), number("height", 0.2), number("sill", 1.2)],
        vec![number("width", 2.0), number("height", 2.0), number("sill", 0.3)],
    ] {
        let id = shop.attempt(shop.len(), "Window", &[face_holding(shop.map(), WALL)], &arguments);
        assert!(shop.message(id).unwrap().starts_with("the opening meets another one, or an edge"));
        assert_eq!(*shop.map(), before);
    }
}

#[test]
fn slots_are_open_at_the_ends_that_reach_an_edge() {
    for (start, end, faces) in [(-9.0, 9.0, 10), (-9.0, 1.0, 10), (-1.0, 9.0, 10), (-1.0, 1.0, 11)]
    {
        let mut shop = made("Box", &[]);
        shop.at("Slot", TOP, &[number("start", start), number("end", end)]);
        shop.assert_solid(30.0 - 0.06 * (f64::min(end, 2.0) - f64::max(start, -2.0)), 2);
        assert_eq!(shop.cells()[2], faces);
    }
    let mut shop = made("Box", &[]);
    shop.at("Slot", TOP, &[number("direction", 20.0)]);
    shop.assert_solid(30.0 - 0.06 * 4.0 / 20_f64.to_radians().cos(), 2);
}

#[test]
fn a_slot_leaves_each_pocket_in_the_half_that_holds_it() {
    let mut shop = made("Box", &[]);
    for shift in [-1.0, 1.0] {
        shop.at(
            "Slot",
            TOP,
            &[number("start", -1.0), number("end", 1.0), number("sideways", shift)],
        );
    }
    shop.at("Slot", TOP, &[]);
    for z in [-1.4, 1.4] {
        let half = outline(shop.map(), face_holding(shop.map(), [1.9, 2.5, z]));
        assert_near(area_vector(&half).length(), 4.0 * 1.35 - 0.6);
        assert!(half.iter().all(|corner| corner.z * z > 0.0));
    }
}

#[test]
fn a_plane_cuts_a_solid_and_the_cut_is_closed() {
    let mut shop = made("Box", &[]);
    let cut = shop.add("CutByPlane", &[Dart::new(0)], &[number("offset", 0.25)]);
    shop.assert_solid(18.0, 2);
    shop.set(cut, &[vector("axis", [1.0, 2.0, 3.0]), number("offset", 0.0)]);
    shop.assert_solid(15.0, 2);
    shop.set(cut, &[flag("keep_both")]);
    shop.assert_solid(30.0, 4);
    shop.set(cut, &[vector("axis", [3.0, 0.0, 4.0])]);
    shop.assert_solid(30.0, 4);
    shop.set(cut, &[number("offset", 9.0)]);
    assert_eq!(shop.message(cut).unwrap(), "the plane misses the solid");
}

#[test]
fn a_plane_cuts_through_walls_and_their_windows() {
    let mut shop = made("Box", &[]);
    shop.at("Hollow", TOP, &[]);
    shop.at("Window", FRONT, &[number("shift", -1.0)]);
    shop.at("Window", FRONT, &[number("shift", 1.0), number("sill", 0.2), number("height", 0.5)]);
    let cut = shop.add("CutByPlane", &[Dart::new(0)], &[number("offset", 0.25)]);
    shop.assert_solid(3.25 * 1.5 - 0.8 * 0.25 * (0.5 + 0.5), -2);
    shop.set(cut, &[number("offset", 1.0)]);
    shop.assert_solid(3.25 * 2.25 - 0.8 * 0.25 * (1.0 + 0.5), -4);
}

#[test]
fn a_bridge_joins_two_solids_without_a_twist() {
    let mut shop = Workshop::cube();
    shop.add("DuplicateObject", &[Dart::new(0)], &[vector("offset", [3.0, 0.0, 0.0])]);
    let darts = [[1.0, 0.5, 0.5], [3.0, 0.5, 0.5]].map(|center| face_at(shop.map(), center));
    shop.add("BridgeFaces", &[darts[0], shop.map().alpha(darts[1], 1)], &[]);
    shop.assert_solid(4.0, 2);
}

#[test]
fn a_painted_copy_stays_painted_as_the_number_of_copies_changes() {
    let mut shop = Workshop::cube();
    let repeat = shop.add("RepeatAlongLine", &[Dart::new(0)], &[]);
    let paint = shop.on_face("PaintFace", [3.5, 1.0, 0.5], &[]);
    shop.set(repeat, &[number("count", 9.0), vector("offset", [2.0, 0.0, 0.0])]);
    assert_eq!(
        shop.painted().iter().map(|it| mean(it)).collect::<Vec<_>>(),
        [dvec3(4.5, 1.0, 0.5)]
    );
    shop.set(repeat, &[number("count", 2.0)]);
    assert_eq!((shop.status(paint), shop.painted().len()), (Status::Lost, 0));
    let mut shop = Workshop::cube();
    shop.add("RepeatAroundCircle", &[Dart::new(0)], &[number("count", 4.0)]);
    face_at(shop.map(), [-0.5, 1.0, -4.5]);
    shop.assert_solid(4.0, 8);
}

#[test]
fn each_side_of_a_prism_keeps_its_paint_when_six_sides_become_eight() {
    let side = |number: f64, sides: f64| {
        let (angle, apothem) = (2.0 * PI * number / sides, (PI / sides).cos());
        [apothem * angle.cos(), 1.0, -apothem * angle.sin()]
    };
    for at in 0..6 {
        let mut shop = Workshop::default();
        let prism = shop.add("Prism", &[], &[]);
        shop.on_face("PaintFace", [0.0, 2.0, 0.0], &[]);
        shop.on_face("PaintFace", side(at.into(), 6.0), &[]);
        shop.set(prism, &[number("sides", 8.0)]);
        assert_eq!(shop.painted().len(), 2);
        assert!(shop.color_at([0.0, 2.0, 0.0]).and(shop.color_at(side(at.into(), 8.0))).is_some());
    }
}

#[test]
fn a_door_stays_in_a_wall_that_is_lengthened_and_given_another_opening() {
    for other in ["Window", "Door"] {
        let mut shop = Workshop::default();
        let wall = shop.add("Wall", &[], &[]);
        shop.at("Door", WALL, &[number("shift", 1.0)]);
        shop.on_face("PaintFace", [3.0, 2.0, 0.0], &[]);
        shop.set(wall, &[number("length", 6.0)]);
        shop.insert(
            1,
            other,
            &[face_holding(&shop.model.map_at(1), WALL)],
            &[number("shift", -1.5)],
        );
        assert_eq!(shop.applications(), [1; 4]);
        let (area, euler) = if other == "Door" { (1.8, 2) } else { (0.8, 0) };
        shop.assert_solid(4.5 - 0.3 * (1.8 + area), euler);
        assert_eq!(shop.painted().len(), 1);
        assert!(shop.color_at([4.0, 2.0, 0.0]).is_some(), "the head of the door");
    }
}

#[test]
fn the_second_slot_of_figure_1_outlasts_the_split_of_its_face() {
    for (z, shift) in [(1.4, -0.9), (-1.4, 0.9)] {
        let mut shop = made("Box", &[]);
        let first = shop.at("Slot", TOP, &[number("depth", 0.3)]);
        shop.at("Slot", [1.9, 2.5, z], &[number("sideways", shift), number("depth", 0.2)]);
        let original = shop.map().clone();
        for (end, length) in [("end", 3.0), ("start", 1.0)] {
            shop.set(first, &[number(end, if end == "end" { 1.0 } else { 0.0 })]);
            assert_eq!(shop.applications(), [1; 3]);
            shop.assert_solid(30.0 - 0.09 * length - 0.06 * 4.0, 2);
        }
        shop.set(first, &[number("start", -100.0), number("end", 100.0)]);
        assert_eq!(*shop.map(), original);
    }
}

#[test]
fn what_a_script_makes_on_two_faces_is_told_apart() {
    let mut shop = made("Box", &[]);
    shop.at("Hollow", TOP, &[]);
    let window = shop.at("Window", FRONT, &[]);
    let back = face_holding(&shop.model.map_at(2), [1.9, 2.4, -1.5]);
    let mut names =
        shop.model.names(2, shop.library.operation("Window").unwrap(), &[back]).unwrap();
    names[0].insert(0, shop.history.step(window).unwrap().names().next().unwrap().clone());
    shop.history.step_mut(window).unwrap().set_names(names);
    shop.set(window, &[]);
    shop.on_face("PaintFace", [0.0, 1.0, -1.375], &[]);
    shop.set(window, &[number("sill", 0.5)]);
    assert_eq!(
        shop.painted().iter().map(|it| mean(it)).collect::<Vec<_>>(),
        [dvec3(0.0, 0.5, -1.375)]
    );
}
