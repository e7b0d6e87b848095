//! Hidden lines against ray casting, on boxes whose geometry the tests know by themselves.

use fastrand::Rng;
use glam::{DQuat, DVec2, DVec3, dvec3};

use super::frame::Frame;
use super::{Drawing, Key};
use crate::cancel::Cancel;
use crate::history::Certainty;
use crate::objects::Objects;
use crate::support::random::seeds;
use crate::support::{Workshop, assert_near, number, vector};
use crate::view::{Bearing, Fill, Projection};

#[derive(Clone, Copy, Debug)]
struct Block {
    center: DVec3,
    half: DVec3,
    turn: DQuat,
}

impl Block {
    fn corner(&self, bits: usize) -> DVec3 {
        let sign = |bit: usize| if bits & bit == 0 { -1.0 } else { 1.0 };
        self.center + self.turn * (self.half * dvec3(sign(1), sign(2), sign(4)))
    }

    /// Where a line enters and leaves, and the normal where it enters.
    fn pierced(&self, from: DVec3, direction: DVec3) -> Option<(f64, f64, DVec3)> {
        let [from, direction] = [from - self.center, direction].map(|it| self.turn.inverse() * it);
        let [first, second] = [-self.half, self.half].map(|side| (side - from) / direction);
        let (enters, leaves) = (first.min(second), first.max(second).min_element());
        let axis = enters.max_position();
        let normal = self.turn * DVec3::AXES[axis] * -direction[axis].signum();
        (enters[axis] < leaves).then_some((enters[axis], leaves, normal))
    }
}

fn objects_of(blocks: &[Block]) -> Objects {
    const FACES: [[usize; 4]; 6] =
        [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let mut text = format!("OFF\n{} {} 0\n", 8 * blocks.len(), 6 * blocks.len());
    for corner in blocks.iter().flat_map(|block| (0..8).map(|bits| block.corner(bits))) {
        text += &format!("{} {} {}\n", corner.x, corner.y, corner.z);
    }
    for first in (0..blocks.len()).map(|block| 8 * block) {
        for face in FACES {
            text += &format!("4 {}\n", face.map(|it| (first + it).to_string()).join(" "));
        }
    }
    let shop = Workshop::of(text);
    Objects::read(&shop.model, shop.map())
}

/// Half of the scenes are on a grid, so that many faces are flush. Some are turned and far away.
fn scene(rng: &mut Rng) -> (Vec<Block>, Projection) {
    let is_on_grid = rng.bool();
    let angle = if rng.bool() { 0.0 } else { 360.0 * rng.f64() };
    let site = if rng.u8(..4) == 0 { dvec3(500_000.0, 100.0, -5_400_000.0) } else { DVec3::ZERO };
    let whole = DQuat::from_rotation_y(-f64::to_radians(angle));
    let mut blocks = Vec::new();
    for _ in 0..rng.usize(2..8) {
        let mut any = || DVec3::from_array(std::array::from_fn(|_| rng.f64()));
        let (low, size, spin) = (any() * 4.0, any() * 3.0 + 1.0, any() * 3.0);
        let (low, size, turn) = match is_on_grid {
            true => (low.floor(), size.floor(), DQuat::IDENTITY),
            false => (low, size, DQuat::from_scaled_axis(spin)),
        };
        let center = site + whole * (low + size / 2.0);
        blocks.push(Block { center, half: size / 2.0, turn: whole * turn });
    }
    let along_grid = Bearing::new(angle + 90.0 * f64::from(rng.u8(..4)));
    let bearing = if rng.bool() { along_grid } else { Bearing::new(360.0 * rng.f64()) };
    let middle = blocks[0].center;
    let projection = match rng.u8(..4) {
        0 => Projection::Plan { height: middle.y },
        1 => Projection::Section { x: middle.x, z: middle.z, looking: bearing },
        2 => Projection::Elevation { from: bearing },
        _ => Projection::Axonometric { from: bearing.turned(45.0), tilt: 160.0 * rng.f64() - 80.0 },
    };
    (blocks, projection)
}

/// What the eye meets at a point of the sheet.
#[derive(Clone, Copy, Debug)]
enum Seen {
    Nothing,
    Cut,
    /// A plane, by its normal and its distance from the middle of the scene.
    Face(DVec3, f64),
}

impl Seen {
    fn is_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Nothing, Self::Nothing) | (Self::Cut, Self::Cut) => true,
            (Self::Face(a, near), Self::Face(b, far)) => {
                a.distance(b) < 1e-6 && (near - far).abs() < 1e-6
            }
            _ => false,
        }
    }
}

