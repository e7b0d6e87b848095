//! The timeline: the steps in order, to choose, drag, delete and roll back to. Only the rows in
//! view are laid out.

mod dragging;
mod layout;
mod row;

use egui::{ScrollArea, Ui, vec2};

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

    fn header(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let colors = Colors::of(ui);
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            ui.label(bold("Timeline"));
            let view = document.view().clone();
            let broken: Vec<_> =
                view.outcomes.iter().filter(|it| it.status.is_broken()).map(|it| it.id).collect();
            if let Some(lost @ 1..) = document.preview_losses() {
                ui.colored_label(
                    colors.warning,
                    format!("⚠ {} would be lost", count(lost, "step")),
                );
            } else if !broken.is_empty()
                && ui
                    .link(
                        egui::RichText::new(format!("⚠ {} to repair", broken.len()))
                            .color(colors.warning),
                    )
                    .clicked()
            {
                let current = broken.iter().position(|id| document.chosen_steps.contains(id));
                document.chosen_steps =
                    vec![broken[current.map_or(0, |at| (at + 1) % broken.len())]];
            }
            fields::from_right(ui, |ui| {
                for (command, sign) in [
                    (Command::RollToEnd, "⇊"),
                    (Command::RollForward, "↓"),
                    (Command::RollBack, "↑"),
                ] {
                    requests.commands.extend(
                        fields::sign_button(ui, sign, &command.label())
                            .clicked()
                            .then_some(command),
                    );
                }
            });
        });
        self.proposed.take_if(|ids| *ids != document.chosen_steps);
        let Some(ids) = self.proposed.clone() else { return };
        let preview = Preview::ToggleDeleted(ids.clone());
        let losses = document.preview_losses().filter(|_| document.is_previewing(&preview));
        requests.preview = Some(preview);
        let mut answer = (losses == Some(0)).then_some(true);
        if answer.is_none()
            && (losses.is_some() || document.progress().is_some() || !document.view().is_complete())
        {
            ui.horizontal(|ui| {
                answer = ui.button("Delete anyway").clicked().then_some(true);
                answer = ui.button("Keep").clicked().then_some(false).or(answer);
            });
        }
        self.proposed.take_if(|_| answer.is_some());
        (answer == Some(true)).then(|| document.toggle_deleted(&ids));
    }
}
