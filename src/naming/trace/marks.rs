//! What a branch does at a step that its record marks.

use std::ops::Range;

use super::{Branch, Ended, Followed, Tracer};
use crate::event::Event;
use crate::gmap::{Dart, Links};
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::past::Cell;
use crate::naming::record::sides;
use crate::naming::{End, Level, Passage, seam};
use crate::rule::Node;

impl Tracer<'_, '_, '_> {
    /// Takes each mark of the step at the branch's position that an application offers.
    pub(super) fn take_marks(&mut self, branch: &mut Branch) -> Result<(), Ended> {
        let until = self.search.end.past.start(branch.position + 1).min(self.search.end.time);
        for entry in self.levels_here(branch) {
            let at = self.schedule[entry].1;
            let level = self.levels[at];
            if self.is_blocked(branch, at) {
                continue;
            }
            if let Some(BooleanMark::Made { role, .. }) = level.boolean {
                self.take_made_face(branch, at, role, until)?;
            }
            let Some(node) = level.node else { continue };
            let Some(cell) = self.offer_after_booleans(branch, at, node, until)? else { continue };
            let followed = self.skip_to(branch, at);
            self.drift(branch, cell.time)?;
            let is_early = self.pass_waiting(branch, at);
            self.take(branch, followed.and_then(|followed| followed.across), Cell { node, ..cell });
            branch.next = at + 1;
            if level.event == Event::Creation {
                branch.created_at = self.search.ranks.of(level.step).unwrap_or(branch.created_at);
            }
            let passage = if is_early { Passage::Moved } else { Passage::Taken };
            self.note(branch, level.step, passage(level.event), level.orbit_type);
        }
        Ok(())
    }

    /// Lets the branch's position go by, with the marks that were not taken there.
    pub(super) fn miss_marks(&mut self, branch: &mut Branch) -> Result<(), Ended> {
        let was_applied = branch.position < self.search.position
            && !self.search.end.past.span(branch.position).is_empty();
        for entry in self.levels_here(branch) {
            let at = self.schedule[entry].1;
            let Level { step, node, event, orbit_type, side, .. } = self.levels[at];
            if event == Event::Creation && side.is_none() || at == 0 {
                self.note(branch, step, Passage::Ended(End::NotCreated), orbit_type);
                return Err(Ended);
            }
            let is_cut = node.is_none() && was_applied;
            let passage = if is_cut { Passage::Taken(event) } else { Passage::Not(event) };
            self.note(branch, step, passage, orbit_type);
        }
        branch.position += 1;
        let gone = self.places[branch.next..].iter().take_while(|&&place| place < branch.position);
        let next = branch.next + gone.count();
        branch.followed = self.skip_to(branch, next);
        branch.next = next;
        Ok(())
    }

    /// The places in the schedule of the levels that a branch waits for at its position.
    fn levels_here(&self, branch: &Branch) -> Range<usize> {
        let before =
            |position, level| self.schedule.partition_point(|&entry| entry < (position, level));
        before(branch.position, branch.next)..before(branch.position + 1, 0)
    }

    /// The levels before `at` that a branch still waits for.
    fn waiting_before(&self, branch: &Branch, at: usize) -> impl Iterator<Item = usize> {
        (branch.next..at).filter(|&earlier| self.places[earlier] >= branch.position)
    }

    fn is_blocked(&self, branch: &Branch, at: usize) -> bool {
        self.waiting_before(branch, at).any(|earlier| match self.levels[earlier] {
            Level { event: Event::Creation, side, .. } => side.is_none(),
            Level { event, .. } => !event.is_through() && self.levels[at].event.is_through(),
        })
    }

    /// Passes the marks that the one at `at` has overtaken, and tells whether any is of another step.
    pub(super) fn pass_waiting(&mut self, branch: &mut Branch, at: usize) -> bool {
        let overtaken: Vec<_> = self.waiting_before(branch, at).collect();
        for &earlier in &overtaken {
            let Level { step, event, orbit_type, .. } = self.levels[earlier];
            self.note(branch, step, Passage::Not(event), orbit_type);
        }
        overtaken.iter().any(|&earlier| self.levels[earlier].step != self.levels[at].step)
    }

    /// What the branch would follow if the levels before `at` did not happen.
    fn skip_to(&self, branch: &Branch, at: usize) -> Option<Followed> {
        let now = self.search.end.at(branch.time);
        let sides = self.levels[branch.next..at].iter().filter_map(|level| level.side);
        Some(sides.fold(branch.followed?, |followed, side| match followed.across {
            Some(across) if across == side => Followed { across: None, ..followed },
            _ => Followed { dart: followed.resolve(now), across: Some(side) },
        }))
    }

    /// Within a script, the dart that a call takes may be one that an earlier Boolean has made.
    fn offer_after_booleans(
        &mut self,
        branch: &mut Branch,
        at: usize,
        node: Node,
        until: usize,
    ) -> Result<Option<Cell>, Ended> {
        let (level, applications) = (self.levels[at], self.search.end.past.applications());
        loop {
            let offered = self.offer(self.skip_to(branch, at), &level, node, branch.time..until);
            let before = offered.map_or(until, |cell| cell.time);
            let boolean = branch.followed.and_then(|it| self.next_boolean(branch, it.dart, before));
            let is_call = |time: usize| applications[time].call.as_deref() == level.call;
            match boolean.filter(|&time| (time + 1..until).any(is_call)) {
                Some(time) => self.drift(branch, time + 1)?,
                None => return Ok(offered),
            }
        }
    }

    /// The application and row in which a mark can be taken.
    fn offer(
        &self,
        followed: Option<Followed>,
        level: &Level<'_>,
        node: Node,
        times: Range<usize>,
    ) -> Option<Cell> {
        let (past, pattern) = (self.search.end.past, level.board.pattern());
        let is_call = |time: usize| past.applications()[time].call.as_deref() == level.call;
        let time = times.clone().find(|&time| is_call(time))?;
        let (Followed { dart, across }, anchor) = match (followed, level.board.anchor(node)) {
            (None, None) => {
                let rows = past.applications()[time].rewrite.rows();
                return (level.row < rows).then_some(Cell { time, row: level.row, node });
            }
            (followed, anchor) => followed.zip(anchor)?,
        };
        // Within a script, earlier calls may have reshaped the orbit, or deleted the dart.
        let now =
            Some(self.search.end.at(time)).filter(|now| time == times.start || now.contains(dart));
        let now = now.unwrap_or(self.search.end.at(times.start));
        let anchored = |dart: Dart| past.cell_as(dart, anchor, times.clone(), is_call);
        // The steps that were not there when the mark was made.
        let ranks = &self.search.ranks;
        let is_later = |time: usize| {
            ranks.of(past.applications()[time].step).is_none_or(|r| Some(r) > ranks.of(level.step))
        };
        let stand_ins = |label| seam::stand_ins(now, dart, label, is_later);
        if let Some(label) = across {
            let relinks = pattern.left.link(anchor, label) != pattern.right.link(anchor, label);
            let offered = stand_ins(label).find_map(|dart| anchored(now.link(dart, label)));
            return offered.filter(|_| relinks || !level.event.is_through());
        }
        anchored(dart)
            .or_else(|| {
                let orbit = now.orbit(dart, level.origin);
                orbit.into_iter().filter_map(anchored).min_by_key(|cell| cell.time)
            })
            .or_else(|| {
                // The step may have gone to another piece of the corner that held this dart.
                let corner = Some(pattern.implicit_type(anchor))
                    .filter(|corner| corner.is_rigid() && level.event == Event::Creation)?;
                sides(corner, level.origin).flat_map(stand_ins).find_map(anchored)
            })
    }

    /// Moves the branch to the dart of a cell. One that stood in for a missing dart, and was only
    /// rewritten, still does.
    fn take(&self, branch: &mut Branch, across: Option<u8>, Cell { time, row, node }: Cell) {
        let application = &self.search.end.past.applications()[time];
        let across = across.filter(|_| application.board.pattern().is_preserved(node));
        let taken = Followed { dart: application.rewrite.dart(row, node), across };
        branch.time = time + 1;
        branch.followed =
            Some(Followed { dart: taken.resolve(self.search.end.at(time + 1)), across });
    }
}
