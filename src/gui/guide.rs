//! The guided first model: a few instructions, each ticked off by what the history holds.

use egui::{Align2, Area, Frame, Id, Rect, vec2};

use super::fields;
use super::theme::bold;
use crate::document::Document;
use crate::history::{Status, Step};

/// What to do, and how to tell from a step that it is done.
type Lesson = (&'static str, fn(&Step) -> bool);

const LESSONS: [Lesson; 6] = [
    ("Click Box in the list on the left.", |step| step.rule() == "Box"),
    ("Click the top of the box, and then Hollow out.", |step| step.rule() == "Hollow"),
    ("Click an outer wall, and then Door. Dragging turns the view.", |step| step.rule() == "Door"),
    ("Click another wall, and then Window.", |step| step.rule() == "Window"),
    ("Click the narrow top of the walls, and then Gable roof.", |step| {
        step.rule().ends_with("Roof")
    }),
    (
        "Click Box in the timeline on the right, and drag its Width. Every later step follows.",
        |step| {
            step.rule() == "Box"
                && step.arguments().get("width") != Some(&crate::gmap::Value::Number(4.0))
        },
    ),
];

#[derive(Default)]
pub(super) struct Guide;

impl Guide {
    /// Returns whether the guide stays open.
    pub fn show(&self, context: &egui::Context, area: Rect, document: &Document) -> bool {
        let is_applied = |&(at, step): &(usize, &Step)| {
            document.view().outcome(step.id(), at).is_some_and(|it| it.status == Status::Applied)
        };
        let is_done = |test: fn(&Step) -> bool| {
            document.timeline().steps().enumerate().filter(is_applied).any(|(_, step)| test(step))
        };
        let next = LESSONS.iter().position(|&(_, test)| !is_done(test));
        let place = Area::new(Id::unique("guide"))
            .pivot(Align2::LEFT_BOTTOM)
            .fixed_pos(area.left_bottom() + vec2(10.0, -10.0));
        let card = |ui: &mut egui::Ui| {
            ui.set_width(270.0);
            let heading = next.map_or("Your first house is done".into(), |at| {
                format!("Your first house: {} of {}", at + 1, LESSONS.len())
            });
            let is_closed = ui.horizontal(|ui| {
                ui.label(bold(heading));
                fields::from_right(ui, |ui| {
                    fields::sign_button(ui, "✕", "Close the guide").clicked()
                })
            });
            let farewell =
                "Now drag steps in the timeline, or delete one. Ctrl+Z takes anything back.";
            ui.label(next.map_or(farewell, |at| LESSONS[at].0));
            !is_closed.inner
        };
        place.show(context, |ui| Frame::popup(ui.style()).show(ui, card).inner).inner
    }
}
