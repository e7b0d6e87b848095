//! Walls along sketches, against volumes and areas known by hand, and their names through edits.

use std::f64::consts::PI;

use fastrand::Rng;
use glam::{DVec2, DVec3, dvec2, dvec3};
use palimpsest::gmap::Dart;
use palimpsest::naming::StepId;

use crate::support::drawing::Drawing;
use crate::support::solids::{face_count, fault, measure};
use crate::support::*;

const WING: [[f64; 2]; 6] = [[0., 0.], [12., 0.], [12., 4.5], [4.5, 4.5], [4.5, 9.], [0., 9.]];
const WING_AREA: f64 = 4.5 * (12.0 + 4.5);
const WING_PERIMETER: f64 = 42.0;
const ROOM: [[f64; 2]; 4] = [[0., 0.], [8., 0.], [8., 5.], [0., 5.]];
/// Of walls 0.5 thick within that.
const ROOM_WALLS: f64 = 40.0 - 28.0;

/// Walls 0.5 thick and 2 high, unless the arguments say otherwise.
fn add_walls(shop: &mut Workshop, drawing: &Drawing, arguments: Arguments<'_>) -> [StepId; 2] {
    let sketch = shop.sketch(drawing);
    let sizes = [number("thickness", 0.5), number("height", 2.0)];
    let newest = shop.map().darts().last().unwrap();
    [sketch, shop.attempt(shop.len(), "Walls", &[newest], &[&sizes, arguments].concat())]
}

fn walls(drawing: &Drawing, arguments: Arguments<'_>) -> (Workshop, StepId) {
    let mut shop = Workshop::default();
    let [sketch, _] = add_walls(&mut shop, drawing, arguments);
    (shop, sketch)
}

/// Checks the drawing as it is, turned, and turned at survey coordinates.
#[track_caller]
fn assert_plan(drawing: &Drawing, side: &str, area: f64, faces: usize) {
    for (degrees, shift) in [(0.0, DVec2::ZERO), (31.0, DVec2::ONE), (117.0, dvec2(5e5, -5e6))] {
        let (shop, _) = walls(&drawing.placed(degrees, shift), &[word("side", side)]);
        shop.assert_clean(2.0 * area);
        assert_eq!((shop.cells()[3], face_count(shop.map())), (1, faces), "{side} at {degrees}°");
    }
}

#[test]
fn walls_stand_inside_their_outline_on_it_or_outside_it() {
    let mut clockwise = WING;
    clockwise.reverse();
    for drawing in [WING, clockwise].map(|corners| Drawing::default().ring(&corners)) {
        for (side, corners) in [("inside", -1.0), ("centered", 0.0), ("outside", 1.0)] {
            assert_plan(&drawing, side, WING_PERIMETER * 0.5 + corners, 14);
        }
    }
    let (shop, _) = walls(&Drawing::default().ring(&WING), &[]);
    assert_near(measure(shop.map()).1, 2.0 * 20.0 + 2.0 * (42.0 + 38.0));
    edge_from(shop.map(), [0.0, 2.0, 0.0], [12.0, 2.0, 0.0]);
}

#[test]
fn corners_are_mitred_at_any_angle() {
    for degrees in [20.0_f64, 45.0, 89.0, 135.0, 179.0, 179.999] {
        let far = DVec2::from_angle(degrees.to_radians()) * 9.0;
        let drawing = Drawing::default().line(&[[9.0, 0.0], [0.0, 0.0], far.into()]);
        let mitre = 0.25 / (degrees.to_radians() / 2.0).tan();
        for (side, area) in [("inside", 9.0), ("left", 9.0 + mitre), ("right", 9.0 - mitre)] {
            assert_plan(&drawing, side, area, 8);
        }
    }
}

