//! DXF and GeoJSON, opened directly. Areas and places are worked out by hand, or by other readers.

use std::f64::consts::PI;

use glam::{DVec3, dvec3};
use serde_json::{Value as Json, json};

use crate::program::Desk;
use crate::support::{SIDE, Workshop, area_vector, number, shared};

/// Tags are written as `code value`, parted by semicolons.
pub fn dxf(header: &str, blocks: &str, entities: &str) -> String {
    let section = |name, tags| format!("0 SECTION; 2 {name}; {tags}; 0 ENDSEC;");
    let all = [section("HEADER", header), section("BLOCKS", blocks), section("ENTITIES", entities)]
        .concat();
    let tags = all.split(';').chain(["0 EOF"]).filter_map(|tag| tag.trim().split_once(' '));
    tags.map(|(code, value)| format!("{code:>3}\r\n{value}\r\n")).collect()
}

pub const METRES: &str = "9 $INSUNITS; 70 6";

pub fn rectangle(layer: &str, [x, y]: [f64; 2], [width, depth]: [f64; 2]) -> String {
    let (east, north) = (x + width, y + depth);
    format!(
        "0 LWPOLYLINE; 8 {layer}; 70 1; 10 {x}; 20 {y}; 10 {east}; 20 {y}; 10 {east}; 20 {north}; \
         10 {x}; 20 {north};"
    )
}

fn faces(report: &Json) -> Vec<Vec<DVec3>> {
    let corners = |face: &Json| {
        let corners: Vec<[f64; 3]> = serde_json::from_value(face["corners"].clone()).unwrap();
        corners.into_iter().map(DVec3::from).collect()
    };
    report["face_list"].as_array().unwrap().iter().map(corners).collect()
}

/// Of faces that must all look up, from the least to the greatest.
#[track_caller]
fn areas(report: &Json) -> Vec<f64> {
    let upward = |corners: &Vec<DVec3>| {
        assert!(corners.iter().all(|corner| corner.y == corners[0].y), "{corners:?}");
        let spokes: Vec<_> = corners.iter().map(|&corner| corner - corners[0]).collect();
        area_vector(&spokes).y
    };
    let mut areas: Vec<_> = faces(report).iter().map(upward).collect();
    areas.sort_by(f64::total_cmp);
    assert!(areas.iter().all(|&area| area > 0.0), "{areas:?}");
    areas
}

#[track_caller]
fn assert_areas(report: &Json, expected: &[f64], share: f64) {
    let found = areas(report);
    let is_near = |(found, expected): (&f64, &f64)| (found / expected - 1.0).abs() <= share;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?}");
}

fn open(name: &str, text: impl AsRef<[u8]>) -> (Json, String) {
    Desk::new().write(name, text).import(name, &[])
}

#[track_caller]
fn assert_has_corner(report: &Json, corner: DVec3) {
    let all = faces(report).concat();
    assert!(all.iter().any(|it| it.distance(corner) < 1e-9), "{corner} is not among {all:?}");
}

#[test]
fn closed_outlines_of_every_kind_become_faces_that_look_up() {
    let entities = [
        // Clockwise, and closed only by its last point.
        "0 LWPOLYLINE; 70 0; 10 0; 20 0; 10 0; 20 1; 10 1; 20 1; 10 1; 20 0; 10 0; 20 0;",
        "0 POLYLINE; 70 9; 0 VERTEX; 10 2; 20 0; 30 1; 0 VERTEX; 10 4; 20 0; 30 2;",
        "0 VERTEX; 10 4; 20 2; 30 3; 0 SEQEND;",
        "0 CIRCLE; 10 10; 20 0; 40 1;",
        // A square of 2 with half a circle on one side.
        "0 LWPOLYLINE; 70 1; 10 20; 20 0; 10 22; 20 0; 42 1; 10 22; 20 2; 10 20; 20 2;",
        "0 ELLIPSE; 10 30; 20 0; 11 0; 21 4; 40 0.5; 41 0; 42 6.283185;",
        "0 LINE; 10 56; 20 0; 11 44; 21 0; 0 ARC; 10 50; 20 0; 40 6; 50 0; 51 180;",
        "0 LWPOLYLINE; 70 0; 10 0; 20 10; 10 5; 20 10; 10 5; 20 15;",
        "0 TEXT; 1 a; 0 MTEXT; 1 b; 0 DIMENSION; 0 CIRCLE; 67 1; 40 9; 0 CIRCLE; 10 nan; 40 1; 0 WIPEOUT",
    ];
    let (report, warnings) = open("plan.dxf", dxf(METRES, "", &entities.concat()));
    assert_areas(&report, &[1.0, 2.0, PI, 4.0 + PI / 2.0, 8.0 * PI, 18.0 * PI], 1e-3);
    assert_has_corner(&report, dvec3(4.0, 2.0, -2.0));
    assert_has_corner(&report, dvec3(23.0, 0.0, -1.0));
    let skipped = "skipped: 2 texts, 1 WIPEOUT object, 1 dimension, 1 object in paper space and 1 object with faulty coordinates";
    assert!(warnings.contains(skipped) && warnings.contains("1 open one"), "{warnings}");
}

