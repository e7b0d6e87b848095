//! What a roof stands on: flush faces of a map, as rings in their plane.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::error::RoofError;
use super::skeleton::tolerance_for;
use crate::gmap::{Dart, GMap, Links};
use crate::solid::shape::{Axes, Extent, Plane, signed_area};

/// A face is flat if no corner is further off its plane than this share of its size.
const FLATNESS: f64 = 1e-4;

/// Two faces are flush if their unit normals are no further apart than this.
const FLUSH: f64 = 1e-5;

/// The top of a solid is that of walls if it is on average narrower than this.
const THICKEST_WALL: f64 = 2.0;

/// What becomes of the holes in a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Courtyards {
    /// Those within walls are rooms, and are covered. Others stay open.
    Automatic,
    Open,
    Covered,
}

/// An edge of the outline. It ends where the next one starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Border {
    pub start: DVec2,
    pub dart: Dart,
}

#[derive(Debug)]
pub(crate) struct Footprint {
    /// A dart of each face.
    pub(super) faces: Vec<Dart>,
    /// The outer ring is first. The faces lie to the left of each.
    pub(super) rings: Vec<Vec<Border>>,
    /// The holes that are covered. They too have the faces to their left.
    rooms: Vec<Vec<Border>>,
    /// How near counts as the same place.
    pub(super) tolerance: f64,
    edges: Vec<Dart>,
    axes: Axes,
    up: DVec3,
}

impl Footprint {
    /// One for each group of the faces that are flush and joined.
    pub fn of_faces(
        map: &GMap,
        faces: &[Dart],
        courtyards: Courtyards,
    ) -> Result<Vec<Self>, RoofError> {
        let mut outward = Outward::new(map);
        let faces: Vec<_> = faces.iter().map(|&face| outward.turned(face)).collect();
        let picked: FxHashSet<_> = faces.iter().flat_map(|&face| map.corners(face).0).collect();
        Self::of_groups(map, &faces, &|dart| picked.contains(&dart), courtyards)
    }

    /// Takes the face at each edge that looks more upward, with all that are flush with it.
    pub fn under_edges(
        map: &GMap,
        edges: &[Dart],
        courtyards: Courtyards,
    ) -> Result<Vec<Self>, RoofError> {
        let mut outward = Outward::new(map);
        let upward = |dart: Dart| map.area_vector(dart).normalize_or_zero().y;
        let mut on_top = |&edge: &Dart| {
            let own = outward.turned(edge);
            twin(map, own).filter(|&other| upward(other) > upward(own)).unwrap_or(own)
        };
        let edges: Vec<_> = edges.iter().map(&mut on_top).collect();
        let with_its_edges = |footprint: Self| {
            let corners = footprint.faces.iter().flat_map(|&face| map.corners(face).0);
            Self { edges: corners.filter(|dart| edges.contains(dart)).collect(), ..footprint }
        };
        let footprints = Self::of_groups(map, &edges, &|_| true, courtyards)?;
        Ok(footprints.into_iter().map(with_its_edges).collect())
    }

    /// A dart of the first face.
    pub fn dart(&self) -> Dart {
        self.faces[0]
    }

    /// The darts of the edges that it was picked by, if it was.
    pub fn edges(&self) -> &[Dart] {
        &self.edges
    }

    /// A dart of each face.
    pub fn faces(&self) -> &[Dart] {
        &self.faces
    }

    /// The outer ring and those of the open holes, each edge as its start and its dart.
    pub fn outline(&self) -> Vec<Vec<(DVec3, Dart)>> {
        self.rings.iter().map(|ring| self.ring_in_space(ring)).collect()
    }

    /// The same for the covered holes.
    pub fn rooms(&self) -> Vec<Vec<(DVec3, Dart)>> {
        self.rooms.iter().map(|ring| self.ring_in_space(ring)).collect()
    }

    /// Uncovers the holes that have a courtyard's edge.
    pub fn open_courtyards(&mut self, is_of_courtyard: impl Fn(Dart) -> bool) {
        let is_open = |ring: &mut Vec<Border>| ring.iter().any(|it| is_of_courtyard(it.dart));
        self.rings.extend(self.rooms.extract_if(.., is_open));
    }

    /// What fills one of [`Self::rooms`].
    pub fn of_room(&self, room: usize) -> Self {
        let hole = &self.rooms[room];
        let ends = hole.iter().cycle().skip(1);
        let reversed = |(own, next): (&Border, &Border)| Border { start: next.start, ..*own };
        let mut ring: Vec<_> = hole.iter().zip(ends).map(reversed).collect();
        ring.reverse();
        let faces = self.faces.clone();
        Self { faces, rings: vec![ring], rooms: Vec::new(), edges: Vec::new(), ..*self }
    }

    /// Moves it away from its faces.
    pub fn raise(&mut self, height: f64) {
        self.axes = Axes::on(Plane { point: self.in_space(DVec2::ZERO, height), normal: self.up });
    }

    fn ring_in_space(&self, ring: &[Border]) -> Vec<(DVec3, Dart)> {
        ring.iter().map(|border| (self.axes.lift(border.start), border.dart)).collect()
    }

    pub fn side_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    pub fn height_of(&self, point: DVec3) -> f64 {
        (point - self.axes.lift(DVec2::ZERO)).dot(self.up)
    }

    pub(super) fn in_space(&self, point: DVec2, height: f64) -> DVec3 {
        self.axes.lift(point) + self.up * height
    }

    pub(super) fn direction_in_space(&self, direction: DVec2) -> DVec3 {
        let [right, ahead] = self.axes.directions();
        right * direction.x + ahead * direction.y
    }

