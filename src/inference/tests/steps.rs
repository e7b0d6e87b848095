//! Rules from steps of a history.

use glam::DVec3;

use super::*;
use crate::gmap::{Color, Dart, Value};
use crate::inference::refusal::Difference;

const TOP: [f64; 3] = [0.5, 1.0, 0.5];
/// The middle of one end of [`five_sided_prism`].
const GABLE: [f64; 3] = [0.5, 0.7, 1.0];

fn cube_with_pyramids(heights: &[f64]) -> Workshop {
    let mut shop = Workshop::cube();
    for (face, &height) in shop.map().orbits(FACE).into_iter().zip(heights) {
        shop.add("Pyramid", &[face], &[number("distance", height)]);
    }
    shop
}

#[test]
fn pyramids_on_the_six_faces_of_a_cube_give_a_rule_for_a_five_sided_prism() {
    let rule = inferred(&cube_with_pyramids(&[0.6; 6]), 2..8, VOLUME).unwrap();
    assert_eq!((rule.nodes, rule.shortfall()), (3, None));
    let mut prism = five_sided_prism(&rule);
    let step = prism.add("Learnt", &[Dart::new(0)], &[]);
    let area = 2.0 * 1.25 + 3.0 + 2.0 * 0.5f64.sqrt();
    assert_eq!(prism.cells(), [17, 45, 30, 1]);
    prism.assert_solid(1.25 + area * 0.6 / 3.0, 2);
    prism.set(step, &[number("distance", 0.3)]);
    prism.assert_solid(1.25 + area * 0.3 / 3.0, 2);
}

#[test]
fn the_most_general_orbit_type_comes_first_and_is_shown_on_another_shape() {
    let shop = cube_with_pyramids(&[0.6; 6]);
    let outcomes = infer_all(&Example::of_steps(&shop.model, 2..8), &Cancel::default());
    let rules: Vec<_> = outcomes.iter().filter_map(|(_, rule)| rule.as_ref().ok()).collect();
    assert_eq!([rules[0].orbit_type, rules[1].orbit_type], [OBJECT, VOLUME]);
    let shown = rules[0].demonstrate(&Samples::like(&shop.model)).unwrap();
    assert_eq!(shown.shape, "five-sided prism");
    assert_eq!([&shown.before, &shown.after].map(|map| map.orbit_count(FACE)), [7, 30]);
}

#[test]
fn a_face_that_is_left_out_is_told_by_its_darts() {
    let shop = cube_with_pyramids(&[0.6; 5]);
    let Err(Refusal::Disagreement { darts: [raised, flat], difference }) =
        inferred(&shop, 2..7, VOLUME)
    else {
        panic!("five pyramids must not fold on a volume");
    };
    assert_eq!(difference, Difference::Relinked(1));
    assert_eq!([raised, flat].map(|dart| corners(shop.map(), dart).len()), [3, 4]);
}

#[test]
fn pyramids_of_unlike_heights_fold_but_say_how_far_they_are_off() {
    let rule =
        inferred(&cube_with_pyramids(&[0.4, 0.4, 0.4, 0.4, 0.4, 1.0]), 2..8, VOLUME).unwrap();
    assert!(rule.shortfall().unwrap().starts_with("positions are off by up to 0."));
    assert!(text(&rule).contains("// Only near the example."));
}

#[test]
fn several_steps_on_one_face_leave_the_rest_of_the_solid_out_and_keep_their_paint() {
    let red = Color([200, 0, 0]);
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[number("width", 2.0)]);
    shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
    shop.on_face("InsetFace", [1.0, 1.0, 0.5], &[number("width", 0.1)]);
    shop.on_face("ExtrudeFace", [1.0, 1.0, 0.5], &[number("distance", -0.25)]);
    shop.on_face("PaintFace", [1.0, 0.75, 0.5], &[("color", Value::Color(red))]);
    let rule = inferred(&shop, 2..5, SIDE).unwrap();
    assert!(text(&rule).contains("left   hook n0<0,1> -2- n1<0,_>\n"), "{}", text(&rule));

    let mut cube = cube_knowing(&rule);
    cube.on_face("Learnt", [1.0, 0.5, 0.5], &[number("width", 0.2)]);
    cube.assert_solid(1.0 - 0.6 * 0.6 * 0.25, 2);
    assert_eq!((cube.painted().len(), cube.color_at([0.75, 0.5, 0.5])), (1, Some(red)));
}

#[test]
fn changes_that_lie_apart_are_joined_by_the_shortest_way() {
    let mut shop = Workshop::cube();
    shop.on_face("Pyramid", TOP, &[number("distance", 0.3)]);
    shop.on_face("Pyramid", [0.5, 0.0, 0.5], &[number("distance", 0.9)]);
    let rule = inferred(&shop, 2..4, SIDE).unwrap();
    let mut prism = five_sided_prism(&rule);
    prism.on_face("Learnt", GABLE, &[]);
    prism.assert_solid(1.25 + 1.25 * (0.3 + 0.9) / 3.0, 2);
}

#[test]
fn a_move_folds_only_on_what_has_moved() {
    let mut shop = Workshop::cube();
    shop.on_face("MoveFace", TOP, &[number("distance", 0.5)]);
    let refusal = inferred(&shop, 2..3, VOLUME).unwrap_err();
    assert!(refusal.to_string().ends_with("only the first has its position changed"));
    let mut prism = five_sided_prism(&inferred(&shop, 2..3, SIDE).unwrap());
    prism.on_face("Learnt", GABLE, &[]);
    prism.assert_solid(1.25 * 1.5, 2);
}

