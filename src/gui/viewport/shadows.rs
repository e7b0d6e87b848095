//! The depths of a model as the sun sees it. They are kept while only the camera moves.

use eframe::glow::{self, HasContext};
use glam::{Mat3, Mat4, Vec2, Vec3, Vec3Swizzles};
use three_d::core::{ClearState, Context, DepthTexture2D, Program, Viewport};

use super::buffers::Cache;
use super::programs::{Programs, use_matrix};
use super::shot::Subject;
use super::sun::Sun;
use super::targets::{depth_texture, limit, surely};
use crate::scene::{Bounds, Scene, Section};

/// A map leaves this share of its width empty around the model, and shaders read it no further.
const MARGIN: f32 = 0.03;

/// What a map shows.
struct Content {
    scene: Scene,
    section: Option<Section>,
    /// From the scene to OpenGL's clip space.
    matrix: Mat4,
    width: f32,
}

pub(super) struct ShadowMap {
    view: Viewport,
    depths: DepthTexture2D,
    content: Option<Content>,
}

impl ShadowMap {
    pub fn new(context: &Context, texels: u32) -> Self {
        let texels = texels.min(limit(context, glow::MAX_TEXTURE_SIZE));
        let view = Viewport::new_at_origo(texels, texels);
        Self { view, depths: depth_texture(context, view), content: None }
    }

    /// Covers the whole model, or with a `reach` only what is that near the camera's target.
    pub fn follow(
        &mut self,
        subject: &Subject,
        sun: Sun,
        reach: Option<f32>,
        programs: &Programs,
        cache: &mut Cache,
    ) {
        let (scene, section) = (&subject.scene, subject.lens.section);
        let near = reach.map(|reach| (subject.lens.camera.target, reach));
        let (matrix, width) = projection(scene.bounds(), sun, near);
        let is_current = |old: &Content| {
            (old.matrix, old.section) == (matrix, section) && old.scene.is_same(scene)
        };
        if self.content.as_ref().is_some_and(is_current) {
            return;
        }
        _ = self.depths.as_depth_target().clear(ClearState::depth(1.0)).write(surely(|| {
            let draw = programs.depths(matrix, section, self.view);
            for chunk in &scene.chunks {
                cache.faces(chunk).map(&draw);
            }
        }));
        self.content = Some(Content { scene: scene.clone(), section, matrix, width });
    }

    /// Hands the map to a program, as the uniforms whose names begin with `name`.
    pub fn lend(&self, context: &Context, program: &Program, name: &str) {
        let Some(Content { matrix, width, .. }) = self.content else { return };
        let from_clip =
            Mat4::from_translation(Vec3::splat(0.5)) * Mat4::from_scale(Vec3::splat(0.5));
        use_matrix(program, &format!("{name}_matrix"), from_clip * matrix);
        program.use_uniform(&format!("{name}_texel"), width / self.view.width as f32);
        program.use_depth_texture(&format!("{name}_map"), &self.depths);
        for (setting, value) in [
            (glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE),
            (glow::TEXTURE_MIN_FILTER, glow::LINEAR),
            (glow::TEXTURE_MAG_FILTER, glow::LINEAR),
        ] {
            // SAFETY: this sets state of the texture that has just been bound, and takes no pointer.
            unsafe { context.tex_parameter_i32(glow::TEXTURE_2D, setting, value as i32) }
        }
    }
}

/// The matrix of a square map, and its width. `near` is a ball that is all that it has to cover.
fn projection(bounds: Bounds, sun: Sun, near: Option<(Vec3, f32)>) -> (Mat4, f32) {
    let back = sun.direction();
    let right = Vec3::Y.cross(back).normalize_or(Vec3::X);
    let turn = Mat3::from_cols(right, back.cross(right), -back).transpose();
    let seen: Bounds = bounds.corners().map(|corner| turn * corner).collect();
    let (mut low, mut high) = (seen.low.xy(), seen.high.xy());
    if let Some((center, radius)) = near {
        let center = (turn * center).xy();
        (low, high) = (low.max(center - radius), high.min(center + radius));
    }
    let least = 1e-3 * bounds.radius() + 1e-9;
    let width = (high - low).max_element().max(least) / (1.0 - 2.0 * MARGIN);
    let depth = 1.1 * (seen.high.z - seen.low.z) + least;
    let middle = low.midpoint(high).extend(seen.center().z);
    let scale = Mat4::from_scale(2.0 / Vec2::splat(width).extend(depth));
    (scale * Mat4::from_translation(-middle) * Mat4::from_mat3(turn), width)
}
