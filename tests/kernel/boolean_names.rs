//! Names through Booleans.

use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::grid::PLACEMENTS;
use crate::support::landings::boxes::{self, landings_on_pieces};
use crate::support::landings::{EDITS, Edit, Landing, Pick, dart_at, leaning};
use crate::support::random::seeds;
use crate::support::solids::{block, with_piece_in_doubt};
use crate::support::*;

const GROOVE: StepId = StepId(2);

/// A slab of 6 by 2 by 4, and a groove of width 1 across it that begins at `x`.
fn grooved(x: f64) -> Workshop {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 2.0, 4.0]);
    shop.block([x, 1.0, -1.0], [x + 1.0, 3.0, 5.0]);
    shop.combine("Subtract", &[]);
    shop
}

fn move_groove(shop: &mut Workshop, x: f64, far_end: f64) {
    shop.set(GROOVE, &block([x, 1.0, -1.0], [x + 1.0, 3.0, far_end]));
}

#[test]
fn steps_land_where_geometry_says_after_operands_are_edited() {
    let mut failures = Vec::new();
    for seed in seeds(12) {
        for (pick, edit) in
            [Pick::Face, Pick::Edge].into_iter().flat_map(|pick| EDITS.map(|edit| (pick, edit)))
        {
            let landings = boxes::landings(seed, pick, edit, PLACEMENTS[seed as usize % 4].1);
            let misses = landings.into_iter().filter(Landing::is_miss);
            failures.extend(misses.map(|it| format!("seed {seed}, {pick:?}, {edit:?}: {it:?}")));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_step_on_any_one_of_several_pieces_lands_where_geometry_says() {
    let mut landings = Vec::new();
    for seed in seeds(24) {
        for pick in [Pick::Face, Pick::Edge] {
            let placement = PLACEMENTS[seed as usize % 4].1;
            landings.extend(EDITS.map(|edit| landings_on_pieces(seed, pick, edit, placement)));
        }
    }
    let mut landings = landings.concat();
    assert!(landings.len() > 100, "only {} pieces were picked", landings.len());
    landings.retain(Landing::is_miss);
    assert_eq!(landings, []);
}

#[test]
fn steps_land_on_prisms_pyramids_and_roofs_at_any_angle() {
    let mut landings = Vec::new();
    for seed in seeds(4) {
        for pick in [Pick::Face, Pick::Edge] {
            let origin = PLACEMENTS[seed as usize % 4].1.origin;
            landings.extend(EDITS.map(|edit| leaning::landings(seed, pick, edit, origin)));
        }
    }
    let mut landings = landings.concat();
    assert!(landings.len() > 100, "only {} cells were picked", landings.len());
    landings.retain(Landing::is_miss);
    assert_eq!(landings, []);
}

#[test]
fn steps_land_on_pieces_that_come_to_look_alike() {
    for seed in [
        2_112_279, 2_130_246, 2_135_077, 2_136_061, 2_137_649, 2_139_677, 2_141_118, 2_143_312,
        2_149_089, 2_150_239, 2_003_626, 2_004_365, 2_008_278, 2_018_792, 2_020_645, 2_027_531,
        2_027_760, 2_028_320, 2_426_185, 2_428_108, 2_502_548, 2_515_726,
    ] {
        for pick in [Pick::Face, Pick::Edge] {
            let placement = PLACEMENTS[seed as usize % 4].1;
            let mut landings =
                EDITS.map(|edit| landings_on_pieces(seed, pick, edit, placement)).concat();
            landings.retain(|landing| *landing != Landing::Right);
            assert_eq!(landings, [], "seed {seed}");
        }
    }
}

#[test]
fn a_step_that_cannot_be_sure_of_its_piece_says_so() {
    let origin = |seed: u64| PLACEMENTS[seed as usize % 4].1.origin;
    let landings = [
        // The picked edge goes with a deleted box, and one in line with it is left.
        landings_on_pieces(2_313_468, Pick::Edge, Edit::Delete, PLACEMENTS[0].1),
        // A part of the picked face is cut off, and comes to lie beside the faces of the other piece.
        leaning::landings(2_300_011, Pick::Face, Edit::Resize, origin(2_300_011)),
        leaning::landings(2_300_011, Pick::Face, Edit::Delete, origin(2_300_011)),
    ];
    for landings in landings {
        assert!(!landings.is_empty());
        assert!(!landings.iter().any(|it| matches!(it, Landing::Wrong(_))), "{landings:?}");
    }
}

#[test]
fn an_edge_between_two_columns_is_followed_from_facet_to_facet() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 2.0, 4.0]);
    let center = |x: f64, z: f64| [vector("center", [x, -1.0, z])];
    let columns = [2.0, 4.0].map(|x| {
        let size = [number("sides", 16.0), number("radius", 0.5), number("height", 4.0)];
        let column = shop.add("Prism", &[], &[&size[..], &center(x, 4.05)].concat());
        shop.combine("Subtract", &[]);
        (column, x)
    });
    let edge_at = |shop: &Workshop, x: f64| dart_at(shop.map(), [x, 2.0, 4.0].into(), Pick::Edge);
    let between = edge_at(&shop, 3.0).unwrap();
    let chamfer = shop.add("ChamferEdge", &[between], &[number("size", 0.02)]);
    for (column, x) in columns {
        shop.set(column, &center(x, 4.4));
    }
    assert_eq!(shop.message(chamfer), None);
    assert_eq!([1.0, 3.0, 5.0].map(|x| edge_at(&shop, x).is_some()), [true, false, true]);
}

