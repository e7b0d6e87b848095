//! Marking darts while walking a map.

use super::{Dart, GMap, OrbitType};

/// A reusable set of darts that numbers them as they come. Emptying it costs what it held.
#[derive(Clone, Debug, Default)]
pub(crate) struct Visited {
    /// One bit for each dart, which keeps the set of even a large map in the cache.
    bits: Vec<u64>,
    /// The words of `bits` that are not 0.
    used: Vec<u32>,
    ranks: Vec<u32>,
    count: u32,
}

impl Visited {
    /// Empties the set and makes room for the darts of `map`.
    pub fn reset(&mut self, map: &GMap) {
        self.used.drain(..).for_each(|word| self.bits[word as usize] = 0);
        self.count = 0;
        if self.ranks.len() < map.capacity() {
            // Fresh zeroed pages cost nothing until they are touched.
            let room = map.capacity().next_power_of_two();
            (self.bits, self.ranks) = (vec![0; room.div_ceil(64)], vec![0; room]);
        }
    }

    /// Adds a dart, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, dart: Dart) -> bool {
        let (word, bit) = (&mut self.bits[dart.index() / 64], 1 << (dart.index() % 64));
        let is_new = *word & bit == 0;
        if is_new {
            if *word == 0 {
                self.used.push(dart.number() / 64);
            }
            *word |= bit;
            self.ranks[dart.index()] = self.count;
            self.count += 1;
        }
        is_new
    }

    #[inline]
    pub fn contains(&self, dart: Dart) -> bool {
        self.bits[dart.index() / 64] >> (dart.index() % 64) & 1 == 1
    }

    /// How many darts were added before this one, which must be in the set.
    #[inline]
    pub fn rank(&self, dart: Dart) -> u32 {
        self.ranks[dart.index()]
    }

    /// Adds an orbit and replaces `darts` with it, breadth first. `darts` is left empty if the
    /// orbit was in the set already.
    pub fn flood(&mut self, map: &GMap, dart: Dart, orbit_type: OrbitType, darts: &mut Vec<Dart>) {
        let orbit_type = orbit_type.intersection(OrbitType::component(map.dimension()));
        darts.clear();
        if self.insert(dart) {
            darts.push(dart);
        }
        let mut next = 0;
        while let Some(&from) = darts.get(next) {
            let neighbors = orbit_type.labels().map(|label| map.alpha(from, label));
            darts.extend(neighbors.filter(|&to| self.insert(to)));
            next += 1;
        }
    }

    /// The first of `darts` in each orbit.
    pub fn one_per_orbit(
        &mut self,
        map: &GMap,
        darts: impl IntoIterator<Item = Dart>,
        orbit_type: OrbitType,
    ) -> Vec<Dart> {
        self.reset(map);
        let mut orbit = Vec::new();
        let is_first = |dart: &Dart| {
            self.flood(map, *dart, orbit_type, &mut orbit);
            !orbit.is_empty()
        };
        darts.into_iter().filter(is_first).collect()
    }
}
