//! The 3D view: steering the camera, pointing at cells, and what is drawn on top of the model.

mod buffers;
mod camera;
mod controls;
mod handles;
mod marks;
mod options;
mod photographer;
mod pointing;
mod renderer;
mod shot;
mod steering;

use std::sync::Arc;

use egui::{Rect, Response, Sense, Ui, WidgetInfo};

use self::camera::Lens;
use self::options::Options;
pub(super) use self::photographer::Photographer;
pub(super) use self::renderer::release_gpu;
use self::shot::{Overlay, Shot, Subject};
use self::steering::{Sight, Steering};
use super::requests::Requests;
use super::spotlight::Spotlight;
use super::standpoint::Standpoint;
use super::theme::Colors;
use crate::document::{Document, Preview, Stage};
use crate::gmap::{Dart, OrbitType, Value};
use crate::scene::{Drawing, Scene};

/// A highlight with what it was made from.
type Lit = (u64, Vec<(Dart, OrbitType)>, Arc<Drawing>);

#[derive(Default)]
pub(super) struct Viewport {
    pub options: Options,
    /// The hypothesis, or the common history, that is shown beside the current one.
    pub compared: Option<Option<usize>>,
    steering: Steering,
    wants_framing: bool,
    area: Option<Rect>,
    lit: Vec<Lit>,
    handles: handles::Handles,
    photographer: Photographer,
}

impl Viewport {
    pub fn begin_document(&mut self) {
        let old = std::mem::take(self);
        self.area = old.area;
        self.options.hides_grid = old.options.hides_grid;
        self.set_orthographic(old.is_orthographic());
    }

    pub fn area(&self) -> Rect {
        self.area.unwrap_or(Rect::ZERO)
    }

    pub fn photographer(&self) -> Photographer {
        self.photographer.clone()
    }

    pub fn frame(&mut self) {
        self.wants_framing = true;
    }

    pub fn look_from(&mut self, standpoint: Standpoint) {
        self.steering.look_from(standpoint);
    }

    pub fn is_orthographic(&self) -> bool {
        self.steering.camera().is_orthographic
    }

    pub fn set_orthographic(&mut self, is_orthographic: bool) {
        self.steering.set_orthographic(is_orthographic);
    }

