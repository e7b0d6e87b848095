//! Keeps a stage in step with the job that was wanted last, on another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::stage::{Job, Stage, View};
use crate::document::background::{Task, Waker};
use crate::history::Evaluation;

/// A younger job is finished although a newer one waits, so that dragging a slider shows results.
const WORTH_FINISHING: Duration = Duration::from_millis(400);

struct Running {
    task: Task<(Stage, View)>,
    position: Arc<AtomicUsize>,
    steps: usize,
    start: Instant,
}

pub(super) struct Runner {
    /// Shared with the analyses that read it. Absent while a job runs.
    stage: Option<Arc<Stage>>,
    view: Arc<View>,
    running: Option<Running>,
    waiting: Option<Job>,
    /// To start over with.
    blank: Evaluation,
    waker: Waker,
}

impl Runner {
    pub fn new(evaluation: Evaluation, waker: Waker) -> Self {
        let blank = evaluation.restarted();
        let stage = Some(Arc::new(Stage::new(evaluation)));
        Self { stage, view: Arc::default(), running: None, waiting: None, blank, waker }
    }

    pub fn stage(&self) -> Option<&Arc<Stage>> {
        self.stage.as_ref()
    }

    pub fn view(&self) -> &Arc<View> {
        &self.view
    }

    pub fn blank(&self) -> Evaluation {
        self.blank.blank()
    }

    /// Drops all work, and goes on with another library.
    pub fn restart(&mut self, evaluation: Evaluation) {
        *self = Self { view: self.view.clone(), ..Self::new(evaluation, self.waker.clone()) };
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some() || self.waiting.is_some()
    }

    pub fn progress(&self) -> Option<(usize, usize)> {
        self.running
            .as_ref()
            .map(|running| (running.position.load(Ordering::Relaxed), running.steps))
    }

    pub fn want(&mut self, job: Job) {
        self.waiting = Some(job);
    }

    pub fn cancel(&mut self) {
        self.waiting = None;
        if let Some(running) = &self.running {
            running.task.stop();
        }
    }

    /// Tells whether there is a new view.
    pub fn poll(&mut self) -> bool {
        let is_new = self.collect();
        match &self.running {
            Some(running)
                if self.waiting.is_some() && running.start.elapsed() > WORTH_FINISHING =>
            {
                running.task.stop()
            }
            Some(_) => {}
            None => self.running = self.waiting.take().map(|job| self.start(job)),
        }
        self.collect() || is_new
    }

    fn collect(&mut self) -> bool {
        let Some(result) = self.running.as_mut().and_then(|running| running.task.poll()) else {
            return false;
        };
        self.running = None;
        let Some((stage, view)) = result else { return false };
        self.stage = Some(Arc::new(stage));
        // What was stopped to make way for a newer job is not worth showing.
        if view.is_complete() || self.waiting.is_none() {
            self.view = Arc::new(view);
        }
        true
    }

    fn start(&mut self, job: Job) -> Running {
        let steps = job.specification.len();
        let position = Arc::new(AtomicUsize::new(0));
        let progress = position.clone();
        let shared = self.stage.take();
        let blank = self.blank();
        let task = Task::spawn(&self.waker, move |stop| {
            let mut stage = shared.and_then(reclaim).unwrap_or_else(|| Stage::new(blank));
            let view = stage.perform(&job, stop, |at| progress.store(at, Ordering::Relaxed));
            (stage, view)
        });
        Running { task, position, steps, start: Instant::now() }
    }
}

/// Gives the stage's readers, who have been asked to stop, a moment to let go of it.
fn reclaim(mut shared: Arc<Stage>) -> Option<Stage> {
    for _ in 0..500 {
        shared = match Arc::try_unwrap(shared) {
            Ok(stage) => return Some(stage),
            Err(shared) => shared,
        };
        std::thread::sleep(Duration::from_millis(1));
    }
    None
}
