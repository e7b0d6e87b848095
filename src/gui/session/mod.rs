//! The document's dealings with files: opening, saving, exporting, recovering, and the questions
//! that go with them.

mod purpose;
mod questions;
mod reading;
mod watcher;
mod writing;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Instant;

use egui::ViewportCommand;

pub(super) use self::purpose::FilePurpose;
use self::questions::{Conflict, Recovery, Unsaved};
use self::reading::{Loaded, Reading};
use self::watcher::RuleWatcher;
use self::writing::Writings;
use super::dialogs::{Choices, FileDialog, MeshChoices, Reply};
use super::intent::Intent;
use super::launch::Launch;
use super::settings::{Home, Settings};
use crate::document::{Autosave, Document, Recovered, RuleFolders, Waker};
use crate::format::{Export, FormatError, Keeping, file_name, is_only_a_reference};
use crate::history::{Evaluation, Specification};
use crate::naming::StepId;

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
    unconfirmed: Option<Intent>,
    /// Will be carried out in the next frame.
    confirmed: Option<Intent>,
    /// A save that waits for an answer about a change on disk.
    contested: Option<FilePurpose>,
    has_unsaved_rule: bool,
    is_quitting: bool,
    dialog: Option<(FilePurpose, FileDialog)>,
    choices: MeshChoices,
    /// What they go back to if the dialog is cancelled.
    last_choices: MeshChoices,
    reading: Option<Reading>,
    /// References that wait for their turn to be read.
    dropped: VecDeque<PathBuf>,
    writings: Writings,
    window_title: String,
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
        if let Some(limit) = launch.dart_limit {
            evaluation.set_dart_limit(limit);
        }
        let mut document =
            Document::new("Untitled", Specification::default(), evaluation, waker.clone());
        document.notices.extend(faults.iter().map(|fault| Err(fault.to_string())));
        let settings = Settings::load(&home);
        Self {
            watcher: RuleWatcher::new(&rule_folders, waker.clone()),
            saved_settings: settings.clone(),
            autosave: Autosave::new(&home.recovery()),
            recovered: Recovered::find(&home.recovery()),
            confirmed: Some(launch.file.map_or(Intent::Welcome, Intent::Open)),
            unconfirmed: None,
            contested: None,
            has_unsaved_rule: false,
            is_quitting: false,
            dialog: None,
            choices: MeshChoices::default(),
            last_choices: MeshChoices::default(),
            reading: None,
            dropped: VecDeque::new(),
            writings: Writings::default(),
            window_title: String::new(),
            document,
            settings,
            rule_folders,
            home,
            waker,
        }
    }

    /// Whether a question or a dialog has the user's attention.
    pub fn is_asking(&self) -> bool {
        self.unconfirmed.is_some()
            || self.contested.is_some()
            || self.dialog.is_some()
            || self.reading.is_some()
            || !self.recovered.is_empty()
    }

    pub fn intend(&mut self, intent: Intent) {
        if self.document.is_modified() || self.loses_rule(&intent) {
            self.unconfirmed = Some(intent);
        } else {
            self.confirmed = Some(intent);
        }
        self.waker.wake();
    }

    fn loses_rule(&self, intent: &Intent) -> bool {
        *intent == Intent::Quit && self.has_unsaved_rule
    }

    /// Plans, images and clouds join the document, unless that is only the start screen's backdrop.
    /// Any other file is opened.
    pub fn take_dropped_files(&mut self, context: &egui::Context, shows_start: bool) {
        let paths: Vec<_> = context
            .input(|input| input.raw.dropped_files.iter().map(|it| it.path().to_owned()).collect());
        let (references, others): (Vec<_>, Vec<_>) =
            paths.into_iter().partition(|path| is_only_a_reference(path));
        match others.into_iter().next() {
            Some(path) => self.intend(Intent::Open(path)),
            None if shows_start && !references.is_empty() => self.intend(Intent::New),
            None => {}
        }
        self.dropped.extend(references);
        if !self.is_asking()
            && self.confirmed.is_none()
            && let Some(path) = self.dropped.pop_front()
        {
            self.read_reference(path, None);
        }
    }

    /// For a new reference, or for that of a step. One that was linked stays so.
    pub fn read_reference(&mut self, path: PathBuf, step: Option<StepId>) {
        let old = step.and_then(|id| self.document.timeline().step(id)?.reference());
        let is_linked = old.is_some_and(|file| file.source.path().is_some());
        let keeping = if is_linked { Keeping::Never } else { Keeping::IfSmall };
        self.reading = Some(Reading::reference(path, keeping, step, &self.waker));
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
        if self.watcher.take_change() {
            let (library, faults) = self.rule_folders.load();
            self.document.set_library(library);
            self.document.notices.extend(faults.iter().map(|fault| Err(fault.to_string())));
        }
        self.writings.report(&mut self.document.notices);
        let waits_for_files = self.confirmed == Some(Intent::Quit) && !self.writings.are_done();
        if !waits_for_files && let Some(intent) = self.confirmed.take() {
            self.carry_out(intent, context);
        }
        self.finish_reading()
    }

    pub fn end_frame(&mut self, context: &egui::Context) {
        if !self.is_quitting
            && let Some(wait) = self.autosave.follow(&mut self.document, Instant::now())
        {
            context.request_repaint_after(wait);
        }
        let mark = if self.document.is_modified() { " •" } else { "" };
        let title = format!("{}{mark} – Palimpsest", self.document.title);
        if title != self.window_title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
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
        if let Some(reading) = &self.reading {
            if questions::is_reading_cancelled(context, &reading.name) {
                self.reading = None;
            }
        } else if let Some((purpose, mut dialog)) = self.dialog.take() {
            match dialog.show(context, self.choices_for(&purpose)) {
                Reply::Waiting => self.dialog = Some((purpose, dialog)),
                Reply::Chosen(path) => self.use_path(purpose, path),
                Reply::Cancelled => self.choices = self.last_choices.clone(),
            }
        } else if let Some(save) = self.contested.take() {
            self.ask_about_change_on_disk(context, save);
        } else if let Some(intent) = self.unconfirmed.take() {
            self.ask_about_unsaved_work(context, intent);
        } else if let Some(newest) = self.recovered.first() {
            match questions::about_recovery(context, &newest.title) {
                Some(Recovery::Recover) => self.recover(),
                Some(Recovery::Discard) => self.recovered.remove(0).discard(),
                Some(Recovery::Later) => self.recovered.clear(),
                None => {}
            }
        }
    }

    fn choices_for(&mut self, purpose: &FilePurpose) -> Option<&mut dyn Choices> {
        match purpose {
            FilePurpose::Import => Some(&mut self.choices.import),
            FilePurpose::Export(format) if format.is_model() => {
                self.choices.export.offers_polygons = format.has_polygons();
                Some(&mut self.choices.export)
            }
            _ => None,
        }
    }

    fn ask_about_change_on_disk(&mut self, context: &egui::Context, save: FilePurpose) {
        let Some(path) = self.document.path.clone() else { return };
        match questions::about_change_on_disk(context, &self.document.title) {
            None => self.contested = Some(save),
            Some(Conflict::SaveAs) => self.ask_for_path(save),
            Some(Conflict::Replace) => self.use_path(save, path),
            Some(Conflict::Cancel) => {}
        }
    }

    fn ask_about_unsaved_work(&mut self, context: &egui::Context, intent: Intent) {
        let answer = if self.document.is_modified() {
            let loses_rule = self.loses_rule(&intent);
            questions::about_unsaved_document(context, &self.document.title, loses_rule)
        } else {
            questions::about_unsaved_rule(context)
        };
        match answer {
            None => self.unconfirmed = Some(intent),
            Some(Unsaved::Save) => self.save(Some(intent)),
            Some(Unsaved::Drop) => self.confirmed = Some(intent),
            Some(Unsaved::Cancel) => {}
        }
    }

    fn recover(&mut self) {
        let newest = self.recovered.remove(0);
        match newest.open(self.document.blank(), self.waker.clone(), &mut self.autosave) {
            Ok(document) => {
                self.recovered.clear();
                self.reading = Some(Reading::recovered(document, &self.waker));
            }
            Err(error) => self.complain(error),
        }
    }

    pub fn ask_for_path(&mut self, purpose: FilePurpose) {
        let stem = Path::new(&self.document.title).file_stem().unwrap_or_default();
        let mut dialog = purpose.dialog(self.working_folder(), &stem.to_string_lossy());
        if !self.settings.uses_own_file_dialog {
            dialog.try_system(&self.waker);
        }
        self.last_choices = self.choices.clone();
        self.dialog = Some((purpose, dialog));
    }

    /// That of the document, or else of the last file, or else of the program.
    fn working_folder(&self) -> PathBuf {
        let mut files = self.document.path.iter().chain(&self.settings.recent);
        match files.find_map(|path| path.parent()) {
            Some(folder) if folder.is_dir() => folder.to_owned(),
            _ => std::env::current_dir().unwrap_or_default(),
        }
    }

    pub fn save(&mut self, then: Option<Intent>) {
        match self.document.path.clone() {
            Some(_) if self.document.has_changed_on_disk() => {
                self.contested = Some(FilePurpose::Save(then));
                self.waker.wake();
            }
            Some(path) => self.use_path(FilePurpose::Save(then), path),
            None => self.ask_for_path(FilePurpose::Save(then)),
        }
    }

    fn use_path(&mut self, purpose: FilePurpose, path: PathBuf) {
        match purpose {
            FilePurpose::Open => self.intend(Intent::Open(path)),
            FilePurpose::Import => {
                let options = self.choices.import.options().unwrap_or_default();
                self.reading = Some(Reading::import(path, options, &self.waker));
            }
            FilePurpose::Reference(step) => self.read_reference(path, step),
            FilePurpose::Save(then) => match self.document.save(&path) {
                Ok(()) => {
                    self.settings.remember(&path);
                    self.document.notices.push(Ok(format!("saved {}", file_name(&path))));
                    self.confirmed = then;
                }
                Err(error) => self.complain(error),
            },
            FilePurpose::Export(offered) => {
                // The name that was typed may ask for another format.
                let format = Export::of_path(&path).unwrap_or(offered);
                let chosen = self.choices.export.options(self.settings.exports_inner_faces);
                let options =
                    chosen.filter(|_| offered.is_model() && format.is_model()).unwrap_or_default();
                let writing = self.document.export(path.clone(), format, options);
                self.writings.add(path, writing);
            }
            FilePurpose::Publish(publication) => {
                let writing = self.document.publish(path.clone(), publication);
                self.writings.add(path, writing);
            }
            FilePurpose::Picture(photographer) => {
                let writing = photographer.save(path.clone(), &self.waker);
                self.writings.add(path, writing);
            }
        }
        self.waker.wake();
    }

    fn carry_out(&mut self, intent: Intent, context: &egui::Context) {
        if intent == Intent::Quit {
            self.is_quitting = true;
            self.autosave.discard();
            context.send_viewport_cmd(ViewportCommand::Close);
        } else {
            let blank = self.document.blank().restarted();
            self.reading = Some(Reading::document(intent, blank, &self.waker));
        }
    }

    fn finish_reading(&mut self) -> Option<Intent> {
        let result = self.reading.as_mut()?.poll()?;
        self.reading = None;
        // A dropped file may be waiting.
        self.waker.wake();
        match result {
            Err(error) => self.complain(error),
            Ok(Loaded::Import { name, model, report }) => {
                self.document.import(&name, model);
                self.document.report(&report);
            }
            Ok(Loaded::Reference(source, None)) => self.document.add_reference(source),
            Ok(Loaded::Reference(source, Some(id))) => self.document.replace_reference(id, source),
            Ok(Loaded::Document(document, intent)) => {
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

    fn complain(&mut self, error: FormatError) {
        self.document.notices.push(Err(error.to_string()));
    }
}
