//! The shaders, and one way to call each.

use egui::Color32;
use three_d::core::{
    Blend, BlendEquationType, BlendMultiplierType, Context, CoreError, DepthTest, Mat3, Mat4,
    Program, RenderStates, Texture2D, Vec2, Vec4, VertexBuffer, Viewport, WriteMask,
};

use super::buffers::{Faces, Strokes};
use super::camera::Lens;
use super::shot::Subject;
use crate::picture::Ink;
use crate::scene::Section;

pub(super) const SOLID: RenderStates = RenderStates {
    write_mask: WriteMask::COLOR_AND_DEPTH,
    depth_test: DepthTest::LessOrEqual,
    blend: Blend::Disabled,
    cull: three_d::core::Cull::None,
};
/// Covers whatever is there.
pub(super) const ON_TOP: RenderStates = RenderStates { depth_test: DepthTest::Always, ..SOLID };
pub(super) const BLENDED: RenderStates = RenderStates {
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

pub(super) const PLACE_SHADER: &str = include_str!("shaders/place.vert");
pub(super) const FACES_SHADER: &str = include_str!("shaders/faces.vert");
pub(super) const SCREEN_SHADER: &str = include_str!("shaders/screen.vert");

/// The two triangles of a rectangle, from 0 to 1 along it and from -1 to 1 across.
pub(super) const SIDES: [[f32; 2]; 6] =
    [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, -1.0], [1.0, 1.0], [0.0, 1.0]];

/// Puts the shared parts in the place of their `#include`s, which OpenGL does not know.
pub(super) fn compile(
    context: &Context,
    vertex: &str,
    fragment: &str,
) -> Result<Program, CoreError> {
    let mut fragment = fragment.to_owned();
    for (line, part) in [
        (r#"#include "section.glsl""#, include_str!("shaders/section.glsl")),
        (r#"#include "exposure.glsl""#, include_str!("shaders/exposure.glsl")),
        (r#"#include "daylight.glsl""#, include_str!("shaders/daylight.glsl")),
    ] {
        fragment = fragment.replace(line, part);
    }
    Program::from_source(context, vertex, &fragment)
}

pub(super) fn shares(color: Color32) -> Vec4 {
    color.to_normalized_gamma_f32().into()
}

/// What the drawings of one pass share.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub lens: &'a Lens,
    pub view: Viewport,
    pub pixels_per_point: f32,
    /// Highlights are drawn onto the finished picture.
    pub is_overlay: bool,
}

impl Pass<'_> {
    /// The length that a pixel covers at a depth of 1.
    fn pixel_size(&self) -> f32 {
        self.lens.point_size(1.0) / self.pixels_per_point
    }
}

/// How the links by label, the edges, the dots and the wires are drawn.
pub(super) struct Pens {
    pub colors: [Color32; 7],
    /// In points.
    pub widths: [f32; 7],
}

/// The kinds of faces that the sun plays no part in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finish {
    Solid,
    Ghost,
    Cap,
}

/// Each method that takes a pass sets a program up, and gives the function that draws with it.
pub(super) struct Programs {
    faces: Program,
    tint: Program,
    depth: Program,
    planes: Program,
    strokes: Program,
    grid: Program,
    screen: Program,
    sides: VertexBuffer<[f32; 2]>,
}

