//! Measuring with the tape, and keeping what it reads.

use super::*;

/// Around the top of the default box, which is 4 by 2.5 by 3.
const FRONT_LEFT: [f64; 3] = [-2.0, 2.5, 1.5];
const FRONT_RIGHT: [f64; 3] = [2.0, 2.5, 1.5];
const BACK_RIGHT: [f64; 3] = [2.0, 2.5, -1.5];

fn with_tape() -> Window {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    let mut window = Window::of(&shop.history);
    window.press(Key::T);
    window
}

#[test]
fn the_tape_reads_distances_and_angles_and_adds_no_step() {
    let mut window = with_tape();
    window.pick(FRONT_LEFT);
    window.point_to([2.0, 0.0, 1.5]);
    window.see("4.717 m (4 m level, 2.5 m up)");
    window.pick(BACK_RIGHT);
    window.see("5 m");
    window.pick(FRONT_RIGHT);
    window.see("53.1°");
    assert_eq!(window.rules(), ["Box"]);
}

#[test]
fn a_kept_distance_follows_an_edit_and_is_chosen_by_its_value() {
    let mut window = with_tape();
    window.pick(FRONT_LEFT);
    window.pick(FRONT_RIGHT);
    window.press(Key::Enter);
    window.press(Key::Escape);
    assert_eq!(window.rules(), ["Box", "Distance"]);
    window.click("Step 1, Box");
    window.fill("Width", "4.25");
    window.click("4.25 m");
    assert_eq!(window.document().chosen_steps, [crate::naming::StepId(2)]);
}

#[test]
fn a_point_within_a_face_is_measured_but_not_kept() {
    let mut window = with_tape();
    window.pick(FRONT_LEFT);
    window.pick([0.5, 2.5, 0.3]);
    window.press(Key::Enter);
    window.see("vertices or edges");
    assert_eq!(window.rules(), ["Box"]);
}
