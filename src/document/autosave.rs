//! A copy of unsaved work that outlives a crash.
//!
//! Each running program has a specification and a lock file, which holds the document's title, its
//! path, and the digest of the file there. The system releases the lock when the program dies, so an
//! unlocked pair is one to offer.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::{Document, Task, Waker};
use crate::format::{self, Digest, FormatError};
use crate::history::Evaluation;

/// The most work that a crash can cost.
const DELAY: Duration = Duration::from_secs(1);

pub(crate) struct Autosave {
    file: PathBuf,
    lock: Option<File>,
    /// The revision that the file holds or is being given.
    revision: Option<u64>,
    due: Option<Instant>,
    writing: Option<Task<Result<(), FormatError>>>,
    has_complained: bool,
}

/// The work of a program that has died. No other program offers it meanwhile.
#[derive(Debug)]
pub(crate) struct Recovered {
    pub title: String,
    path: Option<PathBuf>,
    digest: Option<Digest>,
    file: PathBuf,
    lock: File,
}

impl Autosave {
    pub fn new(folder: &Path) -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        let file = folder.join(format!("{now}-{}.json", std::process::id()));
        Self { file, lock: None, revision: None, due: None, writing: None, has_complained: false }
    }

    /// Keeps the copy in step with a document. Returns when to call again, if that is needed.
    pub fn follow(&mut self, document: &mut Document, now: Instant) -> Option<Duration> {
        if let Some(result) = self.writing.as_mut().map(Task::poll) {
            let result = result?;
            self.writing = None;
            if let Some(Err(error)) = result {
                self.complain_once(&error, document);
            }
        }
        if !document.is_modified() {
            self.discard();
        } else if self.revision != Some(document.revision()) {
            let due = *self.due.get_or_insert(now + DELAY);
            if now < due {
                return Some(due - now);
            }
            self.revision = Some(document.revision());
            self.due = None;
            if let Err(error) = self.write(document) {
                self.complain_once(&error, document);
            }
        }
        None
    }

    fn complain_once(&mut self, error: &dyn std::error::Error, document: &mut Document) {
        if !self.has_complained {
            self.has_complained = true;
            document.notices.push(Err(format!("unsaved work cannot be backed up: {error}")));
        }
    }

    fn write(&mut self, document: &Document) -> std::io::Result<()> {
        let lock = match &mut self.lock {
            Some(lock) => lock,
            None => {
                self.file.parent().map_or(Ok(()), fs::create_dir_all)?;
                let lock = File::create(self.file.with_extension("lock"))?;
                lock.lock()?;
                self.lock.insert(lock)
            }
        };
        lock.set_len(0)?;
        lock.rewind()?;
        let path = document.path.as_ref().and_then(|path| path.to_str());
        lock.write_all(
            serde_json::json!([document.title, path, document.digest]).to_string().as_bytes(),
        )?;
        let file = self.file.clone();
        let specification = document.specification().clone();
        self.writing =
            Some(Task::spawn(document.waker(), move |_| format::save(&file, &specification)));
        Ok(())
    }

    /// For when the work is saved, or the user has chosen to drop it.
    pub fn discard(&mut self) {
        while self.writing.as_mut().is_some_and(|task| task.poll().is_none()) {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.revision = None;
        self.due = None;
        self.writing = None;
        if self.lock.take().is_some() {
            remove_pair(&self.file);
        }
    }
}

fn remove_pair(file: &Path) {
    _ = fs::remove_file(file);
    _ = fs::remove_file(file.with_extension("lock"));
}

impl Recovered {
    /// The newest first.
    pub fn find(folder: &Path) -> Vec<Self> {
        let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut files: Vec<_> =
            files.filter(|file| file.extension().is_some_and(|it| it == "json")).collect();
        files.sort();
        files.into_iter().rev().filter_map(Self::claim).collect()
    }

    fn claim(file: PathBuf) -> Option<Self> {
        let mut lock = File::open(file.with_extension("lock")).ok()?;
        lock.try_lock().ok()?;
        let mut text = String::new();
        _ = lock.read_to_string(&mut text);
        let note: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        let title = note[0].as_str().unwrap_or("Untitled").to_owned();
        let path = note[1].as_str().map(PathBuf::from);
        let digest = serde_json::from_value(note[2].clone()).ok();
        Some(Self { title, path, digest, file, lock })
    }

    /// Opens the work as unsaved. Its copy passes to `autosave`, so it is never without one.
    pub fn open(
        self,
        evaluation: Evaluation,
        waker: Waker,
        autosave: &mut Autosave,
    ) -> Result<Document, FormatError> {
        let mut document = Document::open(&self.file, evaluation, waker)?;
        document.title = self.title;
        document.path = self.path;
        document.digest = self.digest;
        document.mark_unsaved();
        autosave.discard();
        let lock = File::options().write(true).open(self.file.with_extension("lock"));
        drop(self.lock);
        autosave.file = self.file;
        autosave.lock = lock.ok().filter(|lock| lock.try_lock().is_ok());
        Ok(document)
    }

    pub fn discard(self) {
        drop(self.lock);
        remove_pair(&self.file);
    }
}
