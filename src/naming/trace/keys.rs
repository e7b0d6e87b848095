//! Darts that are known by keys, as those of a sketch are.

use super::{Branch, Followed, Tracer};
use crate::naming::Passage;

impl Tracer<'_, '_, '_> {
    /// If the id begins with a key, starts a branch in each orbit that this stands for now. Where
    /// there is none, the first branch is left to miss its mark.
    pub(super) fn start_at_key(&mut self) {
        let Some(&level) = self.levels.first() else { return };
        let (Some(key), Some(node)) = (level.key, level.node) else { return };
        let (end, position) = (self.search.end, self.places[0]);
        let mut starts = Vec::new();
        for time in end.past.span(position).filter(|&time| time < end.time) {
            let application = &end.past.applications()[time];
            let Some(keys) = application.board.keys().filter(|_| application.step == level.step)
            else {
                continue;
            };
            for row in keys.rows(key, level.orbit_type).into_iter().rev() {
                let dart = application.rewrite.dart(row, node);
                let mut branch = Branch {
                    followed: Some(Followed { dart, across: None }),
                    next: 1,
                    position,
                    time: time + 1,
                    created_at: self.search.ranks.of(level.step).unwrap_or(0),
                    ..Branch::default()
                };
                self.note(&mut branch, level.step, Passage::Taken(level.event), level.orbit_type);
                starts.push(branch);
            }
        }
        if !starts.is_empty() {
            self.forks = starts;
        }
    }
}
