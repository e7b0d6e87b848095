//! What the rest of the program sees of an evaluated history. The work is done in the folders
//! beside this file; only the choice of library is made here.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::analysis::{self, Difference, Messages};
use super::catalog::{Catalog, procedure_of};
use super::evaluator::{Evaluator, Report};
use super::following::{self, Departure, Followed};
use super::recording::{Changes, DEFAULT_DART_LIMIT};
use super::repair::{self, Repair};
use super::specification::Specification;
use super::step::{Certainty, Picks, Step};
use super::upgrade::{self, Upgrade, UpgradeError, UpgradeScope};
use crate::cancel::Cancel;
use crate::event::Occurrence;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::naming::{Call, End, Matching, Moment, Past, PersistentId, PersistentName, StepId};
use crate::reference::Site;
use crate::rule::{Arguments, Definitions, Edition, Library, Operation, RuleError};
use crate::unit::Unit;

/// The result of a specification: its map, and a report on each step.
#[derive(Debug)]
pub struct Evaluation {
    rules: Rules,
    evaluator: Evaluator,
    unit: Unit,
    site: Site,
}

/// What the evaluator's library is made of.
#[derive(Clone, Debug)]
struct Rules {
    given: Arc<Library>,
    /// The definitions that the specification adds.
    carried: Definitions,
    /// Why those are not in the library, if they are not.
    error: Option<RuleError>,
}

/// Following a specification.
impl Evaluation {
    /// The evaluation of an empty history.
    pub fn new(library: Arc<Library>) -> Self {
        Self::with_limit(&library, DEFAULT_DART_LIMIT)
    }

    fn with_limit(library: &Arc<Library>, dart_limit: usize) -> Self {
        let library = library.at_edition(Edition::CURRENT);
        Self {
            rules: Rules { given: library.clone(), carried: Definitions::new(), error: None },
            evaluator: Evaluator::new(Arc::new(Catalog::new(library)), dart_limit),
            unit: Unit::default(),
            site: Site::default(),
        }
    }

    /// An evaluation of the empty history with the same library and limit.
    pub(crate) fn blank(&self) -> Self {
        Self {
            rules: self.rules.clone(),
            evaluator: self.evaluator.blank(),
            unit: self.unit,
            site: self.site.clone(),
        }
    }

    /// An evaluation of the empty history, with the library as it was given.
    pub(crate) fn restarted(&self) -> Self {
        self.with_library(self.rules.given.clone())
    }

    /// An evaluation of the empty history with the same limit.
    pub(crate) fn with_library(&self, library: Arc<Library>) -> Self {
        Self::with_limit(&library, self.evaluator.recording().dart_limit())
    }

    /// Makes steps fail, before they allocate, that would take the number of darts ever created
    /// beyond `limit`. The history is evaluated anew at the next update.
    pub fn set_dart_limit(&mut self, limit: usize) {
        self.evaluator.set_dart_limit(limit.min(u32::MAX as usize / 2));
    }

    /// Follows a specification's common history, replaying only the steps that its changes reach.
    pub fn update(&mut self, specification: &Specification) {
        _ = self.update_unless(specification, &Cancel::default(), |_| {});
    }

    /// Like [`Self::update`], but tells the position of each step that it begins, and can be
    /// cancelled. The evaluation is then that of the steps done, and the next update resumes it.
    pub(crate) fn update_unless(
        &mut self,
        specification: &Specification,
        cancel: &Cancel,
        mut on_step: impl FnMut(usize),
    ) -> ControlFlow<()> {
        self.adopt(&specification.definitions);
        self.unit = specification.units.current();
        self.site.clone_from(&specification.site);
        let steps = specification.computed_steps(self.library());
        self.evaluator.follow_unless(steps, cancel, |position| {
            on_step(position);
            cancel.flow()
        })
    }

    /// Like [`Self::update`], for an edit of the specification that was followed last. Where the edit
    /// leaves in doubt which of several pieces a step means, those are followed along its way, and
    /// the names in `specification` note the answer.
    pub fn follow_edit(&mut self, specification: &mut Specification) {
        let departure = self.departure();
        self.update(specification);
        let followed = self.follow_pieces(&departure, &Cancel::default());
        for Followed { step, old, new } in followed.continue_value().unwrap_or_default() {
            specification.replace_picks(step, &old, &new);
        }
    }

