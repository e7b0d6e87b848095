//! The wishes that end the present document, and so may have to wait for a question.

use std::path::PathBuf;

/// Something that replaces or closes the document.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Intent {
    New,
    Guide,
    /// The first example, behind the start screen.
    Welcome,
    Example(usize),
    Open(PathBuf),
    Quit,
}
