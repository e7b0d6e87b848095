//! Files of version 2, and the command that upgrades steps.

use palimpsest::format;
use serde_json::{Value as Json, json};

use crate::program::{Desk, cells, column};
use crate::support::*;

fn fixture(version: u32) -> String {
    std::fs::read_to_string(project(&format!("tests/fixtures/version-{version}.json"))).unwrap()
}

/// The edition that each common step of a file states.
fn editions(desk: &Desk, name: &str) -> Json {
    column(&serde_json::from_str::<Json>(&desk.read(name)).unwrap()["steps"], "edition")
}

#[test]
fn a_file_of_version_2_opens_whole() {
    let (desk, text) = (Desk::new(), fixture(2));
    assert_eq!(format::write(&Workshop::of(&text).history), text);
    let report = desk.write("new.json", &text).eval(&["new.json", "--strict"]);
    // Two boxes, two sewn triangles and a loose one, and two lone darts.
    assert_eq!(cells(&report), [16 + 4 + 3 + 2, 24 + 5 + 3 + 2, 12 + 3 + 2]);
    desk.write("later.json", text.replace("\"edition\": 1", "\"edition\": 200"));
    desk.assert_refused(&["eval", "later.json"], "the step has edition 200");
}

#[test]
fn a_mesh_that_is_opened_reports_the_rule_that_it_always_has() {
    let desk = Desk::new();
    desk.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    assert_eq!(column(&desk.eval(&["a.obj"])["steps"], "rule"), json!(["(import)"]));
}

#[test]
fn a_mesh_goes_with_an_import_and_with_nothing_else() {
    let text = fixture(2).replace("\"rule\": \"Import\"", "\"rule\": \"CreateDart\"");
    let shop = Workshop::of(text);
    let position = shop.history.steps().position(|step| step.rule() == "CreateDart").unwrap();
    assert_eq!(shop.model.message(position).unwrap(), "`CreateDart` takes no mesh");
}

#[test]
fn an_upgrade_writes_only_when_asked_and_only_the_steps_asked_for() {
    let desk = Desk::new();
    desk.write("old.json", fixture(1));
    let files = || std::fs::read_dir(desk.path("")).unwrap().count();
    let before = files();
    assert_eq!(desk.json(&["upgrade", "old.json"])["edition"], 2);
    assert_eq!((files(), desk.read("old.json")), (before, fixture(1)));

    desk.ok(&["upgrade", "old.json", "--step", "3", "-o", "one.json"]);
    assert_eq!(editions(&desk, "one.json"), json!([1, 1, null, 1, 1, 1, 1, 1]));
    let report = desk.eval(&["one.json"]);
    assert_eq!(report["steps"][2]["rule"], "Import");
    assert_eq!(report["face_list"], desk.eval(&["old.json"])["face_list"]);

    desk.ok(&["upgrade", "old.json", "-o", "all.json"]);
    assert_eq!(
        editions(&desk, "all.json"),
        json!([null, null, null, null, null, null, null, null])
    );
    let statuses = |name| column(&desk.eval(&[name, "--hypothesis", "Other"])["steps"], "status");
    assert_eq!(statuses("all.json"), statuses("old.json"));
    desk.assert_refused(&["upgrade", "old.json", "--step", "77"], "there is no step 77");
    let refusal = desk.run(&["upgrade", "old.json", "-o", "new.obj"]).stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("in our own format"));
    assert!(!desk.path("new.obj").exists());
}
