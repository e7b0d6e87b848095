//! Commands, settings and the start screen.

use super::*;
use crate::document::EXAMPLES;
use crate::gui::command::Command;

#[test]
fn no_two_commands_share_a_name_or_a_shortcut() {
    let commands: Vec<_> = Command::all().collect();
    for (at, first) in commands.iter().enumerate() {
        for second in &commands[..at] {
            assert_ne!(first.label(), second.label());
            assert!(
                first.shortcut().is_none_or(|keys| second.shortcut() != Some(keys)),
                "{first:?}"
            );
        }
    }
}

#[test]
fn a_command_is_reached_by_menu_shortcut_and_search() {
    let mut window = Window::cube();
    window.click("View");
    window.click("Orthographic");
    assert!(window.app().viewport.is_orthographic());
    window.press(Key::Num5);
    assert!(!window.app().viewport.is_orthographic());
    window.run("ortho");
    assert!(window.app().viewport.is_orthographic());
}

#[test]
fn typing_sets_off_no_shortcut() {
    let mut window = Window::cube();
    window.click("Find a rule");
    window.press(Key::Num5);
    assert!(!window.app().viewport.is_orthographic());
}

#[test]
fn the_start_screen_opens_each_example() {
    let mut window = Window::welcome();
    assert_eq!(window.document().title, "Chapel");
    for example in EXAMPLES.iter().rev() {
        window.click(example.title);
        window.until(example.title, |it| it.document().title == example.title);
        assert!(window.faces() > 0 && !window.shows("Build a first house"));
        window.press(Key::F1);
    }
}

#[test]
fn the_theme_and_the_size_of_panels_are_remembered() {
    let mut window = Window::cube();
    let (theme, before) = (window.harness.ctx.theme(), window.place("Viewport"));
    window.run("Dark theme");
    let edge = before.left_center() - vec2(1.0, 0.0);
    window.drag(edge, edge + vec2(70.0, 0.0));
    let after = window.place("Viewport");
    assert!(after.left() > before.left() + 60.0);
    let mut window = window.restart();
    assert_ne!(window.harness.ctx.theme(), theme);
    assert_eq!(window.place("Viewport").left(), after.left());
}

#[test]
fn an_idle_window_asks_for_no_frame() {
    let mut window = Window::open("specs/chapel.json");
    window.see("455 faces");
    assert!(window.harness.run_ok().is_some());
}

#[test]
fn the_standard_views_and_framing_move_the_camera() {
    let mut window = Window::of(&tower());
    let center = window.place("Viewport").center();
    window.press(Key::Num5);
    for (key, near, far) in [
        (Key::Num1, [0.0, 0.0, 1.0], [0.0; 3]),
        (Key::Num3, [1.0, 0.0, 0.0], [0.0; 3]),
        (Key::Num7, [0.0, 1.0, 0.0], [0.0; 3]),
    ] {
        assert!(window.spot(near).distance(window.spot(far)) > 20.0);
        window.press(key);
        assert!(window.spot(near).distance(window.spot(far)) < 1.0);
    }
    window.click("Look from Front");
    window.pick(FRONT);
    assert!(window.spot(FRONT).distance(center) > 50.0);
    window.press(Key::F);
    assert!(window.spot(FRONT).distance(center) < 1.0);
}

#[test]
fn the_wheel_zooms_toward_the_pointer() {
    let mut window = Window::cube();
    let (aim, other) = (window.spot([0.2, 1.0, 0.8]), window.spot(FRONT));
    window.point_at(aim);
    window.harness.event(Event::Zoom(1.5));
    window.rest();
    assert!(window.spot([0.2, 1.0, 0.8]).distance(aim) < 1.0);
    assert!(window.spot(FRONT).distance(aim) > 1.3 * other.distance(aim));
}

#[test]
fn what_a_section_hides_is_not_picked() {
    let mut window = Window::cube();
    window.press(Key::Num3);
    let picked_x = |window: &mut Window| {
        window.pick([1.0, 0.5, 0.5]);
        let dart = window.document().picks()[0].dart;
        window.document().map().position(dart)[0]
    };
    assert_eq!(picked_x(&mut window), 1.0);
    window.press(Key::S);
    assert_eq!(picked_x(&mut window), 0.0);
}

#[test]
fn a_long_evaluation_shows_its_progress_and_is_cancelled() {
    let mut shop = Workshop::default();
    let id = shop.add("Column", &[], &[]);
    let mut window = Window::of(&shop.history);
    let column = window.document().library().operation("Column").unwrap().clone();
    let mut long = shop.history.clone();
    (0..20_000).for_each(|at| _ = long.insert(at, &column, Vec::new()));
    let blank = window.document().blank().restarted();
    *window.document() = Document::new("Long", long, blank, crate::document::Waker::new(|| {}));
    window.harness.run_steps(3);
    assert!(window.shows("Evaluating step "));
    window.harness.get_by_label("Cancel").click_accesskit();
    window.harness.step();
    window.see("Stopped after ");
    assert!(window.shows("Resume") && window.document().timeline().step(id).is_some());
}

#[test]
fn every_control_has_a_name_in_words() {
    use egui::accesskit::Role;
    let check = |window: &Window| {
        for node in window.harness.query_all_by(|_| true) {
            let access = node.accesskit_node();
            let is_control = matches!(
                access.role(),
                Role::Button
                    | Role::CheckBox
                    | Role::RadioButton
                    | Role::ComboBox
                    | Role::Slider
                    | Role::SpinButton
                    | Role::ColorWell
                    | Role::TextInput
                    | Role::MultilineTextInput
            );
            let name = access.label().unwrap_or_default();
            let has_words = name.contains(|letter: char| letter.is_ascii_alphabetic());
            assert!(!is_control || has_words, "{:?} {name:?} at {:?}", access.role(), node.rect());
        }
    };
    let mut window = Window::welcome();
    check(&window);
    window.press(Key::Escape);
    window.press(Key::S);
    let clicks = ["Step 1, ", "Details of Box", "Variables", "Hypotheses", "Step 2, "];
    let tools = ["Matching trees", "Event log", "Rule graphs", "Charts", "Display ▾"];
    for name in clicks.into_iter().chain(tools) {
        window.click(name);
        check(&window);
    }
    window.control(Key::R);
    check(&window);
}
