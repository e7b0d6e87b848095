//! Where the sides of walls end, at a point that their lines share.
//!
//! Going round that point, the left side of each wall faces the right side of the next. Both end
//! where they meet, which is a mitre. If that is out of their reach they end square, and overlap.

use glam::DVec2;

/// Two walls are in line if the sine of their angle is below this.
const IN_LINE: f64 = 1e-9;

/// A mitre that would stick out by more than this many times the walls' width is cut off.
pub(super) const LONGEST_MITRE: f64 = 8.0;

/// A mitre may take this share of a wall's length, which leaves as much to the one at its far end.
const MITRED_SHARE: f64 = 0.49;

/// A wall as it leaves a joint.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arm {
    /// Of length 1.
    pub direction: DVec2,
    pub length: f64,
    /// How far the wall reaches to the left of its line, and to the right.
    pub widths: [f64; 2],
}

/// The corners that end the left side of `first` and the right side of `second`, which is the next
/// arm counterclockwise. They are measured from the joint, and lead from the side towards it.
pub(super) fn corners_between(first: Arm, second: Arm) -> [Vec<DVec2>; 2] {
    let (arms, widths) = ([first, second], [first.widths[0], second.widths[1]]);
    let square = [first.direction.perp() * widths[0], -second.direction.perp() * widths[1]];
    let sine = first.direction.perp_dot(second.direction);
    let cosine = first.direction.dot(second.direction);
    // How far along each arm the two sides meet.
    let reaches = [0, 1].map(|own| (widths[1 - own] + widths[own] * cosine) / sine);
    let widest = widths[0].max(widths[1]);
    let is_in_reach = |own: usize| {
        (-LONGEST_MITRE * widest..=MITRED_SHARE * arms[own].length).contains(&reaches[own])
    };
    let is_outer_corner = reaches[0] < 0.0 && reaches[1] < 0.0;
    // A thick wall that goes on as a thin one keeps its square end.
    let is_step = sine < 0.0 && !is_outer_corner;
    let corners = if sine.abs() < IN_LINE || is_step {
        square.map(|corner| vec![corner])
    } else if is_in_reach(0) && is_in_reach(1) {
        let mitre = square[0] + first.direction * reaches[0];
        // A thin wall is not cut back for a thick one, which may turn elsewhere at this joint.
        let is_thinner = |own: usize| reaches[own] > 0.0 && reaches[1 - own] < 0.0;
        [0, 1].map(|own| vec![if is_thinner(own) { square[own] } else { mitre }])
    } else if is_outer_corner {
        let tips = [0, 1].map(|own| square[own] - arms[own].direction * widest);
        tips.map(|tip| vec![tip, tips[0].midpoint(tips[1])])
    } else {
        square.map(|corner| vec![corner])
    };
    // A side that runs along the line itself ends at the joint.
    [0, 1].map(|own| if widths[own] == 0.0 { vec![DVec2::ZERO] } else { corners[own].clone() })
}

/// Where the left and the right side of a wall's free end meet another wall, if the end lies in
/// that or on it. `borders` are measured from the end, and have the other walls to their left.
pub(super) fn corners_against(arm: Arm, borders: &[[DVec2; 2]], slack: f64) -> Option<[DVec2; 2]> {
    let crossing = |&[from, to]: &[DVec2; 2]| {
        let [before, after] = [from, to].map(|end| arm.direction.perp_dot(end));
        let along = from.lerp(to, before / (before - after)).dot(arm.direction);
        let is_crossed = before.min(after) <= slack && before.max(after) >= -slack;
        let is_crosswise = (before - after).abs() > slack;
        // Coming from the end, the line leaves the other wall if this is so.
        let is_exit = after > before;
        let is_ahead = along > if is_exit { -slack } else { slack };
        (is_crossed && is_crosswise && is_ahead).then_some((along, is_exit, to - from))
    };
    let first = borders.iter().filter_map(crossing).min_by(|a, b| a.0.total_cmp(&b.0));
    let (along, _, border) = first.filter(|&(_, is_exit, _)| is_exit)?;
    let slide = border / arm.direction.perp_dot(border);
    let corners = [arm.widths[0], -arm.widths[1]].map(|side| arm.direction * along + slide * side);
    let longest = LONGEST_MITRE * arm.widths[0].max(arm.widths[1]);
    let is_in_reach = |corner: &DVec2| {
        (-longest..=MITRED_SHARE * arm.length).contains(&corner.dot(arm.direction))
    };
    corners.iter().all(is_in_reach).then_some(corners)
}
