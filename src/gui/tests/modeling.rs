//! Selecting, and applying operations.

use super::*;
use crate::document::Mode;
use crate::gmap::Value;

#[test]
fn each_mode_selects_the_visible_cell_under_the_pointer() {
    let mut window = Window::cube();
    for (key, at, told, corners) in [
        (Key::V, [1.0, 1.0, 1.0], "1 vertex selected", 1),
        (Key::E, [0.5, 1.0, 1.0], "1 edge selected", 2),
        (Key::A, TOP, "1 face selected", 4),
        (Key::B, TOP, "1 volume selected", 8),
    ] {
        window.press(key);
        window.pick(at);
        window.see(told);
        let (pick, map) = (window.document().picks()[0], window.document().map());
        let darts = map.orbit(pick.dart, pick.mode.orbit_type());
        let mut points: Vec<_> = darts.into_iter().map(|dart| point(&map, dart)).collect();
        assert!(corners == 8 || mean(&points).distance(at.into()) < 1e-9, "{told}");
        points.sort_by(|a, b| a.to_array().partial_cmp(&b.to_array()).unwrap());
        points.dedup();
        assert_eq!(points.len(), corners);
    }
    window.press(Key::Escape);
    assert_eq!(window.document().picks(), []);
}

#[test]
fn a_rule_on_many_cells_is_one_step() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.pick_with(FRONT, Modifiers::COMMAND);
    window.see("2 faces selected");
    window.click("Pyramid");
    window.see("Step 3, Pyramid: applied ×2");
    assert_eq!(window.faces(), 4 + 2 * 4);
}

#[test]
fn a_rule_with_two_hooks_asks_for_each_and_lines_the_darts_up() {
    let mut window = Window::cube();
    window.run("Cut face between corners");
    window.see("pick corner 1 of 2");
    window.pick([0.0, 1.0, 1.0]);
    window.see("pick corner 2 of 2");
    window.pick([1.0, 1.0, 0.0]);
    assert_eq!(window.faces(), 7);
    edge_from(&window.document().map(), [0.0, 1.0, 1.0], [1.0, 1.0, 0.0]);
    assert_eq!(window.document().mode(), Mode::Face);
}

#[test]
fn the_palette_searches_and_says_why_a_rule_does_not_fit() {
    let mut window = Window::cube();
    assert!(window.shows("Jerboa") && !window.shows("Paint blue"));
    window.pick(TOP);
    window.click("List only those that fit");
    assert!(window.shows("Pyramid") && !window.offers("Extrude into a solid"));
    window.retype("Find a rule", "solid extrude");
    assert!(!window.shows("Pyramid"));
    window.hover("Extrude into a solid");
    window.see("Sweeps a lone face into a closed prism.");
    window.see("Does not fit: ");
    window.click("Extrude into a solid");
    assert_eq!(window.order(), [1, 2]);
}

#[test]
fn a_right_click_lists_the_rules_that_fit() {
    let mut window = Window::cube();
    window.retype("Find a rule", "no such rule");
    let top = window.spot(TOP);
    window.click_at(top, PointerButton::Secondary, Modifiers::NONE);
    window.click("Extrude");
    assert!(window.shows("Pyramid") && !window.offers("Extrude into a solid"));
    window.click("Pyramid");
    assert_eq!(window.faces(), 5 + 4);
}

#[test]
fn hovering_a_rule_previews_it_with_the_parameters_of_the_palette() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.hover("Pyramid");
    assert_eq!((window.previewed_faces(), window.faces()), (9, 6));
    assert!(!window.document().is_modified());
    window.click("Details of Pyramid");
    window.see("Rule diagram");
    window.fill("Distance", "1,5");
    window.click("Apply");
    assert_near(window.volume(), 1.0 + 1.5 / 3.0);
}

#[test]
fn the_inspector_walks_the_links_and_names_the_makers() {
    let mut window = Window::of(&tower());
    window.pick([0.5, 1.5, 1.0]);
    window.click("Its dart");
    let (first, map) = (window.document().picks()[0].dart, window.document().map());
    window.see(&Value::Vector(map.position(first)).to_string());
    window.see("α3 free");
    window.click("α0 → ");
    assert_eq!(window.document().picks()[0].dart, map.alpha(first, 0));
    window.click("3 Extrude");
    assert_eq!(window.document().chosen_steps[0].0, 3);
}

