//! What is worked out in the background, and only while someone looks at it. It reads the
//! evaluator's stage, and changes nothing but its own results.

mod comparison;
mod figures;
mod handles;
mod inspection;
mod publishing;
mod remeasuring;

use std::sync::Arc;

pub(crate) use self::comparison::Comparison;
pub(crate) use self::figures::StepFigures;
use self::inspection::Inspection;
pub(crate) use self::publishing::SheetPreview;
pub(crate) use self::remeasuring::remeasured;
use super::background::Memo;
use super::evaluator::{Appearance, Evaluator, Stage};
use super::selection::Pick;
use super::timeline::Timeline;
use crate::cancel::Cancel;
use crate::explain::{Dependencies, EventLog, Explanation};
use crate::gmap::OrbitType;
use crate::history::{Repair, Year};
use crate::measure::Size;
use crate::naming::StepId;
use crate::rule::Handle;
use crate::scene::Look;
use crate::sheet::{Caption, SheetError};
use crate::view::View;

#[derive(Default)]
pub(super) struct Analyses {
    counts: Analysis<(), [usize; 5]>,
    explanation: Analysis<StepId, Explanation>,
    dependencies: Analysis<(), Dependencies>,
    events: Analysis<(StepId, OrbitType), EventLog>,
    figures: Analysis<(), Vec<StepFigures>>,
    handles: Analysis<StepId, Vec<Handle>>,
    repair: Analysis<StepId, Repair>,
    sheet: Analysis<(View, Caption), Result<SheetPreview, SheetError>>,
    size: Analysis<Vec<Pick>, Size>,
    comparison: Memo<ComparisonKey, Comparison>,
    pub inspection: Inspection,
}

#[derive(PartialEq)]
struct ComparisonKey {
    hypotheses: [Option<usize>; 2],
    revision: u64,
    date: Option<Year>,
    look: Look,
    appearance: Appearance,
}

impl Analyses {
    /// Makes the readers of the stage let go of it.
    pub fn stop(&mut self) {
        self.counts.memo.stop();
        self.explanation.memo.stop();
        self.dependencies.memo.stop();
        self.events.memo.stop();
        self.figures.memo.stop();
        self.handles.memo.stop();
        self.repair.memo.stop();
        self.sheet.memo.stop();
        self.size.memo.stop();
        self.inspection.stop();
    }

    pub fn counts(&mut self, evaluator: &Evaluator) -> Option<Arc<[usize; 5]>> {
        let work = |stage: Arc<Stage>, stop: &Cancel| figures::cell_counts(stage.map(), stop);
        Some(self.counts.ask((), evaluator, work)?.value)
    }

    pub fn explanation(&mut self, id: StepId, evaluator: &Evaluator) -> Option<Arc<Explanation>> {
        let work = move |stage: Arc<Stage>, stop: &Cancel| {
            let evaluation = &stage.evaluation;
            Explanation::new(evaluation, stage.position(id)?).with_thumbnails(evaluation, stop)
        };
        Some(self.explanation.ask(id, evaluator, work)?.value)
    }

    pub fn dependencies(&mut self, evaluator: &Evaluator) -> Option<Arc<Dependencies>> {
        let work = |stage: Arc<Stage>, stop: &Cancel| Dependencies::new(&stage.evaluation, stop);
        Some(self.dependencies.ask((), evaluator, work)?.value)
    }

    pub fn events(
        &mut self,
        id: StepId,
        orbit_type: OrbitType,
        evaluator: &Evaluator,
    ) -> Option<Arc<EventLog>> {
        let work = move |stage: Arc<Stage>, stop: &Cancel| {
            EventLog::new(&stage.evaluation, stage.position(id)?, orbit_type, stop)
        };
        Some(self.events.ask((id, orbit_type), evaluator, work)?.value)
    }