#[test]
fn a_very_sharp_corner_stays_within_its_outline_or_is_cut_off() {
    let drawing = Drawing::default().ring(&[[0.0, 0.0], [40.0, 0.0], [40.0, 3.0]]);
    let inradius = 120.0 / (43.0 + 1609_f64.sqrt());
    assert_plan(&drawing, "inside", 60.0 * (1.0 - (1.0 - 0.5 / inradius).powi(2)), 8);
    let (shop, _) = walls(&drawing, &[word("side", "centered")]);
    assert_eq!(fault(shop.map()), None);
    assert!(shop.map().darts().all(|dart| point(shop.map(), dart).x > -0.3));
}

#[test]
fn partitions_meet_and_cross_without_seams() {
    let room = || Drawing::default().ring(&ROOM);
    let parted = room().line(&[[3.0, 0.0], [3.0, 5.0]]);
    assert_plan(&parted, "inside", ROOM_WALLS + 2.0, 14);
    assert_plan(&parted, "outside", 14.0 + 2.5, 14);
    assert_plan(&parted.line(&[[0.0, 2.0], [8.0, 2.0]]), "inside", ROOM_WALLS + 2.0 + 3.25, 22);
    let slanted = room().line(&[[2.0, 0.0], [5.75, 5.0]]);
    assert_plan(&slanted, "inside", ROOM_WALLS + 2.5, 14);
    assert_plan(&slanted, "outside", 14.0 + 3.125, 14);
    assert_plan(&slanted, "centered", 13.0 + 4.5 * 0.625, 14);
    assert_plan(&room().line(&[[3.0, 0.0], [3.0, 3.0]]), "inside", ROOM_WALLS + 1.25, 14);
    assert_plan(&room().line(&[[3.0, 0.0], [6.0, -4.0]]), "inside", ROOM_WALLS + 2.5, 14);

    let (thin, _) = walls(&room().line(&[[3.0, 0.0], [3.0, 5.0]]), &[number("partitions", 0.1)]);
    thin.assert_clean(2.0 * (ROOM_WALLS + 0.4));
}

#[test]
fn a_partition_may_leave_from_an_inner_corner() {
    let drawing = Drawing::default().ring(&WING).line(&[[4.5, 4.5], [0.0, 4.5]]);
    assert_plan(&drawing, "inside", 20.0 + 3.5 * 0.5, 18);
    // One that is nearly in line with the outer wall keeps its thickness all the way.
    let slanted = Drawing::default().ring(&WING).line(&[[4.5, 4.5], [0.0, 3.9]]);
    assert_plan(&slanted, "inside", 20.0 + 3.5 * 0.5 * 0.6_f64.hypot(4.5) / 4.5, 18);
}

#[test]
fn open_lines_cross_and_end_square() {
    let cross = Drawing::default().line(&[[-3., 0.], [3., 0.]]).line(&[[0., -2.], [0., 2.]]);
    assert_plan(&cross, "inside", 5.0 - 0.25, 14);
    let (apart, _) = walls(&cross.line(&[[5.0, 0.0], [6.0, 0.0]]), &[]);
    apart.assert_clean(2.0 * 5.25);
    assert_eq!(apart.cells()[3], 2);
}

#[test]
fn a_curved_wall_has_its_thickness_at_each_facet() {
    let within = |apothem: f64| 32.0 * (PI / 32.0).tan() * apothem * apothem;
    let apothem = 3.0 * (PI / 32.0).cos();
    let round = Drawing::default().circle([1.0, 1.0], 3.0, 32);
    assert_plan(&round, "inside", within(apothem) - within(apothem - 0.5), 66);
    let pier = Drawing::default().circle([1.0, 1.0], 0.4, 32);
    assert_plan(&pier, "inside", within(0.4 * (PI / 32.0).cos()), 34);
    let bow = Drawing::default().arc([[-3.0, 0.0], [3.0, 0.0]], 1.0, 16);
    assert_plan(&bow, "centered", 0.5 * 16.0 * 6.0 * (PI / 32.0).sin(), 36);
}

