//! Steps of an earlier edition.

use super::*;
use crate::rule::{Library, Source};

/// A cube with a painted top. In the first edition of this library, `Cube` is twice as tall.
fn with_old_cube() -> Window {
    let cube = |height| {
        let arguments = format!("#{{ label: \"body\", width: 1, depth: 1, height: {height} }}");
        format!("script Cube {{ run {{ apply(\"Box\", [], {arguments}); }} }}")
    };
    let own = vec![Source::frozen("old.rules", &cube(2)), Source::built_in("new.rules", &cube(1))];
    let library = std::sync::Arc::new(Library::new(&[Source::bundled(), own].concat()).unwrap());
    let mut shop = Workshop::with(library.at_edition(crate::rule::Edition::FIRST));
    shop.add("Cube", &[], &[]);
    shop.on_face("PaintFace", [0.0, 2.0, 0.0], &[]);
    let mut window = Window::of(&shop.history);
    window.document().set_library(library);
    window.rest();
    window
}

#[test]
fn an_old_step_is_marked_and_its_upgrade_is_told_first_and_can_be_undone() {
    let mut window = with_old_cube();
    window.see("The operation of step 1 has a newer edition");
    assert!(!window.shows("The operation of step 2"));
    window.click("Step 1, ");
    window.click("Upgrade step…");
    window.see("The shape changes: volume 2 → 1");
    window.see("Step 2, Paint face: it cannot be carried over");
    window.press(Key::Escape);
    assert_near(window.volume(), 2.0);

    window.run("Upgrade all steps");
    window.see("Step 1, Cube, moves to edition 2.");
    window.click("Upgrade");
    assert_near(window.volume(), 1.0);
    assert!(!window.shows("has a newer edition") && !window.is_all_applied());
    window.control(Key::Z);
    assert_near(window.volume(), 2.0);
    assert!(window.shows("has a newer edition") && window.is_all_applied());
}
