//! Boxes around runs of runs of some items. Unlike a tree it can grow, and it is nearly as fast
//! where items that are added together lie together.

use super::Extent;

/// How many boxes of one level a box of the next holds.
const RUN: usize = 8;
const LEVELS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct ExtentList {
    /// The first has the items themselves.
    levels: [Vec<Extent>; LEVELS],
}

impl ExtentList {
    /// The items are numbered from 0, in the order in which they are added.
    pub fn push(&mut self, extent: Extent) {
        let mut place = self.levels[0].len();
        for level in &mut self.levels {
            match level.get_mut(place) {
                Some(around) => *around = around.union(extent),
                None => level.push(extent),
            }
            place /= RUN;
        }
    }

    /// Finds the items that pass a test, which every box around such an item must pass too. They
    /// come in rising order.
    pub fn search(&self, is_near: &impl Fn(&Extent) -> bool, found: &mut impl FnMut(usize)) {
        for place in 0..self.levels[LEVELS - 1].len() {
            self.descend(LEVELS - 1, place, is_near, found);
        }
    }

    fn descend(
        &self,
        level: usize,
        place: usize,
        is_near: &impl Fn(&Extent) -> bool,
        found: &mut impl FnMut(usize),
    ) {
        if !is_near(&self.levels[level][place]) {
            return;
        }
        let Some(below) = level.checked_sub(1) else { return found(place) };
        for inner in RUN * place..self.levels[below].len().min(RUN * (place + 1)) {
            self.descend(below, inner, is_near, found);
        }
    }
}
