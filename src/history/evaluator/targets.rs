//! From the names of a step to its targets. Nothing here changes the map.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::NameReader;
use super::report::{Problem, Targets};
use crate::gmap::{Dart, OrbitType, Visited};
use crate::history::step::{Reference, Step};
use crate::naming::{End, Kind, Reach, Reads};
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
        let mut targets = Targets { reach: self.reach, ..Targets::default() };
        let mut first_rows = None;
        for (references, &hook) in step.hooks.iter().zip(operation.hooks()) {
            let mut leaves = Vec::new();
            let mut picks = FxHashMap::default();
            for (pick, reference) in references.iter().enumerate() {
                if self.names.recording.effort().cancel().is_asked() {
                    break;
                }
                let (found, loss) = self.leaves(reference, hook);
                for &leaf in found.iter().filter(|_| operation.is_procedure()) {
                    picks.entry(leaf).or_insert(pick);
                }
                found.iter().for_each(|&leaf| self.reads.note_dart(leaf));
                leaves.extend(found);
                targets.loss = targets.loss.or(loss);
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

    /// What a reference matches, and why that is nothing or may not be all.
    fn leaves(&self, reference: &Reference, hook: OrbitType) -> (Vec<Dart>, Option<Problem>) {
        let name = match reference {
            Reference::Name(name) => name,
            Reference::Number(number) => {
                return (Vec::new(), Some(Problem::Unnamed(Some(*number))));
            }
        };
        if let Some(darts) = self.names.undisturbed(name, hook, self.position, self.reach) {
            return (darts, None);
        }
        let matching = self.names.matching(name, hook, self.position, self.reach, self.reads);
        let leaves: Vec<_> = matching.targets().collect();
        let doubt = matching.doubt().map(|node| (node, &End::Ambiguous));
        let end = doubt.or_else(|| matching.last_end().filter(|_| leaves.is_empty()));
        let problem = end.map(|(node, end)| Problem::Ended {
            hook,
            step: node.step,
            orbit: node.orbit_type,
            end: end.clone(),
        });
        (leaves, problem)
    }
}
