//! Drawing sketches, and reshaping them.

use super::*;

const SHIFT: Modifiers = Modifiers::SHIFT;

impl Window {
    fn blank() -> Self {
        Self::of(&Specification::default())
    }

    fn area(&mut self) -> f64 {
        let map = self.document().map();
        map.orbits(OrbitType::FACE).into_iter().map(|face| map.area_vector(face).length()).sum()
    }

    fn segments(&mut self) -> usize {
        let sketches = self.document().timeline().steps().filter_map(|step| step.sketch());
        sketches.map(|sketch| sketch.segments().len()).sum()
    }

    /// From the origin, 3 to the east and 2 to the north.
    fn with_rectangle() -> Self {
        let mut window = Self::blank();
        window.press(Key::R);
        window.pick([0.0; 3]);
        window.point_to([1.0, 0.0, -1.0]);
        window.type_in("3;200cm");
        window.press(Key::Escape);
        window
    }
}

#[test]
fn an_l_is_drawn_by_typing_lengths_and_lining_up() {
    let mut window = Window::blank();
    window.press_with(SHIFT, Key::L);
    window.point_to([0.02, 0.0, -2.98]);
    window.see("Grid");
    window.pick([0.02, 0.0, -2.98]);
    window.point_to([-0.6, 0.0, -3.02]);
    window.see("Along X");
    window.type_in("1.25");
    window.type_in("3<270");
    window.write("350cm");
    window.press(Key::Tab);
    window.type_in("0");
    window.point_to([2.27, 0.0, -0.6]);
    window.see("Along Z, right angle");
    window.type_in("1.25");
    window.point_to([0.02, 0.0, -1.27]);
    window.see("in line");
    window.pick([0.02, 0.0, -1.27]);
    window.pick([0.0, 0.0, -3.0]);
    assert_eq!(window.rules(), ["Sketch"]);
    assert_near(window.area(), 3.5 * 1.25 + 1.25 * 1.75);
    window.see("Click where the line begins");
}

#[test]
fn backspace_undo_enter_and_escape_each_take_back_or_end_one_thing() {
    let mut window = Window::blank();
    window.press_with(SHIFT, Key::L);
    for point in [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 0.0, -2.0], [1.0, 0.0, -3.0]] {
        window.pick(point);
    }
    window.write("7");
    window.press(Key::Backspace);
    assert_eq!(window.segments(), 3);
    window.press(Key::Backspace);
    window.control(Key::Z);
    assert_eq!(window.segments(), 1);
    window.type_in("-1<90");
    window.see("The length must be above 0");
    window.press(Key::Escape);
    window.type_in("1<90");
    assert!(window.has_vertex([2.0, 0.0, -1.0]));
    window.press(Key::Enter);
    window.see("Click where the line begins");
    assert_eq!((window.segments(), window.rules().len()), (2, 1));
    window.press(Key::Escape);
    assert!(window.app().viewport.tools.is_selecting());
}

#[test]
fn keys_that_come_faster_than_the_frames_are_no_shortcuts() {
    let mut window = Window::blank();
    window.press(Key::R);
    let pos = window.spot([0.0; 3]);
    window.point_at(pos);
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    let press =
        |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    let events = &mut window.harness.input_mut().events;
    events.extend([true, false].map(|pressed| Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers,
    }));
    events.extend([press(Key::Num5), Event::Text("5x2".into()), press(Key::Enter)]);
    window.rest();
    assert_near(window.area(), 10.0);
    assert!(!window.app().viewport.is_orthographic());
}

#[test]
fn a_circle_and_an_arc_go_into_the_same_sketch_and_a_hole_is_pulled_with_its_face() {
    let mut window = Window::with_rectangle();
    window.click("Draw a circle");
    window.pick([1.0, 0.0, -1.0]);
    window.type_in("0.5");
    window.click("Draw an arc");
    window.pick([3.0, 0.0, 0.0]);
    window.pick([3.0, 0.0, -2.0]);
    window.point_to([4.0, 0.0, -1.0]);
    window.see("Half circle");
    window.pick([4.0, 0.0, -1.0]);
    assert_eq!((window.rules().len(), window.segments()), (1, 6));
    let disc = |radius: f64| 16.0 * radius * radius * (std::f64::consts::TAU / 32.0).sin();
    assert_near(window.area(), 6.0 + disc(1.0) / 2.0);

    window.press(Key::P);
    window.pick([2.3, 0.0, -0.6]);
    window.point_to([2.3, 0.7, -0.6]);
    window.type_in("2");
    assert!(window.is_all_applied() && window.has_vertex([1.5, 2.0, -1.0]));
    assert_near(window.volume(), 2.0 * (6.0 - disc(0.5)));
}

