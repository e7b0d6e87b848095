//! Work on other threads, which the interface never waits for beyond part of a frame.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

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

/// Tells a task that its result is no longer wanted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn flow(&self) -> ControlFlow<()> {
        if self.is_asked() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn is_asked(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Dropping a task asks it to stop.
pub(crate) struct Task<T> {
    result: mpsc::Receiver<T>,
    stop: Stop,
    is_new: bool,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(waker: &Waker, work: impl FnOnce(&Stop) -> T + Send + 'static) -> Self {
        let ((sender, result), stop) = (mpsc::channel(), Stop::default());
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
        self.stop.0.store(true, Ordering::Relaxed);
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}
