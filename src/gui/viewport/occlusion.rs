//! Ambient occlusion: how open each place in view lies to the sky. It is worked out for a whole
//! picture at once, at a size of its own, so that tiles meet without a seam.

use three_d::core::{
    Context, CoreError, Program, RenderTarget, Texture2D, Vec2, Vec4, Vector2, VertexBuffer,
    Viewport,
};

use super::buffers::Cache;
use super::programs::{
    ON_TOP, PLACE_SHADER, SCREEN_SHADER, SIDES, SOLID, compile, draw_places, use_axes, use_lens,
    use_matrix,
};
use super::shot::Subject;
use super::targets::{EMPTY, depth_texture, surely, texture};

pub(super) struct OcclusionPrograms {
    surfaces: Program,
    occlusion: Program,
    blur: Program,
    sides: VertexBuffer<[f32; 2]>,
}

impl OcclusionPrograms {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        Ok(Self {
            surfaces: compile(context, PLACE_SHADER, include_str!("shaders/surfaces.frag"))?,
            occlusion: compile(context, SCREEN_SHADER, include_str!("shaders/occlusion.frag"))?,
            blur: compile(context, SCREEN_SHADER, include_str!("shaders/blur.frag"))?,
            sides: VertexBuffer::new_with_data(context, &SIDES),
        })
    }

    /// `ground` holds the triangles of the ground, if that is seen.
    pub fn draw(
        &self,
        context: &Context,
        subject: &Subject,
        ground: Option<&VertexBuffer<[f32; 3]>>,
        view: Viewport,
        cache: &mut Cache,
    ) -> Occlusion {
        let [first, second] = [(); 2].map(|()| texture::<[f32; 4]>(context, view));
        let depths = depth_texture(context, view);
        let target = RenderTarget::new(first.as_color_target(None), depths.as_depth_target());
        _ = target.clear(EMPTY).write(surely(|| self.draw_surfaces(subject, ground, view, cache)));
        drop(target);

        let lens = &subject.lens;
        let points_per_pixel = lens.frame.width() / view.width as f32;
        let [at_eye, at_one] = [0.0, 1.0].map(|depth| lens.point_size(depth) * points_per_pixel);
        self.occlusion.use_uniform("pixel_size", Vec2::new(at_eye, at_one - at_eye));
        self.occlusion.use_uniform("reach", subject.occlusion_reach());
        self.filter(&self.occlusion, ("surfaces", &first), &second, view);
        for (stride, from, to) in [([1, 0], &second, &first), ([0, 1], &first, &second)] {
            self.blur.use_uniform("stride", Vector2::<i32>::from(stride));
            self.filter(&self.blur, ("occlusion", from), to, view);
        }
        Occlusion { subject: subject.clone(), texture: second }
    }

    fn draw_surfaces(
        &self,
        subject: &Subject,
        ground: Option<&VertexBuffer<[f32; 3]>>,
        view: Viewport,
        cache: &mut Cache,
    ) {
        let (program, lens) = (&self.surfaces, &subject.lens);
        use_lens(program, lens);
        use_axes(program, lens);
        program.use_uniform("depth_row", Vec4::from(lens.depth_row().to_array()));
        for chunk in subject.chunks_in_view() {
            if let Some(faces) = cache.faces(chunk) {
                draw_places(program, &faces.corners, SOLID, view);
            }
        }
        use_lens(program, &lens.uncut());
        if let Some(corners) = ground {
            draw_places(program, corners, SOLID, view);
        }
        if let Some(faces) = subject.caps_in_view().and_then(|caps| cache.faces(caps)) {
            draw_places(program, &faces.corners, ON_TOP, view);
        }
    }

    fn filter(&self, program: &Program, from: (&str, &Texture2D), to: &Texture2D, view: Viewport) {
        _ = to.as_color_target(None).write(surely(|| {
            program.use_texture(from.0, from.1);
            program.use_vertex_attribute("side", &self.sides);
            program.draw_arrays(ON_TOP, view, 6);
        }));
    }
}

pub(super) struct Occlusion {
    pub subject: Subject,
    texture: Texture2D,
}

impl Occlusion {
    pub fn lend(&self, program: &Program) {
        let lens = &self.subject.lens;
        use_matrix(program, "occlusion_matrix", lens.matrix());
        program.use_uniform("depth_row", Vec4::from(lens.depth_row().to_array()));
        program.use_texture("occlusion", &self.texture);
    }
}