    fn of_groups(
        map: &GMap,
        faces: &[Dart],
        may_join: &dyn Fn(Dart) -> bool,
        courtyards: Courtyards,
    ) -> Result<Vec<Self>, RoofError> {
        let (mut footprints, mut seen) = (Vec::new(), FxHashSet::default());
        for &face in faces {
            if !seen.contains(&face) {
                let group = Group::around(map, face, may_join)?;
                footprints.push(Self::of_group(map, &group, courtyards)?);
                seen.extend(group.corners);
            }
        }
        Ok(footprints)
    }

    fn of_group(map: &GMap, group: &Group, courtyards: Courtyards) -> Result<Self, RoofError> {
        let points = || group.corners.iter().map(|&corner| map.point(corner));
        let (plane, size) = (group.plane, Extent::of(points()).diagonal());
        if let Some(off) = points().find(|&point| plane.height(point).abs() > FLATNESS * size) {
            return Err(RoofError::Bent(off));
        }
        let axes = Axes::on(plane);
        let border = |dart: Dart| Border { start: axes.flatten(map.point(dart)), dart };
        let loops = group.outline(map).into_iter();
        let mut rings: Vec<Vec<_>> = loops.map(|it| it.into_iter().map(border).collect()).collect();
        rings.sort_by(|a, b| area(b).total_cmp(&area(a)));
        let is_covered = match courtyards {
            Courtyards::Automatic => is_top_of_walls(map, &rings),
            Courtyards::Open => false,
            Courtyards::Covered => true,
        };
        let rooms = if is_covered && rings.len() > 1 { rings.split_off(1) } else { Vec::new() };
        let tolerance = tolerance_for(size, plane.point.length());
        Ok(Self {
            faces: group.faces.clone(),
            rings,
            rooms,
            tolerance,
            edges: Vec::new(),
            axes,
            up: plane.normal,
        })
    }
}

fn area(ring: &[Border]) -> f64 {
    signed_area(&ring.iter().map(|border| border.start).collect::<Vec<_>>())
}

fn is_top_of_walls(map: &GMap, rings: &[Vec<Border>]) -> bool {
    let darts = || rings.iter().flatten().map(|border| border.dart);
    let length = |dart: Dart| map.point(dart).distance(map.point(map.alpha(dart, 0)));
    let perimeter: f64 = darts().map(length).sum();
    let mean_width = 2.0 * rings.iter().map(|ring| area(ring)).sum::<f64>() / perimeter;
    // The margin keeps rounding from deciding about a width of just that much.
    darts().all(|dart| twin(map, dart).is_some()) && mean_width < THICKEST_WALL * (1.0 - FLATNESS)
}

/// The dart that runs back along the same edge in the next face, and turns the same way.
fn twin(map: &GMap, dart: Dart) -> Option<Dart> {
    let end = map.alpha(dart, 0);
    Some(map.across_edge(end)).filter(|&across| across != end)
}

/// The darts that turn counterclockwise from outside, in the volumes that have been asked about.
struct Outward<'a> {
    map: &'a GMap,
    darts: FxHashSet<Dart>,
}

impl<'a> Outward<'a> {
    fn new(map: &'a GMap) -> Self {
        Self { map, darts: FxHashSet::default() }
    }

    /// The dart itself, or the one at the other end of its edge.
    fn turned(&mut self, dart: Dart) -> Dart {
        let other = self.map.alpha(dart, 0);
        if !self.darts.contains(&dart) && !self.darts.contains(&other) {
            self.darts.extend(self.map.outward_darts(dart));
        }
        if self.darts.contains(&dart) { dart } else { other }
    }
}

/// Faces that are flush and joined, by darts that turn outward.
struct Group {
    plane: Plane,
    faces: Vec<Dart>,
    corners: Vec<Dart>,
}

impl Group {
    fn around(map: &GMap, first: Dart, may_join: &dyn Fn(Dart) -> bool) -> Result<Self, RoofError> {
        let normal_of = |face: Dart| map.area_vector(face).normalize_or_zero();
        let plane = Plane { point: map.point(first), normal: normal_of(first) };
        let mut group = Self { plane, faces: Vec::new(), corners: Vec::new() };
        let (mut waiting, mut seen) = (vec![first], FxHashSet::default());
        while let Some(face) = waiting.pop() {
            if seen.contains(&face) {
                continue;
            }
            let (corners, is_closed) = map.corners(face);
            seen.extend(corners.iter().copied());
            if normal_of(face).distance(plane.normal) > FLUSH {
                continue;
            }
            if !is_closed {
                return Err(RoofError::OpenFace);
            }
            let neighbours = corners.iter().filter_map(|&corner| twin(map, corner));
            waiting.extend(neighbours.filter(|&neighbour| may_join(neighbour)));
            group.faces.push(face);
            group.corners.extend(corners);
        }
        if plane.normal == DVec3::ZERO {
            return Err(RoofError::NoWidth(plane.point));
        }
        Ok(group)
    }

    /// The loops of the edges that have a face of the group on only one side.
    fn outline(&self, map: &GMap) -> Vec<Vec<Dart>> {
        let own: FxHashSet<_> = self.corners.iter().copied().collect();
        let inner_twin = |dart: Dart| twin(map, dart).filter(|other| own.contains(other));
        let after = |dart: Dart| map.alpha(map.alpha(dart, 0), 1);
        let (mut loops, mut seen) = (Vec::new(), FxHashSet::default());
        for &first in self.corners.iter().filter(|&&dart| inner_twin(dart).is_none()) {
            let (mut darts, mut dart) = (Vec::new(), first);
            while seen.insert(dart) {
                darts.push(dart);
                dart = after(dart);
                while let Some(other) = inner_twin(dart) {
                    dart = after(other);
                }
            }
            if !darts.is_empty() {
                loops.push(darts);
            }
        }
        loops
    }
}
