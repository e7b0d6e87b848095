//! A question with a row of answers.

use egui::{Id, Key, Modal, Modifiers, Ui};

use crate::gui::fields;

/// Returns the number of the answer. Escape gives the last, and Enter the first unless it drops work.
pub(in crate::gui) fn question(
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
        ui.horizontal(|ui| fields::from_right(ui, |ui| buttons(ui, answers))).inner
    });
    let is_pressed = |key| {
        shown.is_top_modal && context.input_mut(|input| input.consume_key(Modifiers::NONE, key))
    };
    let answer = match shown.inner {
        Some(clicked) => clicked,
        None if is_pressed(Key::Escape) => answers.len() - 1,
        None if answers.len() > 2 && is_pressed(Key::Enter) => 0,
        None => return None,
    };
    context.request_repaint();
    Some(answer)
}

fn buttons(ui: &mut Ui, answers: &[&str]) -> Option<usize> {
    let mut clicked = None;
    for (number, &answer) in answers.iter().enumerate().rev() {
        if ui.button(answer).clicked() {
            clicked = Some(number);
        }
    }
    clicked
}
