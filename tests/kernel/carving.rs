//! Hollows, openings, slots, plane cuts, extrusions and insets, which are built on Booleans.

use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::carving::carved_on_grid;
use crate::support::grid::PLACEMENTS;
use crate::support::random::seeds;
use crate::support::solids::{block, face_count, measure};
use crate::support::*;

fn carved(script: &str) -> Workshop {
    let text = include_str!("../fixtures/carving.rules");
    let mut shop = Workshop::with(library_with(text));
    shop.add(script, &[], &[]);
    shop
}

/// 4 by 2.5 by 0.3, with its front at z = 0.15.
fn wall() -> Workshop {
    let mut shop = Workshop::default();
    shop.add("Wall", &[], &[]);
    shop
}

const WALL_FRONT: [f64; 3] = [0.1, 2.4, 0.15];

#[test]
fn hard_cases_have_their_volumes() {
    for (script, volume) in [
        ("HollowNeck", 29.04),
        ("HollowButtress", 42.96),
        ("DoorBesideWindow", 2.22),
        ("SurveyHouse", 11.52),
        // The walls of 6 by 4, less a window in two of them.
        ("HollowAfterWindow", (24.0 - 5.4 * 3.4) * 3.0 - 2.0 * 0.8 * 0.3),
    ] {
        carved(script).assert_clean(volume);
    }
    let half = carved("CutThenHollow");
    assert!((measure(half.map()).0 - 13.845).abs() < 5e-4);
    assert_eq!(carved("CutCorners").cells(), [6, 9, 5, 1]);
}

#[test]
fn a_hollow_follows_flared_sides_down_to_its_floor() {
    let shop = carved("HollowFlared");
    // The sides lean out by 1.5 in 2, so their backs are 0.375 further in, and meet the upright
    // ones 0.1 above the bend.
    let frustum =
        |low: f64, high: f64, height: f64| height / 3.0 * (low * low + low * high + high * high);
    let cavity = 5.4 * 5.4 * 2.8 + frustum(5.4, 8.25, 1.9);
    shop.assert_clean(108.0 + frustum(6.0, 9.0, 2.0) - cavity);
    face_holding(shop.map(), [0.0, 0.3, 0.0]);
}

#[test]
fn a_hollow_leaves_a_full_rim_on_tapering_sides() {
    let mut shop = Workshop::default();
    shop.block([-3.0, 0.0, -3.0], [3.0, 4.0, 3.0]);
    shop.at("ScaleFace", [0.0, 4.0, 0.0], &[number("factor", 0.5)]);
    shop.at("Hollow", [0.0, 4.0, 0.0], &[number("thickness", 0.3)]);
    let inset = 2.0 * 0.3 * f64::hypot(4.0, 1.5) / 4.0;
    let frustum = |low: f64, high: f64| 4.0 / 3.0 * (low * low + low * high + high * high);
    shop.assert_clean(frustum(6.0, 3.0) - frustum(6.0 - inset, 3.0 - inset));
    assert_eq!(face_count(shop.map()), 10);
}

#[test]
fn a_hollow_does_not_depend_on_the_picked_dart() {
    let [first, second] = ["HollowPickA", "HollowPickB"].map(carved);
    assert_eq!(shape(first.map()), shape(second.map()));
    // The floor rises by 1.5 in 6, and is 0.2 thick square to that.
    let depth = 2.25 - 0.2 * f64::hypot(6.0, 1.5) / 6.0;
    first.assert_clean(24.0 * 2.25 - 5.4 * 3.4 * depth);
}

#[test]
fn a_hollow_copes_with_split_edges_and_keeps_the_names_of_its_walls() {
    let mut shop = Workshop::default();
    let house = shop.block([0.0; 3], [6.0, 3.0, 4.0]);
    shop.at("Hollow", [1.0, 3.0, 1.0], &[]);
    shop.at("PaintFace", [0.25, 1.0, 2.0], &[]);
    let before = shop.model.map_at(1);
    shop.insert(1, "SplitEdge", &[edge_from(&before, [0.0, 3.0, 0.0], [0.0, 3.0, 4.0])], &[]);
    shop.set(house, &block([0.0; 3], [6.0, 3.0, 8.0]));
    shop.assert_clean((48.0 - 5.5 * 7.5) * 3.0);
    assert_eq!(shop.painted_areas(), [22.5]);
}

