//! Everything that has happened to a map, indexed by dart.
//!
//! Each dart holds one handle: its latest *touch*, a cell in the table of an application. Each
//! matched cell remembers the touch before it. Followed from dart to anchor, that chain is the
//! persistent id; followed along one dart, it tells what the dart's links were at any time.
//!
//! A *time* counts applications, and a *position* counts the steps of the timeline.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::spans::Spans;
use super::{Call, Kind, Mark, NewFace, OldFace, Order, PersistentId, Provenance, StepId};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap, MapRenumbering, OrbitType, Renumbering};
use crate::parallel;
use crate::rule::{Node, Rewrite};

/// Searching a table this small beats walking a dart's chain, which may be long.
const SMALL_TABLE: usize = 64;

/// Few ids have more.
const USUAL_MARKS: usize = 16;

/// A number for each cell of each application, rising with time.
type Touch = u32;

/// Where a dart stands in an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub time: usize,
    pub row: usize,
    pub node: Node,
}

#[derive(Clone, Debug)]
pub(crate) struct Application {
    pub step: StepId,
    pub call: Option<Arc<Call>>,
    pub board: Arc<BulletinBoard>,
    pub rewrite: Rewrite,
    /// What a Boolean has made of what.
    pub provenance: Option<Box<Provenance>>,
    /// The touch that each matched dart had before.
    previous: Vec<Touch>,
}

#[derive(Clone, Debug)]
struct Place {
    step: StepId,
    start: usize,
    order_before: Order,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Past {
    applications: Vec<Application>,
    /// For each application: its touches, the darts that it created, and how many steps were applied
    /// before its own.
    touches: Spans,
    births: Spans,
    pub(super) ranks: Vec<usize>,
    latest: Vec<Touch>,
    places: Vec<Place>,
    positions: FxHashMap<StepId, usize>,
    order: Order,
    /// The times of the Booleans, and of those among them that left several pieces.
    pub(super) booleans: Vec<usize>,
    pub(super) partings: Vec<usize>,
    /// The times of the Booleans that made a solid from nothing.
    new_solids: Vec<usize>,
}

impl Past {
    /// Gives a step the next place in the timeline, whether or not it will be applied.
    pub fn begin_step(&mut self, step: StepId) {
        self.positions.insert(step, self.places.len());
        self.places.push(Place { step, start: self.now(), order_before: self.order.clone() });
    }

    /// Whether the handles can number this many more cells.
    pub fn has_room_for(&self, cells: usize) -> bool {
        self.touches.start(self.now()) as usize + cells < Touch::MAX as usize
    }

    /// Adds an application of the step that was begun last.
    pub fn record(&mut self, board: Arc<BulletinBoard>, rewrite: Rewrite, call: Option<Arc<Call>>) {
        let (step, previous) = (self.last_place().step, Vec::new());
        self.push(Application { step, call, board, rewrite, provenance: None, previous });
    }

    /// Adds a Boolean of the step that was begun last.
    pub fn record_boolean(
        &mut self,
        rewrite: Rewrite,
        provenance: Provenance,
        call: Option<Arc<Call>>,
    ) {
        let (step, board) = (self.last_place().step, BulletinBoard::of_booleans());
        let provenance = Some(Box::new(provenance));
        self.push(Application { step, call, board, rewrite, provenance, previous: Vec::new() });
    }

    /// The same for an application of either kind, such as one that was taken out and is redone.
    pub fn push(&mut self, mut application: Application) {
        let Application { step, board, rewrite, provenance, previous, .. } = &mut application;
        previous.clear();
        previous.reserve_exact(rewrite.matched().len());
        match provenance {
            Some(provenance) => self.touch_for_boolean(rewrite, provenance, previous),
            None => self.touch_rows(rewrite, board, previous),
        }
        let place = self.last_place();
        let rank = place.order_before.len();
        if place.start == self.now() {
            self.order = place.order_before.then(*step, *step);
        }
        self.ranks.push(rank);
        self.touches.push(rewrite.matched().len() + rewrite.created().len());
        self.births.push(rewrite.created().len());
        self.applications.push(application);
    }