#[test]
fn an_outline_within_another_of_its_layer_is_a_hole_and_one_within_that_an_island() {
    let rings = [(0.0, 10.0), (1.0, 8.0), (4.0, 2.0), (4.0, 2.0)];
    let nested = rings.map(|(at, size)| rectangle("walls", [at; 2], [size; 2])).concat();
    let (report, warnings) = open(
        "court.dxf",
        dxf(METRES, "", &[nested, rectangle("finds", [0.25; 2], [0.5; 2])].concat()),
    );
    assert_areas(&report, &[0.25, 4.0, 36.0], 1e-12);
    assert!(warnings.contains("1 duplicate outline left out"), "{warnings}");
}

#[test]
fn an_outline_that_crosses_itself_is_parted_there() {
    let bow = "0 LWPOLYLINE; 70 1; 10 0; 20 0; 10 4; 20 2; 10 4; 20 0; 10 0; 20 2";
    assert_areas(&open("bow.dxf", dxf(METRES, "", bow)).0, &[2.0, 2.0], 1e-6);
}

#[test]
fn blocks_and_object_coordinates_put_outlines_in_their_places() {
    let blocks = format!(
        "0 BLOCK; 2 pier; 10 1; 20 1; {} 0 ENDBLK; 0 BLOCK; 2 loop; 0 INSERT; 2 LOOP; 0 ENDBLK; \
         0 BLOCK; 2 mark; 0 ATTDEF; 0 CIRCLE; 40 1; 0 ENDBLK",
        rectangle("0", [1.0, 1.0], [1.0, 2.0])
    );
    let entities = "0 INSERT; 8 piers; 2 PIER; 10 10; 20 20; 41 3; 50 90; 70 2; 44 5; \
        0 INSERT; 2 loop; 0 INSERT; 2 gone; 0 INSERT; 2 mark; \
        0 LWPOLYLINE; 70 1; 38 2; 10 1; 20 0; 10 2; 20 0; 10 2; 20 1; 210 0; 220 0; 230 -1";
    let (report, warnings) = open("blocks.dxf", dxf(METRES, &blocks, entities));
    assert_areas(&report, &[0.5, 6.0, 6.0], 1e-12);
    assert_has_corner(&report, dvec3(8.0, 0.0, -28.0));
    assert_has_corner(&report, dvec3(-2.0, -2.0, -1.0));
    assert!(warnings.contains("within itself") && warnings.contains("missing or empty block"));
}

#[test]
fn the_header_gives_the_unit_unless_the_coordinates_are_those_of_a_survey() {
    let desk = Desk::new();
    let millimetres = "9 $INSUNITS; 70 4";
    desk.write("house.dxf", dxf(millimetres, "", &rectangle("a", [0.0; 2], [4000.0, 3000.0])));
    desk.write(
        "site.dxf",
        dxf(millimetres, "", &rectangle("a", [4462700.0, 5794000.0], [4.0, 3.0])),
    );
    assert_areas(&desk.import("house.dxf", &[]).0, &[12.0], 1e-12);
    assert_areas(&desk.import("house.dxf", &["--import-scale", "1"]).0, &[12e6], 1e-12);
    let (report, warnings) = desk.import("site.dxf", &[]);
    assert_areas(&report, &[12.0], 1e-12);
    assert!(warnings.contains("the header says millimetres"), "{warnings}");
}

#[test]
fn layer_names_come_through_old_encodings() {
    let desk = Desk::new();
    let text =
        dxf("9 $DWGCODEPAGE; 3 ANSI_1251", "", &rectangle("???\\U+00E4", [0.0; 2], [1.0; 2]));
    let (before, after) = text.split_once("???").unwrap();
    desk.write("old.dxf", [before.as_bytes(), b"\xdf\xec\xe0", after.as_bytes()].concat());
    let list = desk.json(&["reference", "list", "old.dxf"]);
    assert_eq!(list["references"][0]["layers"][0]["name"], "Ямаä");
}

