//! What the rule language accepts and refuses, and what happens to names when a rule changes.

use fastrand::Rng;
use palimpsest::format;
use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::rule::{Library, RuleError, Source};

use crate::support::random::seeds;
use crate::support::*;

const EMBEDDINGS: &str = include_str!("../../rules/embeddings.rules");

fn load(text: &str) -> Result<Library, RuleError> {
    Library::new(&[Source::new("embeddings", EMBEDDINGS), Source::new("own.rules", text)])
}

#[test]
fn each_mistake_is_told_with_its_line_and_what_to_change() {
    for (body, line, hint) in [
        ("left hook a<0,4>\nright a<0,4>", 2, "has no link 4; use 0 to 3"),
        ("left hook a<0,1>\nright a<0>", 3, "write `_` for a removed label"),
        ("left hook a<0,1>\nright a<0,1>@1", 3, "has two 1-links; remove one"),
        ("left a<0,1>\nright a<0,1>", 2, "write `hook` before it"),
        ("left hook a<0,1>\nright a<0,_>", 3, "has a 1-link on the left but none on the right"),
        ("left hook a<0,1,2>", 2, "is deleted, so it needs every link, but it has no 3-link"),
        ("right a<>@0@1@2\na.position = (0, 0, 0)", 2, "write `a@3` for a free one"),
        (
            "left hook a<>@2, hook b<>@2\nright a<> -2- b<>",
            3,
            "its cycle with 0 leaves the pattern",
        ),
        (
            "left hook a<0>@2\nright a<0> -2- b<1>@0@3",
            3,
            "the links 0, 2, 0, 2 from `a` do not lead back",
        ),
        ("left hook a<0,2,3>\nright a<_,2,3> -0- b<1,2,3>", 3, "add `b.position = …`"),
        (
            "left hook a<1,2,3>\nright a<1,2,3>\na.position = 1",
            4,
            "this is a number; write a vector",
        ),
        ("left hook a<1,2,3>\nright a<1,2,3>\na.position = b.position", 4, "`b` is unknown"),
        ("left hook a<1,2,3>\nright a<1,2,3>\na.weight = 1", 4, "there is no embedding `weight`"),
        ("param size: number = 5 in 0..1", 2, "change the default"),
        ("\nlabel \"open", 3, "close this text"),
    ] {
        let error = load(&format!("rule Mine {{\n{body}\n}}")).unwrap_err();
        assert!(error.line == line && error.message.contains(hint), "{body}\n{error}");
        assert_eq!(error.file, "own.rules");
    }
}

#[test]
fn a_precondition_that_the_checker_derives_is_tested_at_each_match() {
    let mut shop = Workshop::cube();
    let id = shop.attempt(2, "MergeEdge", &[Dart::new(0)], &[]);
    assert_eq!(shop.status(id), Status::Failed);
    assert!(shop.message(id).unwrap().contains("more than two edges meet here"));
    shop.add("SplitEdge", &[Dart::new(0)], &[]);
    shop.add("MergeEdge", &[shop.map().alpha(Dart::new(0), 0)], &[]);
    shop.assert_solid(1.0, 2);
}

#[test]
fn a_wrong_argument_fails_its_step_and_names_the_parameter() {
    let mut shop = Workshop::default();
    for (argument, message) in [
        (number("sides", 2.0), "`sides` must be from 3 to 256, not 2"),
        (number("sides", 4.5), "`sides` must be a whole number, not 4.5"),
        (flag("radius"), "`radius` must be a number, not a boolean"),
        (number("size", 1.0), "`Polygon` has no parameter `size`"),
    ] {
        let id = shop.attempt(0, "Polygon", &[], &[argument]);
        assert_eq!(shop.message(id).unwrap(), message);
    }
}

