//! An evaluation together with the drawing of one of its moments.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::appearance::{Appearance, Sitting};
use crate::cancel::Cancel;
use crate::finding::{Finding, FindingSlot};
use crate::gmap::{Color, Dart, GMap, OrbitType};
use crate::history::{
    Caveat, Certainty, Changes, Departure, Evaluation, Followed, Placement, Specification, Status,
    placement_at,
};
use crate::naming::StepId;
use crate::objects::Dimension;
use crate::scene::{Look, Scene};

/// Which moment of a history to show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Until {
    #[default]
    End,
    Position(usize),
    Time(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Job {
    pub specification: Specification,
    /// What that is an edit of, if pieces are to be followed from there.
    pub edited_from: Option<Arc<Departure>>,
    pub until: Until,
    pub look: Look,
    pub shows_certainty: bool,
    pub appearance: Appearance,
}

/// What became of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub id: StepId,
    pub status: Status,
    pub applications: usize,
    /// The rewrites of a script. One call to a procedure may make several, or none.
    pub calls: usize,
    pub caveat: Option<Caveat>,
}

/// What stays on the screen while the stage is being worked on.
#[derive(Debug, Default)]
pub(crate) struct View {
    /// Differs from that of every other view.
    pub serial: u64,
    pub scene: Scene,
    pub outcomes: Vec<Outcome>,
    pub dimensions: Vec<Dimension>,
    /// Where each sketch lies.
    pub placements: FxHashMap<StepId, Placement>,
    /// For following pieces through the next edit. Absent if the job was cancelled.
    pub departure: Option<Arc<Departure>>,
    /// The picks that it was evaluated with, where following has added to those of the job.
    pub followed: Vec<Followed>,
    /// One for each outcome. They are filled in later.
    findings: Vec<FindingSlot>,
    steps: usize,
}

impl View {
    /// False if the evaluation was cancelled.
    pub fn is_complete(&self) -> bool {
        self.outcomes.len() == self.steps
    }

    /// `position` is where the step probably is.
    pub fn outcome(&self, id: StepId, position: usize) -> Option<Outcome> {
        Some(self.outcomes[self.position(id, position)?])
    }

    /// Nothing until the step has been inspected.
    pub fn finding(&self, id: StepId, position: usize) -> Option<Finding> {
        self.findings[self.position(id, position)?].get()
    }

    pub fn is_inspected(&self) -> bool {
        self.findings.iter().all(|slot| slot.get().is_some())
    }

    /// The steps that are known to make a solid pass through itself.
    pub fn crossing_steps(&self) -> Vec<StepId> {
        let steps = self.outcomes.iter().zip(&self.findings);
        let crossing = steps.filter(|(_, slot)| matches!(slot.get(), Some(Finding::Crossing(_))));
        crossing.map(|(outcome, _)| outcome.id).collect()
    }

    fn position(&self, id: StepId, guess: usize) -> Option<usize> {
        if self.outcomes.get(guess).is_some_and(|outcome| outcome.id == id) {
            return Some(guess);
        }
        self.outcomes.iter().position(|outcome| outcome.id == id)
    }
}

#[derive(Debug)]
pub(crate) struct Stage {
    pub evaluation: Evaluation,
    pub scene: Scene,
    /// The time that is shown.
    pub time: usize,
    /// The map at that time, unless it is the last.
    rolled: Option<GMap>,
    /// Whether the scene is the last map in its own colours, so that it can follow changes.
    is_plain: bool,
}

impl Stage {
    pub(super) fn new(evaluation: Evaluation) -> Self {
        Self { evaluation, scene: Scene::default(), time: 0, rolled: None, is_plain: false }
    }

    /// The map that is shown.
    pub fn map(&self) -> &GMap {
        self.rolled.as_ref().unwrap_or(self.evaluation.map())
    }

    /// Where a step stands, if it has been evaluated.
    pub fn position(&self, id: StepId) -> Option<usize> {
        self.evaluation.past().position(id)
    }

    pub(super) fn perform(
        &mut self,
        job: &Job,
        cancel: &Cancel,
        on_step: impl FnMut(usize),
    ) -> View {
        static SERIAL: AtomicU64 = AtomicU64::new(1);
        let followed = self.evaluate(job, cancel, on_step).continue_value();
        let changes = self.evaluation.take_changes();
        let evaluation = &self.evaluation;
        let past = evaluation.past();
        self.time = match job.until {
            Until::End => past.now(),
            Until::Position(position) => past.start(position),
            Until::Time(time) => time.min(past.now()),
        };
        self.rolled = (self.time < past.now()).then(|| evaluation.map_at_time(self.time));
        let map = self.rolled.as_ref().unwrap_or(evaluation.map());
        let certainties = job.shows_certainty.then(|| evaluation.certainties(self.time));
        let paint = |dart: Dart| match &certainties {
            None => map.color(dart),
            Some(of_dart) => {
                let side = map.orbit(dart, OrbitType::SIDE);
                let least_certain = side.iter().map(|dart| of_dart[dart.index()]).max()?;
                least_certain.map(certainty_color)
            }
        };
        let is_plain = self.rolled.is_none() && !job.shows_certainty;
        let changes = if is_plain && self.is_plain { changes } else { Changes::Everything };
        let sitting = Sitting { evaluation, time: self.time, map, look: job.look, paint: &paint };
        job.appearance.draw(&sitting, &changes, &mut self.scene);
        self.is_plain = is_plain;
        let steps = evaluation.steps().iter().zip(evaluation.reports());
        let outcomes = steps.enumerate().map(|(position, (step, report))| Outcome {
            id: step.id(),
            status: report.status(),
            applications: report.applications(),
            calls: if report.calls.is_empty() { 0 } else { past.span(position).len() },
            caveat: report.caveat(),
        });
        let placed = |at: usize| Some((evaluation.steps()[at].id(), placement_at(evaluation, at)?));
        View {
            dimensions: Dimension::all(evaluation, map, self.time),
            placements: (0..evaluation.reports().len()).filter_map(placed).collect(),
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            scene: self.scene.clone(),
            outcomes: outcomes.collect(),
            findings: evaluation.reports().iter().map(|report| report.finding.clone()).collect(),
            steps: evaluation.steps().len(),
            departure: followed.is_some().then(|| Arc::new(evaluation.departure())),
            followed: followed.unwrap_or_default(),
        }
    }

    fn evaluate(
        &mut self,
        job: &Job,
        cancel: &Cancel,
        on_step: impl FnMut(usize),
    ) -> ControlFlow<(), Vec<Followed>> {
        self.evaluation.update_unless(&job.specification, cancel, on_step)?;
        match &job.edited_from {
            Some(departure) => self.evaluation.follow_pieces(departure, cancel),
            None => ControlFlow::Continue(Vec::new()),
        }
    }
}

/// They differ in lightness too, for those who cannot tell the hues apart.
pub(crate) fn certainty_color(certainty: Certainty) -> Color {
    match certainty {
        Certainty::Attested => Color([0x2f, 0x6f, 0xb0]),
        Certainty::Inferred => Color([0xf2, 0xd1, 0x6b]),
        Certainty::Conjectural => Color([0xe0, 0x6c, 0x4f]),
    }
}
