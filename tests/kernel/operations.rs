//! The bundled rules give the geometry that their help promises.

use glam::{DVec3, dvec3};
use palimpsest::gmap::{Color, Dart, Value};
use palimpsest::history::Status;

use crate::support::*;

const TOP: [f64; 3] = [0.5, 1.0, 0.5];

fn extent(shop: &Workshop) -> [DVec3; 2] {
    let points = || shop.map().darts().map(|dart| point(shop.map(), dart));
    [points().fold(DVec3::MAX, DVec3::min), points().fold(DVec3::MIN, DVec3::max)]
}

#[test]
fn every_face_of_a_cube_is_extruded_outward_from_every_dart() {
    for dart in Workshop::cube().map().darts() {
        for (rule, volumes) in [("ExtrudeFace", 1), ("ExtrudeVolume", 2), ("MoveFace", 1)] {
            let mut shop = Workshop::cube();
            shop.add(rule, &[dart], &[number("distance", 2.0)]);
            let [low, high] = extent(&shop);
            assert_near((high - low).element_product(), 3.0);
            assert_near(enclosed(shop.map()), 3.0);
            assert_eq!(shop.cells()[3], volumes);
        }
    }
}

#[test]
fn the_wall_of_a_recess_is_extruded_into_the_recess() {
    let mut shop = Workshop::cube();
    shop.on_face("InsetFace", TOP, &[number("width", 0.1)]);
    shop.on_face("ExtrudeFace", TOP, &[number("distance", -0.5)]);
    shop.assert_solid(1.0 - 0.8 * 0.8 * 0.5, 2);
    shop.on_face("MoveFace", [0.1, 0.75, 0.5], &[number("distance", 0.2)]);
    shop.assert_solid(1.0 - 0.6 * 0.8 * 0.5, 2);
}

#[test]
fn a_lone_face_is_extruded_upward_into_an_open_box() {
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[]);
    shop.add("ExtrudeBorderFace", &[Dart::new(3)], &[]);
    assert_eq!((shop.cells(), extent(&shop)), ([8, 12, 5, 1], [DVec3::ZERO, DVec3::ONE]));
}

#[test]
fn a_pyramid_adds_a_third_of_its_prism() {
    let mut shop = Workshop::cube();
    shop.on_face("Pyramid", TOP, &[number("distance", 0.6)]);
    shop.assert_solid(1.2, 2);
}

#[test]
fn a_chamfer_takes_off_a_tetrahedron() {
    let mut shop = Workshop::cube();
    shop.add("ChamferCorner", &[Dart::new(0)], &[number("ratio", 0.3)]);
    shop.assert_solid(1.0 - 0.027 / 6.0, 2);
}

#[test]
fn an_edge_is_split_from_the_picked_end_and_its_cells_move() {
    let mut shop = Workshop::cube();
    shop.add(
        "SplitEdge",
        &[edge_from(shop.map(), [1.0, 1.0, 0.0], [0.0, 1.0, 0.0])],
        &[number("ratio", 0.25)],
    );
    shop.add(
        "MoveVertex",
        &[vertex_at(shop.map(), [0.75, 1.0, 0.0])],
        &[vector("offset", [0.0, 1.0, 0.0])],
    );
    shop.add(
        "MoveEdge",
        &[edge_from(shop.map(), [0.75, 2.0, 0.0], [0.0, 1.0, 0.0])],
        &[vector("offset", [0.0, 0.0, -1.0])],
    );
    edge_from(shop.map(), [0.75, 2.0, -1.0], [0.0, 1.0, -1.0]);
    assert_eq!(shop.cells(), [9, 13, 6, 1]);
}

