//! Finding a cell of one model in another, by where it lies.
//!
//! A face is found by its plane, its outside and its overlap, an edge by its line and its overlap,
//! a vertex by its position, and a volume by its faces. Objects may touch or coincide, so the two
//! cells must also belong to objects that some step has worked on in both models.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::overlap::{shared_area, shared_length};
use crate::gmap::{Dart, GMap, OrbitType, Visited};
use crate::history::recording::Recording;
use crate::naming::StepId;
use crate::tolerance;

/// A volume is found by this many of its faces.
const FACES_OF_A_VOLUME: usize = 16;

/// What stands for a cell in the other model.
#[derive(Debug)]
pub(super) struct Counterpart {
    /// One dart for each cell: several if the cell is in pieces there. The best comes first.
    pub darts: Vec<Dart>,
    /// Whether together they cover more or less than the cell did.
    pub is_resized: bool,
}

/// Why a cell has no counterpart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// Nothing lies there.
    Gone,
    /// Several cells could be meant.
    Ambiguous,
}

/// Two models, each as its last step has left it.
#[derive(Clone, Copy)]
pub(super) struct Models<'a> {
    pub old: &'a Recording,
    pub new: &'a Recording,
}

/// A cell of the new model that overlaps the one that is looked for.
#[derive(Clone, Copy)]
struct Overlap {
    dart: Dart,
    /// Areas or lengths, as shares of that of the old cell. A vertex counts as 1.
    shared: f64,
    size: f64,
}

