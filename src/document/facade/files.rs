//! Requests that open, save and export.

use std::path::{Path, PathBuf};

use super::Document;
use crate::document::background::{Task, Waker};
use crate::format::{self, Digest, Export, ExportOptions, FormatError, Opened, Subject};
use crate::history::Evaluation;

impl Document {
    /// Reads a file. It takes time, so a front end does it in a task.
    pub fn open(
        path: &Path,
        mut evaluation: Evaluation,
        waker: Waker,
    ) -> Result<Self, FormatError> {
        let opened = format::open(path, &mut evaluation)?;
        let digest = opened.native_digest;
        let mut document = Self::of(&format::file_name(path), opened, evaluation, waker);
        if digest.is_some() {
            document.path = Some(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
            document.digest = digest;
        }
        Ok(document)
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
        let mut document = Self::new(title, opened.specification, evaluation, waker);
        document.report(&opened.warnings);
        document
    }

    /// Tells what was done to a file in one notice, so that no part pushes another off the screen.
    pub fn report(&mut self, sentences: &[String]) {
        if !sentences.is_empty() {
            self.notices.push(Ok(sentences.join("; ")));
        }
    }

    /// An evaluation of nothing with this document's library and limit, to open another with.
    pub fn blank(&self) -> Evaluation {
        self.evaluator.blank()
    }

    /// Whether saving to the document's own file would replace work that was done elsewhere.
    pub fn has_changed_on_disk(&self) -> bool {
        self.path.as_deref().is_some_and(|path| Digest::is_outdated(self.digest, path))
    }

    /// Replaces whatever is there, so ask [`Self::has_changed_on_disk`] first.
    pub fn save(&mut self, path: &Path) -> Result<(), FormatError> {
        self.digest = Some(format::save_with_digest(path, self.specification())?);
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
        options: ExportOptions,
    ) -> Task<Result<Vec<String>, FormatError>> {
        let specification = self.timeline().clone().at_date(self.date());
        let position = self.position();
        let mut evaluation = self.blank();
        Task::spawn(self.waker(), move |_| {
            evaluation.update(&specification);
            let map = evaluation.map_at(position);
            let subject =
                Subject { specification: &specification, evaluation: &evaluation, map: &map };
            format.write(&path, subject, options)
        })
    }
}
