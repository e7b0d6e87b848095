//! Booleans against volumes and areas that are known without them.

use fastrand::Rng;
use glam::DVec3;
use palimpsest::gmap::{Color, Dart, OrbitType, Value};
use palimpsest::history::{Evaluation, Status};
use palimpsest::naming::StepId;

use crate::support::grid::{Cells, PLACEMENTS, build, chain, difference};
use crate::support::oracle::assert_log_is_right;
use crate::support::random::seeds;
use crate::support::solids::{additivity, block, face_count, fault, measure};
use crate::support::*;

const RED: Color = Color([255, 0, 0]);
const BLUE: Color = Color([0, 0, 255]);

fn painted(shop: &mut Workshop, color: Color) {
    let newest = shop.map().darts().last().unwrap();
    shop.add("PaintObject", &[newest], &[("color", Value::Color(color))]);
}

/// A cube of side 4 with one of side 2 taken from its middle.
fn cube_with_cavity() -> Workshop {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [4.0; 3]);
    shop.block([1.0; 3], [3.0; 3]);
    shop.combine("Subtract", &[]);
    shop
}

#[test]
fn chains_of_boxes_have_the_volume_area_faces_and_pieces_of_the_grid() {
    for seed in seeds(30) {
        let links = chain(seed);
        for (name, placement) in PLACEMENTS {
            let found = difference(&build(&links, placement), &Cells::of(&links), placement);
            assert_eq!(found, None, "seed {seed}, {name}");
        }
    }
}

#[test]
fn union_and_intersection_add_up_to_the_operands_at_any_angle() {
    for seed in seeds(60) {
        let outcome = additivity(&mut Rng::with_seed(seed));
        assert_eq!(outcome, Ok(()), "seed {seed}");
    }
}

#[test]
fn flush_boxes_become_one_box_with_nothing_needless() {
    let mut shop = Workshop::default();
    shop.block([0.1, 0.0, 0.0], [0.7, 1.0, 1.0]);
    shop.block([0.7, 0.0, 0.0], [2.3, 1.0, 1.0]);
    shop.combine("Union", &[]);
    assert_eq!(shop.cells(), [8, 12, 6, 1]);
    shop.assert_clean(2.2);
}

#[test]
fn flush_faces_of_other_colours_stay_apart() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [1.0; 3]);
    painted(&mut shop, RED);
    shop.block([1.0, 0.0, 0.0], [2.0, 1.0, 1.0]);
    painted(&mut shop, BLUE);
    shop.combine("Union", &[]);
    assert_eq!(shop.cells(), [12, 20, 10, 1]);
    assert_eq!([0.5, 1.5].map(|x| shop.color_at([x, 1.0, 0.5])), [Some(RED), Some(BLUE)]);
}

#[test]
fn a_face_that_the_tool_leaves_has_its_colour_or_else_that_of_the_solid() {
    for tool_color in [Some(BLUE), None] {
        let mut shop = Workshop::default();
        shop.block([0.0; 3], [3.0; 3]);
        painted(&mut shop, RED);
        shop.block([1.0, 2.0, 1.0], [2.0, 4.0, 2.0]);
        tool_color.into_iter().for_each(|color| painted(&mut shop, color));
        shop.combine("Subtract", &[]);
        assert_eq!(shop.color_at([1.5, 2.0, 1.5]), tool_color.or(Some(RED)));
    }
}

#[test]
fn edges_and_vertices_that_the_user_made_stay() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [4.0; 3]);
    shop.add("SplitEdge", &[edge_from(shop.map(), [0.0, 4.0, 0.0], [4.0, 4.0, 0.0])], &[]);
    shop.at("TriangulateFace", [2.0, 1.0, 4.0], &[]);
    let [vertices, edges, faces, _] = shop.cells();
    shop.block([3.0, 3.0, 1.0], [5.0, 5.0, 2.0]);
    shop.combine("Subtract", &[]);
    assert_eq!(shop.cells(), [vertices + 8, edges + 12, faces + 4, 1]);
    shop.assert_clean(63.0);
}

