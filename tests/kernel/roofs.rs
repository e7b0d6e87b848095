//! Roofs against volumes worked out by hand or by CGAL, and their names through edits.

use std::f64::consts::PI;

use glam::DVec3;
use palimpsest::gmap::{Dart, Value};
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::plans::Town;
use crate::support::*;

/// A solid of height 1 on an L with wings 2 wide, which are 6 long in X and 5 in Z. Its sides have
/// keys, so they keep their names when `bay` adds four corners to the side at z = 0.
const PLANS: &str = r#"
script Wings {
    param length: number = 6
    param bay: boolean = false
    run {
        let corners = [["a", 0.0, 0.0]];
        if bay { corners += [["p", 2.0, 0.0], ["q", 2.0, -1.0], ["r", 4.0, -1.0], ["s", 4.0, 0.0]]; }
        corners += [["b", length, 0.0], ["c", length, 2.0], ["d", 2.0, 2.0], ["e", 2.0, 5.0], ["f", 0.0, 5.0]];
        let sides = [];
        for (corner, at) in corners {
            let next = corners[(at + 1) % corners.len()];
            sides.push(apply("CreateEdge", [], #{
                label: "side", key: corner[0], start: vector(corner[1], 0, corner[2]), end: vector(next[1], 0, next[2])
            }));
        }
        for (corner, at) in corners {
            apply("JoinEnds", [sides[at].n0, sides[at - 1].n1], #{ label: "corner", key: corner[0] });
        }
        apply("ExtrudeIndependentFace", sides[0].n0, #{ label: "raise", offset: vector(0, 1, 0) });
    }
}
"#;

/// On the default box, which is 4 by 3 and 2.5 high, and on its walls once it is hollow.
const TOP: [f64; 3] = [1.95, 2.5, 0.0];
const WINGS_TOP: [f64; 3] = [1.0, 1.0, 1.0];
const FLUSH: [(&str, Value); 2] =
    [("pitch", Value::Number(45.0)), ("overhang", Value::Number(0.0))];

fn made(name: &str, arguments: Arguments<'_>) -> (Workshop, StepId) {
    let mut shop = Workshop::with(library_with(PLANS));
    let step = shop.add(name, &[], arguments);
    (shop, step)
}

fn courtyards(choice: &str) -> (&'static str, Value) {
    word("courtyards", choice)
}

/// Of a hip roof of 45° on a rectangle.
fn hipped(length: f64, width: f64) -> f64 {
    width * width * (3.0 * length - width) / 12.0
}

fn edges_at(shop: &Workshop, edges: &[[[f64; 3]; 2]]) -> Vec<Dart> {
    edges.iter().map(|&[from, to]| edge_from(shop.map(), from, to)).collect()
}

#[track_caller]
fn assert_only_painted(shop: &Workshop, point: [f64; 3]) {
    assert!(shop.color_at(point).is_some(), "{:?}", shop.painted());
    assert_eq!(shop.painted().len(), 1);
}

#[test]
fn a_roof_has_its_pitch_overhang_and_thickness() {
    let (mut shop, _) = made("Box", &[]);
    let roof = shop.at("Roof", TOP, &FLUSH);
    shop.assert_solid(30.0 + hipped(4.0, 3.0), 4);
    edge_from(shop.map(), [-0.5, 4.0, 0.0], [0.5, 4.0, 0.0]);
    shop.set(roof, &[number("pitch", 30.0), number("overhang", 0.5)]);
    let rise = 30.0_f64.to_radians().tan();
    shop.assert_solid(30.0 + hipped(5.0, 4.0) * rise, 4);
    shop.set(roof, &[number("overhang", -0.5)]);
    shop.assert_solid(30.0 + hipped(3.0, 2.0) * rise, 4);
    shop.set(roof, &[number("overhang", 0.5), number("thickness", 0.1)]);
    shop.assert_solid(30.0 + 20.0 * 0.1 / 30.0_f64.to_radians().cos(), 4);
    vertex_at(shop.map(), [2.5, 2.5 - 0.5 * rise, 2.0]);
}

#[test]
fn wings_get_a_valley_and_their_ends_can_be_gables() {
    let (mut shop, _) = made("Wings", &[]);
    let roof = shop.at("Roof", WINGS_TOP, &FLUSH);
    shop.assert_solid(18.0 + hipped(9.0, 2.0), 4);
    edge_from(shop.map(), [2.0, 1.0, 2.0], [1.0, 2.0, 1.0]);
    shop.set_deleted(roof, true);

    let roof = shop.at("GableRoof", WINGS_TOP, &[number("height", 2.0), number("overhang", 0.0)]);
    shop.assert_solid(18.0 + 18.0, 4);
    shop.set_deleted(roof, true);

    let ends =
        edges_at(&shop, &[[[6.0, 1.0, 0.0], [6.0, 1.0, 2.0]], [[0.0, 1.0, 5.0], [2.0, 1.0, 5.0]]]);
    let roof = shop.add_at_all("RoofWithGables", &ends, &FLUSH);
    shop.assert_solid(18.0 + 9.0, 4);
    shop.set(roof, &[number("thickness", 0.1), number("overhang", 0.25)]);
    shop.assert_solid(18.0 + 2.5 * 9.5 * 0.1 * 2.0_f64.sqrt(), 4);
}

#[test]
fn a_lean_to_falls_from_its_high_sides_and_does_not_overhang_them() {
    let (mut shop, _) = made("Box", &[]);
    let back = edges_at(&shop, &[[[-2.0, 2.5, -1.5], [2.0, 2.5, -1.5]]]);
    let roof = shop.add("LeanTo", &back, &[number("pitch", 45.0), number("overhang", 0.5)]);
    shop.assert_solid(30.0 + 5.0 * 3.5 * 3.5 / 2.0, 4);
    edge_from(shop.map(), [-2.5, 6.0, -1.5], [2.5, 6.0, -1.5]);
    shop.set(roof, &[number("thickness", 0.1)]);
    shop.assert_solid(30.0 + 5.0 * 3.5 * 0.1 * 2.0_f64.sqrt(), 4);

    // Both pieces of a bent end are upright, so the roof is still one plane.
    let end = edge_from(&shop.model.map_at(1), [2.0, 2.5, -1.5], [2.0, 2.5, 1.5]);
    shop.insert(1, "SplitEdge", &[end], &[]);
    let middle = vertex_at(&shop.model.map_at(2), [2.0, 2.5, 0.0]);
    shop.insert(2, "MoveVertex", &[middle], &[vector("offset", [0.2, 0.0, 0.0])]);
    shop.set(roof, &[number("thickness", 0.0), number("overhang", 0.0)]);
    vertex_at(shop.map(), [2.2, 4.0, 0.0]);

    // Two wedges, and in the corner a cube less a pyramid.
    let (mut shop, _) = made("Wings", &[]);
    let backs =
        edges_at(&shop, &[[[0.0, 1.0, 0.0], [6.0, 1.0, 0.0]], [[0.0, 1.0, 0.0], [0.0, 1.0, 5.0]]]);
    shop.add_at_all("LeanTo", &backs, &FLUSH);
    shop.assert_solid(18.0 + 2.0 * (4.0 + 3.0) + 8.0 * 2.0 / 3.0, 4);
}

#[test]
fn walls_are_roofed_over_and_wings_keep_their_courtyard() {
    let (mut shop, _) = made("Box", &[number("width", 12.0), number("depth", 12.0)]);
    let hollow = shop.at("Hollow", TOP, &[number("thickness", 1.0), number("floor", 0.5)]);
    let roof = shop.at("Roof", [5.5, 2.5, 0.0], &FLUSH);
    let building = |wall: f64| 360.0 - 2.0 * (12.0 - 2.0 * wall).powi(2);
    let ring = |wall: f64| (12.0 - wall) * wall * wall;
    shop.assert_solid(building(1.0) + hipped(12.0, 12.0), 4);
    shop.set(hollow, &[number("thickness", 4.0)]);
    shop.assert_solid(building(4.0) + ring(4.0), 2);
    shop.set(roof, &[courtyards("covered")]);
    shop.assert_solid(building(4.0) + hipped(12.0, 12.0), 4);
    shop.set(hollow, &[number("thickness", 1.0)]);
    shop.set(roof, &[courtyards("open")]);
    shop.assert_solid(building(1.0) + ring(1.0), 2);
    // An overhang that meets itself closes the courtyard.
    shop.set(roof, &[number("overhang", 5.0)]);
    shop.assert_solid(building(1.0) + hipped(22.0, 22.0), 4);
}

#[test]
fn a_painted_slope_stays_painted_when_the_plan_changes() {
    let (mut shop, wings) = made("Wings", &[]);
    let roof = shop.at("Roof", WINGS_TOP, &FLUSH);
    let above_inner_side = [3.0, 1.5, 1.5];
    shop.at("PaintFace", above_inner_side, &[]);
    shop.set(wings, &[number("length", 11.0)]);
    assert_only_painted(&shop, above_inner_side);
    shop.set(wings, &[flag("bay")]);
    assert_only_painted(&shop, above_inner_side);
    let eave = edge_from(&shop.model.map_at(1), [2.0, 1.0, 2.0], [11.0, 1.0, 2.0]);
    shop.insert(1, "SplitEdge", &[eave], &[]);
    assert_only_painted(&shop, above_inner_side);
    shop.set(roof, &[number("thickness", 0.5_f64.sqrt())]);
    assert_only_painted(&shop, [3.0, 2.5, 1.5]);
}

#[test]
fn a_roof_is_an_object_of_its_own_through_edits() {
    let (mut shop, building) = made("Box", &[]);
    shop.at("Hollow", TOP, &[]);
    let roof = shop.at("Roof", TOP, &FLUSH);
    let paint = shop.at("PaintObject", [0.0, 3.0, 1.0], &[]);
    let is_all_on_roof = |shop: &Workshop, faces: usize| {
        let painted = shop.painted();
        painted.len() == faces && painted.iter().flatten().all(|corner| corner.y >= 2.5)
    };
    assert!(is_all_on_roof(&shop, 5));
    shop.set(building, &[number("width", 2.0)]);
    assert!(is_all_on_roof(&shop, 5));
    shop.set(roof, &[number("thickness", 0.1)]);
    assert!(is_all_on_roof(&shop, 12));
    shop.set_deleted(roof, true);
    assert_eq!(shop.status(paint), Status::Lost);
    assert_eq!(shop.painted(), Vec::<Vec<DVec3>>::new());
}

#[test]
fn a_roof_can_be_carved_and_saved_with_the_names_on_it() {
    let (mut shop, building) = made("Box", &[]);
    shop.at("GableRoof", TOP, &[number("height", 3.0), number("overhang", 0.0)]);
    let sizes = [number("width", 0.5), number("height", 0.5), number("sill", 0.5)];
    shop.at("Window", [2.0, 3.0, 0.0], &sizes);
    shop.at("PaintFace", [0.0, 4.0, 0.75], &[]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("roof.json");
    palimpsest::format::save(&path, &shop.history).unwrap();
    let mut shop = Workshop::open(path);
    shop.set(building, &[number("width", 6.0)]);
    shop.assert_solid(45.0 + 6.0 * (4.5 - 0.25), 2);
    assert_only_painted(&shop, [0.0, 4.0, 0.75]);
}

#[test]
fn the_pieces_of_a_parted_top_get_one_roof_with_its_ridge_along_the_whole_side() {
    let (mut shop, _) = made("Box", &[]);
    shop.at("GableRoof", TOP, &[number("overhang", 0.0)]);
    let top = face_holding(&shop.model.map_at(1), TOP);
    shop.insert(1, "TriangulateFace", &[top], &[]);
    for z in [1.5, -1.5] {
        let long_side = edge_from(&shop.model.map_at(2), [-2.0, 2.5, z], [2.0, 2.5, z]);
        shop.insert(2, "SplitEdge", &[long_side], &[]);
    }
    shop.assert_solid(30.0 + 12.0 * 1.4 / 2.0, 4);
    edge_from(shop.map(), [-2.0, 3.9, 0.0], [2.0, 3.9, 0.0]);
}

#[test]
fn a_script_lays_the_ridge_along_a_long_side_that_is_made_of_short_edges() {
    let mut shop = Workshop::with(library_with(include_str!("../fixtures/carving.rules")));
    shop.add("RoofSplitSides", &[], &[]);
    edge_from(shop.map(), [0.0, 5.0, 2.5], [12.0, 5.0, 2.5]);
}

#[test]
fn a_ridge_keeps_the_direction_that_it_is_given() {
    let (mut shop, building) = made("Box", &[]);
    shop.at("GableRoof", TOP, &[number("overhang", 0.0), vector("along", [1.0, 0.0, 0.2])]);
    shop.set(building, &[number("width", 2.0)]);
    edge_from(shop.map(), [-1.0, 3.9, 0.0], [1.0, 3.9, 0.0]);
}

#[test]
fn a_ridge_that_a_program_or_a_file_leaves_open_stays_when_its_building_is_resized() {
    let level = [number("overhang", 0.0)];
    for (name, arguments, ridge) in [
        ("GableRoof", &level[..], [1.0, 3.9, 0.0]),
        ("HipRoof", &level, [0.4, 3.9, 0.0]),
        ("BarrelVault", &[], [1.0, 4.0, 0.0]),
    ] {
        let (mut shop, building) = made("Box", &[]);
        shop.at(name, TOP, arguments);
        let mut file: serde_json::Value =
            serde_json::from_str(&palimpsest::format::write(&shop.history)).unwrap();
        file["steps"][1]["parameters"].as_object_mut().unwrap().remove("along").unwrap();
        for mut shop in [shop, Workshop::of(file.to_string())] {
            shop.set(building, &[number("width", 2.0)]);
            edge_from(shop.map(), [-ridge[0], ridge[1], 0.0], ridge);
        }
    }
}

#[test]
fn a_roof_that_cannot_be_is_refused_with_its_cause() {
    let (mut shop, _) = made("Box", &[]);
    let assert_refused = |shop: &mut Workshop, step: StepId, cause: &str| {
        let message = shop.message(step).unwrap_or_default();
        assert!(message.contains(cause), "{message}");
        assert_eq!((shop.status(step), shop.cells()[3]), (Status::Failed, 1));
    };
    let top = face_holding(shop.map(), TOP);
    let roof = shop.attempt(1, "Roof", &[top], &[number("overhang", -1.5)]);
    assert_refused(&mut shop, roof, "nothing is left");
    shop.set(roof, &[number("overhang", 0.0), number("thickness", 1e-14)]);
    assert_refused(&mut shop, roof, "too thin");
    for huge in [number("thickness", 1e300), number("overhang", 1e300)] {
        shop.set(roof, &[number("thickness", 0.0), huge]);
        assert_refused(&mut shop, roof, "too large");
    }
    shop.set_deleted(roof, true);
    let gables = shop.add_at_all("RoofWithGables", &corners(shop.map(), top), &[]);
    assert_refused(&mut shop, gables, "only gables");
    let corner = vertex_at(shop.map(), [2.0, 2.5, 1.5]);
    shop.insert(1, "MoveVertex", &[corner], &[vector("offset", [0.0, 0.3, 0.0])]);
    assert_refused(&mut shop, gables, "bent");
}

#[test]
fn every_footprint_of_delft_gets_a_closed_roof_with_the_volume_that_cgal_finds() {
    let Some(town) = Town::delft() else { return };
    let (mut shop, roof) = town.roofed(&FLUSH);
    assert_eq!((shop.message(roof), shop.map().validate()), (None, Ok(())));
    let mut volumes = vec![0.0; town.roof_volumes.len()];
    for (polygon, volume) in town.polygons.iter().zip(town.volumes(&shop)) {
        volumes[polygon.building] += volume;
    }
    for (building, (found, expected)) in volumes.iter().zip(&town.roof_volumes).enumerate() {
        assert!((found - expected).abs() < 1e-3 * expected, "{building}: {found}, not {expected}");
    }

    // A shell that is 1 from top to bottom holds as much as its plan has area.
    shop.set(roof, &[number("thickness", 0.5_f64.sqrt())]);
    for (polygon, volume) in town.polygons.iter().zip(town.volumes(&shop)) {
        assert_near(volume, polygon.area());
    }
    shop.set(roof, &[number("overhang", 0.4)]);
    for (polygon, volume) in town.polygons.iter().zip(town.volumes(&shop)) {
        assert!(volume > polygon.area() + 0.5, "{}", polygon.building);
    }
}

/// Of the half of a polygon with 32 sides in a circle, which is the section of a vault in 8 courses.
fn arch(radius: f64) -> f64 {
    8.0 * radius * radius * (PI / 16.0).sin()
}

/// Of a dome in 8 courses, as a share of its base times its height: a stack of frustums.
fn dome_share() -> f64 {
    let frustum = |course: i32| {
        let [low, high] = [course, course + 1].map(|joint| f64::from(joint) * PI / 16.0);
        let (a, b) = (low.cos(), high.cos());
        (high.sin() - low.sin()) * (a * a + a * b + b * b) / 3.0
    };
    (0..8).map(frustum).sum()
}

#[test]
fn a_barrel_vault_follows_the_wings_of_its_plan() {
    let (mut shop, wings) = made("Wings", &[]);
    let vault = shop.at("BarrelVault", WINGS_TOP, &[number("thickness", 0.0)]);
    shop.assert_solid(18.0 + 9.0 * arch(1.0), 4);
    shop.set(vault, &[number("thickness", 0.25)]);
    shop.assert_solid(18.0 + 9.0 * (arch(1.0) - arch(0.75)), 4);
    let on_first_course = [3.0, 1.0 + (PI / 16.0).sin() / 2.0, 1.5 + (PI / 16.0).cos() / 2.0];
    shop.at("PaintFace", on_first_course, &[]);
    shop.set(wings, &[number("length", 11.0), flag("bay")]);
    assert_only_painted(&shop, on_first_course);
    shop.set(vault, &[number("thickness", 1.0)]);
    assert!(shop.message(vault).unwrap().contains("no room"));
}

#[test]
fn a_groin_vault_is_two_barrels_less_the_dome_that_they_share() {
    let (mut shop, _) = made("Box", &[]);
    let vault = shop.at("GroinVault", TOP, &[number("thickness", 0.0)]);
    // The sides are 4 and 3 less twice the inset, and the height is 1.5 less the inset.
    let groin = |inset: f64| {
        let (long, short, height) = (2.0 - inset, 1.5 - inset, 1.5 - inset);
        let barrels = arch(1.0) * height * (4.0 * short + 3.0 * long);
        barrels - 4.0 * long * short * height * dome_share()
    };
    shop.assert_solid(30.0 + groin(0.0), 4);
    shop.set(vault, &[number("thickness", 0.3)]);
    // It stands on four feet, and is still one ball.
    shop.assert_solid(30.0 + groin(0.0) - groin(0.3), 4);
}

#[test]
fn a_dome_and_a_half_dome_are_stacks_of_frustums() {
    let (mut shop, _) = made("Prism", &[number("sides", 24.0), number("radius", 3.0)]);
    let apothem = 3.0 * (PI / 24.0).cos();
    let base = |apothem: f64| 24.0 * apothem * apothem * (PI / 24.0).tan();
    let dome = |apothem: f64| base(apothem) * apothem * dome_share();
    shop.at("Dome", [0.1, 2.0, 0.1], &[]);
    shop.assert_solid(2.0 * base(apothem) + dome(apothem) - dome(apothem - 0.3), 4);

    let (mut shop, _) = made("Box", &[number("depth", 2.0)]);
    let back = edges_at(&shop, &[[[-2.0, 2.5, -1.0], [2.0, 2.5, -1.0]]]);
    shop.add("HalfDome", &back, &[number("thickness", 0.5)]);
    shop.assert_solid(20.0 + 2.0 * (8.0 - 1.5_f64.powi(3)) * dome_share(), 4);
}
