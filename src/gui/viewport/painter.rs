//! The passes that make one picture of a subject.
//!
//! A stroke is wider than the edge that it stands for, so a depth test needs a slack of some pixels,
//! and shows edges through whatever is thinner than that. Instead, a first pass notes the plane of
//! the face at each pixel, and a stroke is hidden where its edge lies behind that plane.

use eframe::glow::{self, HasContext};
use egui::Color32;
use three_d::core::{Context, CoreError, Texture2D, Viewport};

use super::buffers::Cache;
use super::daylight::{Daylight, Fineness, Light, LightMaps};
use super::programs::{Finish, ON_TOP, Pass, Pens, Programs, SOLID};
use super::references::{ReferencePainter, ReferencePass};
use super::shot::{Overlay, Subject};
use super::targets::Targets;
use crate::gui::theme::color32;
use crate::picture::Ink;

/// One picture, or one tile of it.
pub(super) struct Request<'a> {
    pub subject: &'a Subject,
    /// The whole picture, which the light is worked out for.
    pub whole: &'a Subject,
    pub pixels_per_point: f32,
    /// There is none for a rough picture.
    pub fineness: Option<Fineness>,
}

pub(super) struct Painter {
    daylight: Daylight,
    passes: Passes,
}

impl Painter {
    pub fn new(context: &Context) -> Result<Self, CoreError> {
        let passes = Passes {
            context: context.clone(),
            programs: Programs::new(context)?,
            cache: Cache::new(context),
            references: ReferencePainter::new(context)?,
        };
        Ok(Self { daylight: Daylight::new(context)?, passes })
    }

    /// Tells whether the planes are drawn too. A mesh whose edges are too dense to draw needs none.
    pub fn draw(&mut self, request: &Request<'_>, targets: &Targets, maps: &mut LightMaps) -> bool {
        let Request { subject, whole, pixels_per_point, fineness } = *request;
        let Passes { context, programs, cache, .. } = &mut self.passes;
        let (context, light) =
            (context.clone(), self.daylight.prepare(whole, fineness, maps, programs, cache));
        let has_planes = subject.has_strokes();
        if has_planes {
            self.passes.draw_planes(subject, targets, pixels_per_point);
        }
        let (lens, view) = (&subject.lens, targets.view);
        let pass = Pass { lens, view, pixels_per_point, is_overlay: false };
        let draw = || self.passes.draw_model(subject, &pass, light.as_ref(), &targets.planes);
        match fineness {
            Some(_) => targets.draw_finely(&context, draw),
            None => targets.draw_roughly(has_planes, draw),
        }
        has_planes
    }

    pub fn draw_planes(&mut self, subject: &Subject, targets: &Targets, pixels_per_point: f32) {
        self.passes.draw_planes(subject, targets, pixels_per_point);
    }

    /// Lays a finished picture over the sky.
    pub fn show(&self, targets: &Targets, sky: [Color32; 2], view: Viewport) {
        self.passes.programs.screen(&targets.colors, sky, view);
    }

    pub fn draw_overlay(&mut self, overlay: &Overlay, pass: &Pass<'_>, planes: &Texture2D) {
        let (Passes { programs, cache, .. }, Overlay { drawing, color, tint }) =
            (&mut self.passes, overlay);
        cache.faces(drawing).map(programs.tint(pass, planes, color.gamma_multiply(*tint)));
        let edge_width = if drawing.corners.is_empty() { 4.0 } else { 2.2 };
        let pens = Pens {
            colors: [*color; 7],
            widths: [3.0, 3.0, 3.0, 3.0, edge_width, 10.0, edge_width],
        };
        if let Some(strokes) = cache.strokes(drawing) {
            programs.strokes(pass, planes, &pens)(strokes, 1.0);
        }
    }

    /// Frees what no scene holds any more.
    pub fn sweep(&mut self) {
        self.passes.cache.sweep();
    }
}

struct Passes {
    context: Context,
    programs: Programs,
    cache: Cache,
    references: ReferencePainter,
}

impl Passes {
    fn draw_planes(&mut self, subject: &Subject, targets: &Targets, pixels_per_point: f32) {
        let (lens, view) = (&subject.lens, targets.view);
        let pass = Pass { lens, view, pixels_per_point, is_overlay: false };
        targets.draw_planes(|| {
            let draw = self.programs.planes(&pass, SOLID);
            for chunk in subject.chunks_in_view() {
                self.cache.faces(chunk).map(&draw);
            }
            if let Some(caps) = subject.caps_in_view() {
                let uncut = Pass { lens: &lens.uncut(), ..pass };
                self.cache.faces(caps).map(self.programs.planes(&uncut, ON_TOP));
            }
        });
    }

