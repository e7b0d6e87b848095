//! Paints pictures: fitted into a panel, or to scroll and zoom.

use egui::accesskit::Role;
use egui::scroll_area::{DragScroll, ScrollSource};
use egui::style::ScrollStyle;
use egui::{
    Align2, CursorIcon, Mesh, Painter, Pos2, Rect, Response, ScrollArea, Sense, Stroke, StrokeKind,
    Ui, Vec2, WidgetInfo,
};

use super::fields;
use super::spotlight::Spotlight;
use super::theme::{Colors, color32, font};
use crate::explain::Thumbnail;
use crate::gmap::Color;
use crate::picture::{Action, Ink, LEGIBLE_SCALE, Picture, Shape, Spot, edge_width, face_opacity};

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
    last_scale: Option<f32>,
    scrolled: Vec2,
    /// A point of the picture that is to be scrolled into view.
    wanted: Option<Vec2>,
}

/// What the user does with a picture.
pub(super) struct Shown {
    /// The one under the pointer.
    pub spot: Option<Spot>,
    pub action: Option<Action>,
}

impl Canvas {
    /// The size of a picture that would fill the room that is left.
    pub fn room(ui: &Ui) -> glam::Vec2 {
        let room = ui.available_size_before_wrap() - Vec2::splat(2.0 * MARGIN + BAR_ROOM);
        glam::vec2(room.x, room.y).floor()
    }

    pub fn reveal(&mut self, point: glam::Vec2) {
        self.wanted = Some(vector(point));
    }

    /// Stops fitting the picture to the room.
    pub fn keep_scale(&mut self) {
        self.scale = self.last_scale;
    }

    /// Fills the room that is left.
    pub fn show(&mut self, ui: &mut Ui, picture: &Picture, name: &str) -> Shown {
        let room = ui.available_rect_before_wrap();
        ui.painter().rect_filled(room, 5.0, Colors::of(ui).paper);
        let scale = self.zoom(ui, room, first_scale(picture, room.size()));
        let size = vector(picture.size) * scale + Vec2::splat(2.0 * MARGIN);
        self.last_scale = Some(scale);
        if let Some(point) = self.wanted.take().map(|point| point * scale + Vec2::splat(MARGIN))
            && !Rect::from_min_size(self.scrolled.to_pos2(), room.size()).contains(point.to_pos2())
        {
            self.scrolled = point - room.size() / 2.0;
        }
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
            let origin = whole.min + Vec2::splat(MARGIN);
            let action = buttons(ui, picture, origin, scale, visible);
            let spot = paint_with_spot(ui, picture, origin, scale, &response);
            if size.x > visible.width() || size.y > visible.height() {
                hint(ui, visible);
            }
            (response, Shown { spot, action })
        });
        let (response, done) = shown.inner;
        let farthest = (size - shown.inner_rect.size()).max(Vec2::ZERO);
        let dragged =
            (shown.state.clamped_offset() - response.drag_delta()).clamp(Vec2::ZERO, farthest);
        self.scrolled = fields::cancellable(&response, self.scrolled, dragged);
        if response.double_clicked() {
            *self = Self::default();
        }
        done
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
    fitting.y.max(LEGIBLE_SCALE).min(fitting.x).clamp(0.4, 1.0)
}

/// Those that are in view. Returns what the clicked one asks for.
fn buttons(ui: &Ui, picture: &Picture, origin: Pos2, scale: f32, visible: Rect) -> Option<Action> {
    let mut action = None;
    for (index, button) in picture.buttons.iter().enumerate() {
        let center = origin + vector(button.center) * scale;
        let rect = Rect::from_center_size(center, vector(button.size) * scale);
        if !visible.intersects(rect) {
            continue;
        }
        let response = ui.interact(rect, ui.make_persistent_id(("button", index)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &button.name));
        if response.hovered() || response.has_focus() {
            ui.painter_at(visible).rect_filled(rect, 4.0, Colors::of(ui).hovered);
        }
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(&button.name).clicked()
        {
            action = Some(button.action);
        }
    }
    action
}

