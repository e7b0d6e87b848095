//! Every display mode shows that it is on, and how to leave it.

use super::*;
use crate::document::Mode;
use crate::scene::Look;

fn modes(window: &Window) -> Vec<String> {
    let names = window.names();
    names.iter().filter_map(|name| Some(name.strip_prefix("Turn off: ")?.to_owned())).collect()
}

#[test]
fn a_stray_d_is_taken_back_by_escape_by_face_and_by_its_button() {
    let ways: [fn(&mut Window); 4] = [
        |window| window.press(Key::Escape),
        |window| window.press(Key::X),
        |window| window.click("Face"),
        |window| window.click("Turn off: Darts"),
    ];
    let mut window = Window::of(&tower());
    window.click("Step 3, ");
    for leave in ways {
        window.press(Key::D);
        assert_eq!(window.document().look(), Look::DARTS);
        assert_eq!(modes(&window), ["Darts (Esc)"]);
        leave(&mut window);
        assert_eq!(window.document().look(), Look::default());
        assert_eq!(window.document().mode(), Mode::Face);
        assert_eq!(window.document().chosen_steps.len(), 1);
    }
}

#[test]
fn darts_that_were_asked_for_stay_while_faces_are_selected() {
    let mut window = Window::cube();
    for key in [Key::X, Key::D, Key::A] {
        window.press(key);
    }
    assert_eq!(window.document().look(), Look::DARTS);
}

#[test]
fn each_mode_has_a_button_that_leaves_it() {
    let mut window = Window::open("specs/chapel.json");
    for key in [Key::X, Key::L, Key::S, Key::C, Key::Num5, Key::G] {
        window.press(key);
    }
    let on = ["Darts (X)", "Dart numbers (L)", "Section (S)", "Certainty (Esc)"];
    assert_eq!(modes(&window), [&on[..], &["Orthographic (5)", "No grid (G)"]].concat());
    for left in (0..6).rev() {
        window.click("Turn off: ");
        assert_eq!(modes(&window).len(), left);
    }
    assert!(!window.shows("Not stated") && !window.shows("Place of the section"));
    assert!(!window.app().viewport.is_orthographic());

    window.document().set_look(Look { explode: [0.0, 0.3, 0.0], shows_darts: false });
    window.click("Turn off: Exploded");
    assert_eq!(window.document().look(), Look::default());

    window.click("Hypotheses");
    window.click("Compare");
    window.see("removed");
    window.click("Turn off: Comparison");
    assert!(!window.shows("removed"));
}

#[test]
fn escape_leaves_modes_and_the_selection_newest_first_and_keeps_preferences() {
    let mut window = Window::of(&tower());
    window.press(Key::S);
    window.click("Step 3, ");
    window.press(Key::C);
    window.press(Key::Num5);
    window.press(Key::Escape);
    assert_eq!(modes(&window), ["Section (S)", "Orthographic (5)"]);
    assert_eq!(window.document().chosen_steps.len(), 1);
    window.press(Key::Escape);
    assert_eq!(modes(&window), ["Section (Esc)", "Orthographic (5)"]);
    assert_eq!(window.document().chosen_steps, []);
    window.press(Key::Escape);
    window.press(Key::Escape);
    assert_eq!(modes(&window), ["Orthographic (5)"]);
}

#[test]
fn an_edge_under_a_thin_slab_is_not_picked() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[number("height", 0.5)]);
    let sizes = [number("width", 40.0), number("height", 0.05), number("depth", 30.0)];
    shop.add("Box", &[], &[&sizes[..], &[vector("center", [0.0, 0.5, 0.0])]].concat());
    let mut window = Window::of(&shop.history);
    window.press(Key::Num7);
    window.press(Key::E);
    window.pick([0.0, 0.5, 1.5]);
    let dart = window.document().picks()[0].dart;
    assert_near(window.document().map().position(dart)[1], 0.55);
}

#[test]
fn hidden_objects_have_a_button_that_brings_them_back_and_outlast_escape() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.press(Key::H);
    window.press(Key::Escape);
    assert_eq!(modes(&window), ["Objects hidden (Shift+H)"]);
    window.pick(TOP);
    assert!(window.document().picks().is_empty());
    window.click("Turn off: Objects hidden");
    window.pick(TOP);
    assert_eq!(window.document().picks().len(), 1);
}

#[test]
fn a_section_starts_in_the_middle_and_takes_a_typed_length() {
    let mut window = Window::of(&tower());
    window.press(Key::S);
    assert_eq!(window.text_of("Coordinate of the section"), "0.5");
    window.fill("Coordinate of the section", "20 cm");
    assert_eq!(window.text_of("Coordinate of the section"), "0.2");
    // The front is cut away there, so the click goes on to a face that is left.
    window.pick([0.35, 0.5, 1.0]);
    let dart = window.document().picks()[0].dart;
    assert_near(window.document().map().face_center(dart).x, 0.0);
}

#[test]
fn a_picture_keeps_the_shape_of_the_view_and_refuses_too_many_pixels() {
    let mut window = Window::cube();
    window.run("Save a picture of any size");
    window.fill("Height", "1000");
    let shape = window.app().viewport.area().aspect_ratio();
    let width: f32 = window.text_of("Width").parse().unwrap();
    assert!((width - 1000.0 * shape).abs() < 3.0, "{width}");
    window.fill("Height", "30000");
    window.press(Key::Enter);
    assert!(window.shows("At most 400 million pixels"));
    window.press(Key::Escape);
    assert!(!window.shows("Shaped like the view"));
}
