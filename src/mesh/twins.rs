//! Whole shells that lie on an earlier one, but are cut into other triangles. The back of a
//! two-sided mesh is such a twin if it was turned round first and triangulated afterwards.

use rustc_hash::FxHashMap;

use super::Polygons;
use super::edges::{Edges, Patches};
use crate::tolerance;

#[derive(Default)]
struct Shell {
    faces: Vec<usize>,
    places: Vec<u32>,
    area: f64,
}

/// Removes the shells that have the vertices and the area of an earlier one, and counts their faces.
/// `place` gives equal vertices the same number.
pub(super) fn remove(
    polygons: &mut Polygons,
    edges: &Edges,
    joins: &[[u32; 2]],
    place: impl Fn(u32) -> u32,
) -> usize {
    let mut patches = Patches::over_ordinary_edges(polygons, edges);
    for &[first, second] in joins {
        patches.join(polygons.face_at(first), polygons.face_at(second));
    }
    if (0..polygons.faces().len() as u32).all(|face| patches.of(face) == 0) {
        return 0;
    }
    let mut shells: FxHashMap<u32, Shell> = FxHashMap::default();
    for (face, (corners, _)) in polygons.faces().enumerate() {
        let shell = shells.entry(patches.of(face as u32)).or_default();
        shell.faces.push(face);
        shell.places.extend(corners.iter().map(|&vertex| place(vertex)));
        shell.area += polygons.area_vector(corners).length();
    }
    let mut shells: Vec<_> = shells.into_values().collect();
    shells.sort_unstable_by_key(|shell| shell.faces[0]);

    let mut areas = FxHashMap::default();
    let mut is_kept = vec![true; polygons.faces().len()];
    let mut removed = 0;
    for Shell { faces, mut places, area } in shells {
        places.sort_unstable();
        places.dedup();
        let earlier: Option<&f64> = areas.get(&places);
        if earlier.is_some_and(|earlier| (earlier - area).abs() <= tolerance::TWIN_AREA * area) {
            faces.iter().for_each(|&face| is_kept[face] = false);
            removed += faces.len();
        } else {
            areas.insert(places, area);
        }
    }
    if removed > 0 {
        polygons.retain_faces(&is_kept);
    }
    removed
}
