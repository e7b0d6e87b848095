//! Smooth curves, caps, ghosts and hidden objects, as the scene has them.

use fastrand::Rng;
use glam::{Vec3, vec3};

use super::*;
use crate::history::Certainty;
use crate::scene::{Drawing, Pen, Probe, Scene, Section};

fn made(name: &str, arguments: Arguments<'_>) -> Workshop {
    let mut shop = Workshop::default();
    shop.add(name, &[], arguments);
    shop
}

fn scene(document: &mut Document) -> Scene {
    document.settle();
    document.view().scene.clone()
}

fn drawings(scene: &Scene) -> Vec<&Drawing> {
    scene.chunks.iter().map(|chunk| &chunk.drawing).collect()
}

/// How many edges are always drawn, and how many only as an outline.
fn edges(document: &mut Document) -> [usize; 2] {
    let scene = scene(document);
    let pens: Vec<_> =
        drawings(&scene).iter().flat_map(|it| &it.strokes).map(|it| it.pen).collect();
    let sharp = pens.iter().filter(|&&pen| pen == Pen::Edge).count();
    [sharp, pens.len() - sharp]
}

fn edges_of(shop: Workshop) -> [usize; 2] {
    edges(&mut Document::of_history(shop.history))
}

#[test]
fn a_round_prism_is_smooth_with_normals_that_point_away_from_its_axis() {
    for center in [[0.0; 3], [500_000.0, 52.0, 5_000_000.0]] {
        let shop = made("Prism", &[number("sides", 24.0), vector("center", center)]);
        let mut document = Document::of_history(shop.history);
        assert_eq!(edges(&mut document), [48, 24]);
        let scene = scene(&mut document);
        for drawing in drawings(&scene) {
            for (corner, normal) in drawing.corners.iter().zip(&drawing.normals) {
                let normal = Vec3::from(normal.map(f32::from)).normalize();
                let is_radial = normal.dot(corner.with_y(0.0)).abs() > 0.9995;
                assert!(is_radial || normal.y.abs() == 1.0, "{normal} at {corner}");
            }
        }
        document.change_appearance(|it| it.shows_facets = true);
        assert_eq!(edges(&mut document), [72, 0]);
    }
}

#[test]
fn a_circle_that_is_pulled_up_is_smooth() {
    let mut shop = Workshop::default();
    shop.sketch(&drawing::Drawing::default().circle([0.0; 2], 1.0, 32));
    shop.add("Extrude", &[Dart::new(0)], &[]);
    assert_eq!(edges_of(shop), [64, 32]);
}

#[test]
fn a_hexagonal_prism_a_low_roof_and_a_subdivided_cube_keep_their_edges() {
    assert_eq!(edges_of(made("Prism", &[])), [18, 0]);

    let mut low = made("Box", &[]);
    low.at("Pyramid", [1.9, 2.5, 1.4], &[number("distance", 0.3)]);
    assert_eq!(edges_of(low), [16, 0]);

    let mut ball = Workshop::cube();
    (0..3).for_each(|_| _ = ball.add("CatmullClark", &[Dart::new(0)], &[]));
    ball.add("DuplicateObject", &[Dart::new(0)], &[]);
    assert_eq!(edges_of(ball), [2 * 12 * 64, 0]);
}

#[test]
fn an_arch_is_smooth_down_to_its_jambs() {
    let mut shop = made("Wall", &[]);
    shop.at("Window", [0.1, 2.4, 0.15], &[flag("arched")]);
    // The wall, both rims of 13 edges, and the corners of the sill. The arch has 10 facets.
    assert_eq!(edges_of(shop), [12 + 2 * 13 + 2, 11]);
}

#[test]
fn a_smooth_scene_that_follows_edits_equals_a_new_one() {
    for seed in random::seeds(12) {
        let mut rng = Rng::with_seed(seed);
        let mut document = Document::of_history(made("Column", &[number("sides", 20.0)]).history);
        for _ in 0..5 {
            let darts: Vec<_> = document.map().darts().collect();
            let dart = darts[rng.usize(..darts.len())];
            let edits = [
                (Mode::Face, "Pyramid"),
                (Mode::Face, "TriangulateFace"),
                (Mode::Edge, "MoveEdge"),
            ];
            let (mode, rule) = edits[rng.usize(..edits.len())];
            document.select(mode, |_| dart);
            document.run(rule);
            if rng.bool() {
                document.undo();
            }
            let fresh = scene(&mut Document::of_history(document.timeline().clone()));
            assert!(drawings(&scene(&mut document)) == drawings(&fresh), "seed {seed}");
        }
    }
}

