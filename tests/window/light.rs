//! Shadows, caps, ghosts and pictures, by their pixels.

use image::RgbaImage;
use serde_json::json;

use crate::NOWHERE;
use crate::picture::{Picture, Point, Rgb};
use crate::screen::Screen;

/// The middle of the view, where the middle of a model is after framing.
const MIDDLE: Point = [600, 360];

/// In the dialog for a picture.
const WIDTH: Point = [606, 288];
const TRANSPARENT: Point = [650, 400];

fn lightness(color: Rgb) -> i32 {
    color.iter().sum::<i32>() / 3
}

fn at(view: &Picture, [right, down]: Point) -> i32 {
    lightness(view.color([MIDDLE[0] + right, MIDDLE[1] + down]))
}

/// A post of 2 × 4 × 2 and a kerb to its west on a slab of 16 × 16, from above and without a grid.
/// A metre has 26.3 pixels.
fn post_on_slab(screen: &mut Screen, [x, y, z]: [f64; 3]) -> Picture {
    let block = |id: u32, [east, foot]: [f64; 2], side: f64, height: f64| {
        let size = json!({"center": [x + east, y + foot, z], "width": side, "depth": side, "height": height});
        json!({"id": id, "rule": "Box", "parameters": size})
    };
    let mut post = block(2, [0.0, 0.2], 2.0, 4.0);
    post["certainty"] = json!("conjectural");
    let (slab, kerb) = (block(1, [0.0; 2], 16.0, 0.2), block(3, [-5.0, 0.2], 2.0, 0.8));
    screen.write_model("post.json", json!([slab, post, kerb]));
    screen.start(&["post.json"], "post.json");
    screen.point_at(NOWHERE);
    screen.press("g 5 7");
    screen.rest()
}

#[test]
fn a_post_casts_a_shadow_away_from_the_sun_however_far_from_the_origin() {
    let Some(mut screen) = Screen::new() else { return };
    // The sun is in the south-west.
    let (shaded, sunny, foot) = ([65, -55], [-110, 130], [-163, 0]);
    for place in [[0.0; 3], [500_321.0, 52.0, 5_000_654.0]] {
        post_on_slab(&mut screen, place);
        let view = screen.see("shade at the kerb's foot", |it| at(it, foot) < at(it, sunny) - 8);
        assert!(at(&view, shaded) < at(&view, sunny) - 40, "{place:?}");
        screen.press("shift+s");
        screen.see("no shadow", |it| at(it, shaded) == at(it, sunny));
    }
}

#[test]
fn a_section_is_filled_and_a_ghost_casts_no_shadow() {
    let Some(mut screen) = Screen::new() else { return };
    post_on_slab(&mut screen, [0.0; 3]);
    screen.press("k");
    screen.see("no shadow", |it| at(it, [65, -55]) == at(it, [-110, 130]));
    screen.press("k 4");
    assert!(at(&screen.rest(), [0, 0]) > 130);
    screen.press("3 s");
    let cut = screen.see("the cap", |it| at(it, [0, 0]) < 90);
    assert!([[-20, -40], [20, 40]].iter().all(|&near| at(&cut, near) == at(&cut, [0, 0])));
}

#[test]
fn a_picture_has_the_size_that_was_asked_for_and_a_transparent_ground() {
    let Some(mut screen) = Screen::new() else { return };
    post_on_slab(&mut screen, [0.0; 3]);
    screen.press("c ctrl+shift+p");
    screen.click(WIDTH);
    screen.write("2400");
    screen.press("Return");
    screen.click(TRANSPARENT);
    screen.save("Return", "large.png");

    let picture = image::open(screen.path("large.png")).unwrap().to_rgba8();
    let (width, height) = picture.dimensions();
    assert!(width == 2400 && height.abs_diff(2400 * 666 / 728) < 20, "{width} × {height}");
    let alpha = |x: u32, y: u32| picture.get_pixel(x, y)[3];
    assert_eq!([alpha(5, 5), alpha(width / 2, height / 2)], [0, 255]);
    let row = height / 2 + 500;
    let covered = (0..width).filter(|&x| alpha(x, row) == 255).count();
    assert!(covered.abs_diff(16 * 263 * 240 / 728) < 40, "{covered}");
    assert!(has_no_seam(&picture, 1024), "tiles do not meet");
    // The legend is as large beside the model as in the window.
    let legend = (0..width).filter(|&x| alpha(x, height - 60) == 255).count();
    assert!((900..1600).contains(&legend), "{legend}");
}

/// Whether the columns on either side of `x` are alike.
fn has_no_seam(picture: &RgbaImage, x: u32) -> bool {
    (0..picture.height() - 120).all(|y| {
        let (left, right) = (picture.get_pixel(x - 1, y).0, picture.get_pixel(x, y).0);
        left.iter().zip(right).all(|(&left, right)| left.abs_diff(right) <= 6)
    })
}
