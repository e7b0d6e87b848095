//! A picture of any size: how it is cut into tiles, and put together again.

use egui::{Color32, Pos2, Rect, Theme, Ui, Vec2};
use image::RgbaImage;

use super::camera::Lens;
use super::lettering::Lettering;
use super::shot::{Subject, Tile};
use crate::gui::picture_options::{Ground, PictureOptions};
use crate::gui::theme::Colors;

/// Well within the limits of any GPU, and quick enough to keep the window alive between tiles.
const TILE: u32 = 1024;

/// One of the views that stand side by side in a picture.
pub(super) struct Pane {
    /// Its part of the picture, in the points of the labels.
    pub rect: Rect,
    pub lens: Lens,
}

/// All that goes into a picture besides its tiles.
pub(super) struct Print {
    size: [u32; 2],
    /// From top to bottom.
    backdrop: [Color32; 2],
    lettering: Lettering,
}

impl Print {
    /// Each subject keeps all that the window shows of it, and gets more around that if the picture
    /// has another shape.
    pub fn plan(
        ui: &Ui,
        subjects: &[&Subject],
        options: PictureOptions,
        mut label: impl FnMut(&Ui, &[Pane]),
    ) -> (Self, Vec<Tile>) {
        let [width, height] = options.size;
        let (theme, backdrop) = match options.ground {
            Ground::AsShown => (ui.ctx().theme(), Colors::of(ui).sky),
            Ground::White => (Theme::Light, [Color32::WHITE; 2]),
            Ground::Transparent => (Theme::Light, [Color32::TRANSPARENT; 2]),
        };
        let (size, count) = (Vec2::new(width as f32, height as f32), subjects.len() as u32);
        let shown = subjects.iter().fold(Vec2::ZERO, |most, it| most.max(it.lens.rect.size()));
        let scale = (size / Vec2::new(count as f32, 1.0) / shown).min_elem();
        // Text stays readable in a thumbnail, and within its atlas on a poster.
        let text_scale = scale.clamp(0.75, 24.0);

        let (mut tiles, mut panes) = (Vec::new(), Vec::new());
        for (number, &subject) in (0..).zip(subjects) {
            let columns = number * width / count..(number + 1) * width / count;
            let pixels = rect([columns.start, 0], [columns.end - columns.start, height]);
            let view = Rect::from_center_size(pixels.center(), subject.lens.rect.size() * scale);
            let lens = subject.lens.moved_to(view / scale);
            let whole = Subject {
                lens: lens.cropped_to(pixels / scale),
                colors: Colors::of_theme(theme),
                has_grid: options.has_grid,
                ..subject.clone()
            };
            for top in (0..height).step_by(TILE as usize) {
                for left in columns.clone().step_by(TILE as usize) {
                    let (corner, size) =
                        ([left, top], [TILE.min(columns.end - left), TILE.min(height - top)]);
                    let lens = lens.cropped_to(rect(corner, size) / scale);
                    let (whole, pixels_per_point) = (whole.clone(), scale);
                    tiles.push(Tile { whole, lens, corner, size, pixels_per_point });
                }
            }
            panes.push(Pane { rect: pixels / text_scale, lens: lens.moved_to(view / text_scale) });
        }
        let lettering =
            Lettering::new(ui.ctx(), theme, size / text_scale, text_scale, |ui| label(ui, &panes));
        (Self { size: options.size, backdrop, lettering }, tiles)
    }

    pub fn blank(&self) -> RgbaImage {
        RgbaImage::new(self.size[0], self.size[1])
    }

    /// Takes the tiles as they were drawn, with premultiplied alpha, and gives plain colours.
    pub fn finish(&self, picture: &mut RgbaImage) {
        self.lettering.print_on(picture);
        let [top, bottom] = self.backdrop;
        for (row, pixels) in picture.enumerate_rows_mut() {
            let backdrop = top.lerp_to_gamma(bottom, row as f32 / self.size[1] as f32);
            for (.., pixel) in pixels {
                let [red, green, blue, alpha] = pixel.0;
                let drawn = Color32::from_rgba_premultiplied(red, green, blue, alpha);
                pixel.0 = backdrop.blend(drawn).to_srgba_unmultiplied();
            }
        }
    }

    pub fn is_opaque(&self) -> bool {
        self.backdrop[0].is_opaque()
    }
}

fn rect([left, top]: [u32; 2], [width, height]: [u32; 2]) -> Rect {
    Rect::from_min_size(Pos2::new(left as f32, top as f32), Vec2::new(width as f32, height as f32))
}
