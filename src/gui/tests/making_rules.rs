//! Making a rule from steps of the timeline.

use super::*;

/// A cube with pyramids, whose steps are chosen, and the dialog open.
fn making(pyramids: usize) -> Window {
    let mut shop = Workshop::cube();
    for face in shop.map().orbits(FACE).into_iter().take(pyramids) {
        shop.add("Pyramid", &[face], &[number("distance", 0.5)]);
    }
    let mut window = Window::of(&shop.history);
    window.click("Step 3, ");
    window.click_with(&format!("Step {}, ", 2 + pyramids), Modifiers::SHIFT);
    window.click("Make a rule…");
    window.see("The rule can work");
    window
}

#[test]
fn chosen_steps_become_a_rule_in_the_editor_that_is_not_dropped_unasked() {
    let mut window = making(6);
    let offers: Vec<_> = window.names().into_iter().filter(|it| it.starts_with('⟨')).collect();
    assert_eq!(offers[..2], ["⟨0,1,2,3⟩ on an object, 3 nodes", "⟨0,1,2⟩ on a volume, 3 nodes"]);
    assert!(window.shows("On a five-sided prism") && window.shows("repeats the example exactly"));
    window.click("⟨0,1,2⟩ on a volume");
    window.retype("Rule name", "Pyramid");
    window.press(Key::Enter);
    window.see("There is a rule of this name already");
    window.retype("Rule name", "Spikes");
    window.click("Open in the editor");
    window.see("✔ Consistent");
    let text = window.text_of("Rule text");
    assert!(text.contains("rule Spikes {") && text.contains("hook n0<0,1,2>@3"), "{text}");

    window.run("Make a rule");
    window.see("close the rule in the editor first");
    window.click("Save rule");
    assert_eq!(std::fs::read_to_string(window.path("rules/Spikes.rules")).unwrap(), text);
    assert_eq!(window.rules().len(), 8);
}

#[test]
fn an_orbit_type_that_does_not_fold_says_which_darts_disagree() {
    let mut window = making(2);
    window.click("Why not the other");
    window.hover("Why not the other");
    window.click("⟨0,1,2,3⟩ object");
    window.see("disagree: only the first has its α1 changed");
    window.click("Open in the editor");
    window.press(Key::Escape);
    assert!(!window.shows("The rule can work") && !window.shows("Rule editor"));
}
