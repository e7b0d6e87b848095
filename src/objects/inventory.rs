//! The objects of a map and their names, without their geometry.

use rustc_hash::FxHashMap;

use super::{Provenance, growth};
use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::history::Evaluation;

#[derive(Clone, Debug)]
pub(crate) struct Object {
    /// That of the step that made it, with a number if several objects would share it.
    pub name: String,
    /// That of its first body, but with the least certainty and the sources of them all.
    pub provenance: Provenance,
}

pub(crate) struct Inventory {
    /// In the order in which they were made.
    pub objects: Vec<Object>,
    /// The darts of each, in rising order.
    pub volumes: Vec<(Vec<Dart>, Provenance)>,
    pub(super) warnings: Vec<String>,
    object_of_dart: Vec<u32>,
}

impl Inventory {
    /// `map` is that of the evaluation, at any step.
    pub fn read(evaluation: &Evaluation, map: &GMap) -> Self {
        let volumes = if map.dimension() < 2 { Vec::new() } else { volumes(map) };
        let mut provenances: Vec<_> =
            volumes.iter().map(|darts| Provenance::of(evaluation, darts[0])).collect();
        let warnings = growth::take_in(evaluation, &volumes, &mut provenances);

        let (mut objects, mut object_of_dart) = (Vec::<Object>::new(), vec![0; map.capacity()]);
        let (mut visited, mut orbit) = (Visited::default(), Vec::new());
        visited.reset(map);
        for (darts, provenance) in volumes.iter().zip(&provenances) {
            visited.flood(map, darts[0], OrbitType::OBJECT, &mut orbit);
            if !orbit.is_empty() {
                orbit.iter().for_each(|dart| object_of_dart[dart.index()] = objects.len() as u32);
                objects.push(Object {
                    name: provenance.title.clone(),
                    provenance: provenance.clone(),
                });
            }
            let whole = &mut objects[object_of_dart[darts[0].index()] as usize].provenance;
            whole.certainty = whole.certainty.max(provenance.certainty);
            provenance.sources.iter().for_each(|source| whole.add_source(source));
        }
        number_namesakes(objects.iter_mut().map(|object| &mut object.name).collect());
        let volumes = volumes.into_iter().zip(provenances).collect();
        Self { objects, volumes, warnings, object_of_dart }
    }

    pub fn object_of(&self, dart: Dart) -> usize {
        self.object_of_dart[dart.index()] as usize
    }
}

/// The darts of each volume, in rising order, which is that of their age.
fn volumes(map: &GMap) -> Vec<Vec<Dart>> {
    let (mut visited, mut volumes) = (Visited::default(), Vec::new());
    visited.reset(map);
    for dart in map.darts() {
        let mut darts = Vec::new();
        visited.flood(map, dart, OrbitType::VOLUME, &mut darts);
        if !darts.is_empty() {
            darts.sort_unstable();
            volumes.push(darts);
        }
    }
    volumes
}

/// Makes names distinct, by numbering those that are not.
pub(crate) fn number_namesakes(mut names: Vec<&mut String>) {
    let mut namesakes: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, name) in names.iter().enumerate() {
        namesakes.entry(name.to_string()).or_default().push(index);
    }
    for (name, indices) in namesakes.iter().filter(|(_, indices)| indices.len() > 1) {
        let numbered = (1..).map(|number| format!("{name} {number}"));
        let free = numbered.filter(|numbered| !namesakes.contains_key(numbered));
        for (&index, numbered) in indices.iter().zip(free) {
            *names[index] = numbered;
        }
    }
}
