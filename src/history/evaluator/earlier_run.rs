//! What the steps did before an edit, and which of them would do the same again.
//! `docs/evaluation.md` says why that can be told without evaluating them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::vec::Drain;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dependencies::Dependencies;
use super::report::{Report, Targets};
use crate::history::hypothesis::moved_steps;
use crate::history::recording::{Divergence, Journal, Outline, Recording};
use crate::history::step::Step;
use crate::naming::StepId;

/// Keeping a step to be redone costs about as much as reading so many applications or darts.
const READ_PER_KEPT_STEP: usize = 8;

/// The steps that an edit has undone, or that another thread has evaluated in a timeline of its own.
/// It follows the new timeline, one position after the other.
#[derive(Debug)]
pub(super) struct EarlierRun {
    /// Those that the new timeline has not come to yet.
    waiting: VecDeque<EarlierStep>,
    divergence: Divergence,
    /// The steps whose marks may not mean what they did.
    changed: FxHashSet<StepId>,
    /// How many steps in a row, up to now, stand where they did and have the [`Outline`] they had.
    steps_alike: usize,
    /// As long as every step lands where it did, the next one's names match what they did.
    lands_as_before: bool,
}

#[derive(Debug)]
struct EarlierStep {
    step: Arc<Step>,
    report: Report,
    journal: Journal,
    /// Where it stands now, unless it is gone or has been moved.
    position: Option<usize>,
}

/// What to do with the next step of the timeline.
pub(super) enum Turn {
    /// Nothing: it has been redone.
    Redone(Report),
    /// Evaluate it, and give this to [`EarlierRun::note_evaluated`]. Nothing if the step is new here.
    Evaluate(Option<Former>),
}

/// What is left of a step's earlier run when it is evaluated anew.
pub(super) struct Former {
    report: Report,
    outline: Outline,
    has_same_targets: bool,
}

/// Targets that need not be looked for, and what was read to find them.
pub(super) type Known = (Targets, Dependencies);

impl Former {
    pub fn take_known_targets(&mut self) -> Option<Known> {
        let Report { targets, dependencies, .. } = &mut self.report;
        self.has_same_targets.then(|| (std::mem::take(targets), std::mem::take(dependencies)))
    }
}

/// A timeline before and after an edit, from the first step that may act otherwise.
pub(super) struct Edit<'a> {
    /// The position of that step.
    pub first: usize,
    /// The steps that had been evaluated, and their reports.
    pub old_steps: Vec<Arc<Step>>,
    pub reports: Drain<'a, Report>,
    pub new_steps: &'a [Arc<Step>],
    /// The ids that stand for another operation than before, or for none.
    pub redefined: FxHashSet<StepId>,
}

impl EarlierRun {
    /// Undoes the old steps of an edit.
    pub fn set_aside(edit: Edit<'_>, recording: &mut Recording) -> Self {
        let places = edit.places();
        let mut changed = edit.edited_steps(&places);
        let reaches_all_earlier = edit.begins_on_only_object(&changed, recording);
        let is_earlier =
            |&id: &StepId| recording.past().position(id).is_some_and(|at| at < edit.first);
        // What is built on a changed step is sure to be evaluated, and need not be kept for redoing.
        let mut may_be_redone = Vec::with_capacity(places.len());
        for (at, (step, report)) in edit.old_steps.iter().zip(edit.reports.as_slice()).enumerate() {
            let is_affected = changed.contains(&step.id) || is_marked_with_any(report, &changed);
            if is_affected && !recording.applications_of(edit.first + at).is_empty() {
                changed.insert(step.id);
            }
            let is_reached =
                reaches_all_earlier && report.dependencies.steps.iter().any(is_earlier);
            may_be_redone.push(!is_affected && !is_reached);
        }
        let mut waiting = VecDeque::with_capacity(places.len());
        for (at, (step, report)) in edit.old_steps.into_iter().zip(edit.reports).enumerate().rev() {
            waiting.push_front(EarlierStep {
                step,
                report,
                journal: recording.set_aside(edit.first + at, may_be_redone[at]),
                position: places[at].map(|place| edit.first + place),
            });
        }
        Self {
            divergence: Divergence::new(recording, waiting.iter().map(|it| &it.journal)),
            waiting,
            changed,
            steps_alike: usize::MAX,
            lands_as_before: edit.redefined.is_empty(),
        }
    }

