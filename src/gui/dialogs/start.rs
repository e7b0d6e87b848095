//! The start screen.

use std::path::PathBuf;

use egui::{Button, Color32, Id, Modal, RichText, Ui, vec2};

use crate::document::EXAMPLES;
use crate::format::file_name;
use crate::gui::command::Command;
use crate::gui::fields;
use crate::gui::intent::Intent;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, font};

pub(in crate::gui) struct StartScreen;

impl StartScreen {
    /// Returns whether the screen stays open.
    pub fn show(
        &self,
        context: &egui::Context,
        recent: &[PathBuf],
        requests: &mut Requests,
    ) -> bool {
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(20).corner_radius(10);
        let shown = Modal::new(Id::unique("start")).frame(frame).backdrop_color(Color32::from_black_alpha(50)).show(context, |ui| {
            ui.set_width(620.0);
            let is_closed = ui.horizontal(|ui| {
                ui.label(RichText::new("Palimpsest").font(font(26.0, true)));
                fields::from_right(ui, |ui| fields::sign_button(ui, "✕", "Close the start screen").clicked())
            });
            ui.weak("Model in 3D, then rewrite the history. Every later step still finds what it meant.");
            ui.add_space(6.0);
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| beginnings(ui, recent, requests));
                ui.add_space(14.0);
                ui.vertical(|ui| examples(ui, requests));
            });
            is_closed.inner
        });
        !(shown.inner
            || shown.should_close()
            || requests.intent.is_some()
            || !requests.commands.is_empty())
    }
}

fn beginnings(ui: &mut Ui, recent: &[PathBuf], requests: &mut Requests) {
    ui.set_width(190.0);
    fields::section(ui, "Begin");
    for (command, label) in [
        (Command::Guide, "Build a first house"),
        (Command::New, "New model"),
        (Command::Open, "Open a file…"),
    ] {
        let fill =
            if command == Command::Guide { Colors::of(ui).selected } else { Colors::of(ui).button };
        requests.commands.extend(
            ui.add_sized([190.0, 30.0], Button::new(label).fill(fill)).clicked().then_some(command),
        );
    }
    (!recent.is_empty()).then(|| fields::section(ui, "Recent"));
    for path in recent.iter().take(5) {
        let button = ui.add(Button::new(file_name(path)).frame_when_inactive(false).truncate());
        if button.on_hover_text(path.display().to_string()).clicked() {
            requests.intent = Some(Intent::Open(path.clone()));
        }
    }
}

fn examples(ui: &mut Ui, requests: &mut Requests) {
    fields::section(ui, "Examples");
    ui.spacing_mut().item_spacing.y = 2.0;
    for (at, example) in EXAMPLES.iter().enumerate() {
        let button =
            Button::new(example.title).right_text(RichText::new(example.summary).small().weak());
        if ui
            .add(button.frame_when_inactive(false).min_size(vec2(ui.available_width(), 26.0)))
            .accessible_name(example.title)
            .clicked()
        {
            requests.intent = Some(Intent::Example(at));
        }
    }
}
