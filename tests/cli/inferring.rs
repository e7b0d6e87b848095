//! `rules infer`

use palimpsest::gmap::Dart;
use serde_json::json;

use crate::program::Desk;
use crate::support::*;

/// `cube.json` has a pyramid on each face, in steps 3 to 8.
fn desk() -> Desk {
    let mut shop = Workshop::cube();
    for face in shop.map().orbits(FACE) {
        shop.add("Pyramid", &[face], &[number("distance", 0.5)]);
    }
    let desk = Desk::new();
    desk.save("cube.json", &shop);
    desk
}

fn infer<'a>(steps: &'a str, options: &[&'a str]) -> Vec<&'a str> {
    [&["rules", "infer", "cube.json", "--steps", steps], options].concat()
}

#[test]
fn a_rule_is_written_to_a_folder_and_works_on_another_shape() {
    let desk = desk();
    let command = infer("3-8", &["--orbit", "0,1,2", "--name", "Spikes", "-o", "own"]);
    assert!(desk.ok(&command).contains("<0,1,2> on a volume, 3 nodes"));
    assert!(desk.ok(&["rules", "check", "own"]).contains("1 rule, all consistent"));

    let mut shop = Workshop::with(library_with(&desk.read("own/Spikes.rules")));
    shop.add("CreateSquareFace", &[], &[number("width", 2.0)]);
    shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
    shop.add("Spikes", &[Dart::new(0)], &[]);
    shop.assert_solid(2.0 + 10.0 * 0.5 / 3.0, 2);

    desk.ok(&command);
    desk.write("own/Spikes.rules", "// My own work.");
    desk.assert_refused(&command, "exists already");
    assert_eq!(desk.read("own/Spikes.rules"), "// My own work.");
}

#[test]
fn without_an_orbit_type_the_most_general_is_taken_and_all_can_be_listed() {
    let desk = desk();
    assert!(desk.ok(&infer("3-8", &[])).contains("left   hook n0<0,1,2,3>\n"));
    assert!(desk.ok(&infer("3", &[])).contains("left   hook n0<0,1,3>\n"));
    assert_eq!(desk.ok(&infer("3", &["--list"])).lines().count(), 16);
    let first = &desk.json(&infer("3-7", &[]))[0];
    assert_eq!((&first["orbit_type"], &first["folds"]), (&json!([0, 1, 2, 3]), &json!(false)));
    assert_eq!(first["darts"].as_array().unwrap().len(), 2);
}

#[test]
fn what_gives_no_rule_is_refused_with_its_cause() {
    let desk = desk();
    for (command, cause) in [
        (infer("3-7", &["--orbit", "0,1,2"]), "disagree: only the first has its α1 changed"),
        (infer("8-3", &[]), "step 8 comes after step 3"),
        (infer("3-99", &[]), "there is no step 99"),
        (infer("3-8", &["--orbit", "0,5"]), "does not exist in dimension 3"),
        (infer("3-8", &["--name", "Pyramid", "-o", "own"]), "there is a rule `Pyramid` already"),
    ] {
        desk.assert_refused(&command, cause);
    }
    for command in [infer("three", &[]), infer("3", &["--name", "../up", "-o", "own"])] {
        assert_eq!(desk.run(&command).status.code(), Some(2));
    }
    assert!(!desk.path("own").exists());
}
