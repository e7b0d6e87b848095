//! The textures that passes draw into.

use std::cell::OnceCell;
use std::convert::Infallible;

use eframe::glow::{self, HasContext};
use three_d::core::{
    ClearState, Context, DepthTexture2D, Interpolation, RenderTarget, RenderTargetMultisample,
    Texture2D, TextureDataType, Viewport, Wrapping, f24,
};

/// No colour and no plane, as far away as can be.
pub(super) const EMPTY: ClearState = ClearState::color_and_depth(0.0, 0.0, 0.0, 0.0, 1.0);

pub(super) fn texture<T: TextureDataType>(context: &Context, view: Viewport) -> Texture2D {
    let (nearest, edge) = (Interpolation::Nearest, Wrapping::ClampToEdge);
    Texture2D::new_empty::<T>(context, view.width, view.height, nearest, nearest, None, edge, edge)
}

pub(super) fn depth_texture(context: &Context, view: Viewport) -> DepthTexture2D {
    let edge = Wrapping::ClampToEdge;
    DepthTexture2D::new::<f24>(context, view.width, view.height, edge, edge)
}

/// A drawing as a target takes it, which expects that it may fail.
pub(super) fn surely(draw: impl FnOnce()) -> impl FnOnce() -> Result<(), Infallible> {
    || {
        draw();
        Ok(())
    }
}

/// One of the limits of OpenGL, such as [`glow::MAX_SAMPLES`].
pub(super) fn limit(context: &Context, name: u32) -> u32 {
    // SAFETY: this only asks the current context for a number.
    unsafe { context.get_parameter_i32(name) }.max(1) as u32
}

/// What a picture of one size is drawn into.
pub(super) struct Targets {
    pub view: Viewport,
    pub colors: Texture2D,
    pub planes: Texture2D,
    depths: DepthTexture2D,
    /// A view that is being resized needs none.
    samples: OnceCell<RenderTargetMultisample<[u8; 4], f24>>,
}

impl Targets {
    pub fn new(context: &Context, view: Viewport) -> Self {
        Self {
            view,
            colors: texture::<[u8; 4]>(context, view),
            planes: texture::<[f32; 4]>(context, view),
            depths: depth_texture(context, view),
            samples: OnceCell::new(),
        }
    }

    pub fn draw_planes(&self, draw: impl FnOnce()) {
        _ = self.with_depths(&self.planes).clear(EMPTY).write(surely(draw));
    }

    /// Without antialiasing. If the planes have just been drawn, their depths are kept, so that no
    /// hidden face is shaded.
    pub fn draw_roughly(&self, has_planes: bool, draw: impl FnOnce()) {
        let blank = if has_planes { ClearState { depth: None, ..EMPTY } } else { EMPTY };
        _ = self.with_depths(&self.colors).clear(blank).write(surely(draw));
    }

    pub fn draw_finely(&self, context: &Context, draw: impl FnOnce()) {
        let samples = self.samples.get_or_init(|| {
            let count = if limit(context, glow::MAX_SAMPLES) >= 4 { 4 } else { 1 };
            RenderTargetMultisample::new(context, self.view.width, self.view.height, count)
        });
        _ = samples.clear(EMPTY).write(surely(draw));
        samples.resolve_color_to(&self.colors.as_color_target(None));
    }

    fn with_depths<'a>(&'a self, colors: &'a Texture2D) -> RenderTarget<'a> {
        RenderTarget::new(colors.as_color_target(None), self.depths.as_depth_target())
    }
}
