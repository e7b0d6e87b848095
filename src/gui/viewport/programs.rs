//! The shaders, and one way to call each.

use egui::Color32;
use three_d::core::{
    Blend, BlendEquationType, BlendMultiplierType, Context, CoreError, DepthTest, Mat3, Mat4,
    Program, RenderStates, Texture2D, Vec2, Vec4, VertexBuffer, Viewport, WriteMask,
};

use super::buffers::Buffers;
use super::camera::Lens;
use super::shot::Subject;
use crate::picture::Ink;

const SOLID: RenderStates = RenderStates {
    write_mask: WriteMask::COLOR_AND_DEPTH,
    depth_test: DepthTest::Less,
    blend: Blend::Disabled,
    cull: three_d::core::Cull::None,
};
const BLENDED: RenderStates = RenderStates {
    write_mask: WriteMask::COLOR,
    blend: Blend::Enabled {
        source_rgb_multiplier: BlendMultiplierType::One,
        source_alpha_multiplier: BlendMultiplierType::One,
        destination_rgb_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
        destination_alpha_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
        rgb_equation: BlendEquationType::Add,
        alpha_equation: BlendEquationType::Add,
    },
    ..SOLID
};
const OVERLAID: RenderStates = RenderStates { depth_test: DepthTest::Always, ..BLENDED };

fn shares(color: Color32) -> Vec4 {
    color.to_normalized_gamma_f32().into()
}

/// What the drawings of one pass share.
pub(super) struct Pass<'a> {
    pub lens: &'a Lens,
    pub view: Viewport,
    pub pixels_per_point: f32,
    /// Highlights are drawn onto the finished picture.
    pub is_overlay: bool,
}

/// How the links by label, the edges and the dots are drawn.
pub(super) struct Pens {
    pub colors: [Color32; 6],
    /// In points.
    pub widths: [f32; 6],
}

pub(super) struct Programs {
    faces: Program,
    planes: Program,
    strokes: Program,
    grid: Program,
    screen: Program,
    /// The two triangles of a rectangle, from 0 to 1 along it and from -1 to 1 across.
    sides: VertexBuffer<[f32; 2]>,
}

