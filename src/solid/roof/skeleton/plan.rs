//! The input of a skeleton, checked and moved to the origin.

use glam::DVec2;

use super::SkeletonError;

/// The work grows with the square of the number of sides.
pub(in crate::solid::roof) const MOST_SIDES: usize = 10_000;

/// Places are the same within this share of the plan's size.
const SHARE_OF_SIZE: f64 = 2e-9;

/// Or within this share of its distance from the origin, which has rounded its coordinates.
const SHARE_OF_DISTANCE: f64 = 2e-14;

/// How near counts as the same place in a plan of this size, so far from the origin.
pub(in crate::solid::roof) fn tolerance_for(size: f64, distance: f64) -> f64 {
    (size * SHARE_OF_SIZE).max(distance * SHARE_OF_DISTANCE)
}

/// A side of a ring. It ends where the next one starts.
#[derive(Clone, Copy, Debug)]
pub(in crate::solid::roof) struct Side {
    pub start: DVec2,
    /// 1 for a slope of 45°, more for a gentler one, and 0 if it stands still.
    pub speed: f64,
}

/// A side, and the line on which it is at each time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub start: DVec2,
    /// Of length 1.
    pub direction: DVec2,
    pub speed: f64,
    pub previous: usize,
    pub next: usize,
}

impl Line {
    pub fn inward(&self) -> DVec2 {
        self.direction.perp()
    }

    /// How far a point is ahead of the line at a time.
    pub fn lead(&self, point: DVec2, time: f64) -> f64 {
        self.inward().dot(point - self.start) - self.speed * time
    }
}

pub(super) struct Plan {
    pub lines: Vec<Line>,
    /// What has been taken off each point.
    pub origin: DVec2,
    pub tolerance: f64,
}

impl Plan {
    pub fn new(rings: &[Vec<Side>], tolerance: f64) -> Result<Self, SkeletonError> {
        let points = || rings.iter().flatten().map(|side| side.start);
        if points().count() > MOST_SIDES {
            return Err(SkeletonError::TooManySides);
        }
        let origin = points().next().ok_or(SkeletonError::Degenerate(DVec2::ZERO))?;
        let mut lines = Vec::new();
        for ring in rings {
            let (first, count) = (lines.len(), ring.len());
            for (at, side) in ring.iter().enumerate() {
                let along = ring[(at + 1) % count].start - side.start;
                let length = along.length();
                if count < 3 || !length.is_finite() || length <= 4.0 * tolerance {
                    return Err(SkeletonError::Degenerate(side.start));
                }
                lines.push(Line {
                    start: side.start - origin,
                    direction: along / length,
                    speed: side.speed,
                    previous: first + (at + count - 1) % count,
                    next: first + (at + 1) % count,
                });
            }
        }
        let plan = Self { lines, origin, tolerance };
        plan.check_sides()?;
        Ok(plan)
    }

    fn check_sides(&self) -> Result<(), SkeletonError> {
        let ends = |line: &Line| [line.start, self.lines[line.next].start];
        for line in &self.lines {
            let [corner, after] = ends(line);
            let before = &self.lines[line.previous];
            let shorter = corner.distance(after).min(corner.distance(before.start));
            let gap = line.direction.perp_dot(before.direction).abs() * shorter;
            if line.direction.dot(before.direction) < 0.0 && gap <= 4.0 * self.tolerance {
                return Err(SkeletonError::Degenerate(corner + self.origin));
            }
        }
        match find_crossing(self.lines.iter().map(ends).collect(), self.tolerance) {
            Some(place) => Err(SkeletonError::Crossing(place + self.origin)),
            None => Ok(()),
        }
    }
}

/// A place where two segments cross, each reaching beyond the other by more than a tolerance.
pub(super) fn find_crossing(mut segments: Vec<[DVec2; 2]>, tolerance: f64) -> Option<DVec2> {
    let left_end = |[from, to]: &[DVec2; 2]| from.x.min(to.x);
    // The share of a segment at which it passes through the line of another.
    let passage = |segment: [DVec2; 2], [from, to]: [DVec2; 2]| {
        let [a, b] = segment.map(|end| (to - from).perp_dot(end - from));
        let is_through = a * b < 0.0 && a.abs().min(b.abs()) > tolerance * from.distance(to);
        is_through.then(|| a / (a - b))
    };
    segments.sort_by(|a, b| left_end(a).total_cmp(&left_end(b)));
    for (at, &own) in segments.iter().enumerate() {
        let right_end = own[0].x.max(own[1].x);
        for &other in segments[at + 1..].iter().take_while(|other| left_end(other) <= right_end) {
            if let Some(share) = passage(own, other)
                && passage(other, own).is_some()
            {
                return Some(own[0].lerp(own[1], share));
            }
        }
    }
    None
}