/// The area of the caps where a model is cut at a point.
fn capped(shop: &Workshop, normal: Vec3, point: [f64; 3]) -> f32 {
    let mut document = Document::of_history(shop.history.clone());
    document.change_appearance(|it| it.has_caps = true);
    let scene = scene(&mut document);
    let offset = normal.dot((glam::DVec3::from(point) - scene.origin()).as_vec3());
    let caps = scene.caps(Section { normal, offset }).unwrap();
    caps.corners.as_chunks().0.iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

#[test]
fn caps_have_the_area_of_the_matter_that_is_cut() {
    let is_near = |found: f32, wanted: f32| (found - wanted).abs() < 1e-3;
    for [x, y, z] in [[0.0; 3], [500_321.0, 52.0, 5_000_654.0]] {
        let mut shop = made("Box", &[vector("center", [x, y, z])]);
        shop.at("Hollow", [x + 1.9, y + 2.5, z + 1.4], &[number("floor", 0.3)]);
        let walls = 4.0 * 3.0 - 3.5 * 2.5;
        assert!(is_near(capped(&shop, Vec3::Y, [x, y + 1.0, z]), walls));
        assert!(is_near(capped(&shop, Vec3::NEG_X, [x, y, z]), 3.0 * 2.5 - 2.5 * 2.2));
        shop.at("Door", [x + 1.9, y + 2.4, z + 1.5], &[]);
        assert!(is_near(capped(&shop, Vec3::Y, [x, y + 1.0, z]), walls - 0.9 * 0.25));
        assert_eq!(capped(&shop, Vec3::Y, [x, y + 3.0, z]), 0.0);
    }
}

#[test]
fn glued_volumes_each_get_a_cap_and_an_open_surface_gets_none() {
    let mut shop = Workshop::cube();
    shop.on_face("ExtrudeVolume", TOP, &[number("distance", 2.0)]);
    assert!((capped(&shop, Vec3::X, [0.4; 3]) - 3.0).abs() < 1e-4);

    let mut open = Workshop::cube();
    open.on_face("DeleteFace", TOP, &[]);
    assert_eq!(capped(&open, Vec3::Y, [0.4; 3]), 0.0);
}

/// The height of what a click from above would meet.
fn top_at(document: &mut Document, x: f32) -> Option<f32> {
    let origin = vec3(x, 20.0, 0.1);
    let probe = Probe { origin, direction: Vec3::NEG_Y, point_size: (0.01, 0.0), section: None };
    scene(document).hit(&probe).map(|(_, depth)| (10.0 * (20.0 - depth)).round() / 10.0)
}

/// Three boxes 5 apart that come from one, and a fourth at −5.
fn street() -> (Document, StepId) {
    let mut shop = Workshop::default();
    let first = shop.add("Box", &[], &[]);
    let along = [number("count", 3.0), vector("offset", [5.0, 0.0, 0.0])];
    shop.add("RepeatAlongLine", &[Dart::new(0)], &along);
    shop.add("Box", &[], &[vector("center", [-5.0, 0.0, 0.0])]);
    (Document::of_history(shop.history), first)
}

fn shown(document: &mut Document) -> [bool; 4] {
    [-5.0, 0.0, 5.0, 10.0].map(|x| top_at(document, x).is_some())
}

#[test]
fn a_hidden_object_is_not_hit_and_stays_hidden_through_edits() {
    let (mut document, first) = street();
    document.select(Mode::Face, |map| face_at(map, [5.0, 2.5, 0.0]));
    document.hide_selected_objects();
    assert_eq!(shown(&mut document), [true, true, false, true]);
    assert!(document.picks().is_empty());

    document.set(first, "height", 4.0);
    assert_eq!(top_at(&mut document, 10.0), Some(4.0));
    assert_eq!(shown(&mut document), [true, true, false, true]);

    // A door in the original gives every later dart another number.
    document.roll_to(1);
    document.on_face("Door", [0.0, 2.0, 1.5]);
    document.roll_to(usize::MAX);
    assert_eq!(shown(&mut document), [true, true, false, true]);
    document.undo();
    assert_eq!(shown(&mut document), [true, true, false, true]);

    document.change_appearance(|it| it.hidden.clear());
    assert_eq!(shown(&mut document), [true; 4]);
}

#[test]
fn isolating_a_step_hides_what_others_made_but_not_what_is_made_next() {
    let (mut document, _) = street();
    document.chosen_steps = vec![document.timeline().shared_steps()[2].id()];
    document.isolate_selected_objects();
    assert_eq!(shown(&mut document), [true, false, false, false]);
    document.run("Prism");
    assert_eq!(top_at(&mut document, 0.0), Some(2.0));

    document.hide_selected_objects();
    assert_eq!(top_at(&mut document, 0.0), None);
    document.undo();
    document.run("Box");
    assert_eq!(top_at(&mut document, 0.0), Some(2.5));
}

#[test]
fn conjectural_matter_is_ghosted_and_a_wall_with_a_conjectural_window_is_not() {
    let mut shop = made("Box", &[]);
    let window = shop.at("Window", [0.1, 2.4, 1.5], &[]);
    let annex = shop.add("Box", &[], &[vector("center", [10.0, 0.0, 0.0])]);
    let mut document = Document::of_history(shop.history);
    document.change_steps(&[window, annex], "Certainty", |step| {
        step.evidence.certainty = Some(Certainty::Conjectural);
    });
    for is_on in [true, false] {
        document.change_appearance(|it| it.ghosts_conjecture = is_on);
        let scene = scene(&mut document);
        for drawing in drawings(&scene) {
            for (at, corner) in drawing.corners.iter().enumerate() {
                assert_eq!(drawing.is_ghost(at), is_on && corner.x > 5.0);
            }
        }
        assert_eq!(top_at(&mut document, 10.0), Some(2.5));
    }
}
