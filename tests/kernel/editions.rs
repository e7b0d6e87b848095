//! What saved steps of the first edition do must never change.

use std::fmt::Write;

use palimpsest::gmap::{Dart, GMap, Value};
use palimpsest::history::Status;
use palimpsest::rule::{Edition, Library, Operation, Source};

use crate::support::*;

/// How many picks are tried in each model, by the number of hooks, and how many may succeed.
const TRIES: [usize; 3] = [1, 24, 384];
const SUCCESSES: usize = 2;

/// Models that between them have something for every operation to work on.
fn models() -> Vec<Workshop> {
    let model = |build: fn(&mut Workshop)| {
        let mut shop = Workshop::with(
            library_with("rule Pick { left hook a<>  right a<> }").at_edition(Edition::FIRST),
        );
        build(&mut shop);
        shop
    };
    vec![
        model(|shop| _ = shop.add("Box", &[], &[])),
        model(|shop| {
            shop.add("Wall", &[], &[]);
            let small = [number("width", 0.3), number("height", 0.3), number("sill", 0.3)];
            shop.add("Window", &[widest_side(shop)], &small);
        }),
        model(|shop| {
            shop.add("Box", &[], &[]);
            shop.on_face("ExtrudeVolume", [0.0, 2.5, 0.0], &[]);
        }),
        model(|shop| {
            shop.add("Box", &[], &[]);
            shop.add("Box", &[], &[vector("center", [6.0, 0.0, 0.0])]);
        }),
        model(|shop| {
            shop.add("CreateSquareFace", &[], &[]);
            shop.add("CreateSquareFace", &[], &[vector("origin", [2.0, 0.0, 0.0])]);
        }),
        model(|shop| {
            shop.add("CreateSquareFace", &[], &[]);
            shop.add("QuadrangulateFace", &[Dart::new(0)], &[]);
        }),
        model(|shop| {
            shop.add("CreateSquareFace", &[], &[]);
            shop.add("TriangulateFace", &[Dart::new(0)], &[]);
        }),
        model(|shop| {
            shop.add("Box", &[], &[]);
            shop.add("TriangulateVolume", &[Dart::new(0)], &[]);
        }),
        model(|shop| {
            shop.add("CreateEdge", &[], &[]);
            shop.add("EdgeDim2", &[Dart::new(0)], &[]);
        }),
        model(|shop| {
            shop.add("CreateEdge", &[], &[]);
            shop.add("CreateEdge", &[], &[]);
            shop.add("CreateDart", &[], &[]);
            shop.add("CreateDart", &[], &[]);
        }),
    ]
}

fn widest_side(shop: &Workshop) -> Dart {
    let area = |side: Dart| area_vector(&outline(shop.map(), side)).length().round() as i64;
    shop.map().orbits(SIDE).into_iter().max_by_key(|&side| area(side)).unwrap()
}

/// Every dart with its links, its values and its persistent id.
fn describe(shop: &Workshop, text: &mut String) {
    let (map, pick) = (shop.map(), shop.library.operation("Pick").unwrap());
    for dart in map.darts() {
        let links = [0, 1, 2, 3].map(|label| map.alpha(dart, label).number());
        // The shift keeps round coordinates away from where rounding could go either way.
        let position = map.position(dart).map(|axis| (axis * 1e5 + 0.137).round() as i64);
        let color = map.color(dart).map(|color| color.0);
        let names = shop.model.names(shop.len(), pick, &[dart]).unwrap();
        writeln!(text, "{links:?} {position:?} {color:?} {:#}", names[0][0].ids()[0]).unwrap();
    }
}

/// The defaults, and then each switch turned on.
fn settings(operation: &Operation) -> Vec<Vec<(&str, Value)>> {
    let parameters = operation.parameters().iter();
    let switches = parameters.filter(|parameter| parameter.default() == Value::Boolean(false));
    std::iter::once(Vec::new()).chain(switches.map(|switch| vec![flag(switch.name())])).collect()
}

