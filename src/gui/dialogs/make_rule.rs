//! Offers the rules that the chosen steps fold into, and hands one to the editor.

use egui::{Button, CollapsingHeader, Id, Key, Modal, Modifiers, ScrollArea, TextEdit, Ui};

use super::figures::Figures;
use crate::document::{Document, Draft, Failure, Foldings, Offer, RuleSearch};
use crate::gui::fields;
use crate::gui::theme::Colors;
use crate::inference::{Refusal, RuleName};
use crate::picture::Ink;
use crate::wording::{count, one};

const LIST_WIDTH: f32 = 230.0;
const HEIGHT: f32 = 320.0;

pub(in crate::gui) struct MakeRuleDialog {
    search: RuleSearch,
    view: View,
}

struct View {
    chosen: Option<Line>,
    name: String,
    figures: Figures<Line>,
}

/// A line of the list, by its place among its kind.
#[derive(Clone, Copy, PartialEq)]
enum Line {
    Offer(usize),
    Failure(usize),
}

pub(in crate::gui) enum MakeRuleAnswer {
    Edit(Draft),
    Cancel,
}

impl MakeRuleDialog {
    /// Gives nothing if no step is chosen.
    pub fn new(document: &Document) -> Option<Self> {
        let name = Draft::new_name(document.library());
        let view = View { chosen: None, name, figures: Figures::new() };
        Some(Self { search: document.search_for_rules()?, view })
    }

    pub fn show(&mut self, context: &egui::Context, document: &Document) -> Option<MakeRuleAnswer> {
        let source = self.source(document);
        let (foldings, view) = (self.search.poll(), &mut self.view);
        let modal = Modal::new(Id::unique("make a rule")).show(context, |ui| {
            ui.set_width(LIST_WIDTH + Figures::<Line>::WIDTH + 14.0);
            ui.heading("Make a rule");
            ui.weak(source);
            ui.allocate_ui(egui::vec2(ui.available_width(), HEIGHT), |ui| {
                ui.set_min_height(HEIGHT);
                match foldings {
                    Some(Some(foldings)) => view.choices(ui, foldings),
                    Some(None) => _ = ui.label("The search has stopped without a result."),
                    None => _ = ui.horizontal(waiting),
                }
            });
            ui.separator();
            ui.horizontal(|ui| view.footer(ui, foldings.flatten(), document)).inner
        });
        let is_escaped = context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        let answer = if is_escaped { Some(MakeRuleAnswer::Cancel) } else { modal.inner };
        if answer.is_some() {
            context.request_repaint();
        }
        answer
    }

    /// Which steps the rule is made from.
    fn source(&self, document: &Document) -> String {
        let steps = count(self.search.steps.len(), "step");
        match self.search.steps.len() > document.chosen_steps.len() {
            true => format!("From {steps}: the chosen ones, and all between them."),
            false => format!("From {steps}."),
        }
    }
}

fn waiting(ui: &mut Ui) {
    ui.spinner();
    ui.label("Folding the steps along every type of orbit…");
}

impl View {
    fn choices(&mut self, ui: &mut Ui, foldings: &Foldings) {
        if foldings.failures.first().is_some_and(|it| it.refusal == Refusal::NoChange) {
            ui.label(fields::sentence(&Refusal::NoChange.to_string()));
            return;
        }
        let first = if foldings.offers.is_empty() { Line::Failure(0) } else { Line::Offer(0) };
        let mut chosen = self.chosen.unwrap_or(first);
        ui.horizontal_top(|ui| {
            let layout = egui::Layout::top_down_justified(egui::Align::Min);
            ui.allocate_ui_with_layout(egui::vec2(LIST_WIDTH, HEIGHT), layout, |ui| {
                let area = ScrollArea::vertical().max_height(HEIGHT).auto_shrink(false);
                area.show(ui, |ui| list(ui, foldings, &mut chosen));
            });
            ui.vertical(|ui| match chosen {
                Line::Offer(at) => self.offer(ui, chosen, &foldings.offers[at], foldings),
                Line::Failure(at) => self.failure(ui, chosen, &foldings.failures[at], foldings),
            });
        });
        self.chosen = Some(chosen);
    }

