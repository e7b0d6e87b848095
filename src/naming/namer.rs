//! The ids of darts that Booleans have had a say in.
//!
//! An id is read backwards through the rules, as a history record is, until it comes to a Boolean.
//! How it goes on depends on what it follows there:
//!
//! | It follows | The id begins with |
//! |---|---|
//! | a face | the ids of each face that this lies in |
//! | a solid | the ids of the operands, or of some faces of a solid that is new |
//! | an edge along old ones | their ids |
//! | a vertex, at a dart that was kept | that dart's id from before |
//! | any other edge or vertex | the faces that meet there |
//!
//! An edge has one more id, by the faces that it lies between when it is picked.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean_mark::{BETWEEN, BooleanMark};
use super::provenance::OriginId;
use super::{
    Cell, Kind, Mark, Moment, Origin, OriginKind, PersistentId, PersistentName, Provenance,
};
use crate::gmap::{Dart, Links, OrbitType};

/// How many ids of its anchor a face is known by.
const ANCHOR_IDS: usize = 8;

/// How many ids are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Detail {
    /// All, for the cell that is named.
    Full,
    /// One for each origin, for a face that only meets or bounds it.
    Brief,
    /// One in all, for what those faces are known by in turn.
    Least,
}

type Ids = Rc<Vec<PersistentId>>;

pub(super) struct Namer<'p> {
    now: Moment<'p>,
    of_origins: FxHashMap<(OriginId, Detail), Ids>,
    of_operands: FxHashMap<usize, Ids>,
}

/// An id on its way back.
struct Reader<I> {
    unread: I,
    next: Option<Cell>,
    follows: OrbitType,
    /// The marks that have been read, the latest first.
    ending: Vec<Mark>,
}

impl<'p> Namer<'p> {
    pub fn new(now: Moment<'p>) -> Self {
        Self { now, of_origins: FxHashMap::default(), of_operands: FxHashMap::default() }
    }

    /// The ids of some darts of one orbit. There is at least one.
    pub fn ids(&mut self, darts: &[Dart], orbit_type: OrbitType) -> Vec<PersistentId> {
        let mut ids = self.ids_at(darts, orbit_type, self.now.time, Detail::Full);
        let picked = self.now.past.id(darts[0], self.now.time);
        if let Some(at) = ids.iter().position(|id| *id == picked) {
            ids[..=at].rotate_right(1);
        }
        let present = self.present_faces(darts[0], orbit_type, self.now.time);
        ids.truncate(PersistentName::MAX_IDS - usize::from(present.is_some()));
        ids.extend(present);
        ids
    }

    /// An id for each origin of the face of a dart.
    pub fn brief_face(&mut self, dart: Dart) -> Vec<PersistentId> {
        self.ids_at(&[dart], OrbitType::SIDE, self.now.time, Detail::Brief)
    }

    fn ids_at(
        &mut self,
        darts: &[Dart],
        orbit_type: OrbitType,
        time: usize,
        detail: Detail,
    ) -> Vec<PersistentId> {
        let past = self.now.past;
        let reader = |&dart: &Dart| {
            let mut unread = past.back_from(dart, time);
            Reader { next: unread.next(), unread, follows: orbit_type, ending: Vec::new() }
        };
        let mut readers: Vec<_> = darts.iter().map(reader).collect();
        let mut found = Found::default();
        while let Some(time) = readers.iter().filter_map(|reader| Some(reader.next?.time)).max() {
            let board = &past.applications()[time].board;
            let mut cuts = Vec::new();
            let mut passed_by = Vec::new();
            for (at, reader) in readers.iter_mut().enumerate() {
                let Some(cell) = reader.next.filter(|cell| cell.time == time) else {
                    passed_by.push(at);
                    continue;
                };
                reader.next = reader.unread.next();
                if let Some(provenance) = past.provenance(time) {
                    self.read_boolean(reader, (at, cell), provenance, detail, &mut found);
                    continue;
                }
                let entry = board.entry(cell.node, reader.follows);
                cuts.extend(entry.is_cut.then_some((reader.follows, entry.origin)));
                reader.follows = entry.origin;
                reader.ending.push(past.mark(cell));
                if reader.next.is_none() {
                    found.add(at, &[], &reader.ending);
                }
            }
            for at in passed_by {
                let cut = cuts.iter().find(|(parted, _)| *parted == readers[at].follows);
                readers[at].follows = cut.map_or(readers[at].follows, |&(_, origin)| origin);
            }
        }
        found.into_ids(Kind::of(orbit_type))
    }

