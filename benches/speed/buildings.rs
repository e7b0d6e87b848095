//! Full replays of buildings, and the size of their files.

use std::path::Path;

use palimpsest::format;

use crate::editing::replay;
use crate::release;
use crate::support::village::{Building, Village};
use crate::support::*;
use crate::timing::{Goal, in_turns, row};

fn wall_with_windows(windows: u32) -> Workshop {
    let (mut shop, length) = (Workshop::default(), 1.5 * f64::from(windows) + 1.0);
    shop.add("Box", &[], &[number("width", length), number("height", 3.0), number("depth", 0.4)]);
    let front = face_holding(shop.map(), [0.0, 0.1, 0.2]);
    for window in 0..windows {
        let shift = 1.5 * f64::from(window) + 1.25 - length / 2.0;
        shop.add("Window", &[front], &[flag("arched"), number("shift", shift)]);
    }
    shop
}

pub fn windows() {
    let [many, few] = [100, 10].map(wall_with_windows);
    let times = in_turns(|| replay(&many), || replay(&few));
    row("100 / 10 arched windows in one wall", times, "ms", Goal::AtMost(15.0));
    let size = format::write(&many.history).len() as f64 / 1000.0;
    row("The file of those 100 windows / 200 kB", [size, 200.0], "kB", Goal::AtMost(1.0));
    let size = kilobytes(&project("specs/chapel.json"));
    row("The file of the chapel / 100 kB", [size, 100.0], "kB", Goal::AtMost(1.0));
}

fn kilobytes(path: &Path) -> f64 {
    std::fs::metadata(path).unwrap().len() as f64 / 1000.0
}

/// The release builds its houses with scripts, and we build ours with Booleans.
pub fn village() {
    let build = |shop| Village::in_workshop(shop, 100, Building::HouseByHouse).shop;
    let [old, new] = [Workshop::of_first_edition(), Workshop::default()].map(build);
    let work = "A replay of 100 houses, each in its own edition";
    release::compare(work, "village", [&old, &new], Goal::AtLeast(3.0));
    release::compare("The same, both in edition 1", "old-village", [&old, &old], Goal::None);
}
