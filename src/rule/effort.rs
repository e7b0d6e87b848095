//! How much one step of a history may still compute, and whether it is still wanted.
//!
//! Effort is counted in visits: of a dart by a walk, or of a term by a formula. So a step gives up
//! at the same point on every machine, and with any number of threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Misfit;
use crate::cancel::Cancel;

/// What any step may use.
const PER_STEP: u64 = 500_000_000;
/// What it may use in addition for each row that it rewrites, so that no model is too large.
pub(super) const PER_ROW: u64 = 1000;

#[derive(Debug)]
pub(crate) struct Effort {
    allowed: AtomicU64,
    spent: AtomicU64,
    cancel: Cancel,
}

impl Default for Effort {
    fn default() -> Self {
        Self::for_step(Cancel::default())
    }
}

impl Effort {
    pub fn for_step(cancel: Cancel) -> Self {
        Self::new(PER_STEP, cancel)
    }

    pub fn new(visits: u64, cancel: Cancel) -> Self {
        Self { allowed: visits.into(), spent: 0.into(), cancel }
    }

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn left(&self) -> u64 {
        self.allowed.load(Relaxed).saturating_sub(self.spent())
    }

    pub fn is_used_up(&self) -> bool {
        self.left() == 0
    }

    pub fn spend(&self, visits: u64) {
        self.spent.fetch_add(visits, Relaxed);
    }

    /// Allows more, unless the effort is used up already.
    pub fn grant(&self, visits: u64) {
        if !self.is_used_up() {
            self.allowed.fetch_add(visits, Relaxed);
        }
    }

    /// Takes back what was granted.
    pub fn revoke(&self, visits: u64) {
        self.allowed.fetch_sub(visits, Relaxed);
    }

    /// Tells why the step must not go on, if it must not.
    pub fn check(&self) -> Result<(), Misfit> {
        if self.cancel.is_asked() {
            Err(Misfit::Cancelled)
        } else if self.is_used_up() {
            Err(Misfit::TooMuchWork)
        } else {
            Ok(())
        }
    }
}
