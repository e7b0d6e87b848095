//! Boxes around halves of halves of some items, for finding those near a place.

use std::ops::Range;

use super::Extent;

const LEAF: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct ExtentTree {
    /// Each with its number, ordered so that every node covers a range of them.
    items: Vec<(Extent, u32)>,
    /// The children of node *n* are 2*n* and 2*n* + 1. Node 0 is unused.
    nodes: Vec<Extent>,
}

impl ExtentTree {
    /// The items are numbered from 0, in the order given.
    pub fn new(extents: impl IntoIterator<Item = Extent>) -> Self {
        let mut items: Vec<_> = extents.into_iter().zip(0..).collect();
        let leaves = items.len().div_ceil(LEAF).next_power_of_two();
        let mut nodes = vec![Extent::EMPTY; 2 * leaves];
        divide(&mut items, 1, &mut nodes);
        Self { items, nodes }
    }

    /// Of all the items.
    pub fn extent(&self) -> Extent {
        self.nodes[1]
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Finds the items that pass a test, which every box around such an item must pass too.
    pub fn search(&self, is_near: &impl Fn(&Extent) -> bool, found: &mut impl FnMut(usize)) {
        if !self.items.is_empty() {
            self.descend(1, &self.items, is_near, found);
        }
    }

    /// Replaces `found` with the items that meet a box, in rising order.
    pub fn meeting(&self, extent: Extent, found: &mut Vec<usize>) {
        found.clear();
        self.search(&|other| other.meets(&extent), &mut |item| found.push(item));
        found.sort_unstable();
    }

    /// Finds the pairs of items within `margin` of each other that have one of the first `suspects`.
    /// Each pair is found from just one of the `places` from 0 to the number of items.
    pub fn pairs(
        &self,
        places: Range<usize>,
        suspects: usize,
        margin: f64,
        found: &mut impl FnMut([usize; 2]),
    ) {
        let are_all_suspects = suspects >= self.items.len();
        for place in places {
            let (extent, own) = (self.items[place].0.grown(margin), self.items[place].1 as usize);
            if are_all_suspects {
                self.descend_after(1, 0..self.items.len(), place, &extent, &mut |other| {
                    found([own, other])
                });
            } else if own < suspects {
                self.search(&|other| other.meets(&extent), &mut |other| {
                    if other > own {
                        found([own, other]);
                    }
                });
            }
        }
    }

    /// Searches only the items that come after a place.
    fn descend_after(
        &self,
        node: usize,
        range: Range<usize>,
        place: usize,
        extent: &Extent,
        found: &mut impl FnMut(usize),
    ) {
        if range.end <= place + 1 || !self.nodes[node].meets(extent) {
            return;
        }
        if range.len() > LEAF {
            let middle = range.start + range.len() / 2;
            self.descend_after(2 * node, range.start..middle, place, extent, found);
            self.descend_after(2 * node + 1, middle..range.end, place, extent, found);
            return;
        }
        for (other, item) in &self.items[range.start.max(place + 1)..range.end] {
            if other.meets(extent) {
                found(*item as usize);
            }
        }
    }

    fn descend(
        &self,
        node: usize,
        items: &[(Extent, u32)],
        is_near: &impl Fn(&Extent) -> bool,
        found: &mut impl FnMut(usize),
    ) {
        if !is_near(&self.nodes[node]) {
            return;
        }
        if items.len() > LEAF {
            let (first, second) = items.split_at(items.len() / 2);
            self.descend(2 * node, first, is_near, found);
            self.descend(2 * node + 1, second, is_near, found);
            return;
        }
        for (extent, item) in items {
            if is_near(extent) {
                found(*item as usize);
            }
        }
    }
}

fn divide(items: &mut [(Extent, u32)], node: usize, nodes: &mut [Extent]) {
    let all = items.iter().map(|&(extent, _)| extent).fold(Extent::EMPTY, Extent::union);
    nodes[node] = all;
    if items.len() <= LEAF {
        return;
    }
    let axis = (all.high - all.low).max_position();
    let place = |(extent, _): &(Extent, u32)| extent.low[axis] + extent.high[axis];
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |a, b| place(a).total_cmp(&place(b)));
    let (first, second) = items.split_at_mut(middle);
    divide(first, 2 * node, nodes);
    divide(second, 2 * node + 1, nodes);
}
