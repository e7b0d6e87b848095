//! Faces with many holes, to which a Boolean adds another without writing them anew.

use fastrand::Rng;
use glam::{DVec3, dvec3};
use palimpsest::format;
use palimpsest::gmap::Dart;
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use crate::support::grid::{PLACEMENTS, Placement};
use crate::support::random::seeds;
use crate::support::solids::block;
use crate::support::*;

const COLUMNS: u32 = 6;
const ROWS: u32 = 3;

/// A wall of 14 by 8 by 1, with room for openings on a grid of 2.
struct Wall {
    shop: Workshop,
    placement: Placement,
    /// A dart of its front, at the top.
    front: Dart,
}

impl Wall {
    fn new(placement: Placement) -> Self {
        let mut shop = Workshop::default();
        let start = vector("start", placement.point(dvec3(0.0, 0.0, 0.5)).into());
        let [length, height, thickness] = [("length", 14.0), ("height", 8.0), ("thickness", 1.0)]
            .map(|(name, it)| number(name, it * placement.step));
        let direction = number("direction", placement.degrees);
        shop.add("Wall", &[], &[start, length, height, thickness, direction]);
        let (map, corner) = (shop.map(), placement.point(dvec3(0.0, 8.0, 1.0)));
        let middle = placement.point(dvec3(7.0, 4.0, 1.0));
        let is_front = |&dart: &Dart| {
            point(map, dart).distance(corner) < 1e-6
                && mean(&outline(map, dart)).distance(middle) < 1e-6
        };
        let front = map.darts().find(is_front).unwrap();
        Self { shop, placement, front }
    }

    /// Of 1 by 1. The cells are counted along the rows.
    fn window(&mut self, cell: u32) -> StepId {
        let (shift, sill) =
            (f64::from(cell % COLUMNS) * 2.0 - 5.0, f64::from(cell / COLUMNS) * 2.0);
        let lengths = [("width", 1.0), ("height", 1.0), ("shift", shift), ("sill", sill + 2.0)];
        self.add("Window", &lengths)
    }

    fn add(&mut self, name: &str, lengths: &[(&str, f64)]) -> StepId {
        let scaled = lengths.iter().map(|&(name, it)| number(name, it * self.placement.step));
        self.shop.add(name, &[self.front], &scaled.collect::<Vec<_>>())
    }

    /// The openings have this area in all, and so many of them are holes.
    #[track_caller]
    fn assert_open(&self, area: f64, holes: i64) {
        self.shop.assert_clean((14.0 * 8.0 - area) * self.placement.step.powi(3));
        let [vertices, edges, faces, _] = self.shop.cells();
        assert_eq!((vertices + faces) as i64 - edges as i64, 2 - 2 * holes);
        assert_eq!(self.shop.map().validate(), Ok(()));
        assert_eq!(self.shop.map(), Workshop::of(format::write(&self.shop.history)).map());
    }
}

fn plain_wall(cells: impl IntoIterator<Item = u32>) -> Wall {
    let mut wall = Wall::new(PLACEMENTS[0].1);
    cells.into_iter().for_each(|cell| _ = wall.window(cell));
    wall
}

#[test]
fn windows_in_any_order_give_the_right_solid_before_and_after_edits() {
    for seed in seeds(8) {
        let (mut rng, mut wall) =
            (Rng::with_seed(seed), Wall::new(PLACEMENTS[seed as usize % 4].1));
        let mut cells: Vec<_> = (0..COLUMNS * ROWS).collect();
        rng.shuffle(&mut cells);
        let mut steps: Vec<_> = cells[..6].iter().map(|&cell| wall.window(cell)).collect();
        // It notches the outer loop, so the face is written anew.
        wall.add("Door", &[("width", 1.0), ("height", 1.5), ("shift", 0.0)]);
        steps.extend(cells[6..12].iter().map(|&cell| wall.window(cell)));
        wall.shop.add("PaintFace", &[wall.front], &[]);
        wall.assert_open(13.5, 12);

        wall.shop.set_deleted(steps[rng.usize(..12)], true);
        wall.shop.move_step(steps[rng.usize(..12)], rng.usize(1..wall.shop.len()));
        let painted = wall.shop.painted_areas();
        assert_eq!(painted.len(), 1);
        assert_near(painted[0], (112.0 - 12.5) * wall.placement.step.powi(2));
        wall.assert_open(12.5, 11);
    }
}

#[test]
fn the_last_window_makes_no_more_darts_and_no_longer_name_than_the_third() {
    let mut wall = plain_wall(0..2);
    let mut costs = Vec::new();
    for cell in 2..COLUMNS {
        let newest = |wall: &Wall| wall.shop.map().darts().last().unwrap().number();
        let (before, step) = (newest(&wall), wall.window(cell));
        let name = wall.shop.history.step(step).unwrap().names().next().unwrap();
        costs.push((newest(&wall) - before, name.ids().len()));
    }
    // Four lining faces, and in both faces of the wall a hole and at most two seams.
    assert!(costs.iter().all(|&(darts, ids)| darts <= 32 + 2 * (8 + 8) && ids == 8), "{costs:?}");
}

