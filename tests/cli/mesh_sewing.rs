//! Welding and sewing what is imported.

use glam::{DQuat, DVec3, dvec3};

use crate::program::{Desk, cells};
use crate::support::*;

type Face = Vec<DVec3>;

/// The faces of a box, wound outward. The first is at its low X, and the second at its high X.
fn cuboid(low: DVec3, size: DVec3) -> Vec<Face> {
    let corner = |bits: u8| {
        low + size * dvec3((bits >> 2).into(), (bits >> 1 & 1).into(), (bits & 1).into())
    };
    let faces =
        [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
    faces.map(|face| face.map(corner).to_vec()).to_vec()
}

fn cubes(places: &[[u8; 3]]) -> Vec<Face> {
    places.iter().flat_map(|place| cuboid(place.map(f64::from).into(), DVec3::ONE)).collect()
}

fn reversed(faces: &[Face]) -> Vec<Face> {
    faces.iter().map(|face| face.iter().rev().copied().collect()).collect()
}

fn fanned(faces: &[Face]) -> Vec<Face> {
    faces
        .iter()
        .flat_map(|face| (2..face.len()).map(|at| vec![face[0], face[at - 1], face[at]]))
        .collect()
}

/// An OBJ file in which every face has vertices of its own.
fn soup(faces: &[Face]) -> String {
    let mut text = String::new();
    for face in faces {
        text.extend(face.iter().map(|at| format!("v {} {} {}\n", at.x, at.y, at.z)));
        let corners: Vec<_> = (1..=face.len()).rev().map(|back| format!("-{back}")).collect();
        text += &format!("f {}\n", corners.join(" "));
    }
    text
}

/// The model after it has been imported, saved and opened again, and the warnings of the import.
fn imported(text: &str) -> (Workshop, String) {
    let desk = Desk::new();
    let [_, warnings] = desk.write("a.obj", text).both(&["export", "a.obj", "-o", "a.json"]);
    (Workshop::open(desk.path("a.json")), warnings)
}

#[test]
fn equal_and_nearly_equal_vertices_are_welded_unless_that_is_turned_off() {
    let desk = Desk::with_samples();
    for name in ["near-zero.stl", "split-vertices.ply"] {
        let (report, warnings) = desk.import(name, &[]);
        assert!(cells(&report) == [4, 6, 4] && report["components"] == 1, "{name}");
        assert!(warnings.contains("8 vertices welded"), "{warnings}");
        let (report, warnings) = desk.import(name, &["--no-weld"]);
        assert!(cells(&report) == [12, 12, 4] && !warnings.contains("welded"), "{name}");
    }
}

#[test]
fn noise_is_welded_at_any_size_and_place_and_a_real_gap_is_not() {
    let mut random = fastrand::Rng::with_seed(1);
    for (low, size) in [(0.0, 1.0), (0.0, 1e-6), (-3e4, 1e4), (5.4e6, 0.2)] {
        let mut shaken = |noise: f64| {
            let mut faces = cuboid(DVec3::splat(low), DVec3::splat(size));
            for corner in faces.iter_mut().flatten() {
                *corner += (dvec3(random.f64(), random.f64(), random.f64()) - 0.5) * noise * size;
            }
            imported(&soup(&faces)).0.cells()
        };
        assert_eq!([shaken(1e-6), shaken(1e-3)], [[8, 12, 6, 1], [24, 24, 6, 6]], "{low} {size}");
    }
}

#[test]
fn welding_spares_small_details_of_a_large_site() {
    let ground = cuboid(DVec3::ZERO, dvec3(1e4, 1.0, 1e4));
    let foil = cuboid(dvec3(0.0, 2.0, 0.0), dvec3(10.0, 1e-4, 10.0));
    let shard = vec![vec![dvec3(0.0, 3.0, 0.0), dvec3(1e-3, 3.0, 0.0), dvec3(0.0, 3.0, 1e-3)]];
    assert_eq!(imported(&soup(&[ground, foil, shard].concat())).0.cells(), [19, 27, 13, 3]);
}

#[test]
fn a_two_sided_mesh_is_one_solid() {
    let desk = Desk::with_samples();
    let (shop, warnings) = imported(&desk.read("two-sided.obj"));
    shop.assert_solid(1.0 / 6.0, 2);
    assert!(warnings.contains("4 duplicate faces left out"), "{warnings}");

    let front = cubes(&[[0, 0, 0]]);
    for back in [reversed(&front), front.clone(), reversed(&front[..1]), reversed(&front[1..4])] {
        imported(&soup(&[front.clone(), back].concat())).0.assert_solid(1.0, 2);
    }
    let other_diagonals = fanned(&reversed(&front));
    for front in [fanned(&front), front.clone()] {
        imported(&soup(&[front, other_diagonals.clone()].concat())).0.assert_solid(1.0, 2);
    }
    let vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n";
    let faces = "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\nf 6 7 5\nf 8 6 5\nf 8 7 6\nf 7 8 5";
    imported(&[vertices, vertices, faces].concat()).0.assert_solid(1.0 / 6.0, 2);
    let sheet = [&front[..1], &reversed(&front[..1])].concat();
    assert_eq!(imported(&soup(&sheet)).0.cells(), [4, 4, 1, 1]);
}

#[test]
fn solids_that_touch_are_each_closed() {
    let turn = DQuat::from_axis_angle(dvec3(1.0, 2.0, 3.0).normalize(), 0.7);
    let block: Vec<_> = (0..8).map(|bits| [bits & 1, bits >> 1 & 1, bits >> 2]).collect();
    for places in
        [&[[0, 0, 0], [1, 1, 0]][..], &[[0, 0, 0], [1, 0, 0]], &[[0, 0, 0], [1, 1, 1]], &block]
    {
        let mut faces = cubes(places);
        faces.iter_mut().flatten().for_each(|corner| *corner = turn * *corner + 100.0);
        fastrand::Rng::with_seed(2).shuffle(&mut faces);
        for faces in [reversed(&faces), faces] {
            let (shop, _) = imported(&soup(&faces));
            shop.assert_solid(places.len() as f64, 2 * places.len() as i64);
            assert_eq!(shop.cells(), [8, 12, 6, 1].map(|each| each * places.len()));
        }
    }
}

#[test]
fn any_heap_of_cubes_comes_apart_into_its_cubes_however_they_are_triangulated() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let grid = (0..27).map(|at| [at % 3, at / 3 % 3, at / 9]);
        let places: Vec<_> = grid.filter(|_| random.u8(..3) > 0).collect();
        let mut faces = cubes(&places);
        faces.iter_mut().for_each(|face| face.rotate_left(random.usize(..4)));
        let (shop, _) = imported(&soup(&fanned(&faces)));
        assert_eq!(shop.cells(), [8, 18, 12, 1].map(|each| each * places.len()), "seed {seed}");
        shop.assert_solid(places.len() as f64, 2 * places.len() as i64);
    }
}

