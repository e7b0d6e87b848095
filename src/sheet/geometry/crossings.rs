//! The lines in which surfaces pass through one another, as a roof does through a tower. They are
//! edges of no body.

use glam::DVec3;
use rayon::prelude::*;

use super::facet::{Facet, Facets, Stretch};
use crate::cancel::Cancel;
use crate::solid::Extent;
use crate::tolerance::FLUSH_COSINE;

/// Facets that are seen from their edge are not needed: their own edges cover such lines.
pub(super) fn of(facets: &Facets, precision: f64, cancel: &Cancel) -> Vec<[DVec3; 2]> {
    let with_later = |(index, facet): (usize, &Facet)| {
        let mut near = Vec::new();
        if !cancel.is_asked() {
            facets.tree.meeting(Extent::of(facet.corners).grown(precision), &mut near);
        }
        let later = near.into_iter().filter(|&other| other > index);
        later.filter_map(|other| crossing(facet, &facets.all[other], precision)).collect::<Vec<_>>()
    };
    facets.all.par_iter().enumerate().flat_map_iter(with_later).collect()
}

fn crossing(facet: &Facet, other: &Facet, precision: f64) -> Option<[DVec3; 2]> {
    let shared_corners = facet.corners.iter().filter(|it| other.corners.contains(it)).count();
    if shared_corners >= 2 || facet.normal.dot(other.normal) > FLUSH_COSINE {
        return None;
    }
    let segment = in_plane(facet, other, precision)?;
    let [a, b, c] = other.corners;
    let mut stretch = Stretch::WHOLE;
    for [from, to] in [[a, b], [b, c], [c, a]] {
        let inward = other.normal.cross(to - from).normalize_or_zero();
        stretch =
            stretch.where_positive(segment.map(|end| (end - from).dot(inward) + precision))?;
    }
    let [from, to] = stretch.of(segment);
    // Facets that only touch at a point give a speck.
    (from.distance(to) > 1000.0 * precision).then_some([from, to])
}

/// The segment of a facet that lies in the plane of another.
fn in_plane(facet: &Facet, other: &Facet, precision: f64) -> Option<[DVec3; 2]> {
    let depths = facet.corners.map(|corner| other.depth_of(corner));
    let depths = depths.map(|depth| if depth.abs() <= precision { 0.0 } else { depth });
    let mut stops = (0..3).filter_map(|at| {
        let next = (at + 1) % 3;
        if depths[at] == 0.0 {
            return Some(facet.corners[at]);
        }
        let share = depths[at] / (depths[at] - depths[next]);
        (depths[at] * depths[next] < 0.0)
            .then(|| facet.corners[at].lerp(facet.corners[next], share))
    });
    Some([stops.next()?, stops.next()?])
}
