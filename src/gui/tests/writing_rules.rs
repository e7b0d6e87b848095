//! The rule editor, and folders of rules.

use super::*;

const SPIKE: &str = r#"/// Raises a spike.
rule Spike {
    label "Spike"
    left   hook n0<0,1,3>
    right  n0<0,_,3> -1- n1<_,2,3> -0- n2<1,2,3>
    n2.position = mean(n0<0,1>) + (0, 3, 0)
}
"#;

#[test]
fn a_rule_is_written_corrected_previewed_applied_and_carried() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.control(Key::R);
    window.control(Key::A);
    window.write(&SPIKE.replace("n2.position", "// n2.position"));
    window.see("✖ Line 5: ");
    assert!(window.shows("n2.position"));
    window.retype("Rule text", SPIKE);
    window.see("✔ Consistent");
    window.see("Bulletin board table");
    assert_eq!(window.previewed_faces(), 9);
    window.click("Save rule");
    window.click("Close the editor");
    window.retype("Find a rule", "spik");
    window.click("Spike");
    window.control(Key::S);
    assert_eq!(std::fs::read_to_string(window.path("rules/Spike.rules")).unwrap(), SPIKE);
    Workshop::open(window.path("model.json")).assert_solid(2.0, 2);
}

#[test]
fn a_bundled_rule_is_edited_as_a_copy_and_not_dropped_unasked() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.click("Rule graphs");
    window.click("Edit");
    window.see("✔ Consistent");
    assert!(window.harness.get_by_label("Rule text").value().unwrap().contains("rule MyPyramid"));
    window.retype("Rule text", "rule");
    window.click("Close the editor");
    window.see("Drop the rule?");
    window.click("Cancel");
    assert!(window.shows("Rule editor"));
}

#[test]
fn a_folder_of_rules_reloads_when_it_changes() {
    let mut window = Window::cube();
    let path = window.path("rules/mine.rules");
    std::fs::write(&path, SPIKE).unwrap();
    window.pick(TOP);
    window.retype("Find a rule", "spik");
    window.click("Spike");
    assert_near(window.volume(), 2.0);
    std::fs::write(&path, SPIKE.replace("(0, 3, 0)", "(0, 6, 0)")).unwrap();
    window.until("the new rule", |it| (it.volume() - 3.0).abs() < 1e-9);
    std::fs::write(&path, SPIKE.replace("-0-", "-3-")).unwrap();
    window.see("mine.rules");
    assert_eq!(window.rules().last().unwrap(), "Spike");
}
