//! The names of files that one command writes several of.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::format::file_name;

/// In bytes, on most file systems.
const LONGEST_NAME: usize = 255;

pub(super) struct FileNames<'a> {
    path: &'a Path,
    /// That which `path` ends in, without its dot.
    extension: &'a str,
    taken: FxHashSet<String>,
}

impl<'a> FileNames<'a> {
    pub fn new(path: &'a Path, extension: &'a str) -> Self {
        Self { path, extension, taken: FxHashSet::default() }
    }

    /// `out.obj` becomes `out-square-tower.obj`, and `out-square-tower-2.obj` if that is taken.
    /// Without tags it stays as it is.
    pub fn next(&mut self, tags: &[String]) -> PathBuf {
        let Some((first, others)) = tags.split_first() else { return self.path.to_owned() };
        let mut attempt = 1;
        loop {
            let name = self.tagged(first, others, attempt);
            if self.taken.insert(name.to_lowercase()) {
                return self.path.with_file_name(name);
            }
            attempt += 1;
        }
    }

    /// A tag can never lead out of the folder. The first is cut if the name would be too long.
    fn tagged(&self, first: &str, others: &[String], attempt: usize) -> String {
        let harmless = |tag: &str| {
            tag.replace(|letter: char| !letter.is_alphanumeric() && !"_.".contains(letter), "-")
        };
        let name = file_name(self.path);
        let (stem, extension) = name.split_at(name.len() - self.extension.len() - 1);
        let mut end: String = others.iter().map(|tag| format!("-{}", harmless(tag))).collect();
        if attempt > 1 {
            end += &format!("-{attempt}");
        }
        end += extension;
        let start = format!("{stem}-{}", harmless(first));
        let room = start.floor_char_boundary(LONGEST_NAME.saturating_sub(end.len()));
        format!("{}{end}", &start[..room])
    }
}
