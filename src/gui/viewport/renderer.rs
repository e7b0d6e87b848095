//! Draws shots with OpenGL. A scene goes into a picture that is kept until the scene or the camera
//! changes, so pointing at a large model costs only its highlights.

use std::cell::RefCell;
use std::sync::Arc;

use eframe::egui_glow::CallbackFn;
use eframe::glow::{self, HasContext};
use egui::epaint::ViewportInPixels;
use egui::{PaintCallback, PaintCallbackInfo, Rect, Vec2};
use image::RgbaImage;
use three_d::core::{Context, RenderTarget, ScissorBox, Viewport};

use super::daylight::{Fineness, LightMaps};
use super::painter::{Painter, Request};
use super::programs::Pass;
use super::shot::{Shot, Subject, Tile};
use super::targets::{Targets, surely};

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

pub(super) fn is_running() -> bool {
    RENDERER.with_borrow(|renderer| matches!(renderer, Some(Ok(_))))
}

fn with_renderer(work: impl FnOnce(&mut Renderer)) {
    RENDERER.with_borrow_mut(|renderer| {
        if let Some(Ok(renderer)) = renderer {
            work(renderer);
        }
    });
}

pub(super) fn callback(rect: Rect, shot: Shot) -> PaintCallback {
    let paint = CallbackFn::new(move |info, _| with_renderer(|it| it.paint(&shot, &info)));
    PaintCallback { rect, callback: Arc::new(paint) }
}

/// Lends `work` a function that draws a tile. Nothing appears in the window.
pub(super) fn tile_callback(
    rect: Rect,
    work: impl Fn(&mut dyn FnMut(&Tile) -> RgbaImage) + Send + Sync + 'static,
) -> PaintCallback {
    let paint = CallbackFn::new(move |info, _| {
        with_renderer(|renderer| {
            work(&mut |tile| renderer.draw_tile(tile));
            // The rest of the frame goes to the window again.
            let [width, height] = info.screen_size_px;
            _ = RenderTarget::screen(&renderer.context, width, height).write(surely(|| ()));
        });
    });
    PaintCallback { rect, callback: Arc::new(paint) }
}

/// Frees what the tiles of a picture have shared.
pub(super) fn free_print() {
    with_renderer(|renderer| renderer.print_maps = LightMaps::default());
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
    painter: Painter,
    /// With a GPU, even drafts are lit and antialiased in full.
    is_software: bool,
    pictures: [Option<Picture>; 2],
    maps: [LightMaps; 2],
    print_maps: LightMaps,
}

impl Renderer {
    fn new(gl: &Arc<glow::Context>) -> Result<Self, Failure> {
        check_version(gl)?;
        let refused = |error: three_d::core::CoreError| {
            // The rest is the source of the shader.
            Failure::Refused(error.to_string().lines().next().unwrap_or_default().to_owned())
        };
        let context = Context::from_gl_context(gl.clone()).map_err(refused)?;
        Ok(Self {
            painter: Painter::new(&context).map_err(refused)?,
            context,
            is_software: is_software(gl),
            pictures: [None, None],
            maps: Default::default(),
            print_maps: LightMaps::default(),
        })
    }

    fn paint(&mut self, shot: &Shot, info: &PaintCallbackInfo) {
        let view = viewport(&info.viewport_in_pixels());
        let clip = viewport(&info.clip_rect_in_pixels());
        // An empty box would turn clipping off.
        let scissor = ScissorBox::from(view).intersection(ScissorBox::from(clip));
        if scissor.width == 0 || scissor.height == 0 {
            return;
        }
        let (subject, pixels_per_point) = (&shot.subject, info.pixels_per_point);
        let mut picture = self.take_picture(shot.slot, view);
        if picture.subject.as_ref() != Some(subject) {
            let half = Vec2::new(view.width as f32, view.height as f32) / 2.0;
            let fine = Fineness { shadow_texels: 2048, occlusion: at_most(half, 1200.0) };
            let is_rough = subject.is_draft && self.is_software;
            let fineness = (!is_rough).then_some(fine);
            let request = Request { subject, whole: subject, pixels_per_point, fineness };
            picture.has_planes =
                self.painter.draw(&request, &picture.targets, &mut self.maps[shot.slot]);
            picture.subject = Some(subject.clone());
        }
        if !picture.has_planes && !shot.overlays.is_empty() {
            self.painter.draw_planes(subject, &picture.targets, pixels_per_point);
            picture.has_planes = true;
        }

        let pass = Pass { lens: &subject.lens, view, pixels_per_point, is_overlay: true };
        let [width, height] = info.screen_size_px;
        let draw = || {
            self.painter.show(&picture.targets, subject.colors.sky, view);
            for overlay in &shot.overlays {
                self.painter.draw_overlay(overlay, &pass, &picture.targets.planes);
            }
        };
        _ = RenderTarget::screen(&self.context, width, height)
            .write_partially(scissor, surely(draw));
        self.pictures[shot.slot] = Some(picture);
        self.painter.sweep();
    }

    /// The picture of a slot, or a blank one if that has another size.
    fn take_picture(&mut self, slot: usize, view: Viewport) -> Picture {
        let view = Viewport::new_at_origo(view.width, view.height);
        self.pictures[slot].take().filter(|old| old.targets.view == view).unwrap_or_else(|| {
            Picture { targets: Targets::new(&self.context, view), subject: None, has_planes: false }
        })
    }

    /// With premultiplied alpha.
    fn draw_tile(&mut self, tile: &Tile) -> RgbaImage {
        let Tile { ref whole, lens, size: [width, height], pixels_per_point, .. } = *tile;
        let targets = Targets::new(&self.context, Viewport::new_at_origo(width, height));
        let occlusion = at_most(whole.lens.frame.size() * pixels_per_point, 1600.0);
        let request = Request {
            subject: &Subject { lens, ..whole.clone() },
            whole,
            pixels_per_point,
            fineness: Some(Fineness { shadow_texels: 4096, occlusion }),
        };
        self.painter.draw(&request, &targets, &mut self.print_maps);
        let pixels = targets.colors.as_color_target(None).read::<[u8; 4]>();
        RgbaImage::from_raw(width, height, pixels.into_flattened()).expect("it has this size")
    }
}

/// A view of this shape, with no side longer than `longest`.
fn at_most(size: Vec2, longest: f32) -> Viewport {
    let size = (size * (longest / size.max_elem()).min(1.0)).ceil().max(Vec2::splat(1.0));
    Viewport::new_at_origo(size.x as u32, size.y as u32)
}

fn is_software(gl: &glow::Context) -> bool {
    // SAFETY: this only asks the current context for its name.
    let name = unsafe { gl.get_parameter_string(glow::RENDERER) }.to_lowercase();
    let known = ["llvmpipe", "softpipe", "swiftshader", "basic render", "software"];
    known.iter().any(|word| name.contains(word))
}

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
