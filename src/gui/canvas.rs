//! Paints pictures: fitted into a panel, or to pan and zoom.

use egui::{Align2, Painter, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2};

use super::spotlight::Spotlight;
use super::theme::{Colors, color32, font};
use crate::gmap::Color;
use crate::picture::{Picture, Shape, Spot};

const MARGIN: f32 = 10.0;

fn vector(from: glam::Vec2) -> Vec2 {
    Vec2::new(from.x, from.y)
}

/// Shows a whole picture, made smaller if it is wider than the room.
pub(super) fn fitted(ui: &mut Ui, picture: &Picture, name: &str) {
    let scale = ((ui.available_width() - 2.0 * MARGIN) / picture.size.x).clamp(0.2, 1.0);
    let size = Vec2::new(ui.available_width(), picture.size.y * scale + 2.0 * MARGIN);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Image, true, name));
    ui.painter().rect_filled(rect, 5.0, Colors::of(ui).paper);
    paint(
        ui,
        &ui.painter_at(rect),
        picture,
        rect.center() - vector(picture.size) * scale / 2.0,
        scale,
    );
}

#[derive(Default)]
pub(super) struct Canvas {
    /// The offset and the scale, once the user has chosen them.
    view: Option<(Vec2, f32)>,
}

impl Canvas {
    /// Fills the room that is left. Returns the spot under the pointer.
    pub fn show(&mut self, ui: &mut Ui, picture: &Picture, name: &str) -> Option<Spot> {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Image, true, name));
        let room = (rect.size() - Vec2::splat(2.0 * MARGIN)) / vector(picture.size);
        let first = (Vec2::splat(MARGIN), room.y.max(0.85).min(room.x).clamp(0.4, 1.1));
        let (mut offset, mut scale) =
            self.view.filter(|_| !response.double_clicked()).unwrap_or(first);
        offset += response.drag_delta();
        if let Some(pointer) = response.hover_pos().map(|pointer| pointer - rect.min) {
            let (scroll, zoom) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            let zoomed = (scale * zoom).clamp(0.15, 4.0);
            (offset, scale) = (pointer + (offset + scroll - pointer) * zoomed / scale, zoomed);
        }
        self.view = Some((offset, scale)).filter(|&view| view != first);
        let (painter, origin) = (ui.painter_at(rect), rect.min + offset);
        painter.rect_filled(rect, 5.0, Colors::of(ui).paper);
        paint(ui, &painter, picture, origin, scale);
        let hint = "Drag or scroll to pan · Ctrl+wheel to zoom";
        painter.text(
            rect.right_top() + Vec2::new(-8.0, 5.0),
            Align2::RIGHT_TOP,
            hint,
            font(10.5, false),
            Colors::of(ui).weak(),
        );
        let frame = |spot: &Spot| {
            Rect::from_center_size(origin + vector(spot.center) * scale, vector(spot.size) * scale)
        };
        let pointer = response.hover_pos()?;
        let spot = picture.spots.iter().find(|spot| frame(spot).contains(pointer))?;
        painter.rect_stroke(
            frame(spot),
            12.0 * scale,
            (2.5, Spotlight::POINTED),
            StrokeKind::Outside,
        );
        Some(*spot)
    }
}

fn paint(ui: &Ui, painter: &Painter, picture: &Picture, origin: Pos2, scale: f32) {
    let (colors, place) = (Colors::of(ui), |at: &glam::Vec2| origin + vector(*at) * scale);
    let paper = Color([colors.paper.r(), colors.paper.g(), colors.paper.b()]);
    let rows = painter.clip_rect().y_range().expand(40.0);
    for shape in &picture.shapes {
        match shape {
            Shape::Line { points, ink, width, is_dashed } => {
                let (points, stroke): (Vec<_>, _) = (
                    points.iter().map(place).collect(),
                    Stroke::new(width * scale, colors.ink(*ink)),
                );
                match is_dashed {
                    true => painter.extend(egui::Shape::dashed_line(
                        &points,
                        stroke,
                        4.0 * scale,
                        3.0 * scale,
                    )),
                    false => _ = painter.line(points, stroke),
                }
            }
            Shape::Triangle { corners, ink } => {
                painter.add(egui::Shape::convex_polygon(
                    corners.iter().map(place).collect(),
                    colors.ink(*ink),
                    Stroke::NONE,
                ));
            }
            Shape::Frame { center, size, radius, ink, width } => {
                let (rect, fill) = (
                    Rect::from_center_size(place(center), vector(*size) * scale),
                    ink.tint(paper, colors.is_dark),
                );
                painter.rect(
                    rect,
                    radius * scale,
                    color32(fill),
                    (width * scale, colors.ink(*ink)),
                    StrokeKind::Middle,
                );
            }
            Shape::Text { at, text, size, ink, is_centered, is_bold }
                if rows.contains(place(at).y) =>
            {
                let anchor = if *is_centered { Align2::CENTER_CENTER } else { Align2::LEFT_CENTER };
                // Few distinct sizes keep the font atlas small while zooming.
                let size = (size * scale * 2.0).round().max(2.0) / 2.0;
                painter.text(place(at), anchor, text, font(size, *is_bold), colors.ink(*ink));
            }
            Shape::Text { .. } => {}
        }
    }
}
