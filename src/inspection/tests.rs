//! Which steps are blamed, and where.

use glam::DVec3;

use super::{Cancelled, findings, inspect};
use crate::cancel::Cancel;
use crate::finding::Finding;
use crate::gmap::{Color, GMap, Value};
use crate::history::Evaluation;
use crate::naming::StepId;
use crate::rule::Edition;
use crate::solid::{Operand, SolidError, Solids};
use crate::support::*;

const TOP: [f64; 3] = [0.5, 1.0, 0.5];

fn warnings(shop: &Workshop) -> Vec<(StepId, DVec3)> {
    inspect(&shop.model, &Cancel::default()).unwrap();
    let steps = shop.model.steps().iter().zip(shop.model.reports());
    let place = |report: &crate::history::Report| report.finding.get().unwrap().place();
    steps.filter_map(|(step, report)| Some((step.id(), place(report)?))).collect()
}

fn blamed(shop: &Workshop) -> Vec<StepId> {
    warnings(shop).into_iter().map(|(id, _)| id).collect()
}

/// A cube with a smaller face in its top, which is pushed down by some depth.
fn pushed_in(depth: f64) -> (Workshop, StepId) {
    let mut shop = Workshop::cube();
    shop.on_face("InsetFace", TOP, &[number("width", 0.25)]);
    let push = shop.on_face("ExtrudeFace", TOP, &[number("distance", -depth)]);
    (shop, push)
}

#[test]
fn a_face_that_is_pushed_through_is_blamed_where_it_leaves_the_solid() {
    let (mut shop, push) = pushed_in(1.5);
    let [(id, place)] = warnings(&shop)[..] else { panic!("{:?}", warnings(&shop)) };
    assert_eq!(id, push);
    assert_near(place.y, 0.0);
    assert_near((place.x - 0.5).abs().max((place.z - 0.5).abs()), 0.25);

    shop.set(push, &[number("distance", -0.9)]);
    assert_eq!(blamed(&shop), []);
    shop.set(push, &[number("distance", -1.0)]);
    assert_eq!(blamed(&shop), [push], "a floor of no thickness");
}

#[test]
fn later_steps_are_not_blamed_and_do_not_take_the_warning_away() {
    let (mut shop, push) = pushed_in(1.5);
    let dart = face_at(shop.map(), [0.5, -0.5, 0.5]);
    shop.add("PaintFace", &[dart], &[("color", Value::Color(Color([1, 2, 3])))]);
    shop.add("MoveFace", &[dart], &[number("distance", 0.0), vector("offset", [0.0, -0.2, 0.0])]);
    shop.add("MoveObject", &[dart], &[vector("offset", [7.0, 0.0, 0.0])]);
    shop.add("MoveFace", &[dart], &[number("distance", 0.0), vector("offset", [0.0, 1.2, 0.0])]);
    let again = [number("distance", 0.0), vector("offset", [0.0, -1.0, 0.0])];
    let again = shop.add("MoveFace", &[dart], &again);
    shop.add("DeleteCC", &[dart], &[]);
    assert_eq!(shop.map().dart_count(), 0);
    assert_eq!(blamed(&shop), [push, again]);
    let places: Vec<_> = warnings(&shop).into_iter().map(|(_, place)| place.x > 7.0).collect();
    assert_eq!(places, [false, true], "each place is in the model as it then was");
}

#[test]
fn a_vertex_that_is_moved_through_a_face_is_blamed() {
    let mut shop = Workshop::cube();
    shop.on_face("Pyramid", TOP, &[number("distance", 1.0)]);
    let apex = vertex_at(shop.map(), [0.5, 2.0, 0.5]);
    let moved = shop.add("MoveVertex", &[apex], &[vector("offset", [0.0, -2.5, 0.0])]);
    assert_eq!(blamed(&shop), [moved]);
    shop.set(moved, &[vector("offset", [0.0, -2.0, 0.0])]);
    assert_eq!(blamed(&shop), [], "it touches at a point");
}

