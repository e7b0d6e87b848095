//! An edit evaluates only the steps that it can reach, and leaves what a fresh evaluation would.

use std::sync::Arc;

use fastrand::Rng;
use glam::dvec2;

use crate::cancel::Cancel;
use crate::finding::Finding;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::{Evaluation, Period, Specification, Status, Variable, Year};
use crate::inspection::inspect;
use crate::naming::StepId;
use crate::rule::Library;
use crate::sketch::{Outline, Sketch};
use crate::support::random::seeds;
use crate::support::town::{self, READING_SCRIPTS};
use crate::support::village::{Building, Village};
use crate::support::*;

pub(super) const BOTH_ORDERS: [Building; 2] = [Building::HouseByHouse, Building::TradeByTrade];

/// Follows a specification, and gives the steps that were evaluated: only those lose their findings.
fn follow(model: &mut Evaluation, specification: &Specification) -> Vec<StepId> {
    inspect(model, &Cancel::default()).unwrap();
    model.update(specification);
    let steps = model.steps().iter().zip(model.reports());
    steps.filter(|(_, report)| report.finding.get().is_none()).map(|(step, _)| step.id).collect()
}

pub(super) fn with_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}

/// Compares all that an evaluation holds, down to the numbers of darts.
#[track_caller]
pub(super) fn assert_as_fresh(model: &Evaluation, specification: &Specification, case: &str) {
    let mut fresh = model.blank();
    with_threads(1, || fresh.update(specification));
    let outcome = |model: &Evaluation, position: usize| {
        let report = &model.reports()[position];
        let darts = (report.targets.darts.clone(), report.applied_at.clone(), report.calls.clone());
        (report.status(), model.message(position), darts, model.past().span(position))
    };
    assert_eq!(model.reports().len(), fresh.reports().len(), "{case}");
    for position in 0..fresh.reports().len() {
        assert_eq!(outcome(model, position), outcome(&fresh, position), "{case}, at {position}");
    }
    assert!(model.map() == fresh.map(), "{case}: the maps differ");
    assert!(
        model.map_at(specification.len() / 2) == fresh.map_at(specification.len() / 2),
        "{case}"
    );

    assert_eq!(fresh.map().validate(), Ok(()), "{case}");
    let (past, now) = (model.past(), fresh.past().now());
    for (own, other) in past.applications().iter().zip(fresh.past().applications()) {
        assert_eq!(own.rewrite.matched(), other.rewrite.matched(), "{case}");
        assert_eq!(format!("{:?}", own.provenance), format!("{:?}", other.provenance), "{case}");
    }
    for dart in fresh.map().darts() {
        assert_eq!(past.id(dart, now), fresh.past().id(dart, now), "{case}");
    }
    for dart in fresh.map().darts().step_by(97) {
        let name = |model: &Evaluation| model.name(specification.len(), dart, OrbitType::SIDE);
        assert_eq!(name(model), name(&fresh), "{case}");
    }
    assert_eq!(findings(model), findings(&fresh), "{case}");
}

fn findings(model: &Evaluation) -> Vec<Option<Finding>> {
    inspect(model, &Cancel::default()).unwrap();
    model.reports().iter().map(|report| report.finding.get()).collect()
}

/// Makes an edit, and asserts which steps it has evaluated.
#[track_caller]
fn assert_reaches(shop: &mut Workshop, edit: impl FnOnce(&mut Specification), wanted: &[StepId]) {
    edit(&mut shop.history);
    let mut evaluated = follow(&mut shop.model, &shop.history);
    evaluated.sort_unstable();
    assert_eq!(evaluated, wanted);
    assert_as_fresh(&shop.model, &shop.history, "after the edit");
}

fn setting(id: StepId, name: &str, value: f64) -> impl FnOnce(&mut Specification) {
    move |history| history.step_mut(id).unwrap().set_argument(name, number(name, value).1)
}

fn deleting(id: StepId, is_deleted: bool) -> impl FnOnce(&mut Specification) {
    move |history| history.step_mut(id).unwrap().set_deleted(is_deleted)
}

