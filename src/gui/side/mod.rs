//! The tabs under the timeline. Choosing a step or a cell brings its tab forward.

mod evidence;
mod hypotheses;
mod inspector;
mod repair;
mod step;
mod variables;

use egui::{ScrollArea, Ui};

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

#[derive(Default)]
pub(super) struct Side {
    tab: Tab,
    seen: (Option<StepId>, Option<Pick>),
}

impl Side {
    /// `compared` is the hypothesis, or the common history, that the shown one is compared with.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        compared: &mut Option<Option<usize>>,
        requests: &mut Requests,
    ) {
        let (step, pick) =
            (document.chosen_steps.last().copied(), document.picks().last().copied());
        if step.is_some() && step != self.seen.0 {
            self.tab = Tab::Step;
        } else if pick.is_some() && pick != self.seen.1 && document.prompt().is_none() {
            self.tab = Tab::Selection;
        }
        self.seen = (step, pick);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for tab in [Tab::Step, Tab::Selection, Tab::Variables, Tab::Hypotheses] {
                ui.selectable_value(&mut self.tab, tab, format!("{tab:?}"));
            }
        });
        ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| {
            ui.set_max_width(ui.available_width() - 6.0);
            match (self.tab, step) {
                (Tab::Step, Some(id)) => {
                    _ = ui.push_id(id, |ui| step::show(ui, id, document, requests))
                }
                (Tab::Step, None) => step::about_document(ui, document),
                (Tab::Selection, _) => inspector::show(ui, document, requests),
                (Tab::Variables, _) => variables::show(ui, document),
                (Tab::Hypotheses, _) => hypotheses::show(ui, document, compared),
            }
        });
    }
}
