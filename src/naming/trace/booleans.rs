//! What a branch does at a Boolean.
//!
//! A Boolean is always new to a branch: with other sizes it may part a cell that it once left
//! whole. So the branch goes on in every heir, and the name chooses among them at the end.

use rustc_hash::FxHashSet;

use super::{Branch, Ended, Followed, Tracer};
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::provenance::{self, OriginId};
use crate::naming::{
    Cell, End, Kind, Moment, OldFace, Origin, OriginKind, Passage, Provenance, StepId,
};

/// Where a branch goes on.
#[derive(Clone, Copy)]
struct Heir {
    dart: Dart,
    origin: Option<OriginId>,
    time: usize,
}

/// One dart's passage through one Boolean.
struct Crossing<'a> {
    /// Just before the Boolean.
    before: Moment<'a>,
    provenance: &'a Provenance,
    dart: Dart,
    /// Where the dart is matched, if it is.
    cell: Option<Cell>,
    orbit_type: OrbitType,
    origin: Option<OriginId>,
    /// For a cell of the tool, the part of a split that the name asks for.
    wants_inner: Option<bool>,
}

impl Tracer<'_, '_, '_> {
    /// The first Boolean from the branch's time on that may concern the orbit of its dart.
    pub(super) fn next_boolean(&self, branch: &Branch, dart: Dart, until: usize) -> Option<usize> {
        let past = self.search.end.past;
        let first_of = |times: &[usize]| {
            let next = times.get(times.partition_point(|&time| time < branch.time));
            next.copied().filter(|&time| time < until)
        };
        let earliest = first_of(&past.booleans)?;
        let kind = Kind::of(self.follows(branch));
        // To its face, it is nothing that a seam beside the dart has changed.
        let concerns = |&cell: &Cell| match past.provenance(cell.time) {
            Some(provenance) if kind == Kind::Face && cell.node == Provenance::MATCHED => {
                provenance.old_face_at(cell).is_some()
                    || past.death(dart, self.search.end.map) == Some(cell.time)
            }
            other => other.is_some(),
        };
        let cells = past.cells(dart, earliest).filter(|cell| cell.time < until);
        let touch = cells.filter(concerns).last().map(|cell| cell.time);
        let is_solid = kind == Kind::Solid;
        touch.into_iter().chain(first_of(&past.partings).filter(|_| is_solid)).min()
    }

    /// Takes a branch through the Boolean just before its time.
    pub(super) fn pass_boolean(
        &mut self,
        branch: &mut Branch,
        followed: Followed,
        provenance: &Provenance,
    ) -> Result<(), Ended> {
        let before = self.search.end.at(branch.time - 1);
        let application = &before.past.applications()[before.time];
        let wants_inner = self.waiting(branch).find_map(|level| match level.boolean? {
            BooleanMark::LeftByTool { is_inner } => (level.step == application.step
                && level.call == application.call.as_deref())
            .then_some(is_inner),
            _ => None,
        });
        let crossing = Crossing {
            before,
            provenance,
            dart: followed.dart,
            cell: before
                .past
                .cells(followed.dart, before.time)
                .last()
                .filter(|it| it.time == before.time),
            orbit_type: self.follows(branch),
            origin: branch.origin,
            wants_inner,
        };
        let (event, heirs) = crossing.heirs();
        let passage = match self.search.ranks.of(application.step) {
            _ if heirs.is_empty() => Passage::Ended(End::Deleted),
            None => Passage::Added(event),
            Some(_) if event < Event::Modification => Passage::Taken(event),
            Some(_) => Passage::Survived,
        };
        if let [only] = heirs[..]
            && only.dart == followed.dart
            && passage == Passage::Survived
        {
            branch.origin = only.origin;
            return Ok(());
        }
        self.go_on_in(branch, &heirs, passage, (application.step, crossing.orbit_type))
    }

    /// Takes the mark of a face that the step has made for the branch's cell, if it has.
    pub(super) fn take_made_face(
        &mut self,
        branch: &mut Branch,
        at: usize,
        role: &str,
        until: usize,
    ) -> Result<(), Ended> {
        let (level, past) = (self.levels[at], self.search.end.past);
        let mut heirs = Vec::new();
        let mut made_for = None;
        for time in (branch.time..until)
            .filter(|&time| past.applications()[time].call.as_deref() == level.call)
        {
            let faces = past.provenance(time).into_iter().flat_map(|it| &it.new_faces);
            for (face, share) in
                faces.flat_map(|face| face.shares.iter().map(move |share| (face, share)))
            {
                let OriginKind::Made { anchors, anchor_time, role: own, .. } = &share.origin.kind
                else {
                    continue;
                };
                let is_candidate = share.origin.time() == time && **own == *role;
                if !is_candidate
                    || *anchor_time < branch.time
                    || made_for.is_some_and(|it| it != *anchor_time)
                {
                    continue;
                }
                self.drift(branch, *anchor_time)?;
                let Some(followed) = branch.followed else { return Ok(()) };
                let darts = [&[followed.dart], &anchors[..]].concat();
                if self.search.end.at(*anchor_time).group(&darts, level.origin)[1..].contains(&0) {
                    made_for = Some(*anchor_time);
                    heirs.push(Heir {
                        dart: face.dart,
                        origin: Some(share.origin.id),
                        time: time + 1,
                    });
                }
            }
        }
        if heirs.is_empty() {
            return Ok(());
        }
        self.pass_waiting(branch, at);
        branch.next = at + 1;
        branch.created_at = self.search.ranks.of(level.step).unwrap_or(branch.created_at);
        branch.followed = Some(Followed { dart: heirs[0].dart, across: None });
        self.go_on_in(branch, &heirs, Passage::Taken(level.event), (level.step, level.orbit_type))
    }

    /// Moves the branch to the first heir, and forks for the others.
    fn go_on_in(
        &mut self,
        branch: &mut Branch,
        heirs: &[Heir],
        passage: Passage,
        (step, orbit_type): (StepId, OrbitType),
    ) -> Result<(), Ended> {
        let before = *branch;
        let moved_to = |&Heir { dart, origin, time }: &Heir| Branch {
            followed: before.followed.map(|it| Followed { dart, ..it }),
            origin,
            time,
            ..before
        };
        *branch = heirs.first().map_or(before, moved_to);
        self.note(branch, step, passage.clone(), orbit_type);
        let waiting = self.forks.len();
        for mut fork in heirs.iter().skip(1).map(moved_to) {
            if self.forked.insert(Branch { tip: None, ..fork }) {
                self.note(&mut fork, step, passage.clone(), orbit_type);
                self.forks.push(fork);
            }
        }
        self.forks[waiting..].reverse();
        if heirs.is_empty() { Err(Ended) } else { Ok(()) }
    }
}

