//! The viewport as the tools for references see it.

use egui::{Align2, Area, Frame, Order, Pos2, Response, Ui, vec2};
use glam::DVec3;

use crate::gui::fields;
use crate::gui::theme::{Colors, bold};
use crate::gui::viewport::camera::Lens;
use crate::snap::Pointer;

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

    /// Under the toolbar, clear of the notices. Tells whether its button, which is called `end`, is clicked.
    pub fn card(&self, prompt: &str, end: &str, contents: impl FnOnce(&mut Ui)) -> bool {
        let rect = self.lens.rect;
        let area = Area::new(self.response.id.with("reference tool"))
            .order(Order::Middle)
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(rect.center_top() + vec2(0.0, 48.0));
        let card = |ui: &mut Ui| {
            ui.set_width(380.0);
            let head = ui.horizontal(|ui| {
                ui.label(bold(prompt));
                fields::from_right(ui, |ui| ui.button(end).clicked())
            });
            contents(ui);
            head.inner
        };
        area.show(self.ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, card).inner).inner
    }
}