#[test]
fn objects_are_moved_scaled_turned_and_copied_with_their_paint() {
    let (mut shop, dart) = (Workshop::cube(), [Dart::new(0)]);
    shop.on_face("PaintFace", TOP, &[("color", Value::Color(Color([1, 2, 3])))]);
    shop.add("MoveObject", &dart, &[vector("offset", [-0.5, 0.0, -0.5])]);
    shop.add("ScaleObject", &dart, &[number("factor", 2.0), vector("stretch", [2.0, 1.0, 1.0])]);
    assert_eq!(extent(&shop), [dvec3(-2.0, 0.0, -1.0), dvec3(2.0, 2.0, 1.0)]);
    shop.add("RotateObject", &dart, &[number("angle", 90.0)]);
    shop.add("DuplicateObject", &dart, &[]);
    assert!(extent(&shop)[1].distance(dvec3(6.0, 2.0, 2.0)) < 1e-9);
    assert_eq!(shop.color_at([5.0, 2.0, 0.0]), Some(Color([1, 2, 3])));
    shop.add("DeleteCC", &dart, &[]);
    shop.assert_solid(16.0, 2);
}

#[test]
fn faces_and_volumes_are_deleted_and_dissolved() {
    let mut shop = Workshop::cube();
    shop.on_face("ExtrudeVolume", TOP, &[]);
    let dissolve = shop.on_face("DissolveFace", TOP, &[]);
    shop.assert_solid(2.0, 2);
    shop.set_deleted(dissolve, true);
    shop.on_face("DeleteVolume", [0.5, 0.0, 0.5], &[]);
    shop.assert_solid(1.0, 2);
    shop.on_face("DeleteFace", TOP, &[]);
    shop.on_face("DeleteFace", [0.0, 1.5, 0.5], &[]);
    assert_eq!(shop.cells(), [8, 11, 4, 1]);
}

#[test]
fn catmull_clark_puts_the_points_of_a_cube_where_its_masks_do() {
    let mut shop = Workshop::cube();
    shop.add("CatmullClark", &[Dart::new(0)], &[]);
    assert_eq!(shop.cells(), [26, 48, 24, 1]);
    for at in [[2.0 / 9.0; 3], [0.5, 0.125, 0.125], [0.5, 0.5, 0.0]] {
        vertex_at(shop.map(), at);
    }
}

#[test]
fn catmull_clark_treats_a_border_as_a_cubic_spline() {
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[]);
    shop.add("CatmullClark", &[Dart::new(0)], &[]);
    edge_from(shop.map(), [0.125, 0.0, 0.125], [0.5, 0.0, 0.0]);
    assert_eq!(shop.cells(), [9, 12, 4, 1]);
}

#[test]
fn doo_sabin_weighs_squares_and_triangles_by_its_masks() {
    let mut shop = Workshop::cube();
    shop.on_face("Pyramid", TOP, &[]);
    shop.add("DooSabin", &[Dart::new(0)], &[]);
    assert_eq!(shop.cells(), [32, 64, 9 + 16 + 9, 1]);
    vertex_at(shop.map(), [0.25, 0.0, 0.25]);
    vertex_at(shop.map(), ((4.0 * dvec3(0.5, 2.0, 0.5) + dvec3(1.0, 2.0, 0.0)) / 6.0).into());
}

#[test]
fn a_formula_without_a_value_fails_and_changes_nothing() {
    let mut shop = Workshop::cube();
    let id = shop.attempt(2, "RotateObject", &[Dart::new(0)], &[vector("axis", [0.0; 3])]);
    assert_eq!(shop.status(id), Status::Failed);
    assert_eq!(shop.message(id).unwrap(), "the formula for n0.position gives no finite value");
    assert_eq!(shop.map(), Workshop::cube().map());
}

#[test]
fn a_step_beyond_the_dart_limit_is_refused() {
    let mut shop = Workshop::cube();
    shop.model.set_dart_limit(191);
    shop.model.update(&shop.history);
    let id = shop.attempt(2, "SubdivQuad", &[Dart::new(0)], &[]);
    assert!(shop.message(id).unwrap().contains("limit of 191 darts"));
    shop.model.set_dart_limit(192);
    shop.model.update(&shop.history);
    assert_eq!(shop.map().dart_count(), 192);
}

