//! Openings, columns, floors, storeys and vaults on plain boxes, against volumes known by hand.

use std::f64::consts::PI;

use glam::{DVec3, dvec3};
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::solids::measure;
use crate::support::*;

/// Around the origin, and at survey coordinates.
const PLACES: [DVec3; 2] = [DVec3::ZERO, dvec3(500_000.0, 52.0, 5_000_000.0)];

/// A wall along X that is 10 long, 3 high and 0.5 thick, with its front at z = 0.
fn wall(origin: DVec3) -> (Workshop, StepId) {
    let mut shop = Workshop::default();
    let start = vector("start", (origin + dvec3(0.0, 0.0, -0.25)).into());
    let sizes = [start, number("length", 10.0), number("height", 3.0), number("thickness", 0.5)];
    let id = shop.add("Wall", &[], &sizes);
    (shop, id)
}

/// Walls 0.5 thick and 3 high, around a room of 5 by 3 that begins at (0.5, 0, 0.5).
fn room() -> (Workshop, StepId) {
    let mut shop = Workshop::default();
    let id = shop.block([0.0; 3], [6.0, 3.0, 4.0]);
    shop.at("Hollow", [1.0, 3.0, 1.0], &[number("thickness", 0.5)]);
    (shop, id)
}

const ROOM_WALLS: f64 = (24.0 - 15.0) * 3.0;
const FRONT: [f64; 3] = [0.1, 2.9, 0.0];

/// The lowest and the highest corner of each solid, in the order of their making.
fn extents(map: &GMap) -> Vec<[DVec3; 2]> {
    let extent = |dart: Dart| {
        let points: Vec<_> = map.orbit(dart, VOLUME).into_iter().map(|it| point(map, it)).collect();
        [DVec3::min, DVec3::max].map(|end| points.iter().copied().reduce(end).unwrap())
    };
    map.orbits(VOLUME).into_iter().map(extent).collect()
}

#[track_caller]
fn assert_extent(found: [DVec3; 2], wanted: [[f64; 3]; 2]) {
    let is_near = |end: usize| found[end].distance(wanted[end].into()) < 1e-6;
    assert!(is_near(0) && is_near(1), "{found:?} is not {wanted:?}");
}

#[test]
fn an_opening_keeps_its_distance_from_the_corner_that_it_is_measured_from() {
    for (from, jambs) in [("left", [2.0, 2.0]), ("right", [6.9, 10.9]), ("middle", [6.45, 8.45])] {
        for (name, head) in [("Door", 2.0), ("Window", 2.0)] {
            let (mut shop, wall) = wall(DVec3::ZERO);
            let place = [word("measured_from", from), number("shift", 2.0), number("width", 1.1)];
            shop.at(name, FRONT, &place);
            for (length, jamb) in [10.0, 14.0].into_iter().zip(jambs) {
                shop.set(wall, &[number("length", length)]);
                edge_from(shop.map(), [jamb, head, 0.0], [jamb + 1.1, head, 0.0]);
            }
        }
    }
}

#[test]
fn left_is_as_seen_from_the_picked_side() {
    let (mut shop, _) = wall(DVec3::ZERO);
    let place = [word("measured_from", "left"), number("shift", 2.0), number("sill", 0.5)];
    shop.at("Door", [0.1, 2.9, -0.5], &place);
    edge_from(shop.map(), [8.0, 0.5, 0.0], [7.1, 0.5, 0.0]);
    shop.assert_clean(15.0 - 0.9 * 2.0 * 0.5);
}

#[test]
fn a_slot_is_placed_from_a_corner_and_in_height() {
    let (mut shop, _) = wall(DVec3::ZERO);
    let upright = [number("direction", 90.0), word("measured_from", "right"), number("shift", 1.0)];
    let slot = shop.at("Slot", FRONT, &upright);
    edge_from(shop.map(), [8.7, 3.0, -0.2], [9.0, 3.0, -0.2]);
    shop.assert_clean(15.0 - 0.3 * 0.2 * 3.0);
    shop.set(slot, &[number("direction", 0.0), number("rise", 1.0)]);
    edge_from(shop.map(), [0.0, 2.35, -0.2], [0.0, 2.65, -0.2]);
}

#[test]
fn a_row_has_an_opening_in_the_middle_of_each_equal_bay() {
    for origin in PLACES {
        let (mut shop, wall) = wall(origin);
        let front = shop
            .map()
            .orbits(SIDE)
            .into_iter()
            .find(|&side| outline(shop.map(), side).iter().all(|corner| corner.z == origin.z));
        let row = shop.add("OpeningRow", &[front.unwrap()], &[number("count", 4.0)]);
        for length in [10.0, 16.0] {
            shop.set(wall, &[number("length", length)]);
            shop.assert_clean(length * 1.5 - 4.0 * 0.8 * 0.5);
            for bay in 0..4 {
                let jamb = origin + dvec3((f64::from(bay) + 0.5) * length / 4.0 - 0.4, 1.0, 0.0);
                edge_from(shop.map(), jamb.into(), (jamb + DVec3::X * 0.8).into());
            }
        }
        shop.set(row, &[number("spacing", 1.0), number("shift", 2.0), number("sill", 0.0)]);
        vertex_at(shop.map(), (origin + dvec3(8.0 + 2.0 - 1.5 - 0.4, 0.0, 0.0)).into());
    }
}

