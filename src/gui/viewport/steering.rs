//! Moving the camera: by the pointer, and after the model.

use std::sync::Arc;

use egui::{PointerButton, Rect, Response, Ui};

use super::camera::Lens;
use super::{Options, Viewport};
use crate::history::Repair;
use crate::scene::{Bounds, Scene, Section};

impl Viewport {
    /// Frames a model when it first appears, and when a new step takes it out of view or makes a
    /// first thing that is too small to see. The same goes for where a lost target used to be.
    pub(super) fn follow(&mut self, scene: &Scene, steps: usize, ghost: Option<&Arc<Repair>>) {
        let (mut bounds, address) = (scene.bounds(), ghost.map(|it| Arc::as_ptr(it).addr()));
        let is_in_view = |bounds: Bounds| {
            let sees =
                |lens: Lens, corner| lens.project(corner).is_some_and(|it| lens.rect.contains(it));
            self.lens.is_some_and(|lens| bounds.corners().all(|corner| sees(lens, corner)))
        };
        let Some((old, before, old_ghost)) = self.seen.replace((bounds, steps, address)) else {
            return self.camera.frame(bounds);
        };
        let is_needed = match ghost.filter(|_| address != old_ghost) {
            Some(repair) => {
                let ghost: Bounds = repair
                    .ghost
                    .iter()
                    .flatten()
                    .map(|&it| (it - scene.origin()).as_vec3())
                    .collect();
                bounds = bounds.union(ghost);
                !ghost.is_empty() && !is_in_view(ghost)
            }
            None if steps <= before || old.union(bounds) == old => false,
            None => {
                !is_in_view(bounds)
                    || old.is_empty() && bounds.radius() < self.camera.distance / 8.0
            }
        };
        is_needed.then(|| self.goal.get_or_insert(self.camera).frame(bounds));
    }

    pub(super) fn steer(
        &mut self,
        ui: &Ui,
        response: &Response,
        rect: Rect,
        scene: &Scene,
        bounds: Bounds,
    ) -> Lens {
        let before = self.camera;
        if response.dragged_by(PointerButton::Middle)
            || response.dragged() && ui.input(|input| input.modifiers.shift)
        {
            self.camera.pan(response.drag_delta(), rect);
        } else if response.dragged() {
            self.camera.orbit(response.drag_delta());
        }
        if let Some(pointer) = response.hover_pos() {
            let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            self.camera.pan(egui::vec2(scroll.x, 0.0), rect);
            if scroll.y != 0.0 || pinch != 1.0 {
                let probe =
                    Lens::new(self.camera, rect, bounds, self.section(bounds)).probe(pointer);
                let level = (self.camera.target - probe.origin).dot(probe.direction);
                let depth = scene.hit(&probe).map_or(level, |(_, depth)| depth);
                self.camera
                    .zoom(pinch * (scroll.y * 0.003).exp(), probe.origin + probe.direction * depth);
            }
        }
        self.goal.take_if(|goal| self.camera != before || *goal == self.camera);
        if let Some(goal) = &self.goal {
            self.camera.approach(goal, 1.0 - (-16.0 * ui.input(|input| input.stable_dt)).exp());
            ui.ctx().request_repaint();
        }
        *self.lens.insert(Lens::new(self.camera, rect, bounds, self.section(bounds)))
    }

    fn section(&self, bounds: Bounds) -> Option<Section> {
        let Options { is_cut, cut_axis, cut_place, is_cut_flipped, .. } = self.options;
        // Just off the middle, where models tend to have faces of their own.
        let place = bounds.center() + (bounds.high - bounds.low) * (cut_place * 0.505 + 0.001);
        let normal = glam::Vec3::AXES[cut_axis] * if is_cut_flipped { -1.0 } else { 1.0 };
        (is_cut && !bounds.is_empty()).then(|| Section { normal, offset: normal.dot(place) })
    }
}
