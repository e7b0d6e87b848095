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

    /// Makes the set an orbit, and lists it by number. [`Self::place`] then takes the place of
    /// [`Self::rank`].
    pub fn sorted_orbit(&mut self, map: &GMap, first: Dart, labels: &[u8]) -> Vec<Dart> {
        self.reset(map);
        self.insert(first);
        // Breadth first, the links of many darts are on their way from memory at once. Whether a
        // dart is new cannot be predicted, so it decides no branch.
        let (mut front, mut next) = (vec![first], Vec::new());
        let bits = &mut self.bits[..];
        while !front.is_empty() {
            let mut length = 0;
            next.resize(front.len() * labels.len(), first);
            for &dart in &front {
                let links = map.links(dart);
                for &label in labels {
                    let to = links[usize::from(label)];
                    let (word, shift) = (&mut bits[to.index() / 64], to.index() % 64);
                    next[length] = to;
                    length += (!*word >> shift & 1) as usize;
                    *word |= 1 << shift;
                }
            }
            next.truncate(length);
            std::mem::swap(&mut front, &mut next);
        }
        let words = &bits[..map.capacity().div_ceil(64)];
        let mut darts =
            Vec::with_capacity(words.iter().map(|word| word.count_ones() as usize).sum());
        self.used.clear();
        for (at, &word) in (0..).zip(words).filter(|&(_, &word)| word != 0) {
            self.used.push(at);
            self.ranks[at as usize] = darts.len() as u32;
            let rests = std::iter::successors(Some(word), |rest| {
                Some(rest & (rest - 1)).filter(|&rest| rest != 0)
            });
            darts.extend(rests.map(|rest| Dart::new(at * 64 + rest.trailing_zeros())));
        }
        darts
    }

    /// Where a dart stands in the list that [`Self::sorted_orbit`] gave.
    #[inline]
    pub fn place(&self, dart: Dart) -> u32 {
        let (word, below) = (dart.index() / 64, (1 << (dart.index() % 64)) - 1);
        let before = self.bits[word] & below;
        // Most words are full, and counting bits is slow on a processor of unknown make.
        self.ranks[word] + if before == below { dart.number() % 64 } else { before.count_ones() }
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
