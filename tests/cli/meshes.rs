//! Bringing meshes in and taking them out.

use serde_json::json;

use crate::program::{Desk, cells, column};
use crate::support::*;

/// A wall with a door and three windows in a row, so with concave faces, holes, and vertices in line.
fn wall() -> (Workshop, f64) {
    let mut shop = Workshop::default();
    shop.add("Wall", &[], &[number("length", 6.0)]);
    shop.at("Door", [0.1, 2.4, 0.15], &[number("shift", -2.0)]);
    for shift in [-0.5, 0.75, 2.0] {
        shop.at("Window", [0.1, 2.4, 0.15], &[number("shift", shift)]);
    }
    shop.at("PaintFace", [0.1, 2.4, 0.15], &[]);
    (shop, (15.0 - 1.8 - 2.4) * 0.3)
}

fn figure(report: &str, label: &str) -> f64 {
    let rest = report.split_once(label).unwrap_or_else(|| panic!("no {label} in {report}")).1;
    rest.split([' ', ':', '\n']).find_map(|word| word.parse().ok()).unwrap()
}

#[test]
fn every_format_gives_back_a_closed_solid_of_the_same_volume() {
    let (desk, (shop, volume)) = (Desk::new(), wall());
    desk.save("wall.json", &shop);
    for extension in ["OBJ", "off", "ply", "stl", "jba"] {
        let name = format!("mur n°1.{extension}");
        desk.ok(&["export", "wall.json", "-o", &name]);
        desk.ok(&["export", &name, "-o", "again.json"]);
        std::fs::remove_file(desk.path(&name)).unwrap();
        let again = Workshop::open(desk.path("again.json"));
        again.assert_solid(volume, -4);
        let paint = again.color_at([0.1, 2.3, 0.15]).map(|it| it.to_string());
        assert_eq!(paint.as_deref(), (extension != "stl").then_some("#c4573a"), "{extension}");
    }
}

#[test]
fn other_programs_find_the_exports_watertight_outward_and_of_the_right_volume() {
    let (desk, (shop, volume)) = (Desk::new(), wall());
    let chapel = enclosed(Workshop::open("specs/chapel.json").map());
    desk.save("wall.json", &shop);
    for (model, extension, volume) in ["stl", "obj", "glb", "ply", "off"]
        .map(|it| ("wall.json", it, volume))
        .into_iter()
        .chain([("chapel.json", "stl", chapel)])
    {
        let name = format!("out.{extension}");
        desk.ok(&["export", model, "-o", &name]);
        if extension != "stl" {
            let Some(_) = desk.other("assimp", &["export", &name, "out.stl", "-tri"]) else {
                return;
            };
        }
        let Some(report) = desk.other("admesh", &["out.stl"]) else { return };
        assert!(
            (figure(&report, "Volume") / volume - 1.0).abs() < 1e-4,
            "{model} as {extension}: {report}"
        );
        // The chapel's objects touch, and STL cannot tell their edges apart.
        for flaw in ["Total disconnected facets", "Facets reversed", "Backwards edges"]
            .iter()
            .take(if model == "wall.json" { 3 } else { 1 })
        {
            assert_eq!(figure(&report, flaw), 0.0, "{model} as {extension}: {report}");
        }
    }
}

#[test]
fn faces_between_volumes_are_written_only_when_asked_for() {
    let (desk, mut shop) = (Desk::new(), Workshop::cube());
    shop.on_face("ExtrudeVolume", [0.5, 1.0, 0.5], &[]);
    desk.save("two.json", &shop).ok(&["export", "two.json", "-o", "outer.off"]);
    desk.ok(&["export", "two.json", "-o", "all.off", "--inner-faces"]);
    assert!(
        desk.read("outer.off").starts_with("OFF\n12 10 0")
            && desk.read("all.off").starts_with("OFF\n12 12 0")
    );
    desk.ok(&["export", "two.json", "-o", "two.jba"]);
    assert_eq!(desk.eval(&["two.jba"])["volumes"], 2);
}

#[test]
fn obj_is_read_with_its_odd_forms_and_sewn_whatever_the_winding() {
    let desk = Desk::new();
    desk.write("my paint.mtl", "newmtl red\nKd 1 0 0\n").write(
        "odd.obj",
        "# a tetrahedron\rmtllib my paint.mtl\rmtllib missing.mtl\rv 0 0 0\rv 1,0 0 0 # comma\rV 0 1 0\rv 0 0 \\\r 1\r\
         vt 0 0\rf 1/1/1 2/1/1 3/1/1\rusemtl red\rf -4//1 -3//1 -1//1\rusemtl other\rf 1 3 4\rf 2/1 3/1 4/1\rf 1 1 2\r",
    );
    let [_, warnings] = desk.both(&["eval", "odd.obj"]);
    for warning in [
        "`missing.mtl`",
        "imported 4 faces, sewn along 6 edges",
        "1 face with fewer than three corners",
    ] {
        assert!(warnings.contains(warning), "{warnings}");
    }
    assert_eq!(
        column(&desk.eval(&["odd.obj"])["face_list"], "color"),
        json!([null, "#ff0000", null, null])
    );
    desk.ok(&["export", "odd.obj", "-o", "odd.json"]);
    Workshop::open(desk.path("odd.json")).assert_solid(1.0 / 6.0, 2);
}

