//! What the GPU and the fonts draw.

use serde_json::{Value as Json, json};

use crate::picture::{Picture, Point, Rgb, is_green, is_red};
use crate::screen::Screen;
use crate::{NOWHERE, row};

fn block(id: u32, foot: f64, [width, height, depth]: [f64; 3]) -> Json {
    let center = [0.0, foot, 0.0];
    let parameters = json!({"center": center, "width": width, "height": height, "depth": depth});
    json!({"id": id, "rule": "Box", "parameters": parameters})
}

/// Text, in the dark theme.
fn is_bright(color: Rgb) -> bool {
    color.iter().all(|&channel| channel > 170)
}

#[test]
fn edges_are_hidden_by_a_thin_slab_and_drawn_where_they_lie_on_it() {
    let Some(mut screen) = Screen::new() else { return };
    let is_edge = |color: Rgb| color.iter().all(|&channel| channel < 140);
    for (name, foot, has_edges) in [("under.json", 0.45, false), ("upon.json", 0.55, true)] {
        let slab = block(2, 0.5, [40.0, 0.05, 30.0]);
        screen.write_model(name, json!([block(1, foot, [6.0, 0.05, 4.0]), slab]));
        screen.start(&[name], name);
        screen.point_at(NOWHERE);
        for view in ["0", "7", "5"] {
            screen.press(view);
            screen.rest();
            let edges = screen.part([540, 335], [120, 50]).count(is_edge);
            assert_eq!(edges > 0, has_edges, "{name} after {view}: {edges} pixels");
        }
    }
}

#[test]
fn the_picture_of_a_comparison_has_both_halves_their_names_and_the_legend() {
    let Some(mut screen) = Screen::new() else { return };
    screen.start(&[], "Chapel");
    screen.press("Escape");
    // The tab, the square chancel, and Compare.
    for place in [[1190, 382], [1020, 489], [1190, 516]] {
        screen.click(place);
    }
    screen.see("the chancel", |view| view.count(is_green) > 1_000);
    screen.save("ctrl+p", "comparison.png");

    let saved = image::open(screen.path("comparison.png")).unwrap();
    let (half, height) = (saved.width() / 2, saved.height());
    let part = |left, top, height| {
        let part = saved.crop_imm(left, top, half, height).to_rgb8();
        Picture::new([0, 0], half as i32, &part)
    };
    let is_changed: [fn(Rgb) -> bool; 2] = [is_red, is_green];
    for (left, is_changed) in [0, half].into_iter().zip(is_changed) {
        let (name, legend) = (part(left, 0, 40), part(left, height - 35, 35));
        assert!(part(left, 40, height - 80).count(is_changed) > 1_000);
        assert!(name.count(is_bright) > 100 && legend.count(is_bright) > 100);
        assert!(legend.count(is_changed) > 80);
    }
    // The button that leaves the comparison is no part of it.
    assert_eq!(part(0, 40, 40).count(is_bright), 0);
}

#[test]
fn names_in_other_scripts_are_drawn_with_the_fonts_of_the_system() {
    let Some(mut screen) = Screen::new() else { return };
    let fonts = std::process::Command::new("fc-list").arg(":lang=ja").output();
    if fonts.is_ok_and(|fonts| fonts.stdout.is_empty()) && std::env::var_os("CI").is_none() {
        return eprintln!("skipped: no Japanese font is installed");
    }
    let named = |id: u32, label: &str| json!({"id": id, "rule": "Box", "label": label});
    screen.write_model("names.json", json!([named(1, "法隆寺"), named(2, "五重塔")]));
    screen.start(&["names.json"], "names.json");
    let name = |position| screen.part([1025, row(position)[1] - 10], [60, 20]);
    // Three boxes for missing letters would look the same in both rows.
    assert!(name(0).differences(&name(1)) > 100);
}

#[test]
fn too_old_an_opengl_gets_a_message_and_the_rest_of_the_window_works() {
    const MIDDLE: (Point, Point) = ([300, 300], [600, 120]);
    let Some(mut screen) = Screen::new() else { return };
    screen.write_model("box.json", json!([block(1, 0.0, [4.0, 2.5, 3.0])]));
    let old = [("MESA_GL_VERSION_OVERRIDE", "3.1"), ("MESA_GLES_VERSION_OVERRIDE", "2.0")];
    screen.start_with(&old, &["box.json"], "box.json");
    // Lines of text, and not the faces of a box.
    let bright = screen.part(MIDDLE.0, MIDDLE.1).count(is_bright);
    assert!((300..5_000).contains(&bright), "{bright}");
    screen.save("ctrl+shift+s", "copy.json");
}
