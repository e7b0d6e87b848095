//! The fields and handles that a user's declarations bring, on the scripts of the manual.

use super::*;
use crate::gmap::Value;

const BOX_VOLUME: f64 = 4.0 * 2.5 * 3.0;

/// With one step of an operation, and the scripts of the manual in the user's folder.
fn with_manual_scripts(first: &str) -> Window {
    let home = Rc::new(TempDir::new().unwrap());
    std::fs::create_dir(home.path().join("rules")).unwrap();
    std::fs::write(home.path().join("rules/mine.rules"), rules_in_manual("parameters")).unwrap();
    let mut shop = Workshop::with(library_with(&rules_in_manual("parameters")));
    shop.add(first, &[], &[]);
    let path = home.path().join("model.json");
    std::fs::write(&path, crate::format::write(&shop.history)).unwrap();
    Window::start(home, Some(path))
}

fn argument(window: &mut Window, name: &str) -> Value {
    window.document().timeline().steps().last().unwrap().arguments()[name]
}

#[test]
fn a_users_script_is_placed_by_the_click_dragged_by_its_handle_and_given_a_choice() {
    let mut window = with_manual_scripts("Box");
    window.pick([-1.0, 1.9, 1.5]);
    window.run("Bracket");
    assert_eq!(argument(&mut window, "across"), Value::Number(-1.0));
    assert_eq!(argument(&mut window, "level"), Value::Number(1.7));
    assert_near(window.volume(), BOX_VOLUME + 0.4 * 0.4 * 0.5);

    let grip = window.place("Drag reach").center();
    let outward = window.spot([-1.0, 2.1, 2.5]) - window.spot([-1.0, 2.1, 2.0]);
    window.drag(grip, grip + outward);
    let reach = argument(&mut window, "reach").number().unwrap();
    assert!((reach - 1.0).abs() < 0.05, "{reach}");

    let grip = window.place("Drag level").center();
    window.hold(grip, grip + vec2(0.0, 60.0));
    assert_ne!(argument(&mut window, "level"), Value::Number(1.7));
    window.press(Key::Escape);
    window.release(grip + vec2(0.0, 70.0));
    assert_eq!(argument(&mut window, "level"), Value::Number(1.7));

    window.click("Choose Profile");
    window.click("Sloping");
    assert_near(window.volume(), BOX_VOLUME + 0.4 * 0.4 * reach / 2.0);
}

#[test]
fn a_point_of_a_list_is_typed_added_dragged_and_removed() {
    let mut window = with_manual_scripts("Slab");
    window.click("Step 1, ");
    window.fill("Outline c X", "2");
    assert_near(window.volume(), (4.0 + 2.0) / 2.0 * 3.0 * 0.5);
    window.document().add_variable("span = 3").unwrap();
    window.fill("Outline c X", "span");
    window.see("cannot follow variables");
    window.press(Key::Escape);
    window.click("Step 1, ");
    window.click("Add a point after Outline a");
    assert_eq!(window.faces(), 7);

    assert!(!window.offers("Drag outline b X"));
    window.click("Point b of outline");
    let grip = window.place("Drag outline b X").center();
    window.drag(grip, grip + vec2(30.0, 0.0));
    assert!(window.volume() > 4.6);

    window.click("Remove Outline b");
    assert_near(window.volume(), 2.0 * 3.0 * 0.5);
}
