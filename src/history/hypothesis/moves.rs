//! Which steps count as moved between two orders of a timeline.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::history::step::Step;
use crate::naming::StepId;

/// The fewest steps that have to be moved to give those that both timelines have the order of `new`.
pub(in crate::history) fn moved_steps(old: &[Arc<Step>], new: &[Arc<Step>]) -> FxHashSet<StepId> {
    let ranks: FxHashMap<_, _> = old.iter().map(|step| step.id).zip(0..).collect();
    let order: Vec<_> = new.iter().filter_map(|step| ranks.get(&step.id).copied()).collect();
    let unmoved = longest_increasing_subsequence(&order);
    order.into_iter().filter(|rank| !unmoved.contains(rank)).map(|rank| old[rank].id).collect()
}

fn longest_increasing_subsequence(ranks: &[usize]) -> FxHashSet<usize> {
    // For each length, the lowest rank that a subsequence of that length ends in.
    let mut ends: Vec<usize> = Vec::new();
    let mut predecessors = FxHashMap::default();
    for &rank in ranks {
        let length = ends.partition_point(|&end| end < rank);
        if length > 0 {
            predecessors.insert(rank, ends[length - 1]);
        }
        match ends.get_mut(length) {
            Some(end) => *end = rank,
            None => ends.push(rank),
        }
    }
    std::iter::successors(ends.last().copied(), |rank| predecessors.get(rank).copied()).collect()
}