#[test]
fn openings_may_touch_overlap_and_reach_over_edges() {
    let mut shop = wall();
    for (shift, sill) in [(0.0, 1.0), (0.8, 1.0), (0.4, 0.5), (2.0, 2.0)] {
        shop.at("Window", WALL_FRONT, &[number("shift", shift), number("sill", sill)]);
    }
    shop.assert_clean((10.0 - 1.6 - 0.4 - 0.2) * 0.3);
    let outside =
        shop.attempt(5, "Window", &[face_holding(shop.map(), WALL_FRONT)], &[number("shift", 9.0)]);
    assert_eq!(shop.message(outside).unwrap(), "the opening misses its face");
}

#[test]
fn a_door_stands_on_the_floor_and_goes_through_one_wall() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 3.0, 4.0]);
    shop.at("Hollow", [1.0, 3.0, 1.0], &[number("floor", 0.2)]);
    shop.at("Door", [1.0, 1.0, 4.0], &[]);
    shop.assert_clean(72.0 - 5.5 * 3.5 * 2.8 - 0.9 * 2.0 * 0.25);
    face_holding(shop.map(), [3.0, 2.2, 3.9]);
}

#[test]
fn an_opening_stays_where_it_was_when_its_wall_is_parted() {
    for parting in ["Slot", "CutByPlane"] {
        let mut shop = wall();
        let window = shop.at("Window", WALL_FRONT, &[number("shift", 1.0)]);
        shop.at("PaintFace", [3.0, 1.0, 0.0], &[]);
        let front = face_holding(&shop.model.map_at(1), WALL_FRONT);
        let (arguments, taken) = match parting {
            "Slot" => ([number("direction", 90.0), number("depth", 0.1)], 0.3 * 0.1 * 2.5),
            _ => ([vector("axis", [1.0, 0.0, 0.0]), flag("keep_both")], 0.0),
        };
        shop.insert(1, parting, &[front], &arguments);
        assert_eq!(shop.status(window), Status::Applied);
        shop.assert_clean(3.0 - 0.24 - taken);
        assert_eq!(mean(&shop.painted().concat()), [3.0, 1.0, 0.0].into());
    }
}

#[test]
fn slots_cross_and_run_out_through_leaning_sides() {
    let mut shop = Workshop::default();
    shop.block([-3.0, 0.0, -3.0], [3.0, 3.0, 3.0]);
    shop.at("ScaleFace", [0.0, 3.0, 0.0], &[number("factor", 0.5)]);
    let size = [number("width", 1.0), number("depth", 1.0)];
    shop.at("Slot", [0.0, 3.0, 0.0], &[&size[..], &[number("direction", 90.0)]].concat());
    shop.assert_clean(63.0 - 3.5);
    shop.insert(2, "Slot", &[face_holding(&shop.model.map_at(2), [0.0, 3.0, 0.0])], &size);
    shop.assert_clean(63.0 - 7.0 + 1.0);
}

#[test]
fn a_painted_cap_stays_painted_when_its_plane_rises_into_the_roof() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [4.0, 2.0, 4.0]);
    shop.at("Pyramid", [2.0, 2.0, 2.0], &[number("distance", 2.0)]);
    let cut = shop.add("CutByPlane", &[Dart::new(0)], &[number("offset", -1.0)]);
    shop.at("PaintFace", [2.0, 1.0, 2.0], &[]);
    for (offset, area) in [(0.0, 16.0), (1.0, 4.0), (-1.5, 16.0)] {
        shop.set(cut, &[number("offset", offset)]);
        assert_eq!(shop.painted_areas(), [area]);
    }
    shop.set(cut, &[flag("keep_both")]);
    assert_eq!((shop.painted_areas(), shop.cells()[3]), (vec![16.0], 2));
}

