//! Why a rule file is refused.

/// A place in a rule file, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn error(self, message: impl Into<String>) -> RuleError {
        let Self { line, column } = self;
        RuleError { file: String::new(), line, column, message: message.into() }
    }
}

/// A mistake in a rule file: where it is, and what to change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}:{column}: {message}")]
#[non_exhaustive]
pub struct RuleError {
    /// The name of the source.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// What is wrong and what to change.
    pub message: String,
}

impl RuleError {
    pub(super) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }
}

pub(super) type Checked<T> = Result<T, RuleError>;
