use fastrand::Rng;
use glam::{Vec3, vec3};

use super::*;
use crate::gmap::OrbitType;
use crate::history::Changes;
use crate::scene::{Probe, Scene, Section, Style};

fn probe(from: Vec3, to: Vec3) -> Probe {
    Probe {
        origin: from,
        direction: (to - from).normalize(),
        point_size: (0.0, 0.001),
        section: None,
    }
}

#[test]
fn a_scene_that_follows_edits_equals_a_new_one_and_picks_the_nearest_triangle() {
    for seed in random::seeds(80) {
        let (mut rng, look) = (
            Rng::with_seed(seed),
            Look { explode: [0.2, 0.2 * (seed % 2) as f64, 0.0], shows_darts: seed % 3 == 0 },
        );
        let mut shop = Workshop::random(&mut rng, 8);
        let mut scene = Scene::new(shop.map(), &Style::plain(look, &|dart| shop.map().color(dart)));
        for _ in 0..6 {
            shop.model.take_changes();
            shop.edit_at_random(&mut rng);
            let (changes, map) = (shop.model.take_changes(), shop.map());
            let paint = |dart| map.color(dart);
            let style = Style::plain(look, &paint);
            let fresh = Scene::new(map, &style);
            changes.redraw(&mut scene, map, &style);
            assert!(
                scene
                    .chunks
                    .iter()
                    .map(|it| &it.drawing)
                    .eq(fresh.chunks.iter().map(|it| &it.drawing)),
                "seed {seed}"
            );
            let ray = probe(vec3(9.0, 8.0, 7.0), Vec3::from([(); 3].map(|()| rng.f32())));
            let triangles =
                fresh.chunks.iter().flat_map(|chunk| chunk.drawing.corners.as_chunks().0);
            let nearest = triangles.filter_map(|&triangle| ray.meets(triangle)).reduce(f32::min);
            assert_eq!(
                scene.hit(&ray).map(|(_, depth)| (depth * 1e3).round()),
                nearest.map(|depth| (depth * 1e3).round()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_scene_follows_the_new_numbers_of_the_houses_that_an_edit_does_not_reach() {
    let village::Village { mut shop, houses } =
        village::Village::new(6, village::Building::HouseByHouse);
    let style = Style::plain(Look::default(), &|_| None);
    let mut scene = Scene::new(shop.map(), &style);
    for (house, is_deleted) in [(1, true), (0, true), (1, false), (3, true), (0, false)] {
        shop.model.take_changes();
        shop.history.step_mut(houses[house].steps[2]).unwrap().set_deleted(is_deleted);
        shop.model.update(&shop.history);
        let changes = shop.model.take_changes();
        assert!(matches!(changes, Changes::Renumbered { .. }));
        changes.redraw(&mut scene, shop.map(), &style);
        let fresh = Scene::new(shop.map(), &style);
        assert!(
            scene.chunks.iter().map(|it| &it.drawing).eq(fresh.chunks.iter().map(|it| &it.drawing))
        );
        for vertex in shop.map().orbits(OrbitType::VERTEX) {
            let target = shop.map().point(vertex).as_vec3() + vec3(0.013, -0.1, 0.021);
            let ray = probe(target + vec3(1.0, 20.0, 9.0), target);
            assert_eq!(scene.hit(&ray), fresh.hit(&ray));
        }
    }
}

#[test]
fn a_local_edit_redraws_few_chunks_and_goes_outward_on_a_large_model() {
    let mut shop = Workshop::cube();
    (0..5).for_each(|_| _ = shop.attempt(shop.len(), "SubdivQuad", &[Dart::new(0)], &[]));
    let mut document = Document::of_history(shop.history);
    let before = document.view().scene.clone();
    for dart in [40_000, 30_001, 7] {
        document.select(Mode::Face, |_| Dart::new(dart));
        document.run("ExtrudeFace");
    }
    let changed = before
        .chunks
        .iter()
        .zip(&document.view().scene.chunks)
        .filter(|(old, new)| !Arc::ptr_eq(old, new));
    assert!(before.chunks.len() == 48 && changed.count() <= 12);
    assert_near(enclosed(&document.map()), 1.0 + 3.0 / 1024.0);
}

#[test]
fn only_what_is_visible_is_picked() {
    let (shop, eye) = (Workshop::cube(), vec3(3.0, 3.2, 3.4));
    let (map, scene) =
        (shop.map(), Scene::new(shop.map(), &Style::plain(Look::default(), &|_| None)));
    let pick = |probe: Probe, cell: OrbitType| scene.pick(map, &probe, cell).unwrap();
    assert_eq!(
        map.position(pick(probe(eye, Vec3::ZERO), VERTEX)),
        [1.0; 3],
        "the far corner is hidden"
    );
    let edge = pick(probe(eye, vec3(0.4, 1.01, -0.01)), EDGE);
    assert_eq!(
        (point(map, edge) + point(map, map.alpha(edge, 0))).to_array(),
        [1.0, 2.0, 0.0],
        "just beside the outline"
    );
    let cut = Probe {
        section: Some(Section { normal: Vec3::Y, offset: 0.5 }),
        ..probe(vec3(0.5, 5.0, 0.6), vec3(0.5, 0.0, 0.5))
    };
    assert_eq!(mean(&outline(map, pick(cut, FACE))).y, 0.0);
    assert_eq!(scene.pick(map, &probe(eye, vec3(5.0, 0.0, 0.0)), FACE), None);
}

#[test]
fn a_step_shows_what_it_made_and_a_cell_the_steps_that_made_it() {
    let mut document = Document::cube();
    let upper = document.on_face("ExtrudeVolume", TOP);
    let paint = document.on_face("PaintFace", [0.0, 1.5, 0.5]);
    document.on_face("PaintFace", [1.0, 1.5, 0.5]);
    let (map, stage) = (document.map(), document.stage().unwrap());
    assert!(
        stage.made_by(upper).len() == 6
            && stage.made_by(upper).iter().all(|&(dart, _)| point(&map, dart).y >= 1.0)
    );
    assert_eq!(
        stage.makers(Pick { dart: face_at(&map, [0.0, 1.5, 0.5]), mode: Mode::Face }),
        [StepId(1), StepId(2), upper, paint]
    );
}

#[test]
fn the_charts_count_cells_from_events_as_the_maps_do() {
    for seed in random::seeds(25) {
        let shop = Workshop::random(&mut Rng::with_seed(seed), 8);
        let figures = Document::of_history(shop.history.clone()).wait(Document::figures);
        for (position, step) in figures.iter().enumerate() {
            assert_eq!(
                step.cells,
                [VERTEX, EDGE, FACE, VOLUME]
                    .map(|it| shop.model.map_at(position + 1).orbit_count(it)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn every_step_of_an_edited_history_can_be_explained_drawn_and_offered_a_repair() {
    let mut candidates = 0;
    for seed in random::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let mut shop = Workshop::random(&mut rng, 8);
        (0..4).for_each(|_| shop.edit_at_random(&mut rng));
        for (position, report) in shop.model.reports().iter().enumerate() {
            let explanation = crate::explain::Explanation::new(&shop.model, position);
            assert!(crate::picture::trees_picture(&explanation, None).size.is_finite());
            let explanation =
                explanation.with_thumbnails(&shop.model, &Default::default()).unwrap();
            for detail in [crate::explain::Detail::Story, crate::explain::Detail::Unfolded] {
                assert!(crate::picture::explanation_picture(&explanation, detail).size.is_finite());
            }
            for account in &explanation.accounts {
                let branches = account.story.branches.iter();
                let found = branches.filter(|it| it.ending == crate::explain::Ending::Target);
                let told = found.map(|it| it.times).sum::<usize>() + account.story.untold_branches;
                assert!(told >= account.targets.len(), "seed {seed}: a story has every target");
            }
            if report.status() == Status::Applied {
                let targets: Vec<_> =
                    explanation.accounts.iter().map(|account| account.targets.clone()).collect();
                assert_eq!(
                    targets, report.targets.darts,
                    "seed {seed}: the trees and the evaluation agree"
                );
            }
            let repair = report.needs_another_target().then(|| shop.model.repair(position));
            for candidate in repair.into_iter().flat_map(|repair| repair.candidates) {
                assert!(
                    shop.model
                        .repick(
                            position,
                            &candidate.darts.iter().map(|&dart| vec![dart]).collect::<Vec<_>>()
                        )
                        .is_some()
                );
                candidates += 1;
            }
        }
    }
    assert!(candidates > 50, "only {candidates} candidates");
}
