//! A result that is kept until another one is asked for.

use std::sync::Arc;

use super::{Task, Waker};
use crate::cancel::Cancel;

/// A value that is computed in the background for the key last asked about.
pub(crate) struct Memo<K, V> {
    running: Option<(K, Task<Option<V>>)>,
    known: Option<(K, Option<Arc<V>>)>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { running: None, known: None }
    }
}

impl<K: PartialEq, V: Send + 'static> Memo<K, V> {
    /// The latest value with its key, which is an older one until `work` is done.
    pub fn get<W>(&mut self, key: K, waker: &Waker, work: Option<W>) -> Option<(&K, Arc<V>)>
    where
        W: FnOnce(&Cancel) -> Option<V> + Send + 'static,
    {
        let is_known = self.known.as_ref().is_some_and(|(known, _)| *known == key);
        if is_known {
            self.running = None;
        } else if let Some(work) = work
            && self.running.as_ref().is_none_or(|(running, _)| *running != key)
        {
            self.running = Some((key, Task::spawn(waker, work)));
        }
        if let Some(value) = self.running.as_mut().and_then(|(_, task)| task.poll()) {
            self.known = self.running.take().map(|(key, _)| (key, value.flatten().map(Arc::new)));
        }
        self.known.as_ref().and_then(|(key, value)| Some((key, value.clone()?)))
    }

    pub fn stop(&mut self) {
        self.running = None;
    }
}
