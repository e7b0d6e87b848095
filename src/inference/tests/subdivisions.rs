//! The paper's subdivisions, made on one shape without their rules.

use std::collections::HashMap;

use glam::{DVec3, IVec3};

use super::shapes::{are_same, place};
use super::*;
use crate::gmap::{Dart, GMap};
use crate::history::Status;
use crate::inference::trial::apply;
use crate::rule::Library;

/// An irregular tetrahedron, in three steps.
fn tetrahedron() -> Workshop {
    let mut shop = Workshop::default();
    shop.add("CreateTriangle", &[], &[]);
    shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
    shop.on_face("FaceCollapse", [1.0 / 3.0, 1.0, 0.5], &[]);
    shop
}

fn on_each(shop: &mut Workshop, name: &str, darts: &[Dart]) {
    for &dart in darts {
        shop.add(name, &[dart], &[]);
    }
}

fn walk(map: &GMap, dart: Dart, labels: &[u8]) -> Dart {
    labels.iter().fold(dart, |dart, &label| map.alpha(dart, label))
}

/// Asserts that a rule makes the darts and links of a bundled one on a prism that is cut into
/// triangles, which has 17 vertices, 45 edges and 30 faces. Returns the cells of the result.
#[track_caller]
fn cells_as_by(rule: &Inferred, bundled: &str) -> [usize; 4] {
    let mut prism = five_sided_prism(rule);
    prism.add("SubdivTri", &[Dart::new(0)], &[]);
    let origin = prism.map().clone();
    let mut wanted = origin.clone();
    apply(prism.library.operation(bundled).unwrap(), &mut wanted, Some(Dart::new(0))).unwrap();
    prism.add("Learnt", &[Dart::new(0)], &[]);
    // The two may keep different darts.
    assert!(are_same(&prism.library.empty_map(), prism.map(), &wanted, |_, _| true));
    prism.cells()
}

#[test]
fn quad_subdivision_is_recovered_with_its_positions() {
    let mut shop = tetrahedron();
    let before = shop.map().clone();
    on_each(&mut shop, "SplitEdge", &before.orbits(EDGE));
    on_each(&mut shop, "TriangulateFace", &before.orbits(FACE));
    for corner in before.orbits(OrbitType::of(&[1])) {
        shop.add("DeleteEdge", &[shop.map().alpha(corner, 1)], &[]);
    }
    let rule = inferred(&shop, 3..shop.len(), VOLUME).unwrap();
    assert_eq!((rule.nodes, rule.shortfall()), (4, None));
    assert_eq!(cells_as_by(&rule, "SubdivQuad"), [17 + 45 + 30, 180, 90, 1]);
}

#[test]
fn loop_subdivision_is_recovered() {
    let mut shop = tetrahedron();
    let before = shop.map().clone();
    on_each(&mut shop, "SplitEdge", &before.orbits(EDGE));
    for corner in before.orbits(OrbitType::of(&[1])) {
        let ends = [&[0][..], &[1, 0]].map(|way| walk(shop.map(), corner, way));
        shop.add("InsertEdge", &ends, &[]);
    }
    let rule = inferred(&shop, 3..shop.len(), VOLUME).unwrap();
    assert_eq!((rule.nodes, rule.shortfall()), (4, None));
    assert_eq!(cells_as_by(&rule, "Loop"), [17 + 45, 180, 120, 1]);
}

#[test]
fn root_three_subdivision_is_recovered_although_no_old_dart_is_left() {
    let mut shop = tetrahedron();
    let before = shop.map().clone();
    on_each(&mut shop, "TriangulateFace", &before.orbits(FACE));
    for edge in before.orbits(EDGE) {
        let centers = [&[1, 0][..], &[2, 1, 0]].map(|way| walk(shop.map(), edge, way));
        shop.add("DeleteEdge", &[edge], &[]);
        shop.add("InsertEdge", &centers, &[]);
    }
    assert!(before.darts().all(|dart| !shop.map().contains(dart)));
    let rule = inferred(&shop, 3..shop.len(), VOLUME).unwrap();
    assert_eq!(rule.shortfall(), None);
    assert_eq!(cells_as_by(&rule, "RootThree"), [17 + 30, 135, 90, 1]);
}

#[test]
fn doo_sabin_subdivision_is_recovered_once_and_twice_over() {
    let mut shop = Workshop::cube();
    on_each(&mut shop, "DooSabin", &[Dart::new(0); 2]);
    let once = inferred(&shop, 2..3, VOLUME).unwrap();
    assert_eq!(cells_as_by(&once, "DooSabin"), [90, 180, 17 + 45 + 30, 1]);
    let mut prism = five_sided_prism(&inferred(&shop, 2..4, VOLUME).unwrap());
    prism.add("Learnt", &[Dart::new(0)], &[]);
    assert_eq!(prism.cells(), [120, 240, 122, 1]);
}

