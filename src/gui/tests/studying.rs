//! The pictures and charts under the viewport.

use super::*;

#[test]
fn the_trees_sum_up_a_match_and_roll_the_viewport_to_a_node() {
    let mut window = Window::open("specs/tower-edited.json");
    window.click("Step 5, ");
    window.click("Why here?");
    let canvas = window.place("The face is now 2 faces, because step 9");

    let mut spots = (0..400).map(|at| vec2((at % 20) as f32 / 20.0, (at / 20) as f32 / 20.0));
    assert!(spots.any(|spot| {
        window.harness.hover_at(canvas.lerp_inside(spot));
        window.harness.step();
        window.shows("As it was at step 1")
    }));
    assert_eq!(window.previewed_faces(), 1);
}

#[test]
fn a_reevaluation_is_stepped_through() {
    let mut window = Window::open("specs/tower-edited.json");
    window.click("Step 5, ");
    window.press(Key::M);
    window.click("Earlier in the reevaluation");
    window.see("As it was at step 2");
    window.click("Earlier in the reevaluation");
    window.see("As it was at step 9");
}

#[test]
fn the_event_log_is_filtered_by_event_and_orbit_type() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.click("Event log");
    window.see("Split 1");
    assert!(window.shows("1 face made by ") && !window.shows("→ darts "));
    window.click("▸ Split");
    assert!(window.shows("→ darts "));
    window.click("Split 1");
    assert!(!window.shows("→ darts ") && !window.shows(", into 4 faces"));
    window.click("Orbit type");
    window.click(&format!("{} edge", OrbitType::EDGE.typeset()));
    window.see("Creation 4");
    window.see("4 edges made by Pyramid");
}

#[test]
fn a_rule_shows_its_graphs_and_its_board() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.click("Rule graphs");
    window.see("Rule diagram");
    window.see("Bulletin board table");
}

#[test]
fn a_click_on_the_chart_chooses_the_step() {
    let mut window = Window::of(&tower());
    window.click("Charts");
    window.see("Chart");
    window.until("the figures", |it| !it.shows("Counting…"));
    let chart = window.place("Chart");
    for (share, id) in [(0.95, 4), (0.35, 2)] {
        window.click_at(chart.lerp_inside([share, 0.6]), PointerButton::Primary, Modifiers::NONE);
        assert_eq!(window.document().chosen_steps[0].0, id);
    }
}

#[test]
fn the_trees_have_scroll_bars_and_stay_in_sight() {
    let mut window = Window::open("specs/tower-edited.json");
    window.click("Step 5, ");
    window.press(Key::M);
    let canvas = window.place("The face is now 2 faces");
    window.point_at(canvas.center());
    window.harness.event(Event::Zoom(2.5));
    window.rest();
    let bars = window.harness.query_all_by_role(egui::accesskit::Role::ScrollBar);
    assert_eq!(bars.filter(|bar| canvas.expand(16.0).contains_rect(bar.rect())).count(), 2);

    window.harness.event(Event::Zoom(0.3));
    for direction in [vec2(1.0, 1.0), vec2(-1.0, -1.0)] {
        window.drag(canvas.center(), canvas.center() + 2000.0 * direction);
        window.point_at(canvas.center());
        window.harness.event(Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: 5000.0 * direction,
            modifiers: Modifiers::NONE,
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Wheel,
        });
        window.rest();
        let mut spots = (0..400).map(|at| vec2((at % 20) as f32 / 20.0, (at / 20) as f32 / 20.0));
        assert!(spots.any(|spot| {
            window.harness.hover_at(canvas.lerp_inside(spot));
            window.harness.step();
            window.shows("As it was")
        }));
    }
}
