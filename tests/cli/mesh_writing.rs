//! Exports as other programs see them.

use glam::DVec3;
use serde_json::{Value as Json, json};

use crate::program::{Desk, cells, column};
use crate::support::*;

/// The faces of a file as it has them.
fn faces(desk: &Desk, name: &str) -> Vec<Vec<DVec3>> {
    let (report, _) = desk.import(name, &["--no-weld"]);
    let faces: Vec<Vec<[f64; 3]>> =
        serde_json::from_value(column(&report["face_list"], "corners")).unwrap();
    faces.into_iter().map(|face| face.into_iter().map(DVec3::from).collect()).collect()
}

/// The area of each triangle that a reader gets by drawing fans.
fn fans(faces: &[Vec<DVec3>]) -> Vec<f64> {
    let area = |face: &[DVec3], at: usize| {
        (face[at - 1] - face[0]).cross(face[at] - face[0]).length() / 2.0
    };
    faces.iter().flat_map(|face| (2..face.len()).map(|at| area(face, at))).collect()
}

/// The title and the triangles of a binary STL file.
fn stl(desk: &Desk, name: &str) -> (String, Vec<Vec<DVec3>>) {
    let bytes = std::fs::read(desk.path(name)).unwrap();
    let point = |bytes: &[u8]| {
        DVec3::from([0, 1, 2].map(|at| f32::from_le_bytes(bytes.as_chunks().0[at]).into()))
    };
    let triangles =
        bytes[84..].chunks(50).map(|record| record[12..48].chunks(12).map(point).collect());
    (String::from_utf8_lossy(&bytes[..80]).trim().into(), triangles.collect())
}

fn gltf(desk: &Desk, name: &str) -> Json {
    let bytes = std::fs::read(desk.path(name)).unwrap();
    serde_json::Deserializer::from_slice(&bytes[20..]).into_iter().next().unwrap().unwrap()
}

#[test]
fn a_doorway_stays_open_in_a_reader_that_draws_fans() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    shop.add("Wall", &[], &[]);
    shop.at("Door", [0.1, 2.4, 0.15], &[]);
    desk.save("wall.json", &shop);
    for name in ["wall.obj", "wall.off", "wall.ply"] {
        desk.ok(&["export", "wall.json", "-o", name]);
        assert_near(fans(&faces(&desk, name)).iter().sum(), 21.5);
        desk.ok(&["export", "wall.json", "-o", name, "--triangulate", "holed"]);
        assert_eq!(faces(&desk, name).len(), shop.cells()[2]);
    }
}

#[test]
fn convex_faces_stay_whole_and_fan_into_triangles_with_an_area() {
    let (desk, mut shop) = (Desk::new(), Workshop::cube());
    let edge = edge_from(shop.map(), [0.0; 3], [1.0, 0.0, 0.0]);
    shop.add("InsertVertexFolded", &[edge], &[]);
    desk.save("cube.json", &shop).ok(&["export", "cube.json", "-o", "cube.obj"]);
    let whole = faces(&desk, "cube.obj");
    assert!(whole.len() == 6 && fans(&whole).iter().all(|&area| area >= 0.25));
    desk.ok(&["export", "cube.json", "-o", "cube.obj", "--triangulate", "all"]);
    assert_eq!(faces(&desk, "cube.obj").len(), 14);
}

#[test]
fn off_keeps_convex_polygons_and_warns_of_those_that_meshlab_misreads() {
    let desk = Desk::new();
    let sizes = |name, triangulate| {
        let [_, warnings] =
            desk.both(&["export", "tower.json", "-o", name, "--triangulate", triangulate]);
        (faces(&desk, name).iter().map(Vec::len).max(), warnings.contains("MeshLab misreads"))
    };
    assert_eq!(sizes("t.off", "concave"), (Some(5), true));
    assert_eq!(
        [sizes("t.off", "all"), sizes("t.obj", "concave")],
        [(Some(3), false), (Some(5), false)]
    );
}

