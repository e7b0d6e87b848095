//! The questions that stand between the user and the loss of work.

use super::{Done, Intent, Session};
use crate::gui::dialogs::{Reply, question};

impl Session {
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
}
