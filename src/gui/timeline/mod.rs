//! The timeline: the steps in order, to choose, drag, delete and roll back to. Only the rows in
//! view are laid out.

mod dragging;
mod layout;
mod row;

use egui::{Align, Label, Layout, RichText, ScrollArea, Ui, vec2};

use self::layout::{ROW_HEIGHT, Rows};
use self::row::{OpenRows, Row};
use super::command::Command;
use super::fields;
use super::requests::Requests;
use super::theme::{Colors, bold};
use crate::document::{Document, Preview};
use crate::naming::StepId;
use crate::wording::count;

#[derive(Default)]
pub(super) struct Timeline {
    open: OpenRows,
    /// Steps whose deletion is shown, and waits for a yes if it loses others.
    proposed: Option<Vec<StepId>>,
    /// The chosen step that was last scrolled into view.
    followed: Option<StepId>,
}

impl Timeline {
    pub fn rename(&mut self, id: StepId) {
        self.open.rename(id);
    }

    pub fn propose_deletion(&mut self, document: &mut Document) {
        match self.proposed.take() {
            Some(ids) => document.toggle_deleted(&ids),
            None => self.proposed = Some(document.chosen_steps.clone()),
        }
    }

    /// Tells whether there was a proposal.
    pub fn withdraw_deletion(&mut self) -> bool {
        self.proposed.take().is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        self.header(ui, document, requests);
        let unfolded =
            self.open.unfolded.and_then(|id| Some((id, document.timeline().position(id)?)));
        let calls = unfolded
            .and_then(|(id, at)| document.view().outcome(id, at))
            .map_or(0, |outcome| outcome.calls);
        let rows = Rows {
            steps: document.timeline().len(),
            unfolded: unfolded.map_or(0, |(_, at)| at),
            calls,
        };
        let area = ScrollArea::vertical().auto_shrink(false).scroll_source(
            egui::scroll_area::ScrollSource {
                drag: egui::scroll_area::DragScroll::Never,
                ..Default::default()
            },
        );
        area.show_viewport(ui, |ui, window| {
            let (_, list) = ui.allocate_space(vec2(
                ui.available_width(),
                (rows.steps + calls) as f32 * ROW_HEIGHT + 10.0,
            ));
            let list = list.translate(vec2(0.0, 3.0));
            let rect = |row: usize| {
                egui::Rect::from_min_size(
                    list.min + vec2(0.0, row as f32 * ROW_HEIGHT),
                    vec2(list.width(), ROW_HEIGHT),
                )
            };
            let chosen = document.chosen_steps.last().copied();
            if std::mem::replace(&mut self.followed, chosen) != chosen
                && let Some(position) = chosen.and_then(|id| document.timeline().position(id))
            {
                ui.scroll_to_rect(rect(rows.of_step(position)).expand(4.0), None);
            }
            // An edit in one row must not shift the others within the frame.
            let steps = document.timeline().clone();
            for row in (window.top() / ROW_HEIGHT) as usize
                ..((window.bottom() / ROW_HEIGHT) as usize + 1).min(rows.steps + calls)
            {
                let (position, call) = rows.at(row);
                let row = Row { rect: rect(row), step: &steps.shared_steps()[position], position };
                match call {
                    None => row.show(ui, &mut self.open, document, requests),
                    Some(call) => row.show_call(ui, call, document, requests),
                }
            }
            if rows.steps == 0 {
                ui.put(
                    rect(1),
                    egui::Label::new(
                        egui::RichText::new("No steps yet. Try Box, on the left.").weak(),
                    ),
                );
            }
            dragging::rollback_bar(ui, list, rows, document);
            dragging::drop_zone(ui, list, rows, document, requests);
        });
    }

    /// One line, whatever it has to say, so that the steps stay where they are.
    fn header(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        ui.add_space(4.0);
        let is_asking = self.follow_proposal(document, requests);
        ui.horizontal(|ui| {
            fields::from_right(ui, |ui| {
                if is_asking {
                    self.ask_about_deletion(ui, document);
                } else {
                    roll_buttons(ui, requests);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if !is_asking {
                        ui.label(bold("Timeline"));
                    }
                    warning(ui, document);
                });
            });
        });
    }

    /// Previews a proposed deletion, and makes it if it loses nothing. Tells whether to ask.
    fn follow_proposal(&mut self, document: &mut Document, requests: &mut Requests) -> bool {
        self.proposed.take_if(|ids| *ids != document.chosen_steps);
        let Some(ids) = self.proposed.clone() else { return false };
        let preview = Preview::ToggleDeleted(ids.clone());
        let losses =
            if document.is_previewing(&preview) { document.preview_losses() } else { None };
        requests.preview = Some(preview);
        match losses {
            Some(0) => {
                self.proposed = None;
                document.toggle_deleted(&ids);
                false
            }
            Some(_) => true,
            None => document.progress().is_some() || !document.view().is_complete(),
        }
    }

    fn ask_about_deletion(&mut self, ui: &mut Ui, document: &mut Document) {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 4.0;
        if ui.button("Keep").clicked() {
            self.proposed = None;
        }
        if ui.button("Delete anyway").clicked()
            && let Some(ids) = self.proposed.take()
        {
            document.toggle_deleted(&ids);
        }
    }
}

fn roll_buttons(ui: &mut Ui, requests: &mut Requests) {
    let buttons =
        [(Command::RollToEnd, "⇊"), (Command::RollForward, "↓"), (Command::RollBack, "↑")];
    for (command, sign) in buttons {
        if fields::sign_button(ui, sign, &command.label()).clicked() {
            requests.commands.push(command);
        }
    }
}

/// The steps that a preview would lose, or else a link that goes through the broken ones, or else
/// through those with warnings.
fn warning(ui: &mut Ui, document: &mut Document) {
    let color = Colors::of(ui).warning;
    if let Some(lost @ 1..) = document.preview_losses() {
        let text = RichText::new(format!("⚠ {} would be lost", count(lost, "step")));
        ui.add(Label::new(text.size(12.0).color(color)).truncate());
        return;
    }
    let outcomes = document.view().outcomes.iter();
    let broken: Vec<_> = outcomes.filter(|it| it.status.is_broken()).map(|it| it.id).collect();
    let crossing = document.view().crossing_steps();
    if !broken.is_empty() {
        link_through(ui, &format!("⚠ {} to repair", broken.len()), &broken, document);
    } else if !crossing.is_empty() {
        link_through(ui, &format!("⚠ {}", count(crossing.len(), "warning")), &crossing, document);
    }
}

/// Each click chooses the next of some steps.
fn link_through(ui: &mut Ui, text: &str, ids: &[StepId], document: &mut Document) {
    if ui.link(RichText::new(text).color(Colors::of(ui).warning)).clicked() {
        let next = match ids.iter().position(|id| document.chosen_steps.contains(id)) {
            Some(current) => (current + 1) % ids.len(),
            None => 0,
        };
        document.chosen_steps = vec![ids[next]];
    }
}
