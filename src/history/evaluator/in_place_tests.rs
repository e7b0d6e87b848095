//! A family that is replaced among the other steps leaves what a fresh evaluation would.

use fastrand::Rng;

use super::editing_tests::{BOTH_ORDERS, assert_as_fresh, edit_at_random, random_town};
use super::in_place;
use crate::cancel::Cancel;
use crate::gmap::Value;
use crate::history::recording::Changes;
use crate::support::random::seeds;
use crate::support::town::READING_SCRIPTS;
use crate::support::village::Village;
use crate::support::*;

/// Follows the history in place if that can be done at all, however few steps it saves.
fn follows_in_place(shop: &mut Workshop) -> bool {
    let steps = shop.history.computed_steps(shop.model.library());
    let replay = &mut shop.model.evaluator_mut().replay;
    let is_done = in_place::edit(replay, &steps, 0, &Cancel::default());
    if is_done {
        replay.steps = steps;
    }
    is_done
}

#[test]
fn a_house_is_raised_in_its_place_and_only_its_darts_are_redrawn() {
    for building in BOTH_ORDERS {
        let Village { mut shop, houses } = Village::new(3, building);
        shop.model.take_changes();
        shop.history
            .step_mut(houses[1].steps[0])
            .unwrap()
            .set_argument("height", Value::Number(3.0));
        assert!(follows_in_place(&mut shop));
        let Changes::Darts(changed) = shop.model.take_changes() else { panic!("a house is small") };
        for dart in shop.map().darts() {
            let is_of_house = (point(shop.map(), dart).x - houses[1].center.x).abs() < 3.0;
            assert_eq!(changed.contains(&dart), is_of_house);
        }
        assert_as_fresh(&shop.model, &shop.history, "with a higher house");
    }
}

#[test]
fn a_step_that_makes_other_darts_is_not_replaced() {
    let Village { mut shop, houses } = Village::new(2, BOTH_ORDERS[0]);
    let before = shop.history.clone();
    shop.history
        .step_mut(houses[0].steps[3])
        .unwrap()
        .set_argument("arched", Value::Boolean(false));
    assert!(!follows_in_place(&mut shop));
    assert_as_fresh(&shop.model, &before, "after the try");
}

#[test]
fn any_change_of_numbers_in_place_leaves_what_a_fresh_evaluation_would() {
    let (library, mut replaced) = (library_with(READING_SCRIPTS), 0);
    let seeds = seeds(12);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let mut shop = random_town(&library, &mut rng);
        for edit in 0..24 {
            let id = shop.random_step(&mut rng);
            let operation = shop.history.step(id).unwrap().operation(&library).cloned();
            let parameters = operation.iter().flat_map(|it| it.parameters());
            let numbers = parameters.filter_map(|it| match it.default() {
                Value::Number(default) => Some((it.name(), default)),
                _ => None,
            });
            let Some((name, default)) = rng.choice(numbers.collect::<Vec<_>>()) else { continue };
            let number = Value::Number(default * (0.5 + rng.f64()) + 0.01);
            shop.history.step_mut(id).unwrap().set_argument(name, number);
            if follows_in_place(&mut shop) {
                replaced += 1;
                assert_as_fresh(&shop.model, &shop.history, &format!("seed {seed}, edit {edit}"));
            }
            shop.model.update(&shop.history);
            // Other edits undo and redo what has been replaced.
            if rng.u8(..4) == 0 {
                edit_at_random(&mut shop, &mut rng);
            }
        }
        assert_as_fresh(&shop.model, &shop.history, &format!("seed {seed}"));
    }
    assert!(replaced > 2 * seeds.count(), "only {replaced} families were replaced");
}