    pub fn figures(&mut self, evaluator: &Evaluator) -> Option<Arc<Vec<StepFigures>>> {
        let work =
            |stage: Arc<Stage>, stop: &Cancel| figures::step_figures(&stage.evaluation, stop);
        Some(self.figures.ask((), evaluator, work)?.value)
    }

    /// Handles hold the step's values, so those of an earlier view are never given.
    pub fn handles(&mut self, id: StepId, evaluator: &Evaluator) -> Option<Arc<Vec<Handle>>> {
        let answer =
            self.handles.ask(id, evaluator, move |stage, _| handles::handles(stage, id))?;
        answer.is_current.then_some(answer.value)
    }

    /// Candidates hold darts, so those of an earlier view are never given.
    pub fn repair(&mut self, id: StepId, evaluator: &Evaluator) -> Option<Arc<Repair>> {
        let work =
            move |stage: Arc<Stage>, _: &Cancel| Some(stage.evaluation.repair(stage.position(id)?));
        let answer = self.repair.ask(id, evaluator, work)?;
        answer.is_current.then_some(answer.value)
    }

    pub fn sheet(
        &mut self,
        view: View,
        caption: Caption,
        evaluator: &Evaluator,
    ) -> Option<Arc<Result<SheetPreview, SheetError>>> {
        let question = (view.clone(), caption.clone());
        let work = move |stage: Arc<Stage>, stop: &Cancel| {
            Some(publishing::preview(stage, &view, &caption, stop))
        };
        Some(self.sheet.ask(question, evaluator, work)?.value)
    }

    pub fn size(&mut self, picks: Vec<Pick>, evaluator: &Evaluator) -> Option<Arc<Size>> {
        let question = picks.clone();
        let work = move |stage: Arc<Stage>, stop: &Cancel| publishing::size(&stage, &picks, stop);
        Some(self.size.ask(question, evaluator, work)?.value)
    }

    pub fn comparison(
        &mut self,
        hypotheses: [Option<usize>; 2],
        timeline: &Timeline,
        evaluator: &Evaluator,
    ) -> Option<Arc<Comparison>> {
        let specification = timeline.state().specification.clone();
        let date = timeline.date();
        let look = evaluator.look();
        let appearance = evaluator.appearance().clone();
        let blank = evaluator.blank();
        let work = move |stop: &Cancel| {
            let pair = hypotheses.map(|hypothesis| specification.variant(hypothesis).at_date(date));
            comparison::compare(pair, &blank, look, &appearance, stop)
        };
        let (revision, appearance) = (timeline.revision(), evaluator.appearance().clone());
        let key = ComparisonKey { hypotheses, revision, date, look, appearance };
        let (answered, comparison) = self.comparison.get(key, evaluator.waker(), Some(work))?;
        (answered.hypotheses == hypotheses).then_some(comparison)
    }
}

/// One kind of question about the stage.
struct Analysis<Question, Value> {
    /// Keyed by the serial of a view, and by what was asked.
    memo: Memo<(u64, Question), Value>,
}

struct Answer<Value> {
    value: Arc<Value>,
    /// False if it is for an earlier view.
    is_current: bool,
}

impl<Question, Value> Default for Analysis<Question, Value> {
    fn default() -> Self {
        Self { memo: Memo::default() }
    }
}

impl<Question: Clone + PartialEq, Value: Send + 'static> Analysis<Question, Value> {
    fn ask(
        &mut self,
        question: Question,
        evaluator: &Evaluator,
        work: impl FnOnce(Arc<Stage>, &Cancel) -> Option<Value> + Send + 'static,
    ) -> Option<Answer<Value>> {
        let serial = evaluator.view().serial;
        let stage = if evaluator.is_stale() { None } else { evaluator.stage().cloned() };
        let work = stage.map(|stage| move |stop: &Cancel| work(stage, stop));
        let ((answered_serial, answered), value) =
            self.memo.get((serial, question.clone()), evaluator.waker(), work)?;
        (*answered == question).then_some(Answer { value, is_current: *answered_serial == serial })
    }
}
