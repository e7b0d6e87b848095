//! The lines and points of a sketch, which show through whatever is built on it.

use egui::{Color32, Ui};
use glam::DVec3;

use crate::gui::spotlight::Spotlight;
use crate::gui::viewport::projection::Projection;

pub(super) fn polyline(ui: &Ui, projection: &Projection<'_>, corners: &[DVec3], color: Color32) {
    let painter = ui.painter_at(projection.lens.rect);
    for line in corners.windows(2).filter_map(|ends| projection.line([ends[0], ends[1]])) {
        painter.line_segment(line, (2.0, color));
    }
}

pub(super) fn dot(ui: &Ui, projection: &Projection<'_>, point: DVec3, is_active: bool) {
    let Some(at) = projection.point(point) else { return };
    let (radius, color) =
        if is_active { (6.0, Spotlight::POINTED) } else { (4.0, Spotlight::SELECTED) };
    ui.painter_at(projection.lens.rect).circle(at, radius, color, (1.5, Color32::WHITE));
}
