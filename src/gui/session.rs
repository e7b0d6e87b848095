//! The document's dealings with files: opening, saving, exporting, recovering, and the questions
//! that go with them.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use egui::ViewportCommand;
use notify::Watcher;

use super::Launch;
use super::dialogs::{FileDialog, Reply, question};
use super::settings::{Home, Settings};
use super::viewport::Photographer;
use crate::document::{Autosave, Document, EXAMPLES, Recovered, RuleFolders, Task, Waker};
use crate::format::{self, Export, FormatError};
use crate::history::{Evaluation, Specification};
use crate::mesh::Model;

/// Something that replaces or closes the document.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Intent {
    New,
    Guide,
    /// The first example, behind the start screen.
    Welcome,
    Example(usize),
    Open(PathBuf),
    Quit,
}

/// What a file dialog is for.
#[derive(Clone)]
pub(super) enum Errand {
    Open,
    Import,
    /// With what to do once the work is saved.
    Save(Option<Intent>),
    Export(Export),
    Picture(Photographer),
}

/// The result of reading or writing in the background.
enum Done {
    Opened(Box<Document>, Intent),
    Imported(String, Model, Vec<String>),
}

/// The writing of a file, which ends in warnings or an error.
type Writing = Task<Result<Vec<String>, FormatError>>;

pub(super) struct Session {
    pub document: Document,
    pub settings: Settings,
    pub rule_folders: RuleFolders,
    home: Home,
    saved_settings: Settings,
    waker: Waker,
    autosave: Autosave,
    recovered: Vec<Recovered>,
    /// Set when something in a rule folder has changed.
    rules_changed: Arc<AtomicBool>,
    _watcher: Option<notify::RecommendedWatcher>,
    /// Waits for an answer about unsaved work.
    doubtful: Option<Intent>,
    /// Will be carried out in the next frame.
    decided: Option<Intent>,
    has_unsaved_rule: bool,
    is_quitting: bool,
    dialog: Option<(Errand, FileDialog)>,
    reading: Option<(String, Task<Result<Done, FormatError>>)>,
    exports: Vec<(PathBuf, Writing)>,
    title: String,
}

impl Session {
    pub fn new(context: &egui::Context, home: Home, launch: Launch) -> Self {
        let context = context.clone();
        let waker = Waker::new(move || context.request_repaint());
        _ = std::fs::create_dir_all(home.rules());
        let rule_folders =
            RuleFolders { paths: launch.rule_folders.into_iter().chain([home.rules()]).collect() };
        let (library, faults) = rule_folders.load();
        let mut evaluation = Evaluation::new(library);
        launch.dart_limit.into_iter().for_each(|limit| evaluation.set_dart_limit(limit));
        let mut document =
            Document::new("Untitled", Specification::default(), evaluation, waker.clone());
        document.notices.extend(faults.into_iter().map(Err));
        let (settings, rules_changed) = (Settings::load(&home), Arc::new(AtomicBool::new(false)));
        Self {
            _watcher: watch(&rule_folders, rules_changed.clone(), waker.clone()),
            saved_settings: settings.clone(),
            autosave: Autosave::new(&home.recovery()),
            recovered: Recovered::find(&home.recovery()),
            decided: Some(launch.file.map_or(Intent::Welcome, Intent::Open)),
            doubtful: None,
            has_unsaved_rule: false,
            is_quitting: false,
            dialog: None,
            reading: None,
            exports: Vec::new(),
            title: String::new(),
            document,
            settings,
            rule_folders,
            home,
            waker,
            rules_changed,
        }
    }

    /// Whether a question or a dialog has the user's attention.
    pub fn is_asking(&self) -> bool {
        self.doubtful.is_some()
            || self.dialog.is_some()
            || self.reading.is_some()
            || !self.recovered.is_empty()
    }

    pub fn intend(&mut self, intent: Intent) {
        let is_risky =
            self.document.is_modified() || intent == Intent::Quit && self.has_unsaved_rule;
        *(if is_risky { &mut self.doubtful } else { &mut self.decided }) = Some(intent);
        self.waker.wake();
    }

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

    /// Returns the intent that has just replaced the document, if one has.
    pub fn begin_frame(
        &mut self,
        context: &egui::Context,
        has_unsaved_rule: bool,
    ) -> Option<Intent> {
        self.has_unsaved_rule = has_unsaved_rule;
        if context.input(|input| input.viewport().close_requested()) && !self.is_quitting {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.intend(Intent::Quit);
        }
        if let Some(path) = context
            .input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
        {
            self.intend(Intent::Open(path));
        }
        if self.rules_changed.swap(false, Ordering::Relaxed) {
            let (library, faults) = self.rule_folders.load();
            self.document.set_library(library);
            self.document.notices.extend(faults.into_iter().map(Err));
        }
        self.finish_exports();
        // Quitting waits for the files that are being written.
        if let Some(intent) =
            self.decided.take_if(|intent| *intent != Intent::Quit || self.exports.is_empty())
        {
            self.carry_out(intent, context);
        }
        self.finish_reading()
    }

