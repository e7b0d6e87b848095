//! Seeded random histories over the whole bundled library.

use std::sync::Arc;

use fastrand::Rng;
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::Status;
use palimpsest::naming::StepId;
use palimpsest::rule::Operation;

use super::Workshop;

const MAX_DARTS: usize = 700;

/// The seeds of a property test. `SEEDS=5000` tries more, and `SEEDS=1000..2000` others.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let Ok(asked) = std::env::var("SEEDS") else { return 0..usual };
    let (from, to) = asked.split_once("..").unwrap_or(("0", &asked));
    from.parse().unwrap()..to.parse().unwrap()
}

/// Later hooks get a dart near the first or anywhere, so that both chords and sewings fit.
fn darts(map: &GMap, count: usize, rng: &mut Rng) -> Option<Vec<Dart>> {
    let all: Vec<_> = map.darts().collect();
    let first = if count == 0 { return Some(Vec::new()) } else { *rng.choice(&all)? };
    let mut other = || match rng.bool() {
        true => all[rng.usize(..all.len())],
        false => (0..rng.u8(2..7)).fold(first, |dart, at| map.alpha(dart, at % 2)),
    };
    Some((0..count).map(|hook| if hook == 0 { first } else { other() }).collect())
}

impl Workshop {
    /// Adds a step at random darts, and takes it back unless it applies and the map stays small.
    pub fn try_at_random(
        &mut self,
        operation: &Operation,
        position: usize,
        rng: &mut Rng,
    ) -> Option<StepId> {
        let darts = darts(&self.model.map_at(position), operation.hooks().len(), rng)?;
        let before = self.history.clone();
        let id = self.attempt(position, operation.name(), &darts, &[]);
        if self.status(id) == Status::Applied && self.map().dart_count() <= MAX_DARTS {
            return Some(id);
        }
        self.history = before;
        self.model.update(&self.history);
        None
    }

    pub fn add_at_random(&mut self, position: usize, rng: &mut Rng) -> Option<StepId> {
        let operations: Vec<Arc<Operation>> = self.library.operations().cloned().collect();
        (0..60).find_map(|_| {
            let operation = &operations[rng.usize(..operations.len())];
            // Whatever needs no pick always fits, and would crowd out the rest.
            let is_wanted = !operation.hooks().is_empty() || position == 0 || rng.u8(..6) == 0;
            is_wanted.then(|| self.try_at_random(operation, position, rng)).flatten()
        })
    }

    pub fn random(rng: &mut Rng, steps: usize) -> Self {
        let mut shop = if rng.bool() { Self::cube() } else { Self::default() };
        shop.model.set_dart_limit(100 * MAX_DARTS);
        shop.model.update(&shop.history);
        for _ in 0..steps {
            shop.add_at_random(shop.len(), rng);
        }
        shop
    }

    pub fn random_step(&self, rng: &mut Rng) -> StepId {
        self.history.steps().nth(rng.usize(..self.len())).unwrap().id()
    }

    /// Adds, deletes, restores or moves a step, or changes a parameter.
    pub fn edit_at_random(&mut self, rng: &mut Rng) {
        let id = self.random_step(rng);
        match rng.u8(..4) {
            0 => _ = self.add_at_random(rng.usize(..=self.len()), rng),
            1 => self.set_deleted(id, !self.history.step(id).unwrap().is_deleted()),
            2 => self.move_step(id, rng.usize(..=self.len())),
            _ => {
                let arguments = self.history.step(id).unwrap().arguments().clone();
                if let Some((name, &palimpsest::gmap::Value::Number(old))) = rng.choice(&arguments)
                {
                    self.set(id, &[super::number(name, old + [-1.0, 0.125, 1.0][rng.usize(..3)])]);
                }
            }
        }
    }
}
