//! The clipboard and Escape, with a real keyboard.

use serde_json::{Value as Json, json};

use crate::picture::{Picture, Point};
use crate::screen::{LEFT, Screen};
use crate::{NOWHERE, row};

/// The fields of a box.
const NAME: Point = [1150, 344];
const WIDTH: Point = [1150, 398];

fn start_on_a_chosen_box(screen: &mut Screen) {
    let parameters = json!({"center": [0.0, 0.0, 0.0], "width": 4.0});
    screen.write_model("box.json", json!([{"id": 1, "rule": "Box", "parameters": parameters}]));
    screen.start(&["box.json"], "box.json");
    screen.click(row(0));
}

fn saved_step(screen: &Screen) -> Json {
    screen.save("ctrl+shift+s", "saved.json");
    let model: Json =
        serde_json::from_slice(&std::fs::read(screen.path("saved.json")).unwrap()).unwrap();
    model["steps"][0].clone()
}

#[test]
fn text_is_pasted_from_another_program_and_copied_to_one() {
    let Some(mut screen) = Screen::new() else { return };
    start_on_a_chosen_box(&mut screen);
    let _owner = screen.offer_on_clipboard("Chœur – 法隆寺");
    screen.click(NAME);
    screen.press("ctrl+a ctrl+v Return");

    screen.click(WIDTH);
    screen.write("12.5");
    screen.press("ctrl+a ctrl+c");
    screen.see_on_clipboard("12.5");
    screen.press("Return");
    let step = saved_step(&screen);
    assert_eq!(step["label"], "Chœur – 法隆寺");
    assert_eq!(step["parameters"]["width"], 12.5);
}

#[test]
fn escape_cancels_typing_and_dragging_a_field_or_an_arrow() {
    let Some(mut screen) = Screen::new() else { return };
    start_on_a_chosen_box(&mut screen);
    screen.press("1 g");
    screen.point_at(NOWHERE);
    let before = screen.rest();
    let expect_as_before = |what: &str| {
        screen.point_at(NOWHERE);
        screen.see(what, |view| *view == before);
    };

    screen.click(WIDTH);
    screen.write("2");
    screen.press("Escape");
    expect_as_before("the box after typing");

    // The head of the arrow along X is at the right end of its shaft, and nothing else is red.
    let is_arrow =
        |[red, green, blue]: [i32; 3]| red > 200 && green < 135 && (green - blue).abs() < 20;
    let arrow = before.extent(is_arrow).at([0.9, 0.5]);
    for from in [WIDTH, arrow] {
        screen.hold(LEFT, from, [from[0] - 90, from[1]]);
        let has_moved = |view: &Picture| view.differences(&before) > 5_000;
        screen.see("the box during a drag", has_moved);
        screen.press("Escape");
        screen.send(&["mouseup", LEFT]);
        expect_as_before("the box after a drag");
    }
    assert_eq!(saved_step(&screen)["parameters"], json!({"center": [0.0, 0.0, 0.0], "width": 4.0}));
}
