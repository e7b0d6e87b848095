//! Variables, hypotheses, dates and evidence.

use super::*;
use crate::history::Certainty;

fn with_variable() -> Window {
    let mut window = Window::of(&tower());
    window.click("Variables");
    window.fill("New variable", "storey = 1,5");
    window.click("Step 3, ");
    window.click("Use a formula for Distance");
    window.fill("Formula for Distance", "2 * storey");
    window
}

#[test]
fn a_variable_drives_a_parameter_and_names_its_mistakes() {
    let mut window = with_variable();
    assert_near(window.volume(), 1.2 + 3.0);
    window.click("Variables");
    let slider = window.place("Slider for storey");
    window.hold(slider.center(), slider.right_center());
    assert!(window.volume() > 5.0);
    window.release(slider.right_center());
    window.fill("Value of storey", "storey + 1");
    window.see("storey → storey");
    window.fill("Value of storey", "height");
    window.see("`height`");
}

#[test]
fn hypotheses_are_made_varied_compared_and_undone() {
    let mut window = with_variable();
    window.click("Hypotheses");
    window.click("New hypothesis");
    window.fill("Name of hypothesis 1", "Flat");
    window.click("Step 4, ");
    window.click("Delete");
    window.click("Variables");
    window.fill("Value of storey", "1");
    assert_near(window.volume(), 3.0);
    window.click("Hypotheses");
    window.click("Compare");
    window.see("1.5 → 1");
    window.see("→ deleted");
    window.click("Compare");
    window.click("Duplicate");
    window.click("Delete hypothesis");
    window.click("Common history");
    assert_near(window.volume(), 4.2);
    window.control(Key::Z);
    assert_eq!(window.document().specification().hypotheses.len(), 2);
}

#[test]
fn a_step_outside_its_period_makes_the_later_ones_absent_and_not_broken() {
    let mut window = Window::of(&tower());
    window.click("Step 2, ");
    window.click("Dates and evidence");
    window.fill("From", "300 BCE");
    window.fill("Date", "-400");
    window.see("Step 4, Pyramid: absent");
    assert!(!window.shows("to repair"));
    let slider = window.place("Date slider");
    window.drag(slider.center(), slider.right_center());
    assert!(window.is_all_applied());
}

#[test]
fn the_dates_are_played_through() {
    let (mut window, mut seen) = (Window::open("specs/chapel.json"), Vec::new());
    window.click("Play through the dates");
    window.until("the end", |it| {
        seen.extend(it.document().date().map(|year| year.number()));
        it.shows("Play through the dates")
    });
    seen.dedup();
    assert!(seen.ends_with(&[1080, 1210, 1420]), "{seen:?}");
}

#[test]
fn a_step_takes_its_evidence() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.click("Dates and evidence");
    window.click("Conjectural");
    window.retype("Source", "Survey of 1911");
    window.retype("Note", "No rafter is left.");
    let evidence = window.document().timeline().steps().last().unwrap().evidence.clone();
    assert_eq!(
        (evidence.certainty, &evidence.source[..], &evidence.note[..]),
        (Some(Certainty::Conjectural), "Survey of 1911", "No rafter is left.")
    );
}

#[test]
fn dates_and_evidence_go_to_all_chosen_steps_and_leave_what_else_each_has() {
    let mut window = Window::of(&tower());
    window.click("Step 4, ");
    window.click("Dates and evidence");
    window.fill("Until", "1400");
    window.fill("Source", "Survey of 1911");
    window.click_with("Step 2, ", Modifiers::SHIFT);
    window.see("3 steps chosen");
    assert_eq!(window.text_of("Until"), "mixed");

    window.fill("From", "1500");
    window.see("From: in step 4, ");
    window.fill("From", "1150");
    window.click("Inferred");
    window.retype("Note", "From the footings.");
    let told = |window: &mut Window| -> Vec<_> {
        let tell = |step: &crate::history::Step| {
            let years = [step.period.from, step.period.until].map(|it| it.map(|it| it.number()));
            let evidence = step.evidence.clone();
            (years, evidence.certainty, evidence.source, evidence.note)
        };
        window.document().timeline().steps().map(tell).collect()
    };
    let (inferred, note) = (Some(Certainty::Inferred), "From the footings.");
    let expected = [
        ([None, None], None, String::new(), String::new()),
        ([Some(1150), None], inferred, String::new(), note.into()),
        ([Some(1150), None], inferred, String::new(), note.into()),
        ([Some(1150), Some(1400)], inferred, "Survey of 1911".into(), note.into()),
    ];
    assert_eq!(told(&mut window), expected);

    window.click("Undo");
    assert!(told(&mut window).iter().all(|(.., note)| note.is_empty()));
    assert_eq!(told(&mut window)[1].1, inferred);
}
