//! How a step finds other objects than those of its targets. Whatever it asks here is noted, so that
//! it is evaluated anew when the answer may be another.

use std::sync::{MutexGuard, PoisonError};

use super::Recording;
use crate::gmap::{Dart, DartSet, Links, OrbitType};
use crate::naming::{Kind, NewFace, Provenance};
use crate::solid::Extent;

/// What the step that was begun last has asked about.
#[derive(Debug, Default)]
pub(in crate::history) struct Lookups {
    /// Darts of the objects that it has found, with repeats.
    pub darts: Vec<Dart>,
    /// Whether it has asked what stands on those objects.
    pub asks_what_stands: bool,
    /// Where it has looked for faces.
    pub searched: Option<Extent>,
}

/// Which way to go from some faces.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::history) enum Stacking {
    /// To the solids that were made on them, and on those in turn.
    Upward,
    /// And also to the faces that their own solids were made on.
    BothWays,
}

impl Recording {
    /// The dart itself, or another of its orbit if an application has deleted it. This is how a dart
    /// from the past is found in the map, so its object counts as read.
    pub fn survivor(&self, dart: Dart, orbit_type: OrbitType) -> Option<Dart> {
        let last = self.last_successor(dart, orbit_type);
        self.note_read(last);
        self.map.contains(last).then_some(last)
    }

    /// Notes that the step reads the object of a dart, which it has found through the past.
    pub fn note_read(&self, dart: Dart) {
        self.lookups().darts.push(dart);
    }

    /// The wanted Booleans that have made new solids in a stack with some faces, earliest first.
    pub fn solids_stacked_with(
        &self,
        faces: &[Dart],
        stacking: Stacking,
        is_wanted: impl Fn(&Provenance) -> bool,
    ) -> Vec<&Provenance> {
        self.lookups().asks_what_stands = true;
        let made = self.past.new_solids().filter(|&made| is_wanted(made));
        let mut candidates: Vec<_> = made.map(|made| (made, false)).collect();
        let mut stack = DartSet::default();
        faces.iter().for_each(|&face| self.add_orbit(&mut stack, face, OrbitType::SIDE));
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (made, is_found) in candidates.iter_mut().filter(|(_, is_found)| !is_found) {
                let is_in_stack = |(dart, cell)| stack.contains(self.last_successor(dart, cell));
                *is_found = is_in_stack((made.solid, OrbitType::SIDE))
                    || stacking == Stacking::BothWays && cells_of(made).any(is_in_stack);
                if *is_found {
                    self.add_to_stack(&mut stack, made);
                    has_grown = true;
                }
            }
        }
        candidates.into_iter().filter_map(|(made, is_found)| is_found.then_some(made)).collect()
    }

    /// A dart of each wanted face that a Boolean has left and that now reaches into a box, with repeats.
    pub fn faces_within(&self, extent: Extent, is_wanted: impl Fn(&NewFace) -> bool) -> Vec<Dart> {
        let booleans = self.past.applications().iter().filter_map(|done| done.provenance.as_ref());
        let wanted = booleans.flat_map(|it| &it.new_faces).filter(|&face| is_wanted(face));
        let is_within = |&face: &Dart| {
            let corners = self.map.corners(face).0.into_iter();
            Extent::of(corners.map(|corner| self.map.point(corner))).meets(&extent)
        };
        let faces = wanted.map(|face| self.last_successor(face.dart, OrbitType::SIDE));
        let found: Vec<_> = faces.filter(|&it| self.map.contains(it)).filter(is_within).collect();
        let mut lookups = self.lookups();
        lookups.darts.extend(&found);
        lookups.searched = Some(lookups.searched.unwrap_or(Extent::EMPTY).union(extent));
        found
    }

    pub fn take_lookups(&self) -> Lookups {
        std::mem::take(&mut *self.lookups())
    }

    fn lookups(&self) -> MutexGuard<'_, Lookups> {
        self.lookups.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The last dart to stand for an orbit. It is a deleted one if none has survived.
    pub(super) fn last_successor(&self, mut dart: Dart, orbit_type: OrbitType) -> Dart {
        while let Some(death) = self.past.death(dart, &self.map) {
            let is_cut =
                Kind::of(orbit_type) == Kind::Face && self.past.provenance(death).is_some();
            let successor = if is_cut {
                self.past.faces_left_of(dart, death).first().copied()
            } else {
                let afterwards = self.moment(death + 1);
                let mut orbit = self.moment(death).orbit(dart, orbit_type).into_iter();
                orbit.find(|&other| afterwards.contains(other))
            };
            let Some(successor) = successor else { break };
            dart = successor;
        }
        dart
    }

    fn add_to_stack(&self, stack: &mut DartSet, made: &Provenance) {
        let support = self.survivor(made.solid, OrbitType::SIDE);
        let own: Vec<_> =
            cells_of(made).filter_map(|(dart, cell)| self.survivor(dart, cell)).collect();
        let object = OrbitType::component(3);
        let firsts = self.map.group(&own, object);
        for at in (0..own.len()).filter(|&at| firsts[at] == at) {
            self.add_orbit(stack, own[at], object);
        }
        support.into_iter().for_each(|face| self.add_orbit(stack, face, OrbitType::SIDE));
    }

    fn add_orbit(&self, darts: &mut DartSet, start: Dart, orbit_type: OrbitType) {
        self.map.orbit(start, orbit_type).into_iter().for_each(|it| darts.insert(it, &self.map));
    }
}

/// The pieces and the faces of a new solid, which later steps may have parted from each other.
fn cells_of(made: &Provenance) -> impl Iterator<Item = (Dart, OrbitType)> {
    let pieces = made.pieces.iter().map(|&dart| (dart, OrbitType::component(3)));
    pieces.chain(made.new_faces.iter().map(|face| (face.dart, OrbitType::SIDE)))
}