#[test]
fn text_ply_and_stl_are_read_and_two_faces_of_a_crowded_edge_are_sewn() {
    let desk = Desk::new();
    desk.write(
        "fan.ply",
        "ply\r\nformat ascii 1.0\r\ncomment é\r\nelement vertex 5\r\nproperty float x\r\nproperty float y\r\nproperty float z\r\n\
         element face 3\r\nproperty list uchar int vertex_indices\r\nproperty uchar red\r\nproperty uchar green\r\n\
         property uchar blue\r\nend_header\r\n0 0 0\r\n0 1 0\r\n1 0 0\r\n0 0 1\r\n-1 0 0\r\n\r\n3 0 1 2 1 2 3\r\n3 0 1 3 0 0 0\r\n3 0 1 4 0 0 0",
    );
    let report = desk.eval(&["fan.ply"]);
    assert_eq!((cells(&report), &report["face_list"][0]["color"]), ([7, 8, 3], &json!("#010203")));
    assert!(desk.both(&["eval", "fan.ply"])[1].contains("1 non-manifold edge"));
    let facet = |last| {
        format!(
            "FACET NORMAL 0 0 0\nOUTER LOOP\nVERTEX 0 0 -0\nVERTEX 1e0 0 0\nVERTEX {last}\nENDLOOP\nENDFACET\n"
        )
    };
    desk.write("two.stl", format!("SOLID\n{}{}ENDSOLID", facet("0 1 0"), facet("0 0 1")));
    assert_eq!(cells(&desk.eval(&["two.stl"])), [4, 5, 2]);
}

#[test]
fn later_steps_name_the_cells_of_a_mesh_like_any_others() {
    let desk = Desk::new();
    desk.save("cube.json", &Workshop::cube()).ok(&["export", "cube.json", "-o", "cube.off"]);
    let mut shop = Workshop::open(desk.path("cube.off"));
    shop.on_face("PaintFace", [0.5, 1.0, 0.5], &[]);
    shop.insert(1, "TriangulateFace", &[face_at(shop.map(), [0.5, 1.0, 0.5])], &[]);
    let reopened = Workshop::of(palimpsest::format::write(&shop.history));
    assert_eq!((reopened.applications(), reopened.painted().len()), (vec![1, 1, 4], 4));
}

#[test]
fn the_name_of_a_file_stays_text_in_what_is_written() {
    let (desk, name) = (Desk::new(), "a\nv 9 9 9 # \"b\\");
    desk.ok(&["export", "tower.json", "-o", &format!("{name}.obj")]);
    let text = desk.read(&format!("{name}.obj"));
    assert!(!text.lines().any(|line| line.starts_with("v 9") || line.ends_with('\\')));
    assert!(desk.eval(&[&format!("{name}.obj")]).to_string().contains("#0000ff"));
    desk.ok(&["export", "tower.json", "-o", &format!("{name}.glb")]);
    let bytes = std::fs::read(desk.path(&format!("{name}.glb"))).unwrap();
    let scene = serde_json::Deserializer::from_slice(&bytes[20..])
        .into_iter::<serde_json::Value>()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(scene["nodes"][0]["name"], name);
}

#[test]
fn the_well_known_meshes_and_jerboas_models_have_their_cells() {
    let (Some(folder), desk) = (shared(""), Desk::new()) else { return };
    let eval = |name: &str| {
        let [report, warnings] =
            desk.both(&["eval", folder.join(name).to_str().unwrap(), "--json"]);
        (cells(&serde_json::from_str(&report).unwrap()), warnings)
    };
    assert_eq!(eval("meshes/spot.obj").0, [2930, 8784, 5856]);
    assert!(
        matches!(eval("meshes/suzanne.obj"), ([_, _, 500], report) if report.contains("42 border edges"))
    );
    assert!(
        matches!(eval("meshes/beetle.obj"), ([_, _, 2053], report) if report.contains("47 non-manifold edges"))
    );
    assert!(
        matches!(eval("jerboa/models/cube.jba"), ([8, 12, 6], report) if report.contains("`normal` is left out"))
    );
    assert_eq!(eval("jerboa/models/pyramid.jba").0, [5, 8, 5]);
}
