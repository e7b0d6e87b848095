//! Draws shots with OpenGL. A scene goes into a multisampled picture that is kept until the scene
//! or the camera changes, so pointing at a large model costs only its highlights.

use std::cell::RefCell;
use std::convert::Infallible;

use eframe::egui_glow::{CallbackFn, Painter};
use eframe::glow::{self, HasContext};
use egui::{Color32, PaintCallback, PaintCallbackInfo, Rect};
use three_d::core::{
    Blend, BlendEquationType, BlendMultiplierType, ClearState, Context, DepthTest, DepthTexture2D,
    Mat3, Mat4, Program, RenderStates, RenderTarget, RenderTargetMultisample, ScissorBox,
    Texture2D, Vec2, Vec4, VertexBuffer, Viewport, WriteMask, f24,
};

use super::buffers::{Buffers, Cache};
use super::shot::{Overlay, Shot, Subject};
use crate::gui::theme::color32;
use crate::picture::Ink;

thread_local! {
    /// OpenGL objects belong to the thread that paints.
    static RENDERER: RefCell<Option<Result<Renderer, String>>> = const { RefCell::new(None) };
}

pub(super) fn callback(rect: Rect, shot: Shot) -> PaintCallback {
    let paint = move |info: PaintCallbackInfo, painter: &Painter| {
        RENDERER.with_borrow_mut(|renderer| {
            if let Ok(renderer) = renderer
                .get_or_insert_with(|| Renderer::new(painter).map_err(|error| error.to_string()))
            {
                renderer.paint(&shot, &info);
            }
        });
    };
    PaintCallback { rect, callback: std::sync::Arc::new(CallbackFn::new(paint)) }
}

/// Why nothing can be drawn, if so.
pub(super) fn failure() -> Option<String> {
    RENDERER.with_borrow(|renderer| renderer.as_ref()?.as_ref().err().cloned())
}

/// Must be called while the OpenGL context is still there.
pub(in crate::gui) fn release_gpu() {
    RENDERER.take();
}

struct Picture {
    subject: Subject,
    target: RenderTargetMultisample<[u8; 4], f24>,
    colors: Texture2D,
    depths: DepthTexture2D,
}

struct Programs {
    faces: Program,
    strokes: Program,
    grid: Program,
    screen: Program,
    /// The two triangles of a rectangle, from 0 to 1 along it and from -1 to 1 across.
    sides: VertexBuffer<[f32; 2]>,
}

struct Renderer {
    context: Context,
    programs: Programs,
    cache: Cache,
    pictures: [Option<Picture>; 2],
    /// Stands in for the depths while they are being drawn.
    no_depths: DepthTexture2D,
}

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

impl Renderer {
    fn new(painter: &Painter) -> Result<Self, three_d::core::CoreError> {
        let context = Context::from_gl_context(painter.gl().clone())?;
        macro_rules! program {
            ($name:literal $(, $common:literal)?) => {
                Program::from_source(
                    &context,
                    include_str!(concat!("shaders/", $name, ".vert")),
                    concat!($(include_str!($common),)? include_str!(concat!("shaders/", $name, ".frag"))),
                )?
            };
        }
        let programs = Programs {
            faces: program!("faces", "shaders/common.frag"),
            strokes: program!("strokes", "shaders/common.frag"),
            grid: program!("grid"),
            screen: program!("screen"),
            sides: VertexBuffer::new_with_data(
                &context,
                &[[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, -1.0], [1.0, 1.0], [0.0, 1.0]],
            ),
        };
        let edge = three_d::core::Wrapping::ClampToEdge;
        let no_depths = DepthTexture2D::new::<f24>(&context, 1, 1, edge, edge);
        Ok(Self { context, programs, cache: Cache::default(), pictures: [None, None], no_depths })
    }

    fn paint(&mut self, shot: &Shot, info: &PaintCallbackInfo) {
        let [view, clip] =
            [info.viewport_in_pixels(), info.clip_rect_in_pixels()].map(|it| Viewport {
                x: it.left_px,
                y: it.from_bottom_px,
                width: it.width_px.max(0) as u32,
                height: it.height_px.max(0) as u32,
            });
        // An empty box would turn clipping off.
        let scissor = ScissorBox::from(view).intersection(ScissorBox::from(clip));
        if scissor.width == 0 || scissor.height == 0 {
            return;
        }
        let picture = match self.pictures[shot.slot]
            .take()
            .filter(|old| (old.target.width(), old.target.height()) == (view.width, view.height))
        {
            Some(old) if old.subject == shot.subject => old,
            old => self.draw(old.map(|old| old.target), &shot.subject, view, info.pixels_per_point),
        };
        let (Self { context, programs, cache, .. }, subject) = (&mut *self, &shot.subject);
        let screen = RenderTarget::screen(context, info.screen_size_px[0], info.screen_size_px[1]);
        _ = screen.write_partially(scissor, || {
            programs.screen.use_texture("picture", &picture.colors);
            programs.screen.use_uniform_array("sky", &subject.colors.sky.map(shares));
            programs.screen.use_vertex_attribute("side", &programs.sides);
            programs.screen.draw_arrays(
                RenderStates { blend: Blend::Disabled, ..OVERLAID },
                view,
                6,
            );
            Ok::<_, Infallible>(())
        });
        if shot.photographer.is_waiting() {
            shot.photographer.hand_over(scissor.width, screen.read_color_partially(scissor));
        }
        _ = screen.write_partially(scissor, || {
            programs.set_up(subject, view, true, &picture.depths);
            for Overlay { drawing, color, tint } in &shot.overlays {
                let buffers = cache.get(context, drawing, drawing);
                programs.faces.use_uniform("unpainted", shares(color.gamma_multiply(*tint)));
                programs.faces(buffers, OVERLAID, view);
                programs.pens(
                    [*color; 6],
                    [3.0, 3.0, 3.0, 3.0, if drawing.corners.is_empty() { 4.0 } else { 2.2 }, 10.0],
                    info.pixels_per_point,
                );
                programs.strokes(buffers, 1.0, OVERLAID, view);
            }
            Ok::<_, Infallible>(())
        });
        self.pictures[shot.slot] = Some(picture);
        self.cache.sweep();
    }

