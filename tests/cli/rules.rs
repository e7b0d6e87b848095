//! `rules`, and `--rules`.

use palimpsest::gmap::{Color, Dart};
use serde_json::json;

use crate::program::{Desk, column};
use crate::support::*;

#[test]
fn a_rule_is_shown_with_its_board_and_every_diagram_is_well_formed() {
    let desk = Desk::new();
    let board = &desk.json(&["rules", "show", "FaceTriangulation", "--orbit", "1,2"])["board"];
    assert_eq!(
        (column(board, "event"), column(board, "certain")),
        (json!(["creation", "modification"]), json!([true, true]))
    );
    for name in ["CreatePentagon", "ExtrudeVertexToBranch", "DeleteCC", "SewA3"] {
        let svg = desk.ok(&["rules", "show", name, "--format", "svg"]);
        assert!(
            roxmltree::Document::parse(&svg).is_ok()
                && svg.contains(">n0<")
                && !svg.contains("NaN")
        );
    }
    desk.assert_refused(&["rules", "show", "Box", "--format", "svg"], "is a script");
    assert!(
        column(&desk.json(&["rules", "list"]), "help")
            .as_array()
            .unwrap()
            .iter()
            .all(|help| help.as_str().unwrap().ends_with('.'))
    );
}

#[test]
fn a_folder_adds_rules_and_a_mistake_in_it_is_told_with_its_place() {
    let desk = Desk::new();
    desk.write("own/a.RULES", "\u{feff}rule Gone {\r\n left hook n<0,1,2,3>\r\n}");
    desk.write(
        "use.json",
        r#"[{"ID": 1, "rule": "CreateDart"}, {"ID": 2, "rule": "Gone", "dartIDs": [0]}]"#,
    );
    assert_eq!(desk.eval(&["use.json"])["steps"][1]["status"], "failed");
    desk.ok(&["--rules", "own", "export", "use.json", "-o", "carried.json"]);
    assert_eq!(desk.eval(&["carried.json"])["darts"], 0);
    assert!(desk.ok(&["rules", "check", "own/a.RULES"]).contains("1 rule, all consistent"));
    desk.write("own/b.rules", "rule Bad {\n  left hook n<0,1>\n}");
    desk.assert_refused(
        &["eval", "use.json", "--rules", "own"],
        "b.rules:2:13: `n` is deleted, so it needs every link",
    );
}

#[test]
fn the_rules_in_the_manual_load() {
    let (desk, manual) = (
        Desk::new(),
        ["rules", "scripts"]
            .map(|page| std::fs::read_to_string(project(&format!("docs/{page}.md"))).unwrap())
            .concat(),
    );
    let examples: Vec<_> =
        manual.split("```rules\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(examples.len() >= 3);
    examples.iter().for_each(|text| {
        _ = desk.write("manual.rules", text).ok(&["rules", "check", "manual.rules"])
    });
}

#[test]
fn a_listed_parameter_tells_its_kind_and_keeps_the_type_of_its_value() {
    let desk = Desk::new();
    desk.write("own/manual.rules", rules_in_manual("parameters"));
    let bracket = desk.json(&["--rules", "own", "rules", "show", "Bracket"]);
    let parameters = &bracket["parameters"];
    assert_eq!(column(parameters, "type"), json!(["number", "number", "number", "number", "word"]));
    assert_eq!(
        column(parameters, "kind"),
        json!(["length", "length", "length", "length", "choice"])
    );
    assert_eq!(column(parameters, "handle"), json!([true, true, false, true, false]));
    assert_eq!(parameters[3]["range"], json!([0.05, 3.0]));
    assert_eq!(parameters[4]["choices"], json!(["square", "sloping"]));
    assert_eq!(bracket["place"], json!({ "hook": 0, "across": "across", "above": "level" }));

    let list = desk.json(&["--rules", "own", "rules", "list"]);
    let slab = list.as_array().unwrap().iter().find(|rule| rule["name"] == "Slab").unwrap();
    let outline = &slab["parameters"][1];
    assert_eq!(outline["kind"], "points");
    assert_eq!(column(&outline["default"], "key"), json!(["a", "b", "c", "d"]));
}

#[test]
fn a_jerboa_library_is_translated_rule_by_rule() {
    let desk = Desk::new();
    let report = desk.ok(&[
        "rules",
        "import",
        project("tests/fixtures/library.jme").to_str().unwrap(),
        "-o",
        "out",
    ]);
    for line in [
        "Spike: imported\n",
        "SplitEdge: imported; its name clashes with a rule of ours, so it is `SplitEdgeImported` here",
        "Unfinished: left out: it is not consistent: `n0` is created",
        "Looping: left out: the formula for `n0.pos`: its `for` cannot be translated",
        "Several: left out: it is a script",
        "2 of 5 rules imported",
    ] {
        assert!(report.contains(line), "{report}");
    }
    let mut shop = Workshop::with(library_with(
        &[desk.read("out/Spike.rules"), desk.read("out/SplitEdgeImported.rules")].concat(),
    ));
    shop.add("CreateSquareFace", &[], &[]);
    shop.add("Spike", &[Dart::new(0)], &[]);
    // In Java, 1 / 2 is 0.
    vertex_at(shop.map(), [0.25, 0.2, 0.375]);
    assert_eq!(shop.map().color(Dart::new(0)), Some(Color([255, 128, 0])));
    shop.add("SplitEdgeImported", &[edge_from(shop.map(), [0.0; 3], [1.0, 0.0, 0.0])], &[]);
    vertex_at(shop.map(), [0.25, 0.0, 0.0]);
}

#[test]
fn what_is_imported_from_a_real_library_loads() {
    let (Some(library), desk) = (shared("jerboa/graphs-only.jme"), Desk::new()) else { return };
    let report = desk.ok(&["rules", "import", library.to_str().unwrap(), "-o", "out"]);
    assert_eq!(report.lines().count(), 51);
    assert!(desk.ok(&["rules", "list", "--rules", "out"]).contains("DeleteEdgeImported"));
}