#[test]
fn a_typed_formula_is_kept_and_is_one_undo_step_with_its_stroke() {
    let mut window = Window::blank();
    window.document().add_variable("span = 2").unwrap();
    window.press(Key::R);
    window.pick([0.0; 3]);
    window.type_in("span;span / 2");
    window.document().set_variable("span", "4").unwrap();
    assert_near(window.area(), 8.0);
    window.control(Key::Z);
    window.control(Key::Z);
    assert!(window.rules().is_empty());
}

#[test]
fn a_rectangle_on_a_wall_is_pushed_in_and_follows_the_wall() {
    let mut shop = Workshop::default();
    let block = shop.add("Box", &[], &[]);
    let mut window = Window::of(&shop.history);
    window.press(Key::R);
    window.pick([-1.3, 0.0, 1.5]);
    window.point_to([-0.6, 0.8, 1.5]);
    window.see("Height");
    window.type_in("1;2");
    window.press(Key::P);
    window.pick([-0.8, 1.0, 1.5]);
    window.point_to([-0.8, 1.0, 1.0]);
    window.type_in("0.5");
    assert_near(window.volume(), 29.0);
    let deepen = |step: &mut crate::history::Step| step.set_argument("depth", number("", 5.0).1);
    window.document().change_step(block, "Deepen", deepen);
    assert_near(window.volume(), 49.0);
}

#[test]
fn a_point_on_a_vertex_follows_it() {
    let mut shop = Workshop::default();
    let block = shop.add("Box", &[], &[]);
    let mut window = Window::of(&shop.history);
    window.press_with(SHIFT, Key::L);
    window.pick([2.0, 0.0, 1.5]);
    window.type_in("1<0");
    let widen = |step: &mut crate::history::Step| step.set_argument("width", number("", 5.0).1);
    window.document().change_step(block, "Widen", widen);
    assert!(window.is_all_applied() && window.has_vertex([2.5, 0.0, 1.5]));
    assert!(!window.has_vertex([2.0, 0.0, 1.5]));
}

#[test]
fn points_and_lines_are_dragged_added_and_removed_in_the_viewport() {
    let mut window = Window::with_rectangle();
    let (corner, further) = (window.spot([3.0, 0.0, 0.0]), window.spot([4.0, 0.0, 0.0]));
    window.drag(corner, further);
    assert_near(window.area(), 7.0);
    window.control(Key::Z);
    let (side, further) = (window.spot([3.0, 0.0, -0.5]), window.spot([4.0, 0.0, -1.0]));
    window.hold(side, further);
    assert_near(window.area(), 8.0);
    window.press(Key::Escape);
    window.release(further);
    assert_near(window.area(), 6.0);

    let on_line = window.spot([1.0, 0.0, 0.0]);
    window.click_at(on_line, PointerButton::Secondary, Modifiers::NONE);
    window.click("Add a point here");
    let outside = window.spot([1.0, 0.0, 1.0]);
    window.drag(on_line, outside);
    assert_near(window.area(), 7.5);
    window.click_at(outside, PointerButton::Primary, Modifiers::NONE);
    window.press(Key::Delete);
    assert_near(window.area(), 6.0);
    assert!(window.is_all_applied());
}

#[test]
fn lengths_are_typed_in_the_viewport_and_in_the_side_panel() {
    let mut window = Window::with_rectangle();
    window.fill("The length of line 1", "250cm");
    assert_near(window.area(), 5.0);
    window.document().add_variable("deep = 3").unwrap();
    window.fill("Line 2 length", "deep");
    window.document().set_variable("deep", "4").unwrap();
    assert_near(window.area(), 10.0);
    window.click("Add a point to line 1");
    assert_eq!(window.segments(), 5);
    window.click("Remove line 2");
    assert_eq!(window.segments(), 4);
}
