//! Matching agrees with geometry wherever geometry knows the answer.

use glam::DVec3;
use palimpsest::gmap::GMap;
use palimpsest::history::Status;

use crate::support::random::seeds;
use crate::support::truth::{Family, Verdict, edited};
use crate::support::*;

fn assert_all_right(family: Family) {
    let scenes = seeds(1500).map(|seed| (seed, edited(family, seed)));
    let mut wrong: Vec<_> = scenes.filter(|(_, scene)| scene.verdict() != Verdict::Right).collect();
    wrong.sort_by_key(|(_, scene)| scene.log.len());
    let story = |(seed, scene): &(u64, crate::support::truth::Scene)| {
        let (verdict, applications) = (scene.verdict(), scene.shop.applications());
        format!("seed {seed}: {verdict:?} {applications:?}\n  {}", scene.log.join("\n  "))
    };
    assert!(
        wrong.is_empty(),
        "{} wrong:\n{}",
        wrong.len(),
        wrong.iter().take(3).map(story).collect::<Vec<_>>().join("\n")
    );
}

#[test]
fn chords_of_a_polygon_keep_their_corners_and_paint_its_place() {
    assert_all_right(Family::Chords);
}

#[test]
fn cuts_before_and_after_an_extrusion_keep_their_places() {
    assert_all_right(Family::Prisms);
}

#[test]
fn cuts_all_over_a_solid_keep_their_places() {
    assert_all_right(Family::Boxes);
}

#[test]
fn a_chord_of_a_fan_keeps_its_corner_when_its_neighbours_are_moved_or_deleted() {
    for seed in [81_554, 10_353, 80_093, 107_357] {
        assert_eq!(edited(Family::Chords, seed).verdict(), Verdict::Right, "seed {seed}");
    }
}

#[test]
fn a_face_keeps_its_paint_when_all_the_chords_around_it_are_deleted() {
    for (family, seed) in [(Family::Chords, 28_804), (Family::CrowdedChords, 12_909)] {
        assert_eq!(edited(family, seed).verdict(), Verdict::Right, "seed {seed}");
    }
}

#[test]
fn crowded_chords_keep_their_corners() {
    assert_all_right(Family::CrowdedChords);
    for seed in [1_007_798, 1_008_007, 1_008_795, 1_014_999, 1_126_849] {
        assert_eq!(edited(Family::CrowdedChords, seed).verdict(), Verdict::Right, "seed {seed}");
    }
}

#[test]
fn a_blocked_chord_does_not_slip_into_another_face_with_the_same_two_vertices() {
    let mut shop = Workshop::default();
    shop.add("Polygon", &[], &[number("sides", 8.0)]);
    let ring = outline(shop.map(), shop.map().darts().next().unwrap());
    let (from, side, to) = (ring[0], ring[3], ring[6]);
    // The darts of a chord in the face that has the vertex `side`.
    let chord = |map: &GMap, ends: [DVec3; 2]| {
        let face = corners(map, vertex_at(map, side.into()));
        let at = |end| face.iter().copied().find(|&it| point(map, it).distance(end) < 1e-9);
        [at(ends[0]).unwrap(), map.alpha(at(ends[1]).unwrap(), 1)]
    };
    // A fan at each end, whose cuts all stay as they are.
    for ends in [[from, ring[2]], [ring[4], to], [from, to]] {
        shop.add("InsertEdge", &chord(shop.map(), ends), &[]);
    }
    shop.add("InsertVertexFolded", &[edge_from(shop.map(), from.into(), to.into())], &[]);
    let (position, across) = (shop.len(), chord(shop.map(), [from.midpoint(to), side]));
    let blocked = shop.add("InsertEdge", &chord(shop.map(), [from, to]), &[]);
    shop.insert(position, "InsertEdge", &across, &[]);
    assert_eq!(shop.status(blocked), Status::Failed);
}
