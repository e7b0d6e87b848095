//! Adding references, placing and tracing them, and finding their files again.

use glam::{DVec3, dvec3};

use super::*;
use crate::format::{Keeping, read_reference};

/// A court of 10 by 8 m in survey coordinates, and a well on a layer of its own.
const PLAN: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"layer": "Walls"}, "geometry": {"type": "Polygon", "coordinates":
        [[[500000, 5000000], [500010, 5000000], [500010, 5000008], [500000, 5000008]]]}},
    {"type": "Feature", "properties": {"layer": "Well"}, "geometry": {"type": "Polygon", "coordinates":
        [[[500002, 5000002], [500004, 5000002], [500004, 5000004]]]}}
]}"#;

fn with_plan() -> Window {
    let mut window = Window::of(&Specification::default());
    let path = window.path("plan.geojson");
    std::fs::write(&path, PLAN).unwrap();
    window.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    window.see("Place by two points");
    window
}

/// The south-west corner of the court in the model.
fn corner(window: &mut Window) -> DVec3 {
    window.document().specification().site.to_model(dvec3(500_000.0, 5_000_000.0, 0.0))
}

#[test]
fn a_dropped_plan_is_one_step_that_sets_the_site_and_is_undone_with_it() {
    let mut window = with_plan();
    assert_eq!((window.rules(), window.faces()), (vec!["Reference".to_owned()], 0));
    assert!(corner(&mut window).length() < 20.0);
    window.click("Shown");
    assert_eq!(window.document().references().len(), 0);
    window.control(Key::Z);
    assert_eq!(window.document().references().len(), 1);
    window.control(Key::Z);
    assert_eq!(*window.document().specification(), Specification::default());
}

#[test]
fn an_outline_becomes_a_sketch_in_a_click_unless_its_layer_is_hidden() {
    let mut window = with_plan();
    let on_well = corner(&mut window) + dvec3(3.0, 0.0, -2.0);
    window.click("Show Well");
    window.click("Sketch outlines");
    window.pick(on_well.into());
    assert_eq!(window.faces(), 0);
    window.click("Show Well");
    window.pick(on_well.into());
    assert_eq!(window.faces(), 1);
    window.press(Key::Escape);
    assert!(!window.shows("Click an outline"));
    window.click("Step 1, plan.geojson");
    window.click("Make a sketch of Walls");
    let map = window.document().map();
    let areas = map.orbits(SIDE).into_iter().map(|face| map.area_vector(face).length());
    assert_eq!(areas.collect::<Vec<_>>(), [2.0, 80.0]);
}

#[test]
fn two_corners_and_their_distance_scale_a_reference() {
    let mut window = with_plan();
    let first = corner(&mut window);
    window.click("Place by two points");
    window.pick(first.into());
    window.pick((first + DVec3::X * 10.0).into());
    window.fill("True distance", "2500 cm");
    let extent = window.document().references()[0].extent();
    assert!(extent.low.distance(first + dvec3(0.0, 0.0, -20.0)) < 1e-6, "{extent:?}");
    assert!(extent.high.distance(first + dvec3(25.0, 0.0, 0.0)) < 1e-6, "{extent:?}");
}

#[test]
fn the_site_origin_is_typed_and_surveyed_references_follow() {
    let mut window = with_plan();
    window.press(Key::Escape);
    window.fill("East of the site origin", "499990,5");
    assert_eq!(window.document().references()[0].extent().low.x, 9.5);
}

#[test]
fn a_missing_file_is_said_to_be_and_is_read_again_once_it_is_back() {
    let mut window = Window::cube();
    let (plan, saved) = (window.path("plan.geojson"), window.path("model.json"));
    std::fs::write(&plan, PLAN).unwrap();
    window.document().add_reference(read_reference(&plan, Keeping::Never).unwrap());
    window.document().save(&saved).unwrap();
    std::fs::remove_file(&plan).unwrap();

    let mut window = Window::start(window.home.clone(), Some(saved));
    assert!(window.is_all_applied() && window.faces() == 6);
    window.click("Step 3, plan.geojson");
    window.see("The model does not depend on it");
    std::fs::write(&plan, PLAN).unwrap();
    window.click("Read again");
    window.until("the plan", |it| it.document().references().len() == 1);
}

#[test]
fn a_line_snaps_to_the_corners_of_a_reference() {
    let mut window = with_plan();
    let first = corner(&mut window);
    window.press_with(Modifiers::SHIFT, Key::L);
    window.point_to((first + dvec3(0.03, 0.0, 0.02)).into());
    window.see("Reference point");
    window.pick((first + dvec3(0.03, 0.0, 0.02)).into());
    window.pick((first + dvec3(4.02, 0.0, -3.97)).into());
    assert!(window.has_vertex(first.into()));
    assert!(window.has_vertex((first + dvec3(4.0, 0.0, -4.0)).into()));
}

#[test]
fn zooming_in_comes_nearer_to_the_plan_under_the_pointer_and_not_to_the_air_above_it() {
    let mut window = with_plan();
    window.run("Box");
    window.press(Key::Enter);
    assert_eq!(window.faces(), 6);
    window.fill("Height", "30");
    window.click("Fit");
    let in_court = corner(&mut window) + dvec3(1.0, 0.0, -1.0);
    let shown_length = |window: &mut Window| {
        let [from, to] = [in_court, in_court + DVec3::X * 0.1].map(|it| window.spot(it.into()));
        from.distance(to)
    };
    let (pointer, before) = (window.spot(in_court.into()), shown_length(&mut window));
    window.point_at(pointer);
    window.harness.event(Event::Zoom(8.0));
    window.rest();
    let magnification = shown_length(&mut window) / before;
    assert!((magnification - 8.0).abs() < 0.2, "{magnification}");
}