    fn read_boolean<I>(
        &mut self,
        reader: &mut Reader<I>,
        (at, cell): (usize, Cell),
        provenance: &Provenance,
        detail: Detail,
        found: &mut Found,
    ) {
        let is_created = cell.node == Provenance::CREATED;
        let beginnings = match (Kind::of(reader.follows), provenance.face_at(cell)) {
            (Kind::Solid, _) => {
                // A dart that was kept goes on to tell its own operand.
                reader.next = reader.next.filter(|_| !is_created);
                if found.is_first(cell.time, None, &reader.ending) {
                    let operands = self.operand_ids(cell.time, provenance);
                    operands.iter().for_each(|id| found.add(at, &id.0, &reader.ending));
                }
                return;
            }
            (Kind::Face, Some(face)) if !found.is_first(cell.time, Some(face), &reader.ending) => {
                Vec::new()
            }
            (Kind::Face, Some(face)) => {
                let origins = provenance.new_faces[face].shares.iter().map(|share| &share.origin);
                origins.flat_map(|origin| self.origin_ids(origin, detail).to_vec()).collect()
            }
            (Kind::Edge, Some(_)) => {
                let (ids, is_kept) = self.edge_ids(cell, provenance, detail, &reader.ending, found);
                ids.iter().for_each(|id| found.add(at, &id.0, &reader.ending));
                // A dart that was kept on its edge goes on to tell that edge itself.
                reader.next = reader.next.filter(|_| is_kept);
                return;
            }
            (Kind::Vertex, _) | (_, None) if !is_created => return,
            (kind, _) => {
                let (id, is_seam) = self.meeting(cell, kind, detail);
                if is_seam {
                    found.of_seams.push(joined(&id.0, &reader.ending));
                }
                Vec::from_iter((!is_seam).then_some(id))
            }
        };
        reader.next = None;
        beginnings.iter().for_each(|id| found.add(at, &id.0, &reader.ending));
    }

    /// The ids of the old edges that a dart's edge runs along, and of its faces if it is more than
    /// those. Also tells whether the dart was on one of them itself, which is then left out.
    fn edge_ids(
        &mut self,
        cell: Cell,
        provenance: &Provenance,
        detail: Detail,
        ending: &[Mark],
        found: &mut Found,
    ) -> (Vec<PersistentId>, bool) {
        let past = self.now.past;
        let dart = past.applications()[cell.time].rewrite.dart(cell.row, cell.node);
        let along = provenance.heirs.iter().filter(|heir| heir.new == dart && heir.is_of_same_edge);
        let olds: Vec<_> = along.map(|heir| heir.old).collect();
        let is_inner = provenance.face_at(cell).is_some_and(|it| provenance.new_faces[it].is_inner);
        let mut ids = Vec::new();
        for &old in olds.iter().filter(|&&old| old != dart) {
            let mut of_old = self.ids_at(&[old], OrbitType::of(&[0]), cell.time, detail);
            if past.old_face(old, cell.time).is_some_and(|face| face.is_of_tool) {
                let mark = self.mark(cell.time, BooleanMark::LeftByTool { is_inner });
                of_old.iter_mut().for_each(|id| id.0.push(mark.clone()));
            }
            ids.extend(of_old);
        }
        if olds.is_empty() || provenance.on_new_stretches.binary_search(&dart).is_ok() {
            match self.meeting(cell, Kind::Edge, detail) {
                (id, true) => found.of_seams.push(joined(&id.0, ending)),
                (id, false) => ids.push(id),
            }
        }
        (ids, olds.contains(&dart))
    }

    /// For an edge that a Boolean has been the last to relink, the faces that it now lies between.
    /// Its other ids tell how it came about, by faces that may have been merged or cut away since.
    fn present_faces(
        &mut self,
        dart: Dart,
        orbit_type: OrbitType,
        time: usize,
    ) -> Option<PersistentId> {
        let past = self.now.past;
        if Kind::of(orbit_type) != Kind::Edge || !past.has_booleans(time) {
            return None;
        }
        let last_relinking = |dart| {
            let times = past.cells(dart, 0).map(|cell| cell.time).filter(|&it| it < time);
            times.into_iter().find(|&it| past.applications()[it].rewrite.changes_links())
        };
        let last = last_relinking(dart).max(last_relinking(self.now.at(time).across_edge(dart)))?;
        past.provenance(last)?;
        let after = self.now.at(last + 1);
        let (first, second) = (after.orbit(dart, OrbitType::SIDE), after.across_edge(dart));
        if first.contains(&second) || after.is_cavity_seam(dart) {
            return None;
        }
        let is_own = |other| first.contains(&other);
        let ends = [dart, after.link(dart, 0)].map(|end| across_corner(after, end, is_own));
        let mut face = |dart| self.ids_at(&[dart], OrbitType::SIDE, after.time, Detail::Brief);
        let faces = [face(dart), face(second), shortest(face(ends[0])), shortest(face(ends[1]))];
        let mark = self.mark(last, BooleanMark::Meeting(&[]));
        Some(PersistentId(vec![Mark { node: BETWEEN.into(), faces: Some(faces.into()), ..mark }]))
    }

