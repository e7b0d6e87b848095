//! Draws shots with OpenGL. A scene goes into a multisampled picture that is kept until the scene
//! or the camera changes, so pointing at a large model costs only its highlights.
//!
//! A stroke is wider than the edge that it stands for, so a depth test needs a slack of some pixels,
//! and shows edges through whatever is thinner than that. Instead, a first pass notes the plane of
//! the face at each pixel, and a stroke is hidden where its edge lies behind that plane.

use std::cell::RefCell;
use std::convert::Infallible;
use std::sync::Arc;

use eframe::egui_glow::CallbackFn;
use eframe::glow::{self, HasContext};
use egui::epaint::ViewportInPixels;
use egui::{PaintCallback, PaintCallbackInfo, Rect};
use three_d::core::{
    ClearState, Context, DepthTexture2D, Interpolation, RenderTarget, RenderTargetMultisample,
    ScissorBox, Texture2D, Viewport, Wrapping, f24,
};

use super::buffers::Cache;
use super::programs::{Pass, Pens, Programs};
use super::shot::{Overlay, Shot, Subject};
use crate::gui::theme::color32;
use crate::picture::Ink;

/// Why nothing can be drawn.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("it takes OpenGL {needed}, and this machine has {found}")]
    TooOld { needed: &'static str, found: String },
    #[error("the graphics driver refuses the shaders ({0})")]
    Refused(String),
}

thread_local! {
    /// OpenGL objects belong to the thread that paints.
    static RENDERER: RefCell<Option<Result<Renderer, Failure>>> = const { RefCell::new(None) };
}

/// Must be called before the first frame, on the thread that paints.
pub(in crate::gui) fn claim_gpu(gl: &Arc<glow::Context>) {
    RENDERER.set(Some(Renderer::new(gl)));
}

/// Must be called while the OpenGL context is still there.
pub(in crate::gui) fn release_gpu() {
    RENDERER.take();
}

pub(super) fn failure() -> Option<Failure> {
    RENDERER.with_borrow(|renderer| match renderer {
        Some(Err(failure)) => Some(failure.clone()),
        _ => None,
    })
}

pub(super) fn callback(rect: Rect, shot: Shot) -> PaintCallback {
    let paint = CallbackFn::new(move |info, _| {
        RENDERER.with_borrow_mut(|renderer| {
            if let Some(Ok(renderer)) = renderer {
                renderer.paint(&shot, &info);
            }
        });
    });
    PaintCallback { rect, callback: Arc::new(paint) }
}

/// What a picture of one size is drawn into.
struct Targets {
    samples: RenderTargetMultisample<[u8; 4], f24>,
    colors: Texture2D,
    planes: Texture2D,
    plane_depths: DepthTexture2D,
}

impl Targets {
    fn new(context: &Context, width: u32, height: u32) -> Self {
        // SAFETY: this only asks the current context for one of its limits.
        let most_samples = unsafe { context.get_parameter_i32(glow::MAX_SAMPLES) };
        let samples = if most_samples >= 4 { 4 } else { 1 };
        let (nearest, edge) = (Interpolation::Nearest, Wrapping::ClampToEdge);
        Self {
            samples: RenderTargetMultisample::new(context, width, height, samples),
            colors: Texture2D::new_empty::<[u8; 4]>(
                context, width, height, nearest, nearest, None, edge, edge,
            ),
            planes: Texture2D::new_empty::<[f32; 4]>(
                context, width, height, nearest, nearest, None, edge, edge,
            ),
            plane_depths: DepthTexture2D::new::<f24>(context, width, height, edge, edge),
        }
    }
}

struct Picture {
    targets: Targets,
    /// What the targets hold.
    subject: Option<Subject>,
    /// A mesh whose edges are too dense to draw needs no planes, until it is highlighted.
    has_planes: bool,
}

struct Renderer {
    context: Context,
    programs: Programs,
    cache: Cache,
    pictures: [Option<Picture>; 2],
}

impl Renderer {
    fn new(gl: &Arc<glow::Context>) -> Result<Self, Failure> {
        check_version(gl)?;
        let refused = |error: three_d::core::CoreError| {
            // The rest is the source of the shader.
            Failure::Refused(error.to_string().lines().next().unwrap_or_default().to_owned())
        };
        let context = Context::from_gl_context(gl.clone()).map_err(refused)?;
        let programs = Programs::new(&context).map_err(refused)?;
        Ok(Self { context, programs, cache: Cache::default(), pictures: [None, None] })
    }

