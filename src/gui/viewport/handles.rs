//! Arrows in the viewport that drag a distance or an offset of the chosen step.

use egui::{Align2, CursorIcon, Pos2, Rect, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::camera::Lens;
use super::marks;
use crate::document::{Document, Handle};
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::naming::StepId;
use crate::picture::Ink;

/// On the screen, in points, when the arrow is seen from the side.
const LENGTH: f32 = 64.0;

#[derive(Default)]
pub(super) struct Handles {
    /// With the step and the view that they were worked out for.
    known: Option<((StepId, u64), Vec<Handle>)>,
    /// The handle as it was when the drag began, where that was, and how far one unit goes on the screen.
    dragged: Option<(Handle, Pos2, Vec2)>,
}

impl Handles {
    pub fn show(&mut self, ui: &mut Ui, lens: &Lens, document: &mut Document) {
        let [id] = document.chosen_steps[..] else { return };
        let (key, origin) = ((id, document.view().serial), document.view().scene.origin());
        if let Some(stage) =
            document.stage().filter(|_| self.known.as_ref().is_none_or(|(known, _)| *known != key))
        {
            let handles = stage.handles(id);
            // A step may fail for a moment during the drag, which must go on.
            if self.dragged.is_none() || !handles.is_empty() {
                self.known = Some((key, handles));
            }
        }
        self.dragged.take_if(|_| !ui.input(|input| input.pointer.any_down()));
        for handle in self
            .known
            .iter()
            .filter(|((known, _), _)| *known == id)
            .flat_map(|(_, handles)| handles)
        {
            let place = (handle.place - origin).as_vec3();
            let unit = LENGTH * lens.point_size(place.distance(lens.eye()));
            let Some((base, tip)) =
                lens.project(place).zip(lens.project(place + handle.direction.as_vec3() * unit))
            else {
                continue;
            };
            // An arrow that points at the eye cannot be dragged along itself.
            if tip.distance(base) < 8.0 || !lens.rect.contains(tip) {
                continue;
            }
            let name = format!(
                "Drag {}{}",
                handle.parameter,
                handle.axis.map_or("", |axis| [" X", " Y", " Z"][axis])
            );
            let grip = ui.interact(
                Rect::from_center_size(tip, vec2(24.0, 24.0)),
                ui.make_persistent_id(&name),
                Sense::drag(),
            );
            grip.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Slider, true, &name));
            let grip = grip.on_hover_cursor(CursorIcon::Grab);
            let color = handle
                .axis
                .map_or(Spotlight::SELECTED, |axis| Colors::of(ui).ink(Ink::Link([1, 3, 2][axis])));
            let (painter, is_active) = (ui.painter_at(lens.rect), grip.hovered() || grip.dragged());
            let ahead = (tip - base).normalized() * if is_active { 12.0 } else { 10.0 };
            painter.line_segment([base, tip], (3.0, color));
            let head = vec![
                tip + ahead,
                tip - ahead * 0.6 - ahead.rot90() * 0.7,
                tip - ahead * 0.6 + ahead.rot90() * 0.7,
            ];
            painter.add(egui::Shape::convex_polygon(head, color, (1.0, egui::Color32::WHITE)));
            if is_active {
                marks::tag(
                    ui,
                    tip + vec2(16.0, 0.0),
                    Align2::LEFT_CENTER,
                    &format!("{} {}", handle.parameter, handle.value),
                    Colors::of(ui).text(),
                );
            }
            let Some(pointer) = grip.interact_pointer_pos().filter(|_| grip.dragged()) else {
                continue;
            };
            let start = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
            let (first, start, scale) =
                self.dragged.get_or_insert_with(|| (handle.clone(), start, (tip - base) / unit));
            let value = first.moved(f64::from((pointer - *start).dot(*scale) / scale.length_sq()));
            document.change_step(id, &format!("Change {}", first.parameter), |step| {
                step.set_argument(&first.parameter, value)
            });
        }
    }
}
