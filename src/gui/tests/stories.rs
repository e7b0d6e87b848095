//! The first view of a step's trees, and the graph of the steps.

use egui::accesskit::Role;

use super::*;
use crate::document::EXAMPLES;
use crate::naming::StepId;

fn large_window(text: &str) -> Window {
    let home = Rc::new(TempDir::new().unwrap());
    let path = home.path().join("model.json");
    std::fs::write(&path, text).unwrap();
    let mut window = Window::start(home, Some(path));
    window.harness.set_size(vec2(1440.0, 900.0));
    window.rest();
    window
}

fn example(title: &str) -> Window {
    large_window(EXAMPLES.iter().find(|example| example.title == title).unwrap().text)
}

/// Asserts that the picture with a name needs no scrolling, and has not been shrunk beyond reading.
#[track_caller]
fn assert_fits(window: &Window, name: &str) {
    let widgets = window.widgets();
    let (_, canvas) = widgets.iter().find(|(it, _)| it == name).expect(name);
    let mut bars = window.harness.query_all_by_role(Role::ScrollBar);
    assert!(!bars.any(|bar| canvas.expand(16.0).contains_rect(bar.rect())), "{name}");
    let mut steps = widgets.iter().filter(|(it, _)| it.starts_with("Choose step ")).peekable();
    assert!(steps.peek().is_some(), "{name}");
    for (step, rect) in steps {
        assert!(canvas.contains_rect(*rect) && rect.height() >= 12.5, "{step} at {rect:?}: {name}");
    }
}

/// Chooses a step, and gives what the panel says of each of its names.
fn choose(window: &mut Window, id: StepId) -> Vec<String> {
    window.document().chosen_steps = vec![id];
    let explanation = loop {
        window.harness.step();
        match window.document().explanation(id) {
            Some(explanation) => break explanation,
            None => std::thread::sleep(std::time::Duration::from_millis(2)),
        }
    };
    // Scroll bars fade in.
    window.harness.run_steps(4);
    explanation.accounts.iter().map(|account| account.sentences()).collect()
}

#[track_caller]
fn assert_first_view(window: &mut Window, id: StepId, example: &str) {
    let sentences = choose(window, id);
    let Some(shown) = sentences.iter().find(|it| window.offers(it)) else {
        return assert!(window.shows("refers to nothing"), "{example}, step {id}");
    };
    assert_fits(window, shown);
    let is_told = shown.contains("made by step ") && shown.to_lowercase().contains("since");
    assert!(is_told || shown.contains("is not found"), "{example}: {shown}");
}

/// Which steps the stories must name is checked in `explain::tests`.
#[test]
fn the_first_view_of_every_step_of_every_example_fits_the_panel_and_tells_its_story() {
    for example in EXAMPLES {
        let mut window = large_window(example.text);
        window.press(Key::M);
        for id in window.order() {
            assert_first_view(&mut window, StepId(id), example.title);
        }
        for (at, hypothesis) in
            window.document().specification().hypotheses.clone().iter().enumerate()
        {
            window.document().show_hypothesis(Some(at));
            window.rest();
            for step in &hypothesis.added {
                assert_first_view(&mut window, step.id(), example.title);
            }
        }
    }
}

#[test]
fn runs_calls_and_whole_trees_are_one_click_away() {
    let mut window = example("Chapel");
    window.press(Key::M);
    choose(&mut window, StepId(39));
    window.see("The object was made by step 30 “Tower”.");
    assert!(!window.shows("Choose step 34, Lancet"));
    window.click("Unfold the steps from ");
    window.see("Choose step 34, Lancet");
    window.click("Fold again");
    window.click("Unfold the calls of step 30");
    window.see("Fold call 2 of step 30");

    window.click("Whole trees");
    window.see("The object is found again");
    window.click("Whole trees");
    window.click("Choose step 31, Tower walls");
    assert_eq!(window.document().chosen_steps, [StepId(31)]);
}

#[test]
fn the_graph_of_the_chapel_fits_the_panel_and_chooses_steps() {
    let mut window = example("Chapel");
    window.click("Dependencies");
    window.see("Choose step 57, Porch tiles");
    assert_fits(&window, "Graph of the steps");
    assert_eq!(window.names().iter().filter(|it| it.starts_with("Choose step ")).count(), 57);
    // The roof stands on the nave, and its tiles and its two gables are painted.
    window.click("Choose step 12, Nave roof");
    assert_eq!(window.document().chosen_steps, [StepId(12)]);
    assert!(window.offers("needs 1 step") && window.offers("is needed by 3 steps"));
}
