//! `explain` and `events`.

use serde_json::json;

use crate::program::{Desk, column};
use crate::support::{Workshop, project};

#[test]
fn the_history_record_of_section_3_2_4_is_derived() {
    let desk = Desk::new();
    let mut steps: serde_json::Value = serde_json::from_slice(
        &std::fs::read(project("tests/cases/paper-2019-square.json")).unwrap(),
    )
    .unwrap();
    steps[3] = json!({"ID": 4, "rule": "MakeFaceBlue", "PNs": [{"PersistentName": "[{1 - n3; 2 - n0; 3 - n0}]", "orbitType": "(0, 1)"}]});
    let name = &desk.write("record.json", steps.to_string()).json(&[
        "explain",
        "record.json",
        "--step",
        "4",
    ])["names"][0];
    assert_eq!(name["name"], "{1 - n3; 2 - n0; 3 - n0}.<0,1>");
    let record = &name["trees"][0]["record"];
    assert_eq!(column(record, "event"), json!(["creation", "split", "modification"]));
    assert_eq!(column(record, "orbit_type"), json!([[0], [0, 1], [0, 1]]));
    assert_eq!(column(record, "origin"), json!([[], [0], [0, 1]]));
}

#[test]
fn trees_mark_added_missing_and_moved_levels_and_fold_like_ids() {
    let desk = Desk::new();
    let name = |file, step| desk.json(&["explain", file, "--step", step])["names"][0].clone();
    let split = name("tower-edited.json", "5");
    assert_eq!(
        (
            split["trees"].as_array().unwrap().len(),
            split["trees"][0]["ids"].as_array().unwrap().len()
        ),
        (1, 8)
    );
    assert_eq!(
        column(&split["trees"][0]["nodes"], "kind"),
        json!(["taken", "add", "add", "taken", "taken"])
    );
    assert!(
        split["summary"].as_str().unwrap().starts_with("The face is now 2 faces, because step 9")
    );
    assert!(
        desk.ok(&["explain", "tower-edited.json", "--step", "4"])
            .contains("3 Split edge in the middle: not modified")
    );
    assert!(desk.ok(&["explain", "square-edited.json", "--step", "6"]).contains(": moved split"));
    let lost = name("square-edited.json", "4");
    assert!(lost["targets"] == json!([]) && lost.to_string().contains("which now comes later"));
    desk.assert_refused(&["explain", "tower.json", "--step", "77"], "there is no step 77");
}

#[test]
fn a_label_stays_text_in_svg_and_dot() {
    let (desk, mut shop) = (Desk::new(), Workshop::open("specs/tower-edited.json"));
    let label = "\"]; x -> y [a=\"\\N</text><b>&lt;\u{1b}";
    shop.history.step_mut(palimpsest::naming::StepId(5)).unwrap().set_label(label);
    let picture = |format| {
        desk.save("odd.json", &shop).ok(&["explain", "odd.json", "--step", "5", "--format", format])
    };
    let holds_label = |svg: &str| {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
        document
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.contains(&label[..label.len() - 1])))
    };
    assert!(holds_label(&picture("svg")) && !picture("text").contains('\u{1b}'));
    let drawn = desk.write("odd.dot", picture("dot")).other("dot", &["-Tsvg", "odd.dot"]);
    assert!(drawn.is_none_or(|svg| holds_label(&svg)));
}

#[test]
fn the_event_log_has_an_entry_for_each_orbit_of_each_application() {
    let desk = Desk::new();
    let faces = desk.json(&["events", "tower-edited.json", "--step", "5", "--orbit", "0,1"]);
    assert_eq!(
        (column(&faces, "event"), column(&faces, "application")),
        (json!(["split", "split"]), json!([1, 2]))
    );
    assert_eq!(
        (&faces[0]["orbit_type"], faces[0]["after"].as_array().unwrap().len()),
        (&json!([0, 1]), 4)
    );
    let all = column(&desk.json(&["events", "tower.json", "--step", "1"]), "orbit_type");
    assert_eq!(all.as_array().unwrap().len(), 4 * (8 + 4 + 4 + 1));
    desk.assert_refused(
        &["events", "tower.json", "--step", "1", "--orbit", "7"],
        "does not exist in dimension 3",
    );
}

#[test]
fn a_building_is_explained_as_a_story_with_its_whole_trees_on_request() {
    let desk = Desk::new();
    let explain =
        |more: &[&str]| desk.ok(&[&["explain", "chapel.json", "--step", "39"], more].concat());
    let story = explain(&[]);
    assert!(story.contains("The object was made by step 30 “Tower”."), "{story}");
    assert!(story.contains("38 Belfry, west: modified it") && !story.contains("dart"), "{story}");
    assert!(explain(&["--unfold"]).contains("30 Tower: Rectangle (base), creation"));
    assert!(explain(&["--whole"]).contains("History record"));
    let name = &desk.json(&["explain", "chapel.json", "--step", "39"])["names"][0];
    assert_eq!(column(&name["story"]["levels"], "step"), json!((30..39).collect::<Vec<_>>()));
    assert!(roxmltree::Document::parse(&explain(&["--format", "svg"])).is_ok());
    let drawn =
        desk.write("a.dot", explain(&["--format", "dot"])).other("dot", &["-Tsvg", "a.dot"]);
    assert!(drawn.is_none_or(|svg| svg.contains("Belfry, west")));
}

#[test]
fn the_event_log_is_grouped_unless_it_is_asked_for_whole() {
    let desk = Desk::new();
    let grouped = desk.ok(&["events", "house.json", "--step", "4"]);
    assert!(grouped.contains("4 faces made by Window") && !grouped.contains("->"), "{grouped}");
    assert!(desk.ok(&["events", "house.json", "--step", "4", "--whole"]).contains("none -> "));
}

#[test]
fn the_steps_that_a_step_needs_are_listed_and_drawn() {
    let desk = Desk::new();
    let around = desk.json(&["dependencies", "chapel.json", "--step", "12"]);
    assert_eq!(column(&around, "step"), json!([1, 12, 13, 14, 15]));
    assert_eq!(column(&around, "needs"), json!([[], [1], [12], [12], [12]]));
    let graph = |format| desk.ok(&["dependencies", "chapel.json", "--format", format]);
    assert!(
        graph("text")
            .lines()
            .any(|it| it.contains("Tower stone") && it.ends_with("needs 30 Tower"))
    );
    assert!(graph("dot").contains("step56 -> step57;"));
    assert!(roxmltree::Document::parse(&graph("svg")).is_ok());
    desk.assert_refused(&["dependencies", "house.json", "--step", "77"], "there is no step 77");
}
