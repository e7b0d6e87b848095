//! What parameters can be declared as, in formulas, scripts and files.

use fastrand::Rng;
use palimpsest::format;
use palimpsest::gmap::{Value, Word};
use palimpsest::history::Status;
use palimpsest::rule::{Library, Source};
use serde_json::json;

use crate::support::random::seeds;
use crate::support::*;

fn word<'a>(name: &'a str, text: &str) -> (&'a str, Value) {
    (name, Value::Word(Word::new(text).unwrap()))
}

fn mistake(body: &str) -> String {
    let text = format!("script Own {{\nhook face<0,1>\nhook edge<0>\n{body};\nrun {{}}\n}}");
    let error = Library::new(&[Source::bundled(), vec![Source::new("own", text)]].concat());
    let error = error.map(drop).expect_err(body);
    assert_eq!(error.line, 4, "{body}: {error}");
    error.message
}

#[test]
fn each_mistake_in_a_declaration_is_told_with_what_to_change() {
    for (body, hint) in [
        ("param a: size = 1", "`length`, `angle`, `choice`, `points`"),
        ("param a: angle = (1, 2, 3)", "expected a number"),
        (r#"param a: choice = "x""#, "the words to choose from"),
        (r#"param a: choice = "x" in ["y", "z"]"#, r#"must be "y" or "z", not "x""#),
        (r#"param a: choice = "x" in ["x", "x"]"#, "listed twice"),
        (r#"param a: choice = "x y" in ["x y"]"#, "write a word as"),
        (r#"param a: choice = "x" in ["x"] require a == "y", "no""#, r#"never "y""#),
        ("param a: points = [p: (0, 0, 0), p: (1, 0, 0)]", "two points have the key `p`"),
        ("param a: points = [p: (0, 0, 0)] in 2..3", "from 2 to 3 points, not 1"),
        ("param a: points = [] in 0..1.5", "whole numbers"),
        ("param a: points = [] param a: length = 1", "`a` is taken"),
        ("param a: points = [] let b = a", "`a` is a list"),
        ("handle a", "there is no parameter `a`"),
        ("param a: length = 1 handle a at (0, 0, 0)", "`handle a at … along …`"),
        ("param a: length = 1 handle a at 1 along (0, 1, 0)", "write a vector here"),
        ("param a: vector = (0, 0, 0) handle a along (0, 1, 0)", "remove `along`"),
        ("param a: vector = (0, 0, 0) handle a handle a", "has a handle already"),
        ("param a: boolean = true handle a", "a boolean cannot be dragged"),
        ("param a: length = 1 place (a, _) on wall", "there is no hook `wall`"),
        ("param a: length = 1 place (a, _) on edge", "a place lies on a face"),
        ("param a: length = 1 place (a, a) on face", "two different ones"),
        ("param a: length = 1 place (a) on face", "write two things"),
        ("param a: integer = 1 place (a, _) on face", "single lengths"),
        ("param a: length = 1 place (a, _) on face size (frame(face).width, 0)", "`face` is none"),
        ("let a = frame(face).left", "`.right`"),
    ] {
        let message = mistake(body);
        assert!(message.contains(hint), "{body}: {message}");
    }
}

#[test]
fn the_new_keywords_are_still_free_as_names() {
    let mut shop = Workshop::with(library_with(
        "rule handle {
            param length: number = 1
            param angle: number = 2
            param points: number = 3
            param choice: vector = (0, 0, 4)
            param frame: number = 5
            let along = length + angle
            right handle<>@1@2@3 -0- place<>@1@2@3
            handle.position = choice * frame
            place.position = (along, points, length(choice))
        }",
    ));
    shop.add("handle", &[], &[]);
    vertex_at(shop.map(), [0.0, 0.0, 20.0]);
    vertex_at(shop.map(), [3.0, 3.0, 4.0]);
}

const MARKER: &str = r#"rule Marker {
    param plan: points = [a: (1, 0, 0), b: (3, 0, 6), c: (2, 3, 0)] in 1..4
    param pick: choice = "middle" in ["middle", "keyed", "last", "far"]
    right n<>@0@1@2@3
    n.position = if pick == "middle" { mean(plan) }
        else if pick == "keyed" { plan.b }
        else if pick == "last" { point(plan, count(plan) - 1) }
        else { max(plan) }
}"#;

#[test]
fn a_rule_reads_a_choice_and_a_list() {
    let mut shop = Workshop::with(library_with(MARKER));
    let marker = shop.add("Marker", &[], &[]);
    for (pick, position) in [
        ("middle", [2.0, 1.0, 2.0]),
        ("keyed", [3.0, 0.0, 6.0]),
        ("last", [2.0, 3.0, 0.0]),
        ("far", [3.0, 3.0, 6.0]),
    ] {
        shop.set(marker, &[word("pick", pick)]);
        vertex_at(shop.map(), position);
    }
    shop.set(marker, &[word("pick", "near")]);
    assert!(shop.message(marker).unwrap().contains(r#"or "far", not "near""#));
    let formula = r#"if 2 > 1 { "keyed" } else { "last" }"#;
    shop.history.step_mut(marker).unwrap().set_formula("pick", formula);
    shop.set(marker, &[]);
    vertex_at(shop.map(), [3.0, 0.0, 6.0]);
}

#[test]
fn a_file_holds_the_word_of_a_choice_and_the_keys_of_a_list() {
    let mut shop = Workshop::with(library_with(MARKER));
    shop.add("Marker", &[], &[word("pick", "keyed")]);
    let written = format::write(&shop.history);
    assert_eq!(Workshop::of(&written).history, shop.history);
    let mut file: serde_json::Value = serde_json::from_slice(written.as_ref()).unwrap();
    assert_eq!(file["version"], 2);
    let parameters = &file["steps"][0]["parameters"];
    assert_eq!(parameters["pick"], "keyed");
    assert_eq!(parameters["plan"][1], json!({ "key": "b", "position": [3.0, 0.0, 6.0] }));

    let mut with_plan = |plan| {
        file["steps"][0]["parameters"]["plan"] = plan;
        file.to_string()
    };
    let point = |key: &str| json!({ "key": key, "position": [7, 8, 9] });
    vertex_at(Workshop::of(with_plan(json!([point("b")]))).map(), [7.0, 8.0, 9.0]);
    for (plan, why) in [
        (json!([point("a")]), "no finite value"),
        (json!([]), "from 1 to 4 points, not 0"),
        (json!(3), "`plan` must be a list of points"),
    ] {
        let reopened = Workshop::of(with_plan(plan));
        assert_eq!(reopened.model.reports()[0].status(), Status::Failed);
        assert!(reopened.model.message(0).unwrap().contains(why), "{why}");
    }
    for (plan, why) in [
        (json!([point("a"), point("a")]), "two points have the key `a`"),
        (json!([point("1")]), "a letter first"),
        (json!([{ "key": "a", "position": [1, 2] }]), "three numbers"),
    ] {
        let error = format::read(with_plan(plan).as_bytes(), &mut shop.model).unwrap_err();
        assert!(error.to_string().contains(why), "{error}");
    }
}

#[test]
fn a_script_reads_a_choice_and_hands_a_list_to_another() {
    let mut shop = Workshop::with(library_with(&rules_in_manual("parameters")));
    shop.add("Box", &[], &[]);
    let bracket = shop.on_face("Bracket", [0.0, 1.25, 1.5], &[]);
    shop.assert_solid(30.0 + 0.4 * 0.4 * 0.5, 4);
    shop.set(bracket, &[word("profile", "sloping")]);
    shop.assert_solid(30.0 + 0.4 * 0.4 * 0.5 / 2.0, 4);
}

/// `first_frame` is how the first release's scripts measured a face.
const FRAMES: &str = r#"
script CompareFrames {
    hook solid<0,1,2>
    param degrees: angle = 0
    run {
        for face in orbit(solid, [0, 1, 2]) {
            for darts in [corners(face), cells(face, [0, 1, 2], [1, 2])] {
                let old = first_frame(face, darts, degrees);
                let now = frame(face, darts, degrees);
                for field in old.keys() {
                    let gap = old[field] - now[field];
                    if gap != 0.0 && gap != vector(0, 0, 0) { throw field; }
                }
            }
        }
        apply("PaintFace", solid, #{ label: "done" });
    }
}
functions {
    fn first_frame(face, darts, degrees) {
        let out = outward(face);
        let right = unit(cross(if abs(out.y) > 0.999 { vector(0, 0, -out.y) } else { vector(0, 1, 0) }, out));
        let up = cross(out, right);
        let middle = out * dot(face.position, out);
        let height = 0;
        for axis in [right, up] {
            let places = darts.map(|it| dot(it.position, axis));
            places.sort();
            middle += axis * (places[0] + places[-1]) / 2;
            height = places[-1] - places[0];
        }
        #{ out: out, right: rotate(right, out, degrees), up: rotate(up, out, degrees), center: middle, height: height }
    }
}"#;

#[test]
fn the_frame_of_a_face_is_exactly_that_of_the_first_release() {
    let library = library_with(FRAMES);
    for seed in seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let mut shop = Workshop::with(library.clone());
        let far = if seed % 2 == 0 { 1.0 } else { 5e6 };
        shop.add("Prism", &[], &[vector("center", [(); 3].map(|()| rng.f64() * far))]);
        let solid = [shop.map().darts().next().unwrap()];
        // Upright, nearly level, and at any slant.
        let angle = [0.0, 2.0, 180.0 * rng.f64()][seed as usize % 3];
        let axis = [(); 3].map(|()| rng.f64() + 0.1);
        shop.add("RotateObject", &solid, &[number("angle", angle), vector("axis", axis)]);
        shop.add("CompareFrames", &solid, &[number("degrees", (seed % 4) as f64 * 37.0)]);
    }
}