    /// A run of `count` steps that goes on from the recording as it is now, without the `others`
    /// that are to come. It is given each step in turn, by [`Self::add`].
    pub fn without(others: FxHashSet<StepId>, count: usize, recording: &Recording) -> Self {
        Self {
            waiting: VecDeque::new(),
            divergence: Divergence::awaiting(recording, count),
            changed: others,
            steps_alike: usize::MAX,
            lands_as_before: false,
        }
    }

    pub fn add(&mut self, step: Arc<Step>, position: usize, report: Report, journal: Journal) {
        self.waiting.push_back(EarlierStep { step, report, journal, position: Some(position) });
    }

    /// Whether a step that is still to come is sure to be evaluated.
    pub fn is_due(&self, step: StepId) -> bool {
        self.waiting.is_empty() || self.changed.contains(&step)
    }

    /// Whether so many steps are, if there are so many to come.
    pub fn has_due_at_least(&self, count: usize) -> bool {
        self.waiting.is_empty() || self.changed.len() >= count
    }

    /// Leaves some steps to be evaluated, even if they could be redone.
    pub fn forgo(&mut self, steps: impl Iterator<Item = StepId>) {
        self.changed.extend(steps);
    }

    /// Whether any step that is still to come may be redone.
    pub fn may_redo_more(&self) -> bool {
        self.divergence.may_redo_more()
    }

    /// Redoes the step at the next position, if the edit has not reached it.
    pub fn take_turn(
        &mut self,
        step: &Arc<Step>,
        position: usize,
        recording: &mut Recording,
    ) -> Turn {
        while let Some(gone) = self.waiting.pop_front_if(|it| it.position.is_none()) {
            let outline = Outline::of(gone.journal.applications());
            self.divergence.discard(recording, gone.journal);
            self.note_difference(outline, Outline::default());
        }
        let Some(earlier) = self.waiting.pop_front_if(|it| it.position == Some(position)) else {
            return Turn::Evaluate(None);
        };
        if self.would_do_the_same(&earlier, recording) {
            return Turn::Redone(self.redo(earlier, recording));
        }
        let EarlierStep { step: old_step, report, journal, .. } = earlier;
        let outline = Outline::of(journal.applications());
        self.divergence.discard(recording, journal);
        self.lands_as_before = self.lands_as_before
            && !report.is_pending
            && (Arc::ptr_eq(&old_step, step) || old_step.aims_like(step));
        let has_same_targets = self.lands_as_before && report.targets.is_topological;
        Turn::Evaluate(Some(Former { report, outline, has_same_targets }))
    }

    fn would_do_the_same(&mut self, earlier: &EarlierStep, recording: &Recording) -> bool {
        let (EarlierStep { report, journal, .. }, divergence) = (earlier, &mut self.divergence);
        let Dependencies {
            steps: _,
            awaited: _,
            darts,
            asks_what_stands,
            searched,
            steps_back,
            room,
        } = &report.dependencies;
        divergence.can_redo(recording, journal, *room)
            && !self.changed.contains(&earlier.step.id)
            && !is_marked_with_any(report, &self.changed)
            && *steps_back <= self.steps_alike
            && !(report.has_misfit() && divergence.may_renumber(recording, journal))
            && darts.iter().all(|&dart| divergence.has_spared(dart))
            && !(*asks_what_stands && divergence.has_built_on(recording, darts))
            && searched.as_deref().is_none_or(|&it| divergence.has_spared_all_within(recording, it))
    }

