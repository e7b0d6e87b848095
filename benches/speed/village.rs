//! Editing one house of many.

use palimpsest::format;
use palimpsest::history::{Evaluation, Specification};

use crate::editing::replay;
use crate::peer::{eval, race, scratch};
use crate::support::village::{Building, Village};
use crate::support::{face_holding, number};
use crate::timing::{Goal, RUNS, in_turns, median, row, time};

/// Edits of the first house, each with how many times as fast as a replay it should be.
fn edits(village: &mut Village) -> Vec<(&'static str, Specification, f64)> {
    let Village { shop, houses } = village;
    let (steps, before) = (&houses[0].steps, shop.history.clone());
    let [mut higher, mut deleted, mut moved] = [(); 3].map(|()| before.clone());
    higher.step_mut(steps[0]).unwrap().set_argument("height", number("", 3.0).1);
    deleted.step_mut(steps[2]).unwrap().set_deleted(true);
    moved.move_steps(&steps[2..3], before.position(steps[6]).unwrap() + 1);

    let position = before.position(steps[2]).unwrap();
    let front = face_holding(&shop.model.map_at(position), [0.1, 2.4, 1.5]);
    shop.insert(position, "Window", &[front], &[number("shift", 1.2)]);
    let added = std::mem::replace(&mut shop.history, before);
    vec![
        ("changing the first house's height", higher, 30.0),
        ("adding a window to it", added, 10.0),
        ("deleting its door", deleted, 10.0),
        ("moving its door behind its windows", moved, 10.0),
    ]
}

pub fn run() {
    for building in [Building::HouseByHouse, Building::TradeByTrade] {
        let mut village = Village::new(100, building);
        let mut model = Evaluation::new(village.shop.library.clone());
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let shop = &village.shop;
        let times = in_turns(|| one_thread.install(|| replay(shop)), || replay(shop));
        let work = format!("100 houses, {building:?}: a replay on one core / on all");
        row(&work, times, "ms", Goal::AtLeast(1.0));
        for (name, edited, goal) in edits(&mut village) {
            let mut edit = || {
                model.update(&village.shop.history);
                time(|| model.update(&edited))
            };
            let edit = || median((0..RUNS).map(|_| edit()));
            let times = in_turns(|| replay(&village.shop), edit);
            let work = format!("100 houses, {building:?}: a replay / {name}");
            row(&work, times, "ms", Goal::AtLeast(goal));
        }
    }
}

pub fn scaling() {
    for building in [Building::HouseByHouse, Building::TradeByTrade] {
        let [mut large, mut small] = [1000, 100].map(|count| Village::new(count, building));
        let times = in_turns(|| replay(&large.shop), || replay(&small.shop));
        row(
            &format!("A replay of 1,000 / 100 houses, {building:?}"),
            times,
            "ms",
            Goal::AtMost(12.0),
        );

        let raise = |Village { shop, houses }: &mut Village| {
            shop.set(houses[0].steps[0], &[number("height", 2.5)]);
            time(|| shop.set(houses[0].steps[0], &[number("height", 3.0)]))
        };
        let times = in_turns(|| raise(&mut large), || raise(&mut small));
        row("The same: changing the first house's height", times, "ms", Goal::AtMost(12.0));

        let saved = |Village { shop, houses }: &Village| {
            let path = scratch(&format!("village-{}.json", houses.len()));
            format::save(&path, &shop.history).unwrap();
            eval(&path)
        };
        let [_, _, memory, _] = race([&large, &small].map(saved));
        row("The same: peak memory of `eval`", memory, "MB", Goal::AtMost(12.0));
    }
}
