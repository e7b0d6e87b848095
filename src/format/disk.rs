//! Reading files within a limit, and writing them all or nothing.

use std::fs::{self, File};
use std::io::{self, Read as _, Write as _};
use std::path::Path;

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

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Read<()> {
    let unwritable = |error| FormatError::new(format!("cannot be written: {error}")).in_file(path);
    // Through a symbolic link, it is the target that gets replaced.
    replace(&fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()), bytes).map_err(unwritable)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a plain file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Creating the file ourselves gives it ordinary permissions, and errors without its odd name.
    let create = |path: &Path| File::create_new(path);
    let mut builder = tempfile::Builder::new();
    let mut file =
        builder.prefix(".palimpsest").make_in(folder.unwrap_or(Path::new(".")), create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