impl Crossing<'_> {
    fn after(&self) -> Moment<'_> {
        self.before.at(self.before.time + 1)
    }

    fn at(&self, dart: Dart) -> Heir {
        Heir { dart, origin: self.origin, time: self.before.time + 1 }
    }

    /// The dart's own orbit comes first.
    fn heirs(&self) -> (Event, Vec<Heir>) {
        let old_face = self.cell.and_then(|cell| self.provenance.old_face_at(cell));
        let tool =
            self.provenance.tool.as_ref().filter(|_| old_face.is_some_and(|face| face.is_of_tool));
        if tool.is_some_and(|tool| tool.is_kept) && self.wants_inner.is_none() {
            return (Event::NoEffect, vec![self.at(self.dart)]);
        }
        let mut is_merged = false;
        let mut heirs = match (Kind::of(self.orbit_type), old_face) {
            (Kind::Solid, _) if tool.is_some_and(|tool| !tool.is_joined) => Vec::new(),
            (Kind::Solid, _) => self.pieces(tool.is_some()),
            (Kind::Face, Some(old_face)) => self.faces(old_face, &mut is_merged),
            (Kind::Face, None) => {
                Vec::from_iter(self.after().contains(self.dart).then(|| self.at(self.dart)))
            }
            (kind, _) => self.edges_or_vertices(kind),
        };
        let event = match heirs.len() {
            2.. => Event::Split,
            _ if is_merged => Event::Merge,
            _ => Event::Modification,
        };
        if tool.is_some() && self.is_used_again() {
            heirs.push(self.at(self.dart));
        }
        (event, heirs)
    }

    /// Whether the same step goes on to cut another solid with this tool.
    fn is_used_again(&self) -> bool {
        let (past, time) = (self.before.past, self.before.time);
        let next =
            past.cells(self.dart, time + 1).last().map(|cell| &past.applications()[cell.time]);
        let own = &past.applications()[time];
        next.is_some_and(|next| {
            next.provenance.is_some() && (next.step, &next.call) == (own.step, &own.call)
        })
    }

    fn pieces(&self, is_of_tool: bool) -> Vec<Heir> {
        let (pieces, after) = (&self.provenance.pieces, self.after());
        let is_alive = !is_of_tool && after.contains(self.dart);
        let is_operand = || {
            self.cell.is_some()
                || self.before.group(&[self.dart, self.provenance.solid], OrbitType::VOLUME)[1] == 0
        };
        if is_alive && (pieces.len() <= 1 || !is_operand()) {
            return vec![self.at(self.dart)];
        }
        let darts: Vec<_> =
            is_alive.then_some(self.dart).into_iter().chain(pieces.iter().copied()).collect();
        let firsts = after.group(&darts, self.orbit_type);
        (0..darts.len()).filter(|&at| firsts[at] == at).map(|at| self.at(darts[at])).collect()
    }

    fn faces(&self, old_face: &OldFace, is_merged: &mut bool) -> Vec<Heir> {
        let origin = match old_face.origins[..] {
            [only] => Some(only),
            _ => self.origin.filter(|origin| old_face.origins.contains(origin)),
        };
        // Pieces of one face may meet again, one in the solid and one in the tool.
        let is_followed = |new: &Origin| match origin {
            Some(id) if old_face.is_of_tool => new.is_left_of(id, self.before.time),
            Some(id) => new.id == id,
            None => false,
        };
        let own_face = self.cell.and_then(|cell| self.provenance.face_at(cell));
        let mut heirs = Vec::new();
        for number in old_face.heirs.iter().map(|&number| number as usize) {
            let face = &self.provenance.new_faces[number];
            let share = face.shares.iter().find(|share| is_followed(&share.origin));
            let is_other_part =
                old_face.is_of_tool && self.wants_inner.is_some_and(|it| it != face.is_inner);
            if is_other_part || origin.is_some() && share.is_none() {
                continue;
            }
            *is_merged |= face.shares.len() > old_face.origins.len();
            let heir = Heir { origin: share.map(|share| share.origin.id), ..self.at(face.dart) };
            match own_face == Some(number) {
                true => heirs.insert(0, Heir { dart: self.dart, ..heir }),
                false => heirs.push(heir),
            }
        }
        heirs
    }

    fn is_in_wanted_part(&self, dart: Dart) -> bool {
        let face = || self.before.past.boolean_face(dart, self.after().time);
        let is_inner = || face().is_some_and(|(_, face)| self.provenance.new_faces[face].is_inner);
        self.wants_inner.is_none_or(|wanted| wanted == is_inner())
    }

    fn edges_or_vertices(&self, kind: Kind) -> Vec<Heir> {
        let after = self.after();
        let mut darts = Vec::new();
        for old in self.before.orbit(self.dart, self.orbit_type) {
            let is_replaced = self.before.past.old_face(old, self.before.time).is_some();
            if !is_replaced && after.contains(old) {
                darts.push(old);
            }
            let is_heir = |heir: &&provenance::Heir| match kind {
                Kind::Edge => heir.is_of_same_edge,
                _ => heir.is_at_same_vertex,
            };
            let heirs = self.provenance.heirs_of(old).filter(is_heir).map(|heir| heir.new);
            darts.extend(heirs.filter(|&dart| self.is_in_wanted_part(dart)));
        }
        // Only a new seam can part a corner, and seams are drawn anew by every Boolean.
        if kind == Kind::Vertex && !self.orbit_type.contains(2) {
            darts.truncate(1);
        }
        let mut seen = FxHashSet::default();
        darts.retain(|&dart| {
            let is_first = !seen.contains(&dart);
            if is_first {
                seen.extend(after.orbit(dart, self.orbit_type));
            }
            is_first
        });
        darts.into_iter().map(|dart| self.at(dart)).collect()
    }
}
