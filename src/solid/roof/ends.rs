//! Which sides of a plan are the ends of its ridges, where the user has picked none.

use glam::{DVec2, DVec3};

use super::eaves::{Eave, Eaves, Rising, direction, neighbours, span};
use super::error::RoofError;

/// A side is across the ridge if the sine of their angle is above this.
const ACROSS: f64 = 0.6;

/// The two flanks of a wing run against each other with a cosine below this.
const FLANKS: f64 = -0.7;

/// Of equally long sides, the one that runs most nearly this way counts as the longest.
const PREFERRED: DVec3 = DVec3::new(1.0, 0.01, 0.1);

/// The direction of the outer side that runs most nearly `along`, or of the longest if that is 0.
pub(super) fn ridge_direction(eaves: &Eaves<'_>, along: DVec3) -> DVec2 {
    let (ring, footprint) = (&eaves.rings[0], eaves.footprint);
    let agreement = |at: usize, wanted: DVec3| {
        footprint.direction_in_space(direction(ring, at)).dot(wanted).abs()
    };
    let merit = |&at: &usize| match along.try_normalize() {
        Some(along) => agreement(at, along),
        None => span(ring, at).length() + 100.0 * footprint.tolerance * agreement(at, PREFERRED),
    };
    let best = (0..ring.len()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
    direction(ring, best.unwrap_or(0))
}

/// Puts a gable at the end of each wing. A plan without wings, and any that is roofed crosswise,
/// gets one on each side that is across the ridge. A ring around a courtyard may have no end.
pub(super) fn make_gables(
    eaves: &mut Eaves<'_>,
    ridge: DVec2,
    is_crosswise: bool,
) -> Result<(), RoofError> {
    let outer = &eaves.rings[0];
    let is_convex = eaves.rings.len() == 1 && (0..outer.len()).all(|at| turns_left(outer, at));
    let ends = if is_crosswise {
        sides_across(outer, ridge.perp())
    } else if is_convex {
        sides_across(outer, ridge)
    } else {
        ends_of_wings(eaves)?
    };
    for end in ends {
        eaves.rings[0][end].rising = Rising::Gable;
    }
    Ok(())
}

/// On a plan with four sides, slopes the two ends so that the ridge has a share of the length.
pub(super) fn make_hips(eaves: &mut Eaves<'_>, ridge: DVec2, share: f64) -> Result<(), RoofError> {
    let outer = &eaves.rings[0];
    let ends = sides_across(outer, ridge);
    let &[first, second] = ends.as_slice() else { return Ok(()) };
    if eaves.all().count() != 4 || second != first + 2 {
        return Ok(());
    }
    let middle = |at: usize| outer[at].start + span(outer, at) / 2.0;
    let length = (middle(first) - middle(second)).dot(direction(outer, first).perp()).abs();
    make_gables(eaves, ridge, false)?;
    let run = length * (1.0 - share) / 2.0 / eaves.skeleton()?.last_time();
    for end in ends {
        eaves.rings[0][end].rising = Rising::Slope { run };
    }
    Ok(())
}

fn turns_left(ring: &[Eave], at: usize) -> bool {
    let [before, _] = neighbours(ring, at);
    span(ring, before).perp_dot(span(ring, at)) > 0.0
}

fn sides_across(ring: &[Eave], ridge: DVec2) -> Vec<usize> {
    (0..ring.len()).filter(|&at| direction(ring, at).perp_dot(ridge).abs() > ACROSS).collect()
}

/// The outer sides between two flanks whose hips would be triangles. No two are neighbours.
fn ends_of_wings(eaves: &Eaves<'_>) -> Result<Vec<usize>, RoofError> {
    let (ring, mut ends) = (&eaves.rings[0], Vec::new());
    for face in eaves.skeleton()?.faces.iter().filter(|face| face.side < ring.len()) {
        let [before, after] = neighbours(ring, face.side);
        let is_between_flanks = turns_left(ring, face.side)
            && turns_left(ring, after)
            && direction(ring, before).dot(direction(ring, after)) < FLANKS;
        let is_beside_end = ends.contains(&before) || ends.contains(&after);
        if face.loops[0].len() == 3 && is_between_flanks && !is_beside_end {
            ends.push(face.side);
        }
    }
    Ok(ends)
}
