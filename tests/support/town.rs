//! Seeded random histories of several objects, whose steps are interleaved and now and then meet.

use std::sync::Arc;

use fastrand::Rng;
use palimpsest::gmap::Value;
use palimpsest::history::Status;
use palimpsest::rule::{Library, Operation, Parameter};

use super::{OBJECT, Workshop, vector};

const MAX_DARTS: usize = 3000;

/// Each reads one object and changes another.
pub const READING_SCRIPTS: &str = r#"
    script RiseAbove {
        hook own<0,1>
        hook other<0,1>
        run { apply("MoveFace", own, #{ distance: 0, offset: vector(0, center(other).y + 1 - center(own).y, 0) }); }
    }
    script CountCorners {
        hook own<0,1>
        hook other<0,1>
        run { for i in 0..corners(other).len() % 3 { apply("SplitEdge", own, #{ key: i }); } }
    }
"#;

/// These are tried as often as all the others together.
const FAVOURITES: &[&str] = &[
    "ChamferEdge",
    "CountCorners",
    "CutByPlane",
    "DeleteVolume",
    "Door",
    "Extrude",
    "GableRoof",
    "Hollow",
    "Inset",
    "Mirror",
    "PaintFace",
    "RiseAbove",
    "SplitEdge",
    "SplitSolid",
    "Storey",
    "Subtract",
    "TriangulateFace",
    "Union",
    "Window",
];

/// The beginning of such a history. The library must have the [`READING_SCRIPTS`].
pub fn boxes(library: Arc<Library>, rng: &mut Rng) -> Workshop {
    let mut shop = Workshop::with(library);
    shop.model.set_dart_limit(10 * MAX_DARTS);
    for at in 0..4 {
        // Each overlaps its neighbours.
        let center = [3.0 * f64::from(at), 0.5 * f64::from(rng.u8(..2)), f64::from(rng.u8(..2))];
        shop.add("Box", &[], &[vector("center", center)]);
    }
    shop
}

/// Adds a step, or makes any edit of [`Workshop::edit_at_random`].
pub fn edit_at_random(shop: &mut Workshop, rng: &mut Rng) {
    match rng.u8(..4) {
        0 => add_at_random(shop, rng.usize(1..=shop.len()), rng),
        _ => shop.edit_at_random(rng),
    }
}

/// It picks a random object first, so that small ones get their share.
pub fn add_at_random(shop: &mut Workshop, position: usize, rng: &mut Rng) {
    let all: Vec<Arc<Operation>> = shop.library.operations().cloned().collect();
    let map = shop.model.map_at(position);
    let objects = map.orbits(OBJECT);
    for _ in 0..20 {
        let favourite = shop.library.operation(FAVOURITES[rng.usize(..FAVOURITES.len())]).unwrap();
        let operation = if rng.bool() { favourite } else { &all[rng.usize(..all.len())] }.clone();
        let picks = operation.hooks().iter().map(|_| {
            let object = *rng.choice(&objects)?;
            rng.choice(map.orbit(object, OBJECT))
        });
        let Some(picks) = picks.collect::<Option<Vec<_>>>() else { continue };
        let is_flag = |it: &&Parameter| matches!(it.default(), Value::Boolean(_));
        let flags = operation.parameters().iter().filter(is_flag);
        let flags: Vec<_> = flags.map(|it| (it.name(), Value::Boolean(rng.bool()))).collect();

        let before = shop.history.clone();
        let id = shop.attempt(position, operation.name(), &picks, &flags);
        // Steps that fail must be kept right too.
        let is_wanted = shop.status(id) == Status::Applied || rng.u8(..12) == 0;
        if is_wanted && shop.map().dart_count() <= MAX_DARTS {
            return;
        }
        shop.history = before;
        shop.model.update(&shop.history);
    }
}