struct Eye<'a> {
    blocks: &'a [Block],
    frame: Frame,
    center: DVec3,
}

impl Eye<'_> {
    fn at(&self, point: DVec2) -> Seen {
        let rows = DVec3::AXES.map(|axis| self.frame.turn(axis));
        let to_model = glam::DMat3::from_cols(rows[0], rows[1], rows[2]).transpose();
        let depth = self.frame.cut.map_or(50.0, |cut| cut + 1e-7);
        let from = self.center + to_model * (point - self.frame.offset()).extend(depth);
        let direction = to_model * DVec3::NEG_Z;
        let hits = self.blocks.iter().filter_map(|block| block.pierced(from, direction));
        match hits.filter(|hit| hit.1 > 0.0).min_by(|a, b| a.0.total_cmp(&b.0)) {
            None => Seen::Nothing,
            Some((enters, ..)) if enters < 0.0 => Seen::Cut,
            Some((enters, _, normal)) => {
                Seen::Face(normal, (from - self.center + direction * enters).dot(normal))
            }
        }
    }
}

fn distance_to(point: DVec2, [from, to]: [DVec2; 2]) -> f64 {
    let share = (point - from).dot(to - from) / from.distance_squared(to);
    point.distance(from.lerp(to, share.clamp(0.0, 1.0)))
}

#[test]
fn lines_are_drawn_exactly_where_rays_on_their_two_sides_meet_different_planes() {
    let (mut lines_checked, mut changes_checked) = (0, 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let (blocks, projection) = scene(rng);
        let objects = objects_of(&blocks);
        let drawing = Drawing::new(&objects, projection, Fill::Plain, &Cancel::default()).unwrap();
        assert!(drawing.cut_lines.is_empty(), "seed {seed}");
        let extent = objects.extent();
        let eye =
            Eye { blocks: &blocks, frame: Frame::new(projection, extent), center: extent.center() };
        let closed = drawing.cut.rings().map(|ring| [&ring[..], &ring[..1]].concat());
        let polylines: Vec<_> = drawing.lines.iter().cloned().chain(closed).collect();
        let segments: Vec<_> =
            polylines.iter().flat_map(|it| it.windows(2)).map(|it| [it[0], it[1]]).collect();

        for (index, &[from, to]) in
            segments.iter().enumerate().filter(|(_, it)| it[0].distance(it[1]) > 0.02)
        {
            let point = from.lerp(to, 0.1 + 0.8 * rng.f64());
            let aside = (to - from).perp().normalize() * 5e-5;
            let [left, right] = [point + aside, point - aside].map(|it| eye.at(it));
            assert!(!left.is_like(right), "seed {seed}: a needless line at {point}, in {left:?}");
            let is_twin = |&[a, b]: &[DVec2; 2]| {
                [a, b].iter().all(|&end| (end - from).dot(aside).abs() < 5e-11)
            };
            let mut later = segments[index + 1..].iter().filter(|it| is_twin(it));
            assert!(
                later.all(|&it| distance_to(point, it) > 1e-6),
                "seed {seed}: twice at {point}"
            );
            lines_checked += 1;
        }

        for _ in 0..100 {
            let mut any = || {
                drawing.bounds.low - 0.5
                    + (drawing.bounds.size() + 1.0) * DVec2::new(rng.f64(), rng.f64())
            };
            let (mut near, mut far) = (any(), any());
            let here = eye.at(near);
            if here.is_like(eye.at(far)) {
                continue;
            }
            for _ in 0..24 {
                let middle = near.midpoint(far);
                *(if here.is_like(eye.at(middle)) { &mut near } else { &mut far }) = middle;
            }
            let gap = segments.iter().map(|&it| distance_to(near, it)).fold(f64::MAX, f64::min);
            assert!(gap < 1e-3, "seed {seed}: no line within {gap} of {near}");
            changes_checked += 1;
        }
    }
    assert!(lines_checked > 1000 && changes_checked > 1000);
}

fn drawn(shop: &Workshop, projection: Projection, fill: Fill) -> Drawing {
    let objects = Objects::read(&shop.model, shop.map());
    Drawing::new(&objects, projection, fill, &Cancel::default()).unwrap()
}

fn length(polylines: &[Vec<DVec2>]) -> f64 {
    polylines.iter().flat_map(|it| it.windows(2)).map(|ends| ends[0].distance(ends[1])).sum()
}

const FROM_THE_SOUTH: Projection = Projection::Elevation { from: Bearing::SOUTH };

