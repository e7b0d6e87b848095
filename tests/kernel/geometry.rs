//! Matching agrees with geometry wherever geometry knows the answer.

use crate::support::random::seeds;
use crate::support::truth::{Family, Verdict, edited};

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
fn crowded_chords_are_never_silently_wrong() {
    for seed in seeds(1000) {
        let scene = edited(Family::CrowdedChords, seed);
        assert_ne!(scene.verdict(), Verdict::SilentlyWrong, "seed {seed}: {:#?}", scene.log);
    }
}