#[test]
fn a_partition_of_a_later_sketch_joins_the_walls_or_stands_against_them() {
    let lines = [
        ([[3.0, 0.0], [3.0, 5.0]], 2.0),
        ([[3.0, 0.5], [3.0, 4.5]], 2.0),
        ([[2.0, 0.0], [5.75, 5.0]], 2.5),
        ([[2.375, 0.5], [5.375, 4.5]], 2.5),
    ];
    for (degrees, shift) in [(0.0, DVec2::ZERO), (117.0, dvec2(5e5, -5e6))] {
        for (line, area) in lines {
            let (mut shop, _) = walls(&Drawing::default().ring(&ROOM).placed(degrees, shift), &[]);
            let partition = Drawing::default().line(&line).placed(degrees, shift);
            let [_, later] = add_walls(&mut shop, &partition, &[]);
            for (meeting, counts) in [("join", (1, 14)), ("abut", (2, 16))] {
                shop.set(later, &[word("meeting", meeting)]);
                shop.assert_clean(2.0 * (ROOM_WALLS + area));
                assert_eq!((shop.cells()[3], face_count(shop.map())), counts, "{line:?}");
            }
        }
    }
}

#[test]
fn a_later_wall_joins_two_buildings_and_is_parted_by_one_that_it_abuts() {
    let mut shop = Workshop::default();
    for x in [0.0, 4.0] {
        add_walls(&mut shop, &Drawing::default().line(&[[x, 0.0], [x, 4.0]]), &[]);
    }
    let [_, link] = add_walls(&mut shop, &Drawing::default().line(&[[-2., 2.], [4., 2.]]), &[]);
    for (meeting, solids) in [("join", 1), ("abut", 4)] {
        shop.set(link, &[word("meeting", meeting)]);
        shop.assert_clean(4.0 + 4.0 + 5.25);
        assert_eq!(shop.cells()[3], solids);
    }
}

#[test]
fn one_roof_covers_a_wing_with_its_partitions_and_leaves_a_courtyard_open() {
    let flush = [number("pitch", 45.0), number("overhang", 0.0)];
    let drawing = Drawing::default().ring(&WING).line(&[[8.0, 0.0], [8.0, 4.5]]);
    let (mut shop, _) = walls(&drawing, &[]);
    let below = measure(shop.map()).0;
    shop.at("Roof", [0.1, 2.0, -0.1], &flush);
    // At the height h, its section is the wing less a border of that width.
    let half: f64 = 2.25;
    let roof = WING_AREA * half - WING_PERIMETER * half * half / 2.0 + 4.0 * half.powi(3) / 3.0;
    shop.assert_clean(below + roof);
    edge_from(shop.map(), [4.5, 2.0, -4.5], [2.25, 4.25, -2.25]);

    let square = |low: f64, high: f64| [[low, low], [high, low], [high, high], [low, high]];
    let (mut shop, _) =
        walls(&Drawing::default().ring(&square(0., 14.)).hole(&square(4., 10.)), &[]);
    let walls_area = 27.0 + 13.0;
    shop.assert_clean(2.0 * walls_area);
    // The walls around the court stand apart from the outer ones until a partition joins them.
    let court = Drawing::default().ring(&square(0., 14.)).hole(&square(4., 10.));
    (shop, _) = walls(&court.line(&[[7.0, 0.0], [7.0, 4.0]]), &[]);
    shop.at("Roof", [0.1, 2.0, -0.1], &flush);
    shop.at("Floor", [0.1, 1.0, 0.0], &[]);
    shop.assert_clean(2.0 * (walls_area + 1.5) + 40.0 * 4.0 + 160.0 * 0.2);
}

