//! Rewriting the history, and repairing it.

use super::*;

/// The gap above a row of the timeline.
fn above(window: &mut Window, row: &str) -> Pos2 {
    window.place(row).center_top() + vec2(0.0, 5.0)
}

#[test]
fn dragging_a_parameter_updates_the_later_steps_and_is_one_undo() {
    let mut window = Window::of(&tower());
    window.click("Step 3, Extrude");
    let field = window.place("Distance").center();
    window.hold(field, field + vec2(50.0, 0.0));
    assert!(window.volume() > 2.5 && window.is_all_applied());
    window.release(field + vec2(50.0, 0.0));
    let dragged = window.volume();
    window.control(Key::Z);
    assert_near(window.volume(), 2.2);
    assert!(!window.document().is_modified());
    window.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_near(window.volume(), dragged);
}

#[test]
fn a_handle_in_the_viewport_drags_a_distance() {
    let mut window = Window::of(&tower());
    window.click("Step 3, Extrude");
    let handle = window.place("Drag distance").center();
    window.drag(handle, handle - vec2(0.0, 60.0));
    assert!(window.volume() > 2.3 && window.is_all_applied());
    window.control(Key::Z);
    assert!(!window.document().is_modified());
}

#[test]
fn dragging_a_step_shows_first_what_would_be_lost() {
    let mut window = Window::of(&tower());
    let (from, to) = (window.place("Step 4, Pyramid").center(), above(&mut window, "Step 1, "));
    window.hold(from, to);
    window.see("1 step would be lost");
    window.see("Step 4, Pyramid: → lost");
    assert_eq!((window.previewed_faces(), window.order()), (10, vec![1, 2, 3, 4]));
    window.release(to);
    window.see("Step 4, Pyramid: lost");
    assert_eq!(window.order(), [4, 1, 2, 3]);
}

#[test]
fn several_steps_are_dragged_together() {
    let mut shop = Workshop::cube();
    for center in [TOP, FRONT, [1.0, 0.5, 0.5]] {
        shop.on_face("Pyramid", center, &[]);
    }
    let mut window = Window::of(&shop.history);
    window.click("Step 4, ");
    window.click_with("Step 5, ", Modifiers::COMMAND);
    let (from, to) = (window.place("Step 5, ").center(), above(&mut window, "Step 3, "));
    window.drag(from, to);
    assert_eq!(window.order(), [1, 2, 4, 5, 3]);
    assert_eq!(shape(&window.document().map()), shape(shop.map()));
}

#[test]
fn a_rule_is_dragged_from_the_palette_to_an_earlier_place() {
    let mut window = Window::of(&tower());
    window.retype("Find a rule", "split edge");
    let (from, to) = (window.place("Split edge").center(), above(&mut window, "Step 2, "));
    window.drag(from, to);
    window.see("Split edge: pick an edge");
    window.pick([0.5, 0.0, 1.0]);
    assert_eq!(window.order(), [1, 5, 2, 3, 4]);
    // A floor, and five faces for each storey and for the roof.
    assert_eq!(window.faces(), 1 + 3 * 5);
}

#[test]
fn deleting_asks_only_where_it_loses_other_steps() {
    let mut window = Window::of(&tower());
    window.click("Step 2, ");
    window.press(Key::Delete);
    window.see("2 steps would be lost");
    window.click("Keep");
    assert!(!window.document().is_modified());
    window.click("Step 4, ");
    window.press(Key::Delete);
    window.see("Step 4, Pyramid: deleted");
    window.click("Restore");
    window.see("Step 4, Pyramid: applied");
    window.hover("Step 2, ");
    window.hover("Delete step 2");
    window.see("Step 3, Extrude: → lost");
    assert!(window.is_all_applied());
}

#[test]
fn a_step_is_renamed_in_its_row() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.press(Key::F2);
    window.write("Roof «A»");
    window.press(Key::Enter);
    window.see("Step 4, Roof «A»: applied");
}

#[test]
fn the_model_rolls_back_and_takes_new_steps_there() {
    let mut window = Window::of(&tower());
    let (from, to) = (window.place("Rollback bar").center(), above(&mut window, "Step 3, "));
    window.drag(from, to);
    window.see("Rolled back: 2 of 4 steps");
    assert_eq!(window.faces(), 6);
    window.pick(FRONT);
    window.click("Pyramid");
    window.press(Key::End);
    assert_eq!((window.order(), window.faces()), (vec![1, 2, 5, 3, 4], 13 + 3));
}

#[test]
fn a_lost_step_says_why_and_is_repaired_in_one_click() {
    let mut window = Window::open("tests/cases/middle-storey-deleted.json");
    window.click("⚠ 1 to repair");
    window.see("Its face was made by step 3, Extrude volume along Y, which is deleted.");
    window.see("Apply it instead to:");
    let names = window.names();
    let first = &names[names.iter().position(|it| it == "Apply it instead to:").unwrap() + 1];
    window.click(first);
    window.see("Step 4, Extrude volume along Y: applied");
    assert_eq!(window.faces(), 11);
}

#[test]
fn a_step_is_picked_anew() {
    let mut window = Window::of(&tower());
    window.click("Step 3, ");
    window.click("Pick anew");
    window.see("Extrude: pick a face");
    window.pick(FRONT);
    assert!(window.is_all_applied());
    face_at(&window.document().map(), [0.5, 1.0, 1.5]);
}

#[test]
fn some_of_several_targets_are_kept() {
    let mut window = Window::open("specs/pentagon-edited.json");
    window.click("Step 4, Paint blue: applied ×2");
    window.see("It has 2 targets");
    window.click("Face 1");
    window.until("one target", |it| it.offers("Step 4, Paint blue: applied"));
}

#[test]
fn a_script_unfolds_into_its_calls() {
    let mut window = Window::open("specs/house.json");
    assert!(!window.shows("Extrude into a solid  ·"));
    window.click("List the calls of step 1");
    window.hover("Rectangle  ·");
    assert_eq!(window.previewed_faces(), 1);
}

#[test]
fn only_the_rows_in_view_are_laid_out() {
    let mut shop = Workshop::default();
    (0..300).for_each(|_| _ = shop.add("CreateDart", &[], &[]));
    let window = Window::of(&shop.history);
    let rows = window.names().iter().filter(|name| name.contains(", Point: ")).count();
    assert!((5..15).contains(&rows), "{rows}");
}
