//! How far a face is pushed or pulled: to what is pointed at, level with another face, or by a
//! round length.

use glam::DVec3;

use super::choice::{Context, snap};
use super::cue::{Cue, Snap};
use super::guides::are_parallel;
use super::nearby::Nearby;
use super::pointer::REACH;
use super::surface::Surface;
use crate::gmap::{GMap, OrbitType};
use crate::tolerance;

/// In a larger model the faces are not listed, and only what is pointed at gives a height.
const MAX_LISTED_DARTS: usize = 200_000;

/// The line along which a face moves, with the faces that it would become level with.
#[derive(Clone, Debug)]
pub(crate) struct Heights {
    pub start: DVec3,
    /// Of length 1.
    pub direction: DVec3,
    /// How far along the line the pointer was when it took hold.
    pub grip: f64,
    /// The distance to each, with its middle.
    levels: Vec<(f64, DVec3)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Height {
    pub distance: f64,
    /// What the distance is taken from.
    pub snap: Option<Snap>,
}

impl Heights {
    pub fn new(map: &GMap, start: DVec3, direction: DVec3) -> Self {
        let mut heights = Self { start, direction, grip: 0.0, levels: Vec::new() };
        if map.dart_count() > MAX_LISTED_DARTS {
            return heights;
        }
        for face in map.orbits(OrbitType::SIDE) {
            let normal = map.area_vector(face).try_normalize();
            if normal.is_some_and(|normal| are_parallel(normal, direction))
                && let Some(distance) = heights.distance_to(map.point(face))
            {
                heights.levels.push((distance, map.face_center(face)));
            }
        }
        heights
    }

    /// Nothing for a point that is level with the start.
    fn distance_to(&self, point: DVec3) -> Option<f64> {
        let distance = (point - self.start).dot(self.direction);
        (distance.abs() > tolerance::least_size(point.abs().max_element())).then_some(distance)
    }

    /// Nothing if the line points at the eye, and nothing is pointed at.
    pub fn snap(&self, nearby: &Nearby, shows: &dyn Fn(DVec3) -> bool) -> Option<Height> {
        let pointed = snap(nearby, Surface::ground(), &Context::default(), shows);
        if let Some(pointed) = pointed.filter(|snap| self.has_one_height(snap))
            && let Some(distance) = self.distance_to(pointed.point)
        {
            return Some(Height { distance, snap: Some(pointed) });
        }
        let pointer = &nearby.pointer;
        let free = pointer.along(self.start, self.direction)? - self.grip;
        let tip = self.start + self.direction * free;
        let gap = |&(distance, _): &(f64, DVec3)| (distance - free).abs();
        let nearest = self.levels.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        Some(match nearest.filter(|level| gap(level) <= 0.7 * REACH * pointer.size_at(tip)) {
            Some(&(distance, middle)) => {
                Height { distance, snap: Some(Snap::new(middle, Cue::Level, Surface::ground())) }
            }
            None => Height { distance: pointer.tidy(free, tip), snap: None },
        })
    }

    fn has_one_height(&self, snap: &Snap) -> bool {
        match snap.cue {
            Cue::Vertex | Cue::Midpoint | Cue::Crossing | Cue::ReferencePoint => true,
            Cue::Edge | Cue::ReferenceLine => snap
                .along
                .is_some_and(|along| along.dot(self.direction).abs() < tolerance::SAME_DIRECTION),
            _ => false,
        }
    }
}
