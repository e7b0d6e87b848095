//! Threads share the steps of independent objects, and leave what one thread would.

use std::ops::ControlFlow;
use std::sync::Arc;

use fastrand::Rng;
use glam::dvec2;

use super::earlier_run::{EarlierRun, Edit};
use super::editing_tests::{BOTH_ORDERS, assert_as_fresh, with_threads};
use super::editing_tests::{edit_at_random, random_town};
use super::replay::Replay;
use super::sharing::{Planner, Share};
use super::workers::Workers;
use crate::cancel::Cancel;
use crate::gmap::Dart;
use crate::history::catalog::Catalog;
use crate::history::recording::Changes;
use crate::history::{DEFAULT_DART_LIMIT, Evaluation, Specification, Variable};
use crate::sketch::{Outline, Sketch};
use crate::support::random::seeds;
use crate::support::town::READING_SCRIPTS;
use crate::support::village::Village;
use crate::support::*;

/// How many steps of a fresh evaluation are taken over from other threads.
fn taken_over(shop: &Workshop, mut plan: impl FnMut(&Replay, &EarlierRun) -> Vec<Share>) -> usize {
    let catalog = Arc::new(Catalog::new(shop.library.clone()));
    let mut replay = Replay::new(catalog, DEFAULT_DART_LIMIT);
    replay.steps = shop.model.steps().to_vec();
    let redefined = replay.register_changes(&[], 0);
    let reports = replay.reports.drain(..);
    let edit = Edit { first: 0, old_steps: Vec::new(), reports, new_steps: &[], redefined };
    let nothing_earlier = EarlierRun::set_aside(edit, &mut replay.recording);
    let (mut workers, cancel, mut count) = (Workers::default(), Cancel::default(), 0);
    while replay.next_position().is_some() {
        for share in plan(&replay, &nothing_earlier) {
            workers.start(&replay, share);
        }
        let taken = workers.take_next(&mut replay, &cancel);
        count += usize::from(taken.is_some());
        let report = taken.unwrap_or_else(|| replay.evaluate_next(None, &cancel));
        replay.reports.push(report);
        workers.note_last_step(&replay);
    }
    assert!(replay.recording.map() == shop.map());
    count
}

fn taken_over_as_planned(shop: &Workshop, threads: usize) -> usize {
    let mut planner = Planner::default();
    with_threads(threads, || taken_over(shop, |replay, earlier| planner.shares(replay, earlier)))
}

#[test]
fn each_thread_builds_as_many_houses() {
    for building in BOTH_ORDERS {
        let shop = Village::new(8, building).shop;
        for (threads, houses_of_others) in [(1, 0), (2, 4), (4, 6)] {
            assert_eq!(taken_over_as_planned(&shop, threads), 8 * houses_of_others);
            let mut model = shop.model.blank();
            with_threads(threads, || model.update(&shop.history));
            assert_as_fresh(&model, &shop.history, "the village");
        }
    }
}

#[test]
fn the_regions_of_one_sketch_are_built_on_apart() {
    let mut shop = Workshop::default();
    let square = |at: u32| {
        let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
        let points = corners.map(|[x, y]| dvec2(10.0 * f64::from(at) + x, y)).into();
        Outline { points, bulges: Vec::new(), holes: Vec::new(), is_closed: true }
    };
    shop.history.add_sketch(0, "", 0.0, Sketch::of_outlines((0..16).map(square)).unwrap());
    shop.model.update(&shop.history);
    for region in shop.map().orbits(OBJECT) {
        let corners = outline(shop.map(), region);
        let middle = corners.iter().sum::<glam::DVec3>() / 4.0;
        shop.add("Extrude", &[region], &[number("distance", 3.0)]);
        let top = face_at(shop.map(), [middle.x, 3.0, middle.z]);
        shop.add("Hollow", &[top], &[]);
    }
    assert_eq!(taken_over_as_planned(&shop, 2), 16);
}

