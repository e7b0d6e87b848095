//! A corner of the wavefront, and how it moves.

use glam::DVec2;

use super::plan::Line;

/// It moves in a straight line from one event to the next, where new corners take its place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    /// The node at which it set out, with the place and time of that.
    pub node: usize,
    pub start: DVec2,
    pub start_time: f64,
    pub velocity: DVec2,
    pub motion: Motion,
    /// The sides of the plan that end and begin at it.
    pub side_before: usize,
    pub side_after: usize,
    /// Its neighbours in the wavefront.
    pub previous: usize,
    pub next: usize,
    pub is_gone: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    /// Or straight. It meets only its neighbours.
    Convex,
    /// It can run into any edge.
    Reflex,
    /// Its edges have met head on. It jumps to the nearer neighbour, which draws a level ridge.
    Needle,
    /// One of its edges has caught up with the other, which is slower. It jumps to the far end
    /// of that, so that the slope goes on above the steeper face.
    Overtaking,
}

impl Corner {
    pub fn at(&self, time: f64) -> DVec2 {
        self.start + self.velocity * (time - self.start_time)
    }
}

/// How a corner between two edges of these lengths moves. One that jumps has no velocity.
pub(super) fn motion_between(
    [before, after]: [&Line; 2],
    [length_before, length_after]: [f64; 2],
    tolerance: f64,
) -> (Motion, DVec2) {
    let sine = before.direction.perp_dot(after.direction);
    let cosine = before.direction.dot(after.direction);
    let is_parallel_over = |length: f64| sine.abs() * length <= 2.0 * tolerance;
    if cosine < 0.0 && is_parallel_over(length_before.min(length_after)) {
        return (Motion::Needle, DVec2::ZERO);
    }
    let slower_length = if before.speed < after.speed { length_before } else { length_after };
    if cosine > 0.0 && before.speed != after.speed && is_parallel_over(slower_length) {
        return (Motion::Overtaking, DVec2::ZERO);
    }
    let velocity = if cosine > 0.0 && before.speed == after.speed {
        // The general form divides 0 by 0 at a straight corner.
        (before.inward() + after.inward()) * before.speed / (1.0 + cosine)
    } else {
        let slide = (before.speed * cosine - after.speed) / sine;
        before.inward() * before.speed + before.direction * slide
    };
    (if sine < 0.0 { Motion::Reflex } else { Motion::Convex }, velocity)
}
