//! Reading the files of references in the background, each once.

use std::sync::Arc;

use super::background::{Task, Waker};
use crate::format::load_reference;
use crate::history::Specification;
use crate::reference::{ContentError, Source};

#[derive(Default)]
pub(super) struct Loading(Vec<(Arc<Source>, Task<()>)>);

impl Loading {
    /// Starts on the references that are shown and not read yet. Returns why some have just failed.
    pub fn follow(&mut self, timeline: &Specification, waker: &Waker) -> Vec<String> {
        let files = timeline.steps().filter(|it| !it.is_deleted()).filter_map(|it| it.reference());
        for source in files.filter(|file| !file.is_hidden).map(|file| &file.source) {
            let is_begun = self.0.iter().any(|(begun, _)| Arc::ptr_eq(begun, source));
            if source.content.get().is_none() && !is_begun {
                let own = source.clone();
                self.0
                    .push((source.clone(), Task::spawn(waker, move |_| _ = load_reference(&own))));
            }
        }
        let done = self.0.extract_if(.., |(_, task)| task.poll().is_some());
        let fault = |(source, _): (Arc<Source>, _)| {
            // The thread may have died.
            source.content.get_or_init(|| Err(ContentError::BrokenOff(source.name.clone())));
            // That a file is missing was said when the document was opened.
            let is_there = source.path().is_none_or(|path| path.is_file());
            source.fault().filter(|_| is_there).map(ToString::to_string)
        };
        done.filter_map(fault).collect()
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        !self.0.is_empty()
    }
}
