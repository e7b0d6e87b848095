//! Stories against the specifications of the examples, and against their geometry.

use super::*;
use crate::gmap::GMap;
use crate::history::Specification;
use crate::support::*;

fn explanations(shop: &Workshop) -> impl Iterator<Item = Explanation> {
    (0..shop.len()).map(|position| Explanation::new(&shop.model, position))
}

fn story_of(shop: &Workshop, step: StepId) -> Story {
    let position = shop.history.position(step).unwrap();
    Explanation::new(&shop.model, position).accounts.remove(0).story
}

/// `makers` has the steps that work on what one step has made. It must list all that pick anything.
fn assert_makers(file: &str, hypothesis: Option<usize>, makers: &[(u32, &[u32])]) {
    let mut shop = Workshop::open(file);
    shop.history = shop.history.variant(hypothesis);
    shop.model.update(&shop.history);
    for explanation in explanations(&shop) {
        let step = explanation.step.0;
        let expected = makers.iter().find(|(_, users)| users.contains(&step)).map(|it| it.0);
        let told = explanation.accounts.first().map(|account| account.story.maker.unwrap().0);
        assert_eq!(told, expected, "{file}, step {step}");
        if let Some(maker) = expected {
            let text = explanation.accounts[0].sentences();
            assert!(text.contains(&format!("made by step {maker} “")), "{file}: {text}");
        }
    }
}

#[test]
fn each_step_of_the_buildings_is_told_the_step_that_made_its_target() {
    // Each part is a box or a prism that is then hollowed, pierced and painted. Roofs and copies
    // are objects of their own, and a spire is raised from its cornice.
    assert_makers(
        "specs/chapel.json",
        None,
        &[
            (1, &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]),
            (12, &[13, 14, 15]),
            (16, &[17, 18, 19, 20, 21, 22]),
            (23, &[24, 25, 26]),
            (27, &[28, 29]),
            (30, &[31, 32, 33, 34, 35, 36, 37, 38, 39]),
            (40, &[41, 42]),
            (43, &[44, 45, 46]),
            (47, &[48, 49, 50]),
            (51, &[52, 53]),
            (54, &[55, 56]),
            (56, &[57]),
        ],
    );
    assert_makers("specs/house.json", None, &[(1, &[2, 3, 4, 5]), (5, &[6])]);
    assert_makers("specs/slots.json", None, &[(1, &[2, 3])]);
    // The walls stand on the plan, and nearly all else on them. The floor, the vault, the roof, the
    // portico and the upper storey are each painted, and that storey has windows.
    assert_makers(
        "specs/villa.json",
        Some(0),
        &[
            (1, &[2]),
            (2, &[3, 4, 6, 7, 8, 9, 10, 12, 14, 16]),
            (4, &[5]),
            (10, &[11]),
            (12, &[13]),
            (14, &[15]),
            (16, &[17, 18]),
        ],
    );
}

/// The corners and the colours of an orbit, whatever its darts are.
fn looks(map: &GMap, dart: Dart, orbit_type: OrbitType) -> Option<Vec<String>> {
    let darts = map.contains(dart).then(|| map.orbit(dart, orbit_type))?;
    let has_color = orbit_type.contains(0) && orbit_type.contains(1);
    let look =
        |dart| format!("{:?} {:?}", map.position(dart), map.color(dart).filter(|_| has_color));
    let mut looks: Vec<_> = darts.into_iter().map(look).collect();
    looks.sort();
    looks.dedup();
    Some(looks)
}

/// Asserts that a story has the steps after its maker that changed the looks of the target. Gives
/// how many those are.
fn assert_changes_are_told(shop: &Workshop, file: &str) -> usize {
    let maps: Vec<_> = (0..=shop.len()).map(|position| shop.model.map_at(position)).collect();
    let mut changes = 0;
    for (position, explanation) in explanations(shop).enumerate() {
        for account in
            explanation.accounts.iter().filter(|it| it.targets.len() == 1 && !it.is_plain)
        {
            let (story, orbit_type) = (&account.story, account.name.orbit_type);
            let made = shop.history.position(story.maker.unwrap()).unwrap();
            let darts = maps[position].orbit(account.targets[0], orbit_type);
            let oldest = darts.into_iter().min().unwrap();
            for earlier in made + 1..position {
                let [before, after] =
                    [0, 1].map(|it| looks(&maps[earlier + it], oldest, orbit_type));
                let id = shop.model.steps()[earlier].id();
                let is_told =
                    story.lead().any(|it| it.step == id && it.change != story::Change::None);
                if before.is_some() {
                    let step = explanation.step;
                    assert_eq!(
                        is_told,
                        before != after,
                        "{file}: step {id} in the story of {step}"
                    );
                    changes += usize::from(is_told);
                }
            }
        }
    }
    changes
}

#[test]
fn a_story_has_just_the_steps_that_changed_the_target() {
    let mut changes = 0;
    for entry in std::fs::read_dir(project("specs")).unwrap() {
        let file = format!("specs/{}", entry.unwrap().file_name().to_string_lossy());
        if file.ends_with(".json") {
            changes += assert_changes_are_told(&Workshop::open(&file), &file);
        }
    }
    assert!(changes > 30, "{changes}");
}

