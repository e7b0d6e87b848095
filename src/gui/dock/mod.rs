//! The panel under the viewport, where a history is studied and its model is drawn.

mod charts;
mod dependencies;
mod drawings;
mod events;
mod matching;
mod rule;

use std::sync::Arc;

use egui::Ui;

pub(super) use self::rule::RuleStudy;
use super::dock_tab::DockTab;
use super::requests::Requests;
use crate::document::Document;
use crate::naming::StepId;
use crate::rule::Operation;

#[derive(Default)]
pub(super) struct Dock {
    pub tab: Option<DockTab>,
    step: Option<StepId>,
    /// An operation from the palette, which is shown until another step is chosen.
    studied: Option<Arc<Operation>>,
    matching: matching::Matching,
    events: events::Events,
    graph: dependencies::Graph,
    rule: RuleStudy,
    charts: charts::Charts,
    drawings: drawings::Drawings,
}

impl Dock {
    pub fn study(&mut self, operation: Arc<Operation>) {
        (self.tab, self.studied) = (Some(DockTab::Rule), Some(operation));
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let step = document.chosen_steps.last().copied();
        if std::mem::replace(&mut self.step, step) != step {
            self.studied = None;
            self.matching.begin_step();
            self.events.begin_step();
        }
        let of_step = || document.timeline().step(step?)?.operation(document.library()).cloned();
        ui.add_space(4.0);
        match (self.tab, step, self.studied.clone().or_else(of_step)) {
            (Some(DockTab::Charts), ..) => self.charts.show(ui, document),
            (Some(DockTab::Dependencies), ..) => self.graph.show(ui, document),
            (Some(DockTab::Drawings), ..) => self.drawings.show(ui, document, requests),
            (Some(DockTab::Matching), Some(id), _) => {
                self.matching.show(ui, id, document, requests)
            }
            (Some(DockTab::Events), Some(id), _) => self.events.show(ui, id, document, requests),
            (Some(DockTab::Rule), _, Some(operation)) => self.rule.show(ui, &operation, requests),
            (_, Some(_), _) => _ = ui.weak("This step has no rule."),
            _ => _ = ui.weak("Click a step in the timeline."),
        }
    }
}