    fn last_place(&self) -> &Place {
        self.places.last().expect("a step was begun")
    }

    /// The cells of a rule are numbered row by row.
    fn touch_rows(&mut self, rewrite: &Rewrite, board: &BulletinBoard, previous: &mut Vec<Touch>) {
        let (left, width) = (board.pattern().left.len(), board.pattern().width());
        let (first_touch, created) = (self.touches.start(self.now()), width - left);
        let touch = |row: usize, node: usize| first_touch + (row * width + node) as Touch;
        parallel::append_rows(&mut self.latest, rewrite.rows(), created, 0, |_, first, run| {
            for node in left..width {
                let column = run[node - left..].iter_mut().step_by(created).zip(first..);
                column.for_each(|(latest, row)| *latest = touch(row, node));
            }
        });
        let (matched, latest) = (rewrite.matched(), &mut self.latest[..]);
        parallel::resize(previous, matched.len(), 0);
        parallel::fill_rows(previous, 1, |first, batch| {
            for (previous, dart) in batch.iter_mut().zip(&matched[first..]) {
                *previous = latest[dart.index()];
            }
        });
        for node in 0..left {
            let column = matched.iter().skip(node).step_by(left).enumerate();
            column.for_each(|(row, dart)| latest[dart.index()] = touch(row, node));
        }
    }

    /// The matched darts of a Boolean have the first cells, and its created ones the rest.
    fn touch_for_boolean(
        &mut self,
        rewrite: &Rewrite,
        provenance: &Provenance,
        previous: &mut Vec<Touch>,
    ) {
        let (time, first) = (self.now(), self.touches.start(self.now()));
        let first_created = first + rewrite.matched().len() as Touch;
        let matched = rewrite.matched().iter().zip(first..first_created);
        previous.extend(
            matched.map(|(dart, touch)| std::mem::replace(&mut self.latest[dart.index()], touch)),
        );
        self.latest.extend(first_created..first_created + rewrite.created().len() as Touch);
        self.booleans.push(time);
        if provenance.pieces.len() > 1 {
            self.partings.push(time);
        }
        if provenance.is_new_solid {
            self.new_solids.push(time);
        }
    }

    /// Forgets the steps from `position` on, whose applications must have been undone.
    pub fn forget_steps(&mut self, position: usize) {
        let Some(place) = self.places.get(position) else { return };
        self.order = place.order_before.clone();
        for place in self.places.drain(position..) {
            self.positions.remove(&place.step);
        }
    }

    /// Undoes the applications from `time` on and takes them out. The steps keep their places.
    pub fn take_since(
        &mut self,
        time: usize,
        map: &mut GMap,
        may_be_redone: bool,
    ) -> Vec<Application> {
        if let Some(last) = self.places.last().filter(|last| last.start == time) {
            self.order = last.order_before.clone();
        }
        self.touches.truncate(time);
        self.births.truncate(time);
        self.ranks.truncate(time);
        for times in [&mut self.booleans, &mut self.partings, &mut self.new_solids] {
            times.truncate(times.partition_point(|&own| own < time));
        }
        let mut taken: Vec<_> = self.applications.drain(time..).collect();
        for Application { rewrite, previous, .. } in taken.iter_mut().rev() {
            if may_be_redone {
                rewrite.prepare_to_redo(map);
            }
            rewrite.undo(map);
            self.latest.truncate(rewrite.first_created());
            for (dart, touch) in rewrite.matched().iter().zip(previous) {
                self.latest[dart.index()] = *touch;
            }
        }
        taken
    }