#[test]
fn the_second_sill_of_a_row_stays_the_second() {
    let (mut shop, _) = wall(DVec3::ZERO);
    let row = shop.at("OpeningRow", FRONT, &[]);
    let paint = shop.at("PaintFace", [5.0, 1.0, -0.2], &[]);
    shop.set(row, &[number("count", 5.0), flag("arched")]);
    assert_eq!(shop.painted_areas(), [0.4]);
    assert!(shop.color_at([3.0, 1.0, -0.2]).is_some());
    shop.set(row, &[number("count", 1.0)]);
    assert_eq!(shop.status(paint), Status::Lost);
}

#[test]
fn a_row_that_does_not_fit_is_refused_whole() {
    let (mut shop, _) = wall(DVec3::ZERO);
    let row = shop.at("OpeningRow", FRONT, &[]);
    for (arguments, cause) in [
        ([number("count", 13.0), number("spacing", 0.0)], "no wall between them"),
        ([number("count", 3.0), number("spacing", 6.0)], "misses its face"),
    ] {
        shop.set(row, &arguments);
        assert!(shop.message(row).unwrap().contains(cause), "{:?}", shop.message(row));
        assert_near(measure(shop.map()).0, 15.0);
    }
}

#[test]
fn a_colonnade_stands_on_a_top_or_before_a_wall_from_every_dart_of_its_edge() {
    for (level, z) in [(0.4, 3.0 - 0.21), (0.0, 3.0 + 0.21)] {
        let platform = || {
            let mut shop = Workshop::default();
            shop.block([0.0; 3], [8.42, 0.4, 3.0]);
            shop
        };
        let shop = platform();
        let edge = edge_from(shop.map(), [0.0, level, 3.0], [8.42, level, 3.0]);
        for dart in shop.map().orbit(edge, EDGE) {
            let mut shop = platform();
            shop.add("Colonnade", &[dart], &[]);
            let found = extents(shop.map());
            assert_eq!(found.len(), 7);
            let mut feet: Vec<_> =
                found[1..6].iter().map(|[low, high]| low.midpoint(*high).with_y(low.y)).collect();
            feet.sort_by(|a, b| a.x.total_cmp(&b.x));
            for (foot, x) in feet.into_iter().zip([0.21, 2.21, 4.21, 6.21, 8.21]) {
                assert!(foot.distance(dvec3(x, level, z)) < 1e-9, "{foot}");
            }
            assert_extent(found[6], [[0.0, level + 2.5, z - 0.21], [8.42, level + 2.75, z + 0.21]]);
        }
    }
}

#[test]
fn a_portico_follows_the_length_and_the_height_of_its_wall() {
    let (mut shop, wall) = wall(DVec3::ZERO);
    let portico = shop.at("Portico", FRONT, &[]);
    let fall = 2.2 * 15_f64.to_radians().tan();
    for (length, height) in [(10.0, 3.0), (13.0, 4.0)] {
        shop.set(wall, &[number("length", length), number("height", height)]);
        let (found, eaves) = (extents(shop.map()), height - 0.1 - fall);
        assert_eq!(found.len(), 9);
        assert_extent(found[8], [[0.0, -0.2, 0.0], [length, 0.0, 2.2]]);
        for (place, [low, high]) in found[1..6].iter().enumerate() {
            let x = 0.382 + (length - 0.764) * place as f64 / 4.0;
            assert!(low.midpoint(*high).distance(dvec3(x, (eaves - 0.2) / 2.0, 1.818)) < 1e-9);
        }
        assert_extent(found[6], [[0.2, eaves - 0.2, 0.0], [length - 0.2, eaves, 2.0]]);
        assert_extent(found[7], [[0.0, eaves, 0.0], [length, height - 0.1, 2.2]]);
        edge_from(shop.map(), [0.0, height - 0.1, 0.0], [length, height - 0.1, 0.0]);
    }
    shop.set(wall, &[number("direction", 33.0)]);
    assert_eq!(shop.message(portico), None);
    shop.set(portico, &[number("count", 60.0)]);
    assert!(shop.message(portico).unwrap().contains("would touch"));
}

#[test]
fn a_floor_lies_under_its_walls_or_between_them() {
    let (mut shop, block) = room();
    shop.at("Door", FRONT, &[]);
    let (floor, walls) = (shop.at("Floor", FRONT, &[]), ROOM_WALLS - 0.9);
    shop.assert_clean(walls + 24.0 * 0.2);
    assert_extent(extents(shop.map())[1], [[0.0, -0.2, 0.0], [6.0, 0.0, 4.0]]);
    shop.set(floor, &[number("level", 2.5)]);
    shop.assert_clean(walls + 15.0 * 0.2);
    shop.set(floor, &[number("level", 0.2)]);
    shop.assert_clean(walls + (15.0 + 0.45) * 0.2);
    shop.set(block, &[number("width", 8.0)]);
    shop.assert_clean(walls + 6.0 + (21.0 + 0.45) * 0.2);

    let (mut shop, _) = wall(DVec3::ZERO);
    let floor = shop.attempt(1, "Floor", &[Dart::new(0)], &[]);
    assert_eq!(shop.message(floor).unwrap(), "these walls enclose no room");
}

