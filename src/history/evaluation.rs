//! A model with the past that made it, and what can be asked of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compass::Survey;
use super::{Changes, IMPORT, Report, Step, import};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::naming::{
    self, Mark, Matching, Moment, Past, PersistentId, PersistentName, Reach, StepId,
};
use crate::rule::{Definitions, Library, Operation, RuleError};

/// How many darts a history may create, unless [`Evaluation::set_dart_limit`] says otherwise.
pub const DEFAULT_DART_LIMIT: usize = 100_000_000;

/// The result of a specification: its map, and a report on each step.
#[derive(Debug)]
pub struct Evaluation {
    /// The library as it was given, and the definitions that the specification adds to it.
    base: (Arc<Library>, Definitions),
    pub(super) library: Arc<Library>,
    /// Why those definitions are not in the library, if they are not.
    pub(super) library_error: Option<RuleError>,
    pub(super) boards: Arc<FxHashMap<String, Arc<BulletinBoard>>>,
    pub(super) step_rules: FxHashMap<StepId, Arc<BulletinBoard>>,
    pub(super) map: GMap,
    pub(super) past: Past,
    /// The whole timeline, of which `reports` may cover only the beginning.
    pub(super) steps: Vec<Arc<Step>>,
    pub(super) reports: Vec<Report>,
    pub(super) changes: Changes,
    pub(super) dart_limit: usize,
    pub(super) visited: Visited,
    pub(super) surveys: Vec<Survey>,
}

impl Evaluation {
    /// The evaluation of an empty history.
    pub fn new(library: Arc<Library>) -> Self {
        let board = |it: &Arc<Operation>| {
            (it.name().to_owned(), Arc::new(BulletinBoard::new(it.guard.clone())))
        };
        let boards = library.operations().map(board).chain([(IMPORT.to_owned(), import::board())]);
        Self::with_boards(Arc::new(boards.collect()), library.clone())
    }

    fn with_boards(
        boards: Arc<FxHashMap<String, Arc<BulletinBoard>>>,
        library: Arc<Library>,
    ) -> Self {
        Self {
            base: (library.clone(), Definitions::new()),
            map: library.empty_map(),
            library,
            library_error: None,
            boards,
            step_rules: FxHashMap::default(),
            past: Past::default(),
            steps: Vec::new(),
            reports: Vec::new(),
            changes: Changes::Everything,
            dart_limit: DEFAULT_DART_LIMIT,
            visited: Visited::default(),
            surveys: Vec::new(),
        }
    }

    /// An evaluation of the empty history with the same library and limit.
    pub(crate) fn blank(&self) -> Self {
        let blank = Self::with_boards(self.boards.clone(), self.library.clone());
        Self {
            base: self.base.clone(),
            dart_limit: self.dart_limit,
            library_error: self.library_error.clone(),
            ..blank
        }
    }

    /// An evaluation of the empty history, with the library as it was given.
    pub(crate) fn restarted(&self) -> Self {
        self.with_library(self.base.0.clone())
    }

    /// An evaluation of the empty history with the same limit.
    pub(crate) fn with_library(&self, library: Arc<Library>) -> Self {
        Self { dart_limit: self.dart_limit, ..Self::new(library) }
    }

    /// Starts over if a specification's own definitions make another library.
    pub(super) fn adopt(&mut self, definitions: &Definitions) {
        if self.base.1 == *definitions {
            return;
        }
        let (base, carrying) = (self.base.0.clone(), self.base.0.carrying(definitions));
        let library = carrying.as_ref().unwrap_or(&base);
        if !Arc::ptr_eq(library, &self.library) {
            *self = self.with_library(library.clone());
        }
        (self.base, self.library_error) = ((base, definitions.clone()), carrying.err());
    }

    /// Makes steps fail, before they allocate, that would take the number of darts ever created
    /// beyond `limit`. The history is evaluated anew at the next update.
    pub fn set_dart_limit(&mut self, limit: usize) {
        self.dart_limit = limit.min(u32::MAX as usize / 2);
        self.rewind(0);
    }

    /// The model after the last step.
    pub fn map(&self) -> &GMap {
        &self.map
    }

    /// One report for each step, in the order of the timeline.
    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    /// Names one dart for each hook of an operation, for a step with `position` others before it.
    /// Gives nothing if a dart does not exist there, or if their number is wrong.
    pub fn names(
        &self,
        position: usize,
        operation: &Operation,
        darts: &[Dart],
    ) -> Option<Vec<Vec<PersistentName>>> {
        let hooks = Some(operation.hooks()).filter(|hooks| hooks.len() == darts.len())?;
        let name = |(&dart, &hook)| Some(vec![self.name(position, dart, hook)?]);
        darts.iter().zip(hooks).map(name).collect()
    }

    /// The model as it was after `position` steps.
    pub fn map_at(&self, position: usize) -> GMap {
        self.map_at_time(self.past.start(position))
    }

    pub(crate) fn map_at_time(&self, time: usize) -> GMap {
        let mut map = self.map.clone();
        self.past.applications()[time..].iter().rev().for_each(|done| done.rewrite.undo(&mut map));
        map
    }

    pub(crate) fn name(
        &self,
        position: usize,
        dart: Dart,
        orbit_type: OrbitType,
    ) -> Option<PersistentName> {
        let (moment, order) =
            (self.moment(self.past.start(position)), self.past.order(position).clone());
        let orbit_type = orbit_type.intersection(OrbitType::component(self.map.dimension()));
        moment.contains(dart).then(|| moment.name(dart, orbit_type, order))
    }

    /// Grows the trees of a name, as an orbit of a type, for a step at `position`.
    pub(crate) fn matching<'a>(
        &'a self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Matching<'a> {
        let reach = self.reports.get(position).map(|report| report.targets.reach);
        self.matching_within(name, orbit_type, (position, reach.unwrap_or_default()))
    }

    pub(super) fn matching_within<'a>(
        &'a self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        need: (usize, Reach),
    ) -> Matching<'a> {
        naming::find(name, orbit_type, need, (&self.past, &self.map), |mark| self.board(mark))
    }

    /// The dart that was given exactly this id at some time.
    pub(crate) fn dart_with(&self, id: &PersistentId) -> Option<Dart> {
        self.past.dart_with(id, |mark| self.board(mark))
    }

    fn board(&self, mark: &Mark) -> Option<&BulletinBoard> {
        let of_step = self.step_rules.get(&mark.step)?;
        mark.call
            .as_ref()
            .map_or(Some(of_step), |call| self.boards.get(&call.rule))
            .map(Arc::as_ref)
    }

    pub(crate) fn library(&self) -> &Arc<Library> {
        &self.library
    }

    pub(crate) fn steps(&self) -> &[Arc<Step>] {
        &self.steps
    }

    pub(crate) fn past(&self) -> &Past {
        &self.past
    }

    pub(crate) fn moment(&self, time: usize) -> Moment<'_> {
        Moment { past: &self.past, map: &self.map, time }
    }

    /// What has changed in the map since this was last asked.
    pub(crate) fn take_changes(&mut self) -> Changes {
        std::mem::replace(&mut self.changes, Changes::NONE)
    }
}
