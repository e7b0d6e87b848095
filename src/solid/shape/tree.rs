//! Boxes around halves of halves of some items, for finding those near a place.

use std::ops::Range;

use glam::{Vec3, Vec3A};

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
        sort_by_place(&mut items);
        let leaves = items.len().div_ceil(LEAF).next_power_of_two();
        let mut nodes = vec![Extent::EMPTY; 2 * leaves];
        enclose(&items, 1, &mut nodes);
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

/// Moves the items within their own list, since a second one would be most of the memory.
fn sort_by_place(items: &mut [(Extent, u32)]) {
    // The order only affects speed, so 32 bits will do for it.
    let center =
        |&(extent, number): &(Extent, u32)| ((extent.center() - items[0].0.low).as_vec3(), number);
    let mut centers: Vec<_> = items.iter().map(center).collect();
    divide(&mut centers);
    for start in 0..items.len() {
        let mut place = start;
        while items[place].1 != centers[place].1 {
            // What is wanted here is still where it began, and what is here goes round the cycle.
            let source = centers[place].1 as usize;
            items.swap(place, source);
            place = source;
        }
    }
}

/// Halves the items along the axis on which their centres lie furthest apart.
fn divide(centers: &mut [(Vec3, u32)]) {
    if centers.len() <= LEAF {
        return;
    }
    let points = centers.iter().map(|&(center, _)| Vec3A::from(center));
    let (low, high) =
        points.fold((Vec3A::MAX, Vec3A::MIN), |(low, high), it| (low.min(it), high.max(it)));
    let axis = (high - low).max_position();
    let middle = centers.len() / 2;
    centers.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (first, second) = centers.split_at_mut(middle);
    divide(first);
    divide(second);
}

/// Gives a node and those below it their extents.
fn enclose(items: &[(Extent, u32)], node: usize, nodes: &mut [Extent]) {
    nodes[node] = if items.len() <= LEAF {
        items.iter().map(|&(extent, _)| extent).fold(Extent::EMPTY, Extent::union)
    } else {
        let (first, second) = items.split_at(items.len() / 2);
        enclose(first, 2 * node, nodes);
        enclose(second, 2 * node + 1, nodes);
        nodes[2 * node].union(nodes[2 * node + 1])
    };
}