#[test]
fn a_piece_of_an_edge_is_told_from_one_that_ends_in_an_apex_of_many_facets() {
    for seed in [2_800_081, 2_800_226] {
        let mut landings = leaning::landings(seed, Pick::Edge, Edit::Move, [0.0; 3].into());
        assert!(!landings.is_empty());
        landings.retain(Landing::is_miss);
        assert_eq!(landings, [], "seed {seed}");
    }
}

#[test]
fn steps_land_in_scenes_where_flush_cells_merge_and_part() {
    for (seed, pick, edit) in [
        // The picked edge is cut away, and a face that was flush with its own takes over.
        (2_001_045, Pick::Edge, Edit::Move),
        (2_001_339, Pick::Edge, Edit::Move),
        (2_010_768, Pick::Edge, Edit::Move),
        // It merges with another edge, and is cut off from that again.
        (2_010_290, Pick::Edge, Edit::Move),
        (2_010_779, Pick::Edge, Edit::Reorder),
        // One of its faces had lost a source before it was picked.
        (2_010_761, Pick::Edge, Edit::Move),
        // A Boolean has picked both pieces of a solid, which is now in three.
        (2_010_907, Pick::Face, Edit::Move),
        // The other piece comes to touch a face that bounded only the picked one.
        (2_011_860, Pick::Face, Edit::Reorder),
        // The picked piece is gone, and only its rival is left.
        (2_020_611, Pick::Edge, Edit::Resize),
        (2_040_335, Pick::Face, Edit::Add),
        // A face that bounded it bounds that rival from the other side.
        (2_021_603, Pick::Face, Edit::Move),
        // What is left is bounded by nothing that the name knows.
        (2_032_103, Pick::Face, Edit::Add),
        // The other piece comes to touch the one such face that is left.
        (2_058_995, Pick::Face, Edit::Delete),
        // An added box cuts the edge away, and leaves one that it had been merged with.
        (2_057_360, Pick::Edge, Edit::Add),
        // What had parted the two pieces is cut away.
        (2_063_256, Pick::Face, Edit::Add),
        // One of two flush faces beside it moves across it.
        (2_067_473, Pick::Face, Edit::Move),
        // A Boolean has picked both pieces of a solid, and a third is like neither.
        (2_068_773, Pick::Face, Edit::Resize),
        // The picked piece is not convex, and has many faces around it.
        (2_071_034, Pick::Face, Edit::Resize),
        // A subtracted box lay against the picked face, and had made only its neighbour.
        (2_036_589, Pick::Face, Edit::Move),
        // An added box lengthens the edge, and that stretch is cut off.
        (2_044_344, Pick::Edge, Edit::Add),
        // An intersection leaves a face on the other side of one of its old edges.
        (2_045_690, Pick::Edge, Edit::Resize),
        // An added box lengthens the edge, and only that stretch is left.
        (2_803_811, Pick::Edge, Edit::Add),
        (2_807_613, Pick::Edge, Edit::Add),
        // That stretch is cut off, and still has one of the edge's faces.
        (2_842_013, Pick::Edge, Edit::Add),
        // A valley comes to lie in line with the picked ridge, between the same faces.
        (2_833_962, Pick::Edge, Edit::Move),
    ] {
        let mut landings = boxes::landings(seed, pick, edit, PLACEMENTS[seed as usize % 4].1);
        assert!(!landings.is_empty());
        landings.retain(|landing| *landing != Landing::Right);
        assert_eq!(landings, [], "seed {seed}");
    }
}