impl Programs {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        let program = |vertex, fragment| compile(context, vertex, fragment);
        Ok(Self {
            faces: program(FACES_SHADER, include_str!("shaders/faces.frag"))?,
            tint: program(PLACE_SHADER, include_str!("shaders/tint.frag"))?,
            depth: program(PLACE_SHADER, include_str!("shaders/depth.frag"))?,
            planes: program(PLACE_SHADER, include_str!("shaders/planes.frag"))?,
            strokes: program(
                include_str!("shaders/strokes.vert"),
                include_str!("shaders/strokes.frag"),
            )?,
            grid: program(include_str!("shaders/grid.vert"), include_str!("shaders/grid.frag"))?,
            screen: program(SCREEN_SHADER, include_str!("shaders/screen.frag"))?,
            sides: VertexBuffer::new_with_data(context, &SIDES),
        })
    }

    /// Draws for each pixel the plane of the face that is seen there.
    pub fn planes(&self, pass: &Pass<'_>, states: RenderStates) -> impl Fn(&Faces) {
        use_lens(&self.planes, pass.lens);
        self.planes.use_uniform("pixel_size", pass.pixel_size());
        move |faces| draw_places(&self.planes, &faces.corners, states, pass.view)
    }

    pub fn depths(
        &self,
        matrix: glam::Mat4,
        section: Option<Section>,
        view: Viewport,
    ) -> impl Fn(&Faces) {
        use_matrix(&self.depth, "matrix", matrix);
        use_section(&self.depth, section);
        let states = RenderStates { write_mask: WriteMask::DEPTH, ..SOLID };
        move |faces| draw_places(&self.depth, &faces.corners, states, view)
    }

    pub fn faces(&self, pass: &Pass<'_>, unpainted: Color32, finish: Finish) -> impl Fn(&Faces) {
        let (factors, states) = match finish {
            Finish::Solid => ([1.0; 4], SOLID),
            Finish::Ghost => ([0.3; 4], BLENDED),
            Finish::Cap => ([0.36, 0.34, 0.36, 1.0], ON_TOP),
        };
        use_lens(&self.faces, pass.lens);
        use_axes(&self.faces, pass.lens);
        self.faces.use_uniform("unpainted", shares(unpainted));
        self.faces.use_uniform("finish", Vec4::from(factors));
        self.faces.use_uniform("is_cap", i32::from(finish == Finish::Cap));
        move |faces| draw_faces(&self.faces, faces, states, pass.view)
    }

    /// `planes` is what [`Self::planes`] has drawn.
    pub fn tint(&self, pass: &Pass<'_>, planes: &Texture2D, color: Color32) -> impl Fn(&Faces) {
        use_planes(&self.tint, pass, planes);
        self.tint.use_uniform("tint", shares(color));
        move |faces| draw_places(&self.tint, &faces.corners, OVERLAID, pass.view)
    }

    /// The function also takes an opacity.
    pub fn strokes(
        &self,
        pass: &Pass<'_>,
        planes: &Texture2D,
        pens: &Pens,
    ) -> impl Fn(&Strokes, f32) {
        let (program, view) = (&self.strokes, pass.view);
        use_planes(program, pass, planes);
        program.use_uniform("size", Vec2::new(view.width as f32, view.height as f32));
        program.use_uniform("pixel_size", pass.pixel_size());
        program.use_uniform("eye", Vec4::from(pass.lens.viewpoint().to_array()));
        program.use_uniform_array("colors", &pens.colors.map(shares));
        program.use_uniform_array("widths", &pens.widths.map(|it| it * pass.pixels_per_point));
        move |strokes, opacity| {
            program.use_uniform("opacity", opacity);
            program.use_vertex_attribute("start", &strokes.starts);
            program.use_vertex_attribute("end", &strokes.ends);
            program.use_vertex_attribute("left_side", &strokes.left_sides);
            program.use_vertex_attribute("right_side", &strokes.right_sides);
            program.draw_elements(OVERLAID, view, &strokes.triangles);
        }
    }

    /// Lays a finished picture over the sky.
    pub fn screen(&self, picture: &Texture2D, sky: [Color32; 2], view: Viewport) {
        self.screen.use_texture("picture", picture);
        self.screen.use_uniform_array("sky", &sky.map(shares));
        self.screen.use_vertex_attribute("side", &self.sides);
        self.screen.draw_arrays(RenderStates { blend: Blend::Disabled, ..OVERLAID }, view, 6);
    }

    pub fn grid(&self, Subject { lens, scene, colors, unit, .. }: &Subject, view: Viewport) {
        let (camera, zero) = (lens.camera, (-scene.origin()).as_vec3());
        let inks = [
            colors.text().gamma_multiply(0.24),
            colors.ink(Ink::Link(1)).gamma_multiply(0.7),
            colors.ink(Ink::Link(2)).gamma_multiply(0.7),
        ];
        use_matrix(&self.grid, "matrix", lens.matrix());
        self.grid.use_uniform(
            "patch_of_ground",
            Vec4::new(camera.target.x, scene.ground(), camera.target.z, 1.4 * camera.distance),
        );
        self.grid.use_uniform("spacing", camera.grid_spacing(*unit) as f32);
        self.grid.use_uniform("zero", Vec2::new(zero.x, zero.z));
        self.grid.use_uniform_array("inks", &inks.map(shares));
        self.grid.use_vertex_attribute("side", &self.sides);
        self.grid.draw_arrays(BLENDED, view, 6);
    }
}

/// With a program that has [`PLACE_SHADER`].
pub(super) fn draw_places(
    program: &Program,
    corners: &VertexBuffer<[f32; 3]>,
    states: RenderStates,
    view: Viewport,
) {
    program.use_vertex_attribute("corner", corners);
    program.draw_arrays(states, view, corners.vertex_count());
}

/// With a program that has [`FACES_SHADER`].
pub(super) fn draw_faces(program: &Program, faces: &Faces, states: RenderStates, view: Viewport) {
    program.use_vertex_attribute("normal", &faces.normals);
    program.use_vertex_attribute("color", &faces.colors);
    draw_places(program, &faces.corners, states, view);
}

pub(super) fn use_matrix(program: &Program, name: &str, matrix: glam::Mat4) {
    program.use_uniform(name, Mat4::from(matrix.to_cols_array_2d()));
}

pub(super) fn use_lens(program: &Program, lens: &Lens) {
    use_matrix(program, "matrix", lens.matrix());
    use_section(program, lens.section);
}

pub(super) fn use_axes(program: &Program, lens: &Lens) {
    program.use_uniform("axes", Mat3::from(lens.camera.axes().map(|axis| axis.to_array())));
}

fn use_section(program: &Program, section: Option<Section>) {
    let plane = match section {
        Some(section) => section.normal.extend(section.offset).to_array(),
        None => [0.0, 0.0, 0.0, 1.0],
    };
    program.use_uniform("section", Vec4::from(plane));
}

fn use_planes(program: &Program, pass: &Pass<'_>, planes: &Texture2D) {
    use_lens(program, pass.lens);
    program.use_uniform("is_overlay", i32::from(pass.is_overlay));
    program.use_uniform("corner_of_view", Vec2::new(pass.view.x as f32, pass.view.y as f32));
    program.use_texture("planes", planes);
}
