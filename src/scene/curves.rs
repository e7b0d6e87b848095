//! Which edges only part the facets of a curve, and how the curve faces at a corner.
//!
//! As in drawings, a slight bend belongs to a curve only if the surface goes on bending beside it.
//! So a column is smooth, and a low roof keeps its ridge and its hips.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::style::MeshTest;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::tolerance::{ALONGSIDE_COSINE, COINCIDENCE, FLUSH_COSINE, SLIGHT_COSINE};

/// Facets that turn away by more than 50°, as across the tip of a cone, have no say at a corner.
const NEARBY_COSINE: f64 = 0.64;
/// Nor have those that are more than this many faces away around the corner.
const MAX_AROUND: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bend {
    None,
    Slight,
    Sharp,
}

/// A face, as one of its darts turns.
#[derive(Clone, Copy)]
struct Facet {
    lowest: Dart,
    /// Zero if the face can be no part of a curve.
    normal: DVec3,
    area: f64,
}

pub(super) struct Curves<'a> {
    map: &'a GMap,
    is_mesh: MeshTest<'a>,
    facets: FxHashMap<Dart, Facet>,
    smooth_edges: FxHashMap<Dart, bool>,
}

impl<'a> Curves<'a> {
    pub fn new(map: &'a GMap, is_mesh: MeshTest<'a>) -> Self {
        Self { map, is_mesh, facets: FxHashMap::default(), smooth_edges: FxHashMap::default() }
    }

    /// Whether a face is a facet of a curve. `lowest` is its lowest dart.
    pub fn is_facet(&mut self, lowest: Dart, corners: &[Dart]) -> bool {
        !(self.is_mesh)(lowest) && corners.iter().any(|&corner| self.is_smooth(corner))
    }

    /// The normals of the two facets at an edge, if it lies within a curve.
    pub fn normals_at_edge(&mut self, dart: Dart) -> Option<[DVec3; 2]> {
        let sides = [dart, self.across(dart)];
        self.is_smooth(dart).then(|| sides.map(|side| self.facet(side).normal))
    }

    /// Unit normals for the corners of a facet.
    pub fn normals(&mut self, corners: &[Dart]) -> Vec<DVec3> {
        let map = self.map;
        let mut rims = Vec::new();
        for &corner in corners {
            if self.is_smooth(corner) {
                let next = map.alpha(map.alpha(corner, 0), 1);
                rims.push([corner, next].map(|end| (map.point(end), self.normal_at_corner(end))));
            }
        }
        let normal = |&corner: &Dart| {
            let is_on_rim = self.is_smooth(corner) || self.is_smooth(map.alpha(corner, 1));
            if is_on_rim || rims.len() < 2 {
                self.normal_at_corner(corner)
            } else {
                between(&rims, map.point(corner))
            }
        };
        corners.iter().map(normal).collect()
    }

    /// The mean of the facets around a corner. Larger ones count more, so that a wall which runs
    /// into an arch stays flat.
    fn normal_at_corner(&mut self, corner: Dart) -> DVec3 {
        let own = self.facet(corner);
        let mut sum = own.normal * own.area;
        // The second way round goes by darts that turn the other way.
        for (first, sign) in [(corner, 1.0), (self.map.alpha(corner, 1), -1.0)] {
            let mut dart = first;
            for _ in 0..MAX_AROUND {
                if self.bend(dart) != Bend::None && !self.is_smooth(dart) {
                    break;
                }
                dart = self.map.alpha(self.map.alpha(dart, 2), 1);
                if dart == corner {
                    return sum.normalize_or(own.normal);
                }
                let facet = self.facet(dart);
                if sign * facet.normal.dot(own.normal) < NEARBY_COSINE {
                    break;
                }
                sum += sign * facet.normal * facet.area;
            }
        }
        sum.normalize_or(own.normal)
    }

    fn is_smooth(&mut self, dart: Dart) -> bool {
        if let Some(&known) = self.smooth_edges.get(&dart) {
            return known;
        }
        let other = self.across(dart);
        let is_smooth = self.bend(dart) == Bend::Slight
            && (self.goes_on_bending(dart) || self.goes_on_bending(other));
        if is_smooth {
            self.smooth_edges.extend([(dart, true), (other, true)]);
        }
        is_smooth
    }

    /// Whether a face that bends slightly at a dart does so again alongside, or has no crease.
    fn goes_on_bending(&mut self, dart: Dart) -> bool {
        let (neighbor, direction) = (self.facet(self.across(dart)).lowest, self.direction(dart));
        let mut has_crease = false;
        for corner in self.map.corners(dart).0 {
            match self.bend(corner) {
                Bend::None => {}
                Bend::Sharp => has_crease = true,
                Bend::Slight => {
                    let is_alongside =
                        self.direction(corner).dot(direction).abs() > ALONGSIDE_COSINE;
                    if is_alongside && self.facet(self.across(corner)).lowest != neighbor {
                        return true;
                    }
                }
            }
        }
        !has_crease
    }

    fn bend(&mut self, dart: Dart) -> Bend {
        let (map, other) = (self.map, self.across(dart));
        let is_glued = |dart| map.dimension() >= 3 && map.alpha(dart, 3) != dart;
        if map.alpha(dart, 2) == dart || is_glued(dart) || is_glued(other) {
            return Bend::Sharp;
        }
        let cosine = self.facet(dart).normal.dot(self.facet(other).normal);
        if cosine > FLUSH_COSINE {
            Bend::None
        } else if cosine > SLIGHT_COSINE {
            Bend::Slight
        } else {
            Bend::Sharp
        }
    }

    /// The dart beyond an edge that turns the same way.
    fn across(&self, dart: Dart) -> Dart {
        self.map.alpha(self.map.alpha(dart, 2), 0)
    }

    fn direction(&self, dart: Dart) -> DVec3 {
        (self.map.point(self.map.alpha(dart, 0)) - self.map.point(dart)).normalize_or_zero()
    }

    fn facet(&mut self, dart: Dart) -> Facet {
        if let Some(&known) = self.facets.get(&dart) {
            return known;
        }
        let side = self.map.orbit(dart, OrbitType::SIDE);
        let lowest = side.iter().copied().min().unwrap_or(dart);
        let (corners, is_closed) = self.map.corners(lowest);
        if !is_closed || (self.is_mesh)(lowest) {
            let facet = Facet { lowest, normal: DVec3::ZERO, area: 0.0 };
            self.facets.extend(side.into_iter().map(|dart| (dart, facet)));
            return facet;
        }
        let (normal, area) = self.map.area_vector(lowest).normalize_and_length();
        let normal = if area > 0.0 { normal } else { DVec3::ZERO };
        for corner in corners {
            self.facets.insert(corner, Facet { lowest, normal, area });
            self.facets.insert(self.map.alpha(corner, 0), Facet { lowest, normal: -normal, area });
        }
        self.facets[&dart]
    }
}

/// The normal at a point within a facet, such as a corner of its window. `rims` are its smooth
/// edges, with the place and the normal at each end. The nearer one is, the more it counts.
fn between(rims: &[[(DVec3, DVec3); 2]], point: DVec3) -> DVec3 {
    let weighted = |&[(from, first), (to, last)]: &[(DVec3, DVec3); 2]| {
        let share = ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
        first.lerp(last, share) / point.distance(from.lerp(to, share)).max(COINCIDENCE)
    };
    rims.iter().map(weighted).sum::<DVec3>().normalize_or(rims[0][0].1)
}