#[test]
fn edges_at_any_angle_land_by_name_alone_after_a_change_of_size() {
    let mut landings = leaning::landings(2_600_285, Pick::Edge, Edit::Resize, [0.0; 3].into());
    assert!(!landings.is_empty());
    landings.retain(|landing| *landing != Landing::Right);
    assert_eq!(landings, []);
}

#[test]
fn a_name_made_on_one_piece_keeps_to_it_and_goes_to_the_whole_when_they_rejoin() {
    let mut shop = grooved(1.0);
    let paint = shop.at("PaintFace", [0.5, 2.0, 2.0], &[]);
    shop = Workshop::of(palimpsest::format::write(&shop.history));
    move_groove(&mut shop, 4.0, 5.0);
    assert_eq!(shop.painted_areas(), [16.0]);
    move_groove(&mut shop, 4.0, 3.0);
    assert_eq!(shop.painted_areas(), [21.0]);
    move_groove(&mut shop, -0.5, 5.0);
    assert_eq!(
        shop.message(paint).unwrap(),
        "its face is in pieces, and the one that was picked is gone"
    );
    shop.set_deleted(StepId(3), true);
    assert_eq!(shop.painted_areas(), [24.0]);
}

#[test]
fn a_piece_goes_to_the_whole_when_what_parted_it_has_moved_off_either_end() {
    for x in [-3.0, 8.0] {
        let mut shop = grooved(1.0);
        let paint = shop.at("PaintFace", [0.5, 2.0, 2.0], &[]);
        move_groove(&mut shop, x, 5.0);
        assert_eq!((shop.message(paint), shop.painted_areas()), (None, vec![24.0]), "at {x}");
    }
}

#[test]
fn a_piece_between_two_grooves_goes_to_the_whole_without_them() {
    let mut shop = grooved(1.0);
    shop.block([4.0, 1.0, -1.0], [5.0, 3.0, 5.0]);
    shop.combine("Subtract", &[]);
    let edge_at = |shop: &Workshop, x: f64| dart_at(shop.map(), [x, 2.0, 4.0].into(), Pick::Edge);
    shop.at("PaintFace", [3.0, 2.0, 2.0], &[]);
    let between = edge_at(&shop, 3.0).unwrap();
    shop.add("ChamferEdge", &[between], &[number("size", 0.25)]);
    (2..=5).for_each(|groove| shop.set_deleted(StepId(groove), true));
    shop.assert_clean(48.0 - 6.0 * 0.25 * 0.25 / 2.0);
    assert_eq!([5, 6].map(|position| shop.model.message(position)), [None, None]);
    assert_eq!(shop.painted_areas(), [6.0 * 3.75]);
}

#[test]
fn a_step_on_a_piece_that_has_lost_all_its_corners_asks_to_be_checked() {
    let shop = with_piece_in_doubt();
    assert_eq!(shop.painted_areas(), [1.0]);
    let message = shop.model.message(shop.len() - 1).unwrap();
    assert!(message.starts_with("its face has changed so much"), "{message}");
}

#[test]
fn a_step_whose_piece_is_gone_with_its_solid_does_not_go_to_the_other() {
    // Two posts on a slab, whose tops are cut level by one face of a tool.
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 1.0, 4.0]);
    shop.block([1.0, 0.5, 1.0], [2.0, 3.0, 2.0]);
    shop.combine("Union", &[]);
    let post = shop.block([4.0, 0.5, 2.5], [5.0, 3.0, 3.5]);
    let union = shop.combine("Union", &[]);
    shop.block([-1.0, 2.0, -1.0], [7.0, 4.0, 5.0]);
    shop.combine("Subtract", &[]);
    let paint = shop.at("PaintFace", [4.5, 2.0, 3.0], &[]);
    [union, post].into_iter().for_each(|step| shop.set_deleted(step, true));
    assert_eq!((shop.status(paint), shop.painted_areas()), (Status::Lost, vec![]));
}