    fn operand_ids(&mut self, time: usize, provenance: &Provenance) -> Ids {
        if let Some(known) = self.of_operands.get(&time) {
            return known.clone();
        }
        if provenance.is_new_solid {
            let faces = &provenance.new_faces;
            let spread = faces.iter().step_by(faces.len().div_ceil(ANCHOR_IDS));
            let origins = spread.flat_map(|face| &face.shares).map(|share| &share.origin);
            let ids = origins.flat_map(|origin| self.origin_ids(origin, Detail::Full).to_vec());
            let ids = Rc::new(ids.collect());
            return self.of_operands.entry(time).or_insert(ids).clone();
        }
        // Earlier ones first, so that a long chain of Booleans takes no deep stack.
        let past = self.now.past;
        let earlier =
            past.back_from(provenance.solid, time).filter(|it| past.provenance(it.time).is_some());
        let unknown: Vec<_> =
            earlier.take_while(|it| !self.of_operands.contains_key(&it.time)).collect();
        for cell in unknown.into_iter().rev() {
            past.provenance(cell.time).map(|provenance| self.operand_ids(cell.time, provenance));
        }
        let mut ids = self.ids_at(&[provenance.solid], OrbitType::VOLUME, time, Detail::Full);
        if let Some(tool) = provenance.tool.as_ref().filter(|tool| tool.is_joined) {
            let mark = self.mark(time, BooleanMark::LeftByTool { is_inner: false });
            let of_tool = self.ids_at(&tool.darts, OrbitType::VOLUME, time, Detail::Full);
            ids.extend(of_tool.iter().map(|id| joined(&id.0, std::slice::from_ref(&mark))));
        }
        ids.truncate(PersistentName::MAX_IDS);
        self.of_operands.entry(time).or_insert(Rc::new(ids)).clone()
    }

    fn origin_ids(&mut self, origin: &Origin, detail: Detail) -> Ids {
        if let Some(known) = self.of_origins.get(&(origin.id, detail)) {
            return known.clone();
        }
        let (mut ids, mark) = match &origin.kind {
            OriginKind::Face(dart) => {
                (self.orbit_ids(&[*dart], OrbitType::SIDE, origin.time(), detail), None)
            }
            OriginKind::LeftByTool { origin, is_inner } => {
                let mark = BooleanMark::LeftByTool { is_inner: *is_inner };
                (self.origin_ids(origin, detail).to_vec(), Some(mark))
            }
            OriginKind::Made { anchors, anchor_type, anchor_time, role } => {
                let ids = self.orbit_ids(anchors, *anchor_type, *anchor_time, detail);
                let (present, ids): (Vec<_>, Vec<_>) =
                    ids.into_iter().partition(PersistentId::tells_present_faces);
                let spread = ids.iter().step_by(ids.len().div_ceil(ANCHOR_IDS));
                (
                    spread.chain(present.first()).cloned().collect(),
                    Some(BooleanMark::Made { anchor_type: *anchor_type, role }),
                )
            }
        };
        if detail != Detail::Full {
            ids = shortest(ids);
        }
        if let Some(mark) = mark.map(|mark| self.mark(origin.time(), mark)) {
            ids.iter_mut().for_each(|id| id.0.push(mark.clone()));
        }
        self.of_origins.entry((origin.id, detail)).or_insert(Rc::new(ids)).clone()
    }

    fn orbit_ids(
        &mut self,
        darts: &[Dart],
        orbit_type: OrbitType,
        time: usize,
        detail: Detail,
    ) -> Vec<PersistentId> {
        let moment = self.now.at(time);
        let mut ids = Vec::new();
        for &dart in darts {
            let mut orbit = Vec::new();
            match (Kind::of(orbit_type), detail) {
                (Kind::Solid, _) | (_, Detail::Brief | Detail::Least) => {
                    moment.collect_orbit(dart, orbit_type, ANCHOR_IDS, &mut orbit);
                }
                _ => orbit = moment.spread(dart, orbit_type),
            }
            let detail = if detail == Detail::Full { detail } else { Detail::Least };
            ids.extend(self.ids_at(&orbit, orbit_type, time, detail));
            if detail == Detail::Full {
                ids.extend(self.present_faces(dart, orbit_type, time));
            }
        }
        ids
    }