    fn draw_model(
        &mut self,
        subject: &Subject,
        pass: &Pass<'_>,
        light: Option<&Light<'_>>,
        planes: &Texture2D,
    ) {
        self.draw_faces(subject, pass, light);
        // The ground lies a little behind faces that are on it, so that they do not flicker.
        let slack = 1.8 * pass.pixels_per_point;
        if subject.has_grid {
            pushed_back(&self.context, slack, || self.programs.grid(subject, pass.view));
        }
        let seen = ReferencePass {
            lens: pass.lens,
            origin: subject.scene.origin(),
            view: pass.view,
            pixels_per_point: pass.pixels_per_point,
            colors: subject.colors,
            is_draft: subject.is_draft,
        };
        self.references.draw(&subject.references, &seen);
        if let Some(light) = light {
            pushed_back(&self.context, slack, || light.draw_ground(pass, subject.colors.shade));
        }
        self.draw_ghosts(subject, pass);
        self.draw_strokes(subject, pass, planes);
    }

    fn draw_faces(&mut self, subject: &Subject, pass: &Pass<'_>, light: Option<&Light<'_>>) {
        let Self { programs, cache, .. } = self;
        let unpainted = subject.colors.unpainted;
        let draw: &dyn Fn(&_) = match light {
            Some(light) => &light.faces(pass, unpainted),
            None => &programs.faces(pass, unpainted, Finish::Solid),
        };
        for chunk in subject.chunks_in_view() {
            cache.faces(chunk).map(draw);
        }
        // Nothing is left in front of a cap.
        if let Some(caps) = subject.caps_in_view() {
            let uncut = Pass { lens: &pass.lens.uncut(), ..*pass };
            cache.faces(caps).map(programs.faces(&uncut, unpainted, Finish::Cap));
        }
    }

    /// Only the nearest face of a ghost veils what is behind it.
    fn draw_ghosts(&mut self, subject: &Subject, pass: &Pass<'_>) {
        let Self { context, programs, cache, .. } = self;
        // A ghost does not veil the face that it stands on.
        pushed_back(context, 0.5, || {
            let depths = programs.depths(pass.lens.matrix(), pass.lens.section, pass.view);
            let colors = programs.faces(pass, subject.colors.unpainted, Finish::Ghost);
            for draw in [&depths as &dyn Fn(&_), &colors] {
                for chunk in subject.chunks_in_view() {
                    cache.ghosts(chunk).map(draw);
                }
            }
        });
    }

    fn draw_strokes(&mut self, subject: &Subject, pass: &Pass<'_>, planes: &Texture2D) {
        let Self { programs, cache, .. } = self;
        let (edge, wire) = (subject.colors.edge, subject.colors.weak());
        let link = |label| color32(Ink::Link(label).color(false));
        // Where there are pixels to spare, edges are finer.
        let fine = pass.pixels_per_point.max(1.0).powf(-0.4);
        let pens = Pens {
            colors: [edge, link(1), link(2), link(3), edge.gamma_multiply(0.85), edge, wire],
            widths: [1.8, 2.2, 2.2, 2.2, 1.1 * fine, 6.0, 1.6],
        };
        let draw = programs.strokes(pass, planes, &pens);
        for chunk in subject.chunks_in_view() {
            let opacity = subject.stroke_opacity(chunk);
            if opacity > 0.0
                && let Some(strokes) = cache.strokes(chunk)
            {
                draw(strokes, opacity);
            }
        }
        if let Some(outlines) = subject.caps.as_ref().and_then(|caps| cache.strokes(caps)) {
            let uncut = Pass { lens: &pass.lens.uncut(), ..*pass };
            programs.strokes(&uncut, planes, &Pens { widths: [1.8 * fine; 7], ..pens })(
                outlines, 1.0,
            );
        }
    }
}

fn pushed_back(context: &Context, pixels: f32, draw: impl FnOnce()) {
    // SAFETY: these only set state of the current context, and take no pointers.
    unsafe {
        context.polygon_offset(pixels, 8.0 * pixels);
        context.enable(glow::POLYGON_OFFSET_FILL);
    }
    draw();
    // SAFETY: as above.
    unsafe { context.disable(glow::POLYGON_OFFSET_FILL) }
}
