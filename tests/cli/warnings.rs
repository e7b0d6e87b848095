//! The warnings of `eval` on solids that pass through themselves, and on steps in doubt.

use serde_json::json;

use crate::buildings::set_key;
use crate::program::Desk;
use crate::support::solids::{beam_on_plate, with_piece_in_doubt};
use crate::support::*;

const TOP: [f64; 3] = [0.5, 1.0, 0.5];

#[test]
fn a_crossing_is_told_with_its_place_and_fails_only_a_strict_evaluation() {
    let mut shop = Workshop::cube();
    shop.on_face("InsetFace", TOP, &[number("width", 0.25)]);
    shop.on_face("ExtrudeFace", TOP, &[number("distance", -1.5)]);
    shop.on_face("PaintFace", [0.5, -0.5, 0.5], &[]);
    let desk = Desk::new();
    desk.save("through.json", &shop);

    let report = desk.json(&["eval", "through.json"]);
    let steps = report["steps"].as_array().unwrap();
    let is_warned: Vec<_> = steps.iter().map(|step| step.get("warning").is_some()).collect();
    assert_eq!(is_warned, [false, false, false, true, false]);
    assert_eq!(steps[3]["status"], "applied");
    assert_near(steps[3]["warning"]["place"][1].as_f64().unwrap(), 0.0);

    let text = desk.ok(&["eval", "through.json"]);
    let message = steps[3]["warning"]["message"].as_str().unwrap();
    assert_eq!(text.lines().nth(4).unwrap().trim(), format!("warning: {message}"));
    let strict = desk.run(&["eval", "through.json", "--strict"]);
    assert_eq!(strict.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&strict.stderr).contains("1 step left a solid passing"));
}

#[test]
fn a_sound_mesh_has_no_warning() {
    let Some(spot) = shared("meshes/spot.obj") else { return };
    Desk::new().ok(&["eval", spot.to_str().unwrap(), "--strict"]);
}

#[test]
fn a_step_that_may_be_on_another_piece_fails_only_a_strict_evaluation() {
    let desk = Desk::new();
    desk.save("doubt.json", &with_piece_in_doubt());
    assert!(desk.ok(&["eval", "doubt.json"]).contains("its face has changed so much"));
    let strict = desk.run(&["eval", "doubt.json", "--strict"]);
    assert_eq!(strict.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&strict.stderr).contains("1 step may be on a piece"));
}

#[test]
fn pieces_are_followed_from_the_saved_value_of_a_variable_to_the_one_that_is_set() {
    let (desk, mut shop) = (Desk::new(), beam_on_plate());
    let plate = shop.history.steps().next().unwrap().id();
    shop.history.step_mut(plate).unwrap().set_formula("center", "(x, 2, 4)");
    for (file, x) in [("before.json", 2.5), ("by_hand.json", 3.5)] {
        desk.save(file, &shop);
        set_key(&desk, file, "variables", json!([{"name": "x", "value": x}]));
    }
    assert_eq!(desk.run(&["eval", "by_hand.json", "--strict"]).status.code(), Some(1));
    desk.ok(&["eval", "before.json", "--set", "x=3.5", "--strict"]);
    desk.ok(&["export", "before.json", "--set", "x=3.5", "-o", "after.json"]);
    assert_eq!(Workshop::of(desk.read("after.json")).painted_areas(), [11.0]);
}
