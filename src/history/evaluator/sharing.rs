//! Dealing the steps of independent objects out to threads.
//!
//! Which steps bear on each other is only guessed here, from the first marks of their names. The
//! [workers](super::workers) find out whether the guess was right.

use rustc_hash::FxHashMap;

use super::earlier_run::EarlierRun;
use super::replay::Replay;
use crate::gmap::{Links, OrbitType};
use crate::groups::Groups;
use crate::naming::{Mark, PersistentId};

/// Fewer steps are not worth a thread.
const LEAST_SHARE: usize = 16;
/// A thread begins with a copy of the model, which may have so many darts for each of its steps.
const COPIED_PER_STEP: usize = 1000;
/// Each further thread has to be told of every step, which outweighs what it saves.
const MOST_THREADS: usize = 4;
/// Objects are dealt in runs, so many to each thread. Names are slow to read in a timeline with many gaps.
const RUNS_PER_THREAD: usize = 4;

/// The positions of the steps that one other thread evaluates, in rising order.
pub(super) type Share = Vec<usize>;

/// Decides on the shares of one edit.
#[derive(Default)]
pub(super) enum Planner {
    #[default]
    Fresh,
    /// Nearly all steps build on the one at this position, which may turn out to make several objects.
    WaitingFor(usize),
    Done,
}

/// The steps to come that work on one object, or on several that some step joins.
#[derive(Default)]
struct Family {
    positions: Vec<usize>,
    /// How many of them cannot be redone.
    due: usize,
}

/// A name, by the step that it belongs to and the one that has left its first mark.
struct Descent<'a> {
    position: usize,
    root_position: usize,
    first_mark: &'a Mark,
}

impl Planner {
    /// The shares that begin with the next step. They are given at most once.
    pub fn shares(&mut self, replay: &Replay, earlier_run: &EarlierRun) -> Vec<Share> {
        let next = replay.reports.len();
        let may_wait = match *self {
            Self::Fresh => true,
            Self::WaitingFor(position) if position < next => false,
            Self::WaitingFor(_) | Self::Done => return Vec::new(),
        };
        *self = Self::Done;
        let due = earlier_run.most_due(replay.steps.len() - next);
        let darts = replay.recording.map().capacity();
        let is_worth_it = |steps: usize| steps >= LEAST_SHARE && darts <= COPIED_PER_STEP * steps;
        if !is_worth_it(due / 2) {
            return Vec::new();
        }
        let threads = rayon::current_num_threads().min(MOST_THREADS).min(due / LEAST_SHARE);
        if threads == 1 {
            return Vec::new();
        }
        let descents = descents(replay);
        let mut shares = deal(families(replay, earlier_run, &descents), threads);
        shares.retain(|share| is_worth_it(share.len()));
        if shares.is_empty()
            && may_wait
            && let Some(root) = commonest_root(&descents).filter(|&root| root >= next)
        {
            *self = Self::WaitingFor(root);
        }
        shares
    }
}

fn descents(replay: &Replay) -> Vec<Descent<'_>> {
    let positions: FxHashMap<_, _> = replay.steps.iter().map(|step| step.id).zip(0..).collect();
    let mut descents = Vec::with_capacity(replay.steps.len());
    for (position, step) in replay.steps.iter().enumerate() {
        for first_mark in step.names().filter_map(|name| name.ids.first()?.0.first()) {
            if let Some(&root_position) = positions.get(&first_mark.step) {
                descents.push(Descent { position, root_position, first_mark });
            }
        }
    }
    descents
}

fn commonest_root(descents: &[Descent<'_>]) -> Option<usize> {
    let mut roots: Vec<_> = descents.iter().map(|descent| descent.root_position).collect();
    roots.sort_unstable();
    roots.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|same| same[0])
}

/// In the order of their first steps. A step that has been evaluated is known by the objects that it
/// has made, and one that is still to come counts as a single object.
fn families(replay: &Replay, earlier_run: &EarlierRun, descents: &[Descent<'_>]) -> Vec<Family> {
    let (recording, mut groups) = (&replay.recording, Groups::new(replay.steps.len()));
    let (mut darts, mut users) = (Vec::new(), Vec::new());
    for &Descent { position, root_position, first_mark } in descents {
        let stands_alone = replay.steps[root_position].names().next().is_none();
        let dart = replay.names().dart_with(&PersistentId(vec![first_mark.clone()]));
        match dart.filter(|_| stands_alone) {
            Some(dart) => {
                darts.push(recording.last_successor(dart, OrbitType::SIDE));
                users.push(position);
            }
            None => groups.join(position, root_position),
        }
    }
    let map = recording.map();
    let (darts, users): (Vec<_>, Vec<_>) =
        darts.into_iter().zip(users).filter(|&(dart, _)| map.contains(dart)).unzip();
    let firsts = map.group(&darts, OrbitType::component(map.dimension()));
    for (&user, first) in users.iter().zip(firsts) {
        groups.join(user, users[first]);
    }

    let (mut families, mut places) = (Vec::new(), FxHashMap::default());
    for position in replay.reports.len()..replay.steps.len() {
        let place = *places.entry(groups.leader(position)).or_insert(families.len());
        if place == families.len() {
            families.push(Family::default());
        }
        families[place].positions.push(position);
        families[place].due += usize::from(earlier_run.is_due(replay.steps[position].id));
    }
    families
}

/// The shares of all threads but the first, which keeps the rest.
fn deal(families: Vec<Family>, threads: usize) -> Vec<Share> {
    // Another thread would have to evaluate the steps that can be redone, too.
    let (dealt, kept): (Vec<_>, Vec<_>) =
        families.into_iter().partition(|family| 2 * family.due >= family.positions.len());
    let mut shares = vec![Share::new(); threads];
    let mut loads = vec![0; threads];
    loads[0] = kept.iter().map(|family| family.due).sum();
    let steps: usize = dealt.iter().map(|family| family.positions.len()).sum();
    let (mut thread, mut left_of_run) = (0, 0_usize);
    for Family { positions, .. } in dealt {
        if left_of_run == 0 {
            thread = (0..threads).min_by_key(|&thread| loads[thread]).unwrap_or_default();
            left_of_run = steps.div_ceil(threads * RUNS_PER_THREAD);
        }
        left_of_run = left_of_run.saturating_sub(positions.len());
        loads[thread] += positions.len();
        shares[thread].extend(positions);
    }
    shares.remove(0);
    shares.iter_mut().for_each(|share| share.sort_unstable());
    shares
}
