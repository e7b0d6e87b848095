//! The rule editor. It takes the palette's place, so that the viewport shows the rule's effect.

mod drawing;
mod graph_view;
mod node_menu;
mod paper;
mod places;

use egui::{Button, Frame, Panel, ScrollArea, TextBuffer, TextEdit, Ui};

use self::drawing::Drawing;
use super::dialogs::question;
use super::dock::RuleStudy;
use super::fields;
use super::highlighting::highlight;
use super::requests::Requests;
use super::theme::{Colors, bold};
use crate::document::{Document, Draft, Preview, RuleFolders};
use crate::format::file_name;
use crate::picture::Ink;
use crate::rule::{Edit, RuleError};
use crate::wording::count;

/// How many broken conditions are spelled out. The others are marked on their nodes.
const FAULTS_TOLD: usize = 2;

pub(super) struct Editor {
    draft: Draft,
    /// Which of the file's operations is drawn and previewed.
    shown: usize,
    drawing: Drawing,
    /// Whether the drawing has yet to see the text, or the choice of operation.
    is_drawing_behind: bool,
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
            drawing: Drawing::default(),
            is_drawing_behind: true,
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
        self.diagrams(ui, document, requests);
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
        let height = ui.available_height() * 0.3;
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
                            self.is_drawing_behind = true;
                        }
                    });
                },
            );
        });
    }

    /// The verdict is at the bottom, so that the graphs stay where they are as it changes.
    fn diagrams(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let library = document.library().clone();
        if std::mem::take(&mut self.is_drawing_behind) {
            self.drawing.follow_text(&self.draft, &mut self.shown, &library);
        }
        let mut edits = Vec::new();
        let margin = egui::Margin::symmetric(0, 5);
        Panel::bottom("verdict").resizable(false).frame(Frame::NONE.inner_margin(margin)).show(
            ui,
            |ui| match &self.draft.error {
                Some(error) => self.mistakes(ui, error, &mut edits),
                None => self.verdict(ui, document, requests),
            },
        );
        let area = ScrollArea::vertical().id_salt("diagrams").auto_shrink(false);
        let shown = area.show(ui, |ui| {
            let wants_undo = self.drawing.show(ui, &mut edits);
            let operation = self.draft.operations.get(self.shown);
            if let Some(rule) =
                operation.and_then(|it| it.rule()).filter(|_| self.draft.error.is_none())
            {
                self.study.board(ui, rule);
            }
            wants_undo
        });
        if shown.inner {
            self.drawing.undo(&mut self.draft, &mut self.shown, &library);
        } else if !edits.is_empty() {
            self.drawing.apply(&edits, &mut self.draft, &mut self.shown, &library);
        }
        if shown.inner || !edits.is_empty() || self.is_drawing_behind {
            ui.ctx().request_repaint();
        }
    }

    fn mistakes(&self, ui: &mut Ui, error: &RuleError, edits: &mut Vec<Edit>) {
        let faults = self.drawing.faults();
        let mut mistakes: Vec<_> = faults.iter().map(|it| (&it.error, it.fix.as_ref())).collect();
        if mistakes.first().is_none_or(|(first, _)| first.message != error.message) {
            mistakes.insert(0, (error, None));
        }
        fields::card(ui, Colors::of(ui).bad(), |ui| {
            for (error, fix) in mistakes.iter().take(FAULTS_TOLD) {
                let place = match error.file.is_empty() {
                    true => format!("Line {}", error.line),
                    false => format!("{}, line {}", error.file, error.line),
                };
                ui.label(format!("✖ {place}: {}", error.message));
                if let Some(fix) = fix
                    && ui.button(format!("Fix: {}", fix.title)).clicked()
                {
                    edits.extend(fix.edits.iter().cloned());
                }
            }
            if mistakes.len() > FAULTS_TOLD {
                let more = count(mistakes.len() - FAULTS_TOLD, "more mistake");
                ui.weak(format!("And {more}. Point at a marked node to read its own."));
            }
        });
    }

    fn verdict(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let colors = Colors::of(ui);
        if self.draft.operations.is_empty() {
            ui.weak("There is no rule in this text yet.");
            return;
        }
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(colors.ink(Ink::Good), "✔ Consistent");
            for (at, operation) in
                self.draft.operations.iter().enumerate().filter(|_| self.draft.operations.len() > 1)
            {
                self.is_drawing_behind |=
                    ui.selectable_value(&mut self.shown, at, operation.name()).changed();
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
