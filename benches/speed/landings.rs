//! How often Booleans give the right solid, and how often names land right on it.

use fastrand::Rng;
use rayon::prelude::*;

use crate::support::carving::carved_on_grid;
use crate::support::grid::{Cells, PLACEMENTS, Placement, build, chain, difference};
use crate::support::landings::{EDITS, Edit, Landing, Pick, boxes, leaning};
use crate::support::random::seeds;
use crate::support::solids::additivity;

/// Far from the seeds that the tests use.
const OFFSET: u64 = 2_000_000;

pub fn solids() {
    println!("\n| Scenes | Count | Right |\n|---|---|---|");
    for (name, placement) in PLACEMENTS {
        tally(&format!("Chains of eight boxes: {name}"), |seed| {
            let links = chain(seed);
            difference(&build(&links, placement), &Cells::of(&links), placement)
        });
    }
    tally("A face of such a solid hollowed, pulled, pushed and inset", |seed| {
        carved_on_grid(seed, PLACEMENTS[seed as usize % 4].1)
    });
    tally("Prisms, pyramids and roofs at any angle", |seed| {
        additivity(&mut Rng::with_seed(seed)).err()
    });
}

fn tally(name: &str, fault: impl Fn(u64) -> Option<String> + Sync) {
    let seeds = seeds(5000);
    let count = seeds.clone().count();
    let faults: Vec<_> =
        seeds.into_par_iter().filter_map(|seed| Some((seed, fault(seed + OFFSET)?))).collect();
    faults.iter().take(3).for_each(|(seed, why)| eprintln!("seed {}: {why}", seed + OFFSET));
    println!("| {name} | {count} | {} |", count - faults.len());
}

pub fn names() {
    table(500, boxes::landings);
}

pub fn names_of_pieces() {
    table(2000, boxes::landings_on_pieces);
}

pub fn names_at_any_angle() {
    table(200, |seed, pick, edit, placement| leaning::landings(seed, pick, edit, placement.origin));
}

fn table(usual_seeds: u64, land: impl Fn(u64, Pick, Edit, Placement) -> Vec<Landing> + Sync) {
    println!(
        "\n| Step | Edit of an operand | Count | Right | Of those, followed | Reported | Wrong |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (pick, step) in [(Pick::Face, "Paint a face"), (Pick::Edge, "Chamfer an edge")] {
        for edit in EDITS {
            let of_seed = |seed: u64| {
                let landings = land(seed + OFFSET, pick, edit, PLACEMENTS[seed as usize % 4].1);
                landings.into_iter().map(move |landing| (seed, landing))
            };
            let mut landings: Vec<_> =
                seeds(usual_seeds).into_par_iter().flat_map_iter(of_seed).collect();
            let count = landings.len();
            let followed = landings.iter().filter(|(_, it)| *it == Landing::Followed).count();
            landings.retain(|(_, landing)| landing.is_miss());
            landings.iter().for_each(|(seed, it)| eprintln!("seed {}: {it:?}", seed + OFFSET));
            let wrong = landings.iter().filter(|(_, it)| matches!(it, Landing::Wrong(_))).count();
            let (right, reported) = (count - landings.len(), landings.len() - wrong);
            println!(
                "| {step} | {edit:?} | {count} | {right} | {followed} | {reported} | {wrong} |"
            );
        }
    }
}