    pub fn end_frame(&mut self, context: &egui::Context) {
        if !self.is_quitting {
            self.autosave
                .follow(&mut self.document, Instant::now())
                .into_iter()
                .for_each(|wait| context.request_repaint_after(wait));
        }
        let title = format!(
            "{}{} – Palimpsest",
            self.document.title,
            if self.document.is_modified() { " •" } else { "" }
        );
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        self.settings.zoom = context.zoom_factor();
        self.settings.window_size =
            (context.content_rect().size() * self.settings.zoom).round().into();
        if self.settings != self.saved_settings && !context.input(|input| input.pointer.any_down())
        {
            self.saved_settings = self.settings.clone();
            // Losing a panel's size is not worth a message.
            _ = self.settings.save(&self.home);
        }
    }

    pub fn show_dialogs(&mut self, context: &egui::Context) {
        if let Some((name, _)) = &self.reading {
            if question(context, &format!("Reading {name}…"), "", &["Cancel"]).is_some() {
                self.reading = None;
            }
        } else if let Some((errand, dialog)) = &mut self.dialog {
            let (errand, reply) = (errand.clone(), dialog.show(context));
            self.dialog.take_if(|_| reply != Reply::Waiting);
            if let Reply::Chosen(path) = reply {
                self.run(errand, path);
            }
        } else if let Some(intent) = self.doubtful.clone() {
            self.ask_about_unsaved_work(context, intent);
        } else if let Some(newest) = self.recovered.first() {
            let text = format!(
                "Palimpsest was closed before the changes to “{}” were saved.",
                newest.title
            );
            match question(
                context,
                "Recover unsaved work?",
                &text,
                &["Recover", "Discard", "Later"],
            ) {
                Some(0) => self.recover(),
                Some(1) => self.recovered.remove(0).discard(),
                Some(_) => self.recovered.clear(),
                None => {}
            }
        }
    }

    fn ask_about_unsaved_work(&mut self, context: &egui::Context, intent: Intent) {
        let is_about_rule = intent == Intent::Quit && self.has_unsaved_rule;
        let answer = if self.document.is_modified() {
            let more = if is_about_rule {
                " The rule in the editor is not saved either, and will be lost."
            } else {
                ""
            };
            let text = format!("“{}” has changes that are not saved.{more}", self.document.title);
            question(context, "Save your work?", &text, &["Save", "Don’t save", "Cancel"])
        } else {
            question(
                context,
                "Drop the rule?",
                "The rule in the editor is not saved.",
                &["Don’t save", "Cancel"],
            )
            .map(|at| at + 1)
        };
        self.doubtful.take_if(|_| answer.is_some());
        match answer {
            Some(0) => self.save(Some(intent)),
            Some(1) => self.decided = Some(intent),
            _ => {}
        }
    }

    fn recover(&mut self) {
        match self.recovered.remove(0).open(
            self.document.blank(),
            self.waker.clone(),
            &mut self.autosave,
        ) {
            Ok(document) => {
                self.recovered.clear();
                self.read("", move || Ok(Done::Opened(Box::new(document), Intent::New)));
            }
            Err(error) => self.complain(error),
        }
    }

    fn carry_out(&mut self, intent: Intent, context: &egui::Context) {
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

    fn read(
        &mut self,
        name: &str,
        work: impl FnOnce() -> Result<Done, FormatError> + Send + 'static,
    ) {
        self.reading = Some((name.to_owned(), Task::spawn(&self.waker, |_| work())));
    }

    fn run(&mut self, errand: Errand, path: PathBuf) {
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

    fn finish_reading(&mut self) -> Option<Intent> {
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

    fn finish_exports(&mut self) {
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

    fn complain(&mut self, error: FormatError) {
        self.document.notices.push(Err(error.to_string()));
    }
}

fn watch(
    folders: &RuleFolders,
    changed: Arc<AtomicBool>,
    waker: Waker,
) -> Option<notify::RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        // Reloading reads the files, which must not set it off again.
        if event.is_ok_and(|event| !event.kind.is_access()) {
            changed.store(true, Ordering::Relaxed);
            waker.wake();
        }
    });
    for folder in &folders.paths {
        _ = watcher.as_mut().ok()?.watch(folder, notify::RecursiveMode::NonRecursive);
    }
    watcher.ok()
}