#[test]
fn what_ezdxf_writes_as_text_and_binary_has_the_areas_that_it_finds() {
    let script = "
import ezdxf, ezdxf.path, ezdxf.math
d = ezdxf.new('R2000'); m = d.modelspace()
b = d.blocks.new('b', base_point=(1, 1)); b.add_lwpolyline([(0, 0, .4), (3, 0, -.3), (3, 2, 0)], 'xyb', close=True)
m.add_blockref('b', (20, 5), {'xscale': -2, 'yscale': 2, 'zscale': 2, 'rotation': 30, 'extrusion': (0, 0, -1)})
m.add_rational_spline([(0, 0), (4, 0), (5, 3), (2, 6), (-2, 3), (0, 0)], [1, 2, 1, 3, 1, 1])
m.add_circle((40, 0, 1), 3, {'extrusion': (0, .6, .8)})
d.saveas('text.dxf'); d.saveas('binary.dxf', fmt='bin')
m[0].explode()
print(sorted(abs(ezdxf.math.area(ezdxf.path.make_path(e).flattening(1e-5))) for e in m))";
    let desk = Desk::new();
    let Some(printed) = desk.other("/usr/bin/python3", &["-c", script]) else { return };
    let expected: Vec<f64> = serde_json::from_str(&printed).unwrap();
    for name in ["text.dxf", "binary.dxf"] {
        assert_areas(&desk.import(name, &[]).0, &expected, 5e-3);
    }
}

fn ring([x, y]: [f64; 2], [width, depth]: [f64; 2]) -> Json {
    json!([[x, y], [x + width, y], [x + width, y + depth], [x, y + depth], [x, y]])
}

pub fn polygon(corner: [f64; 2], size: [f64; 2]) -> String {
    json!({"type": "Polygon", "coordinates": [ring(corner, size)]}).to_string()
}

#[test]
fn geojson_has_holes_layers_and_a_system_and_loses_only_its_faulty_features() {
    let at = |x: f64, y: f64| [500_000.0 + x, 5_000_000.0 + y];
    let court =
        [ring(at(0.0, 0.0), [10.0; 2]), ring(at(1.0, 1.0), [2.0; 2]), ring(at(5.0, 1.0), [3.0; 2])];
    let both =
        json!({"type": "MultiPolygon", "coordinates": [court, [ring(at(10.0, 0.0), [10.0; 2])]]});
    let file = json!({
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}},
        "features": [
            {"type": "Feature", "properties": {"Layer": "walls"}, "geometry": both},
            {"type": "Feature", "geometry": {"type": "Point", "coordinates": at(1.0, 1.0)}},
            {"type": "Feature", "geometry": null},
            {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": "none"}},
        ],
    });
    let desk = Desk::new();
    let (report, warnings) = desk.write("site.json", file.to_string()).import("site.json", &[]);
    assert_areas(&report, &[87.0, 100.0], 1e-12);
    assert_eq!(
        (&report["components"], &report["site"]["system"]),
        (&json!(2), &json!("EPSG:32632"))
    );
    assert!(warnings.contains("1 feature with a faulty geometry and 1 feature without a geometry"));
    let layers = &desk.json(&["reference", "list", "site.json"])["references"][0]["layers"];
    assert_eq!(crate::program::column(layers, "name"), json!(["site", "walls"]));
    assert_eq!(desk.json(&["measure", "site.json"])["area"], 187.0);
}

#[test]
fn longitude_and_latitude_become_metres() {
    // At 45°, a degree is 78,847 m along the parallel and 111,132 m along the meridian.
    let (report, _) = open("field.geojson", polygon([7.0, 44.9995], [0.001, 0.001]));
    assert_areas(&report, &[78.847 * 111.132], 2e-5);
    // On the equator, Web Mercator is true to the east, and too long by the ellipsoid's 0.67% to the north.
    let web = json!({
        "type": "Polygon",
        "crs": {"properties": {"name": "EPSG:3857"}},
        "coordinates": [ring([1e6, -50.0], [100.0; 2])],
    });
    assert_areas(&open("web.geojson", web.to_string()).0, &[1e4 * (1.0 - 0.00669438)], 1e-6);
    assert_areas(&open("local.geojson", polygon([0.0; 2], [12.0, 9.0])).0, &[108.0], 1e-12);
}