#[test]
fn a_fin_or_a_partition_does_not_open_its_solid() {
    let cube = cubes(&[[0, 0, 0]]);
    let fin = |x, y| vec![vec![DVec3::ZERO, DVec3::Z, dvec3(x, y, 0.5)]];
    let pair = cubes(&[[0, 0, 0], [1, 0, 0]]);
    for (faces, wanted) in [
        ([fin(-1.0, 0.0), cube.clone()].concat(), [11, 15, 7, 2]),
        ([reversed(&fin(0.5, 0.5)), cube].concat(), [11, 15, 7, 2]),
        ([&pair[..6], &pair[7..]].concat(), [16, 24, 11, 2]),
    ] {
        let (shop, warnings) = imported(&soup(&faces));
        assert!(shop.cells() == wanted && warnings.contains("left over"), "{warnings}");
        let sizes =
            shop.map().orbits(VOLUME).into_iter().map(|dart| shop.map().orbit(dart, VOLUME).len());
        assert!(sizes.min() <= Some(8), "the loose part is a single face");
    }
}

/// The mesh is two-sided in one part, and has non-manifold edges, equal vertices and an unused one in
/// others. Its darts and the face that its second step paints were written by the first release.
#[test]
fn a_mesh_in_a_version_1_file_keeps_its_darts() {
    let desk = Desk::with_samples();
    desk.ok(&["export", "mesh-of-version-1.json", "-o", "saved-again.json"]);
    for name in ["mesh-of-version-1.json", "saved-again.json"] {
        desk.ok(&["export", name, "-o", "now.jba"]);
        assert_eq!(desk.read("now.jba"), desk.read("mesh-of-version-1.jba"), "{name}");
    }
}

#[test]
fn a_saved_join_must_be_between_free_sides_of_one_edge() {
    let desk = Desk::new();
    desk.write("a.obj", "v 0 0 0\nv 0 1 0\nv 1 0 0\nv 0 0 1\nv -1 0 0\nf 1 2 3\nf 1 2 4\nf 1 2 5");
    desk.ok(&["export", "a.obj", "-o", "a.json"]);
    let saved = desk.read("a.json");
    assert!(saved.contains("\"0 6\"") || saved.contains("\"6 0\""), "{saved}");
    for join in ["\"0 0\"", "\"0 1\"", "\"0 99\"", "\"0 3\", \"0 6\""] {
        desk.write("b.json", saved.replace("\"0 6\"", "\"6 0\"").replace("\"6 0\"", join))
            .assert_refused(&["eval", "b.json"], "two free sides of one edge");
    }
}
