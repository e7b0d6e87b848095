//! Pushing and pulling faces, and placing new objects.

use glam::dvec3;

use super::*;
use crate::gmap::Value;

/// On the top of the default box, which is 4 by 2.5 by 3.
const LID: [f64; 3] = [0.5, 2.5, 0.5];

fn with_box() -> Window {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    Window::of(&shop.history)
}

impl Window {
    pub(super) fn type_in(&mut self, text: &str) {
        self.write(text);
        self.press(Key::Enter);
    }

    pub(super) fn point_to(&mut self, point: [f64; 3]) {
        let spot = self.spot(point);
        self.point_at(spot);
    }

    pub(super) fn has_vertex(&mut self, at: [f64; 3]) -> bool {
        let map = self.document().map();
        map.darts().any(|dart| map.point(dart).distance(at.into()) < 1e-9)
    }
}

#[test]
fn a_face_is_dragged_live_and_makes_one_step_while_a_drag_beside_it_turns_the_view() {
    let mut window = with_box();
    window.press(Key::P);
    window.see("Drag a face");
    let (from, to) = (window.spot(LID), window.spot([0.5, 3.0, 0.5]));
    window.hold(from, to);
    assert_eq!(window.previewed_faces(), 6);
    assert_eq!(window.rules(), ["Box"]);
    assert_eq!(window.spot(LID), from);
    window.release(to);
    assert_eq!(window.rules(), ["Box", "Extrude"]);
    assert!((window.volume() - 36.0).abs() < 0.3);

    window.type_in("150cm");
    assert_near(window.volume(), 48.0);
    window.control(Key::Z);
    window.control(Key::Z);
    assert_eq!(window.rules(), ["Box"]);

    let (sky, before) =
        (window.app().viewport.area().right_bottom() - vec2(30.0, 30.0), window.spot(LID));
    window.drag(sky, sky - vec2(60.0, 0.0));
    assert_ne!(window.spot(LID), before);
    assert_eq!(window.rules(), ["Box"]);
}

#[test]
fn a_typed_distance_goes_the_way_of_the_pointer_and_keeps_its_formula() {
    let mut window = with_box();
    window.document().add_variable("drop = 1").unwrap();
    window.press(Key::P);
    window.pick(LID);
    window.point_to([0.5, 2.0, 0.5]);
    window.type_in("dorp");
    window.see("dorp`");
    window.press(Key::Escape);
    window.type_in("drop");
    assert_near(window.volume(), 18.0);
    window.document().set_variable("drop", "2").unwrap();
    assert_near(window.volume(), 6.0);
}

#[test]
fn a_face_is_pulled_to_the_height_of_what_is_pointed_at_and_escape_drops_it() {
    let mut shop = Workshop::default();
    shop.add("Box", &[], &[]);
    shop.add("Box", &[], &[vector("center", [-6.0, 0.0, 0.0]), number("height", 3.4567)]);
    let mut window = Window::of(&shop.history);
    window.press(Key::P);
    let (from, corner) = (window.spot(LID), window.spot([-8.0, 3.4567, 1.5]));
    window.hold(from, corner);
    window.press(Key::Escape);
    window.release(corner);
    assert_eq!(window.rules().len(), 2);
    window.drag(from, corner + vec2(2.0, 2.0));
    assert_near(window.volume(), 24.0 * 3.4567);
}

#[test]
fn a_selected_face_is_pulled_by_its_arrow() {
    let mut window = with_box();
    window.pick(LID);
    let arrow = window.place("Drag the face").center();
    window.drag(arrow, arrow - vec2(0.0, 40.0));
    assert_eq!(window.rules(), ["Box", "Extrude"]);
    assert!((31.0..42.0).contains(&window.volume()));
    assert!(window.app().viewport.tools.is_selecting());
}

#[test]
fn an_object_goes_where_the_ground_is_clicked() {
    let mut window = with_box();
    window.click("Column");
    window.see("click the ground or a face");
    window.press(Key::Escape);
    assert_eq!(window.rules(), ["Box"]);
    window.click("Column");
    window.pick([1.02, 0.0, 1.98]);
    let step = window.document().timeline().steps().last().unwrap().clone();
    assert_eq!(step.arguments()["center"], Value::Vector([1.0, 0.0, 2.0]));
    assert_eq!(step.names().count(), 0);
}

#[test]
fn an_object_follows_the_face_that_it_stands_on_also_after_saving() {
    let mut window = with_box();
    window.run("Box");
    window.pick([2.0, 2.5, 1.5]);
    assert!(window.has_vertex([4.0, 5.0, 3.0]));
    let arrow = window.place("Drag center Y").center();
    let foot = window.spot([2.0, 2.5, 1.5]);
    assert!((arrow.x - foot.x).abs() < 15.0 && arrow.y < foot.y);

    let mut shop = Workshop::of(crate::format::write(window.document().specification()));
    let [lower, upper] = [1, 2].map(crate::naming::StepId);
    shop.set(lower, &[number("height", 4.0), vector("center", [10.0, 0.0, 0.0])]);
    vertex_at(shop.map(), [14.0, 6.5, 3.0]);

    // A groove parts the face in two, which carry one box between them.
    let top = face_holding(&shop.model.map_at(1), [10.0, 4.0, 0.0]);
    shop.insert(1, "Slot", &[top], &[]);
    assert_eq!(shop.applications(), [1, 1, 1]);
    vertex_at(shop.map(), [14.0, 6.5, 3.0]);
    shop.set_deleted(lower, true);
    assert_eq!(shop.status(upper), Status::Lost);
}

#[test]
fn an_object_on_a_wall_stays_upright_and_just_touches_it() {
    let mut window = with_box();
    window.run("Box");
    window.pick([0.5, 1.0, 1.5]);
    let map = window.document().map();
    let front =
        map.darts().map(|dart| map.point(dart)).fold(dvec3(0.0, 0.0, 0.0), glam::DVec3::max);
    assert_near(front.z, 4.5);
    assert!((front.y - 3.5).abs() < 0.05);
}
