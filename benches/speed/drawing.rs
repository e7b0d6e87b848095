//! From an evaluated history to the text of a plan in SVG.

use palimpsest::internals::plan_as_svg;

use crate::support::{Workshop, number, project, vector};
use crate::timing::{Goal, RUNS, in_turns, median, row, time};

fn plan(shop: &Workshop) -> f64 {
    time(|| plan_as_svg(&shop.model, 1.2).expect("there is something to draw"))
}

/// Rooms in rows of ten, each with a door and a column, and with walls that overlap the next.
fn rooms(count: u32) -> Workshop {
    let mut shop = Workshop::default();
    for room in 0..count {
        let (x, z) = (3.9 * f64::from(room % 10), 4.0 * f64::from(room / 10));
        shop.add("Box", &[], &[vector("center", [x, 0.0, z])]);
        shop.at("Hollow", [x, 2.5, z], &[]);
        shop.at("Door", [x, 2.4, z + 1.5], &[]);
        shop.add("Column", &[], &[vector("center", [x, 0.0, z]), number("height", 2.0)]);
    }
    shop
}

pub fn run() {
    let chapel = Workshop::open(project("specs/chapel.json"));
    let spent = median((0..RUNS).map(|_| plan(&chapel)));
    row("A plan of the chapel / a tenth of a second", [spent, 100.0], "ms", Goal::AtMost(1.0));
    let (large, small) = (rooms(100), rooms(10));
    let times = in_turns(|| plan(&large), || plan(&small));
    row("A plan of 100 rooms / of 10 rooms", times, "ms", Goal::AtMost(15.0));
}
