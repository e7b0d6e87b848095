//! Triangles for a face: convex, concave, or with holes.
//!
//! A face of a map is one cycle of edges, so a hole hangs on a *seam*: an edge that has the face on
//! both its sides. Seams are left out here, so it does not matter where they run.

use glam::{DVec2, DVec3, dvec2};

use crate::gmap::{Dart, GMap};
use crate::tolerance;

/// Mending takes quadratic time.
const MAX_MENDED: usize = 4000;

/// One face at a time, in buffers that are used again.
#[derive(Default)]
pub(crate) struct Triangulator {
    /// One dart for each corner, running in one direction, loop after loop.
    pub corners: Vec<Dart>,
    pub is_closed: bool,
    pub has_seams: bool,
    /// As long as the face's area.
    pub normal: DVec3,
    /// Indices into `corners`, turning as the face does.
    pub triangles: Vec<[usize; 3]>,
    loop_ends: Vec<usize>,
    points: Vec<DVec3>,
}

impl Triangulator {
    pub fn face(&mut self, map: &GMap, dart: Dart) {
        self.is_closed = map.walk_corners(dart, &mut self.corners);
        self.triangles.clear();
        self.loop_ends.clear();
        self.has_seams =
            self.is_closed && map.part_into_loops(&mut self.corners, &mut self.loop_ends);
        if !self.is_closed {
            self.loop_ends.push(self.corners.len());
        }
        let origin = map.point(dart);
        self.points.clear();
        self.points.extend(self.corners.iter().map(|&corner| map.point(corner) - origin));
        self.normal = self.loops().map(|range| area(&self.points[range])).sum();
        if self.is_closed && (self.has_seams || !self.is_convex()) {
            self.clip_ears();
        }
        if self.is_closed && !self.has_seams && self.triangles.is_empty() {
            self.triangles.extend((2..self.corners.len()).map(|at| [0, at - 1, at]));
        }
    }

    fn loops(&self) -> impl Iterator<Item = std::ops::Range<usize>> + Clone {
        std::iter::once(&0)
            .chain(&self.loop_ends)
            .zip(&self.loop_ends)
            .map(|(&start, &end)| start..end)
    }

    fn is_convex(&self) -> bool {
        let point = |at: usize| self.points[at % self.points.len()];
        let turns_left = |at| {
            let (before, after) = (point(at + 1) - point(at), point(at + 2) - point(at + 1));
            let turn = before.cross(after).dot(self.normal);
            turn > 0.0
                && turn * turn
                    > tolerance::STRAIGHT_SINE_SQUARED
                        * before.length_squared()
                        * after.length_squared()
                        * self.normal.length_squared()
        };
        self.points.len() < 4 || (0..self.points.len()).all(turns_left)
    }

    /// A corner from which a fan covers the face with triangles that all have an area, if the face is
    /// convex. It may have straight corners, but none next to that one.
    pub(super) fn fan_corner(&self) -> Option<usize> {
        let size = self.points.len();
        if size == 3 {
            return Some(0);
        }
        let normal = self.normal.try_normalize().filter(|_| !self.has_seams)?;
        let mut is_straight = Vec::with_capacity(size);
        for (at, &point) in self.points.iter().enumerate() {
            let before = (point - self.points[(at + size - 1) % size]).try_normalize()?;
            let after = (self.points[(at + 1) % size] - point).try_normalize()?;
            let sine = before.cross(after).dot(normal);
            let goes_straight =
                sine.abs() <= tolerance::EXPORTED_STRAIGHT_SINE && before.dot(after) > 0.0;
            if !goes_straight && sine <= 0.0 {
                return None;
            }
            is_straight.push(goes_straight);
        }
        (0..size).find(|at| !is_straight[(at + size - 1) % size] && !is_straight[(at + 1) % size])
    }

    fn clip_ears(&mut self) {
        let Some(normal) = self.normal.try_normalize() else { return };
        let u = normal.any_orthonormal_vector();
        // On a grid, points that are in line but for rounding are exactly so, or clearly not.
        let scale =
            f64::from(1 << 24) / self.points.iter().map(|at| at.length()).fold(0.0, f64::max);
        let flatten = |at: &DVec3| (dvec2(at.dot(u), at.dot(normal.cross(u))) * scale).round();
        let flat: Vec<_> = self.points.iter().map(flatten).collect();
        let is_outer =
            |range: &std::ops::Range<usize>| area(&self.points[range.clone()]).dot(normal) > 0.0;
        let (outers, mut holes): (Vec<_>, Vec<_>) = self.loops().partition(is_outer);
        for (at, outer) in outers.iter().enumerate() {
            let is_last = at + 1 == outers.len();
            let own = holes
                .extract_if(.., |hole| is_last || encloses(&flat[outer.clone()], flat[hole.start]));
            let (mut indices, mut starts): (Vec<_>, Vec<u32>) =
                (outer.clone().collect(), Vec::new());
            for hole in own {
                starts.push(indices.len() as u32);
                indices.extend(hole);
            }
            let mut cut = Vec::new();
            earcut::Earcut::new().earcut(
                indices.iter().map(|&at| flat[at].to_array()),
                &starts,
                &mut cut,
            );
            let mut triangles: Vec<_> =
                cut.chunks_exact(3).map(|it| [0, 1, 2].map(|k| indices[it[k] as usize])).collect();
            for triangle in &mut triangles {
                let [a, b, c] = triangle.map(|at| flat[at]);
                if (b - a).perp_dot(c - a) < 0.0 {
                    triangle.swap(1, 2);
                }
            }
            if triangles.len() + 2 < indices.len() + 2 * starts.len() && indices.len() <= MAX_MENDED
            {
                mend(&mut triangles, &indices, &flat);
            }
            self.triangles.extend(triangles);
        }
    }
}

fn area(points: &[DVec3]) -> DVec3 {
    points
        .iter()
        .zip(points.iter().cycle().skip(1))
        .map(|(from, to)| from.cross(*to))
        .sum::<DVec3>()
        / 2.0
}

fn encloses(outline: &[DVec2], point: DVec2) -> bool {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    edges.filter(|&(&a, &b)| crate::gmap::crosses_ray(a - point, b - point)).count() % 2 == 1
}

/// Ear clipping may skip a vertex that lies on a straight line, which would leave a crack towards
/// the next face. This splits the triangle that passes by it.
fn mend(triangles: &mut Vec<[usize; 3]>, indices: &[usize], flat: &[DVec2]) {
    let (mut at, limit) = (0, triangles.len() + 2 * indices.len());
    while at < triangles.len() && triangles.len() < limit {
        let skipped = (0..3).find_map(|side| {
            let [a, b, c] = [0, 1, 2].map(|k| triangles[at][(side + k) % 3]);
            let lies_between = |&&point: &&usize| {
                let (to_a, to_b) = (flat[a] - flat[point], flat[b] - flat[point]);
                point != c && to_a.perp_dot(to_b) == 0.0 && to_a.dot(to_b) < 0.0
            };
            indices.iter().find(lies_between).map(|&point| ([a, point, c], [point, b, c]))
        });
        match skipped {
            Some((first, second)) => {
                triangles[at] = first;
                triangles.push(second);
            }
            None => at += 1,
        }
    }
}
