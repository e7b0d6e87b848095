//! Draws references into a picture that holds the model and its depths.

use std::sync::Arc;

use eframe::glow::{self, HasContext};
use glam::{DAffine3, DMat4, DVec3, Mat4, Vec3, Vec4, dvec3};
use three_d::core::{
    Context, CoreError, DepthTest, Interpolation, Program, RenderStates, Texture2D,
    TextureDataType, VertexBuffer, Viewport, Wrapping, WriteMask,
};

use super::uploads::{Lines, Mesh, SIDES, Upload};
use crate::gui::theme::{Colors, layer_color};
use crate::gui::viewport::camera::Lens;
use crate::gui::viewport::programs::{BLENDED, SOLID};
use crate::reference::{Body, Content, Placed, Scan, SplatView, Splats};

/// While the camera moves, a cloud is drawn with at most so many points, at half the resolution.
const DRAFT_POINTS: usize = 400_000;
/// Then a mesh with more triangles than this is drawn as its vertices.
const DRAFT_TRIANGLES: usize = 60_000;
const MOST_POINTS: usize = 8_000_000;

/// In points of the screen.
const LINE_WIDTH: f32 = 1.2;
const LIFT: f32 = 3.0;

/// How the references of one picture are seen.
pub(in crate::gui) struct ReferencePass<'a> {
    pub lens: &'a Lens,
    /// The point of the model that the scene counts from.
    pub origin: DVec3,
    pub view: Viewport,
    pub pixels_per_point: f32,
    pub colors: Colors,
    pub is_draft: bool,
}

impl ReferencePass<'_> {
    /// `local` leads from the positions that are drawn to the coordinates of the content.
    fn scene_matrix(&self, placed: &Placed, local: DAffine3) -> DMat4 {
        (DAffine3::from_translation(-self.origin) * placed.transform * local).into()
    }

    /// A point of the scene is cut away if its dot product with this is above zero.
    fn section(&self) -> Vec4 {
        self.lens.section.map_or(Vec4::NEG_W, |section| section.normal.extend(-section.offset))
    }

    fn place(&self, program: &Program, placed: &Placed, local: DAffine3) {
        let matrix = |matrix: Mat4| three_d::core::Mat4::from(matrix.to_cols_array_2d());
        program.use_uniform("to_scene", matrix(self.scene_matrix(placed, local).as_mat4()));
        program.use_uniform("matrix", matrix(self.lens.matrix()));
        program.use_uniform("section", vector(self.section()));
    }

    fn lift(&self, program: &Program) {
        let eye = match self.lens.camera.is_orthographic {
            true => self.lens.camera.axes()[2].extend(0.0),
            false => self.lens.eye().extend(1.0),
        };
        program.use_uniform("eye", vector(eye));
        program.use_uniform("lift", LIFT * self.lens.point_size(1.0));
    }
}

fn vector(vector: Vec4) -> three_d::core::Vec4 {
    vector.to_array().into()
}

pub(in crate::gui) struct ReferencePainter {
    programs: Programs,
    /// Of the references that were drawn last.
    uploads: Vec<(Arc<Content>, Upload)>,
}

impl ReferencePainter {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        Ok(Self { programs: Programs::new(context)?, uploads: Vec::new() })
    }

    pub fn draw(&mut self, references: &[Placed], pass: &ReferencePass<'_>) {
        let Self { programs, uploads } = self;
        uploads
            .retain(|(content, _)| references.iter().any(|it| Arc::ptr_eq(&it.content, content)));
        let mut in_order: Vec<_> = references.iter().collect();
        // What lets other things show through comes after them.
        in_order.sort_by_key(|placed| match placed.content.body {
            Body::Scan(_) if placed.file.opacity == 1.0 => 0,
            Body::Image(_) => 1,
            Body::Linework(_) => 2,
            Body::Scan(_) => 3,
        });
        for placed in in_order {
            let known = uploads.iter().position(|(it, _)| Arc::ptr_eq(it, &placed.content));
            let at = known.unwrap_or_else(|| {
                uploads.push((
                    placed.content.clone(),
                    Upload::new(&programs.context, &placed.content),
                ));
                uploads.len() - 1
            });
            match (&uploads[at].1, &placed.content.body) {
                (Upload::Image(texture), _) => programs.image(placed, texture, pass),
                (Upload::Lines(lines), _) => programs.lines(placed, lines, pass),
                (Upload::Mesh(mesh), Body::Scan(scan))
                    if !pass.is_draft || scan.triangles.len() <= DRAFT_TRIANGLES =>
                {
                    programs.mesh(placed, scan, mesh, pass);
                }
                (_, Body::Scan(scan)) => programs.cloud(placed, scan, pass),
                _ => {}
            }
        }
    }
}

struct Programs {
    context: Context,
    image: Program,
    lines: Program,
    mesh: Program,
    cloud: Program,
    sides: VertexBuffer<[f32; 2]>,
}