#[test]
fn a_piece_beside_a_round_tool_goes_to_the_whole_without_that() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [10.0, 1.0, 2.0]);
    let round = [vector("center", [5.0, -0.5, 1.0]), number("radius", 1.2), number("sides", 128.0)];
    shop.add("Prism", &[], &round);
    let cut = shop.combine("Subtract", &[]);
    shop.at("PaintFace", [0.5, 1.0, 1.0], &[]);
    assert_eq!(shop.painted_areas().len(), 1);
    shop.set_deleted(cut, true);
    assert_eq!(shop.painted_areas(), [20.0]);
}

/// A slab of 10 by 10, whose top a round groove parts into a disc and what is around it.
fn with_round_groove(sides: f64) -> (Workshop, StepId) {
    let mut shop = Workshop::default();
    let round = |radius| {
        [vector("center", [5.0, 0.5, 5.0]), number("radius", radius), number("sides", sides)]
    };
    let outer = shop.add("Prism", &[], &round(3.0));
    shop.add("Prism", &[], &round(2.0));
    shop.combine("Subtract", &[]);
    let ring = shop.map().darts().next().unwrap();
    shop.block([0.0; 3], [10.0, 1.0, 10.0]);
    let slab = shop.map().darts().last().unwrap();
    shop.add("Subtract", &[slab, ring], &[]);
    (shop, outer)
}

#[test]
fn a_piece_is_told_from_an_island_within_it_however_many_faces_part_them() {
    for sides in [4.0, 12.0, 96.0] {
        let area =
            |radius: f64| sides * radius.powi(2) * (std::f64::consts::TAU / sides).sin() / 2.0;
        for (pick, wanted) in [(0.1, 100.0 - area(4.0)), (5.1, area(2.0))] {
            let (mut shop, outer) = with_round_groove(sides);
            let paint = shop.at("PaintFace", [pick, 1.0, 5.2], &[]);
            shop = Workshop::of(palimpsest::format::write(&shop.history));
            shop.set(outer, &[number("radius", 4.0)]);
            assert_eq!((shop.message(paint), shop.painted_areas().len()), (None, 1));
            assert!((shop.painted_areas()[0] - wanted).abs() < 1e-5, "{sides} sides, at {pick}");
        }
    }
}

#[test]
fn a_face_that_is_cut_away_tells_nothing_of_where_a_piece_is_once_the_solid_has_moved() {
    for shift in [0.0, 20.0, -20.0] {
        let mut shop = grooved(1.0);
        let offset = vector("offset", [shift, 0.0, 0.0]);
        shop.add("MoveObject", &[Dart::new(0)], &[offset]);
        shop.at("PaintFace", [shift + 0.5, 2.0, 2.0], &[]);
        // This takes away both walls of the groove, and leaves the top in two narrower pieces.
        shop.attempt(3, "Box", &[], &block([0.5, 0.5, -1.0], [2.5, 3.0, 5.0]));
        shop.combine_at(4, "Subtract", &[]);
        assert_eq!(shop.painted_areas(), [2.0], "moved by {shift}");
    }
}

#[test]
fn a_step_on_all_the_pieces_goes_to_a_new_one_between_them() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [9.0, 2.0, 1.0]);
    shop.block([2.0, 1.0, -1.0], [7.0, 3.0, 2.0]);
    shop.combine("Subtract", &[]);
    let ends = [1.0, 8.0].map(|x| face_holding(shop.map(), [x, 2.0, 0.4]));
    let paint = shop.attempt_on(shop.len(), "PaintFace", &[&ends], &[]);
    // The groove becomes two, with a piece of the top left between them.
    shop.attempt(2, "Box", &[], &block([4.0, 0.0, -2.0], [5.0, 4.0, 3.0]));
    let [_, groove, rib] = shop.model.map_at(3).orbits(VOLUME)[..] else { panic!("three boxes") };
    shop.attempt(3, "Subtract", &[groove, rib], &[]);
    assert_eq!((shop.message(paint), shop.painted_areas()), (None, vec![1.0, 2.0, 2.0]));
}