#[test]
fn no_seam_runs_across_a_window_that_is_added_in_its_way() {
    for cells in [[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0], [0, 5, 2, 4, 1, 3]] {
        let wall = plain_wall(cells);
        let border = outline(wall.shop.map(), wall.front);
        for (from, to) in edges(&border) {
            let is_in_window = |at: DVec3| {
                (1.5..12.5).contains(&at.x)
                    && ((at.x - 1.5) % 2.0 - 0.5).abs() < 0.49
                    && (at.y - 2.5).abs() < 0.49
            };
            let mut along = (0..100).map(|share| from.lerp(to, f64::from(share) / 100.0));
            assert!(!along.any(is_in_window), "{cells:?}: from {from} to {to}");
        }
    }
}

#[test]
fn a_window_may_meet_another_or_swallow_it() {
    let mut wall = plain_wall([0, 2, 3, 5, 17]);
    wall.add("Window", &[("width", 2.0), ("height", 1.0), ("shift", 0.0), ("sill", 2.0)]);
    wall.assert_open(6.0, 4);
    wall.add("Window", &[("width", 2.0), ("height", 2.0), ("shift", -5.0), ("sill", 1.5)]);
    wall.assert_open(9.0, 4);
    wall.window(8);
    wall.assert_open(10.0, 5);
}

#[test]
fn a_face_that_is_parted_later_takes_its_holes_and_its_name_along() {
    let mut wall = plain_wall([0, 1, 4, 5, 11]);
    let paint = wall.shop.add("PaintFace", &[wall.front], &[]);
    let position = wall.shop.len() - 1;
    wall.shop.insert(position, "Box", &[], &block([6.5, -1.0, 0.5], [7.5, 9.0, 2.0]));
    wall.shop.combine_at(position + 1, "Subtract", &[]);
    assert_eq!(wall.shop.status(paint), Status::Applied);
    assert_eq!(wall.shop.painted_areas(), [52.0 - 3.0, 52.0 - 2.0]);
    wall.shop.assert_clean(112.0 - 5.0 - 4.0);
}

#[test]
fn a_corner_of_a_window_is_found_whatever_seams_come_and_go_there() {
    for corner in [[5.5, 2.0], [6.5, 2.0], [5.5, 3.0], [6.5, 3.0]] {
        let mut wall = plain_wall([0, 5, 2]);
        let [x, y] = corner;
        let vertex = vertex_at(wall.shop.map(), [x, y, 1.0]);
        let moved = wall.shop.add("MoveVertex", &[vertex], &[vector("offset", [0.1, 0.0, 0.0])]);
        for cell in [3, 1, 8] {
            let step = wall.window(cell);
            wall.shop.move_step(step, wall.shop.history.position(moved).unwrap());
        }
        assert!(wall.shop.applications().iter().all(|&applications| applications == 1));
        vertex_at(wall.shop.map(), [x + 0.1, y, 1.0]);
    }
}

/// Rounding puts the corners of some windows a hair outside the plane of their wall.
#[test]
fn the_jamb_of_every_window_can_be_chamfered() {
    for seed in seeds(24) {
        let (mut rng, mut shop) = (Rng::with_seed(seed), Workshop::default());
        shop.block([-8.0, 0.0, -0.5], [8.0, 8.0, 0.5]);
        let front = face_holding(shop.map(), [0.0, 0.1, 0.5]);
        let places = [3.0, 0.5, -4.5].map(|shift| (shift, f64::from(rng.u8(1..12)) / 2.0));
        for (shift, sill) in places {
            let sizes = [number("width", 1.0), number("height", 1.5)];
            let place = [number("shift", shift), number("sill", sill)];
            shop.add("Window", &[front], &[sizes, place].concat());
        }
        let (shift, sill) = places[1 + seed as usize % 2];
        let jamb = edge_from(shop.map(), [shift - 0.5, sill, 0.5], [shift - 0.5, sill + 1.5, 0.5]);
        shop.add("ChamferEdge", &[jamb], &[number("size", 0.2)]);
        shop.assert_clean(128.0 - 4.5 - 1.5 * 0.02);
    }
}

#[test]
fn holes_stay_hung_in_a_wall_that_is_turned_between_its_windows() {
    let mut wall = plain_wall([0, 2, 4]);
    wall.shop.add("RotateObject", &[wall.front], &[number("angle", 180.0)]);
    [1, 3, 5, 7].into_iter().for_each(|cell| _ = wall.window(cell));
    wall.assert_open(7.0, 7);
    assert_eq!(wall.shop.cells()[2], 6 + 4 * 7);
}
