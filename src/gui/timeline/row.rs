//! One row of the timeline.

use egui::accesskit::Role;
use egui::{Align2, DragAndDrop, Rect, Response, Sense, TextFormat, Ui, Vec2, WidgetInfo, vec2};

use super::widgets::{self, Renamed, Renaming};
use crate::document::{Document, Outcome, Preview};
use crate::finding::Finding;
use crate::gui::command::Command;
use crate::gui::icons;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, font};
use crate::history::{Caveat, Status, Step};
use crate::icon::Icon;
use crate::naming::StepId;
use crate::picture::Ink;

/// The rows that show more than their step.
#[derive(Default)]
pub(super) struct OpenRows {
    /// The script whose calls are listed.
    pub unfolded: Option<StepId>,
    renaming: Option<(StepId, Renaming)>,
}

impl OpenRows {
    pub fn rename(&mut self, id: StepId) {
        self.renaming = Some((id, Renaming::default()));
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub rect: Rect,
    pub step: &'a Step,
    pub position: usize,
}

impl Row<'_> {
    pub fn show(
        &self,
        ui: &mut Ui,
        open: &mut OpenRows,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (Self { rect, step, position }, colors) = (*self, Colors::of(ui));
        let (id, outcome) = (step.id(), document.view().outcome(step.id(), position));
        let title = step.title(document.library()).to_owned();
        let (sign, word, color) = self.badge(outcome, document, colors);
        let response = ui.interact(rect, ui.make_persistent_id(id), Sense::click_and_drag());
        let is_chosen = document.chosen_steps.contains(&id);
        let name =
            format!("Step {id}, {title}: {}", if word.is_empty() { "applied" } else { &word });
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, &name));
        let is_pointed = response.contains_pointer() && !DragAndDrop::has_any_payload(ui.ctx());
        widgets::background(ui, &response, is_chosen, is_pointed);
        self.group_rail(ui);

        let is_idle = position >= document.position()
            || outcome.is_some_and(|it| matches!(it.status, Status::Deleted | Status::Absent));
        let (painter, at) = (ui.painter().clone(), |x: f32| rect.left_center() + vec2(x, 0.0));
        painter.text(at(11.0), Align2::CENTER_CENTER, sign, font(12.0, true), color);
        let number =
            painter.text(at(22.0), Align2::LEFT_CENTER, id, font(11.0, false), colors.weak());
        let right = rect.right_center() - vec2(if is_pointed { 60.0 } else { 12.0 }, 0.0);
        let badge = painter.text(right, Align2::RIGHT_CENTER, &word, font(11.0, true), color);
        let mut room =
            rect.with_min_x((number.right() + 6.0).max(at(42.0).x)).with_max_x(badge.left() - 4.0);
        // While the step is out of its period, the badge has the dates.
        if !is_pointed && word.is_empty() {
            widgets::date_mark(ui, &mut room, step.period, &format!("step {id}"));
        }
        self.marks(ui, &mut room, document);
        if outcome.is_some_and(|it| it.calls > 0) {
            let is_unfolded = open.unfolded == Some(id);
            if self
                .button(
                    ui,
                    room.left() + 4.0,
                    if is_unfolded { "▾" } else { "▸" },
                    "List the calls of",
                )
                .clicked()
            {
                open.unfolded = (!is_unfolded).then_some(id);
            }
        }
        let icon = step.operation(document.library()).map_or(Icon::default(), |it| it.icon());
        let square =
            Rect::from_center_size(room.left_center() + vec2(20.0, 0.0), Vec2::splat(16.0));
        icons::paint(&painter, icon, square, colors, is_idle);
        room.min.x += 33.0;
        if open.renaming.as_ref().is_some_and(|(renamed, _)| *renamed == id) {
            return self.rename(ui, room.with_max_x(rect.right() - 12.0), &title, open, document);
        }
        let mut format = TextFormat::simple(
            font(13.0, false),
            if is_idle { colors.weak() } else { colors.text() },
        );
        format.strikethrough =
            if step.is_deleted() { (1.0, colors.weak()).into() } else { format.strikethrough };
        widgets::title(ui, room, &title, format);

        if is_pointed {
            self.button(ui, rect.right() - 44.0, "↤", "Roll back to")
                .clicked()
                .then(|| document.roll_to(position + 1));
            let ids = if is_chosen { document.chosen_steps.clone() } else { vec![id] };
            let (sign, verb) =
                if step.is_deleted() { ("↺", "Restore") } else { ("✕", "Delete") };
            let button = self.button(ui, rect.right() - 22.0, sign, verb);
            if button.clicked() {
                document.toggle_deleted(&ids);
            } else if button.hovered()
                && ui.input(|it| {
                    it.pointer.time_since_last_click() > it.pointer.time_since_last_movement()
                })
            {
                requests.preview = Some(Preview::ToggleDeleted(ids));
            }
        }
        self.respond(ui, response, open, document, requests);
    }

    /// The sign, the words and the colour for the outcome, or for what a preview would make of it.
    fn badge(
        &self,
        outcome: Option<Outcome>,
        document: &Document,
        colors: Colors,
    ) -> (&'static str, String, egui::Color32) {
        let Some(now) = outcome else { return ("…", "not evaluated".into(), colors.weak()) };
        let then = document.preview().and_then(|(view, _)| view.outcome(now.id, self.position));
        let told = |outcome: &Outcome| (outcome.status, outcome.applications, outcome.caveat);
        let then = then.filter(|then| told(then) != told(&now));
        let shown = then.unwrap_or(now);
        let is_out_of_period = !self.step.is_deleted()
            && document.date().is_some_and(|year| !self.step.period.contains(year));
        let (sign, color) =
            colors.status(if is_out_of_period { Status::Absent } else { shown.status });
        let finding = document.view().finding(now.id, self.position).filter(|_| then.is_none());
        // The tick is green only once the step's solids have been found sound.
        let is_unchecked =
            shown.status == Status::Applied && matches!(finding, None | Some(Finding::TooCrowded));
        let color = if is_unchecked { colors.weak() } else { color };
        let word = match shown.status {
            Status::Applied if matches!(finding, Some(Finding::Crossing(_))) => {
                return ("⚠", "crosses itself".into(), colors.warning);
            }
            Status::Deleted if is_out_of_period => self.step.period.to_string(),
            Status::Applied if shown.caveat == Some(Caveat::Partial) => {
                return ("!", "partly applied".into(), colors.warning);
            }
            Status::Applied if shown.caveat == Some(Caveat::DoubtfulPiece) => {
                return ("!", "check pieces".into(), colors.warning);
            }
            Status::Applied if shown.applications > 1 => format!("applied ×{}", shown.applications),
            Status::Applied if then.is_none() => String::new(),
            status => status.to_string(),
        };
        (sign, if then.is_some() { format!("→ {word}") } else { word }, color)
    }

    /// A line down the left edge ties the steps of a group to its heading.
    fn group_rail(&self, ui: &Ui) {
        if self.step.group().is_some() {
            let color = Colors::of(ui).accent.gamma_multiply(0.35);
            ui.painter().vline(self.rect.left() + 1.0, self.rect.y_range(), (2.0, color));
        }
    }

    /// Tells of a newer edition, and of how the step differs in the hypothesis that is shown.
    fn marks(&self, ui: &Ui, room: &mut Rect, document: &Document) {
        let (id, colors) = (self.step.id(), Colors::of(ui));
        if self.step.is_superseded(document.library()) {
            let meaning = format!("The operation of step {id} has a newer edition");
            let text = format!("ed. {}", self.step.edition());
            widgets::mark(ui, room, &text, colors.weak(), &meaning);
        }
        if let Some(file) = self.step.reference() {
            if let Some(fault) = file.source.fault() {
                widgets::mark(ui, room, "no file", colors.warning, &fault.to_string());
            } else if file.is_hidden {
                widgets::mark(ui, room, "hidden", colors.weak(), "The reference is not shown");
            }
        }
        let hypothesis = document.hypothesis().map(|at| &document.specification().hypotheses[at]);
        if let Some(hypothesis) = hypothesis
            && let Some(change) = hypothesis.change_of(id)
        {
            let meaning = format!("Only in “{}” is step {id} {change}", hypothesis.name);
            let sign = if change == "added" { "◆" } else { "◇" };
            widgets::mark(ui, room, sign, colors.ink(Ink::Moved), &meaning);
        }
    }

    fn button(&self, ui: &Ui, x: f32, sign: &str, verb: &str) -> Response {
        let name = format!("{verb} step {}", self.step.id());
        widgets::button(ui, egui::pos2(x, self.rect.center().y), sign, &name)
    }

    fn respond(
        &self,
        ui: &Ui,
        response: Response,
        open: &mut OpenRows,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (id, modifiers) = (self.step.id(), ui.input(|input| input.modifiers));
        if response.double_clicked() && modifiers.is_none() && document.chosen_steps == [id] {
            open.rename(id);
        } else if response.clicked() {
            document.choose_step(id, modifiers.command, modifiers.shift);
        } else if (response.drag_started() || response.secondary_clicked())
            && !document.chosen_steps.contains(&id)
        {
            document.choose_step(id, false, false);
        }
        if response.drag_started_by(egui::PointerButton::Primary) {
            DragAndDrop::set_payload(ui.ctx(), document.chosen_steps.clone());
        }
        response.context_menu(|ui| {
            for command in [
                Command::RenameStep,
                Command::DeleteSteps,
                Command::PickAnew,
                Command::MoveUp,
                Command::MoveDown,
                Command::GroupSteps,
                Command::MakeRule,
            ] {
                requests.commands.extend(ui.button(command.label()).clicked().then_some(command));
            }
            let ungroup = Command::UngroupSteps;
            if self.step.group().is_some() && ui.button(ungroup.label()).clicked() {
                requests.commands.push(ungroup);
            }
            let upgrade = Command::UpgradeStep;
            if self.step.is_superseded(document.library()) && ui.button(upgrade.label()).clicked() {
                requests.commands.push(upgrade);
            }
            ui.button("Roll back to here").clicked().then(|| document.roll_to(self.position + 1));
        });
        let stage = document.stage().filter(|_| response.hovered());
        let message = stage.and_then(|stage| {
            let warning = document.finding(id).and_then(Finding::warning);
            warning.or_else(|| stage.evaluation.message(stage.position(id)?))
        });
        if let Some(message) = message {
            response.on_hover_text(crate::gui::fields::sentence(&message));
        }
    }

    fn rename(
        &self,
        ui: &mut Ui,
        room: Rect,
        title: &str,
        open: &mut OpenRows,
        document: &mut Document,
    ) {
        let Some((id, renaming)) = &mut open.renaming else { return };
        match renaming.show(ui, room, title) {
            Renamed::NotYet => return,
            Renamed::To(name) => document.change_step(*id, "Rename", |step| step.set_label(&name)),
            Renamed::Dropped => {}
        }
        open.renaming = None;
    }

    /// One call of a script. Pointing at it shows the model just after it.
    pub fn show_call(
        &self,
        ui: &mut Ui,
        call: usize,
        document: &Document,
        requests: &mut Requests,
    ) {
        let Some(stage) = document.stage() else { return };
        let past = stage.evaluation.past();
        let Some(time) = stage.position(self.step.id()).and_then(|at| past.span(at).nth(call))
        else {
            return;
        };
        let (done, colors) = (&past.applications()[time], Colors::of(ui));
        let Some(call) = &done.call else { return };
        let called = stage.evaluation.called(self.step.id(), call);
        let text = format!("{}  ·  {}", called.map_or("", |it| it.label()), call.path);
        let response =
            ui.interact(self.rect, ui.make_persistent_id(("call", time)), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
        if response.hovered() {
            ui.painter().rect_filled(self.rect, 4.0, colors.hovered);
            let darts = done
                .rewrite
                .created()
                .take(2000)
                .map(|dart| (dart, crate::gmap::OrbitType::of(&[0])));
            requests.glance_at(document, time + 1, darts.collect());
        }
        self.group_rail(ui);
        ui.painter().vline(self.rect.left() + 46.0, self.rect.y_range(), (1.0, colors.button));
        ui.painter_at(self.rect).text(
            self.rect.left_center() + vec2(58.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            font(11.5, false),
            colors.weak(),
        );
    }
}
