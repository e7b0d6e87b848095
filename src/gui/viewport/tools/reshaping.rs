//! The chosen sketch in the viewport: its points and lines to drag, add and remove, and its lengths.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{
    CursorIcon, Key, Modifiers, Pos2, Rect, Response, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};
use glam::DVec3;

use super::{cues, outline};
use crate::document::{Backdrop, Document, SketchPart, SketchSpot, SketchView};
use crate::gui::fields::MeasureField;
use crate::gui::spotlight::Spotlight;
use crate::gui::viewport::projection::Projection;
use crate::naming::StepId;
use crate::sketch::{Measure, Segment, Shape};
use crate::snap::Context;

const GRIP_SIZE: f32 = 14.0;
/// With more points than this in view, only those near the pointer are shown.
const MAX_GRIPS: usize = 300;
const NEAR_POINTER: f32 = 60.0;
const FIELD_SIZE: Vec2 = vec2(60.0, 22.0);

#[derive(Default)]
pub(super) struct Reshaping {
    known: Option<Known>,
    selected: Option<(StepId, SketchPart)>,
    drag: Option<Drag>,
    /// Where a line was last pointed at, which is where its menu adds a point.
    pointed: DVec3,
}

struct Known {
    /// The step, the revision and the view's serial number.
    key: (StepId, u64, u64),
    view: Arc<SketchView>,
}

struct Drag {
    part: SketchPart,
    backdrop: Backdrop,
    context: Context,
}

/// The sketch, and what it is shown with.
struct Sheet<'a> {
    step: StepId,
    view: &'a SketchView,
    projection: &'a Projection<'a>,
    pointer: Option<Pos2>,
    grid: Option<f64>,
}

