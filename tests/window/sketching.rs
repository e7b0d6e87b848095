//! Drawing and pulling, with a real pointer and keyboard.

use serde_json::json;

use crate::picture::is_green;
use crate::screen::{LEFT, Screen};
use crate::{CENTER, NOWHERE, begin, column};

#[test]
fn a_rectangle_is_typed_pulled_up_and_snapped_to() {
    let Some(mut screen) = Screen::new() else { return };
    let background = begin(&mut screen);
    screen.press("r");
    screen.click(CENTER);
    // Digits are the keys of the views, and Tab would go to the next button.
    screen.write("300cm\t2");
    screen.press("Return Escape Escape f");
    screen.point_at(NOWHERE);
    let [x, y] = screen.rest().model(&background).at([0.5, 0.5]);

    screen.press("p");
    screen.drag(LEFT, [x, y], [x, y - 60]);
    screen.write("1.5");
    screen.press("Return Escape Escape 5 1 f");
    screen.point_at(NOWHERE);
    let corner = screen.rest().model(&background).at([0.99, 0.01]);
    screen.press("shift+l");
    screen.point_at(corner);
    screen.see("the sign of a vertex", |view| view.count(is_green) > 40);

    screen.save("ctrl+s", "block.json");
    let report = screen.eval("block.json");
    assert_eq!(column(&report, "rule"), json!(["Sketch", "Extrude"]));
    let measured =
        screen.run(env!("CARGO_BIN_EXE_palimpsest"), &["measure", "block.json", "--json"]);
    let measured: serde_json::Value = serde_json::from_slice(&measured).unwrap();
    assert!((measured["volume"].as_f64().unwrap() - 9.0).abs() < 1e-9, "{measured}");
}
