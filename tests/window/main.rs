//! The real window under Xvfb, driven with xdotool and judged by its pixels and by what it saves.

mod drawing;
mod keys;
mod light;
mod picture;
mod screen;
mod sketching;

use serde_json::{Value as Json, json};

use self::picture::{Extent, Picture, Point, is_blue, is_green, is_red};
use self::screen::{LEFT, MIDDLE, RIGHT, Screen};

/// Places in a window of 1280 × 720.
const PALETTE_SEARCH: Point = [100, 42];
const CENTER: Point = [600, 400];
const NOWHERE: Point = [600, 708];

fn row(position: i32) -> Point {
    [1100, 76 + 24 * position]
}

/// Starts on an empty model with no grid. Returns the bare background.
fn begin(screen: &mut Screen) -> Picture {
    screen.start(&[], "Chapel");
    screen.press("Escape ctrl+n");
    screen.window("Untitled");
    screen.press("g");
    screen.rest()
}

/// Finds a rule in the palette, and clicks it.
fn apply(screen: &Screen, name: &str) {
    screen.click(PALETTE_SEARCH);
    screen.press("ctrl+a");
    screen.write(name);
    screen.click([60, 96]);
    screen.point_at(NOWHERE);
    screen.rest();
    screen.press("Escape");
}

/// Clicks at shares of the model's outline, as seen from a standard view.
fn pick(screen: &Screen, background: &Picture, view: &str, shares: [f64; 2]) {
    screen.press(&format!("{view} f"));
    screen.click(screen.rest().model(background).at(shares));
}

fn column(report: &Json, key: &str) -> Json {
    report["steps"].as_array().unwrap().iter().map(|step| step[key].clone()).collect()
}

/// Starts on a box with a red front, seen from there. Returns where that is.
fn red_box(screen: &mut Screen) -> Extent {
    let background = begin(screen);
    apply(screen, "Box");
    pick(screen, &background, "1", [0.5, 0.5]);
    apply(screen, "Paint red");
    screen.see("the red face", |view| view.count(is_red) > 20_000).extent(is_red)
}

#[test]
fn a_model_is_built_by_clicking_darts_and_rewritten_by_dragging_a_step() {
    let Some(mut screen) = Screen::new() else { return };
    let background = begin(&mut screen);
    apply(&screen, "Rectangle");
    screen.press("5 d");
    pick(&screen, &background, "7", [0.3, 0.9]);
    apply(&screen, "Extrude into a solid");
    screen.press("0 f");
    screen.see("α1 and α2", |view| view.count(is_red) > 50 && view.count(is_blue) > 50);
    pick(&screen, &background, "1", [0.3, 0.8]);
    apply(&screen, "Paint green");
    pick(&screen, &background, "1", [0.35, 0.88]);
    apply(&screen, "Split edge in the middle");
    screen.press("x");
    let before = screen.see("the green face", |view| view.count(is_green) > 20_000);
    let face = before.extent(is_green);
    let is_parted = |view: &Picture| {
        let [x, y] = face.at([0.5, 0.4]);
        (x - 2..=x + 2).any(|x| view.color([x, y])[1] < before.color([x, y])[1] - 30)
    };

    // The edge is now split before it is extruded, so the front is two faces, and both are painted.
    screen.drag(LEFT, row(3), [row(1)[0], row(1)[1] - 10]);
    screen.press("Escape");
    let after = screen.see("an edge down the middle", is_parted);
    assert!([0.25, 0.75].iter().all(|&x| is_green(after.color(face.at([x, 0.5])))));
    screen.save("ctrl+s", "built.json");
    let report = screen.eval("built.json");
    assert_eq!(column(&report, "id"), json!([1, 4, 2, 3]));
    assert_eq!(column(&report, "applications"), json!([1, 1, 1, 2]));
    assert_eq!((&report["faces"], &report["valid"]), (&json!(7), &json!(true)));
}

#[test]
fn the_view_is_steered_cut_and_saved_as_a_picture() {
    let Some(mut screen) = Screen::new() else { return };
    let first = red_box(&mut screen);
    let red = |screen: &Screen| {
        screen.point_at(NOWHERE);
        screen.rest().extent(is_red)
    };
    screen.point_at(CENTER);
    screen.see("a highlight", |view| !is_red(view.color(CENTER)) || view.extent(is_red) != first);
    screen.send(&["click", "--repeat", "3", "5"]);
    let small = red(&screen);
    assert!(small.size[0] < first.size[0] * 9 / 10, "{first:?}, {small:?}");

    screen.drag(MIDDLE, CENTER, [CENTER[0] + 60, CENTER[1]]);
    let moved = red(&screen);
    assert!(moved.corner[0] > small.corner[0] + 30 && moved.size[1] == small.size[1], "{moved:?}");

    screen.drag(RIGHT, CENTER, [CENTER[0] + 120, CENTER[1]]);
    assert!(red(&screen).size[0] < moved.size[0] * 4 / 5);

    screen.press("1 f");
    assert_eq!(red(&screen), first);
    screen.press("s");
    let half = red(&screen);
    assert!((half.size[0] * 2 - first.size[0]).abs() < 12, "{first:?}, {half:?}");

    screen.save("ctrl+p", "view.png");
    let saved = Picture::new([0, 0], 1, &image::open(screen.path("view.png")).unwrap().to_rgb8());
    assert!(saved.count(is_red) >= (half.size[0] * half.size[1]) as usize * 9 / 10);
}

#[test]
fn unsaved_work_comes_back_after_a_kill() {
    let Some(mut screen) = Screen::new() else { return };
    red_box(&mut screen);
    screen.wait("the autosave", || {
        let mut files = std::fs::read_dir(screen.path("home/recovery")).ok()?.flatten();
        files.find(|it| std::fs::read_to_string(it.path()).is_ok_and(|it| it.contains("FaceRed")))
    });
    screen.start(&[], "Chapel");
    screen.press("Return");
    screen.window("Untitled");
    screen.see("the red face", |view| view.count(is_red) > 10_000);
    screen.save("ctrl+s", "recovered.json");
    assert_eq!(column(&screen.eval("recovered.json"), "rule"), json!(["Box", "MakeFaceRed"]));
}
