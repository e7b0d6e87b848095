//! The menu bar.

use egui::{Button, MenuBar, Ui};

use super::app::App;
use super::command::Command;
use super::requests::Requests;
use super::session::Intent;
use crate::document::EXAMPLES;
use crate::format::file_name;

pub(super) fn bar(ui: &mut Ui, app: &App, requests: &mut Requests) {
    MenuBar::new().ui(ui, |ui| {
        for (title, groups) in Command::menus() {
            ui.menu_button(title, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for (at, group) in groups.iter().enumerate() {
                    (at > 0).then(|| ui.separator());
                    let mut items = |ui: &mut Ui| {
                        group.iter().for_each(|&command| item(ui, app, command, requests))
                    };
                    match group[0] {
                        Command::Export(_) => _ = ui.menu_button("Export", items),
                        _ => items(ui),
                    }
                    if group[0] == Command::New {
                        files(ui, app, requests);
                    }
                }
            });
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let keys = Command::Search
                .shortcut()
                .map(|keys| ui.ctx().format_shortcut(&keys))
                .unwrap_or_default();
            requests.commands.extend(
                ui.add(Button::new("Search").shortcut_text(keys))
                    .clicked()
                    .then_some(Command::Search),
            );
            for (command, sign) in [(Command::Redo, "↷"), (Command::Undo, "↶")] {
                let button = ui
                    .add_enabled(app.is_enabled(command), Button::new(sign))
                    .on_hover_text(label(app, command));
                requests.commands.extend(button.clicked().then_some(command));
            }
        });
    });
}

fn label(app: &App, command: Command) -> String {
    let edit = match command {
        Command::Undo => app.session.document.undo_name(),
        Command::Redo => app.session.document.redo_name(),
        _ => None,
    };
    edit.map_or_else(|| command.label(), |edit| format!("{}: {edit}", command.label()))
}

fn item(ui: &mut Ui, app: &App, command: Command, requests: &mut Requests) {
    let keys = command.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
    let tick = if app.is_on(command, ui.ctx()) == Some(true) { "  ✔" } else { "" };
    let button = Button::new(format!("{}{tick}", label(app, command))).shortcut_text(keys);
    requests
        .commands
        .extend(ui.add_enabled(app.is_enabled(command), button).clicked().then_some(command));
}

fn files(ui: &mut Ui, app: &App, requests: &mut Requests) {
    let recent = &app.session.settings.recent;
    ui.add_enabled_ui(!recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in recent {
                if ui.button(file_name(path)).on_hover_text(path.display().to_string()).clicked() {
                    requests.intent = Some(Intent::Open(path.clone()));
                }
            }
        });
    });
    ui.menu_button("Open an example", |ui| {
        for (at, example) in EXAMPLES.iter().enumerate() {
            if ui.button(example.title).on_hover_text(example.summary).clicked() {
                requests.intent = Some(Intent::Example(at));
            }
        }
    });
}