#[test]
fn a_face_that_is_deleted_from_the_sketch_is_a_courtyard() {
    let court = [[4.0, 4.0], [10.0, 4.0], [10.0, 10.0], [4.0, 10.0]];
    let outline = Drawing::default().ring(&[[0.0, 0.0], [14.0, 0.0], [14.0, 14.0], [0.0, 14.0]]);
    let mut shop = Workshop::default();
    shop.sketch(&outline.ring(&court).line(&[[7.0, 0.0], [7.0, 4.0]]));
    shop.at("DeleteIsolatedFace", [6.0, 0.0, -6.5], &[]);
    shop.at("Walls", [1.0, 0.0, -2.5], &[number("height", 2.0)]);
    shop.at("Storey", [0.1, 1.0, 0.0], &[number("height", 2.0), number("floor", 0.5)]);
    shop.at("Roof", [0.1, 4.0, -0.1], &[number("pitch", 45.0), number("overhang", 0.0)]);
    let walls_area = 27.0 + 13.0 + 1.5;
    shop.assert_clean(3.5 * walls_area + 0.5 * 160.0 + 40.0 * 4.0);
}

#[test]
fn walls_refuse_what_is_no_sketch_as_it_was_drawn() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    let step = shop.attempt(1, "Walls", &[Dart::new(0)], &[]);
    assert!(shop.message(step).unwrap().contains("need a sketch"));

    let (mut shop, _) = walls(&Drawing::default().ring(&ROOM), &[]);
    let step = shop.history.steps().last().unwrap().id();
    shop.insert(1, "MoveObject", &[Dart::new(0)], &[]);
    assert!(shop.message(step).unwrap().contains("has been moved"));

    let (shop, _) = walls(&Drawing::default().ring(&ROOM), &[number("thickness", 1e-9)]);
    assert!(shop.model.message(1).unwrap().contains("too thin"));
}

#[test]
fn picked_lines_alone_get_walls_if_that_is_asked() {
    let drawing = Drawing::default().ring(&ROOM).line(&[[10.0, 0.0], [14.0, 0.0]]);
    let mut shop = Workshop::default();
    shop.sketch(&drawing);
    let picked = [word("along", "picks"), number("thickness", 0.5), number("height", 2.0)];
    shop.at("Walls", [1.0, 0.0, -1.0], &picked);
    shop.add("Walls", &[vertex_at(shop.map(), [14.0, 0.0, 0.0])], &picked);
    shop.assert_clean(2.0 * (ROOM_WALLS + 2.0));
}

/// A wing whose sizes vary, and that may get a bay, an annex and a further partition.
#[derive(Clone, Copy, Debug)]
struct Wing {
    length: f64,
    width: f64,
    partition: f64,
    thickness: f64,
    height: f64,
    pitch: f64,
    degrees: f64,
    has_bay: bool,
    has_annex: bool,
    has_second_partition: bool,
}

impl Wing {
    fn random(random: &mut Rng) -> Self {
        let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
        Self {
            length: between(12.0, 18.0),
            width: between(4.0, 5.5),
            partition: between(6.5, 8.5),
            thickness: between(0.2, 0.7),
            height: between(2.6, 4.0),
            pitch: between(20.0, 50.0),
            degrees: between(0.0, 360.0),
            has_bay: random.bool(),
            has_annex: random.bool(),
            has_second_partition: random.bool(),
        }
    }

    /// What is always there keeps its keys.
    fn drawing(self) -> Drawing {
        let Self { length, width, partition, .. } = self;
        let corners =
            [[0., 0.], [length, 0.], [length, width], [width, width], [width, 10.], [0., 10.]];
        let mut drawing =
            Drawing::default().ring(&corners).line(&[[partition, 0.], [partition, width]]);
        if self.has_bay {
            drawing = drawing.with_corner(5, [width / 2.0, 11.0]);
        }
        if self.has_annex {
            drawing = drawing.line(&[[0.0, 1.0], [-4.0, 1.0], [-4.0, 5.0], [0.0, 5.0]]);
        }
        if self.has_second_partition {
            drawing = drawing.line(&[[0.0, 7.0], [width, 7.0]]);
        }
        drawing.placed(self.degrees, DVec2::ZERO)
    }

