//! The links of the new faces.

use super::darts::{Plan, Seam};
use crate::gmap::Dart;
use crate::rule::FreeRewriter;
use crate::solid::boolean::Outcome;

/// An edge towards a face that stays has kept its darts, and with them its α2 links.
pub(super) fn write(rewriter: &mut FreeRewriter<'_>, plan: &Plan, outcome: &Outcome) {
    plan.old_seams.iter().for_each(|&seam| unhang(rewriter, seam));
    for &dart in &plan.deleted {
        let glued = rewriter.map().alpha(dart, 3);
        if rewriter.map().contains(glued) {
            rewriter.link(glued, 3, glued);
        }
        rewriter.delete(dart);
    }
    rewriter.create(plan.created);
    for &[[start, end], [other_start, other_end]] in &plan.sewn {
        rewriter.link(start, 2, other_end);
        rewriter.link(end, 2, other_start);
    }
    for (new, darts) in outcome.faces.iter().zip(&plan.faces) {
        for (at, &[start, end]) in darts.edges.iter().enumerate() {
            rewriter.link(start, 0, end);
            rewriter.link(end, 1, darts.edges[new.face.next(at)][0]);
        }
        darts.seams.iter().for_each(|seam| hang(rewriter, seam));
    }
}

/// Closes the corners at both ends of a seam.
fn unhang(rewriter: &mut FreeRewriter<'_>, seam: Dart) {
    for end in [seam, rewriter.map().alpha(seam, 0)] {
        let map = rewriter.map();
        let [before, after] = [end, map.alpha(end, 2)].map(|dart| map.alpha(dart, 1));
        rewriter.link(before, 1, after);
    }
}

/// Puts a seam into the corners before two darts.
fn hang(rewriter: &mut FreeRewriter<'_>, seam: &Seam) {
    let [on_face, on_hole] = seam.corners;
    let [leaves_face, reaches_hole, leaves_hole, reaches_face] = seam.darts;
    let [before_face, before_hole] = [on_face, on_hole].map(|dart| rewriter.map().alpha(dart, 1));
    rewriter.link(leaves_face, 0, reaches_hole);
    rewriter.link(leaves_hole, 0, reaches_face);
    rewriter.link(leaves_face, 2, reaches_face);
    rewriter.link(reaches_hole, 2, leaves_hole);
    rewriter.link(before_face, 1, leaves_face);
    rewriter.link(reaches_hole, 1, on_hole);
    rewriter.link(before_hole, 1, leaves_hole);
    rewriter.link(reaches_face, 1, on_face);
}
