//! Random edits of a sketch, after each of which later steps must be where geometry says.
//!
//! The outline is seen whole from its middle, so it never crosses itself. The test keeps its own
//! list of corners, and knows of each wall only whether it is painted or has the door.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec3};

use super::sketching::{GROUND, ground};
use super::*;
use crate::document::sketching::{SketchTarget, Stroke};
use crate::sketch::{PointKey, SegmentKey};

const HEIGHT: f64 = 3.0;

/// A corner, and the wall from there to the next.
#[derive(Clone, Copy, Debug)]
struct Corner {
    key: PointKey,
    angle: f64,
    radius: f64,
    is_painted: bool,
    has_door: bool,
    /// Whether it was added within a wall.
    is_added: bool,
}

struct Building {
    document: Document,
    sketch: StepId,
    middle: DVec2,
    corners: Vec<Corner>,
    random: fastrand::Rng,
}

impl Building {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let count = random.u32(5..9);
        let corner = |at: u32| Corner {
            key: PointKey(at + 1),
            angle: TAU * (f64::from(at) + 0.3 * random.f64()) / f64::from(count),
            radius: 14.0 + 6.0 * random.f64(),
            is_painted: at % 2 == 1,
            has_door: at == 0,
            is_added: false,
        };
        let corners = (0..count).map(corner).collect();
        let middle = if seed.is_multiple_of(4) { DVec2::new(5e5, -5e6) } else { DVec2::ZERO };
        let document = Document::empty();
        let mut building = Self { document, sketch: StepId(1), middle, corners, random };
        building.draw();
        building
    }

    fn draw(&mut self) {
        for wall in 0..self.corners.len() {
            let target = if wall == 0 { GROUND } else { SketchTarget::Step(self.sketch) };
            let ends = [0.0, 1.0].map(|share| self.on_wall(wall, share, 0.0).into());
            self.document.draw(target, Stroke::Line(ends)).unwrap();
        }
        self.document.select(Mode::Face, |_| Dart::new(0));
        let extrude = self.document.run("Extrude");
        self.document.set(extrude, "distance", HEIGHT);
        let top = ground(self.middle.into()).at.with_y(HEIGHT);
        self.document.select(Mode::Face, |map| face_at_place(map, top));
        self.document.run("Hollow");
        for wall in 0..self.corners.len() {
            let Corner { is_painted, has_door, .. } = self.corners[wall];
            let place = self.on_wall(wall, 0.5, 2.5);
            if is_painted || has_door {
                self.document.select(Mode::Face, |map| face_at_place(map, place));
                self.document.run(if has_door { "Door" } else { "PaintFace" });
            }
        }
    }

    fn place(&self, corner: usize) -> DVec3 {
        let Corner { angle, radius, .. } = self.corners[corner % self.corners.len()];
        ground((self.middle + DVec2::from_angle(angle) * radius).into()).at
    }

    fn on_wall(&self, wall: usize, share: f64, height: f64) -> DVec3 {
        let (from, to) = (self.place(wall), self.place(wall + 1));
        (if share == 1.0 { to } else { from + (to - from) * share }) + dvec3(0.0, height, 0.0)
    }

    fn segment_of(&self, wall: usize) -> SegmentKey {
        let sketch = self.document.sketch_view(self.sketch).unwrap().sketch;
        sketch.segments().iter().find(|it| it.ends[0] == self.corners[wall].key).unwrap().key
    }

    fn edit(&mut self) {
        let (at, count) = (self.random.usize(..self.corners.len()), self.corners.len());
        let (own, next) = (self.corners[at], self.corners[(at + 1) % count]);
        let gap = (next.angle - own.angle).rem_euclid(TAU);
        match self.random.u8(..3) {
            0 if !own.has_door && gap > 0.3 => {
                let (segment, middle) = (self.segment_of(at), self.on_wall(at, 0.5, 0.0));
                let key = self.document.add_sketch_point(self.sketch, segment, middle).unwrap();
                let added = Corner { key, angle: own.angle + gap / 2.0, is_added: true, ..own };
                self.corners.insert(at + 1, added);
                self.drag(at + 1);
            }
            1 if own.is_added => {
                self.document.remove_sketch_point(self.sketch, own.key).unwrap();
                self.corners.remove(at);
            }
            _ => self.drag(at),
        }
    }

    fn drag(&mut self, corner: usize) {
        self.corners[corner].radius = 14.0 + 6.0 * self.random.f64();
        let (key, to) = (self.corners[corner].key, self.place(corner));
        self.document.move_sketch_point(self.sketch, key, to.into(), false).unwrap();
        self.document.end_gesture();
    }

    fn check(&mut self, seed: u64) {
        self.document.assert_all_applied();
        let map = self.document.map();
        for (wall, corner) in self.corners.iter().enumerate() {
            let face = face_at_place(&map, self.on_wall(wall, 0.5, 2.5));
            assert_eq!(map.color(face).is_some(), corner.is_painted, "seed {seed}, wall {wall}");
            let is_open = !map.covers(face, self.on_wall(wall, 0.5, 1.0));
            assert_eq!(is_open, corner.has_door, "seed {seed}, wall {wall}");
        }
    }
}