    fn point(self, east: f64, height: f64, north: f64) -> [f64; 3] {
        let turned = DVec2::from_angle(self.degrees.to_radians()).rotate(dvec2(east, north));
        dvec3(turned.x, height, -turned.y).into()
    }

    /// Low on the south slope, on the east side of the partition, and on the inside of the east end.
    fn painted_points(self) -> [[f64; 3]; 3] {
        let slope = self.height + 0.7 * self.pitch.to_radians().tan();
        [
            self.point(6.0, slope, 0.5),
            self.point(self.partition + self.thickness / 2.0, 2.3, 1.0),
            self.point(self.length - self.thickness, 2.3, 1.0),
        ]
    }

    #[track_caller]
    fn assert_followed(self, shop: &Workshop) {
        let (map, Self { length, width, partition, thickness, .. }) = (shop.map(), self);
        let messages: Vec<_> = (0..shop.len()).filter_map(|at| shop.model.message(at)).collect();
        assert_eq!((messages, fault(map)), (Vec::new(), None), "{self:?}");
        let level_edge = |[from, to]: [[f64; 2]; 2], height: f64| {
            edge_from(map, self.point(from[0], height, from[1]), self.point(to[0], height, to[1]));
        };
        level_edge([[length - 2.0, 0.0], [length - 2.9, 0.0]], 2.0);
        let west_side = partition - thickness / 2.0;
        level_edge([[west_side, width / 2.0 - 0.45], [west_side, width / 2.0 + 0.45]], 2.0);
        for bay in [0.5, 1.5, 2.5] {
            let middle = width + bay * (length - width) / 3.0;
            level_edge([[middle - 0.4, width], [middle + 0.4, width]], 2.5);
        }
        assert!(self.painted_points().iter().all(|&at| shop.color_at(at).is_some()), "{self:?}");
        assert_eq!(shop.painted().len(), 3, "{self:?}");
    }
}

#[test]
fn later_steps_stay_where_geometry_says_through_random_edits_of_sketch_walls_and_roof() {
    for seed in random::seeds(6) {
        let mut random = Rng::with_seed(seed);
        let mut wing = Wing::random(&mut random);
        let mut shop = Workshop::default();
        let sizes =
            |wing: Wing| [number("thickness", wing.thickness), number("height", wing.height)];
        let sketch = shop.sketch(&wing.drawing());
        let walls = shop.at("Walls", wing.point(10.0, 0.0, 1.0), &sizes(wing));
        let from_right = [word("measured_from", "right"), number("shift", 2.0)];
        shop.at("Door", wing.point(1.0, 1.0, 0.0), &from_right);
        shop.at("Door", wing.point(wing.partition - wing.thickness / 2.0, 1.0, 1.0), &[]);
        let high = [number("sill", 2.1), number("height", 0.4)];
        shop.at("OpeningRow", wing.point(10.0, 1.0, wing.width), &high);
        let top = wing.point(0.1, wing.height, 0.1);
        let roof = shop.at("Roof", top, &[number("pitch", wing.pitch)]);
        for point in wing.painted_points() {
            shop.at("PaintFace", point, &[]);
        }
        for _ in 0..4 {
            wing.assert_followed(&shop);
            wing = Wing::random(&mut random);
            shop.redraw(sketch, &wing.drawing());
            shop.set(walls, &sizes(wing));
            shop.set(roof, &[number("pitch", wing.pitch)]);
        }
        wing.assert_followed(&shop);
    }
}

