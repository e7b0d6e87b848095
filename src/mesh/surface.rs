//! The faces of a map as polygons, wound counterclockwise from outside. Every export of a mesh
//! takes its faces and their winding from here.

use super::Polygons;
use super::triangulate::Triangulator;
use crate::gmap::{Dart, GMap, Links, OrbitType, Visited};

/// Which faces become triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Triangulation {
    /// Only those with holes, which no polygon can stand for.
    Holed,
    /// Also those that a reader would get wrong by drawing a fan of triangles.
    #[default]
    Concave,
    All,
}

/// The polygons of a map, and counts of what happened to its faces.
#[derive(Debug, Default)]
pub(crate) struct Surface {
    pub polygons: Polygons,
    /// For each polygon, a dart of the face that it is of.
    pub darts: Vec<Dart>,
    /// The faces that became triangles.
    pub triangulated: usize,
    /// Those left out because their edges do not close.
    pub open: usize,
    /// Those left out because they have too few corners or no area.
    pub empty: usize,
    /// Those left out because they lie between two volumes.
    pub inner: usize,
}

impl Surface {
    /// With `has_inner_faces`, a face between two sewn volumes is taken once for each side.
    pub fn of(map: &GMap, has_inner_faces: bool, triangulation: Triangulation) -> Self {
        let mut surface = Self::default();
        let mut vertices = Vertices::new(map);
        let mut face = Triangulator::default();
        let mut inner_sides = 0;
        for side in outward_sides(map) {
            if !has_inner_faces && map.dimension() >= 3 && map.alpha(side, 3) != side {
                inner_sides += 1;
                continue;
            }
            face.face(map, side);
            if !face.is_closed {
                surface.open += 1;
                continue;
            }
            if face.triangles.is_empty() {
                surface.empty += 1;
                continue;
            }
            let mut corners: Vec<_> =
                face.corners.iter().map(|&corner| vertices.number(corner)).collect();
            let first_corner = match triangulation {
                Triangulation::Holed if !face.has_seams => Some(0),
                Triangulation::Concave => face.fan_corner(),
                _ => None,
            };
            if let Some(first_corner) = first_corner {
                corners.rotate_left(first_corner);
                surface.polygons.add_face(&corners, map.color(side));
            } else {
                surface.triangulated += 1;
                for triangle in &face.triangles {
                    surface.polygons.add_face(&triangle.map(|at| corners[at]), map.color(side));
                }
            }
            surface.darts.resize(surface.polygons.faces().len(), side);
        }
        surface.inner = inner_sides / 2;
        surface.polygons.vertices = vertices.positions;
        surface
    }
}

/// For each side of a face, a dart that runs counterclockwise as seen from outside the matter.
/// The seam of a cavity is no face.
fn outward_sides(map: &GMap) -> Vec<Dart> {
    let mut turns_outward = vec![false; map.capacity()];
    for volume in map.orbits(OrbitType::VOLUME) {
        for dart in map.outward_darts(volume) {
            turns_outward[dart.index()] = true;
        }
    }
    let outward = |side: Dart| if turns_outward[side.index()] { side } else { map.alpha(side, 0) };
    let is_face = |&side: &Dart| map.dimension() < 3 || !map.is_cavity_seam(side);
    map.orbits(OrbitType::SIDE).into_iter().filter(is_face).map(outward).collect()
}

/// Numbers the vertices of a map as they are met.
struct Vertices<'a> {
    map: &'a GMap,
    positions: Vec<[f64; 3]>,
    /// By dart.
    numbers: Vec<u32>,
    visited: Visited,
    orbit: Vec<Dart>,
}

impl<'a> Vertices<'a> {
    fn new(map: &'a GMap) -> Self {
        let mut visited = Visited::default();
        visited.reset(map);
        let numbers = vec![0; map.capacity()];
        Self { map, positions: Vec::new(), numbers, visited, orbit: Vec::new() }
    }

    fn number(&mut self, dart: Dart) -> u32 {
        // The flood finds nothing if the vertex was met before.
        self.visited.flood(self.map, dart, OrbitType::VERTEX, &mut self.orbit);
        if !self.orbit.is_empty() {
            for member in &self.orbit {
                self.numbers[member.index()] = self.positions.len() as u32;
            }
            self.positions.push(self.map.position(dart));
        }
        self.numbers[dart.index()]
    }
}
