//! The heading of a group, which stands for all its steps.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Align2, DragAndDrop, Rect, Response, Sense, TextFormat, Ui, WidgetInfo, vec2};
use rustc_hash::FxHashSet;

use super::widgets::{self, Renamed, Renaming};
use crate::document::Document;
use crate::finding::Finding;
use crate::gui::command::Command;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, font};
use crate::history::{Group, Period, Step};
use crate::naming::StepId;
use crate::picture::Ink;
use crate::wording::count;

/// How the groups are shown. None of this is saved.
#[derive(Default)]
pub(super) struct Folds {
    pub folded: FxHashSet<Arc<str>>,
    renaming: Option<(Group, Renaming)>,
}

impl Folds {
    pub fn is_folded(&self, group: &Group) -> bool {
        self.folded.contains(&group.name)
    }

    pub fn rename(&mut self, group: Group) {
        self.renaming = Some((group, Renaming::default()));
    }

    fn toggle(&mut self, group: &Group) {
        if !self.folded.remove(&group.name) {
            self.folded.insert(group.name.clone());
        }
    }
}

pub(super) struct Heading<'a> {
    pub rect: Rect,
    pub group: &'a Group,
    pub steps: &'a [Arc<Step>],
}

impl Heading<'_> {
    pub fn show(
        &self,
        ui: &mut Ui,
        folds: &mut Folds,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (&Self { rect, group, steps }, colors) = (self, Colors::of(ui));
        let id = ui.make_persistent_id(("group", steps[0].id()));
        let response = ui.interact(rect, id, Sense::click_and_drag());
        let chosen: FxHashSet<_> = document.chosen_steps.iter().collect();
        let is_chosen = steps.iter().all(|step| chosen.contains(&step.id()));
        let name = format!("Group {}: {}", group.name, count(steps.len(), "step"));
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, &name));
        let is_pointed = response.contains_pointer() && !DragAndDrop::has_any_payload(ui.ctx());
        widgets::background(ui, &response, is_chosen, is_pointed);

        let (sign, verb) = if folds.is_folded(group) { ("▸", "Unfold") } else { ("▾", "Fold") };
        let arrow = rect.left_center() + vec2(11.0, 0.0);
        if widgets::button(ui, arrow, sign, &format!("{verb} {}", group.name)).clicked() {
            folds.toggle(group);
        }
        let mut room = rect.with_min_x(rect.left() + 22.0).with_max_x(rect.right() - 12.0);
        if folds.renaming.as_ref().is_some_and(|(renamed, _)| renamed == group) {
            return self.rename(ui, room, folds, document);
        }
        if folds.is_folded(group) {
            self.marks(ui, &mut room, document);
        }
        let size = count(steps.len(), "step");
        let size = ui.painter().text(
            room.right_center(),
            Align2::RIGHT_CENTER,
            size,
            font(10.5, false),
            colors.weak(),
        );
        let is_deleted = steps.iter().all(|step| step.is_deleted());
        let is_idle = is_deleted || group.positions.start >= document.position();
        let color = if is_idle { colors.weak() } else { colors.text() };
        let mut format = TextFormat::simple(font(13.0, true), color);
        if is_deleted {
            format.strikethrough = (1.0, color).into();
        }
        widgets::title(ui, room.with_max_x(size.left() - 5.0), &group.name, format);
        self.respond(ui, &response, is_chosen, folds, document);
        response.context_menu(|ui| {
            for command in [
                Command::RenameGroup,
                Command::UngroupSteps,
                Command::DeleteSteps,
                Command::MoveUp,
                Command::MoveDown,
            ] {
                requests.commands.extend(ui.button(command.label()).clicked().then_some(command));
            }
            if ui.button("Roll back to its end").clicked() {
                document.roll_to(group.positions.end);
            }
        });
    }

    /// What the rows would tell, if they were not folded away.
    fn marks(&self, ui: &Ui, room: &mut Rect, document: &Document) {
        let (name, colors) = (&self.group.name, Colors::of(ui));
        let view = document.preview().map_or_else(|| document.view().clone(), |(view, _)| view);
        let needs_care = |(step, position): &(&Arc<Step>, usize)| {
            let outcome = view.outcome(step.id(), *position);
            outcome.is_some_and(|it| it.status.is_broken() || it.caveat.is_some())
                || matches!(view.finding(step.id(), *position), Some(Finding::Crossing(_)))
        };
        let troubled = self.steps.iter().zip(self.group.positions.clone()).filter(needs_care);
        if let troubled @ 1.. = troubled.count() {
            let meaning = format!("{} of {name} to look at", count(troubled, "step"));
            widgets::mark(ui, room, &format!("⚠ {troubled}"), colors.warning, &meaning);
        }
        let span = self.steps.iter().map(|step| step.period).reduce(Period::hull);
        widgets::date_mark(ui, room, span.unwrap_or_default(), name);
        if let Some(hypothesis) = document.hypothesis() {
            let hypothesis = &document.specification().hypotheses[hypothesis];
            if self.steps.iter().any(|step| hypothesis.change_of(step.id()).is_some()) {
                let meaning = format!("{name} differs in “{}”", hypothesis.name);
                widgets::mark(ui, room, "◆", colors.ink(Ink::Moved), &meaning);
            }
        }
    }

    fn respond(
        &self,
        ui: &Ui,
        response: &Response,
        is_chosen: bool,
        folds: &mut Folds,
        document: &mut Document,
    ) {
        let ids = || self.steps.iter().map(|step| step.id()).collect::<Vec<StepId>>();
        let modifiers = ui.input(|input| input.modifiers);
        if response.double_clicked() && modifiers.is_none() && is_chosen {
            folds.rename(self.group.clone());
        } else if response.clicked() && (modifiers.command || modifiers.shift) {
            let own = ids();
            document.chosen_steps.retain(|id| !own.contains(id));
            if !is_chosen {
                document.chosen_steps.extend(own);
            }
        } else if response.clicked()
            || response.secondary_clicked()
            || response.drag_started() && !is_chosen
        {
            document.chosen_steps = ids();
        }
        if response.drag_started_by(egui::PointerButton::Primary) {
            DragAndDrop::set_payload(ui.ctx(), document.chosen_steps.clone());
        }
    }

    fn rename(&self, ui: &mut Ui, room: Rect, folds: &mut Folds, document: &mut Document) {
        let Some((_, renaming)) = &mut folds.renaming else { return };
        match renaming.show(ui, room, &self.group.name) {
            Renamed::NotYet => return,
            Renamed::To(name) if !name.trim().is_empty() => {
                if folds.is_folded(self.group) {
                    folds.folded.insert(name.trim().into());
                }
                document.rename_group(self.group, &name);
            }
            Renamed::To(_) | Renamed::Dropped => {}
        }
        folds.renaming = None;
    }
}