#[test]
fn a_name_made_on_the_only_piece_goes_to_all() {
    let mut shop = grooved(9.0);
    shop.at("PaintFace", [0.5, 2.0, 2.0], &[]);
    move_groove(&mut shop, 1.0, 5.0);
    assert_eq!(shop.painted_areas(), [4.0, 16.0]);
}

#[test]
fn a_face_is_found_where_none_of_its_darts_is_left() {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 2.0, 4.0]);
    shop.at("PaintFace", [0.5, 2.0, 2.0], &[]);
    shop.attempt(1, "Box", &[], &block([1.0, 1.0, 1.0], [3.0, 5.0, 2.0]));
    shop.combine_at(2, "Intersect", &[]);
    assert_eq!(shop.painted_areas(), [2.0]);
}

#[test]
fn a_merged_face_is_found_while_any_source_shows_and_goes_to_each_if_they_part() {
    let mut shop = Workshop::default();
    let first = shop.block([0.0; 3], [2.0, 1.0, 1.0]);
    shop.block([2.0, 0.0, 0.0], [5.0, 1.0, 1.0]);
    shop.combine("Union", &[]);
    shop.at("PaintFace", [1.0, 1.0, 0.5], &[]);
    shop.set(first, &block([0.0; 3], [2.0, 3.0, 1.0]));
    assert_eq!(shop.painted_areas(), [2.0, 3.0]);
    shop.set(first, &block([3.0, 0.2, 0.2], [4.0, 0.8, 0.8]));
    assert_eq!(shop.painted_areas(), [3.0]);
}

#[test]
fn after_a_deleted_boolean_a_face_falls_back_to_its_operand_and_its_own_edge_is_lost() {
    let mut shop = grooved(1.0);
    let paint = shop.at("PaintFace", [1.5, 1.0, 2.0], &[]);
    let chamfer =
        shop.add("ChamferEdge", &[edge_from(shop.map(), [1.0, 2.0, 0.0], [1.0, 2.0, 4.0])], &[]);
    shop.set_deleted(StepId(3), true);
    assert_eq!((shop.status(paint), shop.painted_areas()), (Status::Applied, vec![6.0]));
    assert_eq!(
        shop.message(chamfer).unwrap(),
        "its edge was made by step 3, Subtract, which is deleted"
    );
}

#[test]
fn a_kept_tool_and_what_it_has_left_are_told_apart() {
    for (pick, area) in [([1.5, 1.0, -0.5], 6.0), ([1.5, 1.0, 2.0], 4.0)] {
        let mut shop = grooved(1.0);
        shop.set(StepId(3), &[flag("keep_tool")]);
        let faces = shop.map().orbits(SIDE).into_iter().rev();
        let holds_pick = |&side: &Dart| {
            [side, shop.map().alpha(side, 0)]
                .iter()
                .any(|&it| holds(&outline(shop.map(), it), pick.into()))
        };
        let face = faces.into_iter().find(holds_pick).unwrap();
        shop.add("PaintFace", &[face], &[]);
        move_groove(&mut shop, 2.0, 5.0);
        assert_eq!(shop.painted_areas(), [area]);
    }
}

#[test]
fn an_object_goes_to_every_piece_and_a_piece_to_itself() {
    let mut shop = grooved(1.0);
    shop.add("MoveObject", &[Dart::new(0)], &[vector("offset", [0.0, 10.0, 0.0])]);
    shop.set(GROOVE, &block([1.0, -1.0, -1.0], [2.0, 3.0, 5.0]));
    assert_eq!(shop.applications().last(), Some(&2));
    shop.at("PaintObject", [0.5, 12.0, 2.0], &[]);
    shop.set(GROOVE, &block([4.0, -1.0, -1.0], [5.0, 3.0, 5.0]));
    assert_eq!(shop.painted_areas(), [8.0, 8.0, 8.0, 8.0, 16.0, 16.0]);
}

