//! The published examples come out as their papers say.

use glam::dvec3;
use palimpsest::gmap::Color;
use palimpsest::history::Status::*;
use palimpsest::naming::StepId;

use crate::support::*;

#[test]
fn the_pentagon_has_one_painted_triangle_and_two_once_a_vertex_is_added() {
    let (before, after) =
        (Workshop::open("specs/pentagon.json"), Workshop::open("specs/pentagon-edited.json"));
    assert_eq!((before.cells(), after.cells()), ([6, 10, 5, 1], [7, 12, 6, 1]));
    assert_eq!(after.applications(), [1, 1, 1, 1, 2]);
    // The painted triangles stand on the diagonal from (0, 0) to (1, 1), or on its two halves.
    let on_diagonal =
        |corners: &Vec<glam::DVec3>| corners.iter().filter(|it| (it.x - it.y).abs() < 1e-9).count();
    assert_eq!(before.painted().iter().map(on_diagonal).collect::<Vec<_>>(), [2]);
    assert_eq!(after.painted().iter().map(on_diagonal).collect::<Vec<_>>(), [2, 2]);
    assert!(after.painted().iter().all(|corners| corners.contains(&dvec3(0.5, 0.5, 0.0))));
}

#[test]
fn moving_the_triangulation_of_the_square_loses_step_4_and_doubles_step_6() {
    let mut shop = Workshop::open("specs/square.json");
    assert_eq!((shop.applications(), shop.cells()), (vec![1; 8], [9, 16, 8, 1]));
    shop.move_step(StepId(2), 4);
    assert_eq!(shop.applications(), [1, 1, 0, 1, 1, 2, 1, 1]);
    assert_eq!(
        shop.message(StepId(4)).unwrap(),
        "its edge was made by step 2, Triangulate face, which now comes later"
    );
    assert_eq!((shop.cells(), shop.painted().len()), ([9, 18, 10, 1], 2));
    assert_eq!(shop.map(), Workshop::open("specs/square-edited.json").map());
}

#[test]
fn the_edited_tower_triangulates_both_halves_of_its_side_and_paints_one_triangle() {
    let mut shop = Workshop::open("specs/tower.json");
    assert_eq!(shop.applications(), [1; 8]);
    shop.insert(
        1,
        "InsertVertexFolded",
        &[edge_from(&shop.model.map_at(1), [0.0, 0.0, 1.0], [1.0, 0.0, 1.0])],
        &[],
    );
    shop.set_deleted(StepId(3), true);
    assert_eq!(
        (shop.status(StepId(3)), shop.applications()),
        (Deleted, vec![1, 1, 1, 0, 1, 2, 1, 1, 1])
    );
    assert_eq!(
        (shop.painted().len(), shop.color_at([0.05, 0.5, 1.0])),
        (1, Some(Color([0, 0, 255])))
    );
    assert_eq!(shop.map(), Workshop::open("specs/tower-edited.json").map());
}

#[test]
fn steps_after_a_lost_one_still_run_and_it_returns_with_its_cause() {
    let mut shop = Workshop::open("tests/cases/middle-storey-deleted.json");
    assert_eq!([4, 5].map(|id| shop.status(StepId(id))), [Lost, Applied]);
    assert_eq!(
        shop.message(StepId(4)).unwrap(),
        "its face was made by step 3, Extrude volume along Y, which is deleted"
    );
    shop.set_deleted(StepId(3), false);
    assert_eq!(shop.cells()[3], 3);
}

#[test]
fn the_bundled_rules_number_darts_as_jerboa_does() {
    let (Some(folder), mut checked) = (shared("jerboa/specs"), 0) else { return };
    for entry in std::fs::read_dir(folder).unwrap() {
        let bytes = std::fs::read(entry.unwrap().path()).unwrap();
        let Ok(serde_json::Value::Array(mut steps)) = serde_json::from_slice(&bytes) else {
            continue;
        };
        // Where a step has both, its numbers alone must lead to its names.
        for step in steps
            .iter_mut()
            .filter(|step| step["dartIDs"][0].is_number() && step["PNs"][0].is_object())
        {
            checked += step["PNs"].take().as_array().unwrap().len();
        }
        assert_eq!(
            Workshop::of(serde_json::to_string(&steps).unwrap()).history,
            Workshop::of(bytes).history
        );
    }
    assert!(checked >= 10, "{checked}");
}
