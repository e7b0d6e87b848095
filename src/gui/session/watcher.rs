//! Noticing that a folder of rules has changed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::document::{RuleFolders, Waker};

pub(super) struct RuleWatcher {
    has_changed: Arc<AtomicBool>,
    /// Absent where the system cannot watch. Saving in the editor still reloads the rules.
    _watcher: Option<RecommendedWatcher>,
}

impl RuleWatcher {
    pub fn new(folders: &RuleFolders, waker: Waker) -> Self {
        let has_changed = Arc::new(AtomicBool::new(false));
        let flag = has_changed.clone();
        let notice = move |event: notify::Result<notify::Event>| {
            // Reloading reads the files, which must not set it off again.
            if event.is_ok_and(|event| !event.kind.is_access()) {
                flag.store(true, Ordering::Relaxed);
                waker.wake();
            }
        };
        let mut watcher = notify::recommended_watcher(notice).ok();
        for folder in &folders.paths {
            _ = watcher.as_mut().map(|it| it.watch(folder, RecursiveMode::NonRecursive));
        }
        Self { has_changed, _watcher: watcher }
    }

    /// Whether anything has changed since this was last asked.
    pub fn take_change(&self) -> bool {
        self.has_changed.swap(false, Ordering::Relaxed)
    }
}
