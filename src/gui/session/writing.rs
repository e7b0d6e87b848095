//! The exports and pictures that are being written off the window's thread.

use std::path::PathBuf;

use crate::document::Task;
use crate::format::{FormatError, file_name};

/// The writing of a file, which ends in warnings or an error.
type Writing = Task<Result<Vec<String>, FormatError>>;

#[derive(Default)]
pub(super) struct Writings(Vec<(PathBuf, Writing)>);

impl Writings {
    pub fn add(&mut self, path: PathBuf, writing: Writing) {
        self.0.push((path, writing));
    }

    pub fn are_done(&self) -> bool {
        self.0.is_empty()
    }

    /// Forgets those that have ended, and tells how.
    pub fn report(&mut self, notices: &mut Vec<Result<String, String>>) {
        self.0.retain_mut(|(path, writing)| {
            let Some(result) = writing.poll() else { return true };
            let died = || Err(FormatError::new("could not be written").in_file(path));
            match result.unwrap_or_else(died) {
                Ok(mut sentences) => {
                    sentences.insert(0, format!("wrote {}", file_name(path)));
                    notices.push(Ok(sentences.join("; ")));
                }
                Err(error) => notices.push(Err(error.to_string())),
            }
            false
        });
    }
}