#[test]
fn extruding_leaves_no_seam_across_a_flush_side_and_the_face_keeps_its_name() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [2.0; 3]);
    shop.at("PaintFace", [1.0, 2.0, 1.0], &[]);
    shop.add("ChamferEdge", &[edge_from(shop.map(), [0.0, 2.0, 0.0], [2.0, 2.0, 0.0])], &[]);
    let top = face_holding(&shop.model.map_at(1), [1.0, 2.0, 1.0]);
    let step = shop.insert(1, "Extrude", &[top], &[]);
    for distance in [1.0, -1.5] {
        shop.set(step, &[number("distance", distance)]);
        assert_eq!((shop.cells(), shop.painted_areas()), ([10, 15, 7, 1], vec![3.8]));
        shop.assert_clean(4.0 * (2.0 + distance) - 0.01);
    }
}

#[test]
fn a_face_with_a_hole_is_pulled_inset_and_pushed_through() {
    let mut shop = wall();
    shop.at("Window", WALL_FRONT, &[]);
    shop.at("Extrude", WALL_FRONT, &[number("distance", 0.2)]);
    shop.assert_clean(9.2 * 0.5);
    assert_eq!(face_count(shop.map()), 10);
    shop.at("PaintFace", [0.1, 2.4, 0.35], &[]);
    let front = face_holding(&shop.model.map_at(3), [0.1, 2.4, 0.35]);
    shop.insert(3, "Inset", &[front], &[number("width", 0.1)]);
    let inner = 3.8 * 2.3 - 1.0 * 1.2;
    assert_near(shop.painted_areas().iter().sum(), inner);
    let push = shop.at("Extrude", [0.5, 0.5, 0.35], &[number("distance", -0.1)]);
    shop.assert_clean(9.2 * 0.5 - inner * 0.1);
    shop.set(push, &[number("distance", -2.0)]);
    shop.assert_clean((9.2 - inner) * 0.5);
    assert_eq!(shop.cells()[3], 2);
}

#[test]
fn an_inset_parts_a_face_at_a_neck() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [5.0, 1.0, 2.0]);
    shop.block([2.0, 0.0, 0.3], [3.0, 1.0, 2.0]);
    shop.combine("Subtract", &[]);
    let top = face_holding(shop.map(), [1.0, 1.0, 1.0]);
    shop.add("PaintFace", &[top], &[]);
    shop.insert(3, "Inset", &[top], &[]);
    assert_eq!(shop.painted_areas(), [2.56, 2.56]);
    shop.set(StepId(5), &[number("width", 1.5)]);
    assert_eq!(shop.message(StepId(5)).unwrap(), "the frame is too wide for this face");
}

#[test]
fn each_edge_of_an_inset_has_a_mitred_face_and_a_name_of_its_own() {
    let mut shop = Workshop::default();
    let slab = shop.block([0.0; 3], [4.0, 1.0, 3.0]);
    shop.at("Inset", [2.0, 1.0, 1.5], &[number("width", 0.5)]);
    assert_eq!(shop.cells(), [12, 20, 10, 1]);
    shop.at("Extrude", [2.0, 1.0, 1.5], &[number("distance", -0.5)]);
    shop.at("PaintFace", [0.5, 0.75, 1.5], &[]);
    shop.at("PaintFace", [2.0, 1.0, 0.25], &[]);
    shop.set(slab, &block([0.0; 3], [6.0, 1.0, 5.0]));
    shop.assert_clean(30.0 - 10.0);
    assert_eq!(shop.painted_areas(), [2.0, 2.75]);
}

#[test]
fn any_face_of_a_chain_of_boxes_is_hollowed_and_extruded_as_counted_on_the_grid() {
    for seed in seeds(12) {
        assert_eq!(carved_on_grid(seed, PLACEMENTS[seed as usize % 4].1), None, "seed {seed}");
    }
}
