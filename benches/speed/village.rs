//! Editing one house of many.

use palimpsest::history::{Evaluation, Specification};

use crate::editing::replay;
use crate::support::village::{Building, Village};
use crate::support::{face_holding, number};
use crate::timing::{Goal, in_turns, row, time};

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
        for (name, edited, goal) in edits(&mut village) {
            let edit = || {
                model.update(&village.shop.history);
                time(|| model.update(&edited))
            };
            let times = in_turns(|| replay(&village.shop), edit);
            let work = format!("100 houses, {building:?}: a replay / {name}");
            row(&work, times, "ms", Goal::AtLeast(goal));
        }
        let large = Village::new(1000, building);
        let times = in_turns(|| replay(&large.shop), || replay(&village.shop));
        row(
            &format!("A replay of 1,000 / 100 houses, {building:?}"),
            times,
            "ms",
            Goal::AtMost(12.0),
        );
    }
}
