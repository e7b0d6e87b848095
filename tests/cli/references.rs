//! References in a specification: kept and linked, placed in a site, and no part of the model.

use std::io::Cursor;

use serde_json::{Value as Json, json};

use crate::plans::{METRES, dxf, polygon, rectangle};
use crate::program::{Desk, column};

const CORNER: [f64; 2] = [4_462_712.345, 5_794_021.678];

fn survey(desk: &Desk, name: &str, east: f64) {
    let outline = rectangle("walls", [CORNER[0] + east, CORNER[1]], [4.0, 3.0]) + "38 52.25";
    desk.write(name, dxf(METRES, "", &outline));
}

fn listed(desk: &Desk, name: &str) -> Json {
    desk.json(&["reference", "list", name])["references"].take()
}

fn saved(desk: &Desk, name: &str) -> Json {
    serde_json::from_str(&desk.read(name)).unwrap()
}

/// East, north and height of the vertices that are exported.
fn exported(desk: &Desk, name: &str) -> Vec<Vec<f64>> {
    desk.ok(&["export", name, "-o", "out.obj", "--up", "z"]);
    let text = desk.read("out.obj");
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    text.lines().filter_map(|line| line.strip_prefix("v ")).map(numbers).collect()
}

#[track_caller]
fn assert_among(points: &[Vec<f64>], wanted: [f64; 3], within: f64) {
    let is_near = |point: &Vec<f64>| point.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= within);
    assert!(points.iter().any(is_near), "{wanted:?} is not among {points:?}");
}

/// The corners of the box around a reference, in survey coordinates.
fn bounds(reference: &Json) -> Vec<Vec<f64>> {
    serde_json::from_value(reference["bounds"].clone()).unwrap()
}

fn png(width: u32, height: u32) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image::RgbImage::new(width, height).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

#[test]
fn a_reference_changes_neither_the_model_nor_its_measures_nor_its_exports() {
    let desk = Desk::new();
    desk.write("plan.geojson", polygon([0.0; 2], [40.0; 2]));
    desk.ok(&["reference", "add", "house.json", "plan.geojson", "-o", "traced.json"]);
    std::fs::remove_file(desk.path("plan.geojson")).unwrap();
    assert_eq!(listed(&desk, "traced.json")[0]["layers"][0]["closed"], 1);
    let [plain, traced] = ["house.json", "traced.json"].map(|name| {
        (
            desk.eval(&[name])["face_list"].take(),
            desk.json(&["measure", name]),
            exported(&desk, name),
        )
    });
    assert_eq!(plain, traced);
    desk.ok(&["eval", "traced.json", "--strict"]);
}

