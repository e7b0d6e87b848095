//! Scripts: all or nothing, within limits, and with names that do not depend on a count of calls.

use glam::dvec3;
use palimpsest::format;
use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::naming::StepId;
use palimpsest::rule::{Library, Source};

use crate::support::*;

/// A cube, and a script on its top.
fn run(header: &str, code: &str) -> (Workshop, StepId) {
    let mut shop = Workshop::with(library_with(&format!(
        "script Mine {{ hook face<0,1>\n{header}\nrun {{\n{code}\n}} }}"
    )));
    shop.history = Workshop::cube().history;
    shop.model.update(&shop.history);
    let id = shop.attempt(2, "Mine", &[face_at(shop.map(), [0.5, 1.0, 0.5])], &[]);
    (shop, id)
}

#[test]
fn a_script_that_fails_halfway_leaves_nothing_behind() {
    for (ending, message) in [
        (r#"throw "too " + "tall";"#, "too tall"),
        (
            r#"apply("MergeEdge", face);"#,
            "Dissolve vertex between two edges does not fit: more than two edges",
        ),
        (r#"apply("Nothing", face);"#, "there is no such rule"),
        (r#"apply("MoveFace", face, #{ distance: 1.0 / 0.0 });"#, "`distance` must be finite"),
        (r#"apply("DeleteCC", face); face.position"#, "a dart that has been deleted"),
        ("face.alpha(7)", "labels go from 0 to 3"),
        ("unknown(1)", "Function not found: unknown (i64) (line 5"),
        (r#"for i in 0..2 { apply("DuplicateObject", face); }"#, "give each call a `key`"),
        (r#"apply("Box", [], #{ label: "a b" });"#, "a label or a key must be"),
    ] {
        let (shop, id) = run("", &format!("apply(\"ExtrudeFace\", face);\n{ending}"));
        assert!(shop.message(id).unwrap().contains(message), "{:?}", shop.message(id));
        assert_eq!((shop.status(id), shop.map()), (Status::Failed, Workshop::cube().map()));
    }
}

#[test]
fn a_script_stops_at_its_limits() {
    for (code, message) in [
        ("loop { try { loop {} } catch {} }", "stopped at its limit"),
        (r#"let text = "x"; loop { text += text; }"#, "too large"),
        ("let list = []; list.pad(1000000000, 0);", "too large"),
        (
            "let all = []; let text = \"\"; text.pad(150000, 'x'); loop { let own = text + 1; all.push(|| own); }",
            "stopped at its limit",
        ),
        ("fn deep(n) { deep(n + 1) } deep(0)", "Stack overflow"),
        (r#"apply("Mine", face);"#, "8 scripts within each other"),
        ("sleep(100000)", "cannot sleep"),
    ] {
        let (shop, id) = run("", code);
        assert!(shop.message(id).unwrap().contains(message), "{code}: {:?}", shop.message(id));
    }
}

#[test]
fn a_script_cannot_load_other_code_and_its_syntax_errors_have_their_line() {
    for code in [r#"import "other" as other;"#, r#"eval("1")"#, "let x = ;"] {
        let error =
            Library::new(&[Source::new("own", format!("script Mine {{\nrun {{\n{code}\n}} }}"))])
                .unwrap_err();
        assert_eq!(error.line, 3, "{error}");
    }
}

#[test]
fn calls_in_a_loop_are_known_by_their_entity_whichever_others_are_made() {
    let code = r#"for side in cells(face, [0, 1, 2], [0, 1]) {
        if center(side).x >= least { apply("Pyramid", side); }
    }"#;
    let (mut shop, id) = run("param least: number = 0.9", code);
    let apex = shop.add("MoveVertex", &[vertex_at(shop.map(), [2.0, 0.5, 0.5])], &[]);
    shop.set(id, &[number("least", -1.0)]);
    assert_eq!((shop.applications(), shop.cells()[0]), (vec![1; 4], 14));
    vertex_at(shop.map(), [2.0, 1.0, 0.5]);
    shop.set(id, &[number("least", 5.0)]);
    assert_eq!(shop.status(apex), Status::Lost);
}

#[test]
fn another_branch_or_another_line_leaves_the_names_of_other_calls_alone() {
    let code = r#"if first { apply("ExtrudeFace", face, #{ distance: 5 }); }
        apply("ExtrudeFace", face);"#;
    let (mut shop, id) = run("param first: boolean = false", code);
    shop.on_face("PaintFace", [0.0, 1.5, 0.5], &[]);
    let with_new_line =
        format::write(&shop.history).replace("\"run {\",", "\"run {\", \"let unused = 1;\",");
    assert_eq!(Workshop::of(with_new_line).painted(), shop.painted());
    shop.set(id, &[flag("first")]);
    assert_eq!(
        shop.painted().iter().map(|it| mean(it)).collect::<Vec<_>>(),
        [dvec3(0.0, 6.5, 0.5)]
    );
}

#[test]
fn a_file_carries_what_its_scripts_call() {
    let text = r#"rule Lift { left hook v<1,2,3> right v<1,2,3> v.position = v.position + (0, 1, 0) }
        script Twice { hook v<1,2,3> run { lift(v, 1); lift(v, 2); } }
        functions { fn lift(v, key) { apply("Lift", v, #{ key: key }); } }
        rule Unused { left hook v<0,1,2,3> }"#;
    let mut shop = Workshop::with(library_with(text));
    shop.add("CreateDart", &[], &[]);
    shop.add("Twice", &[Dart::new(0)], &[]);
    let saved = format::write(&shop.history);
    assert!(!saved.contains("Unused"));
    assert_eq!(Workshop::of(saved).map().position(Dart::new(0)), [0.5, 2.0, 0.5]);
}
