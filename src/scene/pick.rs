//! What lies under the pointer. Only what can be seen is found.

use glam::{Vec3, Vec3A};

use super::chunk::DrawnFace;
use super::face_tree::FaceTree;
use super::{Bounds, Chunk, Scene};
use crate::gmap::{Dart, GMap, Links, OrbitType};

/// How many points beside an edge or a vertex still count, where no face is under the pointer.
const REACH: f32 = 12.0;
/// So many faces near the pointer are too small to choose between.
const MAX_NEAR: usize = 256;
/// Depths that differ by this share differ by rounding alone.
const SAME_DEPTH: f32 = 4e-6;

/// A plane that hides whatever lies on the side of its normal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Section {
    pub normal: Vec3,
    pub offset: f32,
}

impl Section {
    /// Above 0 for what is cut away.
    pub fn height_of(self, point: Vec3) -> f32 {
        self.normal.dot(point) - self.offset
    }

    pub(super) fn cuts(self, bounds: Bounds) -> bool {
        let has_corner = |is_lost| bounds.corners().any(|it| (self.height_of(it) > 0.0) == is_lost);
        !bounds.is_empty() && has_corner(true) && has_corner(false)
    }
}

/// A ray from the eye, relative to the scene's origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub origin: Vec3,
    /// Of length 1.
    pub direction: Vec3,
    /// The size of one point of the screen at the origin, and how much that grows with distance.
    pub point_size: (f32, f32),
    pub section: Option<Section>,
}

impl Probe {
    fn size_at(&self, depth: f32) -> f32 {
        self.point_size.0 + self.point_size.1 * depth.max(0.0)
    }

    fn shows(&self, point: Vec3) -> bool {
        self.section.is_none_or(|section| section.height_of(point) <= 0.0)
    }

    /// How far from the pointer something appears, in points of the screen.
    fn miss(&self, point: Vec3) -> f32 {
        let depth = (point - self.origin).dot(self.direction);
        point.distance(self.origin + self.direction * depth.max(0.0)) / self.size_at(depth)
    }

    /// The point of a segment that is nearest to the ray.
    fn nearest(&self, from: Vec3, to: Vec3) -> Vec3 {
        let [start, along] =
            [from - self.origin, to - from].map(|it| it.reject_from_normalized(self.direction));
        let share = -start.dot(along) / along.length_squared();
        from.lerp(to, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 })
    }

    /// The ray on which a point is seen, and the point's depth.
    fn toward(&self, point: Vec3) -> (Self, f32) {
        let depth = (point - self.origin).dot(self.direction);
        match self.point_size.1 > 0.0 {
            true => (
                Self { direction: (point - self.origin).normalize_or(self.direction), ..*self },
                point.distance(self.origin),
            ),
            false => (Self { origin: point - self.direction * depth, ..*self }, depth),
        }
    }

    /// Gives the depth at which the ray enters a box that is widened by a margin, if it does.
    fn entry(&self) -> impl Fn(Bounds, f32) -> Option<f32> {
        let (origin, direction) = (Vec3A::from(self.origin), Vec3A::from(self.direction));
        let inverse =
            Vec3A::select(direction.cmpeq(Vec3A::ZERO), Vec3A::splat(1e20), direction.recip());
        move |bounds, margin| {
            let (a, b) = (
                (Vec3A::from(bounds.low) - margin - origin) * inverse,
                (Vec3A::from(bounds.high) + margin - origin) * inverse,
            );
            let depth = a.min(b).max(Vec3A::ZERO).max_element();
            (!bounds.is_empty() && depth <= a.max(b).min_element() * 1.000_001).then_some(depth)
        }
    }

    /// The depth at which the ray meets a triangle, from either side.
    pub fn meets(&self, [a, b, c]: [Vec3; 3]) -> Option<f32> {
        let (first, second, start) = (b - a, c - a, self.origin - a);
        let (across, up) = (self.direction.cross(second), start.cross(first));
        let scale = first.dot(across).recip();
        let (u, v, depth) =
            (start.dot(across) * scale, self.direction.dot(up) * scale, second.dot(up) * scale);
        let is_inside = u >= -1e-5 && v >= -1e-5 && u + v <= 1.0 + 1e-5;
        (is_inside && depth > 0.0 && self.shows(self.origin + self.direction * depth))
            .then_some(depth)
    }
}

impl Scene {
    fn search(
        &self,
        entry: impl Fn(Bounds) -> Option<f32>,
        mut found: impl FnMut(&Chunk, &DrawnFace),
    ) {
        let mut test =
            |chunk: &Chunk, face: &DrawnFace| _ = entry(face.bounds).map(|_| found(chunk, face));
        self.tree.get_or_init(|| FaceTree::new(&self.chunks, self.bounds())).search(
            &entry,
            |[chunk, face]| {
                if !self.patched.contains(&(chunk as usize)) {
                    test(
                        &self.chunks[chunk as usize],
                        &self.chunks[chunk as usize].faces[face as usize],
                    );
                }
            },
        );
        for chunk in self
            .patched
            .iter()
            .filter_map(|&at| self.chunks.get(at))
            .filter(|chunk| entry(chunk.bounds).is_some())
        {
            chunk.faces.iter().for_each(|face| test(chunk, face));
        }
    }