    /// What it takes to follow pieces from this evaluation, which must be complete, to a later one.
    pub(crate) fn departure(&self) -> Departure {
        Departure::of(&self.evaluator)
    }

    /// Whether following pieces from another timeline could change anything.
    pub(crate) fn has_unsure_pieces(&self) -> bool {
        following::unsure_steps(&self.evaluator).next().is_some()
    }

    /// Goes on with the picks that this gives. The evaluation must be complete.
    pub(crate) fn follow_pieces(
        &mut self,
        departure: &Departure,
        cancel: &Cancel,
    ) -> ControlFlow<(), Vec<Followed>> {
        following::follow(&mut self.evaluator, departure, cancel)
    }

    pub(crate) fn follow_steps(
        &mut self,
        steps: Vec<Arc<Step>>,
        go_on: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.evaluator.follow(steps, go_on)
    }

    #[cfg(test)]
    pub(super) fn evaluator_mut(&mut self) -> &mut Evaluator {
        &mut self.evaluator
    }

    /// Appends a step to a complete evaluation.
    pub(crate) fn push(&mut self, step: Arc<Step>) {
        self.evaluator.push(step);
    }

    /// What has changed in the map since this was last asked.
    pub(crate) fn take_changes(&mut self) -> Changes {
        self.evaluator.take_changes()
    }

    /// Starts over if a specification's own definitions make another library.
    pub(crate) fn adopt(&mut self, carried: &Definitions) {
        if self.rules.carried == *carried {
            return;
        }
        let given = self.rules.given.clone();
        let (library, error) = match given.carrying(carried) {
            Ok(library) => (library, None),
            Err(error) => (given.clone(), Some(error)),
        };
        if !Arc::ptr_eq(&library, self.library()) {
            self.evaluator = self.with_library(library).evaluator;
        }
        self.rules = Rules { given, carried: carried.clone(), error };
    }
}

/// The model and its past.
impl Evaluation {
    /// The model after the last step.
    pub fn map(&self) -> &GMap {
        self.evaluator.recording().map()
    }

    /// The model as it was after `position` steps.
    pub fn map_at(&self, position: usize) -> GMap {
        self.evaluator.recording().map_at(position)
    }

    pub(crate) fn map_at_time(&self, time: usize) -> GMap {
        self.evaluator.recording().map_at_time(time)
    }

    /// One report for each step, in the order of the timeline.
    pub fn reports(&self) -> &[Report] {
        self.evaluator.reports()
    }

    /// The library, in its latest edition, with the definitions that the specification carries.
    pub(crate) fn library(&self) -> &Arc<Library> {
        self.evaluator.library()
    }

    /// The operation that a call of a step's script is to.
    pub(crate) fn called(&self, step: StepId, call: &Call) -> Option<&Arc<Operation>> {
        let edition = self.evaluator.operation(step)?.edition();
        self.evaluator.catalog().called(edition, &call.rule)
    }

    /// The one in which the specification shows lengths.
    pub(crate) fn unit(&self) -> Unit {
        self.unit
    }

    /// Where the specification stands in a survey.
    pub(crate) fn site(&self) -> &Site {
        &self.site
    }

    pub(crate) fn steps(&self) -> &[Arc<Step>] {
        self.evaluator.steps()
    }

    pub(crate) fn past(&self) -> &Past {
        self.evaluator.recording().past()
    }

    /// For a last reader, which may undo the map.
    pub(crate) fn into_parts(self) -> (GMap, Past, Vec<Report>) {
        let (recording, reports) = self.evaluator.into_parts();
        let (map, past) = recording.into_parts();
        (map, past, reports)
    }

    pub(crate) fn moment(&self, time: usize) -> Moment<'_> {
        self.evaluator.recording().moment(time)
    }
}

/// Names.
impl Evaluation {
    /// Names one dart for each hook of an operation, for a step with `position` others before it.
    /// Gives nothing if a dart does not exist there, or if their number is wrong.
    pub fn names(
        &self,
        position: usize,
        operation: &Operation,
        darts: &[Dart],
    ) -> Option<Vec<Vec<PersistentName>>> {
        let hooks = operation.hooks();
        if hooks.len() != darts.len() {
            return None;
        }
        let pick = |(&dart, &hook)| Some(vec![self.name(position, dart, hook)?]);
        let mut names: Vec<Vec<_>> = darts.iter().zip(hooks).map(pick).collect::<Option<_>>()?;
        if let Some(first) = names.first_mut() {
            let darts: Vec<_> = darts.iter().map(|&dart| vec![dart]).collect();
            self.complete_arguments(position, operation, &darts, &mut first[0].noted.0);
        }
        Some(names)
    }