    /// Where a point of the model is on the screen.
    #[cfg(test)]
    pub fn project(&self, point: glam::Vec3) -> Option<egui::Pos2> {
        self.steering.lens_at_rest()?.project(point)
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let (area, response) = ui.allocate_exact_size(
            ui.available_size().max([40.0, 40.0].into()),
            Sense::click_and_drag(),
        );
        response
            .widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Canvas, true, "Viewport"));
        self.area = Some(area);
        let count = document.specification().hypotheses.len();
        self.compared.take_if(|other| other.unwrap_or(0) >= count);
        match self.compared {
            Some(other) => {
                self.show_comparison(ui, &response, [other, document.hypothesis()], document)
            }
            None => self.show_model(ui, &response, document, requests),
        }
        let controls = controls::Controls {
            area,
            is_comparing: self.compared.is_some(),
            options: &mut self.options,
            steering: &mut self.steering,
        };
        controls.show(ui, document, requests);
        if let Some(why) = renderer::failure() {
            ui.put(
                area,
                egui::Label::new(format!(
                    "The model cannot be drawn, which takes OpenGL 3.3: {why}"
                )),
            );
        }
    }

    fn show_model(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (view, stage) = (document.view().clone(), document.stage());
        if view.serial > 0 {
            self.steering.follow(&view.scene, view.outcomes.len(), requests.ghost.as_ref());
        }
        let picks: Vec<_> =
            document.picks().iter().map(|pick| (pick.dart, pick.mode.orbit_type())).collect();
        if std::mem::take(&mut self.wants_framing) {
            let selection = stage
                .as_ref()
                .map(|stage| stage.scene.highlight(stage.map(), picks.clone()).bounds());
            let selection = selection.filter(|bounds| !bounds.is_empty());
            self.steering.frame(selection.unwrap_or(view.scene.bounds()));
        }
        let preview = document.preview();
        let scene = preview.as_ref().map_or(&view.scene, |(view, _)| &view.scene);
        let bounds = scene.bounds();
        let section = self.options.section(bounds);
        let sight = Sight { rect: response.rect, scene, bounds, section };
        let lens = self.steering.steer(ui, response, &sight);
        let pointed = stage
            .as_ref()
            .filter(|_| !response.dragged())
            .and_then(|stage| pointing::pointed(stage, &lens, response.hover_pos()?, document));

        let mut layers = Vec::new();
        let is_glance = matches!(requests.preview, Some(Preview::Time(_)));
        if preview.is_none() && !is_glance && requests.spotlights.is_empty() {
            let made = stage.iter().flat_map(|stage| {
                document.chosen_steps.iter().take(20).flat_map(|&id| stage.made_by(id))
            });
            let made = Spotlight::new(made.collect(), Spotlight::MADE);
            // A tint would falsify the colour that is being chosen.
            layers.push(if is_painting(document) { Spotlight { tint: 0.0, ..made } } else { made });
        }
        if preview.is_none() && !is_glance {
            let hovered = pointed.iter().map(|it| (it.dart, it.mode.orbit_type())).collect();
            layers.push(Spotlight::new(hovered, Spotlight::HOVERED));
            layers.push(Spotlight::new(picks, Spotlight::SELECTED));
        }
        let (serial, shown) = preview
            .as_ref()
            .map_or((view.serial, stage.clone()), |(view, stage)| (view.serial, stage.clone()));
        let is_at_glance = |stage: &Arc<Stage>| {
            requests
                .preview
                .as_ref()
                .map_or(preview.is_none(), |it| *it == Preview::Time(stage.time))
        };
        if shown.as_ref().is_some_and(is_at_glance) {
            layers.append(&mut requests.spotlights);
        }
        let overlays =
            shown.as_ref().map(|stage| self.overlays(serial, stage, layers)).unwrap_or_default();
        self.shoot(ui, 0, scene, lens, overlays);

        requests.ghost.iter().for_each(|repair| marks::ghost(ui, &lens, scene, repair));
        if let Some(stage) = &shown {
            self.options.shows_labels.then(|| marks::dart_numbers(ui, &lens, stage, pointed));
            preview.is_none().then(|| marks::pick_order(ui, &lens, stage, document.picks()));
        }
        preview.is_none().then(|| self.handles.show(ui, &lens, document));
        pointing::respond(ui, response, &lens, pointed, document, requests);
    }

    fn show_comparison(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        pair: [Option<usize>; 2],
        document: &mut Document,
    ) {
        let Some(comparison) = document.comparison(pair) else { return };
        let (left, right) = response.rect.split_left_right_at_fraction(0.5);
        let halves = [left.with_max_x(left.right() - 1.0), right];
        ui.painter().rect_filled(response.rect, 0.0, Colors::of(ui).panel);
        let bounds = comparison.scenes[0].bounds().union(comparison.scenes[1].bounds());
        if std::mem::take(&mut self.wants_framing) || self.steering.stop_following() {
            self.steering.frame(bounds);
        }
        let side = usize::from(response.hover_pos().is_some_and(|pointer| right.contains(pointer)));
        let section = self.options.section(bounds);
        let sight = Sight { rect: halves[side], scene: &comparison.scenes[side], bounds, section };
        let lens = self.steering.steer(ui, response, &sight);
        for (slot, rect) in halves.into_iter().enumerate() {
            self.shoot(
                ui,
                slot,
                &comparison.scenes[slot],
                Lens::new(lens.camera, rect, bounds, lens.section),
                Vec::new(),
            );
        }
        marks::comparison(
            ui,
            halves,
            pair.map(|it| super::time_bar::hypothesis_name(document, it)),
            &comparison,
        );
    }

    fn overlays(&mut self, serial: u64, stage: &Stage, layers: Vec<Spotlight>) -> Vec<Overlay> {
        let known = std::mem::take(&mut self.lit);
        let overlay = |Spotlight { orbits, color, tint }| {
            let drawing = known
                .iter()
                .find(|(old, same, _)| *old == serial && *same == orbits)
                .map(|(.., drawing)| drawing.clone());
            let drawing = drawing.unwrap_or_else(|| {
                Arc::new(stage.scene.highlight(stage.map(), orbits.iter().copied()))
            });
            self.lit.push((serial, orbits, drawing.clone()));
            Overlay { drawing, color, tint }
        };
        layers.into_iter().filter(|layer| !layer.orbits.is_empty()).map(overlay).collect()
    }

    fn shoot(&self, ui: &Ui, slot: usize, scene: &Scene, lens: Lens, overlays: Vec<Overlay>) {
        let subject = Subject {
            scene: scene.clone(),
            lens,
            colors: Colors::of(ui),
            has_grid: !self.options.hides_grid,
        };
        ui.painter().add(renderer::callback(
            lens.rect,
            Shot { slot, subject, overlays, photographer: self.photographer() },
        ));
    }
}

fn is_painting(document: &Document) -> bool {
    let step = document.chosen_steps.last().and_then(|&id| document.timeline().step(id));
    step.is_some_and(|step| step.arguments().values().any(|it| matches!(it, Value::Color(_))))
}