    /// The nearest face on the ray, and its depth. Of two in one plane it is the smaller, as what is
    /// drawn on a wall is.
    pub fn hit(&self, probe: &Probe) -> Option<(Dart, f32)> {
        let (mut hits, limit) = (Vec::new(), std::cell::Cell::new(f32::INFINITY));
        let entry = probe.entry();
        self.search(
            |bounds| entry(bounds, 0.0).filter(|&depth| depth <= limit.get()),
            |chunk, face| {
                let triangles = chunk.drawing.corners[face.corners.clone()].as_chunks().0;
                for depth in triangles.iter().filter_map(|&triangle| probe.meets(triangle)) {
                    limit.set(limit.get().min(depth * (1.0 + SAME_DEPTH)));
                    hits.push((face.dart, depth, face.bounds.radius()));
                }
            },
        );
        hits.retain(|&(_, depth, _)| depth <= limit.get());
        let smallest = hits.into_iter().min_by(|a, b| a.2.total_cmp(&b.2).then(b.0.cmp(&a.0)));
        smallest.map(|(dart, depth, _)| (dart, depth))
    }

    /// The faces whose boxes are within reach of the pointer, the nearer ones if there are many.
    pub fn faces_near(&self, probe: &Probe) -> Vec<Dart> {
        let (entry, faces) = (probe.entry(), std::cell::RefCell::new(Vec::new()));
        let entry_within_reach = |bounds: Bounds| {
            let depth = bounds.center().distance(probe.origin) + bounds.radius();
            let has_room = faces.borrow().len() < MAX_NEAR;
            entry(bounds, REACH * probe.size_at(depth)).filter(|_| has_room)
        };
        self.search(entry_within_reach, |_, face| faces.borrow_mut().push(face.dart));
        faces.into_inner()
    }

    pub fn is_visible(&self, probe: &Probe, point: Vec3) -> bool {
        let (ray, depth) = probe.toward(point);
        // Well under a point of the screen, so that a thin slab hides what it covers.
        let slack = 0.15 * probe.size_at(depth) + depth * 1e-4;
        depth > 0.0
            && probe.shows(point)
            && self.hit(&ray).is_none_or(|(_, hit)| hit > depth - slack)
    }

    /// A dart of the orbit of this type that the user points at. It lies on the face under the
    /// pointer if there is one, and as near to the pointer as can be.
    pub fn pick(&self, map: &GMap, probe: &Probe, orbit_type: OrbitType) -> Option<Dart> {
        let hit = self.hit(probe).map(|(dart, _)| dart);
        let has_faces = orbit_type.contains(0) && orbit_type.contains(1);
        let mut sides: Vec<_> = hit.into_iter().collect();
        if hit.is_none() || !has_faces {
            let margin = |bounds: Bounds| {
                REACH * probe.size_at(bounds.center().distance(probe.origin) + bounds.radius())
            };
            let entry = probe.entry();
            self.search(
                |bounds| entry(bounds, margin(bounds)),
                |_, face| {
                    let is_wire = face.corners.is_empty();
                    sides.extend(
                        (sides.len() < MAX_NEAR && (is_wire || !has_faces)).then_some(face.dart),
                    );
                },
            );
        }
        let mut candidates = Vec::new();
        for &side in &sides {
            let center = self.explosion.face_center(map, side);
            for dart in Links::orbit(map, side, OrbitType::SIDE) {
                let [from, to] =
                    [dart, map.alpha(dart, 0)].map(|end| self.explosion.corner(map, end, center));
                let point = match (orbit_type.contains(0), orbit_type.contains(1)) {
                    (false, true) => from,
                    (false, false) if self.look().shows_darts => {
                        self.explosion.dart(map, dart, center)
                    }
                    _ => probe.nearest(from, from.midpoint(to)),
                };
                let (miss, is_under) = (probe.miss(point), Some(side) == hit);
                // Among darts in one place, the one on the face and the edge at the pointer wins.
                let bias =
                    f32::from(!is_under) * 0.5 + probe.miss(from.lerp(to, 0.25)).min(1e3) * 1e-4;
                candidates.extend((is_under || miss <= REACH).then_some((
                    miss + bias,
                    dart,
                    point,
                )));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_seen = |point| has_faces && hit.is_some() || self.is_visible(probe, point);
        candidates
            .into_iter()
            .take(MAX_NEAR)
            .find(|&(.., point)| is_seen(point))
            .map(|(_, dart, _)| dart)
    }
}