#[test]
fn a_face_with_holes_is_extruded_from_every_dart() {
    let wall = || {
        let mut shop = Workshop::default();
        shop.add("Box", &[], &[number("depth", 1.0)]);
        for shift in [-1.0, 1.0] {
            let front = face_holding(shop.map(), [0.0, 0.1, 0.5]);
            let size = [number("width", 1.0), number("height", 1.0), number("shift", shift)];
            shop.add("Window", &[front], &size);
        }
        let front = face_holding(shop.map(), [0.0, 0.1, 0.5]);
        (shop, front)
    };
    let (shop, front) = wall();
    for dart in shop.map().orbit(front, SIDE) {
        let (mut shop, _) = wall();
        shop.add("ExtrudeHoledFace", &[dart], &[number("distance", 0.5)]);
        shop.assert_solid((4.0 * 2.5 - 2.0) * 1.5, -2);
        // Twelve edges have each got a wall.
        assert_eq!(shop.cells()[2], 6 + 2 * 4 + 12);
    }
}

#[test]
fn cells_that_move_in_one_step_move_their_common_vertices_once() {
    let mut shop = Workshop::cube();
    shop.on_face("MoveFace", TOP, &[number("distance", 0.5)]);
    let map = shop.model.map_at(2);
    let first = corners(&map, face_at(&map, TOP))[0];
    let across = map.alpha(corners(&map, first)[2], 1);
    shop.insert(2, "InsertEdge", &[first, across], &[]);
    assert_eq!(shop.applications(), [1, 1, 1, 2]);
    shop.assert_solid(1.5, 2);
    assert_eq!(extent(&shop), [DVec3::ZERO, dvec3(1.0, 1.5, 1.0)]);
}

#[test]
fn a_frame_that_is_too_wide_is_refused_from_every_dart() {
    for dart in Workshop::cube().map().darts() {
        let mut shop = Workshop::cube();
        let id = shop.add("InsetFace", &[dart], &[number("width", 0.49)]);
        shop.set(id, &[number("width", 0.51)]);
        assert_eq!(shop.message(id).unwrap(), "the frame is too wide for this face");
    }
}

#[test]
fn corners_that_share_edges_are_chamfered_alike() {
    let mut shop = Workshop::cube();
    for corner in [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]] {
        shop.add("BevelCorner", &[vertex_at(shop.map(), corner)], &[number("size", 0.3)]);
    }
    shop.assert_solid(1.0 - 4.0 * 0.3_f64.powi(3) / 6.0, 2);
}

#[test]
fn a_door_stands_on_the_floor_behind_its_wall() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    shop.on_face("Hollow", [0.0, 2.5, 0.0], &[number("floor", 0.2)]);
    shop.on_face("Door", [0.0, 1.25, 1.5], &[]);
    shop.assert_solid(4.0 * 2.5 * 3.0 - 3.5 * 2.3 * 2.5 - 0.9 * 2.0 * 0.25, 0);
    vertex_at(shop.map(), [0.45, 0.2, 1.5]);
}

#[test]
fn a_cut_between_holes_leaves_each_in_its_own_piece() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    let front = |shop: &Workshop| face_holding(shop.map(), [0.0, 0.1, 1.5]);
    for (shift, sill) in [(-1.2, 1.7), (1.2, 0.3)] {
        let place = [number("shift", shift), number("sill", sill), number("height", 0.5)];
        shop.add("Window", &[front(&shop)], &place);
    }
    let at = |x, y| {
        let is_there = |&dart: &Dart| point(shop.map(), dart) == dvec3(x, y, 1.5);
        corners(shop.map(), front(&shop)).into_iter().find(is_there).unwrap()
    };
    let [rising, falling] = [[at(-2.0, 0.0), at(2.0, 2.5)], [at(-2.0, 2.5), at(2.0, 0.0)]];
    let turned = [rising[0], shop.map().alpha(rising[1], 1)];
    for (rule, ends, why) in
        [("InsertEdge", turned, "has holes"), ("CutHoledFace", falling, "meet a hole")]
    {
        let id = shop.attempt(shop.len(), rule, &ends, &[]);
        assert!(shop.message(id).unwrap().contains(why), "{:?}", shop.message(id));
    }
    shop.add("CutHoledFace", &rising, &[]);
    shop.assert_solid((10.0 - 2.0 * 0.4) * 3.0, -2);
    for inside in [[-1.9, 2.4, 1.5], [1.9, 0.1, 1.5]] {
        let piece = outline(shop.map(), face_holding(shop.map(), inside));
        assert_near(area_vector(&piece).length(), 5.0 - 0.4);
    }
}
