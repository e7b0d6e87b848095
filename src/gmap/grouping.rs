//! Which of some darts lie in one orbit, found without walking the largest orbit to its end.
//!
//! Floods start from all the darts at once and join where they meet. When only one is still
//! running, it has nothing left to meet.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Dart, Links, OrbitType};

/// In darts. Growing the tables to this size would cost more than the floods of a local rule.
const USUAL_FLOOD: usize = 100;

pub(super) fn group(
    links: &(impl Links + ?Sized),
    darts: &[Dart],
    orbit_type: OrbitType,
) -> Vec<usize> {
    let mut leader: Vec<_> = (0..darts.len()).collect();
    // For each leader, how many darts of its flood are still in the queue.
    let mut waiting = vec![1_usize; darts.len()];
    let room = (2 * darts.len()).max(USUAL_FLOOD);
    let mut floods = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
    let mut queue = VecDeque::with_capacity(room / 2);
    for (at, &dart) in darts.iter().enumerate() {
        leader[at] = *floods.entry(dart).or_insert(at);
        queue.extend((leader[at] == at).then_some((dart, at)));
    }
    let mut running = queue.len();
    while running > 1
        && let Some((dart, flood)) = queue.pop_front()
    {
        let mut own = find(&mut leader, flood);
        for label in orbit_type.labels() {
            match floods.entry(links.link(dart, label)) {
                Entry::Vacant(new) => {
                    queue.push_back((*new.key(), own));
                    new.insert(own);
                    waiting[own] += 1;
                }
                Entry::Occupied(met) => {
                    let other = find(&mut leader, *met.get());
                    if other != own {
                        let follower = own.max(other);
                        own = own.min(other);
                        leader[follower] = own;
                        waiting[own] += waiting[follower];
                        running -= 1;
                    }
                }
            }
        }
        waiting[own] -= 1;
        running -= usize::from(waiting[own] == 0);
    }
    (0..darts.len()).map(|at| find(&mut leader, at)).collect()
}

fn find(leader: &mut [usize], mut at: usize) -> usize {
    while leader[at] != at {
        leader[at] = leader[leader[at]];
        at = leader[at];
    }
    at
}