impl Models<'_> {
    /// The counterpart of the orbit of a dart of the old model.
    pub fn counterpart(self, dart: Dart, orbit_type: OrbitType) -> Result<Counterpart, Miss> {
        match (orbit_type.contains(0), orbit_type.contains(1), orbit_type.contains(2)) {
            (true, true, true) => self.volume(dart, orbit_type),
            (true, true, false) => self.choose(dart, orbit_type, self.faces(dart)),
            (true, false, _) => self.choose(dart, orbit_type, self.edges(dart)),
            (false, ..) => self.choose(dart, orbit_type, self.vertices(dart)),
        }
    }

    fn vertices(self, dart: Dart) -> Vec<Overlap> {
        let (map, point) = (self.new.map(), self.old.map().point(dart));
        let darts = map.darts().filter(|&other| is_same_place(map.point(other), point));
        darts.map(|dart| Overlap { dart, shared: 1.0, size: 1.0 }).collect()
    }

    fn edges(self, dart: Dart) -> Vec<Overlap> {
        let (map, own) = (self.new.map(), ends(self.old.map(), dart));
        let length = own[0].distance(own[1]);
        let overlap = |dart| {
            let other = ends(map, dart);
            let shared = shared_length(own, other) / length;
            let size = other[0].distance(other[1]) / length;
            (shared > tolerance::NEGLIGIBLE_SHARE).then_some(Overlap { dart, shared, size })
        };
        map.darts().filter_map(overlap).collect()
    }

    fn faces(self, dart: Dart) -> Vec<Overlap> {
        let (map, own) = (self.new.map(), outline(self.old.map(), dart));
        let area_vector = self.old.map().area_vector(dart);
        let (normal, area) = (area_vector.normalize_or_zero(), area_vector.length());
        let touches_plane =
            |&other: &Dart| (map.point(other) - own[0]).dot(normal).abs() < tolerance::SAME_PLACE;
        let touching = map.darts().filter(touches_plane);
        let mut overlaps = Vec::new();
        for side in Visited::default().one_per_orbit(map, touching, OrbitType::SIDE) {
            let other = outline(map, side);
            // A face that is not flat can only be found whole.
            let (shared, size) = if has_same_corners(&own, &other) {
                (1.0, 1.0)
            } else {
                (shared_area(&own, normal, &other) / area, map.area_vector(side).length() / area)
            };
            if shared > tolerance::NEGLIGIBLE_SHARE {
                let darts = map.orbit(side, OrbitType::SIDE).into_iter();
                overlaps.extend(darts.map(|dart| Overlap { dart, shared, size }));
            }
        }
        overlaps
    }

    /// The volumes or objects that hold the picked face and the largest ones.
    fn volume(self, dart: Dart, orbit_type: OrbitType) -> Result<Counterpart, Miss> {
        let (old, new) = (self.old.map(), self.new.map());
        let own = old.orbit(dart, orbit_type);
        let mut sides = Visited::default().one_per_orbit(old, own.clone(), OrbitType::SIDE);
        sides[1..].sort_by_cached_key(|&side| {
            std::cmp::Reverse(old.area_vector(side).length().to_bits())
        });
        let (mut found, mut miss) = (Vec::new(), Miss::Gone);
        for &side in sides.iter().take(FACES_OF_A_VOLUME) {
            match self.counterpart(side, OrbitType::SIDE) {
                Ok(face) => found.extend(face.darts),
                Err(Miss::Ambiguous) => miss = Miss::Ambiguous,
                Err(Miss::Gone) => {}
            }
        }
        let darts = Visited::default().one_per_orbit(new, found, orbit_type);
        if darts.is_empty() {
            return Err(miss);
        }
        let all: Vec<_> = darts.iter().flat_map(|&dart| new.orbit(dart, orbit_type)).collect();
        let ([old_low, old_high], [low, high]) = (bounds(old, &own), bounds(new, &all));
        let is_resized = !is_same_place(old_low, low) || !is_same_place(old_high, high);
        Ok(Counterpart { darts, is_resized })
    }

    /// Takes the one cell that overlaps the old one, or several that are pieces of it.
    fn choose(
        self,
        dart: Dart,
        orbit_type: OrbitType,
        overlaps: Vec<Overlap>,
    ) -> Result<Counterpart, Miss> {
        let mut cells = self.likely_cells(dart, orbit_type, overlaps);
        let covered = |cells: &[Likely]| cells.iter().map(|cell| cell.overlap.shared).sum::<f64>();
        let whole = 1.0 + tolerance::NEGLIGIBLE_SHARE;
        if covered(&cells) > whole {
            // They lie on top of each other, so only those that are most alike can be meant.
            let best = cells.iter().map(Likely::rank).max();
            cells.retain(|cell| Some(cell.rank()) == best);
        }
        let is_piece = |cell: &Likely| cell.overlap.size <= cell.overlap.shared * whole;
        if cells.is_empty() {
            return Err(Miss::Gone);
        }
        if cells.len() > 1 && (covered(&cells) > whole || !cells.iter().all(is_piece)) {
            return Err(Miss::Ambiguous);
        }
        let is_resized = covered(&cells) * whole < 1.0 || !cells.iter().all(is_piece);
        Ok(Counterpart { darts: cells.iter().map(|cell| cell.overlap.dart).collect(), is_resized })
    }

    /// For each orbit that the old one may have become, the dart that is most like `dart`.
    fn likely_cells(
        self,
        dart: Dart,
        orbit_type: OrbitType,
        overlaps: Vec<Overlap>,
    ) -> Vec<Likely> {
        let map = self.new.map();
        let own_flag = Flag::of(self.old.map(), dart);
        let mut own_objects = Objects::new(self.old);
        let own_outside = own_objects.outside(dart);
        let own_makers = own_objects.makers(dart);
        let mut objects = Objects::new(self.new);
        let mut likely = Vec::new();
        for overlap in overlaps {
            let flag = Flag::of(map, overlap.dart);
            let likeness = Likeness {
                outside: is_same_direction(own_outside, objects.outside(overlap.dart)),
                face: is_same_direction(own_flag.normal, flag.normal),
                edge: is_same_direction(own_flag.direction, flag.direction),
                vertex: is_same_place(own_flag.point, flag.point),
            };
            if !likeness.suffices_for(orbit_type) {
                continue;
            }
            let makers = objects.makers(overlap.dart);
            if !makers.is_disjoint(&own_makers) {
                let strangers = makers.symmetric_difference(&own_makers).count();
                let distance = own_flag.point.distance(flag.point);
                likely.push(Likely { overlap, likeness, strangers, distance });
            }
        }
        likely.sort_by(|a, b| b.rank().cmp(&a.rank()).then(a.distance.total_cmp(&b.distance)));
        let mut seen = FxHashSet::default();
        likely.retain(|cell| {
            let is_first = !seen.contains(&cell.overlap.dart);
            if is_first {
                seen.extend(map.orbit(cell.overlap.dart, orbit_type));
            }
            is_first
        });
        likely
    }
}

/// A dart that could stand for the old one.
struct Likely {
    overlap: Overlap,
    likeness: Likeness,
    /// How many steps have worked on only one of the two objects.
    strangers: usize,
    distance: f64,
}

impl Likely {
    /// The higher, the better.
    fn rank(&self) -> impl Ord + use<> {
        (std::cmp::Reverse(self.strangers), self.likeness)
    }
}

