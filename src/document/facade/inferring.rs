//! Making a rule from the chosen steps. It is worked out in the background, and changes nothing.

use std::ops::Range;

use glam::DVec3;

use super::Document;
use crate::cancel::Cancel;
use crate::document::background::Task;
use crate::gmap::OrbitType;
use crate::history::{Evaluation, Specification};
use crate::inference::{Example, Inferred, Refusal, Samples, infer_all, provenance};
use crate::picture::FigurePair;

/// Dropping it stops the work.
pub(crate) struct RuleSearch {
    /// The positions in the timeline, from the first chosen step to the last.
    pub steps: Range<usize>,
    task: Task<Option<Foldings>>,
    /// Once the work has ended, its result, if it had one.
    outcome: Option<Option<Foldings>>,
}

/// What some steps fold into, for every orbit type, the most general first.
pub(crate) struct Foldings {
    pub help: String,
    pub example: FigurePair,
    pub offers: Vec<Offer>,
    pub failures: Vec<Failure>,
}

pub(crate) struct Offer {
    pub rule: Inferred,
    /// The rule at work on another shape, with the name of that shape.
    pub preview: Option<(&'static str, FigurePair)>,
}

pub(crate) struct Failure {
    pub orbit_type: OrbitType,
    pub refusal: Refusal,
    /// Where to mark the darts that it names: their numbers and places, before and after the steps.
    pub marks: [Vec<(u32, DVec3)>; 2],
}

impl RuleSearch {
    /// The result, once there is one. It is `Some(None)` if the work has ended without one.
    pub fn poll(&mut self) -> Option<Option<&Foldings>> {
        if self.outcome.is_none() {
            self.outcome = self.task.poll().map(Option::flatten);
        }
        self.outcome.as_ref().map(Option::as_ref)
    }
}

impl Document {
    /// Gives nothing if no step is chosen.
    pub fn search_for_rules(&self) -> Option<RuleSearch> {
        let positions = || self.chosen_steps.iter().filter_map(|&id| self.timeline().position(id));
        let steps = positions().min()?..positions().max()? + 1;
        let (blank, range) = (self.blank(), steps.clone());
        let history = self.timeline().clone().at_date(self.date());
        let task = Task::spawn(self.waker(), move |cancel| fold(blank, &history, range, cancel));
        Some(RuleSearch { steps, task, outcome: None })
    }
}

fn fold(
    mut evaluation: Evaluation,
    history: &Specification,
    steps: Range<usize>,
    cancel: &Cancel,
) -> Option<Foldings> {
    evaluation.update_unless(history, cancel, |_| {}).continue_value()?;
    let example = Example::of_steps(&evaluation, steps.clone());
    let samples = Samples::like(&evaluation);
    let [before, after] = example.maps();
    let mut foldings = Foldings {
        help: provenance(&evaluation, steps),
        example: FigurePair::new(before, after),
        offers: Vec::new(),
        failures: Vec::new(),
    };
    for (orbit_type, outcome) in infer_all(&example, cancel) {
        match outcome {
            Ok(rule) => {
                let shown = rule.demonstrate(&samples);
                let preview = shown.map(|it| (it.shape, FigurePair::new(&it.before, &it.after)));
                foldings.offers.push(Offer { rule, preview });
            }
            Err(refusal) => {
                let marks = [before, after].map(|map| {
                    let darts = refusal.darts().iter().filter(|&&dart| map.contains(dart));
                    // A little along its edge and into its face, where the dart is drawn.
                    let place = |dart| {
                        let along = map.point(dart).lerp(map.point(map.alpha(dart, 0)), 0.3);
                        along.lerp(map.face_center(dart), 0.25)
                    };
                    darts.map(|&dart| (dart.number(), place(dart))).collect()
                });
                foldings.failures.push(Failure { orbit_type, refusal, marks });
            }
        }
    }
    Some(foldings)
}