fn face_at_place(map: &GMap, place: DVec3) -> Dart {
    let holds_it = |&face: &Dart| {
        let corners: Vec<_> = outline(map, face).into_iter().map(|it| it - place).collect();
        holds(&corners, DVec3::ZERO)
    };
    map.orbits(SIDE).into_iter().find(holds_it).expect("the wall is where its corners are")
}

#[test]
fn paint_and_doors_stay_on_their_walls_through_random_edits() {
    let seeds = std::env::var("SEEDS").ok().and_then(|it| it.parse().ok()).unwrap_or(12);
    for seed in 0..seeds {
        let mut building = Building::new(seed);
        for _ in 0..12 {
            building.edit();
            building.check(seed);
        }
        building.document.reopened();
    }
}

/// Rooms side by side, each raised to a height of its own, while their partitions are moved and
/// their outer walls gain corners.
#[test]
fn each_room_keeps_its_height_through_random_edits() {
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut document = Document::empty();
        let sketch = document.rectangle(GROUND, [[0.0, 0.0], [40.0, 4.0]].map(ground));
        let mut walls = [0.0, 10.0, 20.0, 30.0, 40.0];
        for &x in &walls[1..4] {
            let stroke = Stroke::Line([[x, 0.0], [x, 4.0]].map(ground));
            document.draw(SketchTarget::Step(sketch), stroke).unwrap();
        }
        for room in 0..4 {
            document.extrude([10.0 * f64::from(room) + 5.0, 0.0, -2.0], f64::from(room + 1));
        }
        for _ in 0..10 {
            let wall = random.usize(1..4);
            if random.bool() {
                walls[wall] = 10.0 * wall as f64 + 8.0 * random.f64() - 4.0;
                let partition = SegmentKey(4 + wall as u32);
                document
                    .move_sketch_segment(sketch, partition, dvec3(walls[wall], 0.0, 0.0))
                    .unwrap();
            } else {
                let view = document.sketch_view(sketch).unwrap();
                let level =
                    view.segments().into_iter().filter(|(_, it)| (it[0].z - it[1].z).abs() < 1e-9);
                let (segment, ends) = random.choice(level.collect::<Vec<_>>()).unwrap();
                document.add_sketch_point(sketch, segment, ends[0].lerp(ends[1], 0.37)).unwrap();
            }
            document.end_gesture();
            document.assert_all_applied();
            let volume = (1..)
                .zip(walls.windows(2))
                .map(|(height, it)| f64::from(height) * 4.0 * (it[1] - it[0]));
            assert_near(enclosed(&document.map()), volume.sum());
        }
    }
}
