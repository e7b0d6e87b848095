//! Faces as polygons in space, and which of their sides is the outside.

use glam::{DVec2, DVec3, dvec2};
use rustc_hash::FxHashSet;

use super::{Dart, DartSet, GMap, OrbitType};
use crate::tolerance;

impl GMap {
    /// One dart for each corner of a face, in the direction from `dart` to its α0 neighbour, and
    /// whether the face closes. An open face is listed from one end to the other.
    pub(crate) fn corners(&self, dart: Dart) -> (Vec<Dart>, bool) {
        let mut corners = Vec::with_capacity(16);
        let closed = self.walk_corners(dart, &mut corners);
        (corners, closed)
    }

    /// [`Self::corners`], into a buffer.
    pub(crate) fn walk_corners(&self, dart: Dart, corners: &mut Vec<Dart>) -> bool {
        corners.clear();
        if self.walk_onward(dart, corners) {
            return true;
        }
        let behind = self.alpha(dart, 1);
        if behind != dart {
            let ahead = corners.len();
            self.walk_onward(behind, corners);
            corners.remove(ahead);
            corners[ahead..].reverse();
            corners.rotate_left(ahead);
        }
        false
    }

    /// Adds corners until the face ends or comes back to `start`; tells whether it came back.
    fn walk_onward(&self, start: Dart, corners: &mut Vec<Dart>) -> bool {
        let mut dart = start;
        loop {
            corners.push(dart);
            let end = self.alpha(dart, 0);
            if end == dart {
                return false;
            }
            dart = self.alpha(end, 1);
            if dart == end {
                corners.push(end);
                return false;
            }
            if dart == start {
                return true;
            }
        }
    }

    /// Regroups the corners of a closed face into the loops that are left without its seams, and
    /// tells where each loop ends. Returns whether there were any seams.
    pub(crate) fn part_into_loops(&self, corners: &mut Vec<Dart>, ends: &mut Vec<usize>) -> bool {
        ends.clear();
        let seams = self.seams_among(corners);
        if seams.is_empty() {
            ends.push(corners.len());
            return false;
        }
        let all = std::mem::take(corners);
        let mut unused: FxHashSet<_> = all.iter().copied().collect();
        for first in all.into_iter().filter(|dart| !seams.contains(dart)) {
            let (mut dart, start) = (first, corners.len());
            while unused.remove(&dart) {
                corners.push(dart);
                dart = self.alpha(self.alpha(dart, 0), 1);
                while seams.contains(&dart) {
                    dart = self.alpha(self.alpha(dart, 2), 1);
                }
            }
            if corners.len() > start {
                ends.push(corners.len());
            }
        }
        true
    }

    fn seams_among(&self, corners: &[Dart]) -> FxHashSet<Dart> {
        if corners.len() <= 4 {
            return FxHashSet::default();
        }
        let all: FxHashSet<_> = corners.iter().copied().collect();
        let twin = |dart| self.alpha(self.alpha(dart, 0), 2);
        corners.iter().copied().filter(|&dart| all.contains(&twin(dart))).collect()
    }

    /// The normal of a face by the right-hand rule from `dart`, as long as the face's area.
    pub(crate) fn area_vector(&self, dart: Dart) -> DVec3 {
        let origin = self.point(dart);
        let (corners, _) = self.corners(dart);
        let spoke = |&corner: &Dart| self.point(corner) - origin;
        let mut from = spoke(&corners[0]);
        let next = corners[1..].iter().chain(&corners[..1]).map(spoke);
        next.map(|to| std::mem::replace(&mut from, to).cross(to)).sum::<DVec3>() / 2.0
    }

    /// The mean of the corners of a face.
    pub(crate) fn face_center(&self, dart: Dart) -> DVec3 {
        let (corners, _) = self.corners(dart);
        corners.iter().map(|&corner| self.point(corner)).sum::<DVec3>() / corners.len() as f64
    }

    /// Whether a point, moved onto the plane of a face, lies within it and not in one of its holes.
    pub(crate) fn covers(&self, dart: Dart, point: DVec3) -> bool {
        let Some(normal) = self.area_vector(dart).try_normalize() else { return false };
        let (u, v) = normal.any_orthonormal_pair();
        let flat = |dart| self.point(dart) - point;
        let crosses = |&corner: &Dart| {
            let [a, b] = [corner, self.alpha(corner, 0)]
                .map(|dart| dvec2(flat(dart).dot(u), flat(dart).dot(v)));
            crosses_ray(a, b)
        };
        self.corners(dart).0.iter().filter(|corner| crosses(corner)).count() % 2 == 1
    }

    /// Whether an edge has one and the same face on both its sides.
    pub(crate) fn is_seam(&self, dart: Dart) -> bool {
        let other = self.alpha(dart, 2);
        other != dart && self.orbit(dart, OrbitType::SIDE).contains(&other)
    }

