//! A shape before and after a change, which can be turned by dragging.

use egui::accesskit::Role;
use egui::{
    Align2, Color32, ColorImage, Rect, Sense, TextureHandle, TextureOptions, Ui, Vec2, WidgetInfo,
    pos2, vec2,
};
use glam::{DVec3, Quat};

use crate::gui::spotlight::Spotlight;
use crate::gui::theme::{Colors, color32, font};
use crate::picture::FigurePair;

const SIDE: f32 = 210.0;
const ARROW_ROOM: f32 = 24.0;
/// Pixels to a point. The picture is smoothed by being shown smaller.
const FINENESS: f32 = 2.0;
/// Radians to a point.
const TURN_SPEED: f32 = 0.012;

pub(super) struct Figures<Key> {
    /// About the upright, and then about the horizontal.
    angles: Vec2,
    drawn: Option<(Key, Vec2, [TextureHandle; 2])>,
}

impl<Key: PartialEq> Figures<Key> {
    pub const WIDTH: f32 = 2.0 * SIDE + ARROW_ROOM;

    pub fn new() -> Self {
        Self { angles: vec2(-0.55, 0.45), drawn: None }
    }

    /// The pictures are drawn again when `key` changes. `marks` are numbered points for each.
    pub fn show(&mut self, ui: &mut Ui, key: Key, pair: &FigurePair, marks: &[Vec<(u32, DVec3)>]) {
        let (room, response) = ui.allocate_exact_size(vec2(Self::WIDTH, SIDE), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Before and after"));
        self.angles += response.drag_delta() * TURN_SPEED;
        self.angles.y = self.angles.y.clamp(-1.5, 1.5);
        let turn = Quat::from_rotation_x(self.angles.y) * Quat::from_rotation_y(self.angles.x);
        self.drawn.take_if(|(drawn, angles, _)| *drawn != key || *angles != self.angles);
        let (.., textures) =
            self.drawn.get_or_insert_with(|| (key, self.angles, textures(ui, pair, turn)));

        let (painter, colors) = (ui.painter_at(room), Colors::of(ui));
        painter.rect_filled(room, 5.0, colors.paper);
        painter.text(room.center(), Align2::CENTER_CENTER, "→", font(17.0, false), colors.weak());
        for (at, texture) in textures.iter().enumerate() {
            let corner = room.min + vec2(at as f32 * (SIDE + ARROW_ROOM), 0.0);
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            let square = Rect::from_min_size(corner, Vec2::splat(SIDE));
            painter.image(texture.id(), square, whole, Color32::WHITE);
            for &(number, point) in marks.get(at).into_iter().flatten() {
                let place = pair.figures[at].place(point, turn) * SIDE;
                let place = corner + vec2(place.x, place.y);
                let text =
                    painter.layout_no_wrap(number.to_string(), font(11.0, true), Color32::WHITE);
                let tag = Rect::from_center_size(place, text.size());
                painter.rect_filled(tag.expand2(vec2(4.0, 1.0)), 8.0, Spotlight::POINTED);
                painter.galley(tag.min, text, Color32::WHITE);
            }
        }
        response.on_hover_cursor(egui::CursorIcon::Grab);
    }
}

fn textures(ui: &Ui, pair: &FigurePair, turn: Quat) -> [TextureHandle; 2] {
    let side = (SIDE * FINENESS) as usize;
    pair.figures.each_ref().map(|figure| {
        let pixels = figure.draw(turn, side).into_iter();
        let pixels = pixels.map(|color| color.map_or(Color32::TRANSPARENT, color32)).collect();
        ui.ctx().load_texture("figure", ColorImage::new([side; 2], pixels), TextureOptions::LINEAR)
    })
}