fn hint(ui: &Ui, visible: Rect) {
    let (colors, painter) = (Colors::of(ui), ui.painter_at(visible));
    let text = "Drag or scroll to pan · Ctrl+wheel to zoom".to_owned();
    let text = painter.layout_no_wrap(text, font(10.5, false), colors.weak());
    let corner = visible.right_bottom() - Vec2::new(8.0, 4.0);
    let place = Align2::RIGHT_BOTTOM.anchor_size(corner, text.size());
    painter.rect_filled(place.expand(3.0), 3.0, colors.paper);
    painter.galley(place.min, text, colors.weak());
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
    let frame = |spot: &Spot| {
        Rect::from_center_size(origin + vector(spot.center) * scale, vector(spot.size) * scale)
    };
    let pointer = response.hover_pos()?;
    let spot = picture.spots.iter().find(|spot| frame(spot).contains(pointer))?;
    let radius = if spot.size.y < 30.0 { 12.0 } else { 7.0 };
    painter.rect_stroke(
        frame(spot),
        radius * scale,
        (2.5, Spotlight::POINTED),
        StrokeKind::Outside,
    );
    Some(*spot)
}

fn paint(ui: &Ui, painter: &Painter, picture: &Picture, origin: Pos2, scale: f32) {
    let (colors, place) = (Colors::of(ui), |at: &glam::Vec2| origin + vector(*at) * scale);
    let paper = Color([colors.paper.r(), colors.paper.g(), colors.paper.b()]);
    let view = painter.clip_rect().expand(40.0);
    for shape in picture.shapes.iter().filter(|shape| may_be_in(shape, view, place)) {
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
            Shape::Text { at, text, size, ink, is_centered, is_bold } => {
                let anchor = if *is_centered { Align2::CENTER_CENTER } else { Align2::LEFT_CENTER };
                // Few distinct sizes keep the font atlas small while zooming.
                let size = (size * scale * 2.0).round().max(2.0) / 2.0;
                painter.text(place(at), anchor, text, font(size, *is_bold), colors.ink(*ink));
            }
            Shape::Thumbnail { corner, side, thumbnail } => {
                let square = Rect::from_min_size(place(corner), Vec2::splat(side * scale));
                paint_thumbnail(painter, thumbnail, square, scale, colors);
            }
        }
    }
}

fn may_be_in(shape: &Shape, view: Rect, place: impl Fn(&glam::Vec2) -> Pos2) -> bool {
    let bounds = |points: &[glam::Vec2]| {
        points.iter().fold(Rect::NOTHING, |rect, point| rect.union(Rect::from_pos(place(point))))
    };
    match shape {
        Shape::Line { points, .. } => bounds(points).intersects(view),
        Shape::Triangle { corners, .. } => bounds(corners).intersects(view),
        Shape::Frame { center, size, .. } => {
            bounds(&[*center - *size / 2.0, *center + *size / 2.0]).intersects(view)
        }
        Shape::Thumbnail { corner, side, .. } => {
            bounds(&[*corner, *corner + *side]).intersects(view)
        }
        Shape::Text { at, .. } => view.y_range().contains(place(at).y),
    }
}

fn paint_thumbnail(
    painter: &Painter,
    thumbnail: &Thumbnail,
    square: Rect,
    scale: f32,
    colors: Colors,
) {
    let (place, ink) = (|at: glam::Vec2| square.lerp_inside(vector(at)), colors.ink(Ink::Orbit));
    let lines = |edges: &[[glam::Vec2; 2]], stroke: Stroke| {
        painter.extend(edges.iter().map(|ends| egui::Shape::line_segment(ends.map(place), stroke)));
    };
    lines(&thumbnail.context, Stroke::new(0.5 * scale, colors.weak().gamma_multiply(0.8)));
    let mut faces = Mesh::default();
    for &corner in thumbnail.triangles.as_flattened() {
        faces.indices.push(faces.vertices.len() as u32);
        faces.colored_vertex(place(corner), ink.gamma_multiply(face_opacity(thumbnail)));
    }
    painter.add(faces);
    lines(&thumbnail.edges, Stroke::new(edge_width(thumbnail) * scale, ink));
    if let Some(dot) = thumbnail.dot {
        painter.circle_filled(place(dot), 3.0 * scale, ink);
    }
}
