//! A sheet on the screen. The wheel zooms, a drag moves it, and a double click shows all of it.

use egui::emath::Rot2;
use egui::epaint::TextShape;
use egui::{Color32, Mesh, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, vec2};
use glam::DVec2;

use crate::document::SheetPreview;
use crate::gui::bidi::in_visual_order;
use crate::gui::theme::{color32, font};
use crate::sheet::{Mark, Text};
use crate::unit::decimal;

const MAX_ZOOM: f32 = 24.0;
/// In points. Thinner lines would fade away.
const THINNEST: f32 = 0.4;
/// How far a line of text reaches below its baseline, in ems.
const DESCENT: f32 = 0.24;

pub(super) struct Preview {
    /// At 1, the whole sheet is seen.
    zoom: f32,
    /// From the middle of the room to that of the sheet.
    shift: Vec2,
}

impl Default for Preview {
    fn default() -> Self {
        Self { zoom: 1.0, shift: Vec2::ZERO }
    }
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, preview: &SheetPreview) {
        let sheet = &preview.sheet;
        let (response, painter) = ui
            .allocate_painter(ui.available_size().max(Vec2::splat(16.0)), Sense::click_and_drag());
        let (room, size) = (response.rect, vec2(sheet.size.x as f32, sheet.size.y as f32));
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|it| it.zoom_delta() * (it.smooth_scroll_delta.y / 200.0).exp());
            let zoom = (self.zoom * factor).clamp(1.0, MAX_ZOOM);
            let pivot = pointer - room.center();
            self.shift = pivot + (self.shift - pivot) * zoom / self.zoom;
            self.zoom = zoom;
        }
        self.shift += response.drag_delta();
        if response.double_clicked() {
            *self = Self::default();
        }
        let shown_size = size * (room.shrink(4.0).size() / size).min_elem() * self.zoom;
        let slack = ((shown_size - room.size()) / 2.0).max(Vec2::ZERO);
        self.shift = self.shift.clamp(-slack, slack);
        let paper = Rect::from_center_size(room.center() + self.shift, shown_size);
        painter.rect_filled(room, 0.0, ui.visuals().widgets.inactive.bg_fill);
        painter.rect_filled(paper, 0.0, Color32::WHITE);
        paint(&painter, paper, preview);
        let (scale, title) = (decimal(sheet.scale, 3), &sheet.title);
        response.accessible_name(format!("Sheet {title} at 1:{scale}"));
    }
}

fn paint(painter: &Painter, paper: Rect, preview: &SheetPreview) {
    let per_millimetre = paper.width() / preview.sheet.size.x as f32;
    let place = |point: &DVec2| -> Pos2 {
        paper.left_bottom() + vec2(point.x as f32, -point.y as f32) * per_millimetre
    };
    for ((_, mark), triangles) in preview.sheet.marks.iter().zip(&preview.triangles) {
        match mark {
            Mark::Area { color, .. } => {
                let mut mesh = Mesh::default();
                for corner in triangles.as_flattened() {
                    mesh.indices.push(mesh.vertices.len() as u32);
                    mesh.colored_vertex(place(corner), color32(*color));
                }
                painter.add(mesh);
            }
            Mark::Lines { polylines, are_closed, pen, color } => {
                let stroke =
                    Stroke::new((*pen as f32 * per_millimetre).max(THINNEST), color32(*color));
                for polyline in polylines {
                    let points: Vec<_> = polyline.iter().map(place).collect();
                    if *are_closed {
                        painter.add(Shape::closed_line(points, stroke));
                    } else {
                        // One by one, since a sharp joint would grow a spike.
                        let segments = points.windows(2).map(|ends| [ends[0], ends[1]]);
                        painter.extend(segments.map(|ends| Shape::line_segment(ends, stroke)));
                    }
                }
            }
            Mark::Text(Text { text, at, size, angle }) => {
                // Few sizes, since each one is rasterized anew.
                let size = (2.0 * *size as f32 * per_millimetre).round().clamp(2.0, 400.0) / 2.0;
                let text = in_visual_order(text).into();
                let galley = painter.layout_no_wrap(text, font(size, false), Color32::BLACK);
                let clockwise = -angle.to_radians() as f32;
                let rise = vec2(0.0, DESCENT * size - galley.size().y);
                let corner = place(at) + Rot2::from_angle(clockwise) * rise;
                painter.add(TextShape::new(corner, galley, Color32::BLACK).with_angle(clockwise));
            }
        }
    }
}
