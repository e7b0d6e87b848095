//! Work on other threads, which the interface never waits for beyond part of a frame.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use crate::cancel::Cancel;

/// Work that is done within this time seems immediate, and shows no intermediate state.
const PATIENCE: Duration = Duration::from_millis(12);

/// Tells the front end that there is something new to show.
#[derive(Clone)]
pub(crate) struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn wake(&self) {
        (self.0)();
    }
}

/// Dropping a task asks it to stop.
pub(crate) struct Task<T> {
    result: mpsc::Receiver<T>,
    stop: Cancel,
    is_new: bool,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(waker: &Waker, work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        let ((sender, result), stop) = (mpsc::channel(), Cancel::default());
        let (waker, own_stop) = (waker.clone(), stop.clone());
        std::thread::spawn(move || {
            if sender.send(work(&own_stop)).is_ok() {
                waker.wake();
            }
        });
        Self { result, stop, is_new: true }
    }
}

impl<T> Task<T> {
    /// The result, once. It is `Some(None)` if the thread has died without one.
    pub fn poll(&mut self) -> Option<Option<T>> {
        let patience = if std::mem::take(&mut self.is_new) { PATIENCE } else { Duration::ZERO };
        match self.result.recv_timeout(patience) {
            Err(mpsc::RecvTimeoutError::Timeout) => None,
            done => Some(done.ok()),
        }
    }

    pub fn stop(&self) {
        self.stop.ask();
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}
