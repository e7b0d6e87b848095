//! Writing files so that all of them change, or none.
//!
//! Each is first written in full beside its place, and synced. Only when all are there do they take
//! their places, and if one cannot, the earlier ones are put back.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use tempfile::{NamedTempFile, TempPath};

use super::identity;
use crate::format::error::{FormatError, Read};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Dropping it before `commit` leaves no trace.
#[derive(Default)]
pub(crate) struct Batch {
    drafts: Vec<Draft>,
    /// In lower case, which some file systems do not tell from upper.
    names: FxHashSet<String>,
}

struct Draft {
    /// As the user knows it.
    path: PathBuf,
    /// Where that leads through symbolic links.
    target: PathBuf,
    content: TempPath,
    /// Whether the old file must be filled anew, since no other can stand in for it.
    is_in_place: bool,
}

/// How to take back the change of one file.
struct Undo {
    target: PathBuf,
    /// Nothing if there was no file.
    old: Option<TempPath>,
    is_in_place: bool,
}

impl Batch {
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Read<()> {
        self.drafts.push(Draft::new(path, bytes).map_err(|error| unwritable(path, error))?);
        self.names.insert(path.to_string_lossy().to_lowercase());
        Ok(())
    }

    pub fn holds(&self, path: &Path) -> bool {
        self.names.contains(&path.to_string_lossy().to_lowercase())
    }

    pub fn commit(self) -> Read<()> {
        let folders: FxHashSet<_> =
            self.drafts.iter().map(|draft| folder_of(&draft.target).to_owned()).collect();
        let is_alone = self.drafts.len() == 1;
        let mut undos = Vec::new();
        for draft in self.drafts {
            let path = draft.path.clone();
            // Renaming is all or nothing by itself.
            let outcome = if is_alone && !draft.is_in_place {
                draft.install()
            } else {
                draft.install_undoably(&mut undos)
            };
            if let Err(error) = outcome {
                let mut error = unwritable(&path, error);
                for rescued in undos.into_iter().rev().filter_map(Undo::carry_out) {
                    error.message += &format!("; an old file is kept as {}", rescued.display());
                }
                return Err(error);
            }
        }
        drop(undos);
        // A new name outlasts a power cut only once its folder is synced. Not all systems can.
        for folder in folders {
            _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }
}

impl Draft {
    fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let target = follow_links(path)?;
        let old = open_old(&target)?;
        // Creating the file ourselves gives it ordinary permissions, and errors without its odd name.
        let mut new = beside(&target, |path| File::create_new(path))?;
        // This comes first, so that a private file's bytes are never open to others.
        let can_stand_in = old.map_or(Ok(true), |old| identity::take_over(new.as_file(), &old))?;
        new.as_file_mut().write_all(bytes)?;
        new.as_file().sync_all()?;
        Ok(Self {
            path: path.to_owned(),
            target,
            content: new.into_temp_path(),
            is_in_place: !can_stand_in,
        })
    }

    fn install(self) -> io::Result<()> {
        if self.is_in_place {
            fill(&self.target, &self.content)
        } else {
            self.content.persist(&self.target).map_err(|failure| failure.error)
        }
    }

    fn install_undoably(self, undos: &mut Vec<Undo>) -> io::Result<()> {
        let old = if self.target.exists() { Some(self.keep_old()?) } else { None };
        let undo = Undo { target: self.target.clone(), old, is_in_place: self.is_in_place };
        let outcome = self.install();
        // Filling may fail halfway.
        if outcome.is_ok() || undo.is_in_place {
            undos.push(undo);
        }
        outcome
    }

    /// The old file under a second name, or a copy of it where its bytes are about to change.
    fn keep_old(&self) -> io::Result<TempPath> {
        if !self.is_in_place
            && let Ok(link) = beside(&self.target, |path| fs::hard_link(&self.target, path))
        {
            return Ok(link.into_temp_path());
        }
        let mut old = File::open(&self.target)?;
        let mut copy = beside(&self.target, |path| File::create_new(path))?;
        identity::take_over(copy.as_file(), &old)?;
        io::copy(&mut old, copy.as_file_mut())?;
        copy.as_file().sync_all()?;
        Ok(copy.into_temp_path())
    }
}

impl Undo {
    /// If the old file cannot be put back, it is left under another name, which is returned.
    fn carry_out(self) -> Option<PathBuf> {
        let Some(old) = self.old else {
            _ = fs::remove_file(&self.target);
            return None;
        };
        let outcome = if self.is_in_place {
            fill(&self.target, &old)
        } else {
            fs::rename(&old, &self.target)
        };
        outcome.err().and_then(|_| old.keep().ok())
    }
}

/// The file that is about to be replaced, if there is one and the user may write it. Renaming
/// another over it would only ask for the right to its folder.
fn open_old(path: &Path) -> io::Result<Option<File>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not a plain file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => File::options().write(true).open(path).map(Some),
    }
}

/// Gives an existing file the bytes of another.
fn fill(target: &Path, source: &Path) -> io::Result<()> {
    let mut source = File::open(source)?;
    let mut file = File::options().write(true).open(target)?;
    let length = io::copy(&mut source, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

fn beside<T>(
    path: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".palimpsest").make_in(folder_of(path), make)
}

/// Through a symbolic link it is the target that gets written, even one that is not there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn unwritable(path: &Path, error: io::Error) -> FormatError {
    FormatError::new(format!("cannot be written: {error}")).in_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_take_its_place_puts_the_earlier_ones_back() {
        let folder = tempfile::tempdir().unwrap();
        let [replaced, linked, link, new, blocked] =
            ["replaced", "linked", "link", "new", "blocked"].map(|name| folder.path().join(name));
        fs::write(&replaced, "old").unwrap();
        fs::write(&linked, "old").unwrap();
        fs::hard_link(&linked, &link).unwrap();
        let mut batch = Batch::default();
        for path in [&replaced, &linked, &new, &blocked] {
            batch.add(path, b"something longer").unwrap();
        }
        fs::create_dir(&blocked).unwrap();

        assert_eq!(batch.commit().unwrap_err().path, Some(blocked));
        for path in [replaced, linked, link] {
            assert_eq!(fs::read_to_string(path).unwrap(), "old");
        }
        assert!(!new.exists());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_file_keeps_its_extended_attributes() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};

        let file = NamedTempFile::new().unwrap();
        if setxattr(file.path(), "user.site", b"Delft", XattrFlags::empty()).is_err() {
            return eprintln!("skipped: this file system has no extended attributes");
        }
        let mut batch = Batch::default();
        batch.add(file.path(), b"new").unwrap();
        batch.commit().unwrap();
        let mut value = [0_u8; 5];
        getxattr(file.path(), "user.site", &mut value[..]).unwrap();
        assert_eq!((&value, fs::read(file.path()).unwrap()), (b"Delft", b"new".to_vec()));
    }
}
