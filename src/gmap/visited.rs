//! Marking darts while walking a map.

use std::ops::Range;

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

    /// Adds darts without numbering them. [`Self::sorted`] must come next.
    pub fn mark(&mut self, darts: impl Iterator<Item = Dart>) {
        // Darts mostly come in order, so a word is gathered before it is written.
        let (mut word, mut gathered) = (0, 0);
        for dart in darts {
            if dart.index() / 64 != word {
                self.bits[word] |= std::mem::take(&mut gathered);
                word = dart.index() / 64;
            }
            gathered |= 1 << (dart.index() % 64);
        }
        if gathered != 0 {
            self.bits[word] |= gathered;
        }
    }

    /// The same for the darts with some numbers.
    pub fn mark_range(&mut self, numbers: Range<usize>) {
        let whole_from = numbers.start.next_multiple_of(64).min(numbers.end);
        let whole_words = whole_from / 64..numbers.end / 64;
        let whole_until = whole_from + 64 * whole_words.len();
        self.bits[whole_words].fill(u64::MAX);
        let ends = (numbers.start..whole_from).chain(whole_until..numbers.end);
        self.mark(ends.map(|number| Dart::new(number as u32)));
    }

    /// The same for an orbit, none of whose darts is in the set yet.
    pub fn mark_orbit(&mut self, map: &GMap, first: Dart, labels: &[u8]) {
        self.insert(first);
        // Each front takes three plain passes. In one loop, every load would wait for the store
        // before it, where processors are kept from guessing at addresses.
        let (mut front, mut next, mut is_new) = (vec![first], Vec::new(), Vec::new());
        let bits = &mut self.bits[..];
        while !front.is_empty() {
            next.clear();
            for &label in labels {
                next.extend(front.iter().map(|&dart| map.alpha(dart, label)));
            }
            is_new.clear();
            is_new.extend(next.iter().map(|dart| {
                let (word, bit) = (&mut bits[dart.index() / 64], 1 << (dart.index() % 64));
                std::mem::replace(word, *word | bit) & bit == 0
            }));
            let mut length = 0;
            front.resize(next.len(), first);
            for (darts, flags) in next.chunks(64).zip(is_new.chunks(64)) {
                let mask = flags.iter().rev().fold(0, |mask, &flag| mask << 1 | u64::from(flag));
                for at in ones(mask) {
                    front[length] = darts[at as usize];
                    length += 1;
                }
            }
            front.truncate(length);
        }
    }

    /// Lists the set by number. [`Self::place`] then takes the place of [`Self::rank`].
    pub fn sorted(&mut self) -> Vec<Dart> {
        let words = &self.bits;
        let mut darts =
            Vec::with_capacity(words.iter().map(|word| word.count_ones() as usize).sum());
        self.used.clear();
        for (at, &word) in (0..).zip(words).filter(|&(_, &word)| word != 0) {
            self.used.push(at);
            self.ranks[at as usize] = darts.len() as u32;
            match word {
                u64::MAX => darts.extend((at * 64..at * 64 + 64).map(Dart::new)),
                _ => darts.extend(ones(word).map(|bit| Dart::new(at * 64 + bit))),
            }
        }
        darts
    }

    /// Where a dart stands in the list that [`Self::sorted`] gave.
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
            let links = map.links(from);
            for label in orbit_type.labels() {
                let to = links[usize::from(label)];
                if !self.contains(to) {
                    self.insert(to);
                    darts.push(to);
                }
            }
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

/// The places of the bits that are set, lowest first.
fn ones(mut word: u64) -> impl ExactSizeIterator<Item = u32> {
    (0..word.count_ones()).map(move |_| {
        let place = word.trailing_zeros();
        word &= word - 1;
        place
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_is_marked_exactly_wherever_it_lies_among_the_words() {
        let mut map = GMap::new(0, &[]);
        map.resize(256);
        for numbers in [0..0, 3..9, 60..70, 64..128, 1..255, 0..256, 70..128, 200..200] {
            let mut visited = Visited::default();
            visited.reset(&map);
            visited.mark_range(numbers.clone());
            assert!(visited.sorted().into_iter().map(Dart::index).eq(numbers));
        }
    }
}