impl Reshaping {
    pub fn hint(&self) -> Option<&'static str> {
        self.known.as_ref()?;
        Some(match (&self.drag, self.selected) {
            (Some(_), _) => "Hold Shift to keep the angles at a point. Esc cancels.",
            (None, Some(_)) => "Delete removes it.",
            (None, None) => {
                "Drag a point or a line, or type a length. Double-click a line to add a point."
            }
        })
    }

    /// Delete goes to the selected point or line, and not to the whole step.
    pub fn take_keys(&mut self, context: &egui::Context, document: &mut Document) {
        let Some((step, part)) = self.selected else { return };
        let is_pressed = |key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if is_pressed(Key::Delete) || is_pressed(Key::Backspace) {
            self.remove(step, part, document);
        } else if self.drag.is_none() && is_pressed(Key::Escape) {
            self.selected = None;
        }
    }

    fn remove(&mut self, step: StepId, part: SketchPart, document: &mut Document) {
        self.selected = None;
        document.attempt(|document| match part {
            SketchPart::Point(point) => document.remove_sketch_point(step, point),
            SketchPart::Segment(segment) => document.remove_sketch_segment(step, segment),
        });
    }

    /// While a tool is in hand, the sketch is only shown.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        projection: &Projection<'_>,
        grid: Option<f64>,
        is_editable: bool,
        document: &mut Document,
    ) {
        self.follow(document);
        self.selected.take_if(|_| !is_editable);
        let Some((step, view)) = self.known.as_ref().map(|it| (it.key.0, it.view.clone())) else {
            return;
        };
        for (key, corners) in view.segments() {
            let is_selected = self.selected == Some((step, SketchPart::Segment(key)));
            let color = if is_selected { Spotlight::POINTED } else { Spotlight::SELECTED };
            outline::polyline(ui, projection, &corners, color);
        }
        if !is_editable {
            return;
        }
        let pointer = ui.input(|input| input.pointer.latest_pos());
        let sheet = Sheet { step, view: &view, projection, pointer, grid };
        let mut points = view.points();
        points.retain(|&(_, point)| projection.point(point).is_some());
        let is_crowded = points.len() > MAX_GRIPS;
        for segment in view.sketch.segments() {
            self.segment(ui, &sheet, segment, is_crowded, document);
        }
        if !is_crowded {
            lengths(ui, &sheet, document);
        }
        for (key, point) in points {
            self.point(ui, &sheet, SketchPart::Point(key), point, is_crowded, document);
        }
        self.follow_drag(ui, &sheet, document);
    }

    fn follow(&mut self, document: &Document) {
        let key =
            document.chosen_sketch().map(|id| (id, document.revision(), document.view().serial));
        if self.known.as_ref().map(|known| known.key) != key {
            self.known = key
                .and_then(|key| Some(Known { key, view: Arc::new(document.sketch_view(key.0)?) }));
        }
        let is_there = |&mut (step, part): &mut (StepId, SketchPart)| {
            self.known.as_ref().is_some_and(|known| known.key.0 == step && known.view.has(part))
        };
        self.selected.take_if(|selected| !is_there(selected));
    }

    fn is_dragged(&self, part: SketchPart) -> bool {
        self.drag.as_ref().is_some_and(|drag| drag.part == part)
    }

    fn point(
        &mut self,
        ui: &Ui,
        sheet: &Sheet<'_>,
        part: SketchPart,
        point: DVec3,
        is_crowded: bool,
        document: &mut Document,
    ) {
        let Some(at) = sheet.projection.point(point) else { return };
        let is_near = sheet.pointer.is_some_and(|pointer| pointer.distance(at) < NEAR_POINTER);
        if is_crowded && !is_near && !self.is_dragged(part) {
            return;
        }
        let grip = self.grip(ui, sheet, part, at, document);
        let is_active = grip.hovered() || self.selected == Some((sheet.step, part));
        outline::dot(ui, sheet.projection, point, is_active);
        grip.context_menu(|ui| {
            if ui.button("Remove the point").clicked() {
                self.remove(sheet.step, part, document);
            }
        });
    }

    /// A widget is a rectangle, so a segment's grip goes along it with the pointer, and rests in its
    /// middle.
    fn segment(
        &mut self,
        ui: &Ui,
        sheet: &Sheet<'_>,
        segment: &Segment,
        is_crowded: bool,
        document: &mut Document,
    ) {
        let part = SketchPart::Segment(segment.key);
        let pointed = sheet.pointed_on(segment);
        if is_crowded && pointed.is_none() && !self.is_dragged(part) {
            return;
        }
        let place = pointed.unwrap_or_else(|| sheet.view.middle(segment));
        let Some(at) = sheet.projection.point(place) else { return };
        let grip = self.grip(ui, sheet, part, at, document);
        if grip.hovered() {
            self.pointed = place;
            outline::dot(ui, sheet.projection, place, false);
        }
        let mut adds_point = grip.double_clicked();
        grip.context_menu(|ui| {
            adds_point |= !segment.is_circle() && ui.button("Add a point here").clicked();
            if ui.button("Remove the line").clicked() {
                self.remove(sheet.step, part, document);
            }
        });
        if adds_point {
            match document.add_sketch_point(sheet.step, segment.key, self.pointed) {
                Ok(point) => self.selected = Some((sheet.step, SketchPart::Point(point))),
                Err(why) => document.complain(why),
            }
        }
    }

    fn grip(
        &mut self,
        ui: &Ui,
        sheet: &Sheet<'_>,
        part: SketchPart,
        at: Pos2,
        document: &Document,
    ) -> Response {
        let name = match part {
            SketchPart::Point(key) => format!("Drag point {key}"),
            SketchPart::Segment(key) => format!("Drag line {key}"),
        };
        let area = Rect::from_center_size(at, Vec2::splat(GRIP_SIZE));
        let grip = ui.interact(area, ui.make_persistent_id(&name), Sense::click_and_drag());
        grip.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        if grip.clicked() {
            self.selected = Some((sheet.step, part));
        }
        if grip.dragged_by(egui::PointerButton::Primary) && self.drag.is_none() {
            let context = Context { grid: sheet.grid, ..Backdrop::context(sheet.view, part) };
            let backdrop = Backdrop::before(document, sheet.step);
            self.drag = backdrop.map(|backdrop| Drag { part, backdrop, context });
        }
        grip.on_hover_cursor(CursorIcon::Move)
    }

    /// It goes on without its grip, which is gone when a point is dragged onto another.
    fn follow_drag(&mut self, ui: &Ui, sheet: &Sheet<'_>, document: &mut Document) {
        let (is_held, is_cancelled, keeps_angles) = ui.input(|input| {
            (input.pointer.primary_down(), input.key_pressed(Key::Escape), input.modifiers.shift)
        });
        self.drag.take_if(|_| !is_held || is_cancelled);
        let (Some(drag), Some(pointer)) = (&self.drag, sheet.pointer) else { return };
        let probe = sheet.projection.lens.probe(pointer);
        let Some(snap) = drag.backdrop.snap(document, &probe, &drag.context) else { return };
        let moved = match drag.part {
            SketchPart::Point(point) => {
                let to = SketchSpot { at: snap.point, vertex: snap.vertex };
                document.move_sketch_point(sheet.step, point, to, keeps_angles)
            }
            SketchPart::Segment(key) => document.move_sketch_segment(sheet.step, key, snap.point),
        };
        cues::show(ui, sheet.projection, &snap);
        if let Err(why) = moved {
            cues::refusal(ui, sheet.projection.lens.rect, &why.to_string());
        }
    }
}

