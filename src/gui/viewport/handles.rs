//! The arrows that drag the parameters of the chosen step, and the dots of its lists of points.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Align2, Color32, CursorIcon, Pos2, Rect, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::arrow::Arrow;
use super::camera::Lens;
use super::projection::Projection;
use super::{axes, marks};
use crate::document::Document;
use crate::gmap::{Value, Word};
use crate::gui::fields::label_of;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::naming::StepId;
use crate::rule::{Handle, Part};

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

impl Handles {
    pub fn show(&mut self, ui: &mut Ui, lens: &Lens, document: &mut Document) {
        let [step] = document.chosen_steps[..] else { return };
        let projection = Projection::new(lens, document);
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
            if let Some(dragged) = self.arrow(ui, &projection, &handle.counting_in(document.unit()))
            {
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
        let arrow = Arrow::new(projection, handle.origin, handle.direction)?;
        if !arrow.is_within_reach(projection.lens.rect) && self.drag.is_none() {
            return None;
        }
        let grip = arrow.grip(ui, &format!("Drag {}{}", handle.parameter, part_name(handle.part)));
        let is_active = grip.hovered() || grip.dragged();
        arrow.paint(ui, projection.lens.rect, color(ui, handle), is_active);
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

fn color(ui: &Ui, handle: &Handle) -> Color32 {
    match handle.part {
        Part::Whole => Spotlight::SELECTED,
        Part::Axis(axis) | Part::PointAxis(_, axis) => axes::color(ui, axis),
    }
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
