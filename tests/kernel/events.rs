//! The cases of the 2023 paper, and the event log against brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use palimpsest::event::{BulletinBoard, Event, Event::*};
use palimpsest::gmap::{Dart, OrbitType};

use crate::support::oracle::assert_log_is_right;
use crate::support::random::seeds;
use crate::support::*;

/// How often each event happened in the last step.
fn tally(shop: &Workshop, labels: &[u8]) -> Vec<(Event, usize)> {
    let mut tally = BTreeMap::new();
    for occurrence in shop.model.events(shop.len() - 1, OrbitType::of(labels)).concat() {
        *tally.entry(occurrence.event).or_default() += 1;
    }
    tally.into_iter().collect()
}

/// The events on the board of a rule, and whether each is certain.
fn board(shop: &Workshop, name: &str, orbit_type: OrbitType) -> Vec<(Event, bool)> {
    let board = BulletinBoard::new(shop.library.operation(name).unwrap().rule().unwrap().clone());
    board.forecasts(orbit_type).iter().map(|it| (it.event(), it.is_certain())).collect()
}

/// Four unit squares around the vertex at (1, 0, 1).
fn four_squares() -> Workshop {
    let mut shop = Workshop::default();
    shop.add("CreateSquareFace", &[], &[number("width", 2.0), number("depth", 2.0)]);
    shop.add("QuadrangulateFace", &[Dart::new(0)], &[]);
    shop
}

fn on_edge(shop: &mut Workshop, rule: &str, from: [f64; 3], to: [f64; 3]) {
    shop.add(rule, &[edge_from(shop.map(), from, to)], &[]);
}

#[test]
fn triangulating_the_wall_of_the_house_gives_table_1() {
    let mut shop = Workshop::default();
    shop.add("CreatePentagon", &[], &[]);
    shop.add(
        "InsertEdge",
        &[[0.0, 1.0, 0.0], [1.0, 1.0, 0.0]].map(|at| vertex_at(shop.map(), at)),
        &[],
    );
    shop.on_face("TriangulateFace", [0.5, 0.5, 0.0], &[]);
    assert_eq!(tally(&shop, &[0]), [(Creation, 8), (NoEffect, 4)]);
    assert_eq!(tally(&shop, &[1]), [(Creation, 4), (Split, 4)]);
    // The two darts that the wall shares with the roof are in an orbit each.
    assert_eq!(tally(&shop, &[2]), [(Creation, 8), (NoEffect, 8)]);
    assert_eq!(tally(&shop, &[0, 1]), [(Split, 1)]);
    assert_eq!(shop.model.events(2, SIDE)[0][0].after.len(), 4);
    assert_eq!(tally(&shop, &[0, 2]), [(Creation, 4), (NoEffect, 4)]);
    assert_eq!(tally(&shop, &[1, 2]), [(Creation, 1), (Modification, 4)]);
    assert_eq!(tally(&shop, &[0, 1, 2]), [(Modification, 1)]);
}

#[test]
fn unsewing_splits_the_surface_only_the_second_time() {
    let mut shop = four_squares();
    assert_eq!(board(&shop, "UnSewA2", EDGE), [(Split, true)]);
    assert_eq!(board(&shop, "UnSewA2", VOLUME), [(Split, false)]);
    on_edge(&mut shop, "UnSewA2", [1.0, 0.0, 1.0], [0.0, 0.0, 1.0]);
    assert_eq!(
        [tally(&shop, &[0, 2]), tally(&shop, &[0, 1, 2])],
        [[(Split, 1)], [(Modification, 1)]]
    );
    on_edge(&mut shop, "UnSewA2", [1.0, 0.0, 1.0], [2.0, 0.0, 1.0]);
    assert_eq!(tally(&shop, &[0, 1, 2]), [(Split, 1)]);
}

#[test]
fn deleting_an_edge_merges_its_faces_and_their_corners() {
    let mut shop = four_squares();
    assert_eq!(board(&shop, "DeleteEdge", EDGE), [(Deletion, true), (NoEffect, true)]);
    assert!(board(&shop, "DeleteEdge", SIDE).contains(&(Merge, false)));
    on_edge(&mut shop, "DeleteEdge", [1.0, 0.0, 1.0], [1.0, 0.0, 0.0]);
    assert_eq!(tally(&shop, &[1]), [(Merge, 2)]);
    assert_eq!(tally(&shop, &[0, 1]), [(Merge, 1)]);
    assert_eq!(tally(&shop, &[0, 2]), [(Deletion, 1), (NoEffect, 4)]);
}

