//! Asking for a file: through the system's dialog where there is one, and else through our own.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Id, Key, Modal, ScrollArea, TextEdit, Ui};

use super::question::question;
use crate::document::{Task, Waker};
use crate::format::file_name;
use crate::gui::fields;

/// A missing system dialog answers like a cancelled one, but faster than any person.
const FASTEST_CANCEL: Duration = Duration::from_millis(700);
const WIDTH: f32 = 520.0;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gui) enum Reply {
    Waiting,
    Cancelled,
    Chosen(PathBuf),
}

/// What is to be chosen along with a file.
pub(in crate::gui) trait Choices {
    fn show(&mut self, ui: &mut Ui);

    /// Whether all fields can be read.
    fn are_valid(&self) -> bool;
}

pub(in crate::gui) struct FileDialog {
    title: &'static str,
    folder: PathBuf,
    /// A name in the folder, or a whole path.
    name: String,
    is_saving: bool,
    extensions: Vec<String>,
    /// The system's answer, and whether it came too fast to be the user's.
    system: Option<Task<(Option<PathBuf>, bool)>>,
    /// The folders and the fitting files, once they are listed.
    entries: Option<Result<Vec<(bool, PathBuf)>, String>>,
    to_replace: Option<PathBuf>,
    /// Whether the browser has been up, and with it the choices.
    has_offered_choices: bool,
    /// What the system's dialog gave, which has no room for choices.
    awaiting_choices: Option<PathBuf>,
    is_new: bool,
}

impl FileDialog {
    /// With a `name`, the dialog is for saving.
    pub fn new(
        title: &'static str,
        folder: PathBuf,
        name: Option<String>,
        extensions: &[&str],
    ) -> Self {
        let (is_saving, extensions) =
            (name.is_some(), extensions.iter().map(|&it| it.into()).collect());
        let name = name.unwrap_or_default();
        Self {
            title,
            folder,
            name,
            is_saving,
            extensions,
            system: None,
            entries: None,
            to_replace: None,
            has_offered_choices: false,
            awaiting_choices: None,
            is_new: true,
        }
    }

    pub fn try_system(&mut self, waker: &Waker) {
        let spellings: Vec<_> =
            self.extensions.iter().flat_map(|it| [it.clone(), it.to_uppercase()]).collect();
        let dialog = rfd::FileDialog::new().set_title(self.title).set_directory(&self.folder);
        let (dialog, is_saving) = (
            dialog.add_filter(self.extensions.join(", "), &spellings).set_file_name(&self.name),
            self.is_saving,
        );
        self.system = Some(Task::spawn(waker, move |_| {
            let start = Instant::now();
            (
                if is_saving { dialog.save_file() } else { dialog.pick_file() },
                start.elapsed() < FASTEST_CANCEL,
            )
        }));
    }

