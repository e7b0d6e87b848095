//! Reading and writing, off the window's thread wherever that can take long.

use std::path::{Path, PathBuf};

use egui::ViewportCommand;

use super::{Done, Errand, Intent, Session};
use crate::document::{Document, EXAMPLES, Task};
use crate::format::{self, Export, FormatError};
use crate::gui::dialogs::FileDialog;
use crate::history::Specification;

impl Session {
    pub fn ask_for_path(&mut self, errand: Errand) {
        let known =
            self.document.path.iter().chain(&self.settings.recent).find_map(|path| path.parent());
        let folder = known
            .filter(|it| it.is_dir())
            .map(Path::to_owned)
            .or_else(|| std::env::current_dir().ok());
        let stem = Path::new(&self.document.title)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let (title, extensions): (_, &[&str]) = match &errand {
            Errand::Open => ("Open", &["json", "jba", "obj", "off", "ply", "stl"]),
            Errand::Import => ("Import", &["jba", "obj", "off", "ply", "stl"]),
            Errand::Save(_) => ("Save", &["json"]),
            Errand::Export(format) => ("Export", &[format.extension()]),
            Errand::Picture(_) => ("Save", &["png"]),
        };
        let name = (!matches!(errand, Errand::Open | Errand::Import))
            .then(|| format!("{stem}.{}", extensions[0]));
        let mut dialog = FileDialog::new(title, folder.unwrap_or_default(), name, extensions);
        if !self.settings.uses_own_file_dialog {
            dialog.try_system(&self.waker);
        }
        self.dialog = Some((errand, dialog));
    }

    pub fn save(&mut self, then: Option<Intent>) {
        match self.document.path.clone() {
            Some(path) => self.run(Errand::Save(then), path),
            None => self.ask_for_path(Errand::Save(then)),
        }
    }

    pub(super) fn carry_out(&mut self, intent: Intent, context: &egui::Context) {
        if intent == Intent::Quit {
            self.is_quitting = true;
            self.autosave.discard();
            return context.send_viewport_cmd(ViewportCommand::Close);
        }
        let (blank, waker) = (self.document.blank().restarted(), self.waker.clone());
        let name = if let Intent::Open(path) = &intent {
            format::file_name(path)
        } else {
            "the model".into()
        };
        self.read(&name, move || {
            let example = |at: usize, blank, waker| {
                Document::example(EXAMPLES[at].title, EXAMPLES[at].text, blank, waker)
            };
            let document = match &intent {
                Intent::Open(path) => Document::open(path, blank, waker)?,
                Intent::Example(at) => example(*at, blank, waker)?,
                Intent::Welcome => example(0, blank, waker)?,
                _ => Document::new("Untitled", Specification::default(), blank, waker),
            };
            Ok(Done::Opened(Box::new(document), intent))
        });
    }

    pub(super) fn read(
        &mut self,
        name: &str,
        work: impl FnOnce() -> Result<Done, FormatError> + Send + 'static,
    ) {
        self.reading = Some((name.to_owned(), Task::spawn(&self.waker, |_| work())));
    }

    pub(super) fn run(&mut self, errand: Errand, path: PathBuf) {
        let name = format::file_name(&path);
        match errand {
            Errand::Open => self.intend(Intent::Open(path)),
            Errand::Import => self.read(&name.clone(), move || {
                format::open_model(&path).map(|(model, report)| Done::Imported(name, model, report))
            }),
            Errand::Save(then) => match self.document.save(&path) {
                Ok(()) => {
                    self.settings.remember(&path);
                    self.document.notices.push(Ok(format!("saved {name}")));
                    self.decided = then;
                }
                Err(error) => self.complain(error),
            },
            Errand::Export(format) => {
                let format = Export::of_path(&path).unwrap_or(format);
                self.exports.push((
                    path.clone(),
                    self.document.export(path, format, self.settings.exports_inner_faces),
                ));
            }
            Errand::Picture(photographer) => {
                self.exports.push((path.clone(), photographer.save(path, &self.waker)))
            }
        }
        self.waker.wake();
    }

    pub(super) fn finish_reading(&mut self) -> Option<Intent> {
        let result = self.reading.as_mut()?.1.poll()?;
        self.reading = None;
        match result.unwrap_or_else(|| Err(FormatError::new("the file could not be read"))) {
            Err(error) => self.complain(error),
            Ok(Done::Imported(name, model, report)) => {
                self.document.import(&name, model);
                self.document.notices.extend(report.into_iter().map(Ok));
            }
            Ok(Done::Opened(document, intent)) => {
                if let Intent::Open(path) = &intent {
                    self.settings.remember(path);
                }
                let old = std::mem::replace(&mut self.document, *document);
                self.document.notices.extend(old.notices);
                return Some(intent);
            }
        }
        None
    }

    pub(super) fn finish_exports(&mut self) {
        let notices = &mut self.document.notices;
        self.exports.retain_mut(|(path, task)| {
            let Some(result) = task.poll() else { return true };
            match result
                .unwrap_or_else(|| Err(FormatError::new("could not be written").in_file(path)))
            {
                Ok(warnings) => notices.extend(
                    [format!("wrote {}", format::file_name(path))]
                        .into_iter()
                        .chain(warnings)
                        .map(Ok),
                ),
                Err(error) => notices.push(Err(error.to_string())),
            }
            false
        });
    }

    pub(super) fn complain(&mut self, error: FormatError) {
        self.document.notices.push(Err(error.to_string()));
    }
}
