//! The shortcut for undisturbed names, against the trees that it saves growing.

use std::sync::Arc;

use fastrand::Rng;

use super::{Catalog, Evaluator};
use crate::history::DEFAULT_DART_LIMIT;
use crate::naming::{Reach, Reads};
use crate::support::Workshop;
use crate::support::random::seeds;
use crate::support::truth::{Family, edited};

/// Tells how many names took the shortcut in another timeline than the one that they were made in.
fn compare_with_trees(shop: &Workshop, seed: u64) -> usize {
    let catalog = Arc::new(Catalog::new(shop.library.clone()));
    let (mut evaluator, mut count) = (Evaluator::new(catalog, DEFAULT_DART_LIMIT), 0);
    for (position, step) in shop.model.steps().iter().enumerate() {
        evaluator.follow_until(shop.model.steps().to_vec(), position);
        for name in step.names() {
            let (names, orbit_type) = (evaluator.replay.names(), name.orbit_type);
            let Some(darts) = names.undisturbed(name, orbit_type, position, Reach::Marked) else {
                continue;
            };
            let matching =
                names.matching(name, orbit_type, position, Reach::Marked, &Reads::default());
            assert_eq!(darts, Vec::from_iter(matching.targets()), "seed {seed}, step {}", step.id);
            count += usize::from(name.order != *evaluator.recording().past().order(position));
        }
    }
    count
}

#[test]
fn an_undisturbed_name_has_the_targets_of_its_trees() {
    let mut count = 0;
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let mut shop = Workshop::random(&mut rng, 8);
        for _ in 0..3 {
            shop.edit_at_random(&mut rng);
            count += compare_with_trees(&shop, seed);
        }
        for family in [Family::CrowdedChords, Family::Prisms, Family::Boxes] {
            count += compare_with_trees(&edited(family, seed).shop, seed);
        }
    }
    assert!(count > 30, "only {count} names");
}