    /// Puts all the applications of another past in the places of some of this one's, each of which
    /// must match and create as many darts, and be a Boolean of the same sort.
    pub fn replace(&mut self, other: Self, times: &Renumbering, numbers: &MapRenumbering) {
        let mut touches = Renumbering::keeping_below(0);
        for time in 0..other.now() {
            let [start, end] = [time, time + 1].map(|it| other.touches.start(it) as usize);
            touches.keep(start..end, self.touches.start(times.of(time)) as usize);
        }
        let renumbered = |touch: Touch| touches.of(touch as usize) as Touch;
        for (dart, &touch) in other.latest.iter().enumerate() {
            self.latest[numbers.darts.of(dart)] = renumbered(touch);
        }
        for (time, mut done) in other.applications.into_iter().enumerate() {
            let place = &mut self.applications[times.of(time)];
            done.rewrite.take_place_of(&place.rewrite, numbers);
            done.previous.iter_mut().for_each(|touch| *touch = renumbered(*touch));
            done.provenance.iter_mut().for_each(|it| it.renumber(&numbers.darts, times));
            *place = done;
        }
    }

    pub fn now(&self) -> usize {
        self.applications.len()
    }

    pub fn applications(&self) -> &[Application] {
        &self.applications
    }

    /// Whether any application before a time is a Boolean.
    pub fn has_booleans(&self, time: usize) -> bool {
        self.booleans.first().is_some_and(|&first| first < time)
    }

    /// The board of the application that has left a mark.
    pub fn board_of(&self, mark: &Mark) -> Option<&BulletinBoard> {
        let of_step = &self.applications[self.span(self.position(mark.step)?)];
        of_step.iter().find(|application| application.call == mark.call).map(|it| &*it.board)
    }

    pub fn provenance(&self, time: usize) -> Option<&Provenance> {
        self.applications[time].provenance.as_deref()
    }

    /// The Booleans that have made a solid from nothing, earliest first.
    pub fn new_solids(&self) -> impl Iterator<Item = &Provenance> {
        self.new_solids.iter().filter_map(|&time| self.provenance(time))
    }

    /// Whether no Boolean has had a say in the orbit of a dart, or in what that was made from.
    pub fn is_made_by_rules(&self, dart: Dart, orbit_type: OrbitType) -> bool {
        let may_be_parted = Kind::of(orbit_type) == Kind::Solid && !self.partings.is_empty();
        self.booleans.is_empty()
            || !may_be_parted
                && self.back_from(dart, self.now()).all(|it| self.provenance(it.time).is_none())
    }

    /// The face that the last Boolean before a time has left at a dart, with the time of that.
    pub fn boolean_face(&self, dart: Dart, time: usize) -> Option<(usize, usize)> {
        let mut earlier = self.cells(dart, *self.booleans.first()?).filter(|cell| cell.time < time);
        earlier.find_map(|cell| Some((cell.time, self.provenance(cell.time)?.face_at(cell)?)))
    }

    /// The same, and what that Boolean has recorded of the face.
    pub fn new_face(&self, dart: Dart, time: usize) -> Option<((usize, usize), &NewFace)> {
        let (time, number) = self.boolean_face(dart, time)?;
        Some(((time, number), &self.provenance(time)?.new_faces[number]))
    }

    /// The face that a dart was in when the Boolean at a time took that in.
    pub fn old_face(&self, dart: Dart, time: usize) -> Option<&OldFace> {
        let cell = self.cells(dart, time).last().filter(|cell| cell.time == time)?;
        self.provenance(time)?.old_face_at(cell)
    }

    /// A dart of each face that the Boolean at a time has left of the face of a dart.
    pub fn faces_left_of(&self, dart: Dart, time: usize) -> Vec<Dart> {
        let Some((provenance, old)) = self.provenance(time).zip(self.old_face(dart, time)) else {
            return Vec::new();
        };
        let heirs = old.heirs.iter().map(|&heir| &provenance.new_faces[heir as usize]);
        let is_of_old =
            |face: &&NewFace| face.shares.iter().any(|it| old.origins.contains(&it.origin.id));
        heirs.filter(is_of_old).map(|face| face.dart).collect()
    }