#[test]
fn an_edit_of_one_house_evaluates_no_step_of_another() {
    for building in BOTH_ORDERS {
        let Village { mut shop, houses } = Village::new(3, building);
        let own = &houses[0].steps;
        assert_reaches(&mut shop, setting(own[0], "height", 3.0), own);
        assert_reaches(&mut shop, setting(own[7], "height", 2.0), &own[7..]);
        assert_reaches(&mut shop, deleting(own[2], true), &own[2..]);
        assert_reaches(&mut shop, deleting(own[2], false), &own[2..]);
        let gap = shop.history.position(own[6]).unwrap() + 1;
        assert_reaches(&mut shop, |history| history.move_steps(&own[2..3], gap), &own[2..]);
    }
}

#[test]
fn a_variable_a_hypothesis_or_a_date_reaches_only_the_house_that_it_bears_on() {
    let Village { mut shop, houses } = Village::new(3, Building::TradeByTrade);
    let (own, year) = (&houses[1].steps, Year::new(1200));
    let history = &mut shop.history;
    history.variables.push(Variable { name: "eaves".into(), formula: "2.5".into(), range: None });
    history.step_mut(own[0]).unwrap().set_formula("height", "eaves");
    history.step_mut(own[5]).unwrap().period = Period::new(year, None).unwrap();
    let [higher, doorless] = ["Higher", "Doorless"].map(|name| history.add_hypothesis(name, None));
    history.set_variable(Some(higher), "eaves", "3").unwrap();
    history.edit_steps(Some(doorless), deleting(own[2], true));

    for (variant, wanted) in [
        (history.variant(Some(higher)), &own[..]),
        (history.variant(Some(doorless)), &own[2..]),
        (history.variant(None).at_date(Year::new(1100)), &own[5..]),
    ] {
        shop.model.update(history);
        assert_eq!(follow(&mut shop.model, &variant), wanted);
        assert_as_fresh(&shop.model, &variant, "in the variant");
    }
}

/// Boxes in a row along X, 10 apart.
fn boxes<const COUNT: usize>() -> (Workshop, [StepId; COUNT]) {
    let mut shop = Workshop::with(library_with(READING_SCRIPTS));
    let center = |at: usize| vector("center", [10.0 * at as f64, 0.0, 0.0]);
    let ids = std::array::from_fn(|at| shop.add("Box", &[], &[center(at)]));
    (shop, ids)
}

fn top(shop: &Workshop, at: usize) -> Dart {
    face_at(shop.map(), [10.0 * at as f64, 2.5, 0.0])
}

#[test]
fn a_script_that_reads_another_object_follows_it_and_does_not_hold_it_up() {
    let (mut shop, [first, second, _]) = boxes();
    let reading = shop.add("RiseAbove", &[top(&shop, 1), top(&shop, 0)], &[]);
    let painting = shop.add("PaintFace", &[top(&shop, 0)], &[]);
    shop.add("PaintFace", &[top(&shop, 2)], &[]);
    assert_reaches(&mut shop, setting(first, "height", 4.0), &[first, reading, painting]);
    face_at(shop.map(), [10.0, 5.0, 0.0]);
    assert_reaches(&mut shop, setting(second, "depth", 1.0), &[second, reading]);
}

#[test]
fn an_edit_of_the_only_object_spares_one_that_is_made_later() {
    let (mut shop, [_]) = boxes();
    let mut own = vec![shop.add("SplitEdge", &[Dart::new(0)], &[])];
    own.extend([(); 20].map(|()| shop.add("PaintFace", &[top(&shop, 0)], &[])));
    shop.add("Box", &[], &[vector("center", [10.0, 0.0, 0.0])]);
    shop.add("PaintFace", &[top(&shop, 1)], &[]);
    assert!(shop.model.evaluator_mut().recording().has_changed_only_object(1, 100));
    assert_reaches(&mut shop, setting(own[0], "ratio", 0.3), &own);
}

#[test]
fn a_model_is_not_taken_for_one_object_once_it_has_two() {
    let parting = [vector("axis", [1.0, 0.0, 0.0]), flag("keep_both")];
    let beside = [vector("center", [5.0, 0.0, 0.0])];
    for (name, darts, arguments) in [
        ("CutByPlane", &[Dart::new(0)][..], &parting[..]),
        ("Mirror", &[Dart::new(0)], &beside),
        ("Box", &[], &beside),
    ] {
        let (mut shop, [_]) = boxes();
        shop.add(name, darts, arguments);
        for _ in 0..2 {
            let dart = shop.map().darts().next().unwrap();
            shop.add("SplitEdge", &[dart], &[]);
        }
        assert!(!shop.model.evaluator_mut().recording().has_changed_only_object(3, 1000), "{name}");
    }
}