/// A dart of a cube in a lattice: its corner, the axis of its edge, and the axis across its face.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Flag {
    cube: IVec3,
    corner: IVec3,
    edge: usize,
    face: usize,
}

impl Flag {
    fn all_of(cube: IVec3) -> impl Iterator<Item = Self> {
        let corners = (0..8).map(|bits| IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2));
        let axes = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
        corners.flat_map(move |corner| axes.map(|(edge, face)| Self { cube, corner, edge, face }))
    }

    fn next(mut self, label: u8) -> Self {
        match label {
            0 => self.corner[self.edge] ^= 1,
            1 => self.edge = 3 - self.edge - self.face,
            2 => self.face = 3 - self.edge - self.face,
            _ => {
                self.cube[self.face] += 2 * self.corner[self.face] - 1;
                self.corner[self.face] ^= 1;
            }
        }
        self
    }
}

/// Cubes of one size, glued wherever they touch. Darts are numbered as `flags` are.
fn lattice(flags: &[Flag], size: f64) -> GMap {
    let darts: HashMap<_, _> = flags.iter().copied().zip((0..).map(Dart::new)).collect();
    let mut map = Library::bundled().empty_map();
    map.resize(flags.len());
    for (flag, &dart) in &darts {
        for label in 0..=3 {
            map.set_alpha(dart, label, *darts.get(&flag.next(label)).unwrap_or(&dart));
        }
    }
    for vertex in map.orbits(VERTEX) {
        let flag = flags[vertex.index()];
        place(&mut map, vertex, (flag.cube + flag.corner).as_dvec3() * size);
    }
    map
}

#[test]
fn the_menger_sponge_is_recovered_from_two_cubes() {
    let large: Vec<_> = [IVec3::ZERO, IVec3::X].into_iter().flat_map(Flag::all_of).collect();
    let in_corner = |&flag: &Flag| Flag { cube: flag.cube * 3 + flag.corner * 2, ..flag };
    let mut small: Vec<_> = large.iter().map(in_corner).collect();
    let cubes = (0..54).map(|at| IVec3::new(at / 9, at / 3 % 3, at % 3));
    let is_solid = |cube: &IVec3| cube.to_array().iter().filter(|&&it| it % 3 == 1).count() < 2;
    let flags = cubes.filter(is_solid).flat_map(Flag::all_of);
    small.extend(flags.filter(|flag| !small.contains(flag)).collect::<Vec<_>>());
    let example = Example::new(lattice(&large, 3.0), lattice(&small, 1.0), Vec::new());
    let rule = infer(&example, OBJECT, &Cancel::default()).unwrap();
    assert_eq!((rule.nodes, rule.shortfall()), (20, None));

    for name in ["Learnt", "MengerSponge"] {
        let mut shop = cube_knowing(&rule);
        on_each(&mut shop, name, &[Dart::new(0); 2]);
        assert_eq!(shop.cells()[3], 400);
        assert_near(enclosed(shop.map()), (20.0f64 / 27.0).powi(2));
        // Of the 2,400 sides of its cubes, 1,056 are its surface.
        assert_eq!(shop.cells()[2], 1056 + (2400 - 1056) / 2);
    }
}

/// The corners of a regular tetrahedron around the origin are at these points.
const REGULAR: [[f64; 3]; 4] =
    [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];

fn subdivided_tetrahedron(name: &str) -> GMap {
    let mut map = tetrahedron().map().clone();
    for (vertex, corner) in map.orbits(VERTEX).into_iter().zip(REGULAR) {
        place(&mut map, vertex, corner.into());
    }
    let hook = map.darts().next();
    apply(Library::bundled().operation(name).unwrap(), &mut map, hook).unwrap();
    map
}

#[test]
fn the_bundled_subdivisions_have_their_authors_weights() {
    // The neighbours of a corner have their mean at -1/3 of it. Loop gives that mean the weight
    // 9/16, and Kobbelt 5/9.
    let smooth = subdivided_tetrahedron("Loop");
    vertex_at(&smooth, DVec3::splat(7.0 / 16.0 - 3.0 / 16.0).into());
    vertex_at(&smooth, [2.0 * 3.0 / 8.0 - 2.0 / 8.0, 0.0, 0.0]);
    let smooth = subdivided_tetrahedron("RootThree");
    vertex_at(&smooth, DVec3::splat(4.0 / 9.0 - 5.0 / 27.0).into());
    vertex_at(&smooth, DVec3::splat(-1.0 / 3.0).into());
}

#[test]
fn the_triangle_subdivisions_refuse_other_faces() {
    for name in ["Loop", "RootThree"] {
        let mut cube = Workshop::cube();
        let step = cube.attempt(2, name, &[Dart::new(0)], &[]);
        assert_eq!(cube.status(step), Status::Failed);
        assert!(cube.message(step).unwrap().contains("Subdivide into triangles"));
    }
}