impl Programs {
    fn new(context: &Context) -> Result<Self, CoreError> {
        macro_rules! program {
            ($name:literal) => {
                Program::from_source(
                    context,
                    include_str!(concat!("../shaders/reference_", $name, ".vert")),
                    include_str!(concat!("../shaders/reference_", $name, ".frag")),
                )?
            };
        }
        Ok(Self {
            context: context.clone(),
            image: program!("image"),
            lines: program!("lines"),
            mesh: program!("mesh"),
            cloud: program!("cloud"),
            sides: VertexBuffer::new_with_data(context, &SIDES),
        })
    }

    fn image(&self, placed: &Placed, texture: &Texture2D, pass: &ReferencePass<'_>) {
        let size = placed.content.extent.high;
        pass.place(&self.image, placed, DAffine3::from_scale(dvec3(size.x, size.y, 1.0)));
        pass.lift(&self.image);
        self.image.use_texture("picture", texture);
        self.image.use_uniform("opacity", placed.file.opacity as f32);
        self.image.use_vertex_attribute("side", &self.sides);
        self.image.draw_arrays(BLENDED, pass.view, SIDES.len() as u32);
    }

    fn lines(&self, placed: &Placed, lines: &Lines, pass: &ReferencePass<'_>) {
        let (program, Viewport { width, height, .. }) = (&self.lines, pass.view);
        pass.place(program, placed, DAffine3::from_translation(lines.center));
        pass.lift(program);
        program.use_uniform("size", three_d::core::Vec2::new(width as f32, height as f32));
        program.use_uniform("radius", LINE_WIDTH * pass.pixels_per_point / 2.0);
        let depth_test = if placed.is_in_front { DepthTest::Always } else { BLENDED.depth_test };
        let states = RenderStates { depth_test, ..BLENDED };
        for (at, layer) in placed.shown_layers() {
            let ink =
                layer_color(layer.color, pass.colors).gamma_multiply(placed.file.opacity as f32);
            program.use_uniform("ink", vector(ink.to_normalized_gamma_f32().into()));
            program.use_vertex_attribute("start", &lines.starts);
            program.use_vertex_attribute("end", &lines.ends);
            program.use_vertex_attribute("side", &lines.sides);
            let vertices = &lines.layers[at];
            // SAFETY: the range lies within the three buffers that have just been bound.
            program.draw_with(states, pass.view, || unsafe {
                self.context.draw_arrays(
                    glow::TRIANGLES,
                    vertices.start as i32,
                    vertices.len() as i32,
                );
            });
        }
    }

    fn mesh(&self, placed: &Placed, scan: &Scan, mesh: &Mesh, pass: &ReferencePass<'_>) {
        let [right, up, back] = pass.lens.camera.axes();
        let light: Vec3 = (back + 0.6 * up - 0.4 * right).normalize();
        pass.place(&self.mesh, placed, DAffine3::from_translation(scan.center));
        self.mesh.use_uniform("light", three_d::core::Vec3::from(light.to_array()));
        self.mesh.use_uniform("opacity", placed.file.opacity as f32);
        // Of a faded mesh only the nearest surface is blended, so its depths come first.
        let faded = [RenderStates { write_mask: WriteMask::DEPTH, ..SOLID }, BLENDED];
        for &states in if placed.file.opacity < 1.0 { &faded[..] } else { &[SOLID] } {
            self.mesh.use_vertex_attribute("corner", &mesh.corners);
            self.mesh.use_vertex_attribute("color", &mesh.colors);
            self.mesh.draw_elements(states, pass.view, &mesh.triangles);
        }
    }

    fn cloud(&self, placed: &Placed, scan: &Scan, pass: &ReferencePass<'_>) {
        let to_scene = pass.scene_matrix(placed, DAffine3::from_translation(scan.center));
        let is_reduced = pass.is_draft && scan.len() > DRAFT_POINTS / 4;
        let coarseness = if is_reduced { 2.0 * pass.pixels_per_point } else { 1.0 };
        let size = [pass.view.width, pass.view.height];
        let size = size.map(|pixels| (pixels as f32 / coarseness).ceil().max(1.0) as u32);
        let view = SplatView {
            matrix: (pass.lens.matrix().as_dmat4() * to_scene).as_mat4(),
            section: (to_scene.transpose() * pass.section().as_dvec4()).as_vec4(),
            size,
            budget: if is_reduced { DRAFT_POINTS } else { MOST_POINTS },
        };
        let splats = Splats::of(scan, &view);
        let (colors, depths) =
            (self.texture(size, &splats.colors), self.texture(size, &splats.depths));
        self.cloud.use_texture("colors", &colors);
        self.cloud.use_texture("depths", &depths);
        self.cloud.use_uniform("opacity", placed.file.opacity as f32);
        self.cloud.use_vertex_attribute("side", &self.sides);
        let states = if placed.file.opacity < 1.0 { BLENDED } else { SOLID };
        self.cloud.draw_arrays(states, pass.view, SIDES.len() as u32);
    }

    fn texture<T: TextureDataType>(&self, [width, height]: [u32; 2], pixels: &[T]) -> Texture2D {
        let (nearest, edge) = (Interpolation::Nearest, Wrapping::ClampToEdge);
        let texture = Texture2D::new_empty::<T>(
            &self.context,
            width,
            height,
            nearest,
            nearest,
            None,
            edge,
            edge,
        );
        texture.fill(pixels);
        texture
    }
}