#[test]
fn a_far_away_model_is_shifted_to_a_stated_origin_in_32_bits() {
    let desk = Desk::with_samples();
    let [_, warnings] = desk.both(&["export", "utm.obj", "-o", "x.stl"]);
    assert!(warnings.contains("shifted to (500000, 120, 5400000)"), "{warnings}");
    let (title, triangles) = stl(&desk, "x.stl");
    assert_eq!((title.as_str(), triangles.len()), ("Palimpsest origin 500000 120 5400000", 12));
    fans(&triangles).into_iter().for_each(|area| assert_near(area, 0.02));
    let back = faces(&desk, "x.stl").concat();
    assert!(back.contains(&DVec3::new(500000.3, 120.2, 5400000.2)));

    let [_, warnings] = desk.both(&["export", "utm.obj", "-o", "x.glb"]);
    assert!(warnings.contains("shifted to (500000, 120, 5400000)"), "{warnings}");
    let scene = gltf(&desk, "x.glb");
    assert_eq!(scene["nodes"][0]["translation"], json!([500000.0, 120.0, 5400000.0]));
    assert_near(scene["accessors"][0]["max"][0].as_f64().unwrap(), 0.3);

    let [_, warnings] = desk.both(&["export", "utm.obj", "-o", "x.stl", "--origin", "0,0,0"]);
    assert!(warnings.contains("too coarse for 8 triangles"), "{warnings}");
    assert!(!desk.both(&["export", "house.json", "-o", "x.stl"])[1].contains("origin"));
    desk.assert_refused(&["export", "house.json", "-o", "x.stl", "--scale", "1e39"], "too large");
}

#[test]
fn an_export_is_turned_scaled_and_shifted_and_stays_outward() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    shop.add("Box", &[], &[]);
    desk.save("box.json", &shop);
    for name in ["b.obj", "b.off", "b.ply", "b.jba", "b.stl"] {
        desk.ok(&[
            "export",
            "box.json",
            "-o",
            name,
            "--up",
            "z",
            "--scale",
            "1000",
            "--origin",
            "-2000,-1500,0",
        ]);
        let faces = if name == "b.stl" { stl(&desk, name).1 } else { faces(&desk, name) };
        let highest = faces.concat().into_iter().fold(DVec3::MIN, DVec3::max);
        assert_eq!(highest, DVec3::new(4000.0, 3000.0, 2500.0), "{name}");
        // The darts of a Jerboa model have no winding.
        if name != "b.jba" {
            assert_near(faces.iter().map(|face| area_vector(face).dot(face[0]) / 3.0).sum(), 30e9);
        }
    }
    assert!(desk.read("b.obj").contains("# Palimpsest origin -2000 -1500 0\n"));
    assert!(
        desk.both(&["export", "box.json", "-o", "b.json", "--up", "z"])[1].contains("do not apply")
    );
}

#[test]
fn whatever_an_export_loses_is_told() {
    let desk = Desk::new();
    for (name, told) in [
        ("t.stl", "the colours are left out"),
        ("t.ply", "unpainted faces become grey"),
        ("t.obj", "1 face between two volumes left out"),
    ] {
        let [_, warnings] = desk.both(&["export", "tower.json", "-o", name]);
        assert!(warnings.contains(told), "{warnings}");
    }
}

#[test]
fn the_many_colours_of_a_scan_go_to_the_vertices_of_gltf() {
    let desk = Desk::new();
    let mut text = String::from("OFF 302 300 0\n");
    text.extend((0..302).map(|at| format!("{} {} 0\n", at / 2, at % 2)));
    text.extend(
        (0..300).map(|at| format!("3 {at} {} {} {} {} 9\n", at + 1, at + 2, at / 2, at % 2)),
    );
    desk.write("scan.off", text).ok(&["export", "scan.off", "-o", "scan.glb"]);
    let scene = gltf(&desk, "scan.glb");
    assert_eq!(scene["materials"].as_array().unwrap().len(), 1);
    assert!(scene["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"].is_number());
    if desk.other("assimp", &["export", "scan.glb", "back.ply"]).is_some() {
        let (report, _) = desk.import("back.ply", &[]);
        assert_eq!(cells(&report), [302, 601, 300]);
    }
}
