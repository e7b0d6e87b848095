//! The tabs under the timeline. Choosing a step or a cell brings its tab forward.

mod crossing;
mod edition;
mod evidence;
mod hypotheses;
mod inspector;
mod reference;
mod repair;
mod site;
mod sketch;
mod step;
mod units;
mod variables;

use egui::{Rect, ScrollArea, Ui, UiBuilder, vec2};

use super::requests::Requests;
use crate::document::{Document, Pick};
use crate::naming::StepId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Tab {
    #[default]
    Step,
    Selection,
    Variables,
    Hypotheses,
}

/// Messages about a step take the room that its fields leave, or this share of the panel.
const MESSAGE_SHARE: f32 = 0.45;

#[derive(Default)]
pub(super) struct Side {
    tab: Tab,
    /// The steps that were chosen as the frame began. A field that is being typed in must have its
    /// last turn in the frame in which another step is clicked.
    steps: Vec<StepId>,
    pick: Option<Pick>,
    /// As they were measured in the last frame.
    fields_height: f32,
    messages_height: f32,
}

impl Side {
    /// To be called before any panel can change the selection.
    pub fn begin_frame(&mut self, document: &Document) {
        let step = document.chosen_steps.last();
        let pick = document.picks().last().copied();
        if step.is_some() && step != self.steps.last() {
            self.tab = Tab::Step;
        } else if pick.is_some() && pick != self.pick && document.prompt().is_none() {
            self.tab = Tab::Selection;
        }
        self.steps.clone_from(&document.chosen_steps);
        self.pick = pick;
    }

    /// `compared` is the hypothesis, or the common history, that the shown one is compared with.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        compared: &mut Option<Option<usize>>,
        requests: &mut Requests,
    ) {
        let shown = self.tab;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for tab in [Tab::Step, Tab::Selection, Tab::Variables, Tab::Hypotheses] {
                ui.selectable_value(&mut self.tab, tab, format!("{tab:?}"));
            }
        });
        if self.tab != shown || self.steps != document.chosen_steps {
            ui.ctx().request_repaint();
        }
        let mut room = ui.available_rect_before_wrap();
        if let (Tab::Step, &[id]) = (shown, &self.steps[..]) {
            room.max.y -= self.messages(ui, room, id, document, requests);
        }
        let mut ui = ui.new_child(UiBuilder::new().id_salt(shown).max_rect(room));
        let area = ScrollArea::vertical().id_salt(self.scrolled(shown)).auto_shrink(false);
        area.show_viewport(&mut ui, |ui, window| {
            ui.set_max_width(ui.available_width() - 6.0);
            // The fields stay where they are scrolled to when a message goes and leaves more room.
            ui.set_min_height(window.bottom().floor());
            match (shown, &self.steps[..]) {
                (Tab::Step, []) => step::about_document(ui, document),
                (Tab::Step, &[id]) => {
                    let fields = ui.push_id(id, |ui| step::show(ui, id, document, requests));
                    self.fields_height = fields.response.rect.height();
                }
                (Tab::Step, ids) => {
                    ui.push_id(ids, |ui| step::show_several(ui, ids, document, requests));
                }
                (Tab::Selection, _) => inspector::show(ui, document, requests),
                (Tab::Variables, _) => variables::show(ui, document),
                (Tab::Hypotheses, _) => hypotheses::show(ui, document, compared),
            }
        });
    }

    /// What a tab is about. Each such thing is scrolled on its own.
    fn scrolled(&self, tab: Tab) -> (Option<StepId>, bool) {
        match tab {
            Tab::Step => (self.steps.last().copied(), self.steps.len() > 1),
            _ => (None, false),
        }
    }

    /// Shows what became of a step at the bottom of `room`, and returns the height that this takes.
    fn messages(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        id: StepId,
        document: &mut Document,
        requests: &mut Requests,
    ) -> f32 {
        let Some(step) = document.timeline().step(id).cloned() else { return 0.0 };
        let gap = 2.0 * ui.spacing().item_spacing.y;
        let free = room.height() - self.fields_height - gap;
        let limit = free.max(room.height() * MESSAGE_SHARE).max(0.0).floor();
        let corner = room.left_bottom() - vec2(0.0, self.messages_height);
        let place = Rect::from_min_size(corner, vec2(room.width(), limit));
        let mut ui = ui.new_child(UiBuilder::new().id_salt("messages").max_rect(place));
        let area = ScrollArea::vertical().id_salt(id).auto_shrink([false, true]);
        let shown = area.show(&mut ui, |ui| {
            ui.set_max_width(ui.available_width() - 6.0);
            repair::show(ui, &step, document, requests);
            crossing::show(ui, id, document);
            edition::show(ui, &step, document, requests);
        });
        let height = shown.content_size.y.ceil().clamp(0.0, limit);
        if height != self.messages_height {
            self.messages_height = height;
            ui.ctx().request_repaint();
        }
        if height > 0.0 { height + gap } else { 0.0 }
    }
}
