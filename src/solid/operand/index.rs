//! Checking and indexing a solid costs all its faces. So what has been found is kept, and a cut
//! into a large solid costs only what it touches. No result depends on what is kept.

use std::sync::Arc;

use super::Reading;
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::rule::Rewrite;
use crate::solid::error::{Operand, SolidError};
use crate::solid::shape::{Extent, ExtentTree, Ray, find_crossing_in};

/// How many solids are kept.
const KEPT: usize = 8;
/// In a map with fewer darts, no check is worth waking another thread for.
const LARGE_MAP: usize = 8192;

/// A volume that is closed and does not pass through itself.
#[derive(Debug)]
pub(crate) struct Solid {
    /// The darts that turn counterclockwise from outside, and some that have been deleted.
    outward: DartSet,
    /// A dart of each face. Faces that have been rewritten since leave theirs behind.
    faces: Vec<Dart>,
    /// The extents of the first faces, and of those that were added later.
    tree: ExtentTree,
    later: Vec<Extent>,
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
        let tree = ExtentTree::new(shape.faces.iter().map(|face| face.extent));
        let all: Vec<_> = shape.faces.iter().collect();
        if let Some(place) = find_crossing_in(&tree, &all, &shape.points, all.len()) {
            return Err(SolidError::Crossing(operand, place));
        }
        Ok(Self {
            outward,
            faces: whole.sides.clone(),
            tree,
            later: Vec::new(),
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

    /// The faces that a ray may meet.
    pub fn read_along(&self, map: &GMap, ray: Ray) -> Reading {
        self.read_where(map, &|extent| ray.meets(extent))
    }

    fn read_where(&self, map: &GMap, is_near: &impl Fn(&Extent) -> bool) -> Reading {
        Reading::of(map, self.sides_where(map, is_near))
    }

    fn sides_where(&self, map: &GMap, is_near: &impl Fn(&Extent) -> bool) -> Vec<Dart> {
        let mut found = Vec::new();
        self.tree.search(is_near, &mut |face| found.push(self.faces[face]));
        let later = self.faces[self.tree.len()..].iter().zip(&self.later);
        found.extend(later.filter(|(_, extent)| is_near(extent)).map(|(&dart, _)| dart));
        let (mut sides, mut seen, mut corners) = (Vec::new(), DartSet::default(), Vec::new());
        for dart in found {
            if !map.contains(dart) || seen.contains(dart) {
                continue;
            }
            map.walk_corners(dart, &mut corners);
            corners.iter().for_each(|&corner| seen.insert(corner, map));
            if is_near(&Extent::of(corners.iter().map(|&corner| map.point(corner)))) {
                sides.extend(corners.iter().min());
            }
        }
        sides.sort_unstable();
        sides
    }

    /// Notes a face that has been made or rewritten, by a dart that turns outward.
    pub fn add_face(&mut self, map: &GMap, dart: Dart) {
        let (corners, _) = map.corners(dart);
        corners.iter().for_each(|&corner| self.outward.insert(corner, map));
        let extent = Extent::of(corners.iter().map(|&corner| map.point(corner)));
        self.as_checked = None;
        self.faces.push(dart);
        self.later.push(extent);
        self.extent = self.extent.union(extent);
    }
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
            sides.extend(self.get(map, dart, operand)?.sides_where(map, &|_| true));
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
            let smallest = (0..KEPT).min_by_key(|&at| self.0[at].faces.len());
            self.0.remove(smallest.unwrap_or(0));
        }
        self.0.push(solid);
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