#[test]
fn a_round_column_has_its_outline_and_a_six_sided_one_its_edges_too() {
    for (sides, uprights) in [(24.0, 2.0), (12.0, 2.0), (6.0, 4.0)] {
        let mut shop = Workshop::default();
        shop.add(
            "Prism",
            &[],
            &[number("sides", sides), number("radius", 1.0), number("height", 3.0)],
        );
        let drawing = drawn(&shop, Projection::Elevation { from: Bearing::new(7.0) }, Fill::Plain);
        let expected = 2.0 * drawing.bounds.size().x + 3.0 * uprights;
        assert!((length(&drawing.lines) - expected).abs() < 1e-3, "{sides} sides");
    }
}

#[test]
fn a_low_roof_keeps_its_hips() {
    let shop = Workshop::of(
        "OFF\n5 5 0\n0 0 0\n8 0 0\n8 0 8\n0 0 8\n4 0.5 4\n4 0 1 2 3\n3 1 0 4\n3 2 1 4\n3 3 2 4\n3 0 3 4\n",
    );
    let drawing = drawn(&shop, Projection::Plan { height: 9.0 }, Fill::Plain);
    assert!((length(&drawing.lines) - (32.0 + 16.0 * 2f64.sqrt())).abs() < 1e-3);
}

#[test]
fn an_open_surface_is_cut_in_a_line_and_not_filled() {
    let shop = Workshop::of(
        "OFF\n6 2 0\n0 0 0\n3 0 0\n3 0 4\n0 2 0\n3 2 0\n3 2 4\n4 0 1 4 3\n4 1 2 5 4\n",
    );
    let drawing = drawn(&shop, Projection::Plan { height: 1.0 }, Fill::Plain);
    assert!(drawing.cut.is_empty() && drawing.fills.is_empty() && drawing.warnings.len() == 1);
    assert_near(length(&drawing.cut_lines), 7.0);
}

#[test]
fn the_faces_that_are_seen_have_the_fill_of_their_object() {
    let mut shop = Workshop::default();
    let mut block = |center, width, certainty| {
        let id = shop.add(
            "Box",
            &[],
            &[vector("center", center), number("width", width), number("height", 2.0)],
        );
        shop.history.step_mut(id).unwrap().evidence.certainty = Some(certainty);
        shop.model.update(&shop.history);
    };
    // The second stands in front of the first, and the third is flush with it and overlaps it by 1.
    block([0.0, 0.0, 0.0], 6.0, Certainty::Attested);
    block([-1.0, 1.0, 5.0], 2.0, Certainty::Inferred);
    block([4.0, 0.0, 0.0], 4.0, Certainty::Conjectural);
    let drawing = drawn(&shop, FROM_THE_SOUTH, Fill::Certainty);
    assert_eq!(drawing.fills.len(), 3);
    for ((key, region), (certainty, area)) in
        drawing.fills.iter().zip(Certainty::ALL.into_iter().zip([10.0, 4.0, 6.0]))
    {
        assert!(
            *key == Key::Certainty(certainty) && (region.area() - area).abs() < 1e-4,
            "{key:?}"
        );
    }
    // The flush joint is drawn only where it parts two fills.
    let plain = drawn(&shop, FROM_THE_SOUTH, Fill::Plain);
    assert!((length(&plain.lines) - 28.0).abs() < 1e-3);
    assert!((length(&drawing.lines) - 30.0).abs() < 1e-3);
}

#[test]
fn a_large_cut_hides_all_that_is_under_it() {
    // A lattice of 11 walls by 11, on a floor. Only the floor's outline is seen beside the cut.
    let block = |center, half| Block { center, half, turn: DQuat::IDENTITY };
    let mut blocks = vec![block(dvec3(0.0, -1.0, 0.0), dvec3(7.0, 0.25, 7.0))];
    for place in (-5..=5).map(f64::from) {
        blocks.push(block(DVec3::X * place, dvec3(0.1, 1.0, 6.0)));
        blocks.push(block(DVec3::Z * place, dvec3(6.0, 1.0, 0.1)));
    }
    let plan = Projection::Plan { height: 0.5 };
    let drawing =
        Drawing::new(&objects_of(&blocks), plan, Fill::Plain, &Cancel::default()).unwrap();
    assert!((drawing.cut.area() - (22.0 * 2.4 - 121.0 * 0.04)).abs() < 1e-6);
    assert!((length(&drawing.lines) - 56.0).abs() < 1e-3);
}
