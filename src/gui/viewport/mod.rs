//! The 3D view: steering the camera, pointing at cells, and what is drawn on top of the model.

mod arrow;
mod axes;
mod buffers;
mod camera;
mod controls;
mod daylight;
mod dimensions;
mod display;
mod handles;
mod legend;
mod lettering;
mod marks;
mod modes;
mod occlusion;
mod options;
mod painter;
mod photographer;
mod pointing;
mod print;
mod programs;
mod projection;
mod references;
mod renderer;
mod section;
mod shadows;
mod shooting;
mod shot;
mod steering;
mod sun;
mod targets;
mod tools;

use std::sync::Arc;

use egui::{Rect, Response, Sense, Ui, WidgetInfo};

use self::camera::Lens;
use self::display::Display;
pub(super) use self::modes::DisplayMode;
use self::photographer::Orders;
pub(super) use self::photographer::Photographer;
use self::references::{ActiveTool, References};
pub(super) use self::renderer::{claim_gpu, release_gpu};
use self::shooting::Shots;
use self::shot::{Overlay, Subject};
use self::steering::{Sight, Steering};
use self::tools::Tools;
use super::picture_options::{Ground, PictureOptions};
use super::requests::{ReferenceTool, Requests};
use super::spotlight::Spotlight;
use super::standpoint::Standpoint;
use super::theme::Colors;
use super::time_bar::hypothesis_name;
use super::tool::Tool;
use crate::document::{Document, Preview, Stage};
use crate::gmap::{Dart, OrbitType, Value};
use crate::scene::{Bounds, Drawing, Scene};
use crate::unit::Unit;

/// A highlight with what it was made from.
type Lit = (u64, Vec<(Dart, OrbitType)>, Arc<Drawing>);

#[derive(Default)]
pub(super) struct Viewport {
    pub display: Display,
    pub tools: Tools,
    steering: Steering,
    wants_framing: bool,
    /// That of the document, which the grid counts in.
    unit: Unit,
    area: Option<Rect>,
    lit: Vec<Lit>,
    handles: handles::Handles,
    references: References,
    shots: Shots,
    orders: Orders,
}

impl Viewport {
    pub fn begin_document(&mut self) {
        let display = self.display.with_preferences_only();
        *self = Self { display, area: self.area, orders: self.orders.clone(), ..Self::default() };
    }

    pub fn area(&self) -> Rect {
        self.area.unwrap_or(Rect::ZERO)
    }

    pub fn photographer(&self, options: PictureOptions) -> Photographer {
        Photographer { orders: self.orders.clone(), options }
    }

    /// Those of a picture that is just like the view.
    pub fn picture_options(&self, context: &egui::Context) -> PictureOptions {
        let size = (self.area().size() * context.pixels_per_point()).round();
        PictureOptions {
            size: [size.x, size.y].map(|pixels| (pixels as u32).max(16)),
            ground: Ground::AsShown,
            has_grid: !self.display.options.hides_grid,
            has_legend: true,
        }
    }

    /// Takes the keys that the tool in hand has a use for, before they are read as shortcuts.
    pub fn take_keys(&mut self, context: &egui::Context, document: &mut Document) {
        if self.display.compared.is_none() {
            self.tools.take_keys(context, self.area(), document);
        }
    }

    /// Tools work on the model as it is, so it is no longer pulled apart or shown twice.
    pub fn take_up(&mut self, tool: Tool, document: &mut Document) {
        self.references.tool = None;
        if tool != Tool::Select {
            for mode in [DisplayMode::Darts, DisplayMode::Exploded, DisplayMode::Comparison] {
                if self.display.is_on(mode, document) {
                    self.display.set(mode, false, document);
                }
            }
        }
        self.tools.take_up(tool, document);
    }

    pub fn take_up_for_reference(&mut self, tool: ReferenceTool, document: &mut Document) {
        self.tools.take_up(Tool::Select, document);
        self.references.tool = Some(ActiveTool::new(tool));
    }

    pub fn frame(&mut self) {
        self.wants_framing = true;
    }

    /// Tells whether there was one.
    pub fn end_reference_tool(&mut self) -> bool {
        self.references.tool.take().is_some()
    }

    pub fn look_from(&mut self, standpoint: Standpoint) {
        self.steering.look_from(standpoint);
    }

    #[cfg(test)]
    pub fn is_orthographic(&self) -> bool {
        self.steering.camera().is_orthographic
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
        self.unit = document.unit();
        if let Some(failure) = renderer::failure() {
            return show_failure(ui, area, &failure.to_string());
        }
        let count = document.specification().hypotheses.len();
        self.display.compared.take_if(|other| other.unwrap_or(0) >= count);
        self.references.shown.clear();
        self.steering.set_orthographic(self.display.options.is_orthographic);
        match self.display.compared {
            Some(other) => self.show_comparison(ui, &response, other, document),
            None => self.show_model(ui, &response, document, requests),
        }
        self.orders.work(ui, area, &self.shots.subjects(ui), |ui, panes, options| {
            legend::label_picture(ui, panes, options, &self.display, document);
        });
        controls::show(ui, area, &mut self.display, document, requests);
        axes::show(ui, area, &mut self.steering);
    }

    fn steer(
        &mut self,
        ui: &Ui,
        response: &Response,
        rect: Rect,
        scene: &Scene,
        bounds: Bounds,
    ) -> Lens {
        let section = self.display.options.section(scene.origin(), bounds);
        let bounds = bounds.union(self.references.bounds(scene));
        let is_free = !self.tools.has_the_drag();
        let sight = Sight { rect, scene, references: &self.references.shown, bounds, section };
        self.steering.steer(ui, response, &sight, is_free)
    }

