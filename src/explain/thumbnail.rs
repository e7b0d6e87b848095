//! Small pictures of orbits as they were, each within the wire frame of its object.

use std::sync::Arc;

use glam::{DQuat, DVec2, DVec3, Vec2, dvec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::PastOrbit;
use crate::cancel::Cancel;
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::history::Evaluation;
use crate::mesh::Triangulator;
use crate::naming::Kind;

/// Of a larger object, only the part around the orbit is drawn.
const MAX_DARTS: usize = 8000;
/// The yaw and the pitch from which the window first looks.
const STANDPOINT: [f64; 2] = [0.6, 0.45];

/// All within the square from 0 to 1, with Y down.
#[derive(Debug, Default)]
pub(crate) struct Thumbnail {
    /// The edges of the object.
    pub context: Vec<[Vec2; 2]>,
    pub triangles: Vec<[Vec2; 3]>,
    pub edges: Vec<[Vec2; 2]>,
    pub dot: Option<Vec2>,
    /// Whether the orbit is a whole solid, whose faces cover one another.
    pub is_solid: bool,
}

pub(crate) type Thumbnails = FxHashMap<PastOrbit, Arc<Thumbnail>>;

/// Draws all the orbits on one copy of the map, which is taken back from the latest to the first.
pub(super) fn draw_all(
    evaluation: &Evaluation,
    mut orbits: Vec<PastOrbit>,
    stop: &Cancel,
) -> Option<Thumbnails> {
    let mut thumbnails = Thumbnails::default();
    orbits.sort_by_key(|orbit| std::cmp::Reverse(orbit.time));
    let Some(mut time) = orbits.first().map(|orbit| orbit.time) else { return Some(thumbnails) };
    let mut map = evaluation.map_at_time(time);
    for orbit in orbits {
        if stop.is_asked() {
            return None;
        }
        for later in evaluation.past().applications()[orbit.time..time].iter().rev() {
            later.rewrite.undo(&mut map);
        }
        time = orbit.time;
        if map.contains(orbit.dart) && map.dimension() >= 2 {
            let draw = || Arc::new(Thumbnail::new(&map, orbit.dart, orbit.orbit_type));
            thumbnails.entry(orbit).or_insert_with(draw);
        }
    }
    Some(thumbnails)
}

impl Thumbnail {
    fn new(map: &GMap, dart: Dart, orbit_type: OrbitType) -> Self {
        let (mut object, mut own) = (Vec::new(), Vec::new());
        map.collect_orbit(dart, OrbitType::component(map.dimension()), MAX_DARTS, &mut object);
        map.collect_orbit(dart, orbit_type, MAX_DARTS, &mut own);
        let paper = Paper::around(map, &object);
        let kind = Kind::of(orbit_type);
        let mut thumbnail = Self { is_solid: kind == Kind::Solid, ..Self::default() };
        if own.len() < object.len() {
            thumbnail.context = paper.edges(&object);
        }
        match kind {
            Kind::Vertex => thumbnail.dot = Some(paper.place(dart)),
            Kind::Edge => thumbnail.edges = paper.edges(&own),
            Kind::Face | Kind::Solid => {
                thumbnail.edges = paper.edges(&own);
                thumbnail.triangles = paper.triangles(&own);
            }
        }
        thumbnail
    }
}

/// Where the points of a map go.
struct Paper<'a> {
    map: &'a GMap,
    turn: DQuat,
    center: DVec2,
    side: f64,
}

impl<'a> Paper<'a> {
    fn around(map: &'a GMap, darts: &[Dart]) -> Self {
        let [yaw, pitch] = STANDPOINT;
        let turn = DQuat::from_rotation_x(pitch) * DQuat::from_rotation_y(-yaw);
        let seen = || darts.iter().map(|&dart| seen(turn, map.point(dart)));
        let low = seen().reduce(DVec2::min).unwrap_or_default();
        let high = seen().fold(low, DVec2::max);
        let side = (high - low).max_element().max(f64::MIN_POSITIVE);
        Self { map, turn, center: low.midpoint(high), side }
    }

    fn place(&self, dart: Dart) -> Vec2 {
        let place = (seen(self.turn, self.map.point(dart)) - self.center) / self.side + 0.5;
        place.clamp(DVec2::ZERO, DVec2::ONE).as_vec2()
    }

    /// Each edge once, without the seams on which holes hang.
    fn edges(&self, darts: &[Dart]) -> Vec<[Vec2; 2]> {
        let mut side_of = FxHashMap::default();
        for &dart in darts {
            if !side_of.contains_key(&dart) {
                side_of
                    .extend(self.map.orbit(dart, OrbitType::SIDE).into_iter().map(|it| (it, dart)));
            }
        }
        let edge_type = OrbitType::EDGE.intersection(OrbitType::component(self.map.dimension()));
        let (mut drawn, mut edges) = (FxHashSet::default(), Vec::new());
        for &dart in darts {
            let across = self.map.alpha(dart, 2);
            let is_seam = across != dart && side_of.get(&across) == side_of.get(&dart);
            if !is_seam && !drawn.contains(&dart) {
                drawn.extend(self.map.orbit(dart, edge_type));
                edges.push([dart, self.map.alpha(dart, 0)].map(|end| self.place(end)));
            }
        }
        edges
    }

    fn triangles(&self, darts: &[Dart]) -> Vec<[Vec2; 3]> {
        let face_type = OrbitType::FACE.intersection(OrbitType::component(self.map.dimension()));
        let (mut face, mut drawn) = (Triangulator::default(), FxHashSet::default());
        let mut triangles = Vec::new();
        for &dart in darts {
            if !drawn.contains(&dart) {
                drawn.extend(self.map.orbit(dart, face_type));
                face.face(self.map, dart);
                let corner = |at: usize| self.place(face.corners[at]);
                triangles.extend(face.triangles.iter().map(|triangle| triangle.map(corner)));
            }
        }
        triangles
    }
}

fn seen(turn: DQuat, point: DVec3) -> DVec2 {
    let turned = turn * point;
    dvec2(turned.x, -turned.y)
}
