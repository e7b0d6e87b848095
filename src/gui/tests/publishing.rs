//! Saved views, their sheets, and the size of the selection.

use super::*;
use crate::view::{Fill, Projection};

#[test]
fn a_view_is_added_changed_previewed_exported_saved_and_undone() {
    let mut window = Window::cube();
    window.click("Drawings");
    window.click("New view");
    window.click("New plan");
    window.see("Sheet Plan at 1:10");
    window.fill("Name of the view", "Ground floor");
    window.fill("Scale of the view", "1:25");
    window.fill("Height of the view", "-2");
    window.see("near side of the cut");
    window.control(Key::Z);
    window.see("Sheet Ground floor at 1:25");

    window.click("Export the view as SVG");
    window.fill("File name", "ground");
    window.see("Wrote ground.svg");
    let svg = std::fs::read_to_string(window.path("ground.svg")).unwrap();
    assert!(svg.contains(">Ground floor<") && svg.contains("Scale 1:25"));

    window.click("Delete view");
    assert!(window.document().views().is_empty());
    window.control(Key::Z);
    window.control(Key::S);
    let saved = Workshop::open(window.path("model.json")).history.views;
    assert_eq!(
        (saved[0].name.as_str(), saved[0].scale, saved[0].fill),
        ("Ground floor", Some(25.0), Fill::Plain)
    );
    assert!(matches!(saved[0].projection, Projection::Plan { height } if height > 0.0));
}

#[test]
fn the_selection_shows_its_size() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.see("1 m²");
    window.press(Key::B);
    window.pick(TOP);
    window.see("1 m³");
    window.see("6 m²");
}

#[test]
fn the_report_and_the_quantities_are_written_from_the_menu() {
    let mut window = Window::cube();
    for (command, name, content) in
        [("Write a report", "r.html", "<svg"), ("Write the quantities", "q.csv", "total,\"\",1,6,")]
    {
        window.run(command);
        window.fill("File name", name);
        window.see(&format!("Wrote {name}"));
        assert!(std::fs::read_to_string(window.path(name)).unwrap().contains(content));
    }
}