    fn show_model(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (view, stage) = (document.view().clone(), document.stage());
        if self.tools.is_drawing() || self.references.tool.is_some() {
            self.steering.hold_still(&view.scene, view.outcomes.len());
        } else if view.serial > 0 {
            self.steering.follow(&view.scene, view.outcomes.len(), requests.ghost.as_ref());
        }
        if let Some(bounds) = self.references.follow(document, &view.scene) {
            self.steering.frame(bounds);
        }
        let picks: Vec<_> =
            document.picks().iter().map(|pick| (pick.dart, pick.mode.orbit_type())).collect();
        if std::mem::take(&mut self.wants_framing) {
            let selection = stage
                .as_ref()
                .map(|stage| stage.scene.highlight(stage.map(), picks.clone()).bounds());
            let selection = selection.filter(|bounds| !bounds.is_empty());
            let selection = selection.or_else(|| self.references.to_frame(document, &view.scene));
            self.steering.frame(selection.unwrap_or(view.scene.bounds()));
        }
        let preview = document.preview();
        let scene = preview.as_ref().map_or(&view.scene, |(view, _)| &view.scene);
        if let Some(lens) = self.steering.lens() {
            self.tools.claim_drag(response, &lens, document);
        }
        let lens = self.steer(ui, response, response.rect, scene, scene.bounds());
        let pointed = stage
            .as_ref()
            .filter(|_| !response.dragged() && self.tools.points_at_cells())
            .filter(|_| self.references.tool.is_none())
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

        if let Some(repair) = &requests.ghost {
            marks::ghost(ui, &lens, scene, repair);
        }
        if let Some(stage) = &shown {
            if self.display.options.shows_labels {
                marks::dart_numbers(ui, &lens, stage, pointed);
            }
            if preview.is_none() {
                marks::pick_order(ui, &lens, stage, document.picks());
            }
        }
        legend::certainty(ui, response.rect, document);
        if preview.is_none() {
            if let Some(fault) = document.chosen_steps.last().and_then(|&id| document.fault(id)) {
                marks::fault(ui, &lens, scene, fault);
            }
            if self.tools.is_selecting() {
                self.handles.show(ui, &lens, document);
            }
        }
        let shown_view = preview.as_ref().map_or(&view, |(view, _)| view);
        dimensions::show(ui, &lens, &shown_view.dimensions, self.tools.is_selecting(), document);
        if self.references.tool.is_some() {
            let is_done = |tool: &mut ActiveTool| !tool.show(ui, response, &lens, document);
            self.references.tool.take_if(is_done);
            return self.tools.show_strip(ui, &lens, requests);
        }
        if self.tools.is_selecting() {
            pointing::respond(ui, response, &lens, pointed, document, requests);
        }
        let grid =
            (!self.display.options.hides_grid).then(|| lens.camera.grid_spacing(document.unit()));
        self.tools.show(ui, response, &lens, grid, document, requests);
        let typed = self.tools.take_typed_points();
        if !typed.is_empty() {
            let in_scene = |point: glam::DVec3| (point - view.scene.origin()).as_vec3();
            self.steering.take_in(typed.into_iter().map(in_scene).collect());
        }
    }

    /// Shows `other` on the left of the current hypothesis.
    fn show_comparison(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        other: Option<usize>,
        document: &mut Document,
    ) {
        ui.painter().rect_filled(response.rect, 0.0, Colors::of(ui).panel);
        let pair = [other, document.hypothesis()];
        let Some(comparison) = document.comparison(pair) else { return };
        let (left, right) = response.rect.split_left_right_at_fraction(0.5);
        let halves = [left.with_max_x(left.right() - 1.0), right];
        let bounds = comparison.scenes[0].bounds().union(comparison.scenes[1].bounds());
        if std::mem::take(&mut self.wants_framing) || self.steering.stop_following() {
            self.steering.frame(bounds);
        }
        let side = usize::from(response.hover_pos().is_some_and(|pointer| right.contains(pointer)));
        let steered = self.steer(ui, response, halves[side], &comparison.scenes[side], bounds);
        for (slot, rect) in halves.into_iter().enumerate() {
            let lens = Lens::new(steered.camera, rect, bounds, steered.section);
            self.shoot(ui, slot, &comparison.scenes[slot], lens, Vec::new());
        }
        let names = pair.map(|hypothesis| hypothesis_name(document, hypothesis));
        legend::names(ui, halves, names);
        legend::differences(ui, halves, &comparison);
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

    fn shoot(&mut self, ui: &Ui, slot: usize, scene: &Scene, lens: Lens, overlays: Vec<Overlay>) {
        let subject = Subject {
            scene: scene.clone(),
            lens,
            colors: Colors::of(ui),
            references: self.references.shown.clone(),
            has_grid: !self.display.options.hides_grid,
            unit: self.unit,
            sun: self.display.options.shining_sun(),
            caps: None,
            is_draft: false,
        };
        self.shots.shoot(ui, slot, subject, overlays);
    }
}

fn show_failure(ui: &mut Ui, area: Rect, failure: &str) {
    ui.painter().rect_filled(area, 0.0, Colors::of(ui).paper);
    let text = format!(
        "The model cannot be drawn: {failure}.\n\n\
         A newer graphics driver may help. The timeline, saving and exporting still work."
    );
    ui.place(area.shrink(area.size().min_elem() / 8.0), egui::Label::new(text).wrap());
}

fn is_painting(document: &Document) -> bool {
    let step = document.chosen_steps.last().and_then(|&id| document.timeline().step(id));
    step.is_some_and(|step| step.arguments().values().any(|it| matches!(it, Value::Color(_))))
}
