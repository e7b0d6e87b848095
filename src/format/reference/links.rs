//! The paths of linked files. They are absolute in memory, and count from the document's folder on
//! disk, so a project can be moved whole and a document can be saved anywhere.

use std::path::{Component, Path, PathBuf};

use crate::format::disk::folder_of;
use crate::history::Specification;

pub(super) const MISSING: &str = "the linked file is missing";

/// Without `..`, which is resolved as the system would where the folder exists.
pub(super) fn absolute(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).ok()?.components() {
        if part == Component::ParentDir {
            plain = plain.canonicalize().unwrap_or(plain);
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    Some(plain)
}

/// A specification that was read from `document`.
pub(in crate::format) fn made_absolute(read: Specification, document: &Path) -> Specification {
    read.with_links(|link| {
        let joined = folder_of(document).join(link);
        absolute(&joined).unwrap_or(joined)
    })
}

/// A specification as it is written to `document`.
pub(in crate::format) fn made_relative(own: &Specification, document: &Path) -> Specification {
    own.clone().with_links(|link| relative(link, folder_of(document)).unwrap_or(link.to_owned()))
}

/// Nothing if they are on different drives.
fn relative(link: &Path, folder: &Path) -> Option<PathBuf> {
    if let Ok(below) = link.strip_prefix(absolute(folder)?) {
        return Some(below.to_owned());
    }
    // `..` leads out of the real folder, and not out of a symbolic link to it.
    let folder = folder.canonicalize().ok().or_else(|| absolute(folder))?;
    let real = folder_of(link).canonicalize().ok().zip(link.file_name());
    let link = real.map_or(link.to_owned(), |(folder, name)| folder.join(name));
    folder.ancestors().enumerate().find_map(|(levels, common)| {
        let up: PathBuf = std::iter::repeat_n(Component::ParentDir, levels).collect();
        Some(up.join(link.strip_prefix(common).ok()?))
    })
}

/// A warning for each linked file that is not there. None is opened.
pub(in crate::format) fn missing(specification: &Specification) -> Vec<String> {
    let steps = specification.all_steps().filter(|step| !step.is_deleted());
    let warnings = steps.filter_map(|step| {
        let path = step.reference()?.source.path().filter(|path| !path.is_file())?;
        Some(format!("step {}: {}: {MISSING}", step.id(), path.display()))
    });
    warnings.collect()
}