#[test]
fn a_variable_that_reaches_all_houses_is_followed_on_several_threads() {
    for building in BOTH_ORDERS {
        let Village { mut shop, houses } = Village::new(16, building);
        let sill =
            |formula: &str| Variable { name: "sill".into(), formula: formula.into(), range: None };
        shop.history.variables = vec![sill("0.9")];
        for house in &houses {
            shop.history.step_mut(house.steps[3]).unwrap().set_formula("sill", "sill");
        }
        shop.model.update(&shop.history);
        shop.history.variables = vec![sill("0.7")];
        let (mut planner, mut shared) = (Planner::default(), 0);
        with_threads(2, || {
            _ = follow(&mut shop.model, &shop.history, &Cancel::default(), |replay, earlier| {
                let shares = planner.shares(replay, earlier);
                shared += shares.concat().len();
                shares
            });
        });
        assert!(shared >= 8 * 5, "{shared} steps");
        assert_as_fresh(&shop.model, &shop.history, "with lower sills");
    }
}

#[test]
fn a_large_step_is_left_to_the_thread_that_has_the_whole_model() {
    let mut shop = Workshop::cube();
    (0..6).for_each(|_| _ = shop.add("SubdivQuad", &[Dart::new(0)], &[]));
    // The fifth subdivision makes 36,864 darts.
    let all_steps = |replay: &Replay, _: &EarlierRun| match replay.reports.len() {
        0 => vec![(0..8).collect()],
        _ => Vec::new(),
    };
    assert_eq!(taken_over(&shop, all_steps), 2 + 4);
}

fn follow(
    model: &mut Evaluation,
    history: &Specification,
    cancel: &Cancel,
    plan: impl FnMut(&Replay, &EarlierRun) -> Vec<Share>,
) -> ControlFlow<()> {
    let steps = history.computed_steps(model.library());
    model.evaluator_mut().follow_sharing(steps, cancel, |_| cancel.flow(), plan)
}

/// From a random step on, it deals the steps to three threads, or gives most of them to one.
fn random_plan(rng: &mut Rng) -> impl FnMut(&Replay, &EarlierRun) -> Vec<Share> + use<> {
    let (mut rng, mut is_done) = (rng.fork(), false);
    move |replay, _| {
        if is_done || rng.u8(..3) > 0 {
            return Vec::new();
        }
        is_done = true;
        let odds: &[usize] = if rng.bool() { &[0, 1, 2] } else { &[0, 1, 1, 1, 1, 1, 1, 2] };
        let mut shares = vec![Share::new(); 3];
        for position in replay.reports.len()..replay.steps.len() {
            shares[*rng.choice(odds).unwrap()].push(position);
        }
        shares.split_off(1).into_iter().filter(|share| !share.is_empty()).collect()
    }
}

#[test]
fn any_shares_leave_what_one_thread_would() {
    let (library, mut taken) = (library_with(READING_SCRIPTS), 0);
    let seeds = seeds(12);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let mut shop = random_town(&library, &mut rng);
        let mut model = shop.model.blank();
        for edit in 0..8 {
            taken += taken_over(&shop, random_plan(&mut rng));
            let looks = if rng.u8(..4) == 0 { rng.i64(0..40) } else { i64::MAX };
            let cancel = Cancel::after_looks(looks);
            if follow(&mut model, &shop.history, &cancel, random_plan(&mut rng)).is_continue() {
                assert_as_fresh(&model, &shop.history, &format!("seed {seed}, edit {edit}"));
            }
            edit_at_random(&mut shop, &mut rng);
        }
    }
    assert!(taken > 8 * 3 * seeds.count(), "only {taken} steps were taken over");
}

#[test]
fn the_darts_of_other_threads_are_redrawn() {
    let Village { shop, .. } = Village::new(4, BOTH_ORDERS[0]);
    let mut model = shop.model.blank();
    model.take_changes();
    with_threads(2, || model.update(&shop.history));
    let Changes::Darts(changed) = model.take_changes() else { panic!("the village is small") };
    assert!(model.map().darts().all(|dart| changed.contains(&dart)));
}
