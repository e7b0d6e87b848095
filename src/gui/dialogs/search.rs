//! One search over commands and operations, for the keyboard.

use std::sync::Arc;

use egui::{Align2, Button, Color32, Id, Key, Modal, Modifiers, TextEdit, vec2};

use crate::document::{Document, Preview};
use crate::gui::command::Command;
use crate::gui::palette::{FOLDED, finds, matches};
use crate::gui::requests::Requests;
use crate::rule::Operation;

const MAX_SHOWN: usize = 9;

#[derive(Default)]
pub(in crate::gui) struct Search {
    query: String,
    chosen: usize,
}

enum Hit {
    Command(Command),
    Operation(Arc<Operation>),
}

impl Search {
    /// Returns whether the search stays open.
    pub fn show(
        &mut self,
        context: &egui::Context,
        commands: &[Command],
        document: &mut Document,
        requests: &mut Requests,
    ) -> bool {
        let pressed = |key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (mut is_taken, id) = (pressed(Key::Enter), Id::unique("search"));
        self.chosen = (self.chosen + usize::from(pressed(Key::ArrowDown)))
            .saturating_sub(usize::from(pressed(Key::ArrowUp)));
        let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 34.0));
        let shown =
            Modal::new(id).area(area).backdrop_color(Color32::TRANSPARENT).show(context, |ui| {
                ui.set_width(400.0);
                let field = TextEdit::singleline(&mut self.query)
                    .hint_text("Type a command or a rule")
                    .desired_width(f32::INFINITY);
                let field = ui.add(field).accessible_name("Search for");
                field.request_focus();
                let mut hits = self.hits(context, commands, document);
                self.chosen =
                    if field.changed() { 0 } else { self.chosen.min(hits.len().saturating_sub(1)) };
                hits.is_empty().then(|| ui.weak("Nothing has that name."));
                for (at, (label, note, _)) in hits.iter().enumerate() {
                    let button = Button::selectable(at == self.chosen, label)
                        .shortcut_text(note)
                        .min_size(vec2(400.0, 22.0));
                    if ui.add(button).clicked() {
                        (self.chosen, is_taken) = (at, true);
                    }
                }
                (self.chosen < hits.len()).then(|| hits.swap_remove(self.chosen).2)
            });
        let is_closed = shown.should_close();
        match shown.inner {
            Some(Hit::Command(command)) if is_taken => requests.commands.push(command),
            Some(Hit::Operation(operation)) if is_taken => requests.apply(&operation, document),
            Some(Hit::Operation(operation)) if !self.query.is_empty() => {
                requests.preview = Some(Preview::Apply(operation))
            }
            _ => {}
        }
        !is_closed && !is_taken
    }

    /// A whole name comes first and a mere word of the help last. Between them comes what fits the selection, then what begins with the query.
    fn hits(
        &self,
        context: &egui::Context,
        commands: &[Command],
        document: &mut Document,
    ) -> Vec<(String, String, Hit)> {
        let (query, mut hits) = (self.query.trim().to_lowercase(), Vec::new());
        let rank = |label: &str, name: &str, fits: bool, is_folded: bool| {
            let label = label.to_lowercase();
            (
                label.trim_end_matches('…') != query && name.to_lowercase() != query,
                !matches(&query, &[&label, name]),
                !fits,
                is_folded,
                !label.starts_with(&query),
            )
        };
        let library = document.library().clone();
        let offered = library.offered_groups().into_iter().flat_map(|(_, operations)| operations);
        for operation in offered.filter(|it| finds(&query, it)) {
            let fits = document.picks().is_empty() || document.fit(operation).is_ok();
            let rank = rank(
                operation.label(),
                operation.name(),
                fits,
                FOLDED.contains(&operation.group()),
            );
            let note = if fits { operation.group() } else { "does not fit" };
            hits.push((
                rank,
                (operation.label().into(), note.into(), Hit::Operation(operation.clone())),
            ));
        }
        for &command in commands.iter().filter(|command| matches(&query, &[&command.label()])) {
            let keys = command.shortcut_text(context);
            hits.push((
                rank(&command.label(), "", true, false),
                (command.label(), keys, Hit::Command(command)),
            ));
        }
        hits.sort_by_key(|(rank, _)| *rank);
        hits.into_iter().take(MAX_SHOWN).map(|(_, hit)| hit).collect()
    }
}
