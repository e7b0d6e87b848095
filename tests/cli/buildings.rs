//! Small buildings whose lengths, areas and volumes are known by hand.

use serde_json::{Value as Json, json};

use crate::program::Desk;
use crate::support::{Workshop, number, vector};

/// Adds a box between two corners.
pub fn block(shop: &mut Workshop, low: [f64; 3], high: [f64; 3]) {
    let center = [(low[0] + high[0]) / 2.0, low[1], (low[2] + high[2]) / 2.0];
    let [width, height, depth] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    let sizes = [number("width", width), number("height", height), number("depth", depth)];
    shop.add("Box", &[], &[&sizes[..], &[vector("center", center)]].concat());
}

/// Saves a history, with more keys for each of its first steps.
pub fn save_with(desk: &Desk, name: &str, shop: &Workshop, more: &[Json]) {
    let mut file: Json = serde_json::from_str(&palimpsest::format::write(&shop.history)).unwrap();
    for (step, keys) in file["steps"].as_array_mut().unwrap().iter_mut().zip(more) {
        step.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    }
    desk.write(name, file.to_string());
}

/// Sets a key of a saved file.
pub fn set_key(desk: &Desk, name: &str, key: &str, value: Json) {
    let mut file: Json = serde_json::from_str(&desk.read(name)).unwrap();
    file[key] = value;
    desk.write(name, file.to_string());
}

/// Writes `hall.json`. The hall is 8 by 6 and 3 high, with walls of 0.5 and a south door of 1 by 2.
/// A pier of 2 by 1 by 2 from 1300 reaches halfway into its east wall. The hall's middle is at `x`
/// and `z`.
pub fn hall(desk: &Desk, x: f64, z: f64) {
    let mut shop = Workshop::default();
    block(&mut shop, [x - 4.0, 0.0, z - 3.0], [x + 4.0, 3.0, z + 3.0]);
    shop.at("Hollow", [x, 3.0, z], &[number("thickness", 0.5), number("floor", 0.0)]);
    let door = [number("width", 1.0), number("height", 2.0)];
    shop.at("Door", [x, 2.5, z + 3.0], &door);
    block(&mut shop, [x + 3.75, 0.0, z - 2.0], [x + 5.75, 2.0, z - 1.0]);
    let evidence = [
        json!({"label": "Hall", "from": 1100, "certainty": "attested", "source": "Standing walls"}),
        json!({}),
        json!({"certainty": "conjectural"}),
        json!({"label": "Pier", "from": 1300, "until": 1499, "certainty": "inferred", "source": "Footing"}),
    ];
    save_with(desk, "hall.json", &shop, &evidence);
}

/// What the plan of the hall cuts at a height of 1: its walls, and what the pier adds to them.
pub const HALL_CUT: [f64; 2] = [8.0 * 6.0 - 7.0 * 5.0 - 0.5, 1.75];
