//! Results go to standard output, and warnings to standard error.

use std::io::{self, Write};

use anyhow::Result;

use crate::wording::printable;

/// Prints a result. A reader that has stopped listening, as `head` does, is no error.
pub(super) fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(anyhow::Error::new(error).context("the output cannot be written"))
        }
        _ => Ok(()),
    }
}

pub(super) fn warn(warnings: &[String]) {
    for warning in warnings {
        _ = writeln!(io::stderr(), "warning: {}", printable(warning));
    }
}
