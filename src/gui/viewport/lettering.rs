//! Labels for a picture of any size. They are laid out by an egui of their own, and need no GPU.

use egui::epaint::{Primitive, Vertex};
use egui::{Color32, ColorImage, Mesh, Pos2, RawInput, Rect, Theme, Ui, Vec2, ViewportId};
use image::RgbaImage;

use crate::gui::theme;

pub(super) struct Lettering {
    meshes: Vec<Mesh>,
    glyphs: ColorImage,
    pixels_per_point: f32,
}

impl Lettering {
    /// `size` is in points. `window` lends the fonts that it has found on the system.
    pub fn new(
        window: &egui::Context,
        theme: Theme,
        size: Vec2,
        pixels_per_point: f32,
        paint: impl FnMut(&mut Ui),
    ) -> Self {
        let context = egui::Context::default();
        theme::install(&context);
        context.set_theme(theme);
        for font in window.fonts(|fonts| fonts.discovered_fonts().to_vec()) {
            context.add_font(font);
        }
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size)),
            max_texture_side: Some(4096),
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(pixels_per_point);
        let mut output = context.run_ui(input, paint);
        output.textures_delta.clear();
        let mut meshes = Vec::new();
        for clipped in context.tessellate(output.shapes, pixels_per_point) {
            if let Primitive::Mesh(mesh) = clipped.primitive {
                meshes.push(mesh);
            }
        }
        Self { meshes, glyphs: context.fonts(|fonts| fonts.image()), pixels_per_point }
    }

    /// The picture has premultiplied alpha.
    pub fn print_on(&self, picture: &mut RgbaImage) {
        for mesh in &self.meshes {
            for triangle in mesh.indices.as_chunks().0 {
                self.print_triangle(triangle.map(|at| mesh.vertices[at as usize]), picture);
            }
        }
    }

    fn print_triangle(&self, vertices: [Vertex; 3], picture: &mut RgbaImage) {
        let corners = vertices.map(|vertex| vertex.pos * self.pixels_per_point);
        let area = |a: Pos2, b: Pos2, c: Pos2| (b - a).rot90().dot(c - a);
        let ([a, b, c], around) = (corners, Rect::from_points(&corners));
        for y in around.top() as u32..picture.height().min(around.bottom().ceil() as u32) {
            for x in around.left() as u32..picture.width().min(around.right().ceil() as u32) {
                // A little off the middle, which would lie in both triangles of a square.
                let at = Pos2::new(x as f32 + 0.51, y as f32 + 0.47);
                let shares =
                    [area(at, b, c), area(a, at, c), area(a, b, at)].map(|it| it / area(a, b, c));
                if shares.iter().all(|share| (0.0..=1.0).contains(share)) {
                    let pixel = picture.get_pixel_mut(x, y);
                    let [red, green, blue, alpha] = pixel.0;
                    let below = Color32::from_rgba_premultiplied(red, green, blue, alpha);
                    pixel.0 = below.blend(self.ink(vertices, shares)).to_array();
                }
            }
        }
    }

    fn ink(&self, vertices: [Vertex; 3], shares: [f32; 3]) -> Color32 {
        let (mut place, mut color) = (Vec2::ZERO, [0.0; 4]);
        for (vertex, share) in vertices.into_iter().zip(shares) {
            place += vertex.uv.to_vec2() * share;
            for (sum, channel) in color.iter_mut().zip(vertex.color.to_array()) {
                *sum += f32::from(channel) * share;
            }
        }
        let texel = |axis: usize| {
            let size = self.glyphs.size[axis];
            ((place[axis] * size as f32) as usize).min(size - 1)
        };
        let [red, green, blue, alpha] = color.map(|channel| channel.round() as u8);
        Color32::from_rgba_premultiplied(red, green, blue, alpha)
            * self.glyphs[(texel(0), texel(1))]
    }
}
