//! Where on the sheet the faces with each fill are seen.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::Region;
use super::facet::{Facet, Facets};
use crate::cancel::Cancel;
use crate::plane::clip;
use crate::solid::Extent;

/// Facets with the same fill may hide one another: that changes nothing.
pub(super) fn seen(facets: &Facets, fill: usize, precision: f64, cancel: &Cancel) -> Region {
    let is_wanted = |facet: &&Facet| facet.fill == fill && !facet.is_back && !cancel.is_asked();
    let own = facets.all.par_iter().filter(is_wanted);
    let parts: Vec<_> = own.map(|facet| seen_part(facet, facets, precision)).collect();
    Region::welded(&parts, precision)
}

fn seen_part(facet: &Facet, facets: &Facets, precision: f64) -> Region {
    let mut reach = Extent::of(facet.corners).grown(precision);
    reach.high.z = f64::INFINITY;
    let mut covers = Vec::new();
    facets.tree.search(&|extent| extent.meets(&reach), &mut |other| {
        let other = &facets.all[other];
        if other.fill != facet.fill && !other.is_back {
            // Where two are flush, the first fill is seen.
            let lead = if other.fill < facet.fill { precision } else { -precision };
            covers.push(flat(&clip(&other.corners, |point| lead - facet.depth_of(point))));
        }
    });
    covers.retain(|cover| cover.len() >= 3);
    Region::within([&flat(&facet.corners)]).without(&Region::within(&covers))
}

fn flat(polygon: &[DVec3]) -> Vec<DVec2> {
    polygon.iter().map(|point| point.truncate()).collect()
}