/// In what two darts agree, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// Their faces look the same way out of their volumes.
    outside: bool,
    /// Their faces are parallel, and turn the same way from them.
    face: bool,
    /// Their edges leave in the same direction.
    edge: bool,
    vertex: bool,
}

impl Likeness {
    /// An orbit without label 2 lies in one face, and one without labels 0 and 1 on one end of an
    /// edge. Its counterpart must too.
    fn suffices_for(self, orbit_type: OrbitType) -> bool {
        let is_in_one_face = !orbit_type.contains(2);
        let is_on_one_edge = !orbit_type.contains(1);
        let mut suffices = true;
        if is_in_one_face {
            suffices &= self.outside;
        }
        if is_on_one_edge {
            suffices &= self.edge;
        }
        if is_in_one_face && is_on_one_edge {
            suffices &= self.face;
        }
        suffices
    }
}

/// Where a dart lies: at which point, along which edge, and in which face.
struct Flag {
    point: DVec3,
    direction: DVec3,
    normal: DVec3,
}

impl Flag {
    fn of(map: &GMap, dart: Dart) -> Self {
        let [point, end] = ends(map, dart);
        let direction = (end - point).normalize_or_zero();
        Self { point, direction, normal: map.area_vector(dart).normalize_or_zero() }
    }
}

/// What takes a walk of a whole volume or object, kept for the next dart that asks.
struct Objects<'a> {
    recording: &'a Recording,
    /// The darts of the volumes that are measured, and those of them that turn outward.
    measured: FxHashSet<Dart>,
    outward: FxHashSet<Dart>,
    /// The darts of each object that was asked about, and the steps that created them.
    objects: Vec<(FxHashSet<Dart>, FxHashSet<StepId>)>,
}

impl<'a> Objects<'a> {
    fn new(recording: &'a Recording) -> Self {
        let (measured, outward) = (FxHashSet::default(), FxHashSet::default());
        Self { recording, measured, outward, objects: Vec::new() }
    }

    /// The normal of a dart's face that points out of its volume.
    fn outside(&mut self, dart: Dart) -> DVec3 {
        let map = self.recording.map();
        if !self.measured.contains(&dart) {
            self.measured.extend(map.orbit(dart, OrbitType::VOLUME));
            self.outward.extend(map.outward_darts(dart));
        }
        map.outward(dart, Some(self.outward.contains(&dart)))
    }

    /// The steps that created the darts of an object, and the darts that this one was made from.
    fn makers(&mut self, dart: Dart) -> FxHashSet<StepId> {
        let past = self.recording.past();
        let known = self.objects.iter().position(|(darts, _)| darts.contains(&dart));
        let index = known.unwrap_or_else(|| {
            let darts = self.recording.map().orbit(dart, OrbitType::OBJECT);
            let creator = |&dart: &Dart| past.applications()[past.birth(dart)].step;
            let mut steps: FxHashSet<_> = darts.iter().map(creator).collect();
            steps.extend(past.lineage(dart).0.iter().map(|mark| mark.step));
            self.objects.push((darts.into_iter().collect(), steps));
            self.objects.len() - 1
        });
        self.objects[index].1.clone()
    }
}

fn ends(map: &GMap, dart: Dart) -> [DVec3; 2] {
    [map.point(dart), map.point(map.alpha(dart, 0))]
}

fn outline(map: &GMap, dart: Dart) -> Vec<DVec3> {
    let (corners, _) = map.corners(dart);
    corners.into_iter().map(|corner| map.point(corner)).collect()
}

fn has_same_corners(own: &[DVec3], other: &[DVec3]) -> bool {
    let is_among = |point: &DVec3, all: &[DVec3]| all.iter().any(|it| is_same_place(*point, *it));
    own.len() == other.len()
        && own.iter().all(|corner| is_among(corner, other))
        && other.iter().all(|corner| is_among(corner, own))
}

fn bounds(map: &GMap, darts: &[Dart]) -> [DVec3; 2] {
    let points = || darts.iter().map(|&dart| map.point(dart));
    [points().fold(DVec3::INFINITY, DVec3::min), points().fold(DVec3::NEG_INFINITY, DVec3::max)]
}

fn is_same_place(own: DVec3, other: DVec3) -> bool {
    own.distance(other) < tolerance::SAME_PLACE
}

fn is_same_direction(own: DVec3, other: DVec3) -> bool {
    own.distance(other) < tolerance::SAME_DIRECTION
}
