//! The points and directions that a position can be made of, as text and as values.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::gmap::{Dart, GMap, OrbitType};

/// Each is read at one dart of the map before the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Vertex,
    FarEnd,
    EdgeCenter,
    FaceCenter,
    VolumeCenter,
    ObjectCenter,
    OtherEdgeCenter,
    FacesAtEdge,
    FacesAtVertex,
    Neighbors,
    Outward,
    AlongEdge,
    /// Into the face, so far that both edges of the corner are one unit away.
    IntoCorner,
}

const EDGE: OrbitType = OrbitType::of(&[0]);
const CORNER: OrbitType = OrbitType::of(&[1]);
const EDGE_END: OrbitType = OrbitType::of(&[2]);
const VERTEX: OrbitType = OrbitType::of(&[1, 2]);

impl Term {
    /// The points first.
    pub const ALL: [Self; 13] = [
        Self::Vertex,
        Self::FarEnd,
        Self::EdgeCenter,
        Self::FaceCenter,
        Self::VolumeCenter,
        Self::ObjectCenter,
        Self::OtherEdgeCenter,
        Self::FacesAtEdge,
        Self::FacesAtVertex,
        Self::Neighbors,
        Self::Outward,
        Self::AlongEdge,
        Self::IntoCorner,
    ];

    /// For a direction, what the length along it is called.
    pub fn length_name(self) -> Option<&'static str> {
        match self {
            Self::Outward => Some("distance"),
            Self::AlongEdge => Some("size"),
            Self::IntoCorner => Some("width"),
            _ => None,
        }
    }

    pub fn is_point(self) -> bool {
        self.length_name().is_none()
    }

    /// A regular example fits several formulas. The one with the lowest sum of these is taken: it
    /// has the fewest terms, and then the nearest.
    pub fn cost(self) -> u32 {
        match self {
            Self::Outward => 95,
            Self::Vertex => 100,
            Self::FarEnd => 101,
            Self::EdgeCenter => 102,
            Self::FaceCenter => 103,
            Self::VolumeCenter => 106,
            Self::ObjectCenter => 107,
            Self::OtherEdgeCenter | Self::FacesAtEdge => 110,
            Self::FacesAtVertex | Self::Neighbors => 115,
            Self::AlongEdge | Self::IntoCorner => 130,
        }
    }

    /// The `let`s that its text needs, and the text.
    pub fn text(self, node: &str) -> (Vec<String>, String) {
        let text = match self {
            Self::Vertex => format!("{node}.position"),
            Self::FarEnd => format!("{node}@0.position"),
            Self::EdgeCenter => format!("mean({node}<0>)"),
            Self::FaceCenter => format!("mean({node}<0,1>)"),
            Self::VolumeCenter => format!("mean({node}<0,1,2>)"),
            Self::ObjectCenter => format!("mean({node}<0,1,2,3>)"),
            Self::OtherEdgeCenter => format!("mean({node}@1<0>)"),
            Self::FacesAtEdge => format!("mean(mean(d<0,1>) for d in {node}<2>)"),
            Self::FacesAtVertex => format!("mean(mean(d<0,1>) for d in {node}<1,2> per <1>)"),
            Self::Neighbors => format!("mean(d@0.position for d in {node}<1,2> per <2>)"),
            Self::Outward => format!("outward({node})"),
            Self::AlongEdge => format!("unit({node}@0.position - {node}.position)"),
            Self::IntoCorner => {
                let across = |dart: &str| {
                    format!("cross(normal({dart}), unit({dart}@0.position - {node}.position))")
                };
                let [first, second] = ["first", "second"].map(|edge| format!("{node}_{edge}"));
                let bindings = vec![
                    format!("let {first} = {}", across(node)),
                    format!("let {second} = {}", across(&format!("{node}@1"))),
                ];
                return (bindings, format!("({first} + {second}) / (1 + dot({first}, {second}))"));
            }
        };
        (Vec::new(), text)
    }
}

/// Works out terms on one map, and walks each orbit only once.
pub(in crate::inference) struct TermReader<'a> {
    map: &'a GMap,
    centers: FxHashMap<(Dart, OrbitType), DVec3>,
    turns_outward: FxHashMap<Dart, bool>,
}

impl<'a> TermReader<'a> {
    pub fn new(map: &'a GMap) -> Self {
        Self { map, centers: FxHashMap::default(), turns_outward: FxHashMap::default() }
    }

    pub(super) fn read(&mut self, term: Term, dart: Dart) -> DVec3 {
        let map = self.map;
        let far_end = |dart| map.point(map.alpha(dart, 0));
        let along = |dart| (far_end(dart) - map.point(dart)).normalize();
        match term {
            Term::Vertex => map.point(dart),
            Term::FarEnd => far_end(dart),
            Term::EdgeCenter => self.center(dart, EDGE),
            Term::FaceCenter => self.center(dart, OrbitType::SIDE),
            Term::VolumeCenter => self.center(dart, OrbitType::VOLUME),
            Term::ObjectCenter => self.center(dart, OrbitType::OBJECT),
            Term::OtherEdgeCenter => self.center(map.alpha(dart, 1), EDGE),
            Term::FacesAtEdge => self.mean_of_faces(map.orbit(dart, EDGE_END)),
            Term::FacesAtVertex => self.mean_of_faces(self.around_vertex(dart, CORNER)),
            Term::Neighbors => mean(self.around_vertex(dart, EDGE_END).into_iter().map(far_end)),
            Term::Outward => self.outward(dart),
            Term::AlongEdge => along(dart),
            Term::IntoCorner => {
                let across = |dart| map.area_vector(dart).normalize().cross(along(dart));
                let (first, second) = (across(dart), across(map.alpha(dart, 1)));
                (first + second) / (1.0 + first.dot(second))
            }
        }
    }

    /// The mean of the vertices of an orbit.
    fn center(&mut self, dart: Dart, orbit_type: OrbitType) -> DVec3 {
        if let Some(&center) = self.centers.get(&(dart, orbit_type)) {
            return center;
        }
        let orbit = self.map.orbit(dart, orbit_type);
        let mut seen = FxHashSet::default();
        let points = orbit.iter().map(|&dart| self.map.point(dart));
        let center = mean(points.filter(|point| seen.insert(point.to_array().map(f64::to_bits))));
        self.centers.extend(orbit.into_iter().map(|dart| ((dart, orbit_type), center)));
        center
    }

    fn mean_of_faces(&mut self, darts: Vec<Dart>) -> DVec3 {
        mean(darts.into_iter().map(|dart| self.center(dart, OrbitType::SIDE)))
    }

    /// One dart for each corner, or for each edge, at a vertex.
    fn around_vertex(&self, dart: Dart, per: OrbitType) -> Vec<Dart> {
        let mut darts = self.map.orbit(dart, VERTEX);
        darts.retain(|&dart| per.labels().all(|label| self.map.alpha(dart, label) >= dart));
        darts
    }

    fn outward(&mut self, dart: Dart) -> DVec3 {
        if !self.turns_outward.contains_key(&dart) {
            let volume = self.map.orbit(dart, OrbitType::VOLUME);
            self.turns_outward.extend(volume.into_iter().map(|dart| (dart, false)));
            let outward = self.map.outward_darts(dart);
            self.turns_outward.extend(outward.into_iter().map(|dart| (dart, true)));
        }
        self.map.outward(dart, Some(self.turns_outward[&dart]))
    }
}

fn mean(points: impl Iterator<Item = DVec3>) -> DVec3 {
    let (sum, count) = points.fold((DVec3::ZERO, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    sum / count
}
