//! Booleans, and the warnings on solids that pass through themselves.

use super::*;
use crate::gmap::Links;

/// A slab of 6 × 1 × 4, and two posts of 1 × 1 that stand through it.
fn slab_and_posts() -> Workshop {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[number("width", 6.0), number("depth", 4.0), number("height", 1.0)]);
    for x in [-2.0, 2.0] {
        let [width, depth] = ["width", "depth"].map(|name| number(name, 1.0));
        shop.add(
            "Box",
            &[],
            &[vector("center", [x, 0.0, 0.0]), width, depth, number("height", 2.0)],
        );
    }
    shop
}

const SLAB: [f64; 3] = [0.0, 1.0, 1.0];
const POSTS: [[f64; 3]; 2] = [[-2.0, 2.0, 0.0], [2.0, 2.0, 0.0]];

#[test]
fn several_tools_that_are_selected_before_make_one_step() {
    let mut window = Window::of(&slab_and_posts().history);
    window.pick(SLAB);
    POSTS.into_iter().for_each(|post| window.pick_with(post, Modifiers::COMMAND));
    window.run("Subtract");
    assert_eq!(window.rules(), ["Box", "Box", "Box", "Subtract"]);
    assert_near(window.volume(), 22.0);
    window.control(Key::Z);
    assert_near(window.volume(), 28.0);
}

#[test]
fn several_tools_are_picked_afterwards_with_shift() {
    let mut window = Window::of(&slab_and_posts().history);
    window.run("Subtract");
    window.see("Subtract: pick the solid");
    window.pick(SLAB);
    window.see("Subtract: pick the tool");
    POSTS.into_iter().for_each(|post| window.pick_with(post, Modifiers::SHIFT));
    window.see("Subtract: 2 tools picked");
    window.press(Key::Enter);
    assert_eq!(window.rules().len(), 4);
    assert_near(window.volume(), 22.0);
}

fn pushed_through() -> Workshop {
    let mut shop = Workshop::cube();
    shop.on_face("InsetFace", TOP, &[number("width", 0.25)]);
    shop.on_face("ExtrudeFace", TOP, &[number("distance", -1.5)]);
    shop
}

#[test]
fn a_step_that_makes_a_solid_cross_itself_is_marked_until_it_is_mended() {
    let mut window = Window::of(&pushed_through().history);
    window.see("Step 4, Extrude: crosses itself");
    assert!(!window.shows("Passes through itself here"));
    window.click("⚠ 1 warning");
    window.see("The solid passes through itself at (");
    window.see("Passes through itself here");
    window.fill("Distance", "-0.5");
    window.see("Step 4, Extrude: applied");
    assert!(!window.shows("through itself"));
}

#[test]
fn a_step_that_may_be_on_another_piece_is_marked_until_it_is_picked_anew() {
    let mut window = Window::of(&crate::support::solids::with_piece_in_doubt().history);
    window.click("Step 4, Paint face: check pieces");
    window.see("has changed so much");
    window.click("Pick anew");
    window.pick([1.5, 2.0, 1.5]);
    assert!(window.is_all_applied() && !window.shows("check pieces"));
}

#[test]
fn a_refused_operand_is_marked_even_through_a_script() {
    let mut shop = pushed_through();
    let side = face_at(shop.map(), FRONT);
    shop.attempt(4, "Window", &[side], &[number("sill", 0.1), number("height", 0.2)]);
    shop.attempt(5, "MirrorAtFace", &[side], &[]);
    let mut window = Window::of(&shop.history);
    for row in ["Step 5, Window: failed", "Step 6, Mirror at a face: failed"] {
        window.click(row);
        window.see("Refused because of this place");
    }
}

#[test]
fn one_entry_cuts_faces_with_and_without_holes() {
    let mut shop = slab_and_posts();
    let operands = [[0.0, 1.0, 0.0], POSTS[0]].map(|center| face_at(shop.map(), center));
    shop.add("Subtract", &operands, &[]);
    shop.add("SplitEdge", &[edge_from(shop.map(), [-3.0, 1.0, 2.0], [3.0, 1.0, 2.0])], &[]);
    let mut window = Window::of(&shop.history);
    assert!(!window.shows("Cut a face with holes"));
    let faces = window.faces();
    window.press(Key::V);
    for far_end in [[3.0, 1.0, -2.0], [3.0, 0.0, 2.0]] {
        window.pick([0.0, 1.0, 2.0]);
        window.pick_with(far_end, Modifiers::COMMAND);
        window.run("Cut face between corners");
    }
    assert_eq!(window.rules()[5..], ["CutHoledFace", "InsertEdge"]);
    assert!(window.is_all_applied());
    assert_eq!(window.faces(), faces + 2);
}

#[test]
fn the_seam_of_a_cavity_is_neither_drawn_nor_exported() {
    let mut shop = Workshop::default();
    let size = |size| ["width", "depth", "height"].map(|name| number(name, size));
    shop.add("Box", &[], &size(4.0));
    shop.add("Box", &[], &[&size(1.0)[..], &[vector("center", [0.0, 1.0, 0.0])]].concat());
    let operands = [4.0, 2.0].map(|height| face_at(shop.map(), [0.0, height, 0.0]));
    shop.add("Subtract", &operands, &[]);
    let map = shop.map();
    assert!(map.darts().any(|dart| map.is_cavity_seam(dart)));

    let style = crate::scene::Style::plain(Default::default(), &|_| None);
    let scene = crate::scene::Scene::new(map, &style);
    let drawings = || scene.chunks.iter().map(|chunk| &chunk.drawing);
    assert_eq!(drawings().map(|it| it.corners.len()).sum::<usize>(), 12 * 2 * 3);
    assert_eq!(drawings().map(|it| it.strokes.len()).sum::<usize>(), 24);
    let surface = crate::mesh::Surface::of(map, true, crate::mesh::Triangulation::Holed);
    assert_eq!(surface.polygons.faces().count(), 12);
}

#[test]
fn a_selected_solid_is_offered_the_booleans_which_then_ask_for_the_tool() {
    let mut window = Window::of(&slab_and_posts().history);
    window.pick(SLAB);
    window.click("Union");
    window.see("Union: pick the tool");
    window.pick(POSTS[1]);
    assert_near(window.volume(), 27.0);
}
