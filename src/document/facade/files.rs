//! Requests that open, save and export.

use std::path::{Path, PathBuf};

use super::Document;
use crate::document::background::{Task, Waker};
use crate::format::{self, Export, FormatError, Opened};
use crate::history::Evaluation;

impl Document {
    /// Reads a file. It takes time, so a front end does it in a task.
    pub fn open(
        path: &Path,
        mut evaluation: Evaluation,
        waker: Waker,
    ) -> Result<Self, FormatError> {
        let opened = format::open(path, &mut evaluation)?;
        let own =
            opened.is_native.then(|| std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        Ok(Self { path: own, ..Self::of(&format::file_name(path), opened, evaluation, waker) })
    }

    pub fn example(
        title: &str,
        text: &str,
        mut evaluation: Evaluation,
        waker: Waker,
    ) -> Result<Self, FormatError> {
        Ok(Self::of(title, format::read(text.as_bytes(), &mut evaluation)?, evaluation, waker))
    }

    fn of(title: &str, opened: Opened, evaluation: Evaluation, waker: Waker) -> Self {
        let notices = opened.warnings.into_iter().map(Ok).collect();
        Self { notices, ..Self::new(title, opened.specification, evaluation, waker) }
    }

    /// An evaluation of nothing with this document's library and limit, to open another with.
    pub fn blank(&self) -> Evaluation {
        self.evaluator.blank()
    }

    pub fn save(&mut self, path: &Path) -> Result<(), FormatError> {
        format::save(path, self.specification())?;
        self.title = format::file_name(path);
        self.path = Some(path.to_owned());
        self.timeline.mark_saved();
        Ok(())
    }

    /// Whether there is work that is not saved.
    pub fn is_modified(&self) -> bool {
        self.timeline.is_modified()
    }

    /// For work that was read from a copy, and is not in the document's own file.
    pub fn mark_unsaved(&mut self) {
        self.timeline.mark_unsaved();
    }

    /// Writes the model as it is shown, in the background. The result holds the warnings.
    pub fn export(
        &self,
        path: PathBuf,
        format: Export,
        has_inner_faces: bool,
    ) -> Task<Result<Vec<String>, FormatError>> {
        let specification = self.timeline().clone().at_date(self.date());
        let position = self.position();
        let mut evaluation = self.blank();
        Task::spawn(self.waker(), move |_| {
            evaluation.update(&specification);
            format.write(
                &path,
                (&specification, &evaluation, &evaluation.map_at(position)),
                has_inner_faces,
            )
        })
    }
}
