//! The lines that a drawing suggests: along the axes, at right angles, and in line with its points.

use glam::DVec3;

use super::cue::Cue;
use super::pointer::{Pointer, REACH};
use super::surface::Surface;
use crate::sketch::Plane;
use crate::tolerance;

/// A guide has no ends, so it is met more often than an edge and must hold on less.
const GUIDE_REACH: f64 = 0.7 * REACH;

/// An endless line through a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guide {
    pub start: DVec3,
    /// Of length 1.
    pub direction: DVec3,
    pub cue: Cue,
}

impl Guide {
    /// Those within reach: the ones from the last point first, and then the nearest first.
    pub fn near(
        pointer: &Pointer,
        surface: &Surface,
        from: Option<DVec3>,
        heading: Option<DVec3>,
        earlier: &[DVec3],
    ) -> Vec<Self> {
        let directions = directions(&surface.plane, heading);
        let mut guides = Vec::new();
        for &(direction, cue) in &directions {
            guides.extend(from.map(|start| Self { start, direction, cue }));
            for &start in earlier.iter().filter(|&&it| Some(it) != from && surface.holds(it)) {
                guides.push(Self { start, direction, cue: Cue::Aligned });
            }
        }
        guides.retain(|guide| guide.miss(pointer) <= GUIDE_REACH);
        guides.sort_by(|a, b| {
            let is_aligned = |guide: &Self| guide.cue == Cue::Aligned;
            is_aligned(a).cmp(&is_aligned(b)).then(a.miss(pointer).total_cmp(&b.miss(pointer)))
        });
        guides
    }

    fn miss(&self, pointer: &Pointer) -> f64 {
        let length = pointer.along(self.start, self.direction);
        length.map_or(f64::INFINITY, |length| pointer.miss(self.at(length)))
    }

    fn at(&self, length: f64) -> DVec3 {
        self.start + self.direction * length
    }

    /// The point under the pointer, a round length from the start.
    pub fn point(&self, pointer: &Pointer) -> DVec3 {
        let length = pointer.along(self.start, self.direction).unwrap_or(0.0);
        self.at(pointer.tidy(length, self.at(length)))
    }

    /// Where it meets the endless line through a point, if it does.
    pub fn crossing(&self, through: DVec3, direction: DVec3) -> Option<DVec3> {
        let across = self.direction.cross(direction.try_normalize()?);
        if across.length() < tolerance::SAME_DIRECTION {
            return None;
        }
        let offset = through - self.start;
        let gap = offset.dot(across.normalize()).abs();
        let length = offset.cross(direction.normalize()).dot(across) / across.length_squared();
        (gap <= tolerance::coincidence(through.abs().max_element())).then(|| self.at(length))
    }
}

/// The plane's axes, and those of the last line if they differ.
fn directions(plane: &Plane, heading: Option<DVec3>) -> Vec<(DVec3, Cue)> {
    let axis_cue = |direction: DVec3| {
        let axis = (0..3).find(|&axis| are_parallel(direction, DVec3::AXES[axis]));
        axis.map_or(Cue::FaceAxis, Cue::Axis)
    };
    let mut directions = vec![(plane.x, axis_cue(plane.x)), (plane.y, axis_cue(plane.y))];
    let heading = heading.and_then(|it| it.reject_from_normalized(plane.normal()).try_normalize());
    if let Some(heading) = heading
        && !directions.iter().any(|&(axis, _)| are_parallel(axis, heading))
    {
        directions.push((plane.normal().cross(heading), Cue::RightAngle));
        directions.push((heading, Cue::Straight));
    }
    directions
}

pub(super) fn are_parallel(a: DVec3, b: DVec3) -> bool {
    a.cross(b).length() < tolerance::SAME_DIRECTION
}
