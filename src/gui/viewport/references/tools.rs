//! The tools that take clicks on a reference, each with a card that says what to do.

use egui::{Align2, Area, CursorIcon, Frame, Order, Pos2, Response, Ui, vec2};
use glam::DVec3;

use super::placing::Placing;
use crate::document::Document;
use crate::gui::requests::ReferenceTool;
use crate::gui::theme::{Colors, bold};
use crate::gui::viewport::camera::Lens;
use crate::naming::StepId;
use crate::reference::{Placed, Traced};
use crate::snap::Pointer;

pub(in crate::gui) struct ActiveTool {
    step: StepId,
    /// Nothing while outlines are traced.
    placing: Option<Placing>,
}

/// The viewport as a tool sees it.
pub(super) struct Screen<'a> {
    pub ui: &'a Ui,
    pub response: &'a Response,
    pub lens: &'a Lens,
    /// The point of the model that the scene counts from.
    pub origin: DVec3,
}

impl Screen<'_> {
    /// Where the pointer is, unless it is steering the camera.
    pub fn hovered(&self) -> Option<Pos2> {
        self.response.hover_pos().filter(|_| !self.response.dragged())
    }

    pub fn pointer(&self) -> Option<Pointer> {
        Some(Pointer::new(&self.lens.probe(self.hovered()?), self.origin, 1.0))
    }

    pub fn project(&self, point: DVec3) -> Option<Pos2> {
        self.lens.project((point - self.origin).as_vec3())
    }

    pub fn line(&self, ends: [DVec3; 2]) {
        if let [Some(from), Some(to)] = ends.map(|end| self.project(end)) {
            let painter = self.ui.painter_at(self.lens.rect);
            painter.line_segment([from, to], (2.5, Colors::of(self.ui).accent));
        }
    }

    /// At the foot of the viewport. Tells whether its button, which is called `end`, is clicked.
    pub fn card(&self, prompt: &str, end: &str, contents: impl FnOnce(&mut Ui)) -> bool {
        let rect = self.lens.rect;
        let area = Area::new(self.response.id.with("reference tool"))
            .order(Order::Middle)
            .pivot(Align2::CENTER_BOTTOM)
            .fixed_pos(rect.center_bottom() - vec2(0.0, 12.0));
        let card = |ui: &mut Ui| {
            ui.set_width(380.0);
            let head = ui.horizontal(|ui| {
                ui.label(bold(prompt));
                crate::gui::fields::from_right(ui, |ui| ui.button(end).clicked())
            });
            contents(ui);
            head.inner
        };
        area.show(self.ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, card).inner).inner
    }
}

impl ActiveTool {
    pub fn new(tool: ReferenceTool) -> Self {
        match tool {
            ReferenceTool::Place(step) => Self { step, placing: Some(Placing::default()) },
            ReferenceTool::Trace(step) => Self { step, placing: None },
        }
    }

    /// Tells whether the tool goes on.
    pub fn show(&mut self, ui: &Ui, response: &Response, lens: &Lens, document: &mut Document) -> bool {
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
