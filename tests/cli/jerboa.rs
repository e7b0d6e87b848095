//! Where Jerboa's rules and ours differ under one name.

use serde_json::{Value as Json, json};

use crate::program::{Desk, column};
use crate::support::*;

fn rules_in(desk: &Desk, name: &str) -> Json {
    column(&column(&serde_json::from_str(&desk.read(name)).unwrap(), "rule"), "name")
}

#[test]
fn create_edge_is_jerboas_in_its_files_so_that_later_darts_have_their_numbers() {
    let desk = Desk::with_samples();
    let shop = Workshop::open(desk.path("jerboa-create-edge.json"));
    let first = shop.model.map_at(1);
    let places: Vec<_> = first.darts().map(|dart| first.position(dart)).collect();
    assert_eq!(places, [[0.0; 3], [1.0, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0; 3]]);
    // Dart 3 is of the edge, and not of the square.
    vertex_at(shop.map(), [0.5, 0.5, 0.0]);
    assert_eq!(shop.map().dart_count(), 4 + 8 + 4);
    let [_, warnings] = desk.both(&["export", "jerboa-create-edge.json", "-o", "x.jerboa.json"]);
    assert_eq!(
        (&rules_in(&desk, "x.jerboa.json")[0], warnings.as_str()),
        (&json!("CreateEdge"), "")
    );
}

#[test]
fn our_create_edge_is_not_passed_off_as_jerboas_and_comes_back() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    shop.add("Wall", &[], &[]);
    desk.save("wall.json", &shop).ok(&["export", "wall.json", "-o", "x.jerboa.json"]);
    assert_eq!(rules_in(&desk, "x.jerboa.json")[0], "PalimpsestCreateEdge");
    desk.write("first-release.json", desk.read("x.jerboa.json").replace("Palimpsest", ""));
    for name in ["x.jerboa.json", "first-release.json"] {
        let (report, warnings) = desk.import(name, &["--strict"]);
        assert!(report["darts"] == 48 && warnings.contains("ours are taken"), "{name}: {warnings}");
    }
}

#[test]
fn jerboas_delete_face_is_not_taken_for_our_script() {
    let desk = Desk::new();
    let step = |id, rule, darts: &[u8]| json!({"ID": id, "rule": rule, "dartIDs": darts});
    let steps = [
        step(1, "CreateSquareFace", &[]),
        step(2, "TriangulateFace", &[0]),
        step(3, "DeleteFace", &[0]),
    ];
    let report = desk.write("a.json", json!(steps).to_string()).eval(&["a.json"]);
    assert_eq!(column(&report["steps"], "status"), json!(["applied", "applied", "failed"]));
}

#[test]
fn an_export_warns_of_rules_that_jerboas_modeler_does_not_register() {
    let desk = Desk::with_samples();
    let [_, warnings] = desk.both(&["export", "jerboa-delete-edge.json", "-o", "x.jerboa.json"]);
    assert!(
        warnings.contains("registers no `DeleteEdge`, and so cannot replay it (step 3)"),
        "{warnings}"
    );
}
