//! The document's dealings with files: opening, saving, exporting, recovering, and the questions
//! that go with them.

mod files;
mod questions;
mod watcher;

use std::path::PathBuf;
use std::time::Instant;

use egui::ViewportCommand;

use self::watcher::RuleWatcher;
use super::Launch;
use super::dialogs::FileDialog;
use super::settings::{Home, Settings};
use super::viewport::Photographer;
use crate::document::{Autosave, Document, Recovered, RuleFolders, Task, Waker};
use crate::format::{Export, FormatError};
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
    watcher: RuleWatcher,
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
        let settings = Settings::load(&home);
        Self {
            watcher: RuleWatcher::new(&rule_folders, waker.clone()),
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
        if self.watcher.take_change() {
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
}
