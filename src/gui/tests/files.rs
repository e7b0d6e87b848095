//! Opening, saving, and never losing work.

use super::*;

fn with_unsaved_pyramid() -> Window {
    let mut window = Window::cube();
    window.pick(TOP);
    window.click("Pyramid");
    window
}

#[test]
fn unsaved_work_is_dropped_only_after_a_question() {
    let mut window = with_unsaved_pyramid();
    window.control(Key::N);
    window.see("Save your work?");
    window.click("Cancel");
    assert_eq!(window.order(), [1, 2, 3]);
    window.control(Key::N);
    window.click("Save");
    window.see("No steps yet");
    assert_eq!(Workshop::open(window.path("model.json")).len(), 3);
    window.click("Box");
    window.control(Key::N);
    window.click("Don’t save");
    window.see("No steps yet");
}

#[test]
fn the_own_file_dialog_saves_asks_before_replacing_and_opens() {
    let mut window = with_unsaved_pyramid();
    std::fs::write(window.path("église 2.json"), "precious").unwrap();
    window.run("Save as");
    window.fill("File name", "église 2");
    window.see("Replace the file?");
    assert_eq!(std::fs::read(window.path("église 2.json")).unwrap(), b"precious");
    window.click("Replace");
    assert_eq!(Workshop::open(window.path("église 2.json")).len(), 3);
    window.control(Key::O);
    window.click("model.json");
    window.click("Open");
    window.until("the first file", |it| it.order() == [1, 2]);
}

#[test]
fn a_bad_file_or_a_failed_save_leaves_the_document_as_it_was() {
    let mut window = with_unsaved_pyramid();
    window.run("Save as");
    window.fill("File name", "no such folder/model");
    window.see("cannot be");
    assert!(window.document().is_modified());
    std::fs::write(window.path("bad.json"), "{\n\"steps\": [\n!").unwrap();
    window.control(Key::O);
    window.fill("File name", "bad.json");
    window.click("Don’t save");
    window.see("line 3");
    assert_eq!((window.order(), window.document().is_modified()), (vec![1, 2, 3], true));
}

#[test]
fn a_model_is_exported_and_imported_as_a_step() {
    let mut window = with_unsaved_pyramid();
    window.control(Key::E);
    window.fill("File name", "house.ply");
    window.see("Wrote house.ply");
    window.control(Key::I);
    window.fill("File name", "house.ply");
    window.until("the import", |it| it.order().len() == 4);
    assert_eq!(window.faces(), 2 * 9);
}

#[test]
fn a_dropped_file_opens_and_is_offered_as_recent() {
    let mut window = Window::cube();
    let file = std::sync::Arc::new(Dropped(project("specs/slots.json")));
    window.harness.input_mut().dropped_files.push(file);
    window.see("Second slot");
    let mut window = window.restart();
    window.click("slots.json");
    window.see("Second slot");
}

fn crashed_with_unsaved_pyramid() -> Window {
    let mut window = with_unsaved_pyramid();
    let is_copy = |entry: std::fs::DirEntry| entry.path().extension() == Some("json".as_ref());
    window.until("the autosave", |it| {
        std::fs::read_dir(it.path("recovery")).is_ok_and(|entries| entries.flatten().any(is_copy))
    });
    window.restart()
}

#[test]
fn unsaved_work_is_offered_back_after_a_crash() {
    let mut window = crashed_with_unsaved_pyramid();
    window.see("Recover unsaved work?");
    window.click("Recover");
    window.see("Step 3, Pyramid");
    assert!(window.document().is_modified());
    window.control(Key::S);
    assert_eq!(Workshop::open(window.path("model.json")).len(), 3);
    assert!(!window.restart().shows("Recover"));
}

#[test]
fn save_asks_before_it_replaces_what_was_changed_elsewhere() {
    const QUESTION: &str = "The file has changed on disk";
    let mut window = with_unsaved_pyramid();
    let file = window.path("model.json");
    let theirs = crate::format::write(&Specification::default());
    std::fs::write(&file, &theirs).unwrap();
    window.control(Key::S);
    window.see(QUESTION);
    window.click("Cancel");
    assert!(window.document().is_modified());

    window.control(Key::N);
    window.click("Save");
    window.click("Save as…");
    window.fill("File name", "mine");
    window.see("No steps yet");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), theirs);
    assert_eq!(Workshop::open(window.path("mine.json")).len(), 3);

    let mut window = with_unsaved_pyramid();
    let file = window.path("model.json");
    std::fs::write(&file, &theirs).unwrap();
    window.control(Key::S);
    window.click("Replace");
    assert_eq!(Workshop::open(&file).len(), 3);
    // Our own save is no change, and neither is one that leaves the same bytes.
    std::fs::write(&file, std::fs::read(&file).unwrap()).unwrap();
    window.control(Key::Z);
    window.control(Key::S);
    assert!(!window.shows(QUESTION) && Workshop::open(&file).len() == 2);
}

#[test]
fn recovered_work_does_not_replace_a_file_that_has_changed_since() {
    let mut window = crashed_with_unsaved_pyramid();
    std::fs::write(window.path("model.json"), "newer work").unwrap();
    window.click("Recover");
    window.see("Step 3, Pyramid");
    window.control(Key::S);
    window.see("The file has changed on disk");
}

#[test]
fn import_and_export_offer_the_up_axis_the_scale_and_welding() {
    let mut window = Window::cube();
    window.control(Key::E);
    window.retype("Origin", "5,5,5");
    window.press(Key::Escape);
    window.control(Key::E);
    window.click("Z up");
    window.click("All faces");
    window.retype("Scale", "none");
    window.see("Write a number above zero");
    window.fill("File name", "cube.obj");
    assert!(window.offers("File name"));
    window.retype("Scale", "1000");
    window.fill("File name", "cube.obj");
    window.see("Wrote cube.obj");
    let text = std::fs::read_to_string(window.path("cube.obj")).unwrap();
    assert!(text.contains("v 1000 -1000 1000\n") && text.matches("\nf ").count() == 12, "{text}");

    std::fs::copy(project("tests/cli/samples/split-vertices.ply"), window.path("a.ply")).unwrap();
    window.control(Key::I);
    window.click("Z up");
    window.retype("Scale", "2");
    window.click("Weld equal");
    window.fill("File name", "a.ply");
    window.see("12 border edges left open");
    vertex_at(&window.document().map(), [0.0, 0.0, -2.0]);
}

#[test]
fn a_rule_file_that_was_changed_elsewhere_is_replaced_only_by_a_second_save() {
    let rule =
        |node: &str| format!("rule Dot {{ right {node}<>@0@1@2@3 {node}.position = (0, 0, 0) }}");
    let mut window = Window::cube();
    let file = window.path("rules/Dot.rules");
    window.control(Key::R);
    window.retype("Rule text", &rule("first"));
    window.click("Save rule");
    std::fs::write(&file, rule("theirs")).unwrap();
    window.retype("Rule text", &rule("second"));
    window.click("Save rule");
    window.see("has changed on disk");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), rule("theirs"));
    window.click("Save rule");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), rule("second"));
}
