//! Finding the arcs again among the short lines that a drawing's curves were made into.

use std::f64::consts::TAU;

use glam::DVec2;

/// With so many sides, a circle lacks 0.07% of its area.
pub(crate) const SIDES_OF_CIRCLE: u32 = 96;

/// Lengths and angles along one arc differ by less than this share.
const EVEN: f64 = 1e-4;
/// Two equal sides may be so by chance.
const FEWEST_SIDES: usize = 3;

/// The corners that are left, and the bulge of the side that begins at each. An arc is a run of equal
/// sides that turn equally and gently, and is at most half a circle.
pub(super) fn with_arcs(points: &[DVec2], is_closed: bool) -> (Vec<DVec2>, Vec<f64>) {
    let path: Vec<_> = points.iter().chain(points.first().filter(|_| is_closed)).copied().collect();
    let sides: Vec<_> = path.array_windows().map(|&[from, to]| to - from).collect();
    let turn = |[from, to]: [DVec2; 2]| libm::atan2(from.perp_dot(to), from.dot(to));
    let is_like = |a: f64, b: f64| (a - b).abs() < EVEN * b.abs();
    let sharpest = TAU / f64::from(SIDES_OF_CIRCLE) * (1.0 + EVEN);

    let (mut corners, mut bulges, mut at) = (Vec::new(), Vec::new(), 0);
    while at < sides.len() {
        let angle = sides[at..].first_chunk().map_or(0.0, |&pair| turn(pair));
        let goes_on = |&&pair: &&[DVec2; 2]| {
            is_like(turn(pair), angle) && is_like(pair[1].length(), sides[at].length())
        };
        let joints = sides[at..].array_windows().take(SIDES_OF_CIRCLE as usize / 2 - 1);
        let length = 1 + joints.take_while(goes_on).count();
        let is_arc = length >= FEWEST_SIDES && (sharpest / 2.0..sharpest).contains(&angle.abs());
        corners.push(path[at]);
        bulges.push(if is_arc { libm::tan(angle * length as f64 / 4.0) } else { 0.0 });
        at += if is_arc { length } else { 1 };
    }
    corners.extend(path.last().filter(|_| !is_closed));
    (corners, bulges)
}
