//! Dealing the steps of independent objects out to threads.
//!
//! Which steps bear on each other is only guessed here, from the first marks of their names. The
//! [workers](super::workers) find out whether the guess was right.

use rustc_hash::FxHashMap;

use super::earlier_run::EarlierRun;
use super::replay::Replay;
use crate::gmap::{Links, OrbitType};
use crate::groups::Groups;
use crate::naming::{Mark, PersistentId, PersistentName, Reach, Reads};

/// Fewer steps are not worth a thread.
const LEAST_SHARE: usize = 16;
/// A thread begins with a copy of the model, which may have so many darts for each of its steps.
const COPIED_PER_STEP: usize = 1000;
/// Each further thread has to be told of every step, which outweighs what it saves.
const MOST_THREADS: usize = 4;
/// Objects are dealt in runs, so many to each thread. Names are slow to read in a timeline with many gaps.
const RUNS_PER_THREAD: usize = 4;
/// In darts.
const SMALL_OBJECT: usize = 512;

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
struct Cluster {
    positions: Vec<usize>,
    /// How many of them will be evaluated: the first that is sure to be, and all after it.
    due: usize,
}

/// A name, by the step that it belongs to and the one that has left its first mark.
struct Descent<'a> {
    position: usize,
    root: usize,
    name: &'a PersistentName,
}

impl Planner {
    /// The shares that begin with the next step. They are given at most once.
    pub fn shares(&mut self, replay: &Replay, earlier_run: &EarlierRun) -> Vec<Share> {
        let next = replay.reports.len();
        let may_wait = match *self {
            Self::Fresh => true,
            Self::WaitingFor(position) if position >= next => return Vec::new(),
            Self::WaitingFor(position) if !has_made_one_small_object(replay, position) => false,
            Self::WaitingFor(_) | Self::Done => {
                *self = Self::Done;
                return Vec::new();
            }
        };
        *self = Self::Done;
        let (to_come, darts) = (replay.steps.len() - next, replay.recording.map().capacity());
        let is_worth_it = |steps: usize| steps >= LEAST_SHARE && darts <= COPIED_PER_STEP * steps;
        if !is_worth_it(to_come / 2) || !earlier_run.has_due_at_least(LEAST_SHARE) {
            return Vec::new();
        }
        let threads = rayon::current_num_threads().min(MOST_THREADS).min(to_come / LEAST_SHARE);
        if threads == 1 {
            return Vec::new();
        }
        let descents = descents(replay);
        let by_root: Vec<_> = descents.chunk_by(|a, b| a.root == b.root).collect();
        let mut shares = deal(clusters(replay, earlier_run, &by_root), threads);
        shares.retain(|share| is_worth_it(share.len()));
        if shares.is_empty()
            && may_wait
            && let Some(commonest) = by_root.iter().max_by_key(|same| same.len())
            && commonest[0].root >= next
        {
            *self = Self::WaitingFor(commonest[0].root);
        }
        shares
    }
}

/// Then the names of all steps need not be read a second time.
fn has_made_one_small_object(replay: &Replay, position: usize) -> bool {
    let (map, applications) = (replay.recording.map(), replay.recording.applications_of(position));
    let created = applications.iter().flat_map(|done| done.rewrite.created());
    let mut darts = created.filter(|&dart| map.contains(dart));
    let (object_type, mut object) = (OrbitType::component(map.dimension()), Vec::new());
    let Some(first) = darts.next() else { return false };
    map.collect_orbit(first, object_type, SMALL_OBJECT, &mut object)
        && darts.all(|dart| object.contains(&dart))
}

/// In the order of their roots.
fn descents(replay: &Replay) -> Vec<Descent<'_>> {
    let positions: FxHashMap<_, _> = replay.steps.iter().map(|step| step.id).zip(0..).collect();
    let mut descents = Vec::with_capacity(replay.steps.len());
    for (position, step) in replay.steps.iter().enumerate() {
        for name in step.names() {
            if let Some(&root) = first_mark(name).and_then(|mark| positions.get(&mark.step)) {
                descents.push(Descent { position, root, name });
            }
        }
    }
    descents.sort_by_key(|descent| descent.root);
    descents
}

fn first_mark(name: &PersistentName) -> Option<&Mark> {
    name.ids.first()?.0.first()
}

/// In the order of their first steps.
fn clusters(replay: &Replay, earlier_run: &EarlierRun, by_root: &[&[Descent<'_>]]) -> Vec<Cluster> {
    let (next, mut groups) = (replay.reports.len(), Groups::new(replay.steps.len()));
    for &descents in by_root {
        let root = descents[0].root;
        let stands_alone = replay.steps[root].names().next().is_none();
        if root < next && stands_alone && descents.len() >= 2 * LEAST_SHARE {
            join_by_object(replay, descents, &mut groups);
        } else {
            descents.iter().for_each(|descent| groups.join(descent.position, root));
        }
    }
    let (mut clusters, mut places) = (Vec::new(), FxHashMap::default());
    for position in next..replay.steps.len() {
        let place = *places.entry(groups.leader(position)).or_insert(clusters.len());
        if place == clusters.len() {
            clusters.push(Cluster::default());
        }
        let cluster = &mut clusters[place];
        cluster.positions.push(position);
        if cluster.due > 0 || earlier_run.is_due(replay.steps[position].id) {
            cluster.due += 1;
        }
    }
    clusters
}

/// Joins the steps whose names begin in the same one of the objects that an evaluated step has made.
fn join_by_object(replay: &Replay, descents: &[Descent<'_>], groups: &mut Groups) {
    let mut first_users = FxHashMap::default();
    let (mut darts, mut users) = (Vec::new(), Vec::new());
    for &Descent { position, root, name } in descents {
        let Some(mark) = first_mark(name) else { continue };
        if let Some(&earlier) = first_users.get(mark) {
            groups.join(position, earlier);
            continue;
        }
        first_users.insert(mark, position);
        let ids = vec![PersistentId(vec![mark.clone()])];
        let beginning = PersistentName::new(OrbitType::DART, ids, name.order.clone());
        let (reach, reads) = (Reach::Marked, &Reads::default());
        let matching = replay.names().matching(&beginning, OrbitType::DART, root + 1, reach, reads);
        match matching.targets().next() {
            Some(dart) => {
                darts.push(dart);
                users.push(position);
            }
            None => groups.join(position, root),
        }
    }
    let after_root = replay.recording.moment_before(descents[0].root + 1);
    let firsts = after_root.group(&darts, OrbitType::component(after_root.map.dimension()));
    for (&user, first) in users.iter().zip(firsts) {
        groups.join(user, users[first]);
    }
}

/// The shares of all threads but the first, which keeps the rest.
fn deal(clusters: Vec<Cluster>, threads: usize) -> Vec<Share> {
    // Another thread would have to evaluate the steps that can be redone, too.
    let (dealt, kept): (Vec<_>, Vec<_>) =
        clusters.into_iter().partition(|cluster| 2 * cluster.due >= cluster.positions.len());
    let mut shares = vec![Share::new(); threads];
    let mut loads = vec![0; threads];
    loads[0] = kept.iter().map(|cluster| cluster.due).sum();
    let steps: usize = dealt.iter().map(|cluster| cluster.positions.len()).sum();
    let (mut thread, mut left_of_run) = (0, 0_usize);
    for Cluster { positions, .. } in dealt {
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