#[test]
fn parts_that_meet_along_an_edge_are_not_sewn() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [2.0, 1.0, 2.0]);
    for corner in [0.0, 1.0] {
        shop.block([corner, 0.0, corner], [corner + 1.0, 1.0, corner + 1.0]);
        shop.combine("Subtract", &[]);
    }
    assert_eq!(shop.cells(), [16, 24, 12, 2]);
    shop.assert_clean(2.0);
}

#[test]
fn a_cavity_moves_combines_and_is_deleted_with_its_solid() {
    let mut shop = cube_with_cavity();
    assert_eq!((shop.map().orbit_count(OBJECT), measure(shop.map())), (1, (56.0, 120.0)));
    shop.add("MoveObject", &[Dart::new(0)], &[vector("offset", [10.0, 0.0, 0.0])]);
    assert!(shop.map().darts().all(|dart| point(shop.map(), dart).x >= 10.0));
    // A shaft opens the cavity.
    shop.block([11.5, 2.5, 1.5], [12.5, 5.0, 2.5]);
    let shaft = shop.combine("Subtract", &[]);
    shop.assert_clean(55.0);
    assert_eq!(shop.map().orbit_count(SIDE), 16);
    shop.history.step_mut(shaft).unwrap().set_deleted(true);
    shop.attempt(shop.len(), "DeleteCC", &[Dart::new(0)], &[]);
    assert_eq!(shop.cells(), [8, 12, 6, 1]);
}

#[test]
fn each_cavity_stays_in_its_own_piece() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [9.0, 3.0, 3.0]);
    for x in [1.0, 3.0, 7.0] {
        shop.block([x, 1.0, 1.0], [x + 1.0, 2.0, 2.0]);
        shop.combine("Subtract", &[]);
    }
    shop.block([5.0, -1.0, -1.0], [6.0, 4.0, 4.0]);
    shop.combine("Subtract", &[]);
    shop.assert_clean(69.0);
    shop.at("DeleteCC", [9.0, 1.5, 1.5], &[]);
    shop.assert_clean(43.0);
}

#[test]
fn several_tools_are_one_step_and_may_overlap_or_be_kept() {
    // Two bars of 4 cross in 1, and each has 2 outside the solid of 4.
    for (boolean, volume) in
        [("Union", 8.0), ("Subtract", 1.0), ("Intersect", 3.0), ("SplitSolid", 4.0)]
    {
        let mut shop = Workshop::default();
        shop.block([0.0; 3], [2.0, 1.0, 2.0]);
        shop.block([-1.0, 0.0, 0.0], [3.0, 1.0, 1.0]);
        shop.block([0.0, 0.0, -1.0], [1.0, 1.0, 3.0]);
        let solids = shop.map().orbits(VOLUME);
        let step = shop.attempt_on(3, boolean, &[&solids[..1], &solids[1..]], &[]);
        shop.assert_clean(volume);
        if ["Union", "Subtract"].contains(&boolean) {
            shop.set(step, &[flag("keep_tool")]);
            shop.assert_clean(volume + 8.0);
        }
    }
}

#[test]
fn a_split_leaves_the_inside_and_the_outside_as_objects_of_their_own() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [3.0, 1.0, 1.0]);
    shop.block([1.0, -1.0, 0.0], [2.0, 2.0, 2.0]);
    shop.combine("SplitSolid", &[]);
    assert_eq!(shop.cells(), [24, 36, 18, 3]);
    shop.at("MoveObject", [1.5, 1.0, 0.5], &[vector("offset", [0.0, 5.0, 0.0])]);
    assert_eq!(shop.applications().last(), Some(&1));
    shop.assert_clean(3.0);
}

#[test]
fn a_closed_operand_without_any_area_is_refused() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [2.0; 3]);
    shop.add("CreateTwoSidedEdge", &[], &[]);
    let union = shop.combine("Union", &[]);
    let message = shop.message(union).unwrap();
    assert!(message.starts_with("the tool at (") && message.ends_with("have no area"), "{message}");
}

