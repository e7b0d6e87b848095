//! Checking and indexing a solid costs all its faces. So what has been found is kept, and a cut
//! into a large solid costs only what it touches. No result depends on what is kept.

use std::sync::Arc;

use glam::DVec3;

use super::faces::Faces;
use super::holes::{HoledFace, Piercing};
use super::reading::{Reader, Reading};
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::rule::Rewrite;
use crate::solid::error::{Operand, SolidError};
use crate::solid::shape::{Extent, ExtentTree, Plane, Ray, find_crossing_in};
use crate::tolerance;

/// How many solids are kept.
const KEPT: usize = 8;
/// In a map with fewer darts, no check is worth waking another thread for.
const LARGE_MAP: usize = 8192;

/// A volume that is closed and does not pass through itself.
#[derive(Debug)]
pub(crate) struct Solid {
    /// The darts that turn counterclockwise from outside, and some that have been deleted.
    outward: DartSet,
    faces: Faces,
    /// The seams of its cavities, by their darts.
    pub seam_darts: Vec<Dart>,
    pub extent: Extent,
    /// All its faces, until one is rewritten.
    as_checked: Option<Arc<Reading>>,
}

impl Solid {
    pub fn check(map: &GMap, dart: Dart, operand: Operand) -> Result<Self, SolidError> {
        let (mut outward, mut faces, mut seam_darts) = (DartSet::default(), Vec::new(), Vec::new());
        let (darts, mut corners) = (map.outward_darts(dart), Vec::new());
        for &dart in &darts {
            if outward.contains(dart) {
                continue;
            }
            let is_closed = map.walk_corners(dart, &mut corners);
            if let Some(&loose) = corners.iter().find(|&&it| !is_closed || map.alpha(it, 2) == it) {
                let middle = map.point(loose).midpoint(map.point(map.alpha(loose, 0)));
                return Err(SolidError::Open(operand, middle));
            }
            corners.iter().for_each(|&corner| outward.insert(corner, map));
            if map.is_cavity_seam(dart) {
                seam_darts.extend(map.orbit(dart, OrbitType::SIDE));
            } else {
                faces.extend(corners.iter().min());
            }
        }
        if let Some(&twisted) = darts.iter().find(|&&it| outward.contains(map.alpha(it, 2))) {
            return Err(SolidError::OneSided(operand, map.point(twisted)));
        }
        faces.sort_unstable();
        seam_darts.sort_unstable();
        let whole = Reading::of(map, faces);
        let shape = &whole.shape;
        // Nothing would tell its outside but the dart that it was first asked for by.
        if shape.faces.iter().all(|face| face.plane.normal == DVec3::ZERO) {
            return Err(SolidError::Thin(operand, map.point(dart)));
        }
        let tree = ExtentTree::new(shape.faces.iter().map(|face| face.extent));
        let all: Vec<_> = shape.faces.iter().collect();
        let crossing = || find_crossing_in(&tree, &all, &shape.points, all.len());
        if let Some(place) = whole.fold.or_else(crossing) {
            return Err(SolidError::Crossing(operand, place));
        }
        Ok(Self {
            outward,
            faces: Faces::new(&whole.sides, tree),
            seam_darts,
            extent: shape.extent(),
            as_checked: Some(Arc::new(whole)),
        })
    }

    pub fn contains(&self, map: &GMap, dart: Dart) -> bool {
        self.outward.contains(dart) || self.outward.contains(map.alpha(dart, 0))
    }

    /// Of the two darts of an edge in one face, the one that turns counterclockwise from outside.
    pub fn turning_outward(&self, map: &GMap, dart: Dart) -> Dart {
        if self.outward.contains(dart) { dart } else { map.alpha(dart, 0) }
    }

    /// The dart that stands for a face in a [`Reading`].
    pub fn side(&self, map: &GMap, dart: Dart) -> Dart {
        let (corners, _) = map.corners(self.turning_outward(map, dart));
        corners.into_iter().min().unwrap_or(dart)
    }

    pub fn read_all(&self, map: &GMap) -> Reading {
        self.read_where(map, &|_| true)
    }

    /// The faces that reach into a box.
    pub fn read_near(&self, map: &GMap, extent: Extent) -> Reading {
        self.read_where(map, &|other| other.meets(&extent))
    }

