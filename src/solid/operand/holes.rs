//! A face with holes, loop by loop. A cut into it then reads only the holes that it comes near.

use std::sync::OnceLock;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use crate::gmap::{Dart, GMap};
use crate::solid::shape::{Axes, Extent, ExtentList, Passage, Plane, Ray};
use crate::tolerance;

/// A flat face whose holes each hang by one seam. It is the same whether it is read from the map
/// or has been given its holes one by one.
#[derive(Debug)]
pub(crate) struct HoledFace {
    /// The outer one, and then the holes by their lowest darts.
    loops: Vec<Loop>,
    extents: ExtentList,
    /// That of the outer loop.
    pub plane: Plane,
    /// Of all its loops. By rounding, a hole may reach out of the outer one's.
    pub extent: Extent,
    dart_count: usize,
    /// Whether a Boolean may add holes without writing the face anew, once that has been asked.
    pub can_be_pierced: OnceLock<bool>,
}

#[derive(Debug)]
pub(crate) struct Loop {
    /// The dart at the start of each edge, the lowest first.
    pub corners: Vec<Dart>,
    /// Where those are, in the axes of the face's plane.
    pub polygon: Vec<DVec2>,
    pub extent: Extent,
    /// The outer loop has none.
    pub hanging: Option<Hanging>,
}

/// How a hole hangs in its face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hanging {
    /// The loop that it hangs on.
    pub parent: usize,
    /// The dart of the seam that leaves that loop.
    pub seam: Dart,
    /// The hole's corner that the seam leads to.
    pub corner: Dart,
}

impl HoledFace {
    /// Nothing if the face has no holes, is not flat, or has seams of any other kind.
    pub fn of(map: &GMap, side: Dart) -> Option<Self> {
        let (mut corners, mut ends) = (map.corners(side).0, Vec::new());
        if !map.part_into_loops(&mut corners, &mut ends) || ends.len() < 2 {
            return None;
        }
        let starts = [0].into_iter().chain(ends.iter().copied());
        let loops = starts.zip(&ends).map(|(start, &end)| &corners[start..end]);
        let areas = loops.map(|corners| (corners, twice_area(map, corners).length()));
        let (outer, _) = areas.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let on_loops = corners.iter().copied().collect();
        let mut loops = nested_loops(map, *outer.iter().min()?, &on_loops)?.into_iter();
        let (outer, _) = loops.next()?;
        let normal = twice_area(map, &outer).try_normalize()?;
        let mut face = Self {
            loops: Vec::new(),
            extents: ExtentList::default(),
            plane: Plane { point: map.point(outer[0]), normal },
            extent: Extent::EMPTY,
            dart_count: 0,
            can_be_pierced: OnceLock::new(),
        };
        let mut is_flat = face.add_loop(map, outer, None);
        for (corners, hanging) in by_lowest_darts(loops.collect()) {
            is_flat &= face.add_loop(map, corners, hanging);
        }
        is_flat.then_some(face)
    }

    pub fn loops(&self) -> &[Loop] {
        &self.loops
    }

    pub fn dart_count(&self) -> usize {
        self.dart_count
    }

    /// The outer loop, and each hole that reaches into a box.
    pub fn loops_near(&self, extent: Extent) -> impl Iterator<Item = &Loop> {
        let mut holes: Vec<usize> = Vec::new();
        self.extents.search(&|other| other.meets(&extent), &mut |number| {
            holes.extend((number > 0).then_some(number));
        });
        [0].into_iter().chain(holes).map(|number| &self.loops[number])
    }

    pub fn passage(&self, ray: Ray) -> Passage {
        let distance = self.plane.reach(ray.from, ray.direction);
        if !distance.is_finite() || distance < 0.0 {
            return Passage::Misses;
        }
        let point = ray.from + ray.direction * distance;
        let place = Extent::at(point).grown(tolerance::least_size(point.abs().max_element()));
        let loops: Vec<_> = self.loops_near(place).map(|near| &near.polygon[..]).collect();
        ray.passage_at(Axes::on(self.plane).flatten(point), distance, &loops)
    }

