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
    #[derive(Debug)]
    struct Dropped(PathBuf);
    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let mut window = Window::cube();
    let file = std::sync::Arc::new(Dropped(project("specs/slots.json")));
    window.harness.input_mut().dropped_files.push(file);
    window.see("Second slot");
    let mut window = window.restart();
    window.click("slots.json");
    window.see("Second slot");
}

#[test]
fn unsaved_work_is_offered_back_after_a_crash() {
    let mut window = with_unsaved_pyramid();
    let is_copy = |entry: std::fs::DirEntry| entry.path().extension() == Some("json".as_ref());
    window.until("the autosave", |it| {
        std::fs::read_dir(it.path("recovery")).is_ok_and(|entries| entries.flatten().any(is_copy))
    });
    let mut window = window.restart();
    window.see("Recover unsaved work?");
    window.click("Recover");
    window.see("Step 3, Pyramid");
    assert!(window.document().is_modified());
    window.control(Key::S);
    assert_eq!(Workshop::open(window.path("model.json")).len(), 3);
    assert!(!window.restart().shows("Recover"));
}