#[test]
fn the_first_edition_is_warned_of_its_hollows() {
    let rules = std::fs::read_to_string(project("tests/fixtures/carving.rules")).unwrap();
    let library = library_with(&format!("edition 1\n{rules}"));
    for (name, crosses) in
        [("HollowAfterWindow", true), ("HollowNeck", true), ("WallWithDoor", false)]
    {
        let mut shop = Workshop::with(library.at_edition(Edition::FIRST));
        shop.add(name, &[], &[]);
        assert_eq!(blamed(&shop).len(), usize::from(crosses), "{name}");
    }
}

#[test]
fn overlapping_objects_glued_volumes_and_cavities_are_no_crossings() {
    let mut shop = Workshop::cube();
    shop.on_face("ExtrudeVolume", TOP, &[]);
    let size = |size| ["width", "depth", "height"].map(|name| number(name, size));
    shop.add("Box", &[], &size(6.0));
    shop.add("Box", &[], &[&size(1.0)[..], &[vector("center", [-2.0, 2.0, 0.0])]].concat());
    let operands = [[0.0, 6.0, 0.0], [-2.0, 3.0, 0.0]].map(|top| face_at(shop.map(), top));
    shop.add("Subtract", &operands, &[]);
    let solid = face_at(shop.map(), [0.0, 6.0, 0.0]);
    shop.add("MoveObject", &[solid], &[vector("offset", [0.25, 0.0, 0.0])]);
    assert_eq!(blamed(&shop), []);

    // The cavity is part of its solid, and may not reach out of it.
    let away = [number("distance", 0.0), vector("offset", [0.0, 4.0, 0.0])];
    let raised = shop.on_face("MoveFace", [-1.75, 3.0, 0.0], &away);
    assert_eq!(blamed(&shop), [raised]);
}

#[test]
fn closing_a_surface_that_crosses_elsewhere_is_blamed() {
    let mut shop = Workshop::cube();
    shop.on_face("InsetFace", TOP, &[number("width", 0.25)]);
    shop.on_face("ExtrudeFace", [0.0, 0.5, 0.5], &[number("distance", 1.0)]);
    let lid = face_at(shop.map(), [-1.0, 0.5, 0.5]);
    let rim = shop.map().alpha(lid, 2);
    shop.add("UnSewA2", &[lid], &[]);
    shop.on_face("ExtrudeFace", TOP, &[number("distance", -1.5)]);
    assert_eq!(blamed(&shop), [], "an open surface is no solid");
    let closing = shop.add("SewA2", &[lid, rim], &[]);
    assert_eq!(blamed(&shop), [closing]);
}

/// As a Boolean would find out, from all the faces of the one solid.
fn crosses_as_a_whole(map: &GMap) -> bool {
    let dart = map.darts().next().unwrap();
    matches!(Solids::default().get(map, dart, Operand::Solid), Err(SolidError::Crossing(..)))
}

#[test]
fn small_steps_on_a_large_solid_are_judged_as_the_whole_solid_would_be() {
    let mut blamed_in_all = 0;
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut shop = Workshop::cube();
        let dart = face_at(shop.map(), TOP);
        shop.add("SubdivQuad", &[dart], &[]);
        shop.add("SubdivQuad", &[dart], &[]);
        let mut expected = Vec::new();
        for _ in 0..25 {
            let darts: Vec<_> = shop.map().darts().collect();
            let dart = darts[random.usize(..darts.len())];
            let length = random.f64() * 2.4 - 1.6;
            let name = ["Pyramid", "ExtrudeFace"][random.usize(..2)];
            let id = shop.add(name, &[dart], &[number("distance", length)]);
            if crosses_as_a_whole(shop.map()) {
                assert_eq!(blamed(&shop), [id], "seed {seed}");
                shop.set(id, &[number("distance", 0.01)]);
                blamed_in_all += 1;
                if crosses_as_a_whole(shop.map()) {
                    expected.push(id);
                    break;
                }
            }
        }
        let mut afresh = Evaluation::new(shop.library.clone());
        afresh.update(&shop.history);
        let findings = findings(afresh).into_iter().zip(shop.history.steps());
        let found = findings.filter(|(finding, _)| *finding != Finding::Clear);
        assert_eq!(found.map(|(_, step)| step.id()).collect::<Vec<_>>(), expected, "seed {seed}");
    }
    assert!(blamed_in_all > 10);
}

