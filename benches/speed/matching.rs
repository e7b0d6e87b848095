//! How often matching agrees with geometry.

use rayon::prelude::*;

use crate::support::random::seeds;
use crate::support::truth::{Family, Verdict, edited};

pub fn run() {
    println!("\n| Scenes | Count | Right | Reported | Silently wrong |\n|---|---|---|---|---|");
    for family in [Family::Chords, Family::CrowdedChords, Family::Prisms, Family::Boxes] {
        // Far from the seeds that the tests use.
        let verdicts: Vec<_> = seeds(20_000)
            .into_par_iter()
            .map(|seed| edited(family, seed + 2_000_000).verdict())
            .collect();
        let [right, reported, wrong] = [Verdict::Right, Verdict::Reported, Verdict::SilentlyWrong]
            .map(|kind| {
                let count = verdicts.iter().filter(|&&verdict| verdict == kind).count();
                format!("{count} ({:.3}%)", 100.0 * count as f64 / verdicts.len() as f64)
            });
        println!("| {family:?} | {} | {right} | {reported} | {wrong} |", verdicts.len());
    }
}