    pub fn position(&self, step: StepId) -> Option<usize> {
        self.positions.get(&step).copied()
    }

    /// The time at which a position is reached.
    pub fn start(&self, position: usize) -> usize {
        self.places.get(position).map_or(self.now(), |place| place.start)
    }

    /// The times of the applications of the step at a position.
    pub fn span(&self, position: usize) -> Range<usize> {
        self.start(position)..self.start(position + 1)
    }

    /// The steps applied before a position.
    pub fn order(&self, position: usize) -> &Order {
        self.places.get(position).map_or(&self.order, |place| &place.order_before)
    }

    /// The cells of a dart, latest first, back to `time` or to the dart's creation.
    pub fn cells(&self, dart: Dart, time: usize) -> impl Iterator<Item = Cell> {
        let floor = self.touches.start(time);
        let located = move |touch: Touch| (touch >= floor).then(|| self.locate(touch));
        std::iter::successors(located(self.latest[dart.index()]), move |&cell| {
            located(self.previous(cell)?)
        })
    }

    /// The earliest cell in which a left node matches a dart, at one of `times` that is wanted.
    pub fn cell_as(
        &self,
        dart: Dart,
        node: Node,
        times: Range<usize>,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<Cell> {
        if let [only] = &self.applications[times.clone()]
            && only.previous.len() <= SMALL_TABLE
        {
            let row = (0..only.rewrite.rows()).find(|&row| only.rewrite.dart(row, node) == dart);
            return row.filter(|_| is_wanted(times.start)).map(|row| Cell {
                time: times.start,
                row,
                node,
            });
        }
        self.cells(dart, times.start)
            .filter(|cell| cell.time < times.end && cell.node == node && is_wanted(cell.time))
            .last()
    }

    /// When a dart was created.
    pub fn birth(&self, dart: Dart) -> usize {
        self.births.find(dart.number())
    }

    /// When a dart was deleted, if it was.
    pub fn death(&self, dart: Dart, map: &GMap) -> Option<usize> {
        (!map.contains(dart)).then(|| self.locate(self.latest[dart.index()]).time)
    }

    /// The id that a dart has at `time`, at which it must exist.
    pub fn id(&self, dart: Dart, time: usize) -> PersistentId {
        let leaves_a_mark =
            |&cell: &Cell| self.provenance(cell.time).is_none() || self.previous(cell).is_none();
        let mut cells = Vec::with_capacity(USUAL_MARKS);
        cells.extend(self.back_from(dart, time).filter(leaves_a_mark));
        PersistentId(cells.into_iter().rev().map(|cell| self.mark(cell)).collect())
    }

    /// The cells that the marks of that id stand for, oldest first.
    pub fn trail(&self, dart: Dart, time: usize) -> Vec<Cell> {
        let mut cells: Vec<_> = self.back_from(dart, time).collect();
        cells.reverse();
        cells
    }

    /// Those cells, the latest first.
    pub(super) fn back_from(&self, dart: Dart, time: usize) -> impl Iterator<Item = Cell> {
        let earlier = |&cell: &Cell| match self.provenance(cell.time) {
            Some(provenance) if self.previous(cell).is_none() => {
                self.last_cell(provenance.made_from[cell.row], cell.time)
            }
            _ => {
                let node = self.applications[cell.time].board.anchor(cell.node)?;
                self.previous(Cell { node, ..cell }).map(|touch| self.locate(touch))
            }
        };
        std::iter::successors(self.last_cell(dart, time), earlier)
    }

    fn last_cell(&self, dart: Dart, time: usize) -> Option<Cell> {
        let since = self.cells(dart, time).last();
        let last = since.map_or(Some(self.latest[dart.index()]), |cell| self.previous(cell));
        last.map(|touch| self.locate(touch))
    }

    /// The dart that was given exactly this id at some time.
    pub fn dart_with<'a>(
        &self,
        PersistentId(marks): &PersistentId,
        board: impl Fn(&Mark) -> Option<&'a BulletinBoard>,
    ) -> Option<Dart> {
        let mut taken = None;
        for mark in marks {
            let cell = self.cell_of_mark(mark, &board, taken)?;
            taken =
                Some((self.applications[cell.time].rewrite.dart(cell.row, cell.node), cell.time));
        }
        taken.map(|(dart, _)| dart)
    }