#[test]
fn an_edge_is_split_nearer_to_the_picked_end() {
    let mut shop = Workshop::cube();
    let edge = edge_from(shop.map(), [0.0; 3], [1.0, 0.0, 0.0]);
    shop.add("SplitEdge", &[edge], &[number("ratio", 0.2)]);
    let mut prism = five_sided_prism(&inferred(&shop, 2..3, EDGE).unwrap());
    prism.add("Learnt", &[edge_from(prism.map(), [1.0, 1.0, 0.0], [0.5, 1.5, 0.0])], &[]);
    vertex_at(prism.map(), [0.9, 1.1, 0.0]);
}

#[test]
fn an_example_that_is_turned_and_far_away_gives_the_same_rule() {
    let texts = [0.0, 4e6].map(|far| {
        let mut shop = Workshop::cube();
        let first = [Dart::new(0)];
        shop.add("RotateObject", &first, &[number("angle", far % 77.0), vector("axis", [1.0; 3])]);
        shop.add("MoveObject", &first, &[vector("offset", DVec3::splat(far).into())]);
        shop.add("Pyramid", &first, &[number("distance", 0.35)]);
        text(&inferred(&shop, 4..5, SIDE).unwrap())
    });
    assert_eq!(texts[0], texts[1]);
    assert!(texts[0].contains("param distance: length = 0.35\n"));
}

#[test]
fn steps_that_start_from_nothing_give_a_rule_without_a_hook() {
    let cube = Workshop::cube();
    assert_eq!(inferred(&cube, 0..2, SIDE).unwrap_err(), Refusal::NoOrbit);
    let rule = inferred(&cube, 0..2, OrbitType::DART).unwrap();
    let mut shop = Workshop::with(library_with(&text(&rule)));
    shop.add("Learnt", &[], &[vector("origin", [3.0, 0.0, 0.0])]);
    shop.assert_solid(1.0, 2);
    vertex_at(shop.map(), [4.0, 1.0, 1.0]);
}

#[test]
fn steps_that_undo_each_other_give_no_rule() {
    let mut shop = Workshop::cube();
    shop.on_face("TriangulateFace", TOP, &[]);
    shop.add("MergeFacesAroundVertex", &[vertex_at(shop.map(), TOP)], &[]);
    assert_eq!(inferred(&shop, 2..4, SIDE).unwrap_err(), Refusal::NoChange);
}

#[test]
fn an_inset_and_an_extrusion_fold_although_they_are_no_rules() {
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[number("width", 2.0)]);
    shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
    shop.on_face("Inset", [1.0, 1.0, 0.5], &[number("width", 0.1)]);
    shop.on_face("Extrude", [1.0, 1.0, 0.5], &[number("distance", 0.5)]);
    let rule = inferred(&shop, 2..4, SIDE).unwrap();
    assert_eq!(rule.shortfall(), None);
    let mut cube = cube_knowing(&rule);
    cube.on_face("Learnt", [1.0, 0.5, 0.5], &[]);
    cube.assert_solid(1.0 + 0.8 * 0.8 * 0.5, 2);
}

#[test]
fn a_recess_in_every_face_folds_on_the_volume() {
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[number("width", 2.0)]);
    shop.add("ExtrudeIndependentFace", &[Dart::new(0)], &[]);
    let faces = shop.map().orbits(FACE).into_iter();
    let centers: Vec<_> = faces.map(|face| mean(&outline(shop.map(), face)).to_array()).collect();
    for center in centers {
        shop.at("Inset", center, &[number("width", 0.2)]);
        let inner = shop.map().orbits(FACE).into_iter().find(|&face| {
            let corners = outline(shop.map(), face);
            corners.len() == 4 && mean(&corners).distance(center.into()) < 1e-9
        });
        shop.add("Extrude", &[inner.unwrap()], &[number("distance", -0.1)]);
    }
    let mut cube = cube_knowing(&inferred(&shop, 2..14, VOLUME).unwrap());
    cube.add("Learnt", &[Dart::new(0)], &[]);
    cube.assert_solid(1.0 - 6.0 * 0.6 * 0.6 * 0.1, 2);
}

#[test]
fn a_door_in_one_side_of_a_face_says_which_darts_disagree() {
    let mut shop = Workshop::cube();
    shop.on_face("Door", [0.5, 0.5, 1.0], &[number("width", 0.3), number("height", 0.6)]);
    assert!(matches!(inferred(&shop, 2..3, SIDE), Err(Refusal::Disagreement { .. })));
}

#[test]
fn random_steps_give_a_sound_rule_or_a_reason() {
    let mut rules = 0;
    for seed in random::seeds(40) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let shop = Workshop::random(random, 6);
        let first = random.usize(..shop.len());
        let steps = first..random.usize(first..shop.len()) + 1;
        let example = Example::of_steps(&shop.model, steps);
        for (orbit_type, outcome) in infer_all(&example, &Cancel::default()) {
            let is_unsound = matches!(outcome, Err(Refusal::Unsound(_)));
            assert!(!is_unsound, "seed {seed} on {orbit_type}: {outcome:?}");
            rules += usize::from(outcome.is_ok());
        }
    }
    assert!(rules > 0);
}
