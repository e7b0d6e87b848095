//! Paints pictures: fitted into a panel, or to scroll and zoom.

use egui::accesskit::Role;
use egui::scroll_area::{DragScroll, ScrollSource};
use egui::style::ScrollStyle;
use egui::{
    Align2, Painter, Pos2, Rect, Response, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo,
};

use super::fields;
use super::spotlight::Spotlight;
use super::theme::{Colors, color32, font};
use crate::gmap::Color;
use crate::picture::{Picture, Shape, Spot};

const MARGIN: f32 = 10.0;
/// What a scroll bar takes, with its gap.
const BAR_ROOM: f32 = 12.0;

fn vector(from: glam::Vec2) -> Vec2 {
    Vec2::new(from.x, from.y)
}

/// Shows a whole picture, made smaller if it is wider than the room.
pub(super) fn fitted(ui: &mut Ui, picture: &Picture, name: &str) {
    let scale = ((ui.available_width() - 2.0 * MARGIN) / picture.size.x).clamp(0.2, 1.0);
    let size = Vec2::new(ui.available_width(), picture.size.y * scale + 2.0 * MARGIN);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    ui.painter().rect_filled(rect, 5.0, Colors::of(ui).paper);
    paint(
        ui,
        &ui.painter_at(rect),
        picture,
        rect.center() - vector(picture.size) * scale / 2.0,
        scale,
    );
}

/// A picture to scroll and zoom, which always stays in sight.
#[derive(Default)]
pub(super) struct Canvas {
    /// Once the user has zoomed.
    scale: Option<f32>,
    scrolled: Vec2,
}

impl Canvas {
    /// Fills the room that is left. Returns the spot under the pointer.
    pub fn show(&mut self, ui: &mut Ui, picture: &Picture, name: &str) -> Option<Spot> {
        let room = ui.available_rect_before_wrap();
        ui.painter().rect_filled(room, 5.0, Colors::of(ui).paper);
        let scale = self.zoom(ui, room, first_scale(picture, room.size()));
        let size = vector(picture.size) * scale + Vec2::splat(2.0 * MARGIN);
        // The bars take a little of the room, so the area has the last word on the far ends.
        let farthest = (size - room.size() + Vec2::splat(BAR_ROOM)).max(Vec2::ZERO);
        ui.spacing_mut().scroll = ScrollStyle { bar_width: 8.0, ..ScrollStyle::solid() };
        let area = ScrollArea::both()
            .auto_shrink(false)
            .animated(false)
            .scroll_source(ScrollSource { drag: DragScroll::Never, ..ScrollSource::ALL })
            .scroll_offset(self.scrolled.clamp(Vec2::ZERO, farthest));
        let shown = area.show_viewport(ui, |ui, window| {
            let (_, whole) = ui.allocate_space(size);
            let visible = window.translate(whole.min.to_vec2());
            let response =
                ui.interact(visible, ui.make_persistent_id("canvas"), Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
            let spot =
                paint_with_spot(ui, picture, whole.min + Vec2::splat(MARGIN), scale, &response);
            (response, spot)
        });
        let (response, spot) = shown.inner;
        let farthest = (size - shown.inner_rect.size()).max(Vec2::ZERO);
        let dragged =
            (shown.state.clamped_offset() - response.drag_delta()).clamp(Vec2::ZERO, farthest);
        self.scrolled = fields::cancellable(&response, self.scrolled, dragged);
        if response.double_clicked() {
            *self = Self::default();
        }
        spot
    }

    /// Takes Ctrl+wheel and pinching, about the pointer. Returns the scale.
    fn zoom(&mut self, ui: &Ui, room: Rect, first_scale: f32) -> f32 {
        let scale = self.scale.unwrap_or(first_scale);
        let factor = ui.input(|input| input.zoom_delta());
        let Some(pointer) = ui.ctx().pointer_hover_pos() else { return scale };
        if factor == 1.0 || !ui.rect_contains_pointer(room) {
            return scale;
        }
        let zoomed = (scale * factor).clamp(0.15, 4.0);
        let fixed = pointer - room.min - Vec2::splat(MARGIN);
        self.scrolled = (self.scrolled + fixed) * zoomed / scale - fixed;
        self.scale = Some(zoomed);
        zoomed
    }
}

/// As large as fits across, and legible even if that takes scrolling.
fn first_scale(picture: &Picture, room: Vec2) -> f32 {
    let fitting = (room - Vec2::splat(2.0 * MARGIN + BAR_ROOM)) / vector(picture.size);
    fitting.y.max(0.85).min(fitting.x).clamp(0.4, 1.1)
}

/// Outlines the spot under the pointer, and returns it.
fn paint_with_spot(
    ui: &Ui,
    picture: &Picture,
    origin: Pos2,
    scale: f32,
    response: &Response,
) -> Option<Spot> {
    let painter = ui.painter_at(response.rect);
    paint(ui, &painter, picture, origin, scale);
    painter.text(
        response.rect.right_top() + Vec2::new(-8.0, 5.0),
        Align2::RIGHT_TOP,
        "Drag or scroll to pan · Ctrl+wheel to zoom",
        font(10.5, false),
        Colors::of(ui).weak(),
    );
    let frame = |spot: &Spot| {
        Rect::from_center_size(origin + vector(spot.center) * scale, vector(spot.size) * scale)
    };
    let pointer = response.hover_pos()?;
    let spot = picture.spots.iter().find(|spot| frame(spot).contains(pointer))?;
    painter.rect_stroke(frame(spot), 12.0 * scale, (2.5, Spotlight::POINTED), StrokeKind::Outside);
    Some(*spot)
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
