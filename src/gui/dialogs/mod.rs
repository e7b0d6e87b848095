//! What opens above the panels and waits for an answer. None of it blocks the window's thread.

mod files;
mod search;
mod start;

use egui::{Id, Key, Modal};

pub(super) use self::files::{FileDialog, Reply};
pub(super) use self::search::Search;
pub(super) use self::start::StartScreen;
use super::fields;

/// Returns the number of the answer. Escape gives the last, and Enter the first unless it drops work.
pub(super) fn question(
    context: &egui::Context,
    title: &str,
    text: &str,
    answers: &[&str],
) -> Option<usize> {
    let shown = Modal::new(Id::unique(("question", title))).show(context, |ui| {
        ui.set_width(360.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(8.0);
        let buttons = |ui: &mut egui::Ui| {
            let clicked: Vec<_> = answers
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, answer)| ui.button(**answer).clicked())
                .collect();
            clicked.first().map(|&(at, _)| at)
        };
        ui.horizontal(|ui| fields::from_right(ui, buttons)).inner
    });
    let pressed = |key| {
        shown.is_top_modal
            && context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key))
    };
    let answer = shown.inner.or_else(|| pressed(Key::Escape).then_some(answers.len() - 1));
    let answer = answer.or_else(|| (answers.len() > 2 && pressed(Key::Enter)).then_some(0));
    answer.inspect(|_| context.request_repaint())
}
