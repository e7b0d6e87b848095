//! Irregular shapes, and telling whether two maps are the same but for the numbers of new darts.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use crate::gmap::{Dart, GMap, Value};
use crate::support::*;

/// Each list of steps is applied to the first dart of a polygon.
const ON_POLYGON: [&[&str]; 10] = [
    &["ExtrudeIndependentFace"],
    &["ExtrudeIndependentFace", "SplitEdge"],
    &["ExtrudeIndependentFace", "SubdivTri"],
    &["ExtrudeIndependentFace", "DeleteFace"],
    &["ExtrudeIndependentFace", "TriangulateVolume"],
    &["ExtrudeIndependentFace", "ExtrudeVolume"],
    &["ExtrudeIndependentFace", "ExtrudeVolume", "SplitEdge"],
    &["ExtrudeIndependentFace", "ExtrudeVolume", "TriangulateFace"],
    &["TriangulateFace"],
    &[],
];

/// Loose parts, which stand alone.
const PARTS: [&[&str]; 3] = [&["CreateDart"], &["CreateEdge"], &["CreateEdge", "EdgeDim2"]];

/// Shapes that are built on one kind of polygon, with every vertex moved at random.
pub fn irregular_shapes(polygon: &str, seed: u64) -> Vec<GMap> {
    let random = &mut fastrand::Rng::with_seed(seed);
    let on_polygon = ON_POLYGON.iter().map(|steps| [&[polygon], *steps].concat());
    let recipes = on_polygon.chain(PARTS.iter().map(|steps| steps.to_vec()));
    recipes.map(|steps| shaken(build(&steps), random)).collect()
}

fn build(steps: &[&str]) -> GMap {
    let mut shop = Workshop::default();
    shop.add(steps[0], &[], &[]);
    for &name in &steps[1..] {
        let offset = [vector("offset", [0.3, 1.0, 1.2])];
        let arguments = if name == "ExtrudeIndependentFace" { &offset[..] } else { &[] };
        shop.add(name, &[Dart::new(0)], arguments);
    }
    shop.map().clone()
}

fn shaken(mut map: GMap, random: &mut fastrand::Rng) -> GMap {
    for vertex in map.orbits(VERTEX) {
        let shift = DVec3::from([(); 3].map(|()| random.f64() - 0.5)) * 0.15;
        let moved = point(&map, vertex) + shift;
        place(&mut map, vertex, moved);
    }
    map
}

pub fn place(map: &mut GMap, vertex: Dart, point: DVec3) {
    let position = map.embeddings().position(|it| it.name() == "position").unwrap();
    let slot = map.values_mut(position).store(Some(Value::vector(point)));
    for dart in map.orbit(vertex, VERTEX) {
        map.values_mut(position).slots[dart.index()] = slot;
    }
}

/// Whether the darts of two maps that were made from `origin` can be paired, each old dart with
/// itself, so that links agree and all pairs are `alike`.
pub fn are_same(origin: &GMap, a: &GMap, b: &GMap, alike: impl Fn(Dart, Dart) -> bool) -> bool {
    let pair_object = |first: Dart, second: Dart| {
        let mut pairs = HashMap::new();
        let mut waiting = vec![(first, second)];
        while let Some((x, y)) = waiting.pop() {
            match pairs.insert(x, y) {
                Some(known) if known == y => continue,
                Some(_) => return None,
                None if x != y && (origin.contains(x) || origin.contains(y)) => return None,
                None if !alike(x, y) => return None,
                None => waiting.extend((0..=3).map(|label| (a.alpha(x, label), b.alpha(y, label)))),
            }
        }
        let taken: HashSet<_> = pairs.values().copied().collect();
        (taken.len() == pairs.len()).then_some(taken)
    };
    let mut taken = HashSet::new();
    for first in a.orbits(OBJECT) {
        let mut free = b.darts().filter(|dart| !taken.contains(dart));
        let Some(paired) = free.find_map(|second| pair_object(first, second)) else { return false };
        drop(free);
        taken.extend(paired);
    }
    taken.len() == b.dart_count()
}
