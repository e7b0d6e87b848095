//! New numbers for things that keep their order while others among them come and go.

use std::ops::Range;

use super::{Dart, GMap};

/// From old numbers to new ones. It is filled from the lowest up.
#[derive(Debug)]
pub(crate) struct Renumbering {
    stretches: Vec<Stretch>,
    /// The first old number that has shifted, if any has.
    first_shifted: Option<usize>,
    /// The new numbers of those from there on, which is quicker than searching the stretches.
    table: Vec<u32>,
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

    /// The old numbers of those of its own that now lie in a range.
    pub fn old_numbers_of(&self, new: Range<usize>) -> Range<usize> {
        let old = |new: usize| {
            new.clamp(self.new_start, self.new_end()) - self.new_start + self.old.start
        };
        old(new.start)..old(new.end)
    }

    /// The new number of one of its own darts.
    #[inline]
    pub fn shifted(&self, old: Dart) -> Dart {
        Dart::new((self.new_start + old.index() - self.old.start) as u32)
    }

    /// The new number of a dart, if it lies in one of some stretches, which are in rising order.
    #[inline]
    pub fn dart(stretches: &[Self], old: Dart) -> Option<Dart> {
        let own = stretches.get(stretches.partition_point(|it| it.old.end <= old.index()))?;
        own.old.contains(&old.index()).then(|| own.shifted(old))
    }
}

impl Renumbering {
    /// Keeps the numbers below `first`, and as yet no other.
    pub fn keeping_below(first: usize) -> Self {
        let stretches = vec![Stretch { old: 0..first, new_start: 0 }];
        Self { stretches, first_shifted: None, table: Vec::new() }
    }

    /// Keeps some numbers, which now begin at `start`. They must be above all that are kept so far.
    pub fn keep(&mut self, old: Range<usize>, start: usize) {
        if old.start != start || self.has_shifted() {
            let first = *self.first_shifted.get_or_insert(old.start);
            self.table.resize(old.start - first, u32::MAX);
            self.table.extend(start as u32..(start + old.len()) as u32);
        }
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
        self.first_shifted.is_some()
    }

    /// Nothing unless the dart is kept.
    #[inline]
    pub fn dart(&self, old: Dart) -> Option<Dart> {
        Stretch::dart(&self.stretches, old)
    }

    /// The new number of one that is known to be kept. One beyond all that are stays as it is, as
    /// the links of a deleted dart must.
    #[inline]
    pub fn of(&self, old: usize) -> usize {
        let Some(first) = self.first_shifted else { return old };
        self.table.get(old.wrapping_sub(first)).map_or(old, |&new| new as usize)
    }

    /// The darts must be kept.
    #[inline]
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

    /// Copies all the darts and values of one map over those with their new numbers in another.
    pub fn overwrite(&self, from: &GMap, to: &mut GMap) {
        for old in (0..from.capacity() as u32).map(Dart::new) {
            let renumbered = |dart: Dart| Dart::new(self.darts.of(dart.index()) as u32);
            let new = renumbered(old);
            to.revive(usize::from(!to.contains(new)));
            to.count_deleted(usize::from(!from.contains(old)));
            for (label, &link) in (0..).zip(from.links(old)) {
                to.set_alpha(new, label, renumbered(link));
            }
        }
        for (embedding, (values, pool)) in from.values().iter().zip(&self.slots).enumerate() {
            let target = to.values_mut(embedding);
            for (dart, mut slot) in values.slots.iter().copied().enumerate() {
                slot.shift(pool);
                target.slots[self.darts.of(dart)] = slot;
            }
            for (place, &value) in values.pool.iter().enumerate() {
                target.pool[pool.of(place)] = value;
            }
        }
    }
}
