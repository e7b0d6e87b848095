//! A set of darts that costs what it holds, and is still fast when that is most of a map.

use rustc_hash::FxHashSet;

use super::{Dart, GMap};

#[derive(Clone, Debug, Default)]
pub(crate) struct DartSet {
    few: FxHashSet<Dart>,
    /// One bit for each dart of the map, once that is the smaller form.
    bits: Vec<u64>,
}

impl DartSet {
    #[inline]
    pub fn contains(&self, dart: Dart) -> bool {
        match self.bits.get(dart.index() / 64) {
            Some(word) => word >> (dart.index() % 64) & 1 == 1,
            None => self.few.contains(&dart),
        }
    }

    #[inline]
    pub fn insert(&mut self, dart: Dart, map: &GMap) {
        if let Some(word) = self.bits.get_mut(dart.index() / 64) {
            *word |= 1 << (dart.index() % 64);
        } else {
            self.insert_beyond_bits(dart, map);
        }
    }

    /// The map may have grown since the set has taken the form of bits.
    fn insert_beyond_bits(&mut self, dart: Dart, map: &GMap) {
        self.few.insert(dart);
        if !self.bits.is_empty() || self.few.len() * 256 > map.capacity() {
            let highest = self.few.iter().map(|dart| dart.index()).max().unwrap_or(0);
            let words = map.capacity().max(highest + 1).div_ceil(64);
            self.bits.resize(words.max(2 * self.bits.len()), 0);
            for dart in std::mem::take(&mut self.few) {
                self.bits[dart.index() / 64] |= 1 << (dart.index() % 64);
            }
        }
    }

    #[inline]
    pub fn remove(&mut self, dart: Dart) {
        match self.bits.get_mut(dart.index() / 64) {
            Some(word) => *word &= !(1 << (dart.index() % 64)),
            None => _ = self.few.remove(&dart),
        }
    }
}
