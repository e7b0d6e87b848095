//! The timeline: the steps in order, to choose, drag, delete and roll back to. Only the rows in
//! view are laid out.

mod dragging;
mod heading;
mod height;
mod layout;
mod row;
mod widgets;

use egui::{Align, Label, Layout, Rect, RichText, ScrollArea, Ui, vec2};

use self::heading::{Folds, Heading};
use self::layout::{Line, ROW_HEIGHT, Rows, Unfolded};
use self::row::{OpenRows, Row};
use super::command::Command;
use super::fields;
use super::requests::Requests;
use super::theme::{Colors, bold};
use crate::document::{Document, Preview};
use crate::naming::StepId;
use crate::wording::count;

/// With the margins of the panel.
const HEADER_HEIGHT: f32 = 38.0;

#[derive(Default)]
pub(super) struct Timeline {
    open: OpenRows,
    folds: Folds,
    /// Steps whose deletion is shown, and waits for a yes if it loses others.
    proposed: Option<Vec<StepId>>,
    /// The chosen step that was last scrolled into view.
    followed: Option<StepId>,
}

impl Timeline {
    pub fn rename(&mut self, id: StepId) {
        self.open.rename(id);
    }

    /// Has a name typed for the group that is chosen.
    pub fn rename_group(&mut self, document: &Document) {
        if let Some(group) = document.chosen_group() {
            self.folds.rename(group);
            self.followed = None;
        }
    }

    /// Folds all groups, or unfolds them if they are all folded.
    pub fn fold_all_groups(&mut self, document: &Document) {
        let groups = document.timeline().groups();
        if groups.iter().all(|group| self.folds.is_folded(group)) {
            self.folds.folded.clear();
        } else {
            self.folds.folded.extend(groups.into_iter().map(|group| group.name));
        }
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

    /// Takes the top of a column: as much as the user has dragged it to, or else as it needs.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        dragged_height: &mut Option<f32>,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        // Folding must not move the fields below, so every row counts.
        let timeline = document.timeline();
        let rows = (timeline.len() + timeline.groups().len()) as f32;
        let needed = HEADER_HEIGHT + rows * ROW_HEIGHT + 10.0;
        height::panel(ui, needed, dragged_height, |ui| {
            self.header(ui, document, requests);
            self.list(ui, document, requests);
        });
    }

    fn list(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let followed = self.follow_choice(document);
        let rows = self.rows(document);
        let area = ScrollArea::vertical().auto_shrink(false).scroll_source(
            egui::scroll_area::ScrollSource {
                drag: egui::scroll_area::DragScroll::Never,
                ..Default::default()
            },
        );
        area.show_viewport(ui, |ui, window| {
            let (_, list) = ui.allocate_space(vec2(ui.available_width(), rows.height()));
            let list = list.translate(vec2(0.0, 3.0));
            let rect = |row: usize| {
                let corner = list.min + vec2(0.0, row as f32 * ROW_HEIGHT);
                Rect::from_min_size(corner, vec2(list.width(), ROW_HEIGHT))
            };
            if let Some(row) = followed.and_then(|line| rows.row_of(line)) {
                ui.scroll_to_rect(rect(row).expand(4.0), None);
            }
            // An edit in one row must not shift the others within the frame.
            let timeline = document.timeline().clone();
            let steps = timeline.shared_steps();
            let first = (window.top() / ROW_HEIGHT) as usize;
            let end = (window.bottom() / ROW_HEIGHT) as usize + 1;
            for (row, &line) in rows.lines.iter().enumerate().take(end).skip(first) {
                let of_step =
                    |position: usize| Row { rect: rect(row), step: &steps[position], position };
                match line {
                    Line::Heading(index) => {
                        let group = &rows.groups[index];
                        let steps = &steps[group.positions.clone()];
                        let heading = Heading { rect: rect(row), group, steps };
                        heading.show(ui, &mut self.folds, document, requests);
                    }
                    Line::Step(position) => {
                        of_step(position).show(ui, &mut self.open, document, requests);
                    }
                    Line::Call { position, call } => {
                        of_step(position).show_call(ui, call, document, requests);
                    }
                }
            }
            if rows.steps == 0 {
                ui.put(
                    rect(1),
                    egui::Label::new(
                        egui::RichText::new("No steps yet. Draw a plan, or try Box.").weak(),
                    ),
                );
            }
            dragging::rollback_bar(ui, list, &rows, document);
            dragging::drop_zone(ui, list, &rows, document, requests);
        });
    }

    fn rows(&self, document: &Document) -> Rows {
        let timeline = document.timeline();
        let script = self.open.unfolded.and_then(|id| {
            let position = timeline.position(id)?;
            Some(Unfolded { position, calls: document.view().outcome(id, position)?.calls })
        });
        Rows::new(timeline.len(), timeline.groups(), |group| self.folds.is_folded(group), script)
    }

    /// The line to scroll to, if another step has been chosen. A single step is unfolded into view.
    fn follow_choice(&mut self, document: &Document) -> Option<Line> {
        let chosen = document.chosen_steps.last().copied();
        if std::mem::replace(&mut self.followed, chosen) == chosen {
            return None;
        }
        let position = document.timeline().position(chosen?)?;
        let groups = document.timeline().groups();
        let Some(index) = groups.iter().position(|it| it.positions.contains(&position)) else {
            return Some(Line::Step(position));
        };
        if document.chosen_steps.len() == 1 && groups[index].positions.len() > 1 {
            self.folds.folded.remove(&groups[index].name);
        }
        let is_whole = document.chosen_group().is_some() || self.folds.is_folded(&groups[index]);
        Some(if is_whole { Line::Heading(index) } else { Line::Step(position) })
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
                    buttons(ui, document, requests);
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.spacing_mut().item_spacing.x = 6.0;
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

fn buttons(ui: &mut Ui, document: &Document, requests: &mut Requests) {
    let mut buttons =
        vec![(Command::RollToEnd, "⇊"), (Command::RollForward, "↓"), (Command::RollBack, "↑")];
    if document.timeline().steps().any(|step| step.group().is_some()) {
        buttons.push((Command::FoldGroups, "⊟"));
    }
    ui.spacing_mut().item_spacing.x = 0.0;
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
