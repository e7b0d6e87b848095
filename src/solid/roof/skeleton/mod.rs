//! The straight skeleton of a plan: where its corners go while its sides move inward.
//!
//! Each side sweeps a face, and the time at which it passes a point is the height of the roof
//! there. A side that stands still sweeps an upright face.
//!
//! Whatever comes within a tolerance of one place is one event, so symmetric plans need no cases
//! of their own. A plan can still be just on the edge of that tolerance. So each result is checked,
//! and one that fails is made again with another tolerance, or refused.

mod corner;
mod courses;
mod events;
mod faces;
mod plan;
#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;
mod wavefront;

use glam::{DVec2, DVec3};

pub(super) use self::faces::SweptFace;
use self::plan::Plan;
pub(super) use self::plan::{MOST_SIDES, Side, tolerance_for};
use self::wavefront::Wavefront;

/// The multiples of a plan's own tolerance that are tried, in this order.
const TOLERANCE_FACTORS: [f64; 6] = [1.0, 0.13, 7.0, 0.017, 47.0, 310.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SkeletonError {
    TooManySides,
    /// A ring has no area, or a side has no length.
    Degenerate(DVec2),
    Crossing(DVec2),
    /// No moving side ever reaches this place.
    Unreached(DVec2),
    /// No tolerance gives a result that passes the checks.
    Undecided(DVec2),
}

#[derive(Debug)]
pub(super) struct Skeleton {
    /// Places in the plan, with the time as `z`.
    pub nodes: Vec<DVec3>,
    /// The node at the start of each side.
    pub starts: Vec<usize>,
    /// They cover the plan once, and meet edge to edge.
    pub faces: Vec<SweptFace>,
}

/// A side of a plan that has been moved.
#[derive(Clone, Copy, Debug)]
pub(super) struct MovedSide {
    pub start: DVec2,
    /// The number of the side that it was.
    pub source: usize,
}

impl Skeleton {
    /// The plan lies to the left of each ring. Sides are numbered ring after ring. The faces of
    /// moving sides are cut into courses at `joints`, which are rising shares of the last time.
    pub fn new(rings: &[Vec<Side>], joints: &[f64], tolerance: f64) -> Result<Self, SkeletonError> {
        let plan = Plan::new(rings, tolerance)?;
        with_some_tolerance(&plan, |tolerance| {
            let mut wavefront = Wavefront::new(&plan, tolerance);
            wavefront.advance_to(f64::INFINITY)?;
            let (mut nodes, arcs) = wavefront.finish()?;
            let mut welded = faces::weld(&nodes, &arcs, tolerance);
            let faces = faces::assemble(&plan, &mut nodes, &arcs, &welded, joints, tolerance)?;
            welded.truncate(plan.lines.len());
            for node in &mut nodes {
                *node += plan.origin.extend(0.0);
            }
            Ok(Self { nodes, starts: welded, faces })
        })
    }

    /// When the last of the plan is swept.
    pub fn last_time(&self) -> f64 {
        self.nodes.iter().map(|node| node.z).fold(0.0, f64::max)
    }
}

/// The rings after their sides have moved to the left by a distance, with mitred corners. Sides
/// can vanish on the way, and rings can part, join and vanish.
pub(super) fn offset(
    rings: &[Vec<Side>],
    distance: f64,
    tolerance: f64,
) -> Result<Vec<Vec<MovedSide>>, SkeletonError> {
    let plan = Plan::new(rings, tolerance)?;
    with_some_tolerance(&plan, |tolerance| {
        let mut wavefront = Wavefront::new(&plan, tolerance);
        wavefront.advance_to(distance)?;
        wavefront.rings_at(distance)
    })
}

fn with_some_tolerance<T>(
    plan: &Plan,
    attempt: impl Fn(f64) -> Result<T, SkeletonError>,
) -> Result<T, SkeletonError> {
    let [first, others @ ..] = TOLERANCE_FACTORS.map(|factor| plan.tolerance * factor);
    attempt(first).or_else(|error| {
        others.into_iter().find_map(|tolerance| attempt(tolerance).ok()).ok_or(error)
    })
}
