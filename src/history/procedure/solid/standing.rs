//! What earlier steps have built, as the past tells it: which solids are walls, and what stands on
//! them. Nothing else among the procedures looks beyond its picks.

use rustc_hash::FxHashSet;

use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::recording::{Recording, Stacking};
use crate::naming::{NewFace, OriginKind, Provenance, Share};
use crate::solid::Extent;
use crate::solid::building::{FACADE, STOREY_TOP, WALL_TOP, wall_below};
use crate::tolerance::LEVEL_FACE;

/// A solid that was made on a face.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// A dart of the face that it stands on now.
    support: Dart,
    /// A dart of the solid. That of a storey is in its top.
    own: Dart,
}

/// The storeys that stand on some faces, or on each other there.
pub(super) fn storeys(recording: &Recording, faces: &[Dart]) -> Vec<Standing> {
    let is_storey = |it: &Provenance| it.new_faces.iter().any(|face| has_role(face, STOREY_TOP));
    let stacked = recording.solids_stacked_with(faces, Stacking::Upward, is_storey);
    stacked.into_iter().filter_map(|provenance| storey(recording, provenance)).collect()
}

/// The highest top of the storeys that stand on some faces, or on each other there.
pub(super) fn top_of_storeys(
    recording: &Recording,
    storeys: &[Standing],
    faces: &[Dart],
) -> Option<Dart> {
    let map = recording.map();
    let tops = stacked_on(map, storeys, faces, OrbitType::SIDE);
    tops.into_iter().max_by(|&a, &b| map.point(a).y.total_cmp(&map.point(b).y))
}

/// A dart of each object that was made on some faces, has been lifted onto them, or stands on
/// another such object.
pub(super) fn objects_on(recording: &Recording, faces: &[Dart]) -> Vec<Dart> {
    let (map, object) = (recording.map(), OrbitType::component(3));
    let mut made: Vec<Standing> = Vec::new();
    for provenance in recording.solids_stacked_with(faces, Stacking::BothWays, |_| true) {
        if let Some(storey) = storey(recording, provenance) {
            let below = map.orbit(storey.support, OrbitType::SIDE);
            for lifted in made.iter_mut().filter(|it| below.contains(&it.support)) {
                lifted.support = storey.own;
            }
            made.push(storey);
        } else if let Some(support) = recording.survivor(provenance.solid, OrbitType::SIDE) {
            let pieces = provenance.pieces.iter().filter_map(|&it| recording.survivor(it, object));
            made.extend(pieces.map(|own| Standing { support, own }));
        }
    }
    stacked_on(map, &made, faces, object)
}

fn storey(recording: &Recording, provenance: &Provenance) -> Option<Standing> {
    let top = provenance.new_faces.iter().find(|face| has_role(face, STOREY_TOP))?;
    let own = recording.survivor(top.dart, OrbitType::SIDE)?;
    Some(Standing { support: recording.survivor(provenance.solid, OrbitType::SIDE)?, own })
}

/// Each of `made` in turn carries what stands on its orbit of the type `bearing`.
fn stacked_on(map: &GMap, made: &[Standing], faces: &[Dart], bearing: OrbitType) -> Vec<Dart> {
    let mut supports: FxHashSet<_> =
        faces.iter().flat_map(|&face| map.orbit(face, OrbitType::SIDE)).collect();
    let (mut waiting, mut found) = (made.to_vec(), Vec::new());
    while let Some(at) = waiting.iter().position(|it| supports.contains(&it.support)) {
        let Standing { support, own } = waiting.remove(at);
        let darts = map.orbit(own, bearing);
        // What has been joined to its support, or to another of these, is no object of its own.
        if !darts.contains(&support) && !supports.contains(&own) {
            supports.extend(darts);
            found.push(own);
        }
    }
    found
}

/// A dart of each face that is the top of walls or of a storey, above or below a box, with repeats.
pub(super) fn wall_tops(recording: &Recording, near: Extent) -> Vec<Dart> {
    let column = Extent { low: near.low.with_y(f64::MIN), high: near.high.with_y(f64::MAX) };
    recording.faces_within(column, |face| has_role(face, WALL_TOP) || has_role(face, STOREY_TOP))
}

/// Whether the face below an edge of a top was made to look out of its building.
pub(super) fn is_above_facade(recording: &Recording, edge: Dart) -> bool {
    is_facade(recording, wall_below(recording.map(), edge))
}

/// The top of the walls that a face is an outer side of, or else that face itself.
pub(super) fn top_or_itself(recording: &Recording, face: Dart) -> Dart {
    let map = recording.map();
    let height = |&edge: &Dart| map.point(edge).y.min(map.point(map.alpha(edge, 0)).y);
    let highest = map.corners(face).0.into_iter().max_by(|a, b| height(a).total_cmp(&height(b)));
    let is_level = |&top: &Dart| map.area_vector(top).normalize_or_zero().y.abs() > LEVEL_FACE;
    let top = highest.filter(|_| is_facade(recording, face)).map(|edge| map.alpha(edge, 2));
    top.filter(is_level).unwrap_or(face)
}

fn is_facade(recording: &Recording, face: Dart) -> bool {
    let past = recording.past();
    let Some((time, face)) = past.boolean_face(face, past.now()) else { return false };
    past.provenance(time).is_some_and(|it| has_role(&it.new_faces[face], FACADE))
}

fn has_role(face: &NewFace, wanted: &str) -> bool {
    let is_it = |share: &Share| match &share.origin.kind {
        OriginKind::Made { role, .. } => **role == *wanted,
        _ => false,
    };
    face.shares.iter().any(is_it)
}
