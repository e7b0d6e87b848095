//! The rule editor. It takes the palette's place, so that the viewport shows the rule's effect.

use egui::{Button, ScrollArea, TextBuffer, TextEdit, Ui};

use super::dialogs::question;
use super::dock::RuleStudy;
use super::highlighting::highlight;
use super::requests::Requests;
use super::theme::{Colors, bold};
use super::{canvas, fields};
use crate::document::{Document, Draft, Preview, RuleFolders};
use crate::format::file_name;
use crate::picture::{Ink, rule_picture};

pub(super) struct Editor {
    draft: Draft,
    /// Which of the file's operations is drawn and previewed.
    shown: usize,
    study: RuleStudy,
    is_closing: bool,
    hides_preview: bool,
    wants_focus: bool,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        Self {
            draft,
            shown: 0,
            study: RuleStudy::default(),
            is_closing: false,
            hides_preview: false,
            wants_focus: true,
        }
    }

    pub fn is_modified(&self) -> bool {
        self.draft.is_modified()
    }

    pub fn save(&mut self, document: &mut Document, folders: &RuleFolders) {
        if let Some(error) = &self.draft.error {
            return document
                .notices
                .push(Err(format!("the rule is not saved: line {} has a mistake", error.line)));
        }
        let saved = self.draft.save(folders);
        document.set_library(folders.load().0);
        document.notices.push(
            saved
                .map(|path| format!("Saved {}", path.display()))
                .map_err(|error| error.to_string()),
        );
    }

    /// Returns whether the editor stays open.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        folders: &RuleFolders,
        requests: &mut Requests,
    ) -> bool {
        ui.add_space(5.0);
        ui.horizontal(|ui| {
            ui.label(bold("Rule editor"));
            let name = self.draft.path.as_deref().map_or("new file".into(), file_name);
            ui.weak(format!("{name}{}", if self.is_modified() { " •" } else { "" }));
            fields::from_right(ui, |ui| {
                self.is_closing |= ui.button("Close").accessible_name("Close the editor").clicked();
                let can_save =
                    self.draft.error.is_none() && (self.is_modified() || self.draft.path.is_none());
                ui.add_enabled(can_save, Button::new("Save rule"))
                    .clicked()
                    .then(|| self.save(document, folders));
            });
        });
        self.text(ui, document);
        self.verdict(ui, document, requests);
        if let Some(operation) = self.draft.operations.get(self.shown) {
            ScrollArea::vertical().id_salt("diagrams").auto_shrink(false).show(ui, |ui| {
                if let Some(rule) = operation.rule() {
                    canvas::fitted(ui, &rule_picture(&rule.pattern, false), "Rule diagram");
                    self.study.board(ui, rule);
                }
            });
        }
        if self.is_closing && self.is_modified() {
            let answer = question(
                ui.ctx(),
                "Drop the rule?",
                "Its changes are not saved.",
                &["Don’t save", "Cancel"],
            );
            self.is_closing = answer.is_none();
            return answer != Some(0);
        }
        !self.is_closing
    }

    fn text(&mut self, ui: &mut Ui, document: &Document) {
        let (colors, error) =
            (Colors::of(ui), self.draft.error.as_ref().map(|error| (error.line, error.column)));
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _| {
            ui.fonts_mut(|fonts| fonts.layout_job(highlight(text.as_str(), error, colors)))
        };
        let height = ui.available_height() * 0.45;
        egui::Frame::new().fill(colors.paper).corner_radius(5).inner_margin(4).show(ui, |ui| {
            ScrollArea::both().id_salt("text").max_height(height).auto_shrink(false).show(
                ui,
                |ui| {
                    ui.horizontal_top(|ui| {
                        let numbers: Vec<_> = (1..=self.draft.text.split('\n').count())
                            .map(|line| format!("{line:>3}"))
                            .collect();
                        ui.label(egui::RichText::new(numbers.join("\n")).monospace().weak());
                        let field = TextEdit::multiline(&mut self.draft.text)
                            .code_editor()
                            .frame(egui::Frame::NONE)
                            .margin(0);
                        let field = field
                            .desired_width(ui.available_width())
                            .min_size(egui::vec2(0.0, height - 4.0))
                            .layouter(&mut layouter);
                        let field = ui.add(field).accessible_name("Rule text");
                        std::mem::take(&mut self.wants_focus).then(|| field.request_focus());
                        if field.changed() {
                            self.draft.check(document.library());
                            self.shown =
                                self.shown.min(self.draft.operations.len().saturating_sub(1));
                        }
                    });
                },
            );
        });
    }

    fn verdict(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let colors = Colors::of(ui);
        if let Some(error) = &self.draft.error {
            let place = if error.file.is_empty() {
                format!("Line {}", error.line)
            } else {
                format!("{}, line {}", error.file, error.line)
            };
            fields::card(ui, colors.bad(), |ui| ui.label(format!("✖ {place}: {}", error.message)));
            return;
        }
        if self.draft.operations.is_empty() {
            ui.weak("There is no rule in this text yet.");
            return;
        }
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(colors.ink(Ink::Good), "✔ Consistent");
            for (at, operation) in
                self.draft.operations.iter().enumerate().filter(|_| self.draft.operations.len() > 1)
            {
                ui.selectable_value(&mut self.shown, at, operation.name());
            }
        });
        let Some(operation) = self.draft.operations.get(self.shown) else { return };
        let is_saved = !self.is_modified() && self.draft.path.is_some();
        let fit = document.fit_of_draft(operation);
        ui.horizontal_wrapped(|ui| {
            let mut shows_preview = !self.hides_preview;
            ui.checkbox(&mut shows_preview, "Preview");
            self.hides_preview = !shows_preview;
            let saved =
                document.library().operation(operation.name()).filter(|_| is_saved).cloned();
            let button = ui
                .add_enabled(saved.is_some(), Button::new("Apply"))
                .on_disabled_hover_text("Save the rule first");
            saved.filter(|_| button.clicked()).into_iter().for_each(|saved| document.apply(&saved));
            let misfit = fit.as_ref().err().map(ToString::to_string);
            match misfit.or_else(|| document.preview_message()) {
                Some(why) if document.picks().is_empty() => {
                    ui.weak(format!("Select something to preview it on: {why}."))
                }
                Some(why) => ui.colored_label(colors.warning, fields::sentence(&why)),
                None => ui.label(""),
            };
        });
        if fit.is_ok() && !self.hides_preview {
            requests.preview = Some(Preview::Apply(operation.clone()));
        }
    }
}
