//! Jerboa specifications with answers that were worked out elsewhere.

use std::path::Path;

use glam::DVec3;
use serde_json::{Value as Json, json};

use crate::program::{Desk, column};
use crate::support::{Workshop, mean, project, shared};

fn check_folder(folder: &Path) {
    let (desk, expected) = (Desk::new(), std::fs::read(folder.join("expected.json")).unwrap());
    for (name, expected) in serde_json::from_slice::<serde_json::Map<_, _>>(&expected).unwrap() {
        let mut report = desk.eval(&[folder.join(&name).to_str().unwrap()]);
        (report["statuses"], report["applications"]) =
            (column(&report["steps"], "status"), column(&report["steps"], "applications"));
        let list = |key: &Json| key.as_array().unwrap().clone();
        let point =
            |axes: &Json| DVec3::from(serde_json::from_value::<[f64; 3]>(axes.clone()).unwrap());
        let mut painted: Vec<_> = list(&report["face_list"])
            .into_iter()
            .filter(|face| !face["color"].is_null())
            .collect();
        for (key, value) in expected.as_object().unwrap() {
            if key != "painted" {
                assert_eq!(report[key], *value, "{name}: {key}");
                continue;
            }
            for wanted in list(value) {
                let is_twin = |face: &Json| {
                    let corners: Vec<_> = list(&face["corners"]).iter().map(point).collect();
                    (&face["color"], json!(corners.len()))
                        == (&wanted["color"], wanted["corners"].clone())
                        && mean(&corners).distance(point(&wanted["center"])) < 1e-3
                };
                painted.remove(
                    painted.iter().position(is_twin).unwrap_or_else(|| panic!("{name}: {wanted}")),
                );
            }
            assert!(painted.is_empty(), "{name}: {painted:?}");
        }
    }
}

#[test]
fn the_worked_examples_and_the_chords_come_out_right() {
    ["", "chords", "hard-chords"]
        .iter()
        .for_each(|folder| check_folder(&project("tests/cases").join(folder)));
}

#[test]
fn the_files_of_jerboa_rebuild_come_out_right() {
    shared("jerboa/specs").iter().for_each(|folder| check_folder(folder));
}

#[test]
fn the_quirks_of_jerboa_files_are_read_with_a_warning_where_they_are_guesses() {
    let text = r#"[ // written by hand
        {"appID": 1, "Type": "init", "rule": {"name": "CreateSquareFace"}},
        {"ID": 2, "type": "DELETED", "rule": {"name": "TriangulateFace"}, "PNs": [{"PersistentName": "[{1 – n0}]", "orbitType": "(0)"}]},
        {"ID": 2, "type": "ADD", "rule": {"name": "DeleteCC"}, "PNs": [], "dartIDs": [3]},
        {"ID": 7, "type": "ADD", "rule": {"name": "MakeFaceRed"}, "dartIDs": [3]},
    ] left over"#;
    let desk = Desk::new();
    let [report, warnings] = desk.write("quirks.jba", text).both(&["eval", "quirks.jba", "--json"]);
    let steps = &serde_json::from_str::<Json>(&report).unwrap()["steps"];
    assert_eq!(column(steps, "status"), json!(["applied", "deleted", "applied", "lost"]));
    for warning in [
        "after the closing bracket",
        "two steps have the ID 2",
        "by number after darts were deleted",
    ] {
        assert!(warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn a_dart_number_means_the_same_after_a_large_rule() {
    let rules = ["CreateSquareFace", "ExtrudeIndependentFace"].into_iter().chain(["SubdivQuad"; 5]);
    let mut steps: Vec<_> = rules
        .zip(1..)
        .map(|(name, id)| json!({"ID": id, "rule": name, "dartIDs": vec![0; usize::from(id > 1)]}))
        .collect();
    let before = Workshop::of(json!(steps[..6]).to_string());
    // The last rule makes three darts for each row, and its rows go from dart 0 by α2 and then α1.
    let third_row = before.map().alpha(before.map().alpha(palimpsest::gmap::Dart::new(0), 2), 1);
    steps.push(
        json!({"ID": 8, "rule": "MakeFaceRed", "dartIDs": [before.map().dart_count() + 2 * 3]}),
    );
    assert!(Workshop::of(json!(steps).to_string()).map().color(third_row).is_some());
}

#[test]
fn a_history_written_for_jerboa_gives_the_same_model_or_says_what_is_lost() {
    let desk = Desk::new();
    let [_, warnings] = desk.both(&["export", "tower-edited.json", "-o", "out.jerboa.json"]);
    assert!(
        warnings.contains("left out (step 3)") && warnings.contains("becomes several (step 5)"),
        "{warnings}"
    );
    assert_eq!(
        desk.eval(&["out.jerboa.json"])["face_list"],
        desk.eval(&["tower-edited.json"])["face_list"]
    );
    assert_eq!(desk.both(&["export", "tower.json", "-o", "out.jerboa.json"])[1], "");
    let [_, warnings] = desk.both(&["export", "chapel.json", "-o", "out.jerboa.json"]);
    assert!(
        ["parameters fall back", "scripts become", "hypotheses are left out"]
            .iter()
            .all(|it| warnings.contains(it)),
        "{warnings}"
    );
}
