//! Following pieces through edits that leave their names in doubt.

use palimpsest::format;
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::grid::PLACEMENTS;
use crate::support::landings::boxes::landings_on_pieces;
use crate::support::landings::{Edit, Landing, Pick, leaning};
use crate::support::solids::{beam_on_plate, with_piece_in_doubt};
use crate::support::*;

const PLATE: StepId = StepId(1);
const PAINT: StepId = StepId(6);

fn move_plate(shop: &mut Workshop, x: f64) {
    let (name, center) = vector("center", [x, 2.0, 4.0]);
    shop.history.step_mut(PLATE).unwrap().set_argument(name, center);
    shop.model.follow_edit(&mut shop.history);
}

#[test]
fn a_piece_that_its_name_alone_would_lose_is_followed_and_stays_found_in_the_saved_file() {
    let mut unfollowed = beam_on_plate();
    unfollowed.set(PLATE, &[vector("center", [3.5, 2.0, 4.0])]);
    assert_eq!(unfollowed.status(PAINT), Status::Lost);

    let mut shop = beam_on_plate();
    move_plate(&mut shop, 3.5);
    for shop in [&Workshop::of(format::write(&shop.history)), &shop] {
        assert_eq!((shop.painted_areas(), shop.message(PAINT)), (vec![11.0], None));
    }
}

/// The file has the same beam and plate, and was saved after the same edit.
#[test]
fn what_a_saved_name_has_noted_still_counts() {
    let shop = Workshop::open("tests/fixtures/followed.json");
    assert_eq!((shop.painted_areas(), shop.message(PAINT)), (vec![11.0], None));
}

#[test]
fn many_small_edits_lead_where_one_large_one_does() {
    let mut shop = beam_on_plate();
    for tenths in 26..=35 {
        move_plate(&mut shop, f64::from(tenths) / 10.0);
        assert_eq!(shop.message(PAINT), None, "at {tenths}");
    }
    assert_eq!(shop.painted_areas(), [11.0]);
}

#[test]
fn taking_an_edit_back_by_hand_gives_the_same_model_in_both_directions() {
    let mut shop = beam_on_plate();
    for _ in 0..2 {
        move_plate(&mut shop, 3.5);
        assert_eq!(shop.painted_areas(), [11.0]);
        move_plate(&mut shop, 2.5);
        assert_eq!(shop.painted_areas(), [3.0]);
    }
}

#[test]
fn an_edit_that_leaves_no_doubt_changes_no_name() {
    let mut shop = beam_on_plate();
    let step = shop.history.step(PAINT).unwrap().clone();
    move_plate(&mut shop, 1.5);
    assert_eq!(shop.painted_areas(), [6.0]);
    assert_eq!(shop.history.step(PAINT), Some(&step));
}

#[test]
fn a_followed_piece_stays_found_when_its_solid_is_turned() {
    let mut shop = beam_on_plate();
    move_plate(&mut shop, 3.5);
    let solid = shop.model.map_at(5).darts().next().unwrap();
    shop.insert(5, "RotateObject", &[solid], &[number("angle", 31.0)]);
    assert_eq!((shop.painted_areas(), shop.message(PAINT)), (vec![11.0], None));
}

#[test]
fn a_piece_that_has_lost_its_corners_to_an_added_step_is_known_by_where_it_was() {
    let (mut shop, paint, added) = (with_piece_in_doubt(), StepId(4), [StepId(5), StepId(6)]);
    let mut edited = shop.history.clone();
    added.into_iter().for_each(|step| shop.set_deleted(step, true));
    shop.model.follow_edit(&mut edited);
    shop.history = edited;
    assert_eq!((shop.painted_areas(), shop.message(paint)), (vec![1.0], None));
}

#[test]
fn a_doubt_from_before_an_edit_is_not_settled_by_it() {
    let mut shop = with_piece_in_doubt();
    let (name, width) = number("width", 0.5);
    shop.history.step_mut(StepId(5)).unwrap().set_argument(name, width);
    shop.model.follow_edit(&mut shop.history);
    assert!(shop.message(StepId(4)).is_some_and(|why| why.contains("has changed so much")));
}

#[test]
fn steps_land_in_scenes_where_names_alone_miss() {
    let placement = |seed: u64| PLACEMENTS[seed as usize % 4].1;
    let on_boxes = |seed, pick, edit| landings_on_pieces(seed, pick, edit, placement(seed));
    let at_angles = |seed, pick, edit| leaning::landings(seed, pick, edit, placement(seed).origin);
    for landings in [
        on_boxes(2_606_527, Pick::Face, Edit::Move),
        on_boxes(2_607_795, Pick::Face, Edit::Move),
        on_boxes(2_313_468, Pick::Edge, Edit::Delete),
        on_boxes(2_525_588, Pick::Edge, Edit::Resize),
        on_boxes(2_718_178, Pick::Edge, Edit::Resize),
        at_angles(2_600_331, Pick::Face, Edit::Add),
        at_angles(2_600_357, Pick::Edge, Edit::Move),
        // The pieces join on the way, and part again across the picked one.
        at_angles(3_000_743, Pick::Face, Edit::Move),
    ] {
        assert!(landings.contains(&Landing::Followed), "{landings:?}");
        assert!(!landings.iter().any(Landing::is_miss), "{landings:?}");
    }
}

/// Flush faces part and merge at the very ends of these edits, and corners pass to other pieces.
#[test]
fn following_does_not_lead_a_step_astray() {
    for seed in [2_601_211, 2_601_865, 2_602_260, 2_604_524, 2_605_993, 2_607_900, 2_608_152] {
        for pick in [Pick::Face, Pick::Edge] {
            let landings =
                landings_on_pieces(seed, pick, Edit::Move, PLACEMENTS[seed as usize % 4].1);
            assert!(!landings.iter().any(Landing::is_miss), "seed {seed}: {landings:?}");
        }
    }
}
