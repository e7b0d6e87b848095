//! Writing the outcome of a Boolean into the map.
//!
//! A dart of the solid is kept wherever its vertex, its edge and its face all go on. The darts of
//! the tool are never kept: the result has copies.

mod darts;
mod inputs;
mod links;
mod origins;
mod piercing;
mod shells;
mod sources;
mod values;

use self::darts::Plan;
pub(super) use self::inputs::{Inputs, ToolFaces};
pub(super) use self::piercing::{can_be_pierced, keep_new_holes};
pub(super) use self::values::FaceValues;
use super::boolean::Outcome;
use super::error::SolidError;
use super::operand::FaceChanges;
use crate::event::BulletinBoard;
use crate::gmap::GMap;
use crate::naming::{Past, Provenance};
use crate::rule::{FreeRewriter, Rewrite};

pub(super) struct Written {
    pub rewrite: Rewrite,
    pub provenance: Provenance,
    /// Whether the solid's faces that stay and the new ones are surely one surface.
    pub is_still_one: bool,
    pub changes: FaceChanges,
}

/// Everything that can fail is decided before the map is touched.
pub(super) fn write(
    map: &mut GMap,
    past: &Past,
    inputs: &Inputs<'_>,
    outcome: &Outcome,
    values: &FaceValues,
    room: usize,
) -> Result<Written, SolidError> {
    let plan = Plan::new(map, inputs, outcome)?;
    if plan.created > room {
        return Err(SolidError::TooLarge);
    }
    let mut sources = sources::Sources::new(map, past, inputs, outcome, &plan);
    let mut rewriter = FreeRewriter::new(BulletinBoard::of_booleans().rule().clone(), map);
    for &dart in plan.old_faces.iter().flat_map(|face| &face.darts) {
        rewriter.take_part(dart);
    }
    let seam_darts = inputs.solid.map_or(&[][..], |solid| &solid.seam_darts);
    let beside_seams = shells::remove_seams(&mut rewriter, seam_darts);
    links::write(&mut rewriter, &plan, outcome);
    values::write_positions(&mut rewriter, &plan, outcome);
    let is_still_one = seam_darts.is_empty() && shells::is_one(inputs, outcome);
    let pieces = match inputs.solid {
        Some(solid) if !is_still_one => {
            let old = beside_seams
                .into_iter()
                .chain([inputs.dart])
                .filter(|&it| rewriter.map().contains(it));
            let old: Vec<_> = old.map(|dart| solid.turning_outward(rewriter.map(), dart)).collect();
            let old = old.into_iter().filter(|&dart| !plan.is_kept(dart));
            let starts: Vec<_> =
                plan.faces.iter().map(|face| face.edges[0][0]).chain(old).collect();
            shells::gather(&mut rewriter, &starts)
        }
        _ => vec![plan.faces.first().map_or(inputs.dart, |face| face.edges[0][0])],
    };
    sources.add_seams(rewriter.map());
    values.write(&mut rewriter, &plan, outcome, sources.made_from());
    let rewrite = rewriter.finish();
    let provenance = sources.provenance(&rewrite, inputs, &plan, pieces);
    Ok(Written { rewrite, provenance, is_still_one, changes: plan.into_changes() })
}
