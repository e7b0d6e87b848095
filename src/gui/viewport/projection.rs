//! Places the model's points and lines on the screen.

use egui::Pos2;
use glam::{DVec3, Vec3};

use super::camera::Lens;
use crate::document::Document;
use crate::snap::Pointer;

pub(super) struct Projection<'a> {
    pub lens: &'a Lens,
    scene_origin: DVec3,
}

impl<'a> Projection<'a> {
    pub fn new(lens: &'a Lens, document: &Document) -> Self {
        Self { lens, scene_origin: document.view().scene.origin() }
    }

    pub fn in_scene(&self, point: DVec3) -> Vec3 {
        (point - self.scene_origin).as_vec3()
    }

    pub fn pointer(&self, at: Pos2) -> Pointer {
        Pointer::new(&self.lens.probe(at), self.scene_origin, 1.0)
    }

    /// If it is in the viewport.
    pub fn point(&self, point: DVec3) -> Option<Pos2> {
        let shown = self.lens.project(self.in_scene(point))?;
        self.lens.rect.contains(shown).then_some(shown)
    }

    /// The part of a line that is in the viewport.
    pub fn line(&self, ends: [DVec3; 2]) -> Option<[Pos2; 2]> {
        let matrix = self.lens.matrix().as_dmat4();
        let [from, to] = ends.map(|end| matrix * (end - self.scene_origin).extend(1.0));
        let (mut first, mut last) = (0.0_f64, 1.0_f64);
        for (axis, side) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
            let [start, end] = [from, to].map(|it| it.w - side * it[axis]);
            match (start < 0.0, end < 0.0) {
                (true, true) => return None,
                (true, false) => first = first.max(start / (start - end)),
                (false, true) => last = last.min(start / (start - end)),
                (false, false) => {}
            }
        }
        let rect = self.lens.rect;
        let shown = [first, last].map(|share| {
            let clip = from.lerp(to, share);
            let place = egui::vec2((clip.x / clip.w) as f32, (-clip.y / clip.w) as f32);
            rect.center() + place * rect.size() / 2.0
        });
        (first <= last && shown.iter().all(|end| end.is_finite())).then_some(shown)
    }
}