/// Changes labels in the bundled rules at random. Whatever still loads must keep maps valid.
#[test]
fn no_rule_that_loads_makes_a_map_invalid() {
    let texts = [
        include_str!("../../rules/merge.rules"),
        include_str!("../../rules/sew.rules"),
        include_str!("../../rules/cut.rules"),
        include_str!("../../rules/parts.rules"),
    ];
    let rules: Vec<_> = texts
        .iter()
        .flat_map(|text| text.split("\n\n"))
        .filter_map(|it| it.split_once("\nrule ")?.1.split_once('{'))
        .collect();
    let mut applied = 0;
    for seed in seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let mut text = format!("rule Mutant {{{}", rng.choice(&rules).unwrap().1).into_bytes();
        let is_label =
            |at: &usize| b"0123_".contains(&text[*at]) && b"<,@-".contains(&text[at - 1]);
        let labels: Vec<_> = (1..text.len()).filter(is_label).collect();
        let (from, to) = (text[*rng.choice(&labels).unwrap()], *rng.choice(b"0123_").unwrap());
        for &at in &labels {
            text[at] = if text[at] == from && rng.u8(..8) > 0 {
                to
            } else if text[at] == to && rng.u8(..8) > 0 {
                from
            } else {
                text[at]
            };
        }
        let text = String::from_utf8(text).unwrap();
        if from == to || load(&text).is_err() || seed % 4 != 0 {
            continue;
        }
        let mut shop = Workshop::with(library_with(&text));
        (0..4).for_each(|_| _ = shop.add_at_random(shop.len(), &mut rng));
        let mutant = shop.library.operation("Mutant").unwrap().clone();
        for _ in 0..12 {
            applied += usize::from(shop.try_at_random(&mutant, shop.len(), &mut rng).is_some());
            assert_eq!(shop.map().validate(), Ok(()), "{text}");
        }
    }
    assert!(applied > 200, "only {applied} applications");
}

const FAN: &str = "rule Fan { left hook a<0,1,3>  right a<0,_,3> -1- b<_,2,3> -0- c<1,2,3>  c.position = mean(a<0,1>) }";

/// A square, the user's rule, and a move of the vertex that it made, as a saved file.
fn saved_fan() -> String {
    let mut shop = Workshop::with(library_with(FAN));
    shop.add("CreateSquareFace", &[], &[]);
    shop.add("Fan", &[Dart::new(0)], &[]);
    shop.add("MoveVertex", &[vertex_at(shop.map(), [0.5, 0.0, 0.5])], &[]);
    format::write(&shop.history)
}

#[test]
fn a_file_carries_its_rules_and_they_win_over_others_of_their_name() {
    vertex_at(Workshop::of(saved_fan()).map(), [0.5, 0.5, 0.5]);
    let mut elsewhere = Workshop::with(library_with("rule Fan { left hook a<0,1,2,3> }"));
    elsewhere.model.update(&Workshop::of(saved_fan()).history);
    assert_eq!(elsewhere.cells(), [5, 8, 4, 1]);
}

#[test]
fn names_outlast_a_new_formula_and_are_reported_when_their_nodes_change_roles() {
    vertex_at(
        Workshop::of(saved_fan().replace("mean(a<0,1>)", "mean(a<0,1>) + (0, 1, 0)")).map(),
        [0.5, 1.5, 0.5],
    );
    let swapped =
        Workshop::of(saved_fan().replace("b<_,2,3> -0- c<1,2,3>  c.", "c<_,2,3> -0- b<1,2,3>  b."));
    assert_eq!(swapped.applications(), [1, 1, 0]);
    assert!(swapped.model.message(2).unwrap().contains("whose rule has changed"));
}

#[test]
fn a_step_with_an_unknown_rule_fails_and_is_saved_back_whole() {
    let text = format::write(&Workshop::open("specs/tower.json").history)
        .replace("ChamferCorner", "Bevel");
    let shop = Workshop::of(&text);
    assert_eq!(shop.applications(), [1, 1, 1, 1, 1, 1, 0, 1]);
    assert_eq!(shop.model.message(6).unwrap(), "there is no rule `Bevel`");
    assert_eq!(format::write(&shop.history), text);
}

#[test]
fn an_unknown_operation_after_otherwise_is_refused() {
    let text = "script Cut { hook a<1> otherwise Nowhere run {} }";
    let sources = [Source::bundled(), vec![Source::new("own.rules", text)]].concat();
    let error = Library::new(&sources).unwrap_err().to_string();
    assert!(error.contains("there is no operation `Nowhere`"), "{error}");
}
