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
        ("loop { try { loop {} } catch {} }", "limit of 50000000 operations"),
        (r#"let text = "x"; loop { text += text; }"#, "too large"),
        ("let list = []; list.pad(1000000000, 0);", "too large"),
        (
            "let all = []; let text = \"\"; text.pad(150000, 'x'); loop { let own = text + 1; all.push(|| own); }",
            "limit of 256 MiB of data",
        ),
        (r#"let t = ""; t.pad(190000, 'x'); loop { t[189000] = 'y'; }"#, "50000000 operations"),
        ("fn deep(n) { deep(n + 1) } deep(0)", "Stack overflow"),
        (r#"apply("Mine", face);"#, "8 scripts within each other"),
        ("sleep(100000)", "Function not found: sleep"),
    ] {
        let (shop, id) = run("", code);
        assert!(shop.message(id).unwrap().contains(message), "{code}: {:?}", shop.message(id));
    }
}

/// The evaluation of one step, whose script has no hook.
fn run_alone(code: &str) -> (Workshop, StepId) {
    let mut shop = Workshop::with(library_with(&format!("script S {{ run {{ {code} }} }}")));
    let id = shop.attempt(0, "S", &[], &[]);
    (shop, id)
}

const BOX: &str = r#"apply("Box", [], #{ label: "b" });"#;

#[test]
fn padding_a_text_with_nothing_ends_and_leaves_it_alone() {
    let code = r#"let s = "x"; s.pad(100, ""); if s != "x" { throw s; }"#;
    assert_eq!(run_alone(&format!("{code} {BOX}")).0.cells(), [8, 12, 6, 1]);
}

#[test]
fn a_replacement_of_gigabytes_fails_before_it_is_made() {
    let code = r#"let s = ""; s.pad(190000, "a"); let t = s + ""; s.replace("a", t);"#;
    let (shop, id) = run_alone(&format!("{code} {BOX}"));
    assert!(shop.message(id).unwrap().contains("text is too large"), "{:?}", shop.message(id));
    assert_eq!((shop.status(id), shop.cells()), (Status::Failed, [0; 4]));
}

#[test]
fn a_long_chain_of_closures_is_dropped_without_overflowing_the_stack() {
    let code = "let f = || 1; for i in 0..1500000 { let g = f; f = || g; }";
    let (shop, id) = run_alone(&format!("{code} {BOX}"));
    assert!(shop.message(id).unwrap().contains("MiB of data"), "{:?}", shop.message(id));
}

/// Were each push to cost the length of the list, this would pass the limit on operations.
#[test]
fn a_long_list_can_be_built_item_by_item() {
    let code = "let a = []; for i in 0..140000 { a.push(i); } if a[-1] != 139999 { throw 1; }";
    assert_eq!(run_alone(&format!("{code} {BOX}")).0.cells(), [8, 12, 6, 1]);
}

/// Looking for an earlier call of the same name is charged, so this cannot be quadratic either.
#[test]
fn calls_can_be_made_up_to_their_limit() {
    let darts = r#"for i in 0..COUNT { apply("CreateDart", [], #{ label: "d", key: i }); }"#;
    assert_eq!(run_alone(&darts.replace("COUNT", "90000")).0.map().darts().count(), 90_000);
    let (shop, id) = run_alone(&darts.replace("COUNT", "100001"));
    assert!(shop.message(id).unwrap().contains("100000 calls"), "{:?}", shop.message(id));

    let moves = r#"let d = apply("CreateDart", []).n0;
        for i in 0..30000 { apply("MoveVertex", d, #{ key: i, offset: vector(1, 0, 0) }); }"#;
    assert_eq!(run_alone(moves).0.map().position(Dart::new(0))[0], 30_000.5);
}

#[test]
fn a_script_too_large_to_parse_is_refused() {
    let repeated = |piece: &dyn Fn(usize) -> String| (0..40_000).map(piece).collect::<String>();
    for (code, message) in [
        (repeated(&|at| format!("let v{at} = v0;")), "too many names"),
        (format!("#{{ {} }}", repeated(&|at| format!("\"k{at}\": 1,"))), "too many names"),
        (repeated(&|_| "[".into()), "complexity"),
        (format!("1{}", repeated(&|_| "+1".into())), "complexity"),
        (format!("a{}", repeated(&|_| ".b()".into())), "complexity"),
        (format!("a{}", repeated(&|_| "[0]".into())), "complexity"),
        (format!("{} {{}}", repeated(&|_| "if a {} else ".into())), "complexity"),
        (format!("{} 1", repeated(&|_| "|| ".into())), "complexity"),
    ] {
        let text = format!("script S {{ run {{ {code} }} }}");
        let error = Library::new(&[Source::new("own", text)]).unwrap_err().to_string();
        assert!(error.contains(message), "{}: {error}", &code[..20]);
    }
}

#[test]
fn a_file_whose_scripts_would_each_copy_many_functions_is_refused() {
    let scripts: String = (0..300).map(|at| format!("script S{at} {{ run {{}} }}\n")).collect();
    let text = format!("functions {{ fn f() {{ {} }} }}\n{scripts}", "1;".repeat(20_000));
    let error = Library::new(&[Source::new("own", text)]).unwrap_err().to_string();
    assert!(error.contains("too many scripts"), "{error}");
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
