//! An arrow to drag, of one size on the screen however far away it is.

use egui::accesskit::Role;
use egui::{Color32, CursorIcon, Pos2, Rect, Response, Sense, Shape, Ui, Vec2, WidgetInfo};
use glam::DVec3;

use super::projection::Projection;

/// On the screen, in points, when the arrow is seen from the side.
const LENGTH: f32 = 64.0;
/// An arrow that looks shorter than this points at the eye, and cannot be dragged along itself.
const LEAST_LENGTH: f32 = 8.0;
const GRIP_SIZE: f32 = 24.0;

pub(super) struct Arrow {
    pub base: Pos2,
    pub tip: Pos2,
    /// Its length in the model.
    pub length: f32,
}

impl Arrow {
    pub fn new(projection: &Projection<'_>, origin: DVec3, direction: DVec3) -> Option<Self> {
        let (lens, origin) = (projection.lens, projection.in_scene(origin));
        let length = LENGTH * lens.point_size(origin.distance(lens.eye()));
        let end = origin + direction.normalize().as_vec3() * length;
        Some(Self { base: lens.project(origin)?, tip: lens.project(end)?, length })
    }

    pub fn is_within_reach(&self, viewport: Rect) -> bool {
        self.tip.distance(self.base) >= LEAST_LENGTH && viewport.contains(self.tip)
    }

    pub fn grip(&self, ui: &Ui, name: &str) -> Response {
        let area = Rect::from_center_size(self.tip, Vec2::splat(GRIP_SIZE));
        let grip = ui.interact(area, ui.make_persistent_id(name), Sense::drag());
        grip.widget_info(|| WidgetInfo::labeled(Role::Slider, true, name));
        grip.on_hover_cursor(CursorIcon::Grab)
    }

    pub fn paint(&self, ui: &Ui, viewport: Rect, color: Color32, is_active: bool) {
        let ahead = (self.tip - self.base).normalized() * if is_active { 12.0 } else { 10.0 };
        let neck = self.tip - ahead * 0.6;
        let barb = ahead.rot90() * 0.7;
        let head = vec![self.tip + ahead, neck - barb, neck + barb];
        let painter = ui.painter_at(viewport);
        painter.line_segment([self.base, self.tip], (3.0, color));
        painter.add(Shape::convex_polygon(head, color, (1.0, Color32::WHITE)));
    }
}
