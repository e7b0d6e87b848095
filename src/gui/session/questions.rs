//! The questions that stand between the user and the loss of work. Each gives nothing until it is
//! answered.

use egui::Context;

use crate::gui::dialogs::question;

#[derive(Clone, Copy)]
pub(super) enum Unsaved {
    Save,
    Drop,
    Cancel,
}

#[derive(Clone, Copy)]
pub(super) enum Recovery {
    Recover,
    Discard,
    Later,
}

#[derive(Clone, Copy)]
pub(super) enum Conflict {
    SaveAs,
    Replace,
    Cancel,
}

fn ask<T: Copy>(context: &Context, title: &str, text: &str, answers: &[(&str, T)]) -> Option<T> {
    let labels: Vec<_> = answers.iter().map(|&(label, _)| label).collect();
    let chosen = question(context, title, text, &labels)?;
    Some(answers[chosen].1)
}

pub(super) fn about_unsaved_document(
    context: &Context,
    title: &str,
    loses_rule: bool,
) -> Option<Unsaved> {
    let mut text = format!("“{title}” has changes that are not saved.");
    if loses_rule {
        text += " The rule in the editor is not saved either, and will be lost.";
    }
    let answers =
        [("Save", Unsaved::Save), ("Don’t save", Unsaved::Drop), ("Cancel", Unsaved::Cancel)];
    ask(context, "Save your work?", &text, &answers)
}

pub(super) fn about_unsaved_rule(context: &Context) -> Option<Unsaved> {
    let answers = [("Don’t save", Unsaved::Drop), ("Cancel", Unsaved::Cancel)];
    ask(context, "Drop the rule?", "The rule in the editor is not saved.", &answers)
}

pub(super) fn about_change_on_disk(context: &Context, title: &str) -> Option<Conflict> {
    let text = format!(
        "“{title}” is not as it was when it was last opened or saved here. Replacing it loses the \
         changes that were made elsewhere."
    );
    let answers = [
        ("Save as…", Conflict::SaveAs),
        ("Replace", Conflict::Replace),
        ("Cancel", Conflict::Cancel),
    ];
    ask(context, "The file has changed on disk", &text, &answers)
}

pub(super) fn about_recovery(context: &Context, title: &str) -> Option<Recovery> {
    let text = format!("Palimpsest was closed before the changes to “{title}” were saved.");
    let answers = [
        ("Recover", Recovery::Recover),
        ("Discard", Recovery::Discard),
        ("Later", Recovery::Later),
    ];
    ask(context, "Recover unsaved work?", &text, &answers)
}

/// Shows that a file is being read, and tells whether the user gives up on it.
pub(super) fn is_reading_cancelled(context: &Context, name: &str) -> bool {
    question(context, &format!("Reading {name}…"), "", &["Cancel"]).is_some()
}
