//! Having the steps of the shown model inspected for solids that pass through themselves. The
//! findings go straight to the view.

use crate::document::background::Task;
use crate::document::evaluator::Evaluator;
use crate::inspection::inspect;

#[derive(Default)]
pub(crate) struct Inspection {
    task: Option<Task<()>>,
    /// The serial of the view for which it was last started.
    started_for: Option<u64>,
}

impl Inspection {
    /// Starts on a new view, and tells whether the work is still going on.
    pub fn advance(&mut self, evaluator: &Evaluator) -> bool {
        let view = evaluator.view();
        if self.started_for != Some(view.serial)
            && !evaluator.is_stale()
            && let Some(stage) = evaluator.stage().cloned()
        {
            self.started_for = Some(view.serial);
            self.task = (!view.is_inspected()).then(|| {
                Task::spawn(evaluator.waker(), move |stop| _ = inspect(&stage.evaluation, stop))
            });
        }
        self.task.take_if(|task| task.poll().is_some());
        self.task.is_some()
    }

    /// Lets go of the stage. The steps that are left wait for the next view.
    pub fn stop(&mut self) {
        self.task = None;
    }
}