/// Darts from all over a model. At every other attempt, they all lie in one face.
fn picks(map: &GMap, darts: &[Dart], hooks: usize, attempt: usize) -> Vec<Dart> {
    let first = darts[attempt * 7 % darts.len()];
    let others = if attempt.is_multiple_of(2) { darts.to_vec() } else { map.orbit(first, SIDE) };
    let pick =
        |hook| if hook == 0 { first } else { others[(attempt * 19 / 6 + hook) % others.len()] };
    (0..hooks).map(pick).collect()
}

/// Adds to `text` what an operation does at some picks. Returns how often it was applied.
fn try_out(shop: &mut Workshop, operation: &Operation, text: &mut String) -> usize {
    let (history, darts) = (shop.history.clone(), shop.map().darts().collect::<Vec<_>>());
    let hooks = operation.hooks().len();
    let tries = TRIES[hooks.min(2)];
    let mut applied = 0;
    for setting in settings(operation) {
        let mut successes = 0;
        for attempt in 0..tries {
            let picks = picks(shop.map(), &darts, hooks, attempt);
            let id = shop.attempt(shop.len(), operation.name(), &picks, &setting);
            writeln!(text, "{}", shop.status(id)).unwrap();
            if shop.status(id) == Status::Applied {
                describe(shop, text);
                successes += 1;
            }
            shop.history = history.clone();
            shop.model.update(&history);
            if successes == SUCCESSES {
                break;
            }
        }
        applied += successes;
    }
    applied
}

/// 64-bit FNV-1a.
fn digest(text: &str) -> u64 {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}

/// If this fails, an operation was changed in place. Move its old text to `rules/edition-1/`.
#[test]
fn every_operation_of_the_first_edition_makes_the_darts_and_ids_that_it_made_when_released() {
    let known = std::fs::read_to_string(project("tests/fixtures/edition-1.txt")).unwrap();
    let mut models = models();
    let mut lines = Vec::new();
    for operation in Workshop::of_first_edition().library.operations() {
        let (mut text, mut applied) = (String::new(), 0);
        let wanted = if operation.hooks().is_empty() { 1 } else { models.len() };
        for shop in &mut models[..wanted] {
            applied += try_out(shop, operation, &mut text);
        }
        assert!(applied > 0, "{} fits nowhere", operation.name());
        lines.push(format!("{} {applied} {:016x}", operation.name(), digest(&text)));
    }
    let changed: Vec<_> =
        lines.iter().filter(|line| !known.lines().any(|it| it == *line)).collect();
    assert!(changed.is_empty(), "these do something else now: {changed:#?}");
    assert_eq!(lines.len(), known.lines().count());
}

#[test]
fn a_program_gets_the_current_edition_until_it_asks_for_another() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    shop.library = shop.library.at_edition(Edition::FIRST);
    shop.add("Box", &[], &[]);
    let editions: Vec<_> = shop.history.steps().map(|step| step.edition()).collect();
    assert_eq!(editions, [Edition::CURRENT, Edition::FIRST]);
}

#[test]
fn a_rule_file_may_use_a_name_that_only_a_later_edition_has() {
    let rule = "rule Import { right a<>@0@1@2@3  a.position = (1, 2, 3) }";
    let mut shop = Workshop::with(library_with(rule).at_edition(Edition::CURRENT));
    shop.add("Import", &[], &[]);
    assert_eq!(Workshop::of(palimpsest::format::write(&shop.history)).cells(), [1, 1, 1, 1]);

    let error = |text: String| {
        let sources = [Source::bundled(), vec![Source::new("own.rules", text)]].concat();
        Library::new(&sources).unwrap_err().to_string()
    };
    assert!(error(format!("edition 2\n{rule}")).contains("there is a rule `Import` already"));
    assert!(error(format!("edition 7\n{rule}")).contains("there is no edition 7"));
    assert!(error("procedure Own { }".into()).contains("only the bundled files"));
}

#[test]
fn a_script_reaches_a_procedure_and_is_told_what_it_lacks() {
    let mut shop = Workshop::with(library_with("script Own { run { apply(\"Import\", []); } }"));
    let id = shop.attempt(0, "Own", &[], &[]);
    let message = "Import does not fit: `Import` needs a mesh, and is given none";
    assert_eq!(shop.message(id).unwrap(), message);
}
