//! `Block` is a unit cube in both editions of these libraries, built from other darts in each.

use std::sync::Arc;

use super::counterpart::Miss;
use super::report::Outcome;
use super::{Upgrade, UpgradeError, UpgradeScope};
use crate::cancel::Cancel;
use crate::format;
use crate::gmap::Dart;
use crate::history::{Period, Specification, Status, Year};
use crate::naming::StepId;
use crate::rule::{Edition, Library, Source};
use crate::support::*;

const OLD_CUBE: &str = r#"
    let base = apply("CreateSquareFace", [], #{ label: "base" });
    apply("ExtrudeIndependentFace", base.n0, #{ label: "raise" });
    let bottom = base.n0;"#;

/// The labels are those of the old cube and mean other darts, since it is built from the top down.
const NEW_CUBE: &str = r#"
    let base = apply("CreateSquareFace", [], #{ label: "base" });
    apply("ExtrudeIndependentFace", base.n0, #{ label: "raise", offset: vector(0, -1, 0) });
    for corner in cells(base.n0, [0, 1, 2], [1, 2]) {
        apply("MoveVertex", corner, #{ label: "lift", offset: vector(0, 1, 0) });
    }
    let bottom = base.n0.a2.a1.a0.a1.a2;"#;

const PART_THE_BOTTOM: &str = r#"apply("TriangulateFace", bottom, #{ label: "part" });"#;
const LOWER_THE_BOTTOM: &str = r#"for corner in corners(bottom) {
    apply("MoveVertex", corner, #{ label: "lower", offset: vector(0, -0.5, 0) });
}"#;

const TOP: [f64; 3] = [0.5, 1.0, 0.5];
const IN_THE_BOTTOM: [f64; 3] = [0.5, 0.0, 0.2];

fn library_of(frozen: &str, current: &str) -> Arc<Library> {
    let own = vec![Source::frozen("old.rules", frozen), Source::built_in("new.rules", current)];
    Arc::new(Library::new(&[Source::bundled(), own].concat()).unwrap()).at_edition(Edition::FIRST)
}

/// A workshop of the first edition with one block. Each edition may do more to its cube.
fn block(more_in_old: &str, more_in_new: &str) -> (Workshop, StepId) {
    let script = |cube, more| format!("script Block {{ run {{ {cube}\n{more} }} }}");
    let library = library_of(&script(OLD_CUBE, more_in_old), &script(NEW_CUBE, more_in_new));
    let mut shop = Workshop::with(library);
    let id = shop.add("Block", &[], &[]);
    (shop, id)
}

/// Takes the upgrade, as it is after saving and opening.
fn upgrade(shop: &mut Workshop, scope: UpgradeScope) -> Upgrade {
    let upgrade = shop.model.upgrade(&shop.history, scope, &Cancel::default()).unwrap();
    let saved = format::write(&upgrade.specification);
    shop.history = format::read(saved.as_bytes(), &mut shop.model).unwrap().specification;
    shop.model.update(&shop.history);
    upgrade
}

fn outcomes(upgrade: &Upgrade) -> Vec<(StepId, Outcome)> {
    upgrade.dependents.iter().map(|dependent| (dependent.step, dependent.outcome)).collect()
}

fn editions(history: &Specification) -> Vec<u32> {
    history.all_steps().map(|step| step.edition().number()).collect()
}

#[test]
fn a_step_of_the_old_edition_stands_beside_one_of_the_new_and_is_upgraded() {
    let (mut shop, old) = block("", "");
    shop.add("MoveObject", &[Dart::new(0)], &[vector("offset", [3.0, 0.0, 0.0])]);
    shop.on_face("PaintFace", [3.5, 1.0, 0.5], &[]);
    shop.add("SplitEdge", &[edge_from(shop.map(), [4.0, 0.0, 0.0], [4.0, 1.0, 0.0])], &[]);
    shop.add("MoveVertex", &[vertex_at(shop.map(), [3.0, 1.0, 1.0])], &[]);
    shop.library = shop.library.at_edition(Edition::CURRENT);
    shop.add("Block", &[], &[]);
    shop.on_face("PaintFace", TOP, &[]);
    let superseded = shop.history.steps().filter(|step| step.is_superseded(&shop.library));
    assert_eq!(superseded.map(|step| step.id()).collect::<Vec<_>>(), [old]);
    let before = shape(shop.map());

    // With its old names, the paint would go to the bottom without a word.
    let mut careless = Workshop::with(shop.library.clone());
    careless.history = shop.history.clone();
    careless.history.step_mut(old).unwrap().edition = Edition::CURRENT;
    careless.model.update(&careless.history);
    assert_ne!(shape(careless.map()), before);

    let report = upgrade(&mut shop, UpgradeScope::Step(old));
    assert_eq!(shape(shop.map()), before);
    assert_eq!(editions(&shop.history), [2, 1, 1, 1, 1, 2, 2]);
    assert_eq!(outcomes(&report), [2, 3, 4, 5].map(|id| (StepId(id), Outcome::Renamed)));
    assert_eq!(report.changes(), [""; 0]);
    assert_eq!(
        report.summary(),
        "Step 1, Block, moves to edition 2. The picks of 4 steps are found again."
    );

    let again = upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!((again.replaced.len(), editions(&shop.history)), (0, vec![2; 7]));
    assert_eq!(shape(shop.map()), before);
}

#[test]
fn a_face_that_is_in_pieces_now_is_painted_in_all_of_them() {
    let (mut shop, _) = block("", PART_THE_BOTTOM);
    let paint = shop.at("PaintFace", IN_THE_BOTTOM, &[]);
    let report = upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(outcomes(&report), [(paint, Outcome::Renamed)]);
    assert_eq!(shop.painted().len(), 4);
    assert!(shop.painted().concat().iter().all(|corner| corner.y == 0.0));
    let changes = ["The shape changes: vertices 8 → 9, edges 12 → 16, faces 6 → 9."];
    assert_eq!(report.changes(), changes);
}

#[test]
fn a_face_that_has_grown_is_told_and_a_vertex_that_is_gone_is_not_guessed() {
    let (mut shop, _) = block(PART_THE_BOTTOM, "");
    let paint = shop.at("PaintFace", IN_THE_BOTTOM, &[]);
    let middle = vertex_at(shop.map(), [0.5, 0.0, 0.5]);
    let pull = shop.add("MoveVertex", &[middle], &[vector("offset", [0.0, -0.6, 0.0])]);
    let report = upgrade(&mut shop, UpgradeScope::Document);
    let not_carried = Outcome::NotCarried { cell: VERTEX, miss: Miss::Gone };
    assert_eq!(outcomes(&report), [(paint, Outcome::Resized { cell: SIDE }), (pull, not_carried)]);
    assert_eq!([shop.status(paint), shop.status(pull)], [Status::Applied, Status::Lost]);
    // The pyramid under the cube held a third of 0.6.
    assert_near(report.comparisons[0].before.volume, 1.2);
    assert_near(report.comparisons[0].after.volume, 1.0);
    assert_eq!(
        report.changes()[1..],
        [
            "Step 2, Paint face: its face has another extent now.",
            "Step 3, Move vertex: it cannot be carried over, since no vertex lies where its own did.",
            "Step 3, Move vertex: applied → lost.",
        ]
    );
}

#[test]
fn the_face_of_another_object_is_not_taken_for_one_that_has_moved() {
    let (mut shop, _) = block("", LOWER_THE_BOTTOM);
    let paint = shop.at("PaintFace", IN_THE_BOTTOM, &[]);
    shop.insert(0, "Box", &[], &[vector("center", [0.5, 0.0, 0.5])]);
    let report = upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(outcomes(&report), [(paint, Outcome::NotCarried { cell: SIDE, miss: Miss::Gone })]);
    assert_eq!((shop.status(paint), shop.painted().len()), (Status::Lost, 0));
}

#[test]
fn of_two_objects_in_one_place_each_keeps_its_own_steps() {
    let (mut shop, _) = block("", "");
    let first_darts = shop.map().dart_count() as u32;
    shop.add("Block", &[], &[]);
    shop.add("PaintFace", &[Dart::new(first_darts)], &[]);
    shop.add("MoveObject", &[Dart::new(0)], &[vector("offset", [3.0, 0.0, 0.0])]);
    let before = shape(shop.map());
    upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(shape(shop.map()), before);
}

#[test]
fn deleted_and_lost_steps_come_back_where_they_were() {
    let (mut shop, cube) = block("", "");
    let parting = shop.on_face("TriangulateFace", TOP, &[]);
    let paint = shop.at("PaintFace", [0.5, 1.0, 0.2], &[]);
    let before = shape(shop.map());
    shop.set_deleted(cube, true);
    shop.set_deleted(parting, true);
    let report = upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(outcomes(&report), [(parting, Outcome::Renamed), (paint, Outcome::Renamed)]);
    shop.set_deleted(cube, false);
    shop.set_deleted(parting, false);
    assert_eq!(shape(shop.map()), before);
}

#[test]
fn hypotheses_keep_their_own_steps_and_picks_at_every_date() {
    let (mut shop, _) = block("", "");
    let paint = shop.on_face("PaintFace", TOP, &[]);
    shop.history.step_mut(paint).unwrap().period = Period::new(Year::new(1200), None).unwrap();
    let name_of = |operation, center| {
        let operation = shop.library.operation(operation).unwrap();
        let names = shop.model.names(1, operation, &[face_at(shop.map(), center)]).unwrap();
        (operation.clone(), names)
    };
    let (_, side) = name_of("PaintFace", [0.0, 0.5, 0.5]);
    let (triangulate, other_side) = name_of("TriangulateFace", [1.0, 0.5, 0.5]);
    let other = shop.history.add_hypothesis("Other", None);
    shop.history.edit_steps(Some(other), |steps| {
        steps.step_mut(paint).unwrap().set_names(side);
        steps.insert(2, &triangulate, other_side);
    });
    let shapes = |shop: &mut Workshop| {
        let scenarios = [(None, 1300), (Some(other), 1300), (Some(other), 1100)];
        scenarios.map(|(hypothesis, year)| {
            shop.model.update(&shop.history.variant(hypothesis).at_date(Year::new(year)));
            shape(shop.map())
        })
    };
    let before = shapes(&mut shop);
    assert!(before[0] != before[1] && before[1] != before[2]);
    let report = upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(shapes(&mut shop), before);
    assert_eq!((editions(&shop.history), report.dependents.len()), (vec![2; 3], 3));
}

#[test]
fn a_file_of_version_1_is_upgraded_through_a_rule_that_its_scripts_call() {
    let bundled = Library::bundled();
    let library = library_of(bundled.operation("CreateEdge").unwrap().text(), "");
    let mut shop = Workshop::with(library);
    shop.history = Workshop::open("tests/fixtures/version-1.json").history;
    let report = upgrade(&mut shop, UpgradeScope::Step(StepId(1)));
    // The door stands in the wall, and the deleted paint in the door.
    assert_eq!(report.replaced, [StepId(1)]);
    assert_eq!(outcomes(&report), [(StepId(2), Outcome::Renamed)]);
    assert_eq!(report.changes(), [""; 0]);
}

#[test]
fn a_script_calls_what_its_own_edition_has() {
    let (shop, _) = block("", PART_THE_BOTTOM);
    let scripts = [
        Source::new(
            "a.rules",
            r#"edition 1 script Old { run { apply("Block", [], #{ label: "b" }); } }"#,
        ),
        Source::new("b.rules", r#"script New { run { apply("Block", [], #{ label: "b" }); } }"#),
    ];
    let library = Arc::new(Library::new(&[shop.library.sources(), &scripts].concat()).unwrap());
    for (name, faces) in [("Old", 6), ("New", 9)] {
        let mut own = Workshop::with(library.at_edition(Edition::CURRENT));
        own.add(name, &[], &[]);
        // The file carries the script, and is opened where the script's own file is missing.
        let mut elsewhere = Workshop::with(shop.library.clone());
        elsewhere.history = own.history;
        let report = upgrade(&mut elsewhere, UpgradeScope::Document);
        assert_eq!((elsewhere.cells()[2], report.replaced.len()), (faces, 0));
    }
}

#[test]
fn a_retired_operation_is_not_listed_still_works_and_is_upgraded_only_to_an_heir() {
    let frozen = format!("script Kept {{ run {{ {OLD_CUBE} }} }} script Heirless {{ run {{ }} }}");
    let library =
        library_of(&frozen, &format!("script Heir {{ alias Kept run {{ {NEW_CUBE} }} }}"));
    let latest = library.at_edition(Edition::CURRENT);
    assert!(latest.operations().all(|it| !["Kept", "Heirless"].contains(&it.name())));
    let mut shop = Workshop::with(library);
    shop.add("Kept", &[], &[]);
    shop.library = latest;
    shop.add("Heirless", &[], &[]);
    upgrade(&mut shop, UpgradeScope::Document);
    assert_eq!(shop.history.steps().map(|it| it.rule()).collect::<Vec<_>>(), ["Heir", "Heirless"]);
    assert_eq!((editions(&shop.history), shop.applications()), (vec![2, 1], vec![1, 1]));
}

#[test]
fn an_unknown_step_and_a_stop_are_errors() {
    let (shop, _) = block("", "");
    let cancel = Cancel::default();
    let error = |scope| shop.model.upgrade(&shop.history, scope, &cancel).unwrap_err();
    assert_eq!(error(UpgradeScope::Step(StepId(9))), UpgradeError::NoSuchStep(StepId(9)));
    cancel.ask();
    assert_eq!(error(UpgradeScope::Document), UpgradeError::Stopped);
}
