//! Faces and the ground under the sun and the sky.

use egui::Color32;
use glam::Vec3;
use three_d::core::{Context, CoreError, Program, Vector3, VertexBuffer, Viewport};

use super::buffers::{Cache, Faces};
use super::occlusion::{Occlusion, OcclusionPrograms};
use super::programs::{
    BLENDED, FACES_SHADER, PLACE_SHADER, Pass, Programs, SIDES, SOLID, compile, draw_faces,
    draw_places, shares, use_axes, use_lens, use_matrix,
};
use super::shadows::ShadowMap;
use super::shot::Subject;
use super::sun::Sun;
use crate::scene::Bounds;

const ROUGH_TEXELS: u32 = 1024;

/// How finely a picture that is no draft is lit.
#[derive(Clone, Copy)]
pub(super) struct Fineness {
    pub shadow_texels: u32,
    pub occlusion: Viewport,
}

/// Software OpenGL pays for every branch of a shader, so drafts have programs of their own.
struct Variant {
    faces: Program,
    ground: Program,
}

impl Variant {
    fn new(context: &Context, definitions: &str) -> Result<Self, CoreError> {
        let program =
            |vertex, fragment| compile(context, vertex, &[definitions, fragment].concat());
        Ok(Self {
            faces: program(FACES_SHADER, include_str!("shaders/sunlit.frag"))?,
            ground: program(PLACE_SHADER, include_str!("shaders/ground.frag"))?,
        })
    }
}

/// What one picture keeps of its light from frame to frame.
#[derive(Default)]
pub(super) struct LightMaps {
    rough: Option<ShadowMap>,
    sharp: Option<ShadowMap>,
    occlusion: Option<Occlusion>,
}

pub(super) struct Daylight {
    context: Context,
    rough: Variant,
    fine: Variant,
    occlusion: OcclusionPrograms,
}

impl Daylight {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        Ok(Self {
            context: context.clone(),
            rough: Variant::new(context, "")?,
            fine: Variant::new(context, "#define FINE\n")?,
            occlusion: OcclusionPrograms::new(context)?,
        })
    }

    /// Brings the maps up to date, if the subject has a sun.
    pub fn prepare<'a>(
        &'a self,
        subject: &Subject,
        fineness: Option<Fineness>,
        maps: &'a mut LightMaps,
        programs: &Programs,
        cache: &mut Cache,
    ) -> Option<Light<'a>> {
        let (context, sun) = (&self.context, subject.shining_sun()?);
        let ground = ground(subject, sun).map(|it| VertexBuffer::new_with_data(context, &it));
        let rough = maps.rough.get_or_insert_with(|| ShadowMap::new(context, ROUGH_TEXELS));
        rough.follow(subject, sun, None, programs, cache);
        let Some(Fineness { shadow_texels, occlusion: view }) = fineness else {
            return Some(Light { context, variant: &self.rough, sun, ground, rough, fine: None });
        };
        let sharp = maps.sharp.get_or_insert_with(|| ShadowMap::new(context, shadow_texels));
        sharp.follow(subject, sun, Some(1.2 * subject.lens.radius_at_target()), programs, cache);
        maps.occlusion.take_if(|old| old.subject != *subject);
        let draw = || self.occlusion.draw(context, subject, ground.as_ref(), view, cache);
        let fine = Some((&*sharp, &*maps.occlusion.get_or_insert_with(draw)));
        Some(Light { context, variant: &self.fine, sun, ground, rough, fine })
    }
}

/// Ready to be drawn with.
pub(super) struct Light<'a> {
    context: &'a Context,
    variant: &'a Variant,
    sun: Sun,
    ground: Option<VertexBuffer<[f32; 3]>>,
    rough: &'a ShadowMap,
    fine: Option<(&'a ShadowMap, &'a Occlusion)>,
}

impl Light<'_> {
    pub fn faces(&self, pass: &Pass<'_>, unpainted: Color32) -> impl Fn(&Faces) {
        let program = &self.variant.faces;
        use_lens(program, pass.lens);
        use_axes(program, pass.lens);
        program.use_uniform("unpainted", shares(unpainted));
        program.use_uniform("toward_sun", Vector3::from(self.sun.direction().to_array()));
        self.lend_maps(program);
        move |faces| draw_faces(program, faces, SOLID, pass.view)
    }

    pub fn draw_ground(&self, pass: &Pass<'_>, shade: Color32) {
        let (program, Some(corners)) = (&self.variant.ground, &self.ground) else { return };
        use_matrix(program, "matrix", pass.lens.matrix());
        program.use_uniform("shade", shares(shade));
        self.lend_maps(program);
        draw_places(program, corners, BLENDED, pass.view);
    }

    fn lend_maps(&self, program: &Program) {
        self.rough.lend(self.context, program, "rough");
        if let Some((sharp, occlusion)) = self.fine {
            sharp.lend(self.context, program, "sharp");
            occlusion.lend(program);
        }
    }
}

/// Two triangles that hold all the shade on the ground, unless that is seen from below.
fn ground(subject: &Subject, sun: Sun) -> Option<[[f32; 3]; 6]> {
    let (bounds, level, toward_sun) =
        (subject.scene.bounds(), subject.scene.ground(), sun.direction());
    if !subject.lens.faces(Vec3::Y, level) {
        return None;
    }
    let shadow = |corner: Vec3| corner - toward_sun * (corner.y - level).max(0.0) / toward_sun.y;
    let shaded: Bounds = bounds.corners().flat_map(|corner| [corner, shadow(corner)]).collect();
    let margin = 2.0 * subject.occlusion_reach();
    let (low, size) = (shaded.low - margin, shaded.high - shaded.low + 2.0 * margin);
    Some(SIDES.map(|[x, z]| [low.x + x * size.x, level, low.z + (z + 1.0) / 2.0 * size.z]))
}
