//! The map with its past. Every rewrite goes through here, so the two always agree.

mod changes;
mod one_object;
mod orientation;
mod reached;
mod redoing;
mod replacing;
mod surroundings;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

pub(crate) use self::changes::Changes;
pub(super) use self::orientation::LARGE_APPLICATION;
use self::orientation::Orientations;
pub(super) use self::redoing::{Divergence, Journal, Outline};
use self::surroundings::Lookups;
pub(super) use self::surroundings::Stacking;
use super::drawn::Drawn;
use crate::cancel::Cancel;
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::naming::{Application, Reads};
use crate::naming::{Call, Mark, Moment, Past, PersistentName, Reach, Seeker, StepId};
use crate::rule::{Bound, Effort, Misfit, Prepared, Rewrite, Rows, Rule, Site};
use crate::solid::{Cut, Done, SolidError, Solids};

/// How many darts a history may create, unless
/// [`Evaluation::set_dart_limit`](super::Evaluation::set_dart_limit) says otherwise.
pub const DEFAULT_DART_LIMIT: usize = 100_000_000;

/// A map, and every application that has made it.
#[derive(Debug)]
pub(super) struct Recording {
    map: GMap,
    past: Past,
    changes: Changes,
    orientations: Orientations,
    solids: Solids,
    dart_limit: usize,
    /// That of the step that was begun last.
    effort: Effort,
    /// How many darts there were when that step was begun, and the most that it has asked for.
    darts_before_step: usize,
    most_darts: AtomicUsize,
    lookups: Mutex<Lookups>,
    /// Kept between walks, so that a walk costs only what it visits.
    visited: Visited,
}

/// What stands in for a recording while that is lent out.
impl Default for Recording {
    fn default() -> Self {
        Self::new(GMap::new(0, &[]), DEFAULT_DART_LIMIT)
    }
}

impl Recording {
    pub fn new(empty_map: GMap, dart_limit: usize) -> Self {
        Self {
            map: empty_map,
            past: Past::default(),
            changes: Changes::Everything,
            orientations: Orientations::default(),
            solids: Solids::default(),
            dart_limit,
            effort: Effort::default(),
            darts_before_step: 0,
            most_darts: AtomicUsize::new(0),
            lookups: Mutex::default(),
            visited: Visited::default(),
        }
    }

    /// A copy, to go on with on another thread.
    pub fn fork(&self) -> Self {
        Self {
            past: self.past.clone(),
            orientations: self.orientations.clone(),
            ..Self::new(self.map.clone(), self.dart_limit)
        }
    }

    pub fn map(&self) -> &GMap {
        &self.map
    }

    pub fn past(&self) -> &Past {
        &self.past
    }

    pub fn into_parts(self) -> (GMap, Past) {
        (self.map, self.past)
    }

    pub fn dart_limit(&self) -> usize {
        self.dart_limit
    }

    pub fn set_dart_limit(&mut self, limit: usize) {
        self.dart_limit = limit;
    }

    /// Whether so many more darts are within the limit.
    pub fn has_room_for(&self, darts: usize) -> bool {
        self.map.capacity().checked_add(darts).is_some_and(|all| all <= self.dart_limit)
    }

    /// Refuses a rewrite that would pass the limit on darts. Call it before anything is allocated.
    pub fn check_room(&self, created: usize) -> Result<(), Misfit> {
        self.note_room_needed(created);
        if self.has_room_for(created) && self.past.has_room_for(created) {
            Ok(())
        } else {
            Err(Misfit::TooLarge(self.dart_limit))
        }
    }

    /// For how many darts the step that was begun last has needed room, at most.
    pub fn room_needed(&self) -> usize {
        match self.most_darts.load(Ordering::Relaxed) {
            usize::MAX => usize::MAX,
            most => most - self.darts_before_step,
        }
    }

    fn note_room_needed(&self, darts: usize) {
        self.most_darts.fetch_max(self.map.capacity().saturating_add(darts), Ordering::Relaxed);
    }

    /// A step that is refused room does not tell how much it wants, so none is sure to be enough.
    pub fn note_misfit(&self, misfit: &Misfit) {
        if matches!(misfit, Misfit::TooLarge(_)) {
            self.note_room_needed(usize::MAX);
        }
    }

    /// The applications of the step at a position.
    pub fn applications_of(&self, position: usize) -> &[Application] {
        &self.past.applications()[self.past.span(position)]
    }

    pub fn effort(&self) -> &Effort {
        &self.effort
    }