#[test]
fn an_operand_that_is_open_or_passes_through_itself_is_refused_with_the_place() {
    for (spoil, complaint) in [
        ("DeleteFace", "the tool is not closed: it is open at ("),
        ("ExtrudeFace", "the tool passes through itself at ("),
    ] {
        let mut shop = Workshop::default();
        shop.block([0.0; 3], [2.0; 3]);
        shop.block([1.0; 3], [3.0; 3]);
        let distance = [number("distance", -1.0)];
        shop.at(spoil, [2.5, 3.0, 2.5], if spoil == "ExtrudeFace" { &distance } else { &[] });
        let before = shop.map().clone();
        let step = shop.combine("Union", &[]);
        assert!(shop.message(step).unwrap().starts_with(complaint), "{:?}", shop.message(step));
        assert_eq!((shop.status(step), shop.map()), (Status::Failed, &before));
    }
}

#[test]
fn a_face_that_is_not_flat_is_cut_as_it_is_drawn() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [2.0; 3]);
    shop.add("MoveVertex", &[vertex_at(shop.map(), [2.0; 3])], &[]);
    shop.block([-1.0, 1.0, -1.0], [3.0, 4.0, 3.0]);
    let step = shop.combine("Subtract", &[]);
    shop.assert_clean(4.0);
    // The raised corner adds a pyramid on one triangle of the top, or on both.
    shop.set(StepId(3), &block([0.5, 1.0, 0.5], [1.5, 4.0, 1.5]));
    assert_eq!((shop.status(step), fault(shop.map())), (Status::Applied, None));
    assert!((7.2..7.6).contains(&measure(shop.map()).0));
}

#[test]
fn the_event_log_agrees_with_brute_force_and_undoing_gives_the_map_back() {
    for seed in seeds(6) {
        let shop = build(&chain(seed), PLACEMENTS[0].1);
        for position in
            (2..shop.len()).step_by(2).filter(|&it| shop.model.events(it, SIDE).len() == 1)
        {
            let (before, after) = (shop.model.map_at(position), shop.model.map_at(position + 1));
            let mut fresh = Evaluation::new(shop.library.clone());
            let mut history = shop.history.clone();
            for step in shop.history.steps().skip(position) {
                history.step_mut(step.id()).unwrap().set_deleted(true);
            }
            fresh.update(&history);
            assert_eq!(fresh.map(), &before, "seed {seed}");
            for orbit_type in OrbitType::all(3) {
                assert_log_is_right(
                    &shop.model.events(position, orbit_type)[0],
                    [&before, &after],
                    orbit_type,
                    &format!("seed {seed}"),
                );
            }
        }
    }
}

#[test]
fn the_darts_depend_on_the_timeline_alone() {
    for seed in seeds(10) {
        let mut shop = build(&chain(seed), PLACEMENTS[2].1);
        let middle = shop.history.steps().nth(8).unwrap().id();
        shop.set_deleted(middle, true);
        shop.set_deleted(middle, false);
        let reopened = Workshop::of(palimpsest::format::write(&shop.history));
        assert_eq!(reopened.map(), shop.map(), "seed {seed}");
    }
}

#[test]
fn imported_meshes_are_operands() {
    let Some(spot) = shared("meshes/spot.obj") else { return };
    let volume_after = |boolean: &str| {
        let mut shop = Workshop::open(&spot);
        shop.add("DuplicateObject", &[Dart::new(0)], &[vector("offset", [0.11, 0.07, 0.05])]);
        let step = shop.combine(boolean, &[]);
        assert_eq!((shop.message(step), shop.map().validate()), (None, Ok(())));
        measure(shop.map()).0
    };
    let whole = measure(Workshop::open(&spot).map()).0;
    let common = volume_after("Intersect");
    assert!(common > whole / 2.0 && common < whole);
    assert_near(volume_after("Subtract") + common, whole);
}

