//! From the names of a step to its targets. Nothing here changes the map.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::NameReader;
use super::report::{Problem, Targets};
use crate::gmap::{Dart, GMap, Links, OrbitType, Visited};
use crate::history::step::{Reference, Step};
use crate::naming::{End, Kind, Matching, Reach, Reads};
use crate::rule::{Operation, Rows};

/// Matches the names of the step that is being evaluated.
pub(super) struct TargetFinder<'a> {
    pub names: NameReader<'a>,
    /// That of the step, which has been begun and has applied nothing yet.
    pub position: usize,
    pub reach: Reach,
    pub reads: &'a Reads,
}

pub(super) struct Found {
    pub targets: Targets,
    /// Those of a rule's first target, which had to be walked to tell the targets apart.
    pub first_rows: Option<Rows>,
}

impl TargetFinder<'_> {
    pub fn find(&self, step: &Step, operation: &Operation, visited: &mut Visited) -> Found {
        let (map, past) = (self.names.recording.map(), self.names.recording.past());
        let is_topological = step.names().all(|name| name.piece.is_none());
        let mut targets = Targets { reach: self.reach, is_topological, ..Targets::default() };
        let mut first_rows = None;
        for (references, &hook) in step.hooks.iter().zip(operation.hooks()) {
            let mut leaves = Vec::new();
            let mut picks = FxHashMap::default();
            let mut outcomes = Vec::with_capacity(references.len());
            for reference in references {
                if self.names.recording.effort().cancel().is_asked() {
                    break;
                }
                outcomes.push(self.match_pick(reference, hook));
            }
            take_all_pieces(&mut outcomes, map, hook);
            for (pick, outcome) in outcomes.into_iter().enumerate() {
                let Outcome { leaves: found, loss, taken_with_doubt, .. } = outcome;
                for &leaf in found.iter().filter(|_| operation.is_procedure()) {
                    picks.entry(leaf).or_insert(pick);
                }
                found.iter().for_each(|&leaf| self.reads.note_dart(leaf));
                leaves.extend(found);
                targets.loss = targets.loss.or(loss.map(Box::new));
                if !taken_with_doubt.is_empty() {
                    targets.doubted_hook = Some(hook);
                }
            }
            let is_first_hook = targets.darts.is_empty();
            if is_first_hook
                && let Some(rule) = operation.rule()
                && let Some(&first) = leaves.first()
            {
                let known = self.names.recording.moment(past.now()).known_orbit(first, hook);
                first_rows = Some(rule.rows(map, Some(first), known, visited));
                leaves.retain(|&leaf| leaf == first || !visited.contains(leaf));
                leaves.dedup();
            }
            if Kind::of(hook) == Kind::Solid {
                // That saves walking a large solid which is known already.
                let (solids, mut seen) = (self.names.recording.solids(), FxHashSet::default());
                leaves.retain(|&leaf| solids.number_of(map, leaf).is_none_or(|it| seen.insert(it)));
            }
            if leaves.len() > 1 {
                leaves = visited.one_per_orbit(map, leaves, hook);
            }
            if is_first_hook {
                targets.first_picks.extend(leaves.iter().filter_map(|leaf| picks.get(leaf)));
            }
            targets.darts.push(leaves);
        }
        Found { targets, first_rows }
    }

    fn match_pick(&self, reference: &Reference, hook: OrbitType) -> Outcome {
        let name = match reference {
            Reference::Name(name) => name,
            Reference::Number(number) => {
                return Outcome {
                    loss: Some(Problem::Unnamed(Some(*number))),
                    ..Outcome::default()
                };
            }
        };
        if let Some(leaves) = self.names.undisturbed(name, hook, self.position, self.reach) {
            return Outcome { leaves, ..Outcome::default() };
        }
        let matching = self.names.matching(name, hook, self.position, self.reach, self.reads);
        let leaves: Vec<_> = matching.targets().collect();
        let doubt = matching.doubt().map(|node| (node, &End::Ambiguous));
        let end = doubt.or_else(|| matching.last_end().filter(|_| leaves.is_empty()));
        let loss = end.map(|(node, end)| Problem::Ended {
            hook,
            step: node.step,
            orbit: node.orbit_type,
            end: end.clone(),
        });
        let Matching { doubted, turned_down, taken_with_doubt, .. } = matching;
        let rivals = name.piece.as_ref().map_or(0, |piece| piece.rivals);
        Outcome { leaves, loss, doubted, turned_down, taken_with_doubt, rivals }
    }
}

/// What one pick matches.
#[derive(Default)]
struct Outcome {
    leaves: Vec<Dart>,
    /// Why that is nothing, or may not be all.
    loss: Option<Problem>,
    /// The pieces that may be its own or those of its rivals, and those that are its rivals'.
    doubted: Vec<Dart>,
    turned_down: Vec<Dart>,
    /// Those of the leaves that may be its rivals'.
    taken_with_doubt: Vec<Dart>,
    /// How many rivals it has.
    rivals: usize,
}

impl Outcome {
    fn is_plain(&self) -> bool {
        self.left_out().next().is_none() && self.taken_with_doubt.is_empty()
    }

    fn left_out(&self) -> impl Iterator<Item = Dart> {
        self.doubted.iter().chain(&self.turned_down).copied()
    }

    fn pieces(&self) -> impl Iterator<Item = Dart> {
        self.leaves.iter().copied().chain(self.left_out())
    }
}

/// Where all the pieces of a cell were picked, the step goes to all that it is in now. It does not
/// matter which of the picks a new piece stands for.
fn take_all_pieces(outcomes: &mut [Outcome], map: &GMap, hook: OrbitType) {
    if outcomes.len() < 2 || outcomes.iter().all(Outcome::is_plain) {
        return;
    }
    let darts: Vec<_> = outcomes.iter().flat_map(Outcome::pieces).collect();
    let piece_of: FxHashMap<_, _> = darts.iter().copied().zip(map.group(&darts, hook)).collect();
    // For each piece, how many picks have come to it.
    let mut picks = vec![0; darts.len()];
    for outcome in outcomes.iter() {
        let pieces: FxHashSet<_> = outcome.pieces().map(|dart| piece_of[&dart]).collect();
        pieces.into_iter().for_each(|piece| picks[piece] += 1);
    }
    let mut is_taken = vec![false; darts.len()];
    for leaf in outcomes.iter().flat_map(|outcome| &outcome.leaves) {
        is_taken[piece_of[leaf]] = true;
    }
    for outcome in outcomes {
        let rivals = outcome.rivals;
        let is_picked_by_all = |dart: Dart| picks[piece_of[&dart]] > rivals;
        outcome.taken_with_doubt.retain(|&dart| !is_picked_by_all(dart));
        if !outcome.left_out().all(is_picked_by_all) {
            continue;
        }
        let is_free = |dart: &Dart| !std::mem::replace(&mut is_taken[piece_of[dart]], true);
        let free: Vec<_> = outcome.left_out().filter(is_free).collect();
        if !free.is_empty() || !outcome.doubted.is_empty() {
            outcome.loss = None;
        }
        outcome.leaves.extend(free);
    }
}
