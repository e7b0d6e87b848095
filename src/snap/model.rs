//! What the model offers to snap to. Only the faces near the pointer are read.

use glam::DVec3;

use super::nearby::{Nearby, Source};
use super::pointer::Pointer;
use super::surface::Surface;
use crate::gmap::{Dart, GMap};
use crate::rule::FaceFrame;
use crate::scene::{Probe, Scene};
use crate::sketch::Plane;

/// A map with its drawing, as seen along the pointer's ray.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub map: &'a GMap,
    pub scene: &'a Scene,
    pub probe: &'a Probe,
    /// The length of the document's unit.
    pub unit: f64,
}

impl Model<'_> {
    pub fn pointer(&self) -> Pointer {
        Pointer::new(self.probe, self.scene.origin(), self.unit)
    }

    /// A model that is pulled apart shows its cells where they are not, and so offers nothing.
    fn is_in_place(&self) -> bool {
        self.scene.look().explode == [0.0; 3]
    }

    fn faces_near(&self) -> Vec<Dart> {
        if self.is_in_place() { self.scene.faces_near(self.probe) } else { Vec::new() }
    }

    /// The vertices and edges within reach. A seam is not drawn, and is left out.
    pub fn nearby(&self) -> Nearby {
        let mut nearby = Nearby::new(self.pointer());
        let (mut corners, mut loop_ends) = (Vec::new(), Vec::new());
        for face in self.faces_near() {
            if self.map.walk_corners(face, &mut corners) {
                self.map.part_into_loops(&mut corners, &mut loop_ends);
            }
            for &corner in &corners {
                let ends = [corner, self.map.alpha(corner, 0)];
                nearby.add_edge(ends.map(|end| self.map.point(end)), ends.map(Source::Model));
            }
        }
        nearby
    }

    pub fn shows(&self, point: DVec3) -> bool {
        self.scene.is_visible(self.probe, (point - self.scene.origin()).as_vec3())
    }

    /// The face under the pointer, or else the ground.
    pub fn surface(&self) -> Surface {
        let hit = self.scene.hit(self.probe).filter(|_| self.is_in_place());
        hit.and_then(|(face, _)| self.surface_of(face)).unwrap_or(Surface::ground())
    }

    /// All that a point near the pointer lies on, such as a wall and the ground at the wall's foot.
    /// The likeliest to be drawn on come first: level faces, and then the ground.
    pub fn surfaces_at(&self, point: DVec3) -> Vec<Surface> {
        let faces = self.faces_near().into_iter().filter_map(|face| self.surface_of(face));
        let mut surfaces: Vec<_> = std::iter::once(self.surface()).chain(faces).collect();
        surfaces.retain(|surface| self.shows_face_at(surface, point));
        if Surface::ground().holds(point) {
            surfaces.push(Surface::ground());
        }
        surfaces.sort_by_key(|surface| !surface.is_level());
        surfaces
    }

    /// Whether a point is in a face or on its border, and the face can be seen right beside it. That
    /// leaves out the underside of what stands there.
    fn shows_face_at(&self, surface: &Surface, point: DVec3) -> bool {
        let plane = surface.plane;
        let Some(face) = surface.face.filter(|_| surface.holds(point)) else { return false };
        let step = 2.0 * self.pointer().size_at(point);
        let beside = [(1.0, 0.5), (-0.5, 1.0), (-1.0, -0.5), (0.5, -1.0)]
            .map(|(right, up)| point + (plane.x * right + plane.y * up) * step);
        beside.into_iter().any(|it| self.map.covers(face, it) && self.shows(it))
    }

    /// With the axes that the face has from the side of the eye. Places on it count from where the
    /// model's origin is, so that round numbers are round in the model too.
    fn surface_of(&self, face: Dart) -> Option<Surface> {
        let normal = self.map.area_vector(face).try_normalize()?;
        let out = if normal.dot(self.pointer().direction) > 0.0 { -normal } else { normal };
        let FaceFrame { right, up, .. } = FaceFrame::around(self.map, face, out, &[face]);
        let origin = out * self.map.point(face).dot(out);
        Some(Surface { face: Some(face), plane: Plane { origin, x: right, y: up } })
    }
}
