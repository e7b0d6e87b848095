//! Staying oriented: groups, marks and the height of the timeline, and a palette that stays put.

use super::*;
use crate::history::Period;
use crate::naming::StepId;

fn groups(window: &mut Window) -> Vec<(String, std::ops::Range<usize>)> {
    let groups = window.document().timeline().groups();
    groups.into_iter().map(|group| (group.name.to_string(), group.positions)).collect()
}

fn points(number: usize) -> Specification {
    let mut shop = Workshop::default();
    (0..number).for_each(|_| _ = shop.add("CreateDart", &[], &[]));
    shop.history
}

#[test]
fn steps_are_grouped_named_folded_and_saved() {
    let mut window = Window::of(&points(4));
    window.click("Step 2, ");
    window.click_with("Step 3, ", Modifiers::SHIFT);
    window.control(Key::G);
    window.write("Porch «A»");
    window.press(Key::Enter);
    assert_eq!(groups(&mut window), [("Porch «A»".into(), 1..3)]);

    window.click("Fold Porch «A»");
    assert!(window.offers("Group Porch «A»: 2 steps") && !window.shows("Step 2, "));
    window.document().chosen_steps = vec![StepId(2)];
    window.see("Step 2, ");

    window.control(Key::S);
    let path = window.path("model.json");
    window.until("the file", |_| std::fs::read_to_string(&path).unwrap().contains("Porch"));
    assert_eq!(groups(&mut Window::start(window.home.clone(), Some(path))), groups(&mut window));
    window.control(Key::Z);
    assert_eq!(groups(&mut window), [("Group 1".into(), 1..3)]);
    window.control(Key::Z);
    assert_eq!(groups(&mut window), []);
}

#[test]
fn a_folded_group_is_dragged_as_a_whole() {
    let mut history = points(4);
    history.set_group(&[StepId(3), StepId(4)], "Porch");
    let mut window = Window::of(&history);
    window.click("Fold or unfold all groups");
    let (from, to) = (window.place("Group Porch").center(), window.place("Step 1, ").center_top());
    window.drag(from, to);
    assert_eq!(window.order(), [3, 4, 1, 2]);
    assert_eq!(groups(&mut window), [("Porch".into(), 0..2)]);
    window.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::G);
    assert_eq!(groups(&mut window), []);
}

#[test]
fn a_folded_group_tells_of_its_broken_steps() {
    let mut history = tower();
    history.set_group(&[StepId(3), StepId(4)], "Top");
    history.step_mut(StepId(2)).unwrap().set_deleted(true);
    let mut window = Window::of(&history);
    window.click("Fold Top");
    window.see(" of Top to look at");
}

#[test]
fn dated_steps_and_those_of_one_hypothesis_are_marked() {
    let mut history = points(2);
    history.step_mut(StepId(2)).unwrap().period = Period::new("150".parse().ok(), None).unwrap();
    let mut window = Window::of(&history);
    assert!(window.offers("Dates of step 2: from 150") && !window.shows("Dates of step 1"));
    window.document().add_hypothesis(None);
    window.click("Tool: Box");
    window.press(Key::Enter);
    window.see("Only in “Hypothesis” is step 3 added");
    assert!(!window.shows("is step 2"));
}

#[test]
fn a_long_timeline_takes_the_height_of_a_tall_window_until_it_is_dragged() {
    let mut window = Window::of(&points(60));
    let rows = |it: &Window| it.names().iter().filter(|name| name.contains(", Point: ")).count();
    let at_first = rows(&window);
    window.harness.set_size(vec2(1280.0, 720.0 + 10.0 * 24.0));
    window.rest();
    assert_eq!(rows(&window), at_first + 10);
    let edge = window.place("Height of the timeline").center();
    window.drag(edge, edge - vec2(0.0, 5.0 * 24.0));
    assert_eq!(rows(&window), at_first + 5);
}

#[test]
fn nothing_in_the_palette_moves_at_a_pick() {
    let mut window = Window::cube();
    let palette = |window: &Window| {
        let mut widgets = window.widgets();
        widgets.retain(|(_, rect)| rect.right() < 236.0 && rect.top() > 30.0 && rect.top() < 680.0);
        widgets
    };
    let before = palette(&window);
    assert!(before.len() > 30);
    window.pick(TOP);
    assert_eq!(palette(&window), before);
    window.click("Tool: Inset");
    assert_eq!(window.faces(), 10);
}
