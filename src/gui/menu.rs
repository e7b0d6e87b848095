//! The menu bar.

use std::path::PathBuf;

use egui::{Align, Button, Layout, MenuBar, Ui};

use super::command::Command;
use super::intent::Intent;
use super::requests::Requests;
use crate::document::{Document, EXAMPLES};
use crate::format::file_name;

/// How a command stands just now.
#[derive(Clone, Copy)]
pub(super) struct CommandState {
    pub is_enabled: bool,
    pub is_on: bool,
}

pub(super) struct Menu<'a> {
    pub document: &'a Document,
    pub recent_files: &'a [PathBuf],
    pub state_of: &'a dyn Fn(Command) -> CommandState,
}

impl Menu<'_> {
    pub fn show(&self, ui: &mut Ui, requests: &mut Requests) {
        MenuBar::new().ui(ui, |ui| {
            for (title, groups) in Command::menus() {
                ui.menu_button(title, |ui| self.groups(ui, &groups, requests));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.buttons(ui, requests));
        });
    }

    fn groups(&self, ui: &mut Ui, groups: &[Vec<Command>], requests: &mut Requests) {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            if let Command::Export(_) = group[0] {
                ui.menu_button("Export", |ui| self.items(ui, group, requests));
            } else {
                self.items(ui, group, requests);
            }
            if group[0] == Command::New {
                self.recent_files(ui, requests);
                examples(ui, requests);
            }
        }
    }

    fn items(&self, ui: &mut Ui, commands: &[Command], requests: &mut Requests) {
        for &command in commands {
            let state = (self.state_of)(command);
            let tick = if state.is_on { "  ✔" } else { "" };
            let button = Button::new(format!("{}{tick}", self.label(command)))
                .shortcut_text(command.shortcut_text(ui.ctx()));
            if ui.add_enabled(state.is_enabled, button).clicked() {
                requests.commands.push(command);
            }
        }
    }

    /// Search, redo and undo, from the right.
    fn buttons(&self, ui: &mut Ui, requests: &mut Requests) {
        let search = Button::new("Search").shortcut_text(Command::Search.shortcut_text(ui.ctx()));
        if ui.add(search).clicked() {
            requests.commands.push(Command::Search);
        }
        for (command, sign) in [(Command::Redo, "↷"), (Command::Undo, "↶")] {
            let is_enabled = (self.state_of)(command).is_enabled;
            let button =
                ui.add_enabled(is_enabled, Button::new(sign)).accessible_name(command.label());
            if button.on_hover_text(self.label(command)).clicked() {
                requests.commands.push(command);
            }
        }
    }

    fn label(&self, command: Command) -> String {
        let edit = match command {
            Command::Undo => self.document.undo_name(),
            Command::Redo => self.document.redo_name(),
            _ => None,
        };
        match edit {
            Some(edit) => format!("{}: {edit}", command.label()),
            None => command.label(),
        }
    }

    fn recent_files(&self, ui: &mut Ui, requests: &mut Requests) {
        ui.add_enabled_ui(!self.recent_files.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in self.recent_files {
                    let item = ui.button(file_name(path)).on_hover_text(path.display().to_string());
                    if item.clicked() {
                        requests.intent = Some(Intent::Open(path.clone()));
                    }
                }
            });
        });
    }
}

fn examples(ui: &mut Ui, requests: &mut Requests) {
    ui.menu_button("Open an example", |ui| {
        for (index, example) in EXAMPLES.iter().enumerate() {
            if ui.button(example.title).on_hover_text(example.summary).clicked() {
                requests.intent = Some(Intent::Example(index));
            }
        }
    });
}