#[test]
fn each_of_several_crossings_in_a_large_solid_has_its_own_step() {
    let mut shop = Workshop::cube();
    let dart = face_at(shop.map(), TOP);
    for _ in 0..4 {
        shop.add("SubdivQuad", &[dart], &[]);
    }
    let mut expected = Vec::new();
    for place in 0..7 {
        let center = [(2.0 * f64::from(place) + 1.5) / 16.0, 1.0, 7.5 / 16.0];
        let goes_through = place % 2 == 0;
        let distance = if goes_through { -1.5 } else { -0.5 };
        let id = shop.on_face("ExtrudeFace", center, &[number("distance", distance)]);
        expected.extend(goes_through.then_some(id));
    }
    assert_eq!(blamed(&shop), expected);
}

#[test]
fn a_cancelled_inspection_is_taken_up_again() {
    let mut cancelled = 0;
    for looks in (0..200).step_by(13) {
        let (shop, push) = pushed_in(1.5);
        cancelled +=
            usize::from(inspect(&shop.model, &Cancel::after_looks(looks)) == Err(Cancelled));
        assert_eq!(blamed(&shop), [push]);
    }
    assert!(cancelled > 1);
}

#[test]
fn no_example_has_a_warning() {
    for entry in std::fs::read_dir(project("specs")).unwrap().flatten() {
        assert_eq!(warnings(&Workshop::open(entry.path())), [], "{:?}", entry.path());
    }
}

#[test]
fn fans_of_slivers_are_given_up_and_not_called_clear() {
    let mut shop = Workshop::cube();
    for _ in 0..8 {
        let dart = shop.map().darts().next().unwrap();
        shop.add("SubdivTri", &[dart], &[]);
    }
    let found = findings(shop.model);
    assert_eq!((found[1], found[8]), (Finding::Clear, Finding::TooCrowded));
}

/// Fifteen boxes that miss being flush by a little more than the tolerance.
fn nearly_flush_chain(seed: u64) -> Workshop {
    let (mut random, mut shop) = (fastrand::Rng::with_seed(seed), Workshop::default());
    let miss = [1e-7, 3e-7, 1e-6][seed as usize % 3];
    for key in 0..15 {
        let link = grid::Link::random(key, &mut random);
        let mut offset = || miss * (2.0 * random.f64() - 1.0);
        let origin = DVec3::new(offset(), offset(), offset());
        let degrees = 31.0 + offset().to_degrees();
        let placement = grid::Placement { step: 0.3, degrees, origin };
        shop.attempt(shop.len(), "Wall", &[], &placement.wall(&link));
        if shop.map().orbit_count(VOLUME) > 1 {
            shop.combine(link.boolean, &[]);
        }
    }
    shop
}

#[test]
fn nearly_flush_boxes_leave_a_valid_map_and_no_hairline_crossing_without_a_warning() {
    // The first two leave a crossing, and the others lose an edge that is shorter than the tolerance.
    let hard_seeds = [66, 106, 150, 435, 702];
    let mut crossed = 0;
    for seed in hard_seeds.into_iter().chain(random::seeds(8)) {
        let shop = nearly_flush_chain(seed);
        assert_eq!(shop.map().validate(), Ok(()), "seed {seed}");
        let crosses = |dart| {
            let solid = Solids::default().get(shop.map(), dart, Operand::Solid).map(drop);
            matches!(solid, Err(SolidError::Crossing(..)))
        };
        if shop.map().orbits(VOLUME).into_iter().any(crosses) {
            crossed += 1;
            assert_ne!(blamed(&shop), [], "seed {seed}");
        }
    }
    assert!(crossed > 0);
}
