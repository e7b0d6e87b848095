//! Paints icons, alone or as buttons.

use egui::accesskit::Role;
use egui::{Mesh, Painter, Rect, Response, Sense, Shape, Ui, Vec2, WidgetInfo, vec2};

use super::theme::Colors;
use crate::icon::{Icon, Pen};

pub(super) const BUTTON_SIDE: f32 = 28.0;

/// Fills a square with an icon.
pub(super) fn paint(painter: &Painter, icon: Icon, rect: Rect, colors: Colors, is_dimmed: bool) {
    let scale = rect.width() / Icon::SIDE;
    let (ink, accent) = match is_dimmed {
        true => (colors.weak().gamma_multiply(0.6), colors.weak().gamma_multiply(0.6)),
        false => (colors.text().lerp_to_gamma(colors.weak(), 0.35), colors.accent),
    };
    let corner = rect.min.round();
    for stroke in icon.strokes() {
        let points: Vec<_> =
            stroke.points.iter().map(|point| corner + vec2(point.x, point.y) * scale).collect();
        if stroke.pen == Pen::Fill {
            let mut fan = Mesh::default();
            for &point in &points {
                fan.colored_vertex(point, accent.gamma_multiply(0.3));
            }
            for last in 2..points.len() as u32 {
                fan.add_triangle(0, last - 1, last);
            }
            painter.add(fan);
        }
        painter.add(match stroke.pen {
            Pen::Line => Shape::line(points, (1.1, ink)),
            Pen::Loop | Pen::Fill => Shape::closed_line(points, (1.1, ink)),
            Pen::Mark => Shape::line(points, (1.6, accent)),
        });
    }
}

/// A button that shows only an icon. `name` is for screen readers.
pub(super) fn button(ui: &mut Ui, icon: Icon, name: &str, is_on: bool) -> Response {
    let (_, response) = ui.allocate_exact_size(Vec2::splat(BUTTON_SIDE), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), is_on, name));
    paint_button(ui, &response, icon, is_on, !ui.is_enabled());
    response
}

pub(super) fn paint_button(ui: &Ui, button: &Response, icon: Icon, is_on: bool, is_dimmed: bool) {
    let colors = Colors::of(ui);
    if is_on || button.hovered() || button.has_focus() {
        let fill = if is_on { colors.selected } else { colors.hovered };
        ui.painter().rect_filled(button.rect, 4.0, fill);
    }
    let square = Rect::from_center_size(button.rect.center(), Vec2::splat(20.0));
    paint(ui.painter(), icon, square, colors, is_dimmed);
}
