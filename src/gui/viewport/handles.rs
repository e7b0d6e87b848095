//! The arrows that drag the parameters of the chosen step, and the dots of its lists of points.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Pos2, Rect, Response, Sense, Shape, Ui, Vec2, WidgetInfo, vec2,
};
use glam::DVec3;

use super::camera::Lens;
use super::marks;
use crate::document::Document;
use crate::gmap::{Value, Word};
use crate::gui::fields::label_of;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::naming::StepId;
use crate::picture::Ink;
use crate::rule::{Handle, Part};

/// On the screen, in points, when the arrow is seen from the side.
const LENGTH: f32 = 64.0;
/// An arrow that looks shorter than this points at the eye, and cannot be dragged along itself.
const LEAST_LENGTH: f32 = 8.0;
const GRIP_SIZE: f32 = 24.0;
const DOT_RADIUS: f32 = 5.0;

#[derive(Default)]
pub(super) struct Handles {
    known: Option<Known>,
    drag: Option<Drag>,
    /// The list and the key of the one point that shows its arrows.
    open_point: Option<(String, Word)>,
}

struct Known {
    step: StepId,
    view_serial: u64,
    handles: Arc<Vec<Handle>>,
}

struct Drag {
    /// As it was when the drag began, and as it is now.
    first: Handle,
    latest: Handle,
    start: Pos2,
    /// How far one unit of the model goes on the screen.
    scale: Vec2,
}

/// Places the model's points on the screen.
struct Projection<'a> {
    lens: &'a Lens,
    scene_origin: DVec3,
}

/// A handle on the screen.
struct Arrow {
    base: Pos2,
    tip: Pos2,
    /// Its length in the model.
    length: f32,
}

impl Handles {
    pub fn show(&mut self, ui: &mut Ui, lens: &Lens, document: &mut Document) {
        let [step] = document.chosen_steps[..] else { return };
        let projection = Projection { lens, scene_origin: document.view().scene.origin() };
        let is_pressed = ui.input(|input| input.pointer.any_down());
        if !is_pressed || ui.ctx().dragged_id().is_none() {
            self.drag = None;
        }
        // Working handles out copies the model, so it waits until a drag of anything has ended.
        if !is_pressed {
            let view_serial = document.view().serial;
            self.known = document.handles(step).map(|handles| Known { step, view_serial, handles });
        }
        let handles = match (&self.drag, &self.known) {
            (Some(drag), _) => Arc::new(vec![drag.latest.clone()]),
            (None, Some(known))
                if known.step == step && known.view_serial == document.view().serial =>
            {
                known.handles.clone()
            }
            _ => return,
        };
        for handle in handles.iter() {
            if let Part::PointAxis(key, axis) = handle.part {
                if axis == 0 {
                    self.dot(ui, &projection, handle, key);
                }
                if !self.is_open(&handle.parameter, key) {
                    continue;
                }
            }
            if let Some(dragged) = self.arrow(ui, &projection, handle) {
                document.drag_handle(step, &dragged);
            }
        }
    }

    fn is_open(&self, list: &str, key: Word) -> bool {
        self.open_point.as_ref().is_some_and(|open| open.0 == list && open.1 == key)
    }

    fn dot(&mut self, ui: &mut Ui, projection: &Projection<'_>, handle: &Handle, key: Word) {
        let Some(center) = projection.point(handle.origin) else { return };
        let name = format!("Point {key} of {}", handle.parameter);
        let area = Rect::from_center_size(center, Vec2::splat(3.0 * DOT_RADIUS));
        let dot = ui.interact(area, ui.make_persistent_id(&name), Sense::click());
        dot.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        if dot.clicked() {
            self.open_point = Some((handle.parameter.clone(), key));
        }
        let is_active = dot.hovered() || self.is_open(&handle.parameter, key);
        let radius = if is_active { DOT_RADIUS + 1.5 } else { DOT_RADIUS };
        let painter = ui.painter_at(projection.lens.rect);
        painter.circle(center, radius, Spotlight::SELECTED, (1.5, Color32::WHITE));
        if dot.on_hover_cursor(CursorIcon::PointingHand).hovered() {
            tag(ui, projection.lens.rect, center, key.as_str());
        }
    }

