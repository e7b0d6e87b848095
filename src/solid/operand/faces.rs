//! The faces of a solid by their place, and what has been read of each.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Reading;
use super::holes::{HoledFace, Piercing};
use crate::gmap::{Dart, GMap};
use crate::solid::shape::{Extent, ExtentList, ExtentTree, Passage, Plane, Polyhedron, Ray};

/// Each face is known by its lowest dart that turns outward.
#[derive(Debug)]
pub(super) struct Faces {
    /// The first ones, which are sorted, and then those that were added later.
    entries: Vec<Entry>,
    /// Of the first faces, or of their triangles where they are not flat.
    tree: ExtentTree,
    /// Of the later faces, and of those that have grown.
    later: ExtentList,
    /// For the items of the tree, and then those of the list.
    entry_of_item: Vec<u32>,
    first_count: usize,
    later_entries: FxHashMap<Dart, usize>,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub side: Dart,
    is_replaced: bool,
    details: OnceLock<Box<Details>>,
}

#[derive(Debug)]
enum Details {
    Holed(HoledFace),
    /// The face, or its triangles.
    Other(Polyhedron),
}

impl Faces {
    /// `sides` has the face of each item of the tree, in rising order.
    pub fn new(sides: &[Dart], tree: ExtentTree) -> Self {
        let (mut entries, mut entry_of_item) = (Vec::new(), Vec::with_capacity(sides.len()));
        for items in sides.chunk_by(|a, b| a == b) {
            entry_of_item.extend(items.iter().map(|_| entries.len() as u32));
            entries.push(Entry::new(items[0]));
        }
        let (later, later_entries) = (ExtentList::default(), FxHashMap::default());
        Self { first_count: entries.len(), entries, tree, entry_of_item, later, later_entries }
    }

    /// With those that have been replaced.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The dart of one face that has not been replaced.
    pub fn any(&self) -> Option<Dart> {
        self.entries.iter().find(|entry| !entry.is_replaced).map(|entry| entry.side)
    }

    pub fn get(&self, side: Dart) -> Option<&Entry> {
        self.place_of(side).map(|place| &self.entries[place])
    }

    /// The faces whose boxes pass a test, by their darts.
    pub fn search(&self, is_near: &impl Fn(&Extent) -> bool) -> Vec<&Entry> {
        let mut found = Vec::with_capacity(16);
        let entry = |item: usize| &self.entries[self.entry_of_item[item] as usize];
        self.tree.search(is_near, &mut |item| found.push(entry(item)));
        self.later.search(is_near, &mut |item| found.push(entry(self.tree.len() + item)));
        found.retain(|entry| !entry.is_replaced);
        found.sort_unstable_by_key(|entry| entry.side);
        found.dedup_by_key(|entry| entry.side);
        found
    }

    pub fn add(&mut self, side: Dart, extent: Extent) {
        self.later_entries.insert(side, self.entries.len());
        self.entry_of_item.push(self.entries.len() as u32);
        self.entries.push(Entry::new(side));
        self.later.push(extent);
    }

    pub fn remove(&mut self, side: Dart) {
        if let Some(place) = self.place_of(side) {
            self.entries[place] = Entry { is_replaced: true, ..Entry::new(side) };
        }
    }

    pub fn pierce(&mut self, map: &GMap, piercing: Piercing) {
        let Some(place) = self.place_of(piercing.side) else { return };
        let details = &mut self.entries[place].details;
        let Some(Details::Holed(holed)) = details.get_mut().map(Box::as_mut) else { return };
        let (old_extent, mut is_flat) = (holed.extent, true);
        for (corners, hanging) in piercing.holes {
            is_flat &= holed.add_loop(map, corners, Some(hanging));
        }
        for (hole, hanging) in piercing.hung_anew {
            holed.hang_anew(hole, hanging);
        }
        if holed.extent != old_extent {
            self.entry_of_item.push(place as u32);
            self.later.push(holed.extent);
        }
        if !is_flat {
            details.take();
        }
    }

    fn place_of(&self, side: Dart) -> Option<usize> {
        let first = &self.entries[..self.first_count];
        let among_first = || first.binary_search_by_key(&side, |entry| entry.side).ok();
        self.later_entries.get(&side).copied().or_else(among_first)
    }
}

impl Entry {
    fn new(side: Dart) -> Self {
        Self { side, is_replaced: false, details: OnceLock::new() }
    }

    /// Its loops, if it has holes.
    pub fn holed(&self, map: &GMap) -> Option<&HoledFace> {
        if self.details.get().is_none() && !may_have_a_hole(map, self.side) {
            return None;
        }
        match self.details(map) {
            Details::Holed(holed) => Some(holed),
            Details::Other(_) => None,
        }
    }

    /// Tells how a ray meets the face, or each of its triangles.
    pub fn trace(&self, map: &GMap, ray: Ray, mut meet: impl FnMut(Passage, Plane)) {
        match self.details(map) {
            Details::Holed(holed) => meet(holed.passage(ray), holed.plane),
            Details::Other(Polyhedron { points, faces }) => {
                faces.iter().for_each(|face| meet(ray.passage(face, points), face.plane));
            }
        }
    }

    fn details(&self, map: &GMap) -> &Details {
        self.details.get_or_init(|| {
            let holed = may_have_a_hole(map, self.side).then(|| HoledFace::of(map, self.side));
            Box::new(match holed.flatten() {
                Some(holed) => Details::Holed(holed),
                None => Details::Other(Reading::of(map, [self.side]).shape),
            })
        })
    }
}

/// That takes two triangles and both sides of a seam.
fn may_have_a_hole(map: &GMap, side: Dart) -> bool {
    let next = |&corner: &Dart| Some(map.alpha(map.alpha(corner, 0), 1)).filter(|&it| it != side);
    std::iter::successors(Some(side), next).nth(7).is_some()
}
