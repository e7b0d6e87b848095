//! Moving the camera: by the pointer, by commands, and after the model.

use std::sync::Arc;

use egui::{PointerButton, Rect, Response, Ui};

use super::camera::{Camera, Lens};
use crate::gui::fields;
use crate::gui::standpoint::Standpoint;
use crate::history::Repair;
use crate::reference::Placed;
use crate::scene::{Bounds, Probe, Scene, Section};
use crate::snap::Pointer;

/// What the camera was last checked against.
#[derive(Clone, Copy)]
struct Seen {
    bounds: Bounds,
    steps: usize,
    /// The address of the repair whose lost target was drawn.
    ghost: Option<usize>,
}

/// What a camera is steered around.
pub(super) struct Sight<'a> {
    /// The part of the screen that the picture fills.
    pub rect: Rect,
    pub scene: &'a Scene,
    pub references: &'a [Placed],
    /// All that has to stay in range.
    pub bounds: Bounds,
    pub section: Option<Section>,
}

impl Sight<'_> {
    pub fn lens(&self, camera: Camera) -> Lens {
        Lens::new(camera, self.rect, self.bounds, self.section)
    }

    /// How far a probe goes until it meets the model, or else a reference.
    fn depth(&self, probe: &Probe) -> Option<f32> {
        if let Some((_, depth)) = self.scene.hit(probe) {
            return Some(depth);
        }
        let pointer = Pointer::new(probe, self.scene.origin(), 1.0);
        let points = self.references.iter().filter_map(|placed| placed.surface_at(&pointer));
        points.map(|point| pointer.depth(point) as f32).reduce(f32::min)
    }
}

#[derive(Default)]
pub(super) struct Steering {
    camera: Camera,
    /// Where the camera is gliding to.
    goal: Option<Camera>,
    seen: Option<Seen>,
    /// That of the last frame.
    lens: Option<Lens>,
}

impl Steering {
    pub fn camera(&self) -> Camera {
        self.camera
    }

    pub fn lens(&self) -> Option<Lens> {
        self.lens
    }

    #[cfg(test)]
    pub fn lens_at_rest(&self) -> Option<Lens> {
        if self.goal.is_some() { None } else { self.lens }
    }

    fn goal(&mut self) -> &mut Camera {
        self.goal.get_or_insert(self.camera)
    }

    pub fn frame(&mut self, bounds: Bounds) {
        self.goal().frame(bounds);
    }

    pub fn look_from(&mut self, standpoint: Standpoint) {
        self.goal().angles = standpoint.angles();
    }

    pub fn set_orthographic(&mut self, is_orthographic: bool) {
        self.camera.is_orthographic = is_orthographic;
        if let Some(goal) = &mut self.goal {
            goal.is_orthographic = is_orthographic;
        }
    }

    /// Forgets the model that was followed, and tells whether there was one.
    pub fn stop_following(&mut self) -> bool {
        self.seen.take().is_some()
    }

    /// Frames a model when it first appears, and when a new step takes it out of view or makes a
    /// first thing that is too small to see. The same goes for where a lost target used to be.
    pub fn follow(&mut self, scene: &Scene, steps: usize, ghost: Option<&Arc<Repair>>) {
        let bounds = scene.bounds();
        let now = Seen { bounds, steps, ghost: ghost.map(|repair| Arc::as_ptr(repair).addr()) };
        let Some(before) = self.seen.replace(now) else {
            self.camera.frame(bounds);
            return;
        };
        if let Some(repair) = ghost
            && now.ghost != before.ghost
        {
            let points = repair.ghost.iter().flatten();
            let outline: Bounds = points.map(|&point| (point - scene.origin()).as_vec3()).collect();
            if !outline.is_empty() && !self.is_in_view(outline) {
                self.frame(bounds.union(outline));
            }
            return;
        }
        let has_grown = steps > before.steps && before.bounds.union(bounds) != before.bounds;
        let is_tiny = before.bounds.is_empty() && bounds.radius() < self.camera.distance / 8.0;
        if has_grown && (is_tiny || !self.is_in_view(bounds)) {
            self.frame(bounds);
        }
    }

    /// Takes note of the model without following it, as while the user is drawing.
    pub fn hold_still(&mut self, scene: &Scene, steps: usize) {
        self.seen = Some(Seen { bounds: scene.bounds(), steps, ghost: None });
    }

    /// Backs away until something is in view, with room around it.
    pub fn take_in(&mut self, bounds: Bounds) {
        if !self.is_in_view(bounds) {
            let goal = self.goal();
            let before = goal.distance;
            goal.frame(bounds);
            goal.distance = before.max(1.25 * goal.distance);
        }
    }

    fn is_in_view(&self, bounds: Bounds) -> bool {
        let Some(lens) = self.lens else { return false };
        bounds.corners().all(|corner| lens.project(corner).is_some_and(|at| lens.rect.contains(at)))
    }

    /// Takes this frame's wheel and pinch, and its drag unless a tool has that.
    pub fn steer(
        &mut self,
        ui: &Ui,
        response: &Response,
        sight: &Sight<'_>,
        has_drag: bool,
    ) -> Lens {
        let before = self.camera;
        let is_shifted = ui.input(|input| input.modifiers.shift);
        let is_dragged = has_drag && response.dragged();
        if response.dragged_by(PointerButton::Middle) || is_dragged && is_shifted {
            self.camera.pan(response.drag_delta(), sight.rect);
        } else if is_dragged {
            self.camera.orbit(response.drag_delta());
        }
        self.camera = fields::cancellable(response, before, self.camera);
        if let Some(pointer) = response.hover_pos() {
            let scroll = ui.input(|input| input.smooth_scroll_delta);
            let pinch = ui.input(|input| input.zoom_delta());
            self.camera.pan(egui::vec2(scroll.x, 0.0), sight.rect);
            if scroll.y != 0.0 || pinch != 1.0 {
                self.zoom_toward(pointer, pinch * (scroll.y * 0.003).exp(), sight);
            }
        }
        let is_moved_by_hand = self.camera != before;
        if is_moved_by_hand || self.goal == Some(self.camera) {
            self.goal = None;
        }
        if let Some(goal) = &self.goal {
            let seconds = ui.input(|input| input.stable_dt);
            self.camera.approach(goal, 1.0 - (-16.0 * seconds).exp());
            ui.ctx().request_repaint();
        }
        let lens = sight.lens(self.camera);
        self.lens = Some(lens);
        lens
    }

    fn zoom_toward(&mut self, pointer: egui::Pos2, factor: f32, sight: &Sight<'_>) {
        let probe = sight.lens(self.camera).probe(pointer);
        let target_depth = (self.camera.target - probe.origin).dot(probe.direction);
        let depth = sight.depth(&probe).unwrap_or(target_depth);
        self.camera.zoom(factor, probe.origin + probe.direction * depth);
    }
}