#[test]
fn the_openings_of_the_first_edition_do_not_pass_for_makers() {
    let mut shop = Workshop::of_first_edition();
    let made = shop.add("Box", &[], &[]);
    let hollow = shop.at("Hollow", [1.9, 2.5, 1.4], &[]);
    let door = shop.at("Door", [1.9, 2.4, 1.5], &[]);
    let window = shop.at("Window", [1.9, 2.4, 1.5], &[number("shift", 1.2)]);
    let paint = shop.at("PaintObject", [1.9, 2.4, 1.5], &[]);
    let steps = |story: &Story| story.episodes.iter().map(|it| it.step).collect::<Vec<_>>();
    let story = story_of(&shop, paint);
    assert_eq!((story.maker, steps(&story)), (Some(made), vec![made, hollow, door, window]));
    assert!(story.episodes[0].calls[0].words.starts_with("Rectangle (base)"));
    let story = story_of(&shop, window);
    assert_eq!((story.maker, story.branches.len()), (Some(made), 1));
    assert!(story.life.ends_with("modified by step 3 “Door”."), "{}", story.life);
    assert_changes_are_told(&shop, "edition 1");
}

/// A slab with a bar across its top taken away, which leaves two pieces of that face.
fn grooved_slab() -> Workshop {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    let bar = [vector("center", [0.0, 2.0, 0.0]), number("width", 1.0), number("depth", 5.0)];
    shop.add("Box", &[], &bar);
    let operands = [[0.0, 0.0, 0.0], [0.0, 4.5, 0.0]].map(|center| face_at(shop.map(), center));
    shop.add("Subtract", &operands, &[]);
    shop
}

#[test]
fn a_piece_shows_the_faces_that_tell_it_from_the_other() {
    let mut shop = grooved_slab();
    let paint = shop.at("PaintFace", [1.5, 2.5, 0.0], &[]);
    let story = story_of(&shop, paint);
    let endings: Vec<_> = story.branches.iter().map(|branch| branch.ending.clone()).collect();
    assert_eq!(endings, [Ending::Target, Ending::OtherPiece]);
    assert!(story.life.ends_with("split by step 3 “Subtract”."), "{}", story.life);
    let is_side_of_bar = |it: &Source| it.step == StepId(2) && it.role.contains("piece");
    assert!(story.sources.iter().any(is_side_of_bar), "{:?}", story.sources);
}

#[test]
fn an_edge_that_a_boolean_made_shows_the_faces_that_meet_there() {
    let mut shop = grooved_slab();
    let edge = edge_from(shop.map(), [0.5, 2.5, -1.5], [0.5, 2.5, 1.5]);
    let split = shop.add("SplitEdge", &[edge], &[]);
    let story = story_of(&shop, split);
    let mut meeting: Vec<_> = story.sources[..2].iter().map(|source| source.step.0).collect();
    meeting.sort_unstable();
    assert_eq!((story.maker, meeting), (Some(StepId(3)), vec![1, 2]));
    assert!(story.sources.iter().all(|source| source.orbit.is_some()));
}

#[test]
fn a_thumbnail_shows_the_orbit_where_it_was_then() {
    let mut shop = Workshop::cube();
    let top = [0.5, 1.0, 0.5];
    shop.on_face("MoveFace", top, &[]);
    let moved = shop.map().darts().map(|dart| shop.map().position(dart)[1]).fold(0.0, f64::max);
    shop.on_face("PaintFace", [0.5, moved, 0.5], &[]);
    let explanation =
        Explanation::new(&shop.model, 3).with_thumbnails(&shop.model, &Cancel::default());
    let explanation = explanation.unwrap();
    let widths: Vec<_> = (explanation.accounts[0].story.lead())
        .map(|episode| {
            let corners = explanation.thumbnails[&episode.orbit.unwrap()].edges.as_flattened();
            let across = corners.iter().map(|corner| corner.x);
            across.clone().fold(0.0, f32::max) - across.fold(1.0, f32::min)
        })
        .collect();
    // Once the cube has grown taller, its top takes less of the picture.
    assert!(
        moved > 1.0 && widths[widths.len() - 1] < widths[widths.len() - 2] - 0.05,
        "{widths:?}"
    );
}

#[test]
fn events_are_grouped_by_the_makers_of_their_cells() {
    let shop = grooved_slab();
    let log = EventLog::new(&shop.model, 0, OrbitType::VERTEX, &Cancel::default()).unwrap();
    assert_eq!(log.groups[0].words, "8 vertices made by Box");

    let mut shop = Workshop::default();
    shop.add("Wall", &[], &[]);
    shop.at("Window", [0.1, 2.4, 0.15], &[]);
    let log = EventLog::new(&shop.model, 1, OrbitType::FACE, &Cancel::default()).unwrap();
    let rows: Vec<_> = log.groups.iter().map(|group| (group.event, &*group.words)).collect();
    // A sill, a head and two jambs, through both sides of the wall.
    assert_eq!(rows[0], (Event::Creation, "4 faces made by Window"));
    assert_eq!(rows[1], (Event::Modification, "2 faces made by Wall"));
}

#[test]
fn a_step_needs_those_without_which_it_is_lost() {
    let shop = Workshop::open("specs/house.json");
    let graph = Dependencies::new(&shop.model, &Cancel::default()).unwrap();
    for place in 0..shop.len() {
        let mut without: Specification = shop.history.clone();
        without.step_mut(graph.steps[place].id).unwrap().set_deleted(true);
        let mut model = shop.model.blank();
        model.update(&without);
        let lost: Vec<_> = model.reports().iter().map(|it| it.status() == Status::Lost).collect();
        assert_eq!(graph.built_on(place), lost, "step {}", graph.steps[place].id);
    }
}
