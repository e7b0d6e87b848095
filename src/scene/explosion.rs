//! Where corners and darts are drawn: pulled towards the centres of their cells, so that the links
//! between them show.

use glam::{DVec3, Vec3};

use crate::gmap::{Dart, GMap, OrbitType, Visited};

/// How a map is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    /// How far edges, faces and volumes shrink, from 0 to below 1.
    pub explode: [f64; 3],
    pub shows_darts: bool,
}

impl Look {
    /// The view of the papers.
    pub const DARTS: Self = Self { explode: [0.22, 0.2, 0.14], shows_darts: true };
}

#[derive(Clone, Debug, Default)]
pub(super) struct Explosion {
    pub look: Look,
    /// Drawings are relative to this, so that far-off survey coordinates survive single precision.
    pub origin: DVec3,
    /// The centre of each dart's volume; empty unless volumes shrink.
    centers: std::sync::Arc<[Vec3]>,
}

impl Explosion {
    pub fn new(map: &GMap, look: Look) -> Self {
        let origin = Self::origin(map);
        let mut centers = Vec::new();
        if look.explode[2] > 0.0 {
            let (mut visited, mut darts) = (Visited::default(), Vec::new());
            visited.reset(map);
            centers.resize(map.capacity(), Vec3::ZERO);
            for dart in map.darts() {
                visited.flood(map, dart, OrbitType::VOLUME, &mut darts);
                let center =
                    darts.iter().map(|&dart| map.point(dart)).sum::<DVec3>() / darts.len() as f64;
                darts.iter().for_each(|dart| centers[dart.index()] = (center - origin).as_vec3());
            }
        }
        Self { look, origin, centers: centers.into() }
    }

    pub fn origin(map: &GMap) -> DVec3 {
        map.darts().next().map_or(DVec3::ZERO, |dart| (map.point(dart) / 2000.0).round() * 2000.0)
    }

    /// What [`Self::corner`] and [`Self::dart`] need to know of a face.
    pub fn face_center(&self, map: &GMap, dart: Dart) -> DVec3 {
        if self.look.explode[1] > 0.0 { map.face_center(dart) } else { self.origin }
    }

    pub fn corner(&self, map: &GMap, dart: Dart, face_center: DVec3) -> Vec3 {
        self.shrink(map.point(dart), dart, face_center)
    }

    pub fn dart(&self, map: &GMap, dart: Dart, face_center: DVec3) -> Vec3 {
        let along = map.point(dart).lerp(map.point(map.alpha(dart, 0)), self.look.explode[0] / 2.0);
        self.shrink(along, dart, face_center)
    }

    fn shrink(&self, point: DVec3, dart: Dart, face_center: DVec3) -> Vec3 {
        // Further out, single precision overflows in the squares that cameras and bounds take.
        let point = (point + (face_center - point) * self.look.explode[1] - self.origin).as_vec3();
        let point = point.clamp(Vec3::splat(-1e15), Vec3::splat(1e15));
        self.centers
            .get(dart.index())
            .map_or(point, |&center| point.lerp(center, self.look.explode[2] as f32))
    }
}
