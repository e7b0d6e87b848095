//! Threads that evaluate some of the steps to come, in a timeline that lacks the others.
//!
//! The whole timeline differs from theirs by steps that have been added. So their work is taken over
//! as it is after such an edit: a step is redone from its journal if no added one has reached it,
//! and is evaluated again otherwise. A poor share therefore costs time, and changes no result.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::earlier_run::{EarlierRun, Turn};
use super::replay::Replay;
use super::report::Report;
use super::sharing::Share;
use crate::cancel::Cancel;
use crate::history::recording::{Journal, LARGE_APPLICATION, Outline};

/// While a worker is waited for, this is how often the evaluation looks whether it is cancelled.
const PATIENCE: Duration = Duration::from_millis(5);
/// In bytes, as much as a main thread has.
const STACK_SIZE: usize = 8 << 20;

#[derive(Default)]
pub(super) struct Workers(Vec<Worker>);

/// Dropping it stops its thread.
struct Worker {
    /// Those of its steps that the whole timeline has not come to yet.
    positions: VecDeque<usize>,
    outcomes: Receiver<(Report, Journal)>,
    run: EarlierRun,
    /// The position of the last step that was taken from it.
    last_taken: Option<usize>,
    stop: Cancel,
}

impl Workers {
    /// If no thread can be had, the steps are evaluated in their turn.
    pub fn start(&mut self, replay: &Replay, share: Share) {
        let is_left_out = |position: &usize| share.binary_search(position).is_err();
        let others = (replay.reports.len()..replay.steps.len()).filter(is_left_out);
        let others = others.map(|position| replay.steps[position].id).collect();
        let (fork, (sender, outcomes)) = (replay.fork(&share), mpsc::channel());
        let worker = Worker {
            run: EarlierRun::without(others, share.len(), &replay.recording),
            positions: share.into(),
            outcomes,
            last_taken: None,
            stop: Cancel::default(),
        };
        let stop = worker.stop.clone();
        let thread = thread::Builder::new().name("evaluation".into()).stack_size(STACK_SIZE);
        if thread.spawn(move || work(fork, &sender, &stop)).is_ok() {
            self.0.push(worker);
        }
    }

    /// Redoes the next step and gives its report, if a worker has done what evaluating it would.
    pub fn take_next(&mut self, replay: &mut Replay, cancel: &Cancel) -> Option<Report> {
        let position = replay.reports.len();
        let worker = self.0.iter_mut().find(|it| it.positions.front() == Some(&position))?;
        worker.positions.pop_front();
        let Some((report, journal)) = worker.wait(cancel) else {
            worker.positions.clear();
            return None;
        };
        let step = &replay.steps[position];
        worker.run.add(step.clone(), position, report, journal);
        let Turn::Redone(report) = worker.run.take_turn(step, position, &mut replay.recording)
        else {
            return None;
        };
        worker.last_taken = Some(position);
        replay.recording.note_as_changed(position);
        Some(report)
    }

    /// Must be told of each step that gets its report. It is an added one for all but its own worker.
    pub fn note_last_step(&mut self, replay: &Replay) {
        let position = replay.reports.len() - 1;
        let (id, report) = (replay.steps[position].id, &replay.reports[position]);
        for worker in self.0.iter_mut().filter(|it| it.last_taken != Some(position)) {
            worker.run.note_evaluated(None, id, report, &replay.recording);
        }
        self.0.retain(|worker| !worker.positions.is_empty() && worker.run.may_redo_more());
    }
}

impl Worker {
    /// The outcome of its next step, unless it has given up or the evaluation is cancelled.
    fn wait(&self, cancel: &Cancel) -> Option<(Report, Journal)> {
        loop {
            match self.outcomes.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) if !cancel.is_asked() => {}
                received => return received.ok(),
            }
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop.ask();
    }
}

/// Gives up at a large step, which uses all cores by itself and could not be redone.
fn work(mut replay: Replay, outcomes: &Sender<(Report, Journal)>, stop: &Cancel) {
    let dart_limit = replay.recording.dart_limit();
    while let Some(position) = replay.next_position() {
        let recording = &mut replay.recording;
        recording.set_dart_limit(dart_limit.min(recording.map().capacity() + LARGE_APPLICATION));
        let report = replay.evaluate_next(None, stop);
        let was_refused_room = report.dependencies.room == usize::MAX;
        let is_large = Outline::of(replay.recording.applications_of(position)).is_large;
        if report.is_pending || was_refused_room || is_large {
            return;
        }
        replay.reports.push(report.clone());
        if outcomes.send((report, replay.recording.copy_journal(position))).is_err() {
            return;
        }
    }
}