    /// Gives a file only once the `choices` have been offered, and are valid.
    pub fn show(
        &mut self,
        context: &egui::Context,
        mut choices: Option<&mut (dyn Choices + '_)>,
    ) -> Reply {
        if let (Some(path), Some(choices)) = (&self.awaiting_choices, choices.as_deref_mut()) {
            return self.ask_for_choices(context, path, choices);
        }
        let has_choices = choices.is_some();
        match self.ask_for_file(context, choices) {
            Reply::Chosen(path) if has_choices && !self.has_offered_choices => {
                self.awaiting_choices = Some(path);
                context.request_repaint();
                Reply::Waiting
            }
            reply => reply,
        }
    }

    fn ask_for_choices(
        &self,
        context: &egui::Context,
        path: &Path,
        choices: &mut dyn Choices,
    ) -> Reply {
        let shown = Modal::new(Id::unique("choices")).show(context, |ui| {
            ui.set_width(WIDTH);
            ui.heading(format!("{} {}", self.title, file_name(path)));
            choices.show(ui);
            ui.add_space(8.0);
            let buttons = |ui: &mut Ui| {
                let is_cancelled = ui.button("Cancel").clicked();
                let is_clicked =
                    ui.add_enabled(choices.are_valid(), Button::new(self.title)).clicked();
                let is_pressed = |key| ui.input(|input| input.key_pressed(key));
                if is_cancelled || is_pressed(Key::Escape) {
                    Reply::Cancelled
                } else if is_clicked || is_pressed(Key::Enter) && choices.are_valid() {
                    Reply::Chosen(path.to_owned())
                } else {
                    Reply::Waiting
                }
            };
            ui.horizontal(|ui| fields::from_right(ui, buttons)).inner
        });
        shown.inner
    }

    fn ask_for_file(
        &mut self,
        context: &egui::Context,
        choices: Option<&mut (dyn Choices + '_)>,
    ) -> Reply {
        match self.system.as_mut().map(Task::poll) {
            None => {}
            Some(None) => {
                let answer = question(
                    context,
                    "Choose a file",
                    "The system’s file dialog is open.",
                    &["Use the built-in one", "Cancel"],
                );
                self.system.take_if(|_| answer.is_some());
                return if answer == Some(1) { Reply::Cancelled } else { Reply::Waiting };
            }
            Some(Some(Some((None, false)))) => return Reply::Cancelled,
            Some(Some(answer)) => {
                self.system = None;
                match answer.and_then(|(path, _)| path) {
                    // The system has asked about replacing only the name that it was given.
                    Some(path) if self.completed(&path) == path => return Reply::Chosen(path),
                    Some(path) => return self.choose(&path),
                    None => {}
                }
            }
        }
        if let Some(path) = self.to_replace.clone() {
            let text = format!("“{}” exists already.", file_name(&path));
            let answer = question(context, "Replace the file?", &text, &["Replace", "Cancel"]);
            self.to_replace.take_if(|_| answer.is_some());
            return if answer == Some(0) { Reply::Chosen(path) } else { Reply::Waiting };
        }
        let shown = Modal::new(Id::unique("files")).show(context, |ui| self.browser(ui, choices));
        if context.input(|input| input.key_pressed(Key::Escape)) {
            Reply::Cancelled
        } else {
            shown.inner
        }
    }

    fn browser(&mut self, ui: &mut Ui, choices: Option<&mut (dyn Choices + '_)>) -> Reply {
        ui.set_width(WIDTH);
        ui.heading(self.title);
        let mut chosen = None;
        ui.horizontal(|ui| {
            let parent = self.folder.parent().map(Path::to_owned);
            chosen = parent
                .clone()
                .filter(|_| ui.add_enabled(parent.is_some(), Button::new("↑ Up")).clicked());
            chosen = dirs::home_dir().filter(|_| ui.button("Home").clicked()).or(chosen.take());
            ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
        });
        let entries =
            self.entries.get_or_insert_with(|| list(&self.folder, &self.extensions)).clone();
        egui::Frame::new()
            .fill(ui.visuals().extreme_bg_color)
            .corner_radius(5)
            .inner_margin(4)
            .show(ui, |ui| {
                let area = ScrollArea::vertical()
                    .max_height(250.0)
                    .min_scrolled_height(250.0)
                    .auto_shrink(false);
                entries
                    .as_ref()
                    .err()
                    .map(|why| ui.colored_label(ui.visuals().error_fg_color, why));
                let entries = entries.unwrap_or_default();
                area.show_rows(ui, 22.0, entries.len(), |ui, rows| {
                    for (is_file, path) in &entries[rows] {
                        let name = file_name(path);
                        let entry = ui.selectable_label(
                            self.name == name,
                            if *is_file { name.clone() } else { format!("▸ {name}") },
                        );
                        if entry.double_clicked() || entry.clicked() && !is_file {
                            chosen = Some(path.clone());
                        } else if entry.clicked() {
                            self.name = name;
                        }
                    }
                });
            });
        let are_choices_valid = choices.is_none_or(|choices| {
            choices.show(ui);
            choices.are_valid()
        });
        self.has_offered_choices = true;
        let buttons = ui.horizontal(|ui| {
            fields::from_right(ui, |ui| {
                let is_cancelled = ui.button("Cancel").clicked();
                let confirm = ui.add_enabled(are_choices_valid, Button::new(self.title));
                let is_confirmed = confirm.clicked() | self.name_field(ui);
                chosen = Some(self.typed_path())
                    .filter(|_| is_confirmed && !self.name.trim().is_empty())
                    .or(chosen.take());
                is_cancelled
            })
        });
        match chosen {
            _ if buttons.inner => Reply::Cancelled,
            Some(path) if are_choices_valid || path.is_dir() => self.choose(&path),
            _ => Reply::Waiting,
        }
    }

    /// Returns whether Enter was pressed in it.
    fn name_field(&mut self, ui: &mut Ui) -> bool {
        let mut field = TextEdit::singleline(&mut self.name)
            .hint_text("Name or path")
            .desired_width(f32::INFINITY)
            .show(ui);
        let response = field.response.response.clone().accessible_name("File name");
        if self.is_new && !ui.is_sizing_pass() {
            self.is_new = false;
            response.request_focus();
            field.state.cursor.set_char_range(Some(CCursorRange::two(
                CCursor::new(0),
                CCursor::new(self.name.chars().count()),
            )));
            field.state.store(ui.ctx(), response.id);
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn typed_path(&self) -> PathBuf {
        let name = self.name.trim();
        name.strip_prefix("~/")
            .zip(dirs::home_dir())
            .map_or_else(|| self.folder.join(name), |(rest, home)| home.join(rest))
    }

    /// A name for saving gets its extension, unless it has one that we know.
    fn completed(&self, path: &Path) -> PathBuf {
        let is_known = has_extension(path, &self.extensions)
            || self.title == "Export" && crate::format::Export::of_path(path).is_ok();
        if self.is_saving && !is_known {
            path.with_added_extension(&self.extensions[0])
        } else {
            path.to_owned()
        }
    }

    fn choose(&mut self, path: &Path) -> Reply {
        self.is_new = true;
        if path.is_dir() {
            self.name.retain(|_| self.is_saving);
            (self.folder, self.entries) = (path.to_owned(), None);
            return Reply::Waiting;
        }
        let path = self.completed(path);
        if self.is_saving && path.exists() {
            self.to_replace = Some(path);
            return Reply::Waiting;
        }
        Reply::Chosen(path)
    }
}

fn has_extension(path: &Path, extensions: &[String]) -> bool {
    let name = file_name(path).to_lowercase();
    extensions.iter().any(|extension| name.ends_with(&format!(".{extension}")))
}

/// Each entry with whether it is a file, folders first.
fn list(folder: &Path, extensions: &[String]) -> Result<Vec<(bool, PathBuf)>, String> {
    let entries = std::fs::read_dir(folder)
        .map_err(|error| format!("This folder cannot be read: {error}"))?;
    let mut entries: Vec<_> =
        entries.flatten().map(|entry| (!entry.path().is_dir(), entry.path())).collect();
    entries.retain(|(is_file, path)| {
        !file_name(path).starts_with('.') && (!is_file || has_extension(path, extensions))
    });
    entries.sort_by_cached_key(|(is_file, path)| (*is_file, file_name(path).to_lowercase()));
    Ok(entries)
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::gui::dialogs::MeshChoices;
    use crate::mesh::UpAxis;

    #[test]
    fn the_choices_follow_the_systems_dialog() {
        let mut dialog = FileDialog::new("Import", PathBuf::new(), None, &["ply"]);
        let answer = (Some(PathBuf::from("scan.ply")), false);
        dialog.system = Some(Task::spawn(&Waker::new(|| {}), move |_| answer));
        let show = move |ui: &mut Ui, (choices, reply): &mut (MeshChoices, Reply)| {
            if *reply == Reply::Waiting {
                *reply = dialog.show(ui.ctx(), Some(&mut choices.import));
            }
        };
        let mut harness = Harness::new_ui_state(show, (MeshChoices::default(), Reply::Waiting));
        for _ in 0..1000 {
            if harness.query_by_label("Import scan.ply").is_some() {
                break;
            }
            std::thread::sleep(Duration::from_millis(10));
            harness.step();
        }
        for label in ["Z up", "Import"] {
            harness.run_steps(3);
            harness.get_by_label(label).click();
        }
        harness.run_steps(3);
        let (choices, reply) = harness.state();
        assert_eq!(*reply, Reply::Chosen("scan.ply".into()));
        assert_eq!(choices.import.options().unwrap().placement.up, UpAxis::Z);
    }
}
