//! Edges and vertices that Booleans have made, which are found where their faces meet.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Followed, Matching, Reach, Search, Seeker, Tracer};
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::namer::across_corner;
use crate::naming::{End, Kind, OriginKind, Passage, PersistentId};

/// All the darts of the faces that some ids match at a time.
#[derive(Default)]
pub(super) struct FoundFaces<'a>(FxHashMap<(&'a [PersistentId], usize), Rc<FxHashSet<Dart>>>);

impl<'a> Tracer<'_, '_, 'a> {
    /// If the id begins with a meeting, starts a branch at each place where its faces meet.
    pub(super) fn start_at_meeting(&mut self) {
        let Some(&level) = self.levels.first() else { return };
        let Some(BooleanMark::Meeting(faces)) = level.boolean else { return };
        self.forks.clear();
        let (past, kind) = (self.search.end.past, Kind::of(level.orbit_type));
        for time in self.times_to_look() {
            self.search.reads.note_time(time);
            for dart in self.search.meetings(faces, kind, time).into_iter().rev() {
                let mut branch = Branch {
                    followed: Some(Followed { dart, across: None }),
                    next: 1,
                    position: past.position(past.applications()[time - 1].step).unwrap_or(0),
                    time,
                    created_at: self.search.ranks.of(level.step).unwrap_or(0),
                    ..Branch::default()
                };
                self.note(&mut branch, level.step, Passage::Taken(level.event), level.orbit_type);
                self.forks.push(branch);
            }
            if !self.forks.is_empty() {
                return;
            }
        }
        let end = if self.search.done_by(level.step).is_some() {
            End::NotMeeting
        } else {
            End::NotCreated
        };
        let mut branch = Branch { time: past.start(self.places[0]), ..Branch::default() };
        self.note(&mut branch, level.step, Passage::Ended(end), level.orbit_type);
    }

    /// After a reordering, it may be another Boolean that brings the faces together. So they are
    /// looked for after the last one before the id's next mark, and only then after the id's own.
    fn times_to_look(&self) -> Vec<usize> {
        let (past, end) = (self.search.end.past, self.search.end.time);
        let calls_of = |level: usize| {
            let times = past.span(self.places[level]).filter(move |&time| time < end);
            times.filter(move |&time| {
                past.applications()[time].call.as_deref() == self.levels[level].call
            })
        };
        let next = self.schedule.iter().find(|&&(_, level)| level > 0);
        let (first, last) = match next {
            None => (end, end),
            Some(&(place, level)) => {
                let start = past.start(place).min(end);
                (
                    calls_of(level).next().unwrap_or(start),
                    calls_of(level).next_back().unwrap_or(start),
                )
            }
        };
        let after_last_boolean = |before: usize| {
            let earlier = &past.booleans[..past.booleans.partition_point(|&time| time < before)];
            earlier.last().map(|time| time + 1)
        };
        let after_own = calls_of(0).map(|time| time + 1).filter(|&time| time <= last);
        let own_place = Some(past.start(self.places[0]).min(first));
        let mut times: Vec<_> = after_last_boolean(first).into_iter().collect();
        self.search.reads.note_time(times.first().copied().unwrap_or(0));
        for time in after_own.rev().chain(own_place) {
            if time > 0 && !times.contains(&time) {
                times.push(time);
            }
        }
        times
    }
}

