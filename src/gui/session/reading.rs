//! Reading a file off the window's thread.

use std::path::PathBuf;
use std::sync::Arc;

use crate::document::{Document, EXAMPLES, Task, Waker};
use crate::format::{self, FormatError, ImportOptions, Keeping};
use crate::gui::intent::Intent;
use crate::history::{Evaluation, Specification};
use crate::mesh::Model;
use crate::naming::StepId;
use crate::reference::Source;

pub(super) enum Loaded {
    /// With the intent that asked for it.
    Document(Box<Document>, Intent),
    Import {
        name: String,
        model: Model,
        report: Vec<String>,
    },
    /// With the step whose file it replaces, if it is not a new one.
    Reference(Arc<Source>, Option<StepId>),
}

/// Dropping it gives up on the file.
pub(super) struct Reading {
    /// What the user is told is being read.
    pub name: String,
    task: Task<Result<Loaded, FormatError>>,
}

impl Reading {
    /// Makes the document that an intent asks for, with the library and the limits of `blank`.
    pub fn document(intent: Intent, blank: Evaluation, waker: &Waker) -> Self {
        let name = match &intent {
            Intent::Open(path) => format::file_name(path),
            _ => "the model".into(),
        };
        let document_waker = waker.clone();
        let task = Task::spawn(waker, move |_| {
            let document = document_for(&intent, blank, document_waker)?;
            Ok(Loaded::Document(Box::new(document), intent))
        });
        Self { name, task }
    }

    pub fn import(path: PathBuf, options: ImportOptions, waker: &Waker) -> Self {
        let name = format::file_name(&path);
        let task = Task::spawn(waker, move |_| {
            let (model, report) = format::open_model(&path, options)?;
            Ok(Loaded::Import { name: format::file_name(&path), model, report })
        });
        Self { name, task }
    }

    pub fn reference(path: PathBuf, keeping: Keeping, step: Option<StepId>, waker: &Waker) -> Self {
        let name = format::file_name(&path);
        let task = Task::spawn(waker, move |_| {
            Ok(Loaded::Reference(format::read_reference(&path, keeping)?, step))
        });
        Self { name, task }
    }

    /// Lets a recovered document take its place in the way that an opened one does.
    pub fn recovered(document: Document, waker: &Waker) -> Self {
        let loaded = Loaded::Document(Box::new(document), Intent::New);
        Self { name: String::new(), task: Task::spawn(waker, move |_| Ok(loaded)) }
    }

    /// The result, once there is one.
    pub fn poll(&mut self) -> Option<Result<Loaded, FormatError>> {
        let result = self.task.poll()?;
        Some(result.unwrap_or_else(|| Err(FormatError::new("the file could not be read"))))
    }
}

fn document_for(intent: &Intent, blank: Evaluation, waker: Waker) -> Result<Document, FormatError> {
    let example = match intent {
        Intent::Open(path) => return Document::open(path, blank, waker),
        Intent::Example(index) => &EXAMPLES[*index],
        Intent::Welcome => &EXAMPLES[0],
        _ => return Ok(Document::new("Untitled", Specification::default(), blank, waker)),
    };
    Document::example(example.title, example.text, blank, waker)
}