#[test]
fn the_model_is_near_zero_and_exports_give_the_survey_coordinates_back() {
    let desk = Desk::new();
    survey(&desk, "site.dxf", 0.0);
    desk.ok(&["export", "site.dxf", "-o", "site.json"]);
    let report = desk.eval(&["site.json"]);
    assert_eq!(report["site"]["origin"], json!([4_462_710.0, 5_794_020.0, 52.0]));
    assert_eq!(report["face_list"][0]["corners"][0][1], 0.25);
    assert_among(&exported(&desk, "site.json"), [CORNER[0], CORNER[1], 52.25], 0.0);

    // 32 bits hold the shape, and the file says what to add.
    desk.ok(&["export", "site.json", "-o", "site.stl"]);
    assert_among(&exported(&desk, "site.stl"), [CORNER[0], CORNER[1], 52.25], 1e-5);
    desk.ok(&["export", "site.json", "-o", "site.glb"]);
    let glb = std::fs::read(desk.path("site.glb")).unwrap();
    assert!(String::from_utf8_lossy(&glb).contains(r#""translation":[4462710.0,50.0,-5794020.0]"#));
    desk.ok(&["export", "site.json", "-o", "local.obj", "--local"]);
    assert!(desk.read("local.obj").contains(" 0.25 "));
}

#[test]
fn a_plan_is_drawn_in_survey_coordinates_and_can_be_read_again() {
    let desk = Desk::new();
    let mut shop = crate::support::Workshop::default();
    shop.add("Box", &[], &[]);
    desk.save("box.json", &shop);
    desk.ok(&["reference", "site", "box.json", "--origin", "500000,5000000,52"]);
    desk.ok(&["draw", "box.json", "--plan", "1", "-o", "plan.dxf"]);
    assert_among(&exported(&desk, "plan.dxf"), [500_002.0, 5_000_001.5, 0.0], 1e-6);
    desk.ok(&["draw", "box.json", "--elevation", "south", "-o", "front.dxf"]);
    assert!(desk.read("front.dxf").lines().any(|line| line.trim() == "54.5"));
}

#[test]
fn later_references_land_beside_the_first() {
    let desk = Desk::new();
    survey(&desk, "first.dxf", 0.0);
    survey(&desk, "second.dxf", 300.0);
    desk.write("local.geojson", polygon([1.0, 2.0], [4.0; 2]));
    desk.write("other.geojson", polygon([85_000.0, 446_000.0], [4.0; 2]));
    for name in ["first.dxf", "second.dxf", "local.geojson"] {
        desk.ok(&["reference", "add", "site.json", name]);
    }
    let references = listed(&desk, "site.json");
    assert_among(&bounds(&references[1]), [CORNER[0] + 300.0, CORNER[1], 52.25], 1e-8);
    assert_among(&bounds(&references[2]), [4_462_711.0, 5_794_022.0, 52.0], 1e-8);
    let [_, warnings] = desk.both(&["reference", "add", "site.json", "other.geojson"]);
    assert!(warnings.contains("km from the site origin"), "{warnings}");
}

#[test]
fn references_in_degrees_share_one_plane() {
    let desk = Desk::new();
    desk.write("a.geojson", polygon([7.0, 45.0], [1e-4; 2]));
    desk.write("b.geojson", polygon([7.0, 45.003], [1e-4; 2]));
    desk.ok(&["reference", "add", "site.json", "a.geojson"]);
    desk.ok(&["reference", "add", "site.json", "b.geojson"]);
    assert_among(&bounds(&listed(&desk, "site.json")[1]), [0.0, 3.0 * 111.132, 0.0], 2e-3);
}

#[test]
fn a_model_that_is_built_in_survey_coordinates_keeps_them() {
    let desk = Desk::new();
    survey(&desk, "site.dxf", 0.0);
    desk.ok(&["export", "site.dxf", "-o", "far.obj"]);
    desk.ok(&["reference", "add", "far.obj", "site.dxf", "-o", "both.json"]);
    assert!(saved(&desk, "both.json").get("site").is_none());
    assert_eq!(exported(&desk, "both.json"), exported(&desk, "site.dxf"));
}

#[test]
fn a_link_is_relative_and_survives_saving_elsewhere_and_moving_the_project() {
    let desk = Desk::new();
    survey(&desk, "dig/data/plan.dxf", 0.0);
    desk.write("dig/drafts/keep", "");
    desk.ok(&["reference", "add", "dig/site.json", "dig/data/plan.dxf", "--link"]);
    desk.ok(&["export", "dig/site.json", "-o", "dig/drafts/copy.json"]);
    assert_eq!(saved(&desk, "dig/site.json")["steps"][0]["reference"]["link"], "data/plan.dxf");
    assert_eq!(
        saved(&desk, "dig/drafts/copy.json")["steps"][0]["reference"]["link"],
        "../data/plan.dxf"
    );
    std::fs::rename(desk.path("dig"), desk.path("moved")).unwrap();
    assert_eq!(listed(&desk, "moved/drafts/copy.json")[0]["error"], Json::Null);
}

#[test]
fn a_missing_file_is_reported_costs_nothing_else_and_is_found_again() {
    let desk = Desk::new();
    survey(&desk, "plan.dxf", 0.0);
    desk.ok(&["reference", "add", "house.json", "plan.dxf", "--link"]);
    let whole = desk.eval(&["house.json"]);
    std::fs::rename(desk.path("plan.dxf"), desk.path("renamed.dxf")).unwrap();
    let (report, warnings) = desk.import("house.json", &["--strict"]);
    assert!(warnings.contains("plan.dxf: the linked file is missing"), "{warnings}");
    assert_eq!(report["face_list"], whole["face_list"]);
    desk.ok(&["export", "house.json", "-o", "copy.json"]);
    assert_eq!(desk.read("copy.json"), desk.read("house.json"));

    let step = listed(&desk, "house.json")[0]["step"].to_string();
    desk.ok(&["reference", "relink", "house.json", &step, "renamed.dxf"]);
    assert_among(&bounds(&listed(&desk, "house.json")[0]), [CORNER[0], CORNER[1], 52.25], 1e-8);
    desk.assert_refused(&["reference", "relink", "house.json", "1", "renamed.dxf"], "no reference");
}

#[test]
fn an_image_is_placed_by_two_points_or_by_its_world_file() {
    let desk = Desk::new();
    desk.write("plan.png", png(200, 100));
    // Its top edge runs 10 m to the north, so the image hangs to the east of that.
    let points = ["--point", "0,0=500000,5000000", "--point", "200,0=500000,5000010"];
    desk.ok(&[&["reference", "add", "site.json", "plan.png"], &points[..]].concat());
    desk.write("plan.pgw", "0.5\n0\n0\n-0.5\n500100.25\n5000199.75\n");
    desk.ok(&["reference", "add", "site.json", "plan.png"]);
    std::fs::remove_file(desk.path("plan.pgw")).unwrap();
    let references = listed(&desk, "site.json");
    assert_among(&bounds(&references[0]), [500_000.0, 5_000_000.0, 0.0], 1e-8);
    assert_among(&bounds(&references[0]), [500_005.0, 5_000_010.0, 0.0], 1e-8);
    assert_among(&bounds(&references[1]), [500_100.0, 5_000_150.0, 0.0], 1e-8);
    assert_among(&bounds(&references[1]), [500_200.0, 5_000_200.0, 0.0], 1e-8);
    let same = ["--point", "0,0=1,1", "--point", "0,0=2,2"];
    desk.assert_refused(
        &[&["reference", "add", "site.json", "plan.png"], &same[..]].concat(),
        "apart",
    );

    let corners =
        ["-q", "-a_ullr", "500010", "5000030", "500050", "5000010", "plan.png", "ortho.tif"];
    if desk.other("gdal_translate", &corners).is_some() {
        desk.ok(&["reference", "add", "site.json", "ortho.tif"]);
        assert_among(&bounds(&listed(&desk, "site.json")[2]), [500_050.0, 5_000_030.0, 0.0], 1e-8);
    }
}

fn las(is_compressed: bool) -> Vec<u8> {
    let mut header = las::Builder::from((1, 4));
    header.point_format =
        las::point::Format { is_compressed, ..las::point::Format::new(2).unwrap() };
    header.transforms.y.offset = 5e6;
    let mut writer =
        las::Writer::new(Cursor::new(Vec::new()), header.into_header().unwrap()).unwrap();
    for step in 0..3 {
        let (x, y, z) = (500_000.0 + f64::from(step), 5_000_000.125, 52.5);
        let color = Some(las::Color::new(65535, 0, 0));
        writer.write_point(las::Point { x, y, z, color, ..Default::default() }).unwrap();
    }
    writer.into_inner().unwrap().into_inner()
}

#[test]
fn clouds_of_every_format_keep_their_millimetres() {
    let rows = |row: fn(u32) -> String| (0..3).map(row).collect::<String>().into_bytes();
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty double x\nproperty double y\nproperty double z\nend_header\n";
    let plain = rows(|at| format!("50000{at} 5000000.125 52.5\n"));
    let desk = Desk::new();
    for (name, bytes) in [
        ("a.las", las(false)),
        ("a.laz", las(true)),
        ("a.ply", [ply.as_bytes(), &plain].concat()),
        ("a.xyz", [&plain[..], b"nan nan nan\n"].concat()),
        (
            "a.pts",
            [&b"3\n"[..], &rows(|at| format!("50000{at} 5000000.125 52.5 -9 255 0 0\n"))].concat(),
        ),
        ("a.txt", rows(|at| format!("P{at};50000{at};5000000,125;52,5;wall\n"))),
        (
            "a.csv",
            [&b"North,East,Z\n"[..], &rows(|at| format!("5000000.125,50000{at},52.5\n"))].concat(),
        ),
    ] {
        desk.write(name, bytes).ok(&["reference", "add", "site.json", name]);
    }
    let references = listed(&desk, "site.json");
    assert_eq!(column(&references, "holds"), json!(vec!["a cloud of 3 points"; 7]));
    for reference in references.as_array().unwrap() {
        assert_among(&bounds(reference), [500_002.0, 5_000_000.125, 52.5], 1e-6);
    }
}

#[test]
fn faulty_references_are_refused_and_nothing_is_written() {
    let desk = Desk::new();
    let before = desk.read("house.json");
    let patched = |mut bytes: Vec<u8>, at: usize| {
        bytes[at..at + 4].fill(0x7f);
        bytes
    };
    let laz = las(true);
    let points = u32::from_le_bytes(laz[96..100].try_into().unwrap()) as usize;
    let table = u32::from_le_bytes(laz[points..points + 4].try_into().unwrap()) as usize;
    let huge = "ply\nformat binary_little_endian 1.0\nelement vertex 99999999999\nproperty float x\nend_header\n";
    for (name, bytes, cause) in [
        ("cut.las", las(false)[..400].to_vec(), "cut short"),
        ("many.las", patched(las(false), 107), "cut short"),
        ("chunks.laz", patched(laz, table + 4), "table of chunks"),
        ("cut.png", png(200, 100)[..60].to_vec(), "the image cannot be read"),
        ("huge.ply", huge.into(), "cut short"),
        ("cut.pts", "99999999999\n1 2 3\n".into(), "before point 2 of 99999999999"),
        ("word.xyz", "1 2 3\n4 five 6\n".into(), "line 2: `five`"),
        ("sheet.csv", "1,2,3\n#N/A,5,6\n".into(), "line 2: `#N/A`"),
        ("nan.xyz", "nan 1 2\n".into(), "no points"),
        ("empty.xyz", Vec::new(), "empty"),
        ("model.json", before.clone().into(), "this is no reference"),
    ] {
        desk.write(name, bytes).assert_refused(&["reference", "add", "house.json", name], cause);
    }
    assert_eq!(desk.read("house.json"), before);
    desk.write("plan.png", png(2, 2));
    desk.assert_refused(&["reference", "add", "plan.png", "plan.png"], "name a file to write");
}

#[test]
fn a_damaged_copy_in_a_document_is_reported_and_kept() {
    let desk = Desk::new();
    let step =
        json!({"id": 1, "rule": "Reference", "reference": {"name": "a.dxf", "data": ["AAAA"]}});
    desk.write(
        "odd.json",
        json!({"format": "palimpsest", "version": 2, "steps": [step]}).to_string(),
    );
    assert!(listed(&desk, "odd.json")[0]["error"].as_str().unwrap().contains("damaged"));
    desk.ok(&["export", "odd.json", "-o", "copy.json"]);
    assert_eq!(saved(&desk, "copy.json")["steps"][0]["reference"], step["reference"]);
}

#[test]
fn a_layer_becomes_a_sketch_at_its_height_and_in_its_place() {
    let desk = Desk::new();
    survey(&desk, "site.dxf", 0.0);
    desk.ok(&["reference", "add", "site.json", "site.dxf"]);
    desk.ok(&["reference", "sketch", "site.json", "1", "--layer", "WALLS"]);
    assert_among(&exported(&desk, "site.json"), [CORNER[0] + 4.0, CORNER[1], 52.25], 1e-8);
    assert!((desk.json(&["measure", "site.json"])["area"].as_f64().unwrap() - 12.0).abs() < 1e-6);
    desk.assert_refused(&["reference", "sketch", "site.json", "1", "--layer", "x"], "no layer `x`");
}

#[test]
fn what_was_left_at_zero_in_a_survey_is_raised_to_it() {
    let desk = Desk::new();
    let at = |east: f64| rectangle("a", [CORNER[0] + east, CORNER[1]], [1.0; 2]);
    let entities = [&at(0.0), "38 52.25;", &at(2.0), "38 52.25;", &at(4.0), "38 0.14;"].concat();
    desk.write("site.dxf", dxf(METRES, "", &entities));
    assert_among(&exported(&desk, "site.dxf"), [CORNER[0] + 4.0, CORNER[1], 52.0], 1e-8);
    assert!(desk.import("site.dxf", &[]).1.contains("1 outline at height 0 raised"));
}
