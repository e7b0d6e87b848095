//! From the names of a step to its targets. Nothing here changes the map.

use super::names::NameReader;
use super::report::{Problem, Targets};
use crate::gmap::{Dart, OrbitType, Visited};
use crate::history::step::{Reference, Step};
use crate::naming::{PersistentName, Reach};
use crate::rule::{Operation, Rows};

/// Matches the names of the step that is being evaluated.
pub(super) struct TargetFinder<'a> {
    pub names: NameReader<'a>,
    /// That of the step, which has been begun and has applied nothing yet.
    pub position: usize,
    pub reach: Reach,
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
            for reference in references {
                if self.names.recording.effort().cancel().is_asked() {
                    break;
                }
                match self.leaves(reference, hook) {
                    Ok(found) => leaves.extend(found),
                    Err(loss) => _ = targets.loss.get_or_insert(loss),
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
            if leaves.len() > 1 {
                leaves = visited.one_per_orbit(map, leaves, hook);
            }
            targets.darts.push(leaves);
        }
        targets.awaited.extend(step.marked_steps().filter(|&id| past.position(id).is_none()));
        targets.awaited.sort_unstable();
        targets.awaited.dedup();
        Found { targets, first_rows }
    }

    /// What a reference matches, or why it matches nothing.
    fn leaves(&self, reference: &Reference, hook: OrbitType) -> Result<Vec<Dart>, Problem> {
        let name = match reference {
            Reference::Name(name) => name,
            Reference::Number(number) => return Err(Problem::Unnamed(Some(*number))),
        };
        if let Some(darts) = self.undisturbed_darts(name) {
            return Ok(darts);
        }
        let matching = self.names.matching(name, hook, self.position, self.reach);
        let leaves: Vec<_> = matching.targets().collect();
        if leaves.is_empty()
            && let Some((node, end)) = matching.last_end()
        {
            let (step, orbit) = (node.step, node.orbit_type);
            return Err(Problem::Ended { hook, step, orbit, end: end.clone() });
        }
        Ok(leaves)
    }

    /// In the very timeline that a name was made in, no step is new to it. If its ids all exist,
    /// each tree is a chain that ends at the dart with that id, and need not be grown.
    fn undisturbed_darts(&self, name: &PersistentName) -> Option<Vec<Dart>> {
        let recording = self.names.recording;
        if name.order != *recording.past().order(self.position) {
            return None;
        }
        let living = |id| self.names.dart_with(id).filter(|&dart| recording.map().contains(dart));
        name.ids.iter().map(living).collect()
    }
}
