//! What the window starts with.

use std::path::PathBuf;

/// What the command line asks of the window.
#[derive(Debug, Default)]
pub(crate) struct Launch {
    pub file: Option<PathBuf>,
    pub rule_folders: Vec<PathBuf>,
    pub dart_limit: Option<usize>,
}
