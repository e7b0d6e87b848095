//! The document, driven as the window drives it.

mod appearance;
mod controls;
mod editing;
mod following;
mod lofts;
mod measuring;
mod recovery;
mod repairing;
mod sketch_edits;
mod sketching;
mod units;
mod variants;
mod viewing;

use std::sync::Arc;

use super::*;
use crate::gmap::{Dart, GMap, Value};
use crate::history::{Evaluation, Specification, Status, Year};
use crate::naming::StepId;
use crate::rule::Library;
use crate::scene::Look;
use crate::support::*;

pub(super) const TOP: [f64; 3] = [0.5, 1.0, 0.5];

impl Document {
    pub(crate) fn of_history(history: Specification) -> Self {
        let mut document =
            Self::new("Test", history, Evaluation::new(Library::bundled()), Waker::new(|| {}));
        document.settle();
        document
    }

    fn cube() -> Self {
        Self::of_history(Workshop::cube().history)
    }

    pub(crate) fn map(&mut self) -> GMap {
        self.settle();
        self.stage().unwrap().map().clone()
    }

    fn select(&mut self, mode: Mode, find: impl Fn(&GMap) -> Dart) {
        let dart = find(&self.map());
        self.click(Some(Pick { dart, mode }), self.prompt().is_none());
    }

    fn run(&mut self, name: &str) -> StepId {
        self.settle();
        self.apply(&self.library().operation(name).unwrap().clone());
        self.settle();
        assert_eq!(self.notices, []);
        self.timeline().shared_steps()[self.position() - 1].id()
    }

    fn on_face(&mut self, name: &str, center: [f64; 3]) -> StepId {
        self.select(Mode::Face, |map| face_at(map, center));
        self.run(name)
    }

    fn set(&mut self, id: StepId, name: &str, number: f64) {
        self.change_step(id, name, |step| step.set_argument(name, Value::Number(number)));
    }

    pub(crate) fn statuses(&mut self) -> Vec<Status> {
        self.settle();
        self.view().outcomes.iter().map(|outcome| outcome.status).collect()
    }

    /// Asks until the background has an answer.
    fn wait<T>(&mut self, mut ask: impl FnMut(&mut Self) -> Option<T>) -> T {
        for _ in 0..60_000 {
            self.settle();
            if let Some(answer) = ask(self) {
                return answer;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        panic!("no answer");
    }
}
