//! Telling work on another thread that its result is no longer wanted.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A request to stop, which all its clones share. It cannot be taken back.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel {
    is_asked: Arc<AtomicBool>,
    /// Asks by itself when these have run out, so that tests can cancel anywhere without a clock.
    #[cfg(test)]
    looks_left: Option<Arc<std::sync::atomic::AtomicI64>>,
}

impl Cancel {
    pub fn ask(&self) {
        self.is_asked.store(true, Ordering::Relaxed);
    }

    pub fn is_asked(&self) -> bool {
        #[cfg(test)]
        if self.looks_left.as_ref().is_some_and(|left| left.fetch_sub(1, Ordering::Relaxed) <= 0) {
            self.ask();
        }
        self.is_asked.load(Ordering::Relaxed)
    }

    #[cfg(test)]
    pub fn after_looks(looks: i64) -> Self {
        Self { looks_left: Some(Arc::new(looks.into())), ..Self::default() }
    }

    pub fn flow(&self) -> ControlFlow<()> {
        if self.is_asked() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
