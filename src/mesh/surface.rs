//! The faces of a map as polygons, wound counterclockwise from outside.

use super::Polygons;
use super::triangulate::Triangulator;
use crate::gmap::{GMap, OrbitType, Visited};

/// Which faces to take, and in what form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    /// Whether to keep the faces between two sewn volumes, once for each side.
    pub has_inner_faces: bool,
    /// Faces with holes become triangles in any case.
    pub has_only_triangles: bool,
}

impl Surface {
    /// Also counts the faces that are left out because their edges do not close.
    pub fn of(self, map: &GMap) -> (Polygons, usize) {
        let (mut polygons, mut open) = (Polygons::default(), 0);
        let mut numbers = vec![None; map.capacity()];
        let mut turns_outward = vec![false; map.capacity()];
        for volume in map.orbits(OrbitType::VOLUME) {
            map.outward_darts(volume)
                .into_iter()
                .for_each(|dart| turns_outward[dart.index()] = true);
        }
        let (mut face, mut visited, mut orbit) =
            (Triangulator::default(), Visited::default(), Vec::new());
        visited.reset(map);
        for side in map.orbits(OrbitType::SIDE) {
            if !self.has_inner_faces && map.dimension() >= 3 && map.alpha(side, 3) != side {
                continue;
            }
            face.face(map, if turns_outward[side.index()] { side } else { map.alpha(side, 0) });
            if !face.is_closed {
                open += 1;
                continue;
            }
            let mut corners = Vec::with_capacity(face.corners.len());
            for &corner in &face.corners {
                visited.flood(map, corner, OrbitType::VERTEX, &mut orbit);
                orbit
                    .iter()
                    .for_each(|dart| numbers[dart.index()] = Some(polygons.vertices.len() as u32));
                polygons.vertices.extend(orbit.first().map(|&dart| map.position(dart)));
                corners.extend(numbers[corner.index()]);
            }
            if self.has_only_triangles || face.has_seams {
                face.triangles
                    .iter()
                    .for_each(|it| polygons.add_face(&it.map(|at| corners[at]), map.color(side)));
            } else {
                polygons.add_face(&corners, map.color(side));
            }
        }
        (polygons, open)
    }
}