    /// The id of a created dart, and whether that lies on a seam.
    fn meeting(&mut self, cell: Cell, kind: Kind, detail: Detail) -> (PersistentId, bool) {
        let (past, after) = (self.now.past, self.now.at(cell.time + 1));
        let dart = past.applications()[cell.time].rewrite.dart(cell.row, cell.node);
        let face = past.boolean_face(dart, after.time);
        let is_own = |other| face.is_some() && past.boolean_face(other, after.time) == face;
        let mut darts = vec![dart, after.across_edge(dart)];
        if kind == Kind::Vertex || detail == Detail::Full {
            darts.push(across_corner(after, dart, is_own));
        }
        if kind == Kind::Edge && detail == Detail::Full {
            darts.push(across_corner(after, after.link(dart, 0), is_own));
        }
        let is_seam = face.is_none() || is_own(darts[1]);
        let ids_of = |(at, &dart): (usize, &Dart)| {
            let inner = if detail == Detail::Full { Detail::Brief } else { Detail::Least };
            // The seam of a cavity has no face of its own.
            let dart = if face.is_none() {
                past.provenance(cell.time).map_or(dart, |it| it.made_from[cell.row])
            } else {
                dart
            };
            let time = if past.birth(dart) == cell.time || after.contains(dart) {
                after.time
            } else {
                cell.time
            };
            let ids = self.ids_at(&[dart], OrbitType::SIDE, time, inner);
            // For an edge, the faces at its ends only tell its direction.
            if detail != Detail::Full || (kind == Kind::Edge && at >= 2) {
                shortest(ids)
            } else {
                ids
            }
        };
        let faces: Arc<[_]> = darts.iter().enumerate().map(ids_of).collect();
        let mark = Mark { faces: Some(faces), ..self.mark(cell.time, BooleanMark::Meeting(&[])) };
        (PersistentId(vec![mark]), is_seam)
    }

    fn mark(&self, time: usize, mark: BooleanMark<'_>) -> Mark {
        let application = &self.now.past.applications()[time];
        let (step, call) = (application.step, application.call.clone());
        Mark { step, node: mark.to_string().into(), call, faces: None }
    }
}

/// A dart of the face across the other edge at a dart's corner, which is not a seam.
pub(super) fn across_corner(moment: Moment<'_>, dart: Dart, is_own: impl Fn(Dart) -> bool) -> Dart {
    let mut across = moment.across_edge(moment.link(dart, 1));
    let mut passed = FxHashSet::default();
    while is_own(across) && passed.insert(across) {
        across = moment.across_edge(moment.link(across, 1));
    }
    across
}

/// The ids that readers have come to.
#[derive(Default)]
struct Found {
    /// Each with the place of its dart.
    ids: Vec<(usize, PersistentId)>,
    /// Seams are drawn anew by every Boolean, so their ids are a last resort.
    of_seams: Vec<PersistentId>,
    seen: FxHashSet<(usize, Option<usize>, Vec<Mark>)>,
}

impl Found {
    fn add(&mut self, dart: usize, beginning: &[Mark], ending: &[Mark]) {
        self.ids.push((dart, joined(beginning, ending)));
    }

    /// Whether no other reader has come to this face or solid of a Boolean by the same marks.
    fn is_first(&mut self, time: usize, face: Option<usize>, ending: &[Mark]) -> bool {
        self.seen.insert((time, face, ending.to_vec()))
    }

    fn into_ids(mut self, kind: Kind) -> Vec<PersistentId> {
        self.ids.sort_by_key(|&(dart, _)| dart);
        let is_of_meeting = |(_, id): &(usize, PersistentId)| id.0[0].faces.is_some();
        // Without its Boolean, a meeting may be found on the tool, which is another solid.
        if kind == Kind::Solid && !self.ids.iter().all(is_of_meeting) {
            self.ids.retain(|id| !is_of_meeting(id));
        }
        let mut seen = FxHashSet::default();
        let ids: Vec<_> =
            self.ids.into_iter().map(|(_, id)| id).filter(|id| seen.insert(id.clone())).collect();
        if ids.is_empty() { self.of_seams } else { ids }
    }
}

/// `ending` is given backwards.
fn joined(beginning: &[Mark], ending: &[Mark]) -> PersistentId {
    PersistentId(beginning.iter().chain(ending.iter().rev()).cloned().collect())
}

fn shortest(ids: Vec<PersistentId>) -> Vec<PersistentId> {
    Vec::from_iter(ids.into_iter().min_by_key(PersistentId::size))
}