    /// The faces that reach to the box around some darts, or miss it only by rounding.
    pub fn read_around(&self, map: &GMap, darts: impl IntoIterator<Item = Dart>) -> Reading {
        let extent = Extent::of(darts.into_iter().map(|dart| map.point(dart)));
        self.read_near(map, extent.grown(tolerance::least_size(extent.magnitude())))
    }

    /// The faces that reach into a box, without the holes that lie outside it, in the faces for
    /// which that will do.
    pub fn read_partly(
        &self,
        map: &GMap,
        extent: Extent,
        will_do: impl Fn(Dart, &HoledFace) -> bool,
    ) -> Reading {
        let sides = self.sides_where(&|other| other.meets(&extent));
        self.read_faces_partly(map, &sides, extent, will_do)
    }

    /// Some faces, each by its [`Self::side`], without the holes that lie outside a box.
    pub fn read_within(&self, map: &GMap, sides: &[Dart], extent: Extent) -> Reading {
        self.read_faces_partly(map, sides, extent, |_, _| true)
    }

    fn read_faces_partly(
        &self,
        map: &GMap,
        sides: &[Dart],
        extent: Extent,
        will_do: impl Fn(Dart, &HoledFace) -> bool,
    ) -> Reading {
        let mut reader = Reader::new(map);
        for &side in sides {
            let Some(face) = self.holed(map, side) else {
                reader.add(side);
                continue;
            };
            let loops: Vec<_> = face.loops_near(extent).map(|near| &near.corners[..]).collect();
            if loops.len() < face.loops().len() && will_do(side, face) {
                reader.add_partly(side, &loops);
            } else {
                reader.add(side);
            }
        }
        reader.reading
    }

    /// The loops of a face, by its [`Self::side`], if it has holes.
    pub fn holed(&self, map: &GMap, side: Dart) -> Option<&HoledFace> {
        self.faces.get(side)?.holed(map)
    }

    /// Whether a ray pierces an odd number of the faces. Nothing if it grazes one.
    pub fn parity(&self, map: &GMap, ray: Ray) -> Option<bool> {
        let mut is_odd = Some(false);
        for face in self.faces.search(&|extent| ray.meets(extent)) {
            face.trace(map, ray, |passage, _| {
                is_odd = is_odd.zip(passage.pierces()).map(|(so_far, pierces)| so_far != pierces);
            });
        }
        is_odd
    }

    /// How far it is to the first face that a ray meets and does not run along, and its plane.
    pub fn first_hit(&self, map: &GMap, ray: Ray) -> Option<(f64, Plane)> {
        let mut first: Option<(f64, Plane)> = None;
        for face in self.faces.search(&|extent| ray.meets(extent)) {
            face.trace(map, ray, |passage, plane| {
                if let Some(distance) = passage.distance()
                    && plane.normal.dot(ray.direction).abs() > tolerance::LEANING
                    && first.is_none_or(|(least, _)| distance < least)
                {
                    first = Some((distance, plane));
                }
            });
        }
        first
    }

    fn read_where(&self, map: &GMap, is_near: &impl Fn(&Extent) -> bool) -> Reading {
        Reading::of(map, self.sides_where(is_near))
    }

    fn sides_where(&self, is_near: &impl Fn(&Extent) -> bool) -> Vec<Dart> {
        self.faces.search(is_near).iter().map(|face| face.side).collect()
    }

    /// Notes what a Boolean has just done to the faces.
    pub fn follow(&mut self, map: &GMap, changes: FaceChanges) {
        self.as_checked = None;
        changes.replaced.into_iter().for_each(|side| self.faces.remove(side));
        let mut corners = Vec::new();
        for dart in changes.added {
            map.walk_corners(dart, &mut corners);
            for &corner in &corners {
                self.outward.insert(corner, map);
                // A kept dart turns the other way if its face now lies across its old edge.
                self.outward.remove(map.alpha(corner, 0));
            }
            let extent = Extent::of(corners.iter().map(|&corner| map.point(corner)));
            self.faces.add(corners.iter().copied().min().unwrap_or(dart), extent);
            self.extent = self.extent.union(extent);
        }
        for piercing in changes.pierced {
            let of_holes = piercing.holes.iter().map(|(_, hanging)| hanging);
            let hangings = of_holes.chain(piercing.hung_anew.iter().map(|(_, hanging)| hanging));
            let of_seams = hangings.flat_map(|it| [it.seam, map.alpha(map.alpha(it.seam, 0), 2)]);
            let corners = piercing.holes.iter().flat_map(|(corners, _)| corners).copied();
            self.extent = self.extent.union(Extent::of(corners.clone().map(|it| map.point(it))));
            corners.chain(of_seams).for_each(|dart| self.outward.insert(dart, map));
            self.faces.pierce(map, piercing);
        }
    }
}

