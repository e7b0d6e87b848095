//! The folders that hold the user's rules.

use std::path::PathBuf;
use std::sync::Arc;

use crate::format::{self, FormatError};
use crate::rule::{Library, RuleError, Source};

/// Why some of the user's rules are left out.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error(transparent)]
    Folder(FormatError),
    #[error(transparent)]
    File(RuleError),
}

#[derive(Clone, Debug)]
pub(crate) struct RuleFolders {
    /// The first is the one that new rules are saved in.
    pub paths: Vec<PathBuf>,
}

impl RuleFolders {
    /// The bundled rules with every file that can be used, and what is wrong with the others.
    pub fn load(&self) -> (Arc<Library>, Vec<LoadError>) {
        let mut waiting = Vec::new();
        let mut faults = Vec::new();
        for folder in self.paths.iter().filter(|folder| folder.exists()) {
            match format::read_rules(folder, &mut Vec::new()) {
                Ok(sources) => waiting.extend(sources),
                Err(error) => faults.push(LoadError::Folder(error)),
            }
        }
        while !waiting.is_empty() {
            match Library::new(&[Source::bundled(), waiting.clone()].concat()) {
                Ok(library) => return (Arc::new(library), faults),
                Err(error) => {
                    let faulty = waiting.iter().rposition(|source| source.name() == error.file);
                    waiting.remove(faulty.unwrap_or(waiting.len() - 1));
                    faults.push(LoadError::File(error));
                }
            }
        }
        (Library::bundled(), faults)
    }
}
