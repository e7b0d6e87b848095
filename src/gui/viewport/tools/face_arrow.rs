//! The arrow on a face that has just been clicked, which pushes or pulls it without a tool. The
//! face itself is left to the camera.

use egui::{Response, Ui};
use glam::DVec3;

use crate::document::{Document, Mode, Pick, Pull};
use crate::gui::spotlight::Spotlight;
use crate::gui::viewport::arrow::Arrow;
use crate::gui::viewport::projection::Projection;
use crate::scene::Probe;

pub(super) struct FaceArrow {
    face: Pick,
    /// That of the click.
    probe: Probe,
    origin: DVec3,
    direction: DVec3,
}

impl FaceArrow {
    pub fn at_click(probe: Probe, document: &Document) -> Option<Self> {
        let &[face] = document.picks() else { return None };
        let (origin, direction) = Pull::handle(document, &probe)?;
        (face.mode == Mode::Face).then_some(Self { face, probe, origin, direction })
    }

    pub fn is_current(&self, document: &Document) -> bool {
        document.picks() == [self.face] && document.prompt().is_none() && !document.is_evaluating()
    }

    pub fn show(&self, ui: &Ui, projection: &Projection<'_>) -> Option<Response> {
        let viewport = projection.lens.rect;
        let arrow = Arrow::new(projection, self.origin, self.direction)?;
        if !arrow.is_within_reach(viewport) {
            return None;
        }
        let grip = arrow.grip(ui, "Drag the face");
        if !grip.dragged() {
            arrow.paint(ui, viewport, Spotlight::SELECTED, grip.hovered());
        }
        Some(grip.on_hover_text("Drag to push or pull the face"))
    }

    pub fn pull(&self, held_at: &Probe, document: &Document) -> Option<Pull> {
        let mut pull = Pull::begin(document, &self.probe).ok()??;
        pull.hold_from(document, held_at);
        Some(pull)
    }
}
