//! The tools that take clicks on a reference, each with a card that says what to do.

use egui::{CursorIcon, Response, Ui};

use super::placing::Placing;
use super::screen::Screen;
use crate::document::Document;
use crate::gui::requests::ReferenceTool;
use crate::gui::viewport::camera::Lens;
use crate::naming::StepId;
use crate::reference::{Placed, Traced};

pub(in crate::gui) struct ActiveTool {
    pub step: StepId,
    /// Nothing while outlines are traced.
    placing: Option<Placing>,
}

impl ActiveTool {
    pub fn new(tool: ReferenceTool) -> Self {
        match tool {
            ReferenceTool::Place(step) => Self { step, placing: Some(Placing::default()) },
            ReferenceTool::Trace(step) => Self { step, placing: None },
        }
    }

    /// Tells whether the tool goes on.
    pub fn show(
        &mut self,
        ui: &Ui,
        response: &Response,
        lens: &Lens,
        document: &mut Document,
    ) -> bool {
        let shown = document.references().into_iter().find(|placed| placed.step == self.step);
        let Some(placed) = shown else { return false };
        let screen = Screen { ui, response, lens, origin: document.view().scene.origin() };
        if screen.hovered().is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        }
        match &mut self.placing {
            Some(placing) => placing.show(&screen, &placed, document),
            None => trace(&screen, &placed, document),
        }
    }
}

fn trace(screen: &Screen<'_>, placed: &Placed, document: &mut Document) -> bool {
    if let Some(id) = screen.pointer().and_then(|pointer| placed.outline_at(&pointer)) {
        for ends in placed.outline(id).into_iter().flat_map(|outline| outline.segments()) {
            screen.line(ends.map(|end| placed.to_model(end)));
        }
        if screen.response.clicked() {
            document.trace(placed.step, Traced::Outline(id));
        }
    }
    !screen.card("Click an outline to make it a sketch", "Done", |_| {})
}