impl<'a> Search<'a, '_> {
    /// A branch goes on in all the pieces of an edge that its own was merged into. This ends it at
    /// those that lie between other faces than an id tells of.
    pub(super) fn keep_between_faces(&mut self, id: &'a PersistentId, matching: &mut Matching<'a>) {
        let Some(BooleanMark::Meeting(faces)) = BooleanMark::read(&id.0[0]) else { return };
        if Kind::of(self.orbit_type) != Kind::Edge || matching.targets().next().is_none() {
            return;
        }
        let end = self.end;
        let [own, other] = [0, 1].map(|side| self.darts_of(&faces[side], end.time));
        let is_between = |edge: Dart| {
            let across = end.across_edge(edge);
            own.contains(&edge) && other.contains(&across)
                || own.contains(&across) && other.contains(&edge)
        };
        // An added step may put a new face beside an edge, which is the same edge for all that.
        let may_have_new_faces =
            self.new_steps.has_added_steps() && !matching.targets().any(is_between);
        let has_new_face = |edge: Dart| {
            [edge, end.across_edge(edge)].into_iter().any(|side| self.is_of_added_step(side))
        };
        let is_kept = |edge| is_between(edge) || may_have_new_faces && has_new_face(edge);
        matching.end_targets(end.time, |edge| (!is_kept(edge)).then_some(End::NotMeeting));
    }

    /// Whether an added rule has touched a dart, or an added operation has made its face for a cell.
    /// A face that another solid brings along has edges of its own.
    fn is_of_added_step(&self, dart: Dart) -> bool {
        let (past, end) = (self.end.past, self.end.time);
        let is_added = |time: usize| self.ranks.of(past.applications()[time].step).is_none();
        let mut touches = past.cells(dart, 0).map(|cell| cell.time).filter(|&time| time < end);
        let shares = past.new_face(dart, end).into_iter().flat_map(|(_, face)| &face.shares);
        let mut made = shares.filter(|it| matches!(it.origin.kind, OriginKind::Made { .. }));
        touches.any(|time| past.provenance(time).is_none() && is_added(time))
            || made.any(|share| is_added(share.origin.time()))
    }

    /// As [`Self::keep_between_faces`], for an edge that no Boolean had changed when it was picked.
    /// Its own ids tell its faces, and the pieces that have the most of those are kept.
    pub(super) fn keep_beside_own_faces(
        &mut self,
        ids: &'a [PersistentId],
        matching: &mut Matching<'a>,
    ) {
        let (end, orbit_type) = (self.end, self.orbit_type);
        if Kind::of(orbit_type) != Kind::Edge {
            return;
        }
        let is_of_boolean = |edge: Dart| !end.past.is_made_by_rules(edge, orbit_type);
        let edges: Vec<_> = matching.targets().filter(|&edge| is_of_boolean(edge)).collect();
        if edges.is_empty() || end.group(&edges, orbit_type).iter().all(|&first| first == 0) {
            return;
        }
        let faces = self.darts_of(ids, end.time);
        let sides = |edge: Dart| [edge, end.across_edge(edge)];
        let own_sides = |edge: Dart| sides(edge).iter().filter(|it| faces.contains(it)).count();
        let most = edges.iter().copied().map(own_sides).max().unwrap_or(0);
        let has_new_face = |edge: Dart| {
            sides(edge).into_iter().any(|it| !faces.contains(&it) && self.is_of_added_step(it))
        };
        let is_astray = |edge: Dart| {
            let own = own_sides(edge);
            is_of_boolean(edge) && own < most && (own == 0 || !has_new_face(edge))
        };
        matching.end_targets(end.time, |edge| is_astray(edge).then_some(End::NotMeeting));
    }

    fn meetings(&mut self, faces: &'a [Vec<PersistentId>], kind: Kind, time: usize) -> Vec<Dart> {
        let moment = self.end.at(time);
        let (own, other) = (self.darts_of(&faces[0], time), self.darts_of(&faces[1], time));
        let is_seam_wanted = faces[0] == faces[1];
        let is_within_face =
            |dart| moment.orbit(dart, OrbitType::SIDE).contains(&moment.link(dart, 2));
        let meets = |&dart: &Dart| {
            let across = moment.across_edge(dart);
            across != dart
                && other.contains(&across)
                && (is_seam_wanted || !own.contains(&across) || !is_within_face(dart))
        };
        let mut darts: Vec<_> = own.iter().copied().filter(meets).collect();
        darts.sort_unstable();
        if darts.is_empty() {
            return darts;
        }
        let ends: Vec<_> = faces[2..].iter().map(|ids| self.darts_of(ids, time)).collect();
        let has_end = |dart, end: usize| {
            let third = across_corner(moment, dart, |it| own.contains(&it) && is_within_face(it));
            ends.get(end).is_some_and(|face| face.contains(&third))
        };
        if kind == Kind::Vertex {
            darts.retain(|&dart| has_end(dart, 0));
            return darts;
        }
        let agreement =
            |dart| u8::from(has_end(dart, 0)) + u8::from(has_end(moment.link(dart, 0), 1));
        darts.retain(|&dart| {
            let far = moment.link(dart, 0);
            (agreement(dart), far) > (agreement(far), dart)
        });
        darts
    }

    fn darts_of(&mut self, ids: &'a [PersistentId], time: usize) -> Rc<FxHashSet<Dart>> {
        let (end, board, order) = (self.end.at(time), self.board, &self.order);
        let reads = self.reads;
        let find = || {
            let last_step = end.past.applications()[time - 1].step;
            let position = end.past.position(last_step).map_or(0, |position| position + 1);
            let seeker = Seeker { end, position, reach: Reach::Marked, board, reads };
            let mut darts = FxHashSet::default();
            for face in seeker.find_ids(ids, OrbitType::SIDE, order).targets() {
                if !darts.contains(&face) {
                    darts.extend(end.orbit(face, OrbitType::SIDE));
                }
            }
            Rc::new(darts)
        };
        self.found_faces.0.entry((ids, time)).or_insert_with(find).clone()
    }
}