#[test]
fn edges_are_chamfered_and_rounded_on_ridges_and_in_valleys() {
    // What a fan of so many segments leaves out of a square of side 1.
    let outside_fan =
        |segments: f64| 1.0 - segments / 2.0 * (std::f64::consts::FRAC_PI_2 / segments).sin();
    for (name, arguments, section) in [
        ("ChamferEdge", [number("size", 0.5), number("segments", 1.0)], 0.125),
        ("RoundEdge", [number("radius", 0.5), number("segments", 6.0)], outside_fan(6.0) / 4.0),
    ] {
        for (from, sign) in [([0.0, 2.0, 0.0], -1.0), ([1.0, 1.0, 0.0], 1.0)] {
            let mut shop = Workshop::default();
            shop.block([0.0; 3], [2.0, 2.0, 3.0]);
            shop.block([1.0, 1.0, 0.0], [2.0, 2.0, 3.0]);
            shop.combine("Subtract", &[]);
            let to = DVec3::from(from).with_z(3.0);
            shop.add(name, &[edge_from(shop.map(), from, to.into())], &arguments);
            shop.assert_clean(9.0 + sign * 3.0 * section);
            assert_eq!(face_count(shop.map()), if name == "RoundEdge" { 14 } else { 9 });
        }
    }
}

#[test]
fn chamfers_meet_at_outer_and_inner_corners() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [4.0, 1.0, 4.0]);
    shop.block([2.0, 0.0, 2.0], [4.0, 1.0, 4.0]);
    shop.combine("Subtract", &[]);
    let rim = corners(shop.map(), face_holding(shop.map(), [1.0, 1.0, 1.0]));
    shop.attempt_on(3, "ChamferEdge", &[&rim], &[number("size", 0.3)]);
    // The section at depth d from the top is 12 − 16 s + 4 s², with s = 0.3 − d.
    shop.assert_clean(12.0 - 8.0 * 0.09 + 4.0 * 0.027 / 3.0);
    assert_eq!(face_count(shop.map()), 14);
}

#[test]
fn a_mirror_image_is_a_copy_or_joins_its_object() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [1.0, 2.0, 3.0]);
    let step = shop.add("Mirror", &[Dart::new(0)], &[vector("center", [2.0, 0.0, 0.0])]);
    face_holding(shop.map(), [4.0, 1.0, 1.0]);
    shop.assert_clean(12.0);
    shop.set_deleted(step, true);
    shop.at("MirrorAtFace", [1.0, 1.0, 1.0], &[]);
    assert_eq!(shop.cells(), [8, 12, 6, 1]);
    shop.assert_clean(12.0);
}

#[test]
fn a_script_goes_on_with_a_dart_that_a_boolean_has_deleted_and_gets_a_roof_by_its_ridge() {
    let library = library_with(
        r#"script Lowered {
            run {
                let top = apply("Box", [], #{ label: "solid", height: 3 });
                for level in [2, 1] {
                    let tool = apply("Box", [], #{ label: "tool", key: level, center: vector(0, level, 0) });
                    apply("Subtract", [top, tool], #{ label: "cut" });
                }
                let base = apply("Box", [], #{ label: "base", center: vector(9, 0, 0), height: 1 });
                let ridge = apply("GableRoof", base, #{ label: "roof", height: 2, overhang: 0 });
                if exists(top) || ridge.position.y != 3.0 { throw "not as expected"; }
            }
        }"#,
    );
    let mut shop = Workshop::with(library);
    shop.add("Lowered", &[], &[]);
    shop.assert_clean(36.0);
}

/// Seen along its normal, the outline of the front crosses itself, so it has no sound triangles.
#[test]
fn a_bent_face_that_folds_over_itself_is_refused() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    let edge = edge_from(shop.map(), [-2.0, 2.5, 1.5], [2.0, 2.5, 1.5]);
    shop.add("SplitEdgeAt", &[edge], &[vector("at", [5.0, 1.0, 2.0])]);
    let before = shop.map().clone();
    let cut = shop.attempt(shop.len(), "CutByPlane", &[edge], &[flag("keep_both")]);
    assert!(shop.message(cut).unwrap().contains("passes through itself"));
    assert!(*shop.map() == before);
}