impl Programs {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        let program = |vertex, fragment: &str| Program::from_source(context, vertex, fragment);
        let with_common = |fragment| [include_str!("shaders/common.frag"), fragment].concat();
        let faces = include_str!("shaders/faces.vert");
        let sides = [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, -1.0], [1.0, 1.0], [0.0, 1.0]];
        Ok(Self {
            faces: program(faces, &with_common(include_str!("shaders/faces.frag")))?,
            planes: program(
                include_str!("shaders/planes.vert"),
                include_str!("shaders/planes.frag"),
            )?,
            strokes: program(
                include_str!("shaders/strokes.vert"),
                &with_common(include_str!("shaders/strokes.frag")),
            )?,
            grid: program(include_str!("shaders/grid.vert"), include_str!("shaders/grid.frag"))?,
            screen: program(
                include_str!("shaders/screen.vert"),
                include_str!("shaders/screen.frag"),
            )?,
            sides: VertexBuffer::new_with_data(context, &sides),
        })
    }

    /// Must come before faces and strokes. `planes` is what [`Self::planes`] has drawn.
    pub fn begin(&self, pass: &Pass<'_>, planes: &Texture2D) {
        let view = pass.view;
        for program in [&self.faces, &self.strokes] {
            use_lens(program, pass.lens);
            program.use_uniform("is_overlay", i32::from(pass.is_overlay));
            program.use_uniform("corner_of_view", Vec2::new(view.x as f32, view.y as f32));
            program.use_texture("planes", planes);
        }
        let axes = pass.lens.camera.axes().map(|axis| axis.to_array());
        self.faces.use_uniform("axes", Mat3::from(axes));
        self.strokes.use_uniform("size", Vec2::new(view.width as f32, view.height as f32));
    }

    /// Draws for each pixel the plane of the face that is seen there.
    pub fn planes(&self, pass: &Pass<'_>, buffers: &Buffers) {
        if buffers.corners.vertex_count() == 0 {
            return;
        }
        use_lens(&self.planes, pass.lens);
        self.planes.use_uniform("pixel_size", pass.lens.point_size(1.0) / pass.pixels_per_point);
        self.planes.use_vertex_attribute("corner", &buffers.corners);
        self.planes.draw_arrays(SOLID, pass.view, buffers.corners.vertex_count());
    }

    /// `color` is that of unpainted faces, and in an overlay that of all.
    pub fn faces(&self, pass: &Pass<'_>, buffers: &Buffers, color: Color32) {
        if buffers.corners.vertex_count() == 0 {
            return;
        }
        self.faces.use_uniform("unpainted", shares(color));
        self.faces.use_vertex_attribute("corner", &buffers.corners);
        self.faces.use_vertex_attribute("normal", &buffers.normals);
        self.faces.use_vertex_attribute("color", &buffers.colors);
        let states = if pass.is_overlay { OVERLAID } else { SOLID };
        self.faces.draw_arrays(states, pass.view, buffers.corners.vertex_count());
    }

    pub fn strokes(&self, pass: &Pass<'_>, buffers: &Buffers, pens: &Pens, opacity: f32) {
        if buffers.pens.instance_count() == 0 || opacity <= 0.0 {
            return;
        }
        let widths = pens.widths.map(|width| width * pass.pixels_per_point);
        self.strokes.use_uniform_array("colors", &pens.colors.map(shares));
        self.strokes.use_uniform_array("widths", &widths);
        self.strokes.use_uniform("opacity", opacity);
        self.strokes.use_vertex_attribute("side", &self.sides);
        self.strokes.use_instance_attribute("start", &buffers.starts);
        self.strokes.use_instance_attribute("end", &buffers.ends);
        self.strokes.use_instance_attribute("pen", &buffers.pens);
        self.strokes.draw_arrays_instanced(OVERLAID, pass.view, 6, buffers.pens.instance_count());
    }

    /// Lays a finished picture over the sky.
    pub fn screen(&self, picture: &Texture2D, sky: [Color32; 2], view: Viewport) {
        self.screen.use_texture("picture", picture);
        self.screen.use_uniform_array("sky", &sky.map(shares));
        self.screen.use_vertex_attribute("side", &self.sides);
        self.screen.draw_arrays(RenderStates { blend: Blend::Disabled, ..OVERLAID }, view, 6);
    }

    pub fn grid(&self, Subject { lens, scene, colors, .. }: &Subject, view: Viewport) {
        let (camera, zero) = (lens.camera, (-scene.origin()).as_vec3());
        let inks = [
            colors.text().gamma_multiply(0.24),
            colors.ink(Ink::Link(1)).gamma_multiply(0.7),
            colors.ink(Ink::Link(2)).gamma_multiply(0.7),
        ];
        self.grid.use_uniform("matrix", Mat4::from(lens.matrix().to_cols_array_2d()));
        self.grid.use_uniform(
            "patch_of_ground",
            Vec4::new(camera.target.x, zero.y, camera.target.z, 1.4 * camera.distance),
        );
        self.grid.use_uniform("spacing", 10_f32.powf((camera.distance / 6.0).log10().floor()));
        self.grid.use_uniform("zero", Vec2::new(zero.x, zero.z));
        self.grid.use_uniform_array("inks", &inks.map(shares));
        self.grid.use_vertex_attribute("side", &self.sides);
        self.grid.draw_arrays(BLENDED, view, 6);
    }
}

fn use_lens(program: &Program, lens: &Lens) {
    let section = match lens.section {
        Some(section) => section.normal.extend(section.offset).to_array(),
        None => [0.0, 0.0, 0.0, 1.0],
    };
    program.use_uniform("matrix", Mat4::from(lens.matrix().to_cols_array_2d()));
    program.use_uniform("section", Vec4::from(section));
}