    /// Adds a loop whose darts are higher than those of the holes so far. Tells whether it lies in
    /// the plane of the face.
    pub(super) fn add_loop(
        &mut self,
        map: &GMap,
        mut corners: Vec<Dart>,
        hanging: Option<Hanging>,
    ) -> bool {
        let lowest = (0..corners.len()).min_by_key(|&at| corners[at]);
        corners.rotate_left(lowest.unwrap_or(0));
        let points = corners.iter().map(|&corner| map.point(corner));
        let extent = Extent::of(points.clone());
        let slack = tolerance::coincidence(extent.magnitude());
        let is_flat = points.clone().all(|point| self.plane.height(point).abs() <= slack);
        let axes = Axes::on(self.plane);
        let polygon = points.map(|point| axes.flatten(point)).collect();
        self.dart_count += 2 * corners.len() + if hanging.is_some() { 4 } else { 0 };
        self.extent = self.extent.union(extent);
        self.extents.push(extent);
        self.loops.push(Loop { corners, polygon, extent, hanging });
        is_flat
    }

    pub(super) fn hang_anew(&mut self, hole: usize, hanging: Hanging) {
        self.loops[hole].hanging = Some(hanging);
    }
}

/// What a Boolean has changed in a face to which it has only added holes.
#[derive(Clone, Debug)]
pub(crate) struct Piercing {
    pub side: Dart,
    /// The corners of each new hole, which are numbered on from the old loops.
    pub holes: Vec<(Vec<Dart>, Hanging)>,
    /// The old holes that have got another seam.
    pub hung_anew: Vec<(usize, Hanging)>,
}

type Loops = Vec<(Vec<Dart>, Option<Hanging>)>;

/// Walks round a face from a dart of its outer loop. Each seam leads into a hole, and later back.
fn nested_loops(map: &GMap, start: Dart, on_loops: &FxHashSet<Dart>) -> Option<Loops> {
    let (mut loops, mut current): (Loops, _) = (vec![(Vec::new(), None)], 0);
    for dart in map.corners(start).0 {
        let (corners, hanging) = &mut loops[current];
        if on_loops.contains(&dart) {
            if let Some(hanging) = hanging.as_mut().filter(|_| corners.is_empty()) {
                hanging.corner = dart;
            }
            corners.push(dart);
            continue;
        }
        let other_side = map.alpha(map.alpha(dart, 0), 2);
        match *hanging {
            Some(Hanging { parent, seam, .. }) if seam == other_side => current = parent,
            _ => {
                loops.push((
                    Vec::new(),
                    Some(Hanging { parent: current, seam: dart, corner: dart }),
                ));
                current = loops.len() - 1;
            }
        }
    }
    let is_tree = current == 0 && loops.iter().all(|(corners, _)| !corners.is_empty());
    is_tree.then_some(loops)
}

/// Sorts the holes, which are numbered from 1, and numbers their parents anew.
fn by_lowest_darts(holes: Loops) -> Loops {
    let mut holes: Vec<_> = (1..).zip(holes).collect();
    holes.sort_by_cached_key(|(_, (corners, _))| corners.iter().copied().min());
    let mut new_numbers = vec![0; holes.len() + 1];
    for (new, &(old, _)) in (1..).zip(&holes) {
        new_numbers[old] = new;
    }
    let renumbered = |it: Hanging| Hanging { parent: new_numbers[it.parent], ..it };
    holes.into_iter().map(|(_, (corners, hanging))| (corners, hanging.map(renumbered))).collect()
}

fn twice_area(map: &GMap, corners: &[Dart]) -> DVec3 {
    let origin = map.point(corners[0]);
    let spoke = |dart| map.point(dart) - origin;
    corners.iter().map(|&dart| spoke(dart).cross(spoke(map.alpha(dart, 0)))).sum()
}