#[test]
fn the_guide_leads_to_a_house() {
    let mut window = Window::welcome();
    window.click("Build a first house");
    window.see("1 of 6");
    window.click("Box");
    let bounds = window.document().view().scene.bounds();
    let [x, y, z] = (bounds.high.as_dvec3() + window.document().view().scene.origin()).to_array();
    for (at, rule) in [
        ([0.0, y, 0.0], "Hollow out"),
        ([0.0, y / 2.0, z], "Door"),
        ([x, y / 2.0, 0.0], "Window"),
        ([0.0, y, z - 0.1], "Gable roof"),
    ] {
        window.pick(at);
        window.click(rule);
    }
    window.see("6 of 6");
    window.click("Step 1, Box");
    let width = window.place("Width").center();
    window.drag(width, width + vec2(60.0, 0.0));
    window.see("Your first house is done");
    assert!(window.is_all_applied());
}

#[test]
fn openings_go_where_their_face_was_clicked() {
    let mut window = Window::of(&Specification::default());
    window.run("Box");
    // On the front, the right side and the top of a box of 4 by 2.5 by 3.
    for (click, shift) in [
        ([0.2, 1.2, 1.5], 0.0),
        ([-1.03, 1.2, 1.5], -1.0),
        ([1.9, 1.2, 1.5], 1.2),
        ([2.0, 0.4, -0.6], 0.6),
        ([-0.9, 2.5, 1.2], -0.9),
    ] {
        window.pick(click);
        window.run("Window");
        let step = window.document().timeline().steps().last().unwrap().clone();
        assert_eq!(step.arguments()["shift"], Value::Number(shift), "{click:?}");
        if click[2] != 1.5 {
            window.control(Key::Z);
        }
    }
    assert!(window.is_all_applied());
    assert_near(window.volume(), (4.0 * 2.5 - 3.0 * 0.8) * 3.0);

    // The script measures as the click does: this opening's left jamb is at z = -0.2.
    window.pick([2.0, 0.4, -0.6]);
    let operation = window.document().library().operation("Window").unwrap().clone();
    window.document().set_draft(&operation, "sill", Value::Number(0.1));
    window.document().set_draft(&operation, "height", Value::Number(0.5));
    window.run("Window");
    let map = window.document().map();
    assert!(map.darts().any(|dart| map.point(dart).distance([2.0, 0.1, -0.2].into()) < 1e-9));

    // A shift that is set after the click wins.
    window.pick([2.0, 2.3, -0.6]);
    window.document().set_draft(&operation, "shift", Value::Number(-0.5));
    assert_eq!(window.document().draft(&operation)["shift"], Value::Number(-0.5));
}

#[test]
fn two_faces_at_right_angles_move_in_one_step() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.pick_with(FRONT, Modifiers::COMMAND);
    window.run("Move face");
    assert_near(window.volume(), 1.5 * 1.5);
}

#[test]
fn a_new_object_is_dragged_to_its_place() {
    let mut window = Window::cube();
    window.click("Column");
    window.press(Key::Enter);
    let handle = window.place("Drag center X").center();
    window.drag(handle, handle + vec2(80.0, 0.0));
    let center = window.document().timeline().steps().last().unwrap().arguments()["center"];
    assert!(matches!(center, Value::Vector([x, 0.0, 0.0]) if x > 0.1), "{center}");
}

#[test]
fn a_rule_whose_parameter_does_not_fit_is_added_and_then_set_right() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &["width", "height", "depth"].map(|name| number(name, 0.3)));
    let mut window = Window::of(&shop.history);
    window.pick([0.0, 0.3, 0.0]);
    window.click("Inset");
    window.see("The frame is too wide for this face.");
    assert!(!window.shows("Apply it instead"));
    window.fill("Width", "0.1");
    assert!(window.is_all_applied());
}