    /// The links as they were at a time.
    pub fn moment(&self, time: usize) -> Moment<'_> {
        Moment { past: &self.past, map: &self.map, time }
    }

    /// The links as they were after `position` steps.
    pub fn moment_before(&self, position: usize) -> Moment<'_> {
        self.moment(self.past.start(position))
    }

    /// A copy of the map as it was at a time, with its values.
    pub fn map_at_time(&self, time: usize) -> GMap {
        self.moment(time).whole_map().into_owned()
    }

    /// A copy of the map as it was after `position` steps.
    pub fn map_at(&self, position: usize) -> GMap {
        self.map_at_time(self.past.start(position))
    }

    /// Names the orbit of a dart for a step with `position` others before it, if it exists there.
    pub fn name(
        &self,
        position: usize,
        dart: Dart,
        orbit_type: OrbitType,
    ) -> Option<PersistentName> {
        let moment = self.moment_before(position);
        if !moment.contains(dart) {
            return None;
        }
        let orbit_type = orbit_type.intersection(OrbitType::component(self.map.dimension()));
        let name = moment.name(dart, orbit_type, self.past.order(position).clone());
        let board = &|mark: &Mark| self.past.board_of(mark);
        let reads = &Reads::default();
        let seeker = Seeker { end: moment, position, reach: Reach::Marked, board, reads };
        Some(seeker.with_rivals(name, dart))
    }

    /// Whether a dart turns counterclockwise from outside, if its volume is too large to measure,
    /// or is a region of a sketch.
    pub fn turns_outward(&self, dart: Dart) -> Option<bool> {
        let of_sketch = Drawn::turns_outward(&self.past, &self.map, dart);
        of_sketch.or_else(|| self.orientations.turns_outward(dart, self.moment(self.past.now())))
    }

    /// Lends the buffer for walks to a reader.
    pub fn with_visited<T>(&mut self, read: impl FnOnce(&Self, &mut Visited) -> T) -> T {
        let mut visited = std::mem::take(&mut self.visited);
        let result = read(self, &mut visited);
        self.visited = visited;
        result
    }

    /// Decides an application of a rule, and changes nothing. `rows` saves walking the first hook.
    pub fn prepare(
        &mut self,
        rule: &Arc<Rule>,
        darts: &[Dart],
        arguments: &Bound,
        rows: Option<Rows>,
    ) -> Result<Prepared, Misfit> {
        let prepared = self.with_visited(|recording, visited| {
            let map = &recording.map;
            let rows =
                rows.unwrap_or_else(|| rule.rows(map, darts.first().copied(), None, visited));
            let site = Site {
                map,
                arguments,
                dart_limit: recording.dart_limit,
                orientation: &|dart| recording.turns_outward(dart),
                effort: &recording.effort,
            };
            rule.prepare(site, darts, rows, visited)
        });
        let prepared = prepared.inspect_err(|misfit| self.note_misfit(misfit))?;
        self.note_room_needed(prepared.cells());
        if !self.past.has_room_for(prepared.cells()) {
            return Err(Misfit::TooLarge(self.dart_limit));
        }
        Ok(prepared)
    }

    /// Gives a step the next place in the timeline. What is applied from now on belongs to it.
    pub fn begin_step(&mut self, step: StepId, cancel: &Cancel) {
        self.effort = Effort::for_step(cancel.clone());
        self.darts_before_step = self.map.capacity();
        self.most_darts = AtomicUsize::new(self.darts_before_step);
        self.lookups = Mutex::default();
        self.past.begin_step(step);
    }

    /// Applies a prepared rule. `call` tells which call of a script this is.
    pub fn apply(
        &mut self,
        prepared: Prepared,
        board: Arc<BulletinBoard>,
        call: Option<Arc<Call>>,
    ) -> &Rewrite {
        let rewrite = prepared.apply(&mut self.map, &mut self.visited);
        self.record(rewrite, board, call)
    }

    /// Applies what a procedure writes as the rows of a board's rule.
    pub fn apply_with(
        &mut self,
        write: impl FnOnce(&mut GMap) -> Rewrite,
        board: Arc<BulletinBoard>,
        call: Option<Arc<Call>>,
    ) {
        let rewrite = write(&mut self.map);
        self.record(rewrite, board, call);
    }

    /// Applies a Boolean, unless it leaves its operands as they are.
    pub fn apply_cut(&mut self, cut: &Cut<'_>, call: Option<Arc<Call>>) -> Result<(), SolidError> {
        let Some(Done { rewrite, provenance }) =
            cut.run(&mut self.map, &self.past, &mut self.solids)?
        else {
            return Ok(());
        };
        self.changes.add(&rewrite);
        self.past.record_boolean(rewrite, provenance, call);
        self.note_last_application();
        Ok(())
    }

    /// Lends what is known of the map's solids to a reader, who may add to it.
    pub fn with_solids<T>(&mut self, read: impl FnOnce(&GMap, &mut Solids) -> T) -> T {
        read(&self.map, &mut self.solids)
    }

    pub fn solids(&self) -> &Solids {
        &self.solids
    }

    fn record(
        &mut self,
        rewrite: Rewrite,
        board: Arc<BulletinBoard>,
        call: Option<Arc<Call>>,
    ) -> &Rewrite {
        let time = self.past.now();
        self.changes.add(&rewrite);
        self.solids.forget_changed(&self.map, &rewrite);
        self.past.record(board, rewrite, call);
        self.note_last_application();
        &self.past.applications()[time].rewrite
    }

    fn note_last_application(&mut self) {
        self.orientations.note_last_application(&self.past);
        self.note_room_needed(0);
    }

    /// Undoes the applications from `time` on, and leaves the steps their places.
    pub fn undo_since(&mut self, time: usize) {
        for undone in &self.past.applications()[time..] {
            self.changes.add(&undone.rewrite);
            self.solids.forget_changed(&self.map, &undone.rewrite);
        }
        self.past.take_since(time, &mut self.map, false);
        self.orientations.forget_since(time);
    }

    /// Undoes and forgets the steps from `position` on.
    pub fn rewind(&mut self, position: usize) {
        self.undo_since(self.past.start(position));
        self.past.forget_steps(position);
    }

    /// Notes what the step at a position has touched.
    pub fn note_as_changed(&mut self, position: usize) {
        for done in &self.past.applications()[self.past.span(position)] {
            self.changes.add(&done.rewrite);
        }
    }

    pub fn note_all_as_changed(&mut self) {
        self.changes = Changes::Everything;
    }

    /// What has changed in the map since this was last asked.
    pub fn take_changes(&mut self) -> Changes {
        std::mem::replace(&mut self.changes, Changes::NONE)
    }
}