#[test]
fn the_objects_of_one_step_are_edited_apart() {
    let (mut shop, [_]) = boxes();
    shop.add("Mirror", &[Dart::new(0)], &[vector("center", [5.0, 0.0, 0.0])]);
    let hollows = [0, 1].map(|at| shop.add("Hollow", &[top(&shop, at)], &[]));
    assert_reaches(&mut shop, setting(hollows[0], "floor", 0.5), &hollows[..1]);
}

#[test]
fn a_piece_that_comes_back_is_found_by_a_step_that_had_lost_it() {
    let (mut shop, [_]) = boxes();
    let painting = shop.add("PaintFace", &[top(&shop, 0)], &[]);
    let parting = [vector("axis", [1.0, 0.0, 0.0]), flag("keep_both")];
    shop.insert(1, "CutByPlane", &[Dart::new(0)], &parting);
    let piece = face_holding(&shop.model.map_at(2), [1.0, 2.5, 0.1]);
    let removal = shop.insert(2, "DeleteVolume", &[piece], &[]);
    assert_eq!(shop.painted().len(), 1);
    assert_reaches(&mut shop, deleting(removal, true), &[painting, removal]);
    assert_eq!(shop.painted().len(), 2);
}

#[test]
fn a_roof_follows_a_storey_that_it_has_not_picked() {
    let Village { mut shop, houses } = Village::new(2, Building::TradeByTrade);
    let roof = houses[0].steps[7];
    let position = shop.history.position(roof).unwrap();
    let wall = face_holding(&shop.model.map_at(position), [0.1, 2.4, 1.5]);
    let storey = shop.insert(position, "Storey", &[wall], &[number("height", 2.0)]);
    let summit = |map: &GMap| map.darts().map(|dart| point(map, dart).y).fold(0.0, f64::max);
    let with_storey = summit(shop.map());
    assert_reaches(&mut shop, setting(storey, "height", 3.0), &[roof, storey]);
    assert_near(summit(shop.map()), with_storey + 1.0);
    assert_reaches(&mut shop, deleting(storey, true), &[roof, storey]);
    assert_near(summit(shop.map()), 2.5 + 1.4);
    assert_reaches(&mut shop, deleting(storey, false), &[roof, storey]);
}

#[test]
fn a_face_that_is_pushed_from_a_sketch_follows_the_solid_under_it() {
    let (mut shop, [_, _]) = boxes();
    let face = shop.model.name(2, top(&shop, 0), OrbitType::SIDE).unwrap();
    let first_drawn = Dart::new(shop.map().dart_count() as u32);
    shop.history.add_sketch_on_face(2, face, random_sketch(&mut Rng::with_seed(1)));
    shop.model.update(&shop.history);
    let painting = shop.add("PaintFace", &[face_at(shop.map(), [0.0; 3])], &[]);
    let pushing = shop.add("Extrude", &[first_drawn], &[number("distance", -9.0)]);
    shop.add("PaintFace", &[top(&shop, 1)], &[]);
    assert_reaches(&mut shop, deleting(painting, true), &[painting, pushing]);
}

#[test]
fn the_limit_on_darts_is_met_as_in_a_fresh_evaluation() {
    let (mut shop, [_, _]) = boxes();
    let steps = [0, 1].map(|at| shop.add("SubdivQuad", &[top(&shop, at)], &[]));
    // A box has 48 darts, and four times as many when it is subdivided.
    shop.model.set_dart_limit(48 + 4 * 48 + 10);
    for is_deleted in [true, false, true] {
        shop.set_deleted(steps[0], is_deleted);
        assert_eq!(
            shop.status(steps[1]),
            if is_deleted { Status::Applied } else { Status::Failed }
        );
        assert_as_fresh(&shop.model, &shop.history, "at the limit");
    }
}