#[test]
fn faulty_plans_are_refused_with_their_cause() {
    let desk = Desk::new();
    let whole = dxf(METRES, "", &rectangle("a", [0.0; 2], [1.0; 2]));
    let many = "0 BLOCK; 2 a; 0 CIRCLE; 40 1; 0 ENDBLK";
    for (name, text, cause) in [
        ("cut.dxf", whole[..whole.len() - 40].to_owned(), "cut short"),
        ("word.dxf", dxf("", "", "0 CIRCLE; 40 wide"), "line 20: `wide` is not a finite number"),
        ("other.dxf", "hello\nworld".into(), "line 1: expected a group code"),
        ("texts.dxf", dxf("", "", "0 TEXT; 1 a"), "no lines or points; skipped: 1 text"),
        ("many.dxf", dxf("", many, "0 INSERT; 2 a; 70 1e18; 71 1e18"), "too large"),
        ("cut.geojson", polygon([0.0; 2], [1.0; 2])[..50].into(), "cut short"),
        ("nan.geojson", r#"{"type": "Point", "coordinates": [NaN, 1]}"#.into(), "not valid JSON"),
        ("far.geojson", polygon([1e300; 2], [1e300; 2]), "1 polygon with faulty coordinates"),
        ("list.geojson", "[1]".into(), "no GeoJSON"),
    ] {
        desk.write(name, text).assert_refused(&["eval", name], cause);
    }
}

#[test]
fn no_damage_to_a_plan_makes_its_reader_panic() {
    let entities = "0 LWPOLYLINE; 70 1; 10 0; 20 0; 42 1; 10 4; 20 0; 10 4; 20 4; 0 ARC; 40 1; 50 0; 51 9; \
        0 SPLINE; 71 1; 40 0; 40 0; 40 1; 40 1; 10 0; 20 0; 10 1; 20 1; 0 ELLIPSE; 11 1; 40 1; 42 3; \
        0 HATCH; 92 1; 72 2; 40 1; 51 9; 72 3; 11 1; 40 1; 72 4; 94 1; 92 2; 10 0; 42 1; 10 1; \
        0 INSERT; 2 a; 41 1; 50 1; 230 1";
    let text = dxf(METRES, "0 BLOCK; 2 a; 0 CIRCLE; 40 1; 0 ENDBLK", entities);
    let mut evaluation = palimpsest::history::Evaluation::new(palimpsest::rule::Library::bundled());
    let mut opened = 0;
    for line in 0..text.lines().count() {
        for odd in ["nan", "inf", "-1", "0", "1e308", "1e-320", "1e11", ""] {
            let mut lines: Vec<_> = text.lines().collect();
            lines[line] = odd;
            if let Ok(read) = palimpsest::format::read(lines.join("\n").as_bytes(), &mut evaluation)
            {
                evaluation.update(&read.specification);
                assert!(evaluation.map().validate().is_ok(), "{odd} on line {line}");
                opened += 1;
            }
        }
    }
    assert!(opened > 300, "{opened}");
}

#[test]
fn delft_has_its_area_and_takes_the_roofs_that_cgal_finds() {
    let Some(path) = shared("plans/delft.geojson") else { return };
    let (report, _) = Desk::new().import(path.to_str().unwrap(), &[]);
    let areas = areas(&report);
    assert_eq!(areas.len(), 511);
    assert!((areas.iter().sum::<f64>() - 109_154.44).abs() < 0.005);

    let mut shop = Workshop::of(std::fs::read_to_string(path).unwrap());
    let arguments = [number("pitch", 45.0), number("overhang", 0.0)];
    shop.add_at_all("Roof", &shop.map().orbits(SIDE), &arguments);
    let town = crate::support::plans::Town::delft().unwrap();
    let mut volumes = vec![0.0; town.roof_volumes.len()];
    for (polygon, volume) in town.polygons.iter().zip(town.volumes(&shop)) {
        volumes[polygon.building] += volume;
    }
    for (ours, theirs) in volumes.iter().zip(&town.roof_volumes) {
        assert!((ours / theirs - 1.0).abs() < 1e-3, "{ours} for {theirs}");
    }
}

#[test]
fn the_real_drawings_have_what_ezdxf_counts() {
    let (Some(excavation), Some(grave)) =
        (shared("plans/excavation.dxf"), shared("plans/grave.dxf"))
    else {
        return;
    };
    let desk = Desk::new();
    let [list, warnings] = desk.both(&["reference", "list", excavation.to_str().unwrap()]);
    for part in ["760 texts", "240 fills", "the header says millimetres"] {
        assert!(warnings.contains(part), "{part}: {warnings}");
    }
    assert!(list.contains("Profilzeichennägel"), "{list}");
    // 77 of its polylines end where they start.
    let (report, warnings) = desk.import(grave.to_str().unwrap(), &[]);
    assert!(warnings.contains("77 closed outlines") && warnings.contains("9 texts"), "{warnings}");
    assert!(areas(&report).len() >= 70);
}
