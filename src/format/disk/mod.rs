//! Reading files within a limit, and writing them all or nothing.

mod batch;
mod identity;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read as _};
use std::path::Path;

pub(crate) use self::batch::Batch;
pub(super) use self::batch::folder_of;
use super::error::{FormatError, Read};
use super::text;
use crate::rule::Source;

const MAX_FILE_SIZE: u64 = 1 << 30;

pub(super) fn read(path: &Path) -> Read<Vec<u8>> {
    let unreadable = |error: io::Error| FormatError::new(format!("cannot be read: {error}"));
    let too_large = || FormatError::new("the file is larger than the limit of 1 GiB");
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > MAX_FILE_SIZE {
        return Err(too_large());
    }
    // A pipe or a device has no length.
    let mut bytes = Vec::new();
    let length = file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if length as u64 > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
}

/// A rule file, or the `.rules` files of a folder in the order of their names.
pub(crate) fn read_rules(path: &Path, warnings: &mut Vec<String>) -> Read<Vec<Source>> {
    let mut paths = vec![path.to_owned()];
    if path.is_dir() {
        let entries =
            fs::read_dir(path).and_then(|entries| entries.map(|e| Ok(e?.path())).collect());
        paths =
            entries.map_err(|e| FormatError::new(format!("cannot be read: {e}")).in_file(path))?;
        paths.retain(|path| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("rules")));
        paths.sort();
    }
    let source = |path: &Path| {
        let text = read(path).and_then(|bytes| text::decode(&bytes, warnings));
        Ok(Source::new(path.display().to_string(), text.map_err(|error| error.in_file(path))?))
    };
    paths.iter().map(AsRef::as_ref).map(source).collect()
}

/// Writes one file, whole or not at all.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Read<()> {
    let mut batch = Batch::default();
    batch.add(path, bytes)?;
    batch.commit()
}

/// What a file held at some time, in short. Unlike its date, this changes only if its bytes do, and
/// always then.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Digest(u64);

impl Digest {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        Self(hasher.finish())
    }

    /// Whether writing to a file would destroy anything but the bytes that are `known`.
    pub fn is_outdated(known: Option<Self>, path: &Path) -> bool {
        path.is_file() && !read(path).is_ok_and(|bytes| Some(Self::of(&bytes)) == known)
    }
}