    /// Returns the handle as the user has dragged it.
    fn arrow(
        &mut self,
        ui: &mut Ui,
        projection: &Projection<'_>,
        handle: &Handle,
    ) -> Option<Handle> {
        let arrow = projection.arrow(handle)?;
        let is_within_reach = arrow.tip.distance(arrow.base) >= LEAST_LENGTH
            && projection.lens.rect.contains(arrow.tip);
        if !is_within_reach && self.drag.is_none() {
            return None;
        }
        let grip = grip(ui, arrow.tip, handle);
        let is_active = grip.hovered() || grip.dragged();
        arrow.paint(ui, projection.lens.rect, handle, is_active);
        if is_active {
            let name = label_of(&handle.parameter);
            let text = format!("{name}{} {}", part_name(handle.part), Value::Number(handle.number));
            tag(ui, projection.lens.rect, arrow.tip, &text);
        }
        let pointer = grip.interact_pointer_pos().filter(|_| grip.dragged())?;
        let drag = self.drag.get_or_insert_with(|| Drag {
            first: handle.clone(),
            latest: handle.clone(),
            start: ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer),
            scale: (arrow.tip - arrow.base) / arrow.length,
        });
        let length = (pointer - drag.start).dot(drag.scale) / drag.scale.length_sq();
        drag.latest = drag.first.dragged(f64::from(length));
        Some(drag.latest.clone())
    }
}

impl Projection<'_> {
    /// If it is in the viewport.
    fn point(&self, point: DVec3) -> Option<Pos2> {
        let shown = self.lens.project((point - self.scene_origin).as_vec3())?;
        self.lens.rect.contains(shown).then_some(shown)
    }

    fn arrow(&self, handle: &Handle) -> Option<Arrow> {
        let origin = (handle.origin - self.scene_origin).as_vec3();
        let length = LENGTH * self.lens.point_size(origin.distance(self.lens.eye()));
        let end = origin + handle.direction.normalize().as_vec3() * length;
        Some(Arrow { base: self.lens.project(origin)?, tip: self.lens.project(end)?, length })
    }
}

impl Arrow {
    fn paint(&self, ui: &Ui, viewport: Rect, handle: &Handle, is_active: bool) {
        let color = match handle.part {
            Part::Whole => Spotlight::SELECTED,
            // The colours of the axes in the corner of the viewport.
            Part::Axis(axis) | Part::PointAxis(_, axis) => {
                Colors::of(ui).ink(Ink::Link([1, 3, 2][axis]))
            }
        };
        let ahead = (self.tip - self.base).normalized() * if is_active { 12.0 } else { 10.0 };
        let neck = self.tip - ahead * 0.6;
        let barb = ahead.rot90() * 0.7;
        let head = vec![self.tip + ahead, neck - barb, neck + barb];
        let painter = ui.painter_at(viewport);
        painter.line_segment([self.base, self.tip], (3.0, color));
        painter.add(Shape::convex_polygon(head, color, (1.0, Color32::WHITE)));
    }
}

fn grip(ui: &mut Ui, center: Pos2, handle: &Handle) -> Response {
    let name = format!("Drag {}{}", handle.parameter, part_name(handle.part));
    let area = Rect::from_center_size(center, Vec2::splat(GRIP_SIZE));
    let grip = ui.interact(area, ui.make_persistent_id(&name), Sense::drag());
    grip.widget_info(|| WidgetInfo::labeled(Role::Slider, true, &name));
    grip.on_hover_cursor(CursorIcon::Grab)
}

/// What follows the name of the parameter.
fn part_name(part: Part) -> String {
    const AXES: [&str; 3] = ["X", "Y", "Z"];
    match part {
        Part::Whole => String::new(),
        Part::Axis(axis) => format!(" {}", AXES[axis]),
        Part::PointAxis(key, axis) => format!(" {key} {}", AXES[axis]),
    }
}

/// On the side that is towards the middle of the viewport, where there is room.
fn tag(ui: &Ui, viewport: Rect, beside: Pos2, text: &str) {
    let (gap, anchor) = if beside.x > viewport.center().x {
        (-16.0, Align2::RIGHT_BOTTOM)
    } else {
        (16.0, Align2::LEFT_BOTTOM)
    };
    marks::tag(ui, beside + vec2(gap, -8.0), anchor, text, Colors::of(ui).text());
}
