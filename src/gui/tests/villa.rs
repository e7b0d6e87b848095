//! The tutorial of `docs/villa.md`, click by click.

use super::*;

#[test]
fn the_villa_is_built_as_its_tutorial_says_and_follows_its_longer_wing() {
    let mut window = Window::of(&Specification::default());
    window.click("Draw lines");
    window.pick([0.0; 3]);
    for typed in ["4.5<90", "12<180", "9<270", "4.5<0"] {
        window.type_in(typed);
    }
    let corner = [-7.5, 0.0, 0.0];
    for point in [corner, [0.0; 3], corner, [-7.5, 0.0, -4.5], corner, [-12.0, 0.0, 0.0]] {
        window.pick(point);
    }
    window.press(Key::Escape);
    window.build("Walls", [-3.0, 0.0, -2.0]);
    window.fill("Height", "3.2");
    window.build("Door", [-4.0, 1.0, 0.0]);
    window.fill("Width", "1.1");
    window.click("Choose Measured from");
    window.click("Left");
    window.fill("Shift", "2");

    let beside = window.spot([-2.0, 0.0, 3.0]);
    window.drag(beside, beside + vec2(0.0, 80.0));
    window.build("Door", [-7.25, 2.0, -2.5]);
    window.build("Door", [-10.0, 2.0, 0.25]);
    window.build("Row of openings", [-3.0, 2.5, -4.0]);
    window.build("Vault a room", [-11.5, 2.5, 2.0]);
    window.build("Roof", [-2.0, 2.0, 0.0]);
    window.build("Portico", [-2.0, 1.0, 0.0]);
    window.click("Dates and evidence");
    window.fill("From", "150 CE");
    window.click("Hypotheses");
    window.click("New");
    window.build("Storey", [-10.0, 1.0, 4.5]);
    window.click("Step 1, ");
    window.fill("The length of line 2", "16");

    assert_eq!(window.rules().len(), 10);
    assert!(window.is_all_applied());
    // The far corner of the eaves, and the jambs of the door, which keeps to the inner corner.
    for point in [[-16.2, 6.0, -4.7], [-9.5, 2.0, 0.0], [-8.4, 2.0, 0.0]] {
        assert!(window.has_vertex(point), "{point:?}");
    }
    window.document().set_date(Some("100".parse().unwrap()));
    assert_eq!(window.document().statuses()[8], Status::Deleted);
}

impl Window {
    fn build(&mut self, tool: &str, at: [f64; 3]) {
        self.pick(at);
        self.click(&format!("Tool: {tool}"));
    }
}
