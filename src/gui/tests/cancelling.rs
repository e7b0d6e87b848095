//! Escape takes back what is being typed or dragged, and nothing else.

use super::*;

/// Drags a widget until `read` gives something else, and expects Escape to bring the first back.
#[track_caller]
fn assert_drag_is_cancelled<T: PartialEq + std::fmt::Debug>(
    window: &mut Window,
    name: &str,
    by: egui::Vec2,
    read: impl Fn(&mut Window) -> T,
) {
    let state = |window: &mut Window| {
        let document = window.document();
        let edits = [document.undo_name(), document.redo_name()].map(|it| it.map(str::to_owned));
        (edits, document.is_modified(), document.chosen_steps.clone())
    };
    let (before, state_before) = (read(window), state(window));
    // A slider may have a label of the same name beside it.
    let slider = window.harness.query_by_role_and_label(egui::accesskit::Role::Slider, name);
    let slider = slider.map(|slider| slider.rect());
    let from = slider.unwrap_or_else(|| window.place(name)).center();
    window.hold(from, from + by);
    assert_ne!(read(window), before, "{name} was not dragged");
    window.press(Key::Escape);
    assert_eq!(read(window), before, "{name} at Escape");
    window.point_at(from + by * 1.2);
    window.release(from + by * 1.2);
    assert_eq!(read(window), before, "{name} when let go");
    assert_eq!(state(window), state_before, "{name}");
}

fn history(window: &mut Window) -> Specification {
    window.document().specification().clone()
}

#[test]
fn escape_cancels_a_drag_that_edits_and_leaves_undo_and_redo_as_they_were() {
    let mut window = Window::of(&tower());
    window.click("Variables");
    window.fill("New variable", "span = 2");
    window.fill("New variable", "spare = 2");
    window.control(Key::Z);
    for name in ["Slider for span", "Lowest span"] {
        assert_drag_is_cancelled(&mut window, name, vec2(-40.0, 0.0), history);
    }
    window.click("Step 3, ");
    assert_drag_is_cancelled(&mut window, "Distance", vec2(50.0, 0.0), history);
    assert_drag_is_cancelled(&mut window, "Drag distance", vec2(0.0, -50.0), history);
    window.click("Step 2, ");
    assert_drag_is_cancelled(&mut window, "Offset Y", vec2(50.0, 0.0), history);
    assert_near(window.volume(), 2.2);
}

#[test]
fn escape_cancels_a_drag_that_changes_only_the_view_or_the_palette() {
    let mut window = Window::open("specs/chapel.json");
    let right = vec2(40.0, 0.0);
    assert_drag_is_cancelled(&mut window, "Date slider", right, |it| it.document().date());
    assert_drag_is_cancelled(&mut window, "Viewport", right, |it| it.spot(TOP));

    let mut window = Window::of(&tower());
    let position = |window: &mut Window| window.document().position();
    assert_drag_is_cancelled(&mut window, "Rollback bar", vec2(0.0, -50.0), position);
    window.click("Details of Box");
    assert_drag_is_cancelled(&mut window, "Width", right, |it| it.text_of("Width"));
    window.press(Key::S);
    let place = |window: &mut Window| {
        window.harness.get_by_label("Place of the section").accesskit_node().numeric_value()
    };
    assert_drag_is_cancelled(&mut window, "Place of the section", right, place);
    window.click("Display ▾");
    assert_drag_is_cancelled(&mut window, "Explode faces", -right, |it| it.document().look());
}

#[test]
fn escape_cancels_dragging_a_step() {
    let mut window = Window::of(&tower());
    let (from, to) = (window.place("Step 4, ").center(), window.place("Step 1, ").center_top());
    window.hold(from, to);
    window.see("would be lost");
    window.press(Key::Escape);
    window.release(to);
    assert_eq!(window.order(), [1, 2, 3, 4]);
    assert_eq!(window.document().chosen_steps.len(), 1);
}

#[test]
fn cancelling_a_drag_keeps_what_was_typed_just_before() {
    let mut window = Window::of(&tower());
    window.click("Step 3, ");
    window.retype("Distance", "2");
    let center = window.place("Viewport").center();
    window.hold(center + vec2(200.0, 0.0), center + vec2(250.0, 0.0));
    window.press(Key::Escape);
    assert_near(window.volume(), 3.2);
}

#[test]
fn escape_cancels_typing_in_every_field() {
    let mut window = Window::of(&tower());
    let cancels = |window: &mut Window, field: &str| {
        let (text, before) = (window.text_of(field), history(window));
        let undo = window.document().undo_name().map(str::to_owned);
        let chosen = window.document().chosen_steps.clone();
        window.retype(field, "7");
        assert_eq!(window.text_of(field), "7");
        window.press(Key::Escape);
        assert_eq!(window.text_of(field), text, "{field}");
        assert!(history(window) == before, "{field}");
        assert_eq!(window.document().undo_name(), undo.as_deref(), "{field}");
        assert_eq!(window.document().chosen_steps, chosen, "{field}");
    };
    cancels(&mut window, "Description");
    cancels(&mut window, "Find a rule");
    window.click("Step 2, ");
    cancels(&mut window, "Offset Y");
    window.click("Step 3, ");
    window.click("Dates and evidence");
    window.fill("Source", "Survey of 1911");
    for field in ["Step name", "Distance", "From", "Source", "Note"] {
        cancels(&mut window, field);
    }
    window.click("Variables");
    window.fill("New variable", "span = 2");
    for field in ["New variable", "Value of span", "Highest span"] {
        cancels(&mut window, field);
    }
    window.click("Details of Box");
    cancels(&mut window, "Width");

    window.press(Key::F2);
    window.write("Storey");
    window.press(Key::Escape);
    window.see("Step 3, Extrude: applied");
}