    /// Sets the arguments that a new step with `position` others before it takes from the darts of
    /// its hooks, such as the direction of a ridge.
    pub(crate) fn complete_arguments(
        &self,
        position: usize,
        operation: &Operation,
        darts: &[Vec<Dart>],
        arguments: &mut Arguments,
    ) {
        let Some(complete) = procedure_of(operation).and_then(|it| it.complete) else { return };
        if position < self.reports().len() {
            complete(&self.map_at(position), darts, arguments);
        } else {
            complete(self.map(), darts, arguments);
        }
    }

    pub(crate) fn name(
        &self,
        position: usize,
        dart: Dart,
        orbit_type: OrbitType,
    ) -> Option<PersistentName> {
        self.evaluator.recording().name(position, dart, orbit_type)
    }

    /// Grows the trees of a name, as an orbit of a type, for a step at `position`.
    pub(crate) fn matching<'a>(
        &'a self,
        name: &'a PersistentName,
        orbit_type: OrbitType,
        position: usize,
    ) -> Matching<'a> {
        self.evaluator.matching(name, orbit_type, position)
    }

    /// The dart that was given exactly this id at some time.
    pub(crate) fn dart_with(&self, id: &PersistentId) -> Option<Dart> {
        self.evaluator.dart_with(id)
    }
}

/// Analyses and repairs.
impl Evaluation {
    /// What the step at a position did to the orbits of a type: a log for each application.
    /// Orbits that it did not match are left out. Labels beyond the map's dimension are ignored.
    pub fn events(&self, position: usize, orbit_type: OrbitType) -> Vec<Vec<Occurrence>> {
        let times = self.past().span(position.min(self.reports().len()));
        times.map(|time| self.events_at(time, orbit_type)).collect()
    }

    pub(crate) fn events_at(&self, time: usize, orbit_type: OrbitType) -> Vec<Occurrence> {
        analysis::event_log(self.evaluator.recording(), time, orbit_type)
    }

    /// For each dart by its number, the certainty that it has at a time.
    pub(crate) fn certainties(&self, time: usize) -> Vec<Option<Certainty>> {
        analysis::certainties(&self.evaluator, time)
    }

    /// Why the step at a position is lost or failed, or was applied to only some of its picks.
    pub fn message(&self, position: usize) -> Option<String> {
        Messages(&self.evaluator).problem(position, self.rules.error.as_ref())
    }

    /// Such as "step 3, Extrude".
    pub(crate) fn mention(&self, id: StepId) -> String {
        Messages(&self.evaluator).mention(id)
    }

    /// Why a branch that follows an `orbit` for the step at `position` ends at the step `id`.
    pub(crate) fn ending(
        &self,
        position: usize,
        hook: OrbitType,
        id: StepId,
        orbit: OrbitType,
        end: &End,
    ) -> String {
        Messages(&self.evaluator).ending(position, hook, id, orbit, end)
    }

    /// What the step at a position could be applied to instead.
    pub(crate) fn repair(&self, position: usize) -> Repair {
        repair::candidates(&self.evaluator, position)
    }

    /// The new picks of the step at `position`, given as darts for each hook, and of later steps.
    pub(crate) fn repick(
        &self,
        position: usize,
        darts: &[Vec<Dart>],
    ) -> Option<Vec<(StepId, Picks)>> {
        repair::repick(&self.evaluator, position, darts)
    }

    /// What moving steps of a specification to the current edition would do. Only the library and
    /// the limit of this evaluation matter.
    pub(crate) fn upgrade(
        &self,
        specification: &Specification,
        scope: UpgradeScope,
        cancel: &Cancel,
    ) -> Result<Upgrade, UpgradeError> {
        let mut blank = self.blank();
        blank.adopt(&specification.definitions);
        upgrade::upgrade(&blank.evaluator, specification, scope, cancel)
    }
}

/// For each dart of `own` by its number, how its side of a face stands to `other`.
pub(crate) fn differences(own: &Evaluation, other: &Evaluation) -> Vec<Difference> {
    analysis::differences(own.evaluator.recording(), other.evaluator.recording())
}