/// What a Boolean has done to the faces of a solid.
#[derive(Debug, Default)]
pub(crate) struct FaceChanges {
    /// Each by its [`Solid::side`] from before.
    pub replaced: Vec<Dart>,
    /// Each by a dart that turns outward.
    pub added: Vec<Dart>,
    pub pierced: Vec<Piercing>,
}

/// The solids that were used last, each as it is in the map now.
#[derive(Debug, Default)]
pub(crate) struct Solids(Vec<Solid>);

impl Solids {
    /// The solid of a dart, which is checked unless it is known.
    pub fn get(&mut self, map: &GMap, dart: Dart, operand: Operand) -> Result<&Solid, SolidError> {
        let solid = match self.number_of(map, dart) {
            Some(known) => self.0.remove(known),
            None => Solid::check(map, dart, operand)?,
        };
        self.keep(solid);
        Ok(&self.0[self.0.len() - 1])
    }

    /// All the faces of some solids.
    pub fn read_whole(
        &mut self,
        map: &GMap,
        darts: &[Dart],
        operand: Operand,
    ) -> Result<Arc<Reading>, SolidError> {
        if let &[only] = darts
            && let Some(whole) = &self.get(map, only, operand)?.as_checked
        {
            return Ok(whole.clone());
        }
        let mut sides = Vec::new();
        for &dart in darts {
            sides.extend(self.get(map, dart, operand)?.sides_where(&|_| true));
        }
        Ok(Arc::new(Reading::of(map, sides)))
    }

    /// Checks two solids of a large map at once. Their faults are told when they are asked for.
    pub fn check_side_by_side(&mut self, map: &GMap, darts: [Dart; 2]) {
        if map.capacity() < LARGE_MAP
            || darts.iter().any(|&dart| self.number_of(map, dart).is_some())
        {
            return;
        }
        let check = |dart| Solid::check(map, dart, Operand::Solid).ok();
        let (first, second) = rayon::join(|| check(darts[0]), || check(darts[1]));
        let second = second.filter(|second| !second.contains(map, darts[0]));
        first.into_iter().chain(second).for_each(|solid| self.keep(solid));
    }

    /// Takes out the solid that was asked for last.
    pub fn take_last(&mut self) -> Option<Solid> {
        self.0.pop()
    }

    pub fn keep(&mut self, solid: Solid) {
        if self.0.len() == KEPT {
            let smallest = (0..KEPT).min_by_key(|&at| self.0[at].faces.count());
            self.0.remove(smallest.unwrap_or(0));
        }
        self.0.push(solid);
    }

    /// Keeps the solids that a test holds for. It is given any one of their darts.
    pub fn retain(&mut self, is_kept: impl Fn(Dart) -> bool) {
        self.0.retain(|solid| solid.faces.any().is_some_and(&is_kept));
    }

    /// Which of the known solids a dart belongs to.
    pub fn number_of(&self, map: &GMap, dart: Dart) -> Option<usize> {
        self.0.iter().position(|solid| solid.contains(map, dart))
    }

    /// Forgets the solids whose links or positions a rewrite changes, when it is done or undone.
    pub fn forget_changed(&mut self, map: &GMap, rewrite: &Rewrite) {
        if self.0.is_empty() || !rewrite.changes_shape(map) {
            return;
        }
        // A deleted dart may not turn outward, but then its other end does, and is matched too.
        let is_own = |solid: &Solid, dart| match map.contains(dart) {
            true => solid.contains(map, dart),
            false => solid.outward.contains(dart),
        };
        self.0.retain(|solid| !rewrite.touched().any(|dart| is_own(solid, dart)));
    }
}
