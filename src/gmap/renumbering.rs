//! New numbers for things that keep their order while others among them come and go.

use std::ops::Range;

use super::{Dart, GMap};

/// Stands in the table for a number that was not kept.
const GONE: u32 = u32::MAX;

/// From old numbers to new ones. It is filled from the lowest up.
#[derive(Debug)]
pub(crate) struct Renumbering {
    /// The numbers below this one stay as they are.
    first: usize,
    /// The new numbers of those from `first` on.
    table: Vec<u32>,
    stretches: Vec<Stretch>,
    has_shifted: bool,
}

/// Numbers that are kept side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub old: Range<usize>,
    pub new_start: usize,
}

impl Stretch {
    pub fn new_end(&self) -> usize {
        self.new_start + self.old.len()
    }
}

impl Renumbering {
    /// Keeps the numbers below `first`, and as yet no other.
    pub fn keeping_below(first: usize) -> Self {
        let stretches = vec![Stretch { old: 0..first, new_start: 0 }];
        Self { first, table: Vec::new(), stretches, has_shifted: false }
    }

    /// Keeps some numbers, which now begin at `start`. They must be above all that are kept so far.
    pub fn keep(&mut self, old: Range<usize>, start: usize) {
        self.has_shifted |= old.start != start;
        self.table.resize(old.start - self.first, GONE);
        self.table.extend(start as u32..(start + old.len()) as u32);
        match self.stretches.last_mut() {
            Some(last) if (last.old.end, last.new_end()) == (old.start, start) => {
                last.old.end = old.end
            }
            _ => self.stretches.push(Stretch { old, new_start: start }),
        }
    }

    /// All the numbers that are kept, in rising order. The first stretch begins at 0.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    /// Whether any number that is kept has changed.
    pub fn has_shifted(&self) -> bool {
        self.has_shifted
    }

    /// Nothing unless the number is kept.
    #[inline]
    pub fn get(&self, old: usize) -> Option<usize> {
        let Some(at) = old.checked_sub(self.first) else { return Some(old) };
        self.table.get(at).filter(|&&new| new != GONE).map(|&new| new as usize)
    }

    /// The same for a number that is known to be kept. One beyond all that are stays as it is, as
    /// the links of a deleted dart must.
    #[inline]
    pub fn of(&self, old: usize) -> usize {
        self.table.get(old.wrapping_sub(self.first)).map_or(old, |&new| new as usize)
    }

    #[inline]
    pub fn dart(&self, old: Dart) -> Option<Dart> {
        self.get(old.index()).map(|new| Dart::new(new as u32))
    }

    /// The darts must be kept.
    pub fn shift<'a>(&self, darts: impl IntoIterator<Item = &'a mut Dart>) {
        darts.into_iter().for_each(|dart| *dart = Dart::new(self.of(dart.index()) as u32));
    }
}

/// The renumbering of a map's darts, and of the pool of each embedding.
#[derive(Debug)]
pub(crate) struct MapRenumbering {
    pub darts: Renumbering,
    pub slots: Vec<Renumbering>,
}

impl MapRenumbering {
    /// Keeps all that a map holds.
    pub fn keeping(map: &GMap) -> Self {
        let pools = map.values().iter().map(|values| Renumbering::keeping_below(values.pool.len()));
        Self { darts: Renumbering::keeping_below(map.capacity()), slots: pools.collect() }
    }
}