    fn redo(&mut self, earlier: EarlierStep, recording: &mut Recording) -> Report {
        let EarlierStep { step, mut report, journal, .. } = earlier;
        self.divergence.redo(recording, step.id, journal);
        if self.divergence.darts().has_shifted() {
            report.renumber(self.divergence.darts());
        }
        self.steps_alike = self.steps_alike.saturating_add(1);
        report
    }

    /// Compares what the step at a position has just done with what it did before.
    pub fn note_evaluated(
        &mut self,
        former: Option<Former>,
        id: StepId,
        report: &Report,
        recording: &Recording,
    ) {
        let position = recording.past().position(id).expect("the step was begun");
        let outline = Outline::of(recording.applications_of(position));
        self.divergence.note_evaluated(recording, position);
        let Some(former) = former else {
            self.changed.insert(id);
            return self.note_difference(Outline::default(), outline);
        };
        let is_still_idle = !outline.is_applied && !former.outline.is_applied;
        if !is_still_idle || report.is_pending || report.status != former.report.status {
            self.changed.insert(id);
        }
        self.lands_as_before &= report.leaves_same_darts_as(&former.report);
        if outline == former.outline {
            self.steps_alike = self.steps_alike.saturating_add(1);
        } else {
            self.note_difference(former.outline, outline);
        }
    }

    /// Notes that a step has come, gone or got another outline.
    fn note_difference(&mut self, before: Outline, after: Outline) {
        self.steps_alike = 0;
        self.lands_as_before = false;
        if before.is_large != after.is_large {
            self.divergence.note_all_reached();
        }
    }

    /// Tells the recording what has changed so far. The steps that are still waiting are undone.
    pub fn report_changes(&mut self, recording: &mut Recording) {
        self.divergence.report_changes(recording, self.waiting.iter().map(|it| &it.journal));
    }
}

impl Edit<'_> {
    /// Whether its first step had changed the only object, as far as that is worth finding out.
    fn begins_on_only_object(&self, edited: &FxHashSet<StepId>, recording: &Recording) -> bool {
        let Some((first, later)) = self.old_steps.split_first() else { return false };
        edited.contains(&first.id)
            && recording.has_changed_only_object(self.first, READ_PER_KEPT_STEP * later.len())
    }

    /// For each old step, its place among the new ones, unless it is gone or has been moved.
    fn places(&self) -> Vec<Option<usize>> {
        let is_in_place =
            |(old, new): (&Arc<Step>, &Arc<Step>)| Arc::ptr_eq(old, new) || old.id == new.id;
        let (old_count, new_count) = (self.old_steps.len(), self.new_steps.len());
        if old_count <= new_count && self.old_steps.iter().zip(self.new_steps).all(is_in_place) {
            return (0..old_count).map(Some).collect();
        }
        let mut places: FxHashMap<_, _> = self.new_steps.iter().map(|it| it.id).zip(0..).collect();
        for id in moved_steps(&self.old_steps, self.new_steps) {
            places.remove(&id);
        }
        self.old_steps.iter().map(|step| places.get(&step.id).copied()).collect()
    }

    /// The steps that have been added, removed, moved or altered.
    fn edited_steps(&self, places: &[Option<usize>]) -> FxHashSet<StepId> {
        let mut edited = self.redefined.clone();
        if self.old_steps.is_empty() {
            return edited;
        }
        let mut is_unedited = vec![false; self.new_steps.len()];
        for ((old, report), place) in self.old_steps.iter().zip(self.reports.as_slice()).zip(places)
        {
            match *place {
                Some(at) if !report.is_pending && old.acts_like(&self.new_steps[at]) => {
                    is_unedited[at] = true;
                }
                _ => _ = edited.insert(old.id),
            }
        }
        let new_steps = self.new_steps.iter().zip(is_unedited);
        edited.extend(new_steps.filter(|(_, is_unedited)| !is_unedited).map(|(step, _)| step.id));
        edited
    }
}

fn is_marked_with_any(report: &Report, steps: &FxHashSet<StepId>) -> bool {
    report.dependencies.steps.iter().any(|id| steps.contains(id))
}