#[test]
fn a_storey_carries_the_roof_whether_it_comes_after_that_or_before() {
    let (mut shop, _) = room();
    let roof = shop.at("Roof", [0.1, 3.0, 0.1], &[number("pitch", 45.0), number("overhang", 0.0)]);
    shop.at("PaintFace", [3.0, 4.0, 1.0], &[]);
    let (roof_volume, storey_volume) = (4.0 * 4.0 * 2.0 / 3.0 + 8.0, 9.0 * 2.8 + 15.0 * 0.2);
    let assert_storeys = |shop: &Workshop, count: f64| {
        shop.assert_clean(ROOM_WALLS + roof_volume + count * storey_volume);
        assert!(shop.color_at([3.0, 4.0 + count * 2.8, 1.0]).is_some());
    };
    let first = shop.at("Storey", FRONT, &[]);
    assert_storeys(&shop, 1.0);
    let second = shop.at("Storey", [0.1, 4.0, 0.0], &[]);
    assert_storeys(&shop, 2.0);
    shop.move_step(first, shop.history.position(roof).unwrap());
    assert_storeys(&shop, 2.0);
    shop.set_deleted(second, true);
    assert_storeys(&shop, 1.0);
    shop.at("Storey", FRONT, &[]);
    assert_storeys(&shop, 2.0);
}

#[test]
fn a_window_upstairs_stays_in_its_wall() {
    let (mut shop, block) = room();
    shop.at("Storey", FRONT, &[]);
    shop.at("Window", [0.1, 4.0, 0.0], &[]);
    shop.set(block, &[number("height", 4.0), number("depth", 6.0)]);
    edge_from(shop.map(), [2.6, 5.0, -1.0], [3.4, 5.0, -1.0]);
}

#[test]
fn a_vault_fills_its_room_from_its_arch_up_to_the_top_of_the_walls() {
    let arch = |radius: f64| 8.0 * radius * radius * (PI / 16.0).sin();
    let (mut shop, block) = room();
    shop.at("Roof", [0.1, 3.0, 0.1], &[]);
    let rest = measure(shop.map()).0;
    let vault = shop.at("RoomVault", [1.0, 1.0, 0.5], &[]);
    shop.assert_clean(rest + 5.0 * (3.0 * 1.7 - arch(1.5)));
    assert_extent(extents(shop.map())[2], [[0.5, 1.3, 0.5], [5.5, 3.0, 3.5]]);
    shop.set(vault, &[flag("crosswise"), number("rise", 0.5)]);
    shop.assert_clean(rest + 3.0 * (5.0 * 1.45 - arch(2.5) / 2.0));
    for form in ["groin", "dome"] {
        shop.set(vault, &[word("form", form)]);
        assert_eq!((shop.message(vault), solids::fault(shop.map())), (None, None));
    }
    shop.set(vault, &[word("form", "barrel"), number("rise", 2.0)]);
    assert!(shop.message(vault).unwrap().contains("needs walls 5.20 high, and these are 3.00"));

    // It springs from the picked wall even once that is the shorter one.
    shop.set(vault, &[number("rise", 1.0), ("crosswise", palimpsest::gmap::Value::Boolean(false))]);
    shop.set(block, &[number("width", 3.0)]);
    edge_from(shop.map(), [2.0, 2.8, 2.0], [4.0, 2.8, 2.0]);

    let outside = face_holding(shop.map(), [3.0, 1.0, 0.0]);
    let vault = shop.attempt(shop.len(), "RoomVault", &[outside], &[]);
    assert!(shop.message(vault).unwrap().contains("bounds no room"));
}

#[test]
fn an_apse_is_half_a_ring_under_half_a_dome_and_its_wall_is_opened() {
    let (mut shop, _) = wall(DVec3::ZERO);
    shop.at("Apse", FRONT, &[word("measured_from", "left"), number("shift", 1.0)]);
    // Half of a polygon with 24 sides around a circle, and five frustums on that.
    let half_round = |radius: f64| 12.0 * (PI / 24.0).tan() * radius * radius;
    let frustum = |course: i32| {
        let [(low, a), (high, b)] =
            [course, course + 1].map(|it| (f64::from(it) * PI / 10.0).sin_cos());
        (high - low) * (a * a + a * b + b * b) / 3.0
    };
    let filled =
        |radius: f64| half_round(radius) * (1.2 + radius * (0..5).map(frustum).sum::<f64>());
    let opening = 1.8 * 1.2 + 5.0 * 0.81 * (PI / 10.0).sin();
    shop.assert_clean(15.0 - 0.5 * opening + filled(1.2) - filled(0.9));
    assert_eq!(shop.cells()[3], 2);
    assert!(extents(shop.map()).iter().any(|it| it[1].distance(dvec3(3.1, 2.4, 1.2)) < 1e-9));
}