#[test]
fn a_later_partition_and_a_lifted_roof_follow_edits_as_in_a_fresh_evaluation() {
    let (mut shop, sketch) = walls(&Drawing::default().ring(&ROOM), &[]);
    add_walls(&mut shop, &Drawing::default().line(&[[3.0, 0.0], [3.0, 5.0]]), &[]);
    shop.at("Door", [3.25, 1.0, -1.0], &[number("height", 1.5)]);
    let lower = shop.at("Storey", [1.0, 1.0, 0.0], &[]);
    let roof = shop.at("Roof", [0.1, 4.8, -0.1], &[]);
    shop.at("Storey", [1.0, 3.0, 0.0], &[]);
    let assert_fresh = |shop: &Workshop| {
        let fresh = Workshop::of(palimpsest::format::write(&shop.history));
        assert_eq!(shape(shop.map()), shape(fresh.map()));
    };
    for shift in [dvec2(20.0, 0.0), dvec2(1.0, 0.0), DVec2::ZERO] {
        shop.redraw(sketch, &Drawing::default().ring(&ROOM).placed(0.0, shift));
        assert_fresh(&shop);
        shop.set(lower, &[number("height", 3.0 + shift.x)]);
        assert_fresh(&shop);
        shop.set(roof, &[number("pitch", 30.0 + shift.x)]);
        assert_fresh(&shop);
    }
    vertex_at(shop.map(), DVec3::new(-0.2, 7.8, 0.2).into());
}

#[test]
fn random_plans_on_a_grid_have_the_area_of_the_cells_that_their_walls_cover() {
    for seed in random::seeds(20) {
        let mut random = Rng::with_seed(seed);
        let mut drawing = Drawing::default().ring(&[[0., 0.], [6., 0.], [6., 6.], [0., 6.]]);
        // Cells are a quarter wide. Lines run right through, so no end is free.
        let mut is_full = [[false; 24]; 2];
        for _ in 0..random.usize(1..6) {
            let (at, is_level) = (random.usize(1..12), random.bool());
            let mut ends = [[at as f64 / 2.0, 0.0], [at as f64 / 2.0, 6.0]];
            ends.iter_mut().for_each(|end| end.rotate_left(usize::from(is_level)));
            drawing = drawing.line(&ends);
            is_full[usize::from(is_level)][2 * at - 1..=2 * at].fill(true);
        }
        let free = |lines: &[bool; 24]| lines[2..22].iter().filter(|&&full| !full).count() as f64;
        let (shop, _) = walls(&drawing.placed(360.0 * random.f64(), DVec2::ZERO), &[]);
        shop.assert_clean(2.0 * (36.0 - free(&is_full[0]) * free(&is_full[1]) / 16.0));
    }
}

/// Surveyed outlines have sides of a few centimetres, and corners that are all but straight.
#[test]
fn the_footprints_of_delft_get_walls_and_a_roof_on_those() {
    let Some(town) = plans::Town::delft() else { return };
    let mut faults = Vec::new();
    for at in random::seeds(60) {
        // 37 is no factor of their number, so more seeds come to them all.
        let polygon = &town.polygons[at as usize * 37 % town.polygons.len()];
        let corners = |ring: &Vec<DVec2>| ring.iter().map(DVec2::to_array).collect::<Vec<_>>();
        let outer = Drawing::default().ring(&corners(&polygon.rings[0]));
        let drawing = polygon.rings[1..].iter().fold(outer, |it, hole| it.hole(&corners(hole)));
        let (mut shop, _) = walls(&drawing, &[number("thickness", 0.3)]);
        let sides = polygon.rings.iter().flat_map(|it| it.iter().zip(it.iter().cycle().skip(1)));
        let perimeter: f64 = sides.map(|(from, to)| from.distance(*to)).sum();
        let share = measure(shop.map()).0 / (2.0 * polygon.area().min(0.3 * perimeter));
        if let Some(why) = shop.model.message(1).or_else(|| fault(shop.map())) {
            faults.push(format!("seed {at}: {why}"));
            continue;
        }
        assert!((0.6..1.02).contains(&share), "seed {at}: {share}");
        let is_top = |&face: &Dart| outline(shop.map(), face).iter().all(|corner| corner.y == 2.0);
        let top = shop.map().orbits(SIDE).into_iter().find(is_top).unwrap();
        let roof = shop.attempt(shop.len(), "Roof", &[top], &[]);
        faults.extend(shop.message(roof).map(|why| format!("seed {at}, roof: {why}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