#[test]
fn an_edit_that_is_cancelled_does_not_lose_the_other_houses() {
    for building in BOTH_ORDERS {
        let Village { mut shop, houses } = Village::new(3, building);
        let own = &houses[0].steps;
        inspect(&shop.model, &Cancel::default()).unwrap();
        deleting(own[2], true)(&mut shop.history);
        let flow = shop.model.update_unless(&shop.history, &Cancel::after_looks(4), |_| {});
        assert!(flow.is_break());
        deleting(own[2], false)(&mut shop.history);
        assert_reaches(&mut shop, setting(own[0], "height", 3.0), own);
    }
}

/// Two rectangles apart, of random sizes.
fn random_sketch(rng: &mut Rng) -> Sketch {
    let rectangle = |left: f64| {
        let [width, depth] = [(); 2].map(|()| 0.4 * f64::from(rng.u8(1..4)));
        let corners = [[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]];
        let points = corners.map(|[x, y]| dvec2(left + x, 0.25 + y)).into();
        Outline { points, bulges: Vec::new(), holes: Vec::new(), is_closed: true }
    };
    Sketch::of_outlines([0.25, 1.75].map(rectangle)).unwrap()
}

/// Boxes, a sketch on the ground and one on a face, and any steps on those.
pub(super) fn random_town(library: &Arc<Library>, rng: &mut Rng) -> Workshop {
    let mut shop = town::boxes(library.clone(), rng);
    let dart = Dart::new(rng.u32(..shop.map().dart_count() as u32));
    let face = shop.model.name(shop.len(), dart, OrbitType::SIDE).unwrap();
    shop.history.add_sketch_on_face(shop.len(), face, random_sketch(rng));
    shop.history.add_sketch(shop.len(), "", 0.0, random_sketch(rng));
    shop.model.update(&shop.history);
    for _ in 0..14 {
        let end = shop.len();
        town::add_at_random(&mut shop, end, rng);
    }
    shop
}

pub(super) fn edit_at_random(shop: &mut Workshop, rng: &mut Rng) {
    let id = shop.random_step(rng);
    if shop.history.step(id).unwrap().sketch().is_none() {
        return town::edit_at_random(shop, rng);
    }
    shop.history.step_mut(id).unwrap().set_sketch(random_sketch(rng), &[]);
    shop.model.update(&shop.history);
}

#[test]
fn any_chain_of_edits_leaves_what_a_fresh_evaluation_would() {
    let (library, mut kept_later_steps) = (library_with(READING_SCRIPTS), 0);
    let seeds = seeds(16);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let mut shop = random_town(&library, &mut rng);
        for edit in 0..8 {
            inspect(&shop.model, &Cancel::default()).unwrap();
            edit_at_random(&mut shop, &mut rng);
            let is_evaluated = |report: &&super::Report| report.finding.get().is_none();
            let later = shop.model.reports().iter().skip_while(|it| !is_evaluated(it));
            kept_later_steps +=
                later.filter(|it| !is_evaluated(it) && it.applications() > 0).count();
            assert_as_fresh(&shop.model, &shop.history, &format!("seed {seed}, edit {edit}"));
        }
    }
    assert!(kept_later_steps > 8 * seeds.count(), "only {kept_later_steps} steps were redone");
}

#[test]
fn dates_and_cancelled_edits_in_any_order_leave_what_a_fresh_evaluation_would() {
    let library = library_with(READING_SCRIPTS);
    for seed in seeds(8) {
        let mut rng = Rng::with_seed(seed);
        let mut shop = random_town(&library, &mut rng);
        for _ in 0..4 {
            let id = shop.random_step(&mut rng);
            let period = Period::new(Year::new(rng.i32(1..4)), None).unwrap();
            shop.history.step_mut(id).unwrap().period = period;
        }
        // The workshop's own evaluation follows each edit, and this one only some.
        let mut model = shop.model.blank();
        model.update(&shop.history);
        for edit in 0..10 {
            edit_at_random(&mut shop, &mut rng);
            let dated = shop.history.clone().at_date(Year::new(rng.i32(0..4)));
            let cancel = Cancel::after_looks(if rng.bool() { rng.i64(0..40) } else { i64::MAX });
            if model.update_unless(&dated, &cancel, |_| {}).is_continue() {
                assert_as_fresh(&model, &dated, &format!("seed {seed}, edit {edit}"));
            }
        }
    }
}