    fn paint(&mut self, shot: &Shot, info: &PaintCallbackInfo) {
        let view = viewport(&info.viewport_in_pixels());
        let clip = viewport(&info.clip_rect_in_pixels());
        // An empty box would turn clipping off.
        let scissor = ScissorBox::from(view).intersection(ScissorBox::from(clip));
        if scissor.width == 0 || scissor.height == 0 {
            return;
        }
        let subject = &shot.subject;
        let mut pass = Pass {
            lens: &subject.lens,
            view: Viewport::new_at_origo(view.width, view.height),
            pixels_per_point: info.pixels_per_point,
            is_overlay: false,
        };
        let mut picture = self.take_picture(shot.slot, view);
        let is_stale = picture.subject.as_ref() != Some(subject);
        picture.has_planes &= !is_stale;
        let has_strokes = || subject.chunks_in_view().any(|it| subject.stroke_opacity(it) > 0.0);
        if !picture.has_planes && (!shot.overlays.is_empty() || is_stale && has_strokes()) {
            self.draw_planes(&picture.targets, subject, &pass);
            picture.has_planes = true;
        }
        if is_stale {
            self.draw_model(&picture.targets, subject, &pass);
            picture.subject = Some(subject.clone());
        }

        pass.view = view;
        pass.is_overlay = true;
        let [width, height] = info.screen_size_px;
        let context = self.context.clone();
        _ = RenderTarget::screen(&context, width, height).write_partially(scissor, || {
            self.programs.screen(&picture.targets.colors, subject.colors.sky, view);
            self.programs.begin(&pass, &picture.targets.planes);
            for overlay in &shot.overlays {
                self.draw_overlay(overlay, &pass);
            }
            Ok::<_, Infallible>(())
        });
        self.pictures[shot.slot] = Some(picture);
        self.cache.sweep();
    }

    /// The picture of a slot, or a blank one if that has another size.
    fn take_picture(&mut self, slot: usize, view: Viewport) -> Picture {
        if let Some(old) = self.pictures[slot].take()
            && old.targets.colors.width() == view.width
            && old.targets.colors.height() == view.height
        {
            return old;
        }
        let targets = Targets::new(&self.context, view.width, view.height);
        Picture { targets, subject: None, has_planes: false }
    }

    fn draw_planes(&mut self, targets: &Targets, subject: &Subject, pass: &Pass<'_>) {
        let target = RenderTarget::new(
            targets.planes.as_color_target(None),
            targets.plane_depths.as_depth_target(),
        );
        _ = target.clear(EMPTY).write(|| {
            for chunk in subject.chunks_in_view() {
                self.programs.planes(pass, self.cache.get(&self.context, chunk, &chunk.drawing));
            }
            Ok::<_, Infallible>(())
        });
    }

    fn draw_model(&mut self, targets: &Targets, subject: &Subject, pass: &Pass<'_>) {
        let Self { context, programs, cache, .. } = self;
        let edge = subject.colors.edge;
        let link = |label| color32(Ink::Link(label).color(false));
        let pens = Pens {
            colors: [edge, link(1), link(2), link(3), edge, edge],
            widths: [1.8, 2.2, 2.2, 2.2, 1.2, 6.0],
        };
        _ = targets.samples.clear(EMPTY).write(|| {
            programs.begin(pass, &targets.planes);
            for chunk in subject.chunks_in_view() {
                let buffers = cache.get(context, chunk, &chunk.drawing);
                programs.faces(pass, buffers, subject.colors.unpainted);
            }
            if subject.has_grid {
                // The grid lies a little behind faces on the ground, so that they do not flicker.
                push_back(context, 1.8 * pass.pixels_per_point);
                programs.grid(subject, pass.view);
                push_back(context, 0.0);
            }
            for chunk in subject.chunks_in_view() {
                let buffers = cache.get(context, chunk, &chunk.drawing);
                programs.strokes(pass, buffers, &pens, subject.stroke_opacity(chunk));
            }
            Ok::<_, Infallible>(())
        });
        targets.samples.resolve_color_to(&targets.colors.as_color_target(None));
    }

    fn draw_overlay(&mut self, Overlay { drawing, color, tint }: &Overlay, pass: &Pass<'_>) {
        let buffers = self.cache.get(&self.context, drawing, drawing);
        self.programs.faces(pass, buffers, color.gamma_multiply(*tint));
        let edge_width = if drawing.corners.is_empty() { 4.0 } else { 2.2 };
        let pens = Pens { colors: [*color; 6], widths: [3.0, 3.0, 3.0, 3.0, edge_width, 10.0] };
        self.programs.strokes(pass, buffers, &pens, 1.0);
    }
}

/// No colour and no plane, as far away as can be.
const EMPTY: ClearState = ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0);

fn check_version(gl: &glow::Context) -> Result<(), Failure> {
    let glow::Version { major, minor, is_embedded, .. } = *gl.version();
    // The planes are drawn as floats.
    let draws_floats = gl.supported_extensions().contains("GL_EXT_color_buffer_float");
    match is_embedded {
        false if (major, minor) < (3, 3) => {
            Err(Failure::TooOld { needed: "3.3", found: format!("{major}.{minor}") })
        }
        true if major < 3 || (major, minor) < (3, 2) && !draws_floats => {
            Err(Failure::TooOld { needed: "3.3 or ES 3.2", found: format!("ES {major}.{minor}") })
        }
        _ => Ok(()),
    }
}

fn viewport(pixels: &ViewportInPixels) -> Viewport {
    Viewport {
        x: pixels.left_px,
        y: pixels.from_bottom_px,
        width: pixels.width_px.max(0) as u32,
        height: pixels.height_px.max(0) as u32,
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