    fn offer(&mut self, ui: &mut Ui, line: Line, offer: &Offer, foldings: &Foldings) {
        let (caption, pair) = match &offer.preview {
            Some((shape, pair)) => (format!("On {}. Drag to turn it.", one(shape)), pair),
            None => (
                "It fits none of the sample shapes. This is its example.".into(),
                &foldings.example,
            ),
        };
        self.figures.show(ui, line, pair, &[]);
        ui.weak(caption);
        let colors = Colors::of(ui);
        match offer.rule.shortfall() {
            None => ui.colored_label(colors.ink(Ink::Good), "✔ It repeats the example exactly."),
            Some(shortfall) => ui.colored_label(
                colors.warning,
                format!("⚠ It differs from the example: {shortfall}."),
            ),
        };
    }

    fn failure(&mut self, ui: &mut Ui, line: Line, failure: &Failure, foldings: &Foldings) {
        self.figures.show(ui, line, &foldings.example, &failure.marks);
        ui.weak("The example. Drag to turn it.");
        let why = fields::sentence(&failure.refusal.to_string());
        ui.colored_label(Colors::of(ui).warning, why);
    }

    fn footer(
        &mut self,
        ui: &mut Ui,
        foldings: Option<&Foldings>,
        document: &Document,
    ) -> Option<MakeRuleAnswer> {
        ui.label("Name");
        ui.add(TextEdit::singleline(&mut self.name).desired_width(130.0))
            .accessible_name("Rule name");
        let name = match self.name.trim().parse::<RuleName>() {
            Ok(name) if document.library().operation(name.as_str()).is_some() => {
                Err("there is a rule of this name already".to_owned())
            }
            parsed => parsed.map_err(|error| error.to_string()),
        };
        let offer = match (self.chosen, foldings) {
            (Some(Line::Offer(at)), Some(foldings)) => Some((&foldings.offers[at], &foldings.help)),
            _ => None,
        };
        fields::from_right(ui, |ui| {
            if ui.button("Cancel").clicked() {
                return Some(MakeRuleAnswer::Cancel);
            }
            let is_ready = offer.is_some() && name.is_ok();
            let is_taken = ui.add_enabled(is_ready, Button::new("Open in the editor")).clicked()
                || ui.input(|input| input.key_pressed(Key::Enter));
            if let Err(why) = &name {
                let why = egui::RichText::new(fields::sentence(why)).small();
                ui.add(egui::Label::new(why.color(Colors::of(ui).bad())).truncate());
            }
            let ((offer, help), name) = offer.zip(name.ok()).filter(|_| is_taken)?;
            let draft = Draft::unsaved(offer.rule.text(&name, help), document.library());
            Some(MakeRuleAnswer::Edit(draft))
        })
    }
}

fn list(ui: &mut Ui, foldings: &Foldings, chosen: &mut Line) {
    ui.spacing_mut().item_spacing.y = 1.0;
    let title =
        if foldings.offers.is_empty() { "No orbit type folds" } else { "The rule can work" };
    fields::section(ui, title);
    for (at, Offer { rule, .. }) in foldings.offers.iter().enumerate() {
        let warning = if rule.shortfall().is_some() { " ⚠" } else { "" };
        let title = format!("{} {}{warning}", rule.orbit_type.typeset(), rule.summary());
        ui.selectable_value(chosen, Line::Offer(at), title);
    }
    if foldings.failures.is_empty() {
        return;
    }
    let title = format!("Why not the other {}", foldings.failures.len());
    let mut failures = |ui: &mut Ui| {
        for (at, Failure { orbit_type, .. }) in foldings.failures.iter().enumerate() {
            let title = format!("{} {}", orbit_type.typeset(), orbit_type.noun());
            ui.selectable_value(chosen, Line::Failure(at), title);
        }
    };
    match foldings.offers.is_empty() {
        true => failures(ui),
        false => _ = CollapsingHeader::new(title).show(ui, failures),
    }
}