    /// Whether a face is joined to no other. It may have holes.
    pub(crate) fn is_lone_face(&self, dart: Dart) -> bool {
        let darts: FxHashSet<_> = self.orbit(dart, OrbitType::SIDE).into_iter().collect();
        let is_within = |label| darts.iter().all(|&it| darts.contains(&self.alpha(it, label)));
        (2..=self.dimension()).all(is_within)
    }

    /// The first face of a dart's volume that a ray meets after it has left its start.
    pub(crate) fn hit(&self, dart: Dart, from: DVec3, direction: DVec3) -> Option<Dart> {
        let (mut sides, mut seen) = (self.orbit(dart, OrbitType::VOLUME), DartSet::default());
        sides.retain(|&side| {
            let is_first = !seen.contains(side);
            if is_first {
                self.orbit(side, OrbitType::SIDE).into_iter().for_each(|it| seen.insert(it, self));
            }
            is_first
        });
        let depth = |side: Dart| {
            let normal = self.area_vector(side);
            let depth = (self.point(side) - from).dot(normal) / direction.dot(normal);
            (depth.is_finite()
                && depth > tolerance::RAY_START
                && self.covers(side, from + direction * depth))
            .then_some((depth, side))
        };
        sides.into_iter().filter_map(depth).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, side)| side)
    }

    /// The unit normal of a face that points out of the dart's volume. `known` tells
    /// whether that is the dart's own, if the caller can.
    pub(crate) fn outward(&self, dart: Dart, known: Option<bool>) -> DVec3 {
        let normal = self.area_vector(dart).normalize_or_zero();
        if known.unwrap_or_else(|| self.outward_darts(dart).contains(&dart)) {
            normal
        } else {
            -normal
        }
    }

    /// The darts of a volume whose [`Self::area_vector`] points outward. An open surface is outward
    /// on its convex side, and a flat one faces up, else forward, else right.
    pub(crate) fn outward_darts(&self, dart: Dart) -> Vec<Dart> {
        // Every link turns the direction round, so two links keep it. Faces are taken up whole.
        let (mut darts, mut starts, mut corners) = (Vec::new(), vec![dart], Vec::new());
        let (mut seen, origin) = (DartSet::default(), self.point(dart));
        let (mut moment, mut scale, mut facing, mut center) = (0.0, 0.0, DVec3::ZERO, DVec3::ZERO);
        while let Some(start) = starts.pop() {
            if seen.contains(start) {
                continue;
            }
            self.walk_corners(start, &mut corners);
            let (mut area, mut middle) = (DVec3::ZERO, DVec3::ZERO);
            for &corner in &corners {
                let end = self.alpha(corner, 0);
                let [from, to] = [corner, end].map(|dart| self.point(dart) - origin);
                (area, middle) = (area + from.cross(to) / 2.0, middle + from);
                seen.insert(corner, self);
                seen.insert(end, self);
                starts.extend(Some(self.alpha(end, 2)).filter(|&next| !seen.contains(next)));
            }
            darts.extend(&corners);
            center += middle;
            moment += area.dot(middle) / corners.len() as f64;
            scale +=
                area.length() * (middle.length() / corners.len() as f64 + area.length().sqrt());
            facing += area;
        }
        let volume = moment - facing.dot(center) / darts.len() as f64;
        let lean = [facing.y, facing.z, facing.x]
            .into_iter()
            .find(|axis| axis.abs() > tolerance::LEANING * facing.length());
        if !(if volume.abs() > tolerance::FLAT_VOLUME * scale {
            volume > 0.0
        } else {
            lean.is_none_or(|axis| axis > 0.0)
        }) {
            darts.iter_mut().for_each(|dart| *dart = self.alpha(*dart, 0));
        }
        darts
    }
}

/// Whether the segment between two points crosses the positive X axis.
pub(crate) fn crosses_ray(a: DVec2, b: DVec2) -> bool {
    (a.y > 0.0) != (b.y > 0.0) && a.perp_dot(b) * (b.y - a.y) > 0.0
}

/// The shortest distance between two segments.
pub(crate) fn segment_gap(a: [DVec3; 2], b: [DVec3; 2]) -> f64 {
    let from_point = |point: DVec3, [from, to]: [DVec3; 2]| {
        let share = (point - from).dot(to - from) / from.distance_squared(to);
        point.distance(from.lerp(to, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 }))
    };
    let across = (a[1] - a[0]).cross(b[1] - b[0]);
    let share = (b[0] - a[0]).cross(b[1] - b[0]).dot(across) / across.length_squared();
    let middle = a[0].lerp(a[1], if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 });
    [(a[0], b), (a[1], b), (middle, b), (b[0], a), (b[1], a)]
        .map(|(point, line)| from_point(point, line))
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}