impl Sheet<'_> {
    /// The point of a segment that is under the pointer.
    fn pointed_on(&self, segment: &Segment) -> Option<DVec3> {
        let pointer = self.projection.pointer(self.pointer?);
        let nearest = self.view.facets(segment).into_iter().map(|facet| pointer.on_segment(facet));
        let nearest = nearest.min_by(|&a, &b| pointer.miss(a).total_cmp(&pointer.miss(b)))?;
        (pointer.miss(nearest) <= f64::from(GRIP_SIZE / 2.0)).then_some(nearest)
    }
}

/// A field beside each segment that is long enough on the screen, on the side away from the middle.
fn lengths(ui: &mut Ui, sheet: &Sheet<'_>, document: &mut Document) {
    let Sheet { step, view, projection, .. } = *sheet;
    let shown: Vec<_> = view.points().into_iter().filter_map(|it| projection.point(it.1)).collect();
    let center = Rect::from_points(&shown).center();
    let mut taken: Vec<Rect> = Vec::new();
    for segment in view.sketch.segments() {
        let Some(middle) = projection.point(view.middle(segment)) else { continue };
        let ends = view.sketch.ends(segment).map(|end| view.plane.lift(end));
        let Some([from, to]) = projection.line(ends) else { continue };
        let (measure, across) = match segment.shape {
            Shape::Line if from.distance(to) < 2.0 * GRIP_SIZE => continue,
            Shape::Line => {
                let across = (to - from).rot90().normalized();
                (Measure::Length, if across.dot(middle - center) < 0.0 { -across } else { across })
            }
            _ => (Measure::Radius, (middle - from.lerp(to, 0.5)).normalized()),
        };
        let clearance = (across.abs() * FIELD_SIZE / 2.0).dot(Vec2::splat(1.0)) + GRIP_SIZE / 2.0;
        let area = Rect::from_center_size(middle + across * clearance, FIELD_SIZE);
        if !projection.lens.rect.contains_rect(area) || taken.iter().any(|it| it.intersects(area)) {
            continue;
        }
        taken.push(area);
        let name = &format!("The {measure} of line {}", segment.key);
        let ui = &mut ui.new_child(UiBuilder::new().id_salt((step, name)).max_rect(area));
        let (sketch, width) = (&view.sketch, FIELD_SIZE.x);
        MeasureField { name, step, sketch, segment, measure, width }.show(ui, document);
    }
}