    /// Brings into the cache what [`Self::cell_of_mark`] will read for some marks. In a long past
    /// each of those reads waits for memory, and here they all wait at once.
    pub(super) fn preload(&self, marks: &[Mark]) {
        for position in marks.iter().filter_map(|mark| self.position(mark.step)) {
            let Some(done) = self.applications.get(self.start(position)) else { continue };
            let first_dart = done.rewrite.matched().first().copied();
            std::hint::black_box((done.board.is_boolean, done.rewrite.rows(), first_dart));
        }
    }

    /// Where a mark was left behind an id, given the dart that got that id and the time when it did.
    pub(super) fn cell_of_mark<'a>(
        &self,
        mark: &Mark,
        board_of_call: impl Fn(&Mark) -> Option<&'a BulletinBoard>,
        before: Option<(Dart, usize)>,
    ) -> Option<Cell> {
        let of_step = self.span(self.position(mark.step)?);
        let board = match mark.call {
            Some(_) => board_of_call(mark)?,
            None => &*self.applications[of_step.clone()].first()?.board,
        };
        let (node, row) = board.read_mark(&mark.node).filter(|_| !board.is_boolean)?;
        let is_call = |time: usize| self.applications[time].call == mark.call;
        let since = before.map_or(0, |(_, time)| time + 1);
        let mut times = Some(of_step.start.max(since)..of_step.end).filter(|it| !it.is_empty())?;
        let cell = match (before, board.anchor(node)) {
            (None, None) => Cell { time: times.find(|&time| is_call(time))?, row, node },
            (before, anchor) => Cell { node, ..self.cell_as(before?.0, anchor?, times, is_call)? },
        };
        (cell.row < self.applications[cell.time].rewrite.rows()).then_some(cell)
    }

    /// The marks of a dart's id that created it and the darts that it was made from.
    pub fn lineage(&self, dart: Dart) -> PersistentId {
        let cells = self.trail(dart, self.birth(dart) + 1).into_iter();
        PersistentId(
            cells
                .filter(|&cell| self.previous(cell).is_none())
                .map(|cell| self.mark(cell))
                .collect(),
        )
    }

    pub(super) fn mark(&self, Cell { time, row, node }: Cell) -> Mark {
        let Application { step, call, board, .. } = &self.applications[time];
        Mark { step: *step, node: board.mark_name(node, row), call: call.clone(), faces: None }
    }

    #[inline]
    fn locate(&self, touch: Touch) -> Cell {
        let time = self.touches.find(touch);
        let (at, application) = (touch - self.touches.start(time), &self.applications[time]);
        if application.provenance.is_some() {
            return match (at as usize).checked_sub(application.previous.len()) {
                None => Cell { time, row: at as usize, node: Provenance::MATCHED },
                Some(row) => Cell { time, row, node: Provenance::CREATED },
            };
        }
        let rewrite = &application.rewrite;
        let width = (rewrite.matched_per_row() + rewrite.created_per_row()) as Touch;
        Cell { time, row: (at / width) as usize, node: Node((at % width) as usize) }
    }

    /// The touch before a cell, unless the dart was created there.
    fn previous(&self, Cell { time, row, node }: Cell) -> Option<Touch> {
        let application = &self.applications[time];
        let left = application.rewrite.matched_per_row();
        (node.0 < left).then(|| application.previous[row * left + node.0])
    }
}