    fn draw(
        &mut self,
        old: Option<RenderTargetMultisample<[u8; 4], f24>>,
        subject: &Subject,
        view: Viewport,
        scale: f32,
    ) -> Picture {
        let Self { context, programs, cache, no_depths, .. } = self;
        // SAFETY: this only asks the current context for one of its limits.
        let samples =
            || if unsafe { context.get_parameter_i32(glow::MAX_SAMPLES) } >= 4 { 4 } else { 1 };
        let target = old.unwrap_or_else(|| {
            RenderTargetMultisample::new(context, view.width, view.height, samples())
        });
        let view = Viewport::new_at_origo(view.width, view.height);
        _ = target.clear(ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0)).write(|| {
            programs.set_up(subject, view, false, no_depths);
            // Faces lie a little behind their edges, and the grid behind faces, so neither flickers.
            push_back(context, 1.2 * scale);
            programs.faces.use_uniform("unpainted", shares(subject.colors.unpainted));
            subject.chunks_in_view().for_each(|chunk| {
                programs.faces(cache.get(context, chunk, &chunk.drawing), SOLID, view)
            });
            push_back(context, 3.0 * scale);
            subject.has_grid.then(|| programs.grid(subject, view));
            push_back(context, 0.0);
            let (edge, link) =
                (subject.colors.edge, |label| color32(Ink::Link(label).color(false)));
            programs.pens(
                [edge, link(1), link(2), link(3), edge, edge],
                [1.8, 2.2, 2.2, 2.2, 1.2, 6.0],
                scale,
            );
            for chunk in subject.chunks_in_view() {
                programs.strokes(
                    cache.get(context, chunk, &chunk.drawing),
                    subject.stroke_opacity(chunk),
                    BLENDED,
                    view,
                );
            }
            Ok::<_, Infallible>(())
        });
        let (colors, depths) = target.resolve();
        Picture { subject: subject.clone(), target, colors, depths }
    }
}

fn push_back(context: &Context, pixels: f32) {
    // SAFETY: these only set state of the current context, and take no pointers.
    unsafe {
        context.polygon_offset(pixels, 8.0 * pixels);
        if pixels > 0.0 {
            context.enable(glow::POLYGON_OFFSET_FILL)
        } else {
            context.disable(glow::POLYGON_OFFSET_FILL)
        }
    }
}

impl Programs {
    /// Sets what all drawings of a pass share.
    fn set_up(
        &self,
        Subject { lens, .. }: &Subject,
        view: Viewport,
        is_overlay: bool,
        depths: &DepthTexture2D,
    ) {
        let section =
            lens.section.map_or([0.0, 0.0, 0.0, 1.0], |it| it.normal.extend(it.offset).to_array());
        for program in [&self.faces, &self.strokes] {
            program.use_uniform("matrix", Mat4::from(lens.matrix().to_cols_array_2d()));
            program.use_uniform("section", Vec4::from(section));
            program.use_uniform("is_overlay", i32::from(is_overlay));
            program.use_uniform("corner_of_view", Vec2::new(view.x as f32, view.y as f32));
            program.use_depth_texture("depths", depths);
        }
        self.faces.use_uniform("axes", Mat3::from(lens.camera.axes().map(|axis| axis.to_array())));
        self.strokes.use_uniform("size", Vec2::new(view.width as f32, view.height as f32));
    }

    fn faces(&self, buffers: &Buffers, states: RenderStates, view: Viewport) {
        if buffers.corners.vertex_count() > 0 {
            self.faces.use_vertex_attribute("corner", &buffers.corners);
            self.faces.use_vertex_attribute("normal", &buffers.normals);
            self.faces.use_vertex_attribute("color", &buffers.colors);
            self.faces.draw_arrays(states, view, buffers.corners.vertex_count());
        }
    }

    fn pens(&self, colors: [Color32; 6], widths: [f32; 6], scale: f32) {
        self.strokes.use_uniform_array("colors", &colors.map(shares));
        self.strokes.use_uniform_array("widths", &widths.map(|width| width * scale));
    }

    fn strokes(&self, buffers: &Buffers, opacity: f32, states: RenderStates, view: Viewport) {
        if buffers.pens.instance_count() > 0 && opacity > 0.0 {
            self.strokes.use_uniform("opacity", opacity);
            self.strokes.use_vertex_attribute("side", &self.sides);
            self.strokes.use_instance_attribute("start", &buffers.starts);
            self.strokes.use_instance_attribute("end", &buffers.ends);
            self.strokes.use_instance_attribute("pen", &buffers.pens);
            self.strokes.draw_arrays_instanced(states, view, 6, buffers.pens.instance_count());
        }
    }

    fn grid(&self, Subject { lens, scene, colors, .. }: &Subject, view: Viewport) {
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