#[test]
fn rules_build_on_what_a_boolean_has_made_and_booleans_on_that() {
    let mut shop = grooved(1.0);
    shop.at("ExtrudeFace", [4.0, 2.0, 2.0], &[]);
    // The wall that rises from the groove's edge.
    shop.at("PaintFace", [2.0, 2.5, 2.0], &[]);
    let corner = shop.add("BevelCorner", &[vertex_at(shop.map(), [1.0, 1.0, 0.0])], &[]);
    move_groove(&mut shop, 3.0, 5.0);
    assert_eq!(mean(&shop.painted().concat()), [4.0, 2.5, 2.0].into());
    assert_eq!(shop.status(corner), Status::Applied);
    vertex_at(shop.map(), [3.2, 1.0, 0.0]);
    shop.attempt(4, "Box", &[], &block([3.5, 2.25, 1.0], [7.0, 4.0, 2.0]));
    shop.combine_at(5, "Subtract", &[]);
    assert_eq!(shop.painted_areas(), [3.25]);
}

#[test]
fn names_pass_through_the_booleans_of_a_script() {
    let library = library_with(
        r#"script Notched {
            param x: number = 1
            run {
                let slab = apply("Box", [], #{ label: "slab", width: 6, depth: 4, height: 2 });
                let tool = apply("Box", [], #{ label: "tool", center: vector(x, 1, 0), width: 1, depth: 9 });
                let pieces = apply("Subtract", [slab, tool], #{ label: "cut" });
                let floor = hit(pieces[0], vector(x, 9, 0), vector(0, -1, 0));
                apply("Pyramid", floor, #{ label: "point", distance: 0.5 });
            }
        }"#,
    );
    let mut shop = Workshop::with(library);
    let script = shop.add("Notched", &[], &[]);
    shop.on_face("PaintFace", [2.0 / 3.0, 3.5 / 3.0, 0.0], &[]);
    shop.at("PaintFace", [2.0, 2.0, 0.0], &[]);
    shop.set(script, &[number("x", -1.0)]);
    let middles: Vec<_> =
        shop.painted().iter().map(|corners| (mean(corners).x * 12.0).round()).collect();
    assert_eq!((middles.len(), middles.contains(&-16.0), middles.contains(&15.0)), (2, true, true));
}

#[test]
fn a_chamfer_keeps_to_its_piece_of_an_edge_and_takes_the_whole_when_they_rejoin() {
    let mut shop = grooved(1.0);
    shop.add(
        "ChamferEdge",
        &[edge_from(shop.map(), [2.0, 2.0, 4.0], [6.0, 2.0, 4.0])],
        &[number("size", 0.5)],
    );
    shop.assert_clean(44.0 - 4.0 * 0.125);
    move_groove(&mut shop, 3.0, 5.0);
    shop.assert_clean(44.0 - 2.0 * 0.125);
    move_groove(&mut shop, 3.0, 2.0);
    shop.assert_clean(46.0 - 6.0 * 0.125);
}

/// A first slot parts a face, and a second is made in one piece. Then the first is shortened, so
/// that the face is whole again.
#[test]
fn the_second_slot_of_figure_1_outlasts_a_plain_subtraction() {
    for (x, sideways) in [(0.5, 2.5), (5.0, -1.5)] {
        let mut shop = grooved(1.0);
        let across = [number("direction", 90.0), number("sideways", sideways)];
        shop.at("Slot", [x, 2.0, 2.0], &across);
        shop.block([2.5, 1.5, -1.0], [3.0, 3.0, 5.0]);
        shop.combine("Subtract", &[]);
        shop.at("PaintFace", [2.75, 1.5, 2.0], &[]);
        let original = shop.map().clone();
        move_groove(&mut shop, 1.0, 2.0);
        shop.assert_clean(48.0 - 2.0 - 0.06 * 4.0 - 1.0);
        assert_eq!(shop.painted_areas(), [2.0]);
        move_groove(&mut shop, 1.0, 5.0);
        assert_eq!(*shop.map(), original);
    }
}

/// The file has every mark of a Boolean, and a role of each procedure that carves.
#[test]
fn saved_names_on_booleans_still_match() {
    let shop = Workshop::open("tests/fixtures/booleans.json");
    assert!(shop.applications().iter().all(|&applications| applications == 1));
    assert!((0..shop.len()).all(|position| shop.model.message(position).is_none()));
    assert_eq!(shop.painted().len(), 12);
}
