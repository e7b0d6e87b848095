//! A file with sketches and a kept dimension, which was written by hand and pins their format.

use serde_json::json;

use crate::drawing::{BOX, assert_close, query};
use crate::program::{Desk, column};
use crate::support::{Workshop, assert_near, project};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("a.json", std::fs::read(project("tests/fixtures/sketch.json")).unwrap());
    desk
}

#[test]
fn saved_sketches_have_their_volumes_and_follow_their_variables() {
    let desk = desk();
    desk.save("again.json", &Workshop::open("tests/fixtures/sketch.json"));
    desk.ok(&["upgrade", "again.json", "-o", "upgraded.json"]);
    for (file, bay) in [("a.json", 3.0), ("upgraded.json", 4.0)] {
        let all = desk.json(&["measure", file, "--set", &format!("bay={bay}")]);
        // The block less its shaft and its niche, and a square that is turned in four segments.
        assert_near(all["volume"].as_f64().unwrap(), (2.0 * bay * 4.0 - 0.5) * 2.0 - 0.5 + 8.0);
        assert_eq!(column(&all["dimensions"], "name"), json!(["East wall"]));
        assert_eq!(column(&all["dimensions"], "value"), json!([4.0]));
    }
    assert!(desk.ok(&["explain", "a.json", "--step", "4"]).contains("Sketch"));
    let [_, warnings] = desk.both(&["export", "a.json", "-o", "a.jerboa.json"]);
    assert!(warnings.contains("Jerboa has no sketches"), "{warnings}");
}

#[test]
fn a_kept_dimension_is_on_the_sheet_in_every_format() {
    let desk = desk();
    for file in ["plan.svg", "plan.pdf", "plan.dxf"] {
        desk.ok(&["draw", "a.json", "--plan", "1.8", "--scale", "100", "-o", file]);
    }
    assert!(desk.read("plan.svg").contains(">East wall: 4 m</text>"));
    if let Some(text) = desk.other("pdftotext", &["plan.pdf", "-"]) {
        assert!(text.contains("East wall: 4 m"), "{text}");
    }
    // Its line is 1 m east of the wall, and its leaders begin 1 mm off that and pass it by 1.2 mm.
    let Some(bounds) = query(&desk, "plan.dxf", BOX, "DIMENSIONS") else { return };
    let tick = 0.12 / 2.0_f64.sqrt();
    assert_close(&bounds, &[6.1, -tick, 7.12, 4.0 + tick], 1e-4);
}
