//! The history records and matching trees of the chosen step.

use std::sync::Arc;

use egui::{Button, Slider, Ui};

use crate::document::Document;
use crate::explain::Explanation;
use crate::gui::canvas::Canvas;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::theme::bold;
use crate::naming::StepId;
use crate::picture::{Picture, trees_picture};

#[derive(Default)]
pub(super) struct Matching {
    canvas: Canvas,
    /// While stepping through the reevaluation, the time that it has reached.
    until: Option<usize>,
    drawn: Option<(Arc<Explanation>, Option<usize>, Picture)>,
}

impl Matching {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        id: StepId,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let Some(explanation) = document.explanation(id) else { return };
        ui.horizontal(|ui| {
            ui.label(bold(crate::wording::shortened(&explanation.heading(), 48)));
            (!explanation.accounts.is_empty()).then(|| self.stepper(ui, &explanation.times()));
        });
        if explanation.accounts.is_empty() {
            ui.weak("This step refers to nothing, so it has no names to match.");
            return;
        }
        self.drawn
            .take_if(|(known, until, _)| !Arc::ptr_eq(known, &explanation) || *until != self.until);
        let draw = || (explanation.clone(), self.until, trees_picture(&explanation, self.until));
        let (.., picture) = self.drawn.get_or_insert_with(draw);
        let summaries: Vec<_> =
            explanation.accounts.iter().map(|account| account.summary.as_str()).collect();
        match (self.canvas.show(ui, picture, &summaries.join(" ")), self.until) {
            (Some(spot), _) => {
                requests.glance_at(document, spot.time, vec![(spot.dart, spot.orbit_type)])
            }
            (None, Some(time)) => requests.glance_at(document, time, explanation.orbits_at(time)),
            (None, None) => {}
        }
    }

    fn stepper(&mut self, ui: &mut Ui, times: &[usize]) {
        let mut at =
            self.until.map_or(times.len(), |until| times.partition_point(|&time| time < until));
        fields::from_right(ui, |ui| {
            at += usize::from(
                ui.add_enabled(at < times.len(), Button::new("▸"))
                    .accessible_name("Later in the reevaluation")
                    .clicked(),
            );
            let before = at;
            let slider = ui.add(Slider::new(&mut at, 0..=times.len()).show_value(false));
            at = fields::cancellable(
                &slider.accessible_name("Place in the reevaluation"),
                before,
                at,
            );
            at -= usize::from(
                ui.add_enabled(at > 0, Button::new("◂"))
                    .accessible_name("Earlier in the reevaluation")
                    .clicked(),
            );
            ui.weak("Step through");
        });
        self.until = times.get(at).copied();
    }
}
