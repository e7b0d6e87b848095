//! A sketch as later steps find it in the past.

use std::any::Any;

use super::darts::Pair;
use super::marks::Keys;
use super::placement::Placement;
use crate::gmap::{Dart, GMap};
use crate::naming::{Past, StepId};
use crate::sketch::{Figure, HalfEdge};
use crate::tolerance;

/// One application of a sketch step. Its darts are those that it has created, which later steps may
/// have deleted.
#[derive(Clone, Copy)]
pub(crate) struct Drawn<'a> {
    past: &'a Past,
    keys: &'a Keys,
    time: usize,
}

impl<'a> Drawn<'a> {
    /// The sketch that a dart is of, or that it was made from.
    pub fn of(past: &'a Past, dart: Dart) -> Option<Self> {
        Self::at(past, past.trail(dart, past.now()).first()?.time)
    }

    /// The sketch of a step, if that has been applied.
    pub fn of_step(past: &'a Past, step: StepId) -> Option<Self> {
        past.span(past.position(step)?).find_map(|time| Self::at(past, time))
    }

    /// Whether a dart turns counterclockwise from the front, if its face is a region of a sketch.
    /// The map alone cannot tell the front of a lone face.
    pub fn turns_outward(past: &'a Past, map: &GMap, dart: Dart) -> Option<bool> {
        let drawn = Self::at(past, past.birth(dart)).filter(|_| map.is_lone_face(dart))?;
        let facing = map.area_vector(dart).normalize_or_zero().dot(drawn.figure().plane.normal());
        let turns_forward = (dart.index() - drawn.first_dart()).is_multiple_of(2);
        // A later step may have mirrored the face within its plane.
        let is_unturned = facing.abs() > tolerance::LEVEL_FACE;
        Some(if is_unturned { facing > 0.0 } else { turns_forward })
    }

    fn at(past: &'a Past, time: usize) -> Option<Self> {
        let keys: &dyn Any = past.applications()[time].board.keys()?;
        Some(Self { past, keys: keys.downcast_ref()?, time })
    }

    pub fn figure(self) -> &'a Figure {
        &self.keys.figure
    }

    pub fn placement(self) -> &'a Placement {
        &self.keys.placement
    }

    pub fn step(self) -> StepId {
        self.past.applications()[self.time].step
    }

    /// A dart that the face under the sketch had then.
    pub fn host(self) -> Option<Dart> {
        self.keys.host?.dart(self.past)
    }

    /// The edge that a dart lies on, or was made from.
    pub fn edge_of(self, dart: Dart) -> Option<usize> {
        match self.pair_of(dart)? {
            Pair::Loose(edge) => Some(edge),
            Pair::Border { region, ring, place } => {
                Some(self.figure().regions[region].loops[ring][place].edge)
            }
            Pair::Seam { .. } => None,
        }
    }

    fn pair_of(self, dart: Dart) -> Option<Pair> {
        let first = *self.past.trail(dart, self.past.now()).first()?;
        (first.time == self.time).then(|| self.keys.rows.pairs[first.row / 2])
    }

    /// One for each side that has a face, or the one of a loose edge. What is made for the edge
    /// must be anchored on them all, since a name may come by either side.
    pub fn darts_of_edge(self, edge: usize) -> Vec<Dart> {
        let sides = [false, true].map(|is_reversed| HalfEdge { edge, is_reversed });
        sides.into_iter().filter_map(|half| self.dart_of(half)).collect()
    }

    /// It turns counterclockwise, as seen from the front of the plane.
    pub fn dart_of_region(self, region: usize) -> Dart {
        self.dart_of(self.figure().regions[region].loops[0][0]).expect("a region has darts")
    }

    /// The dart at the start of a half edge, on its left.
    pub fn dart_of(self, half: HalfEdge) -> Option<Dart> {
        let [row, _] = self.keys.rows.beside(half)?;
        Some(Dart::new((self.first_dart() + row) as u32))
    }

    fn first_dart(self) -> usize {
        self.past.applications()[self.time].rewrite.first_created()
    }
}