#[test]
fn collapsing_edges_merges_vertices_once_and_then_merges_and_splits() {
    let mut shop = four_squares();
    on_edge(&mut shop, "EdgeCollapse", [1.0, 0.0, 1.0], [1.0, 0.0, 0.0]);
    assert_eq!(tally(&shop, &[1, 2]), [(Merge, 1)]);
    on_edge(&mut shop, "EdgeCollapse", [1.0, 0.0, 0.5], [1.0, 0.0, 2.0]);
    assert_eq!(tally(&shop, &[1, 2]), [(Split, 2), (Merge, 2)]);
}

#[test]
fn collapsing_an_edge_around_a_cylinder_only_splits_its_vertex() {
    let mut shop = four_squares();
    for z in [0.0, 2.0] {
        on_edge(&mut shop, "DeleteEdge", [1.0, 0.0, z], [1.0, 0.0, 1.0]);
    }
    for z in [0.0, 1.0, 2.0] {
        shop.add("MergeEdge", &[vertex_at(shop.map(), [1.0, 0.0, z])], &[]);
    }
    let sides =
        [0.0, 2.0].map(|z| [0.0, 2.0].map(|x| edge_from(shop.map(), [x, 0.0, z], [x, 0.0, 1.0])));
    let ring = edge_from(shop.map(), [0.0, 0.0, 1.0], [2.0, 0.0, 1.0]);
    sides.iter().for_each(|darts| _ = shop.add("SewA2", darts, &[]));
    shop.add("EdgeCollapse", &[ring], &[]);
    assert_eq!(tally(&shop, &[1, 2]), [(Split, 1)]);
}

fn assert_log_agrees(shop: &Workshop, name: &str, seed: u64) {
    let (position, after) = (shop.len() - 1, shop.map());
    let before = shop.model.map_at(position);
    for orbit_type in OrbitType::all(3) {
        let log = shop.model.events(position, orbit_type).concat();
        let context = format!("{name} on {orbit_type}, seed {seed}");
        assert_log_is_right(&log, [&before, after], orbit_type, &context);

        let board = board(shop, name, orbit_type);
        for (event, _) in board.iter().filter(|(_, is_certain)| *is_certain) {
            assert!(log.iter().any(|it| it.event == *event), "{event} is not certain: {context}");
        }
        for occurrence in log.iter().filter(|it| it.event <= Merge) {
            assert!(
                board.iter().any(|(event, _)| *event == occurrence.event),
                "not foreseen: {context}"
            );
        }
    }
}

/// Models in which the rarer rules find something to work on.
fn special_models() -> Vec<Workshop> {
    let after = |mut shop: Workshop, rules: &[&str]| {
        let mut rng = Rng::with_seed(1);
        for rule in rules {
            let operation = shop.library.operation(rule).unwrap().clone();
            (0..200)
                .find_map(|_| shop.try_at_random(&operation, shop.len(), &mut rng))
                .expect(rule);
        }
        shop
    };
    vec![
        after(Workshop::cube(), &["ExtrudeVolume"]),
        after(Workshop::cube(), &["SubdivTri"]),
        after(Workshop::cube(), &["TriangulateVolume"]),
        after(Workshop::cube(), &["TriangulateFace", "SplitEdge", "DuplicateObject"]),
        after(
            Workshop::default(),
            &[
                "CreateEdge",
                "EdgeDim2",
                "CreateEdge",
                "CreateDart",
                "CreateTriangle",
                "CreatePentagon",
            ],
        ),
    ]
}

#[test]
fn the_log_agrees_with_brute_force_for_every_rule_and_orbit_type() {
    let (mut tested, library) = (BTreeSet::new(), Workshop::default().library);
    let rules: Vec<_> = library.operations().filter(|it| it.rule().is_some()).collect();
    let random = seeds(25).map(|seed| (seed, Workshop::random(&mut Rng::with_seed(seed), 6), 3));
    for (seed, mut shop, tries) in
        special_models().into_iter().map(|shop| (0, shop, 150)).chain(random)
    {
        let (mut rng, history) = (Rng::with_seed(seed), shop.history.clone());
        for rule in &rules {
            if (0..tries).any(|_| shop.try_at_random(rule, shop.len(), &mut rng).is_some()) {
                assert_log_agrees(&shop, rule.name(), seed);
                tested.insert(rule.name());
                shop.history = history.clone();
                shop.model.update(&history);
            }
        }
    }
    assert_eq!(
        rules.iter().map(|it| it.name()).filter(|name| !tested.contains(name)).collect::<Vec<_>>(),
        [""; 0]
    );
}
