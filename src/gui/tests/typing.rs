//! What fields make of typed text.

use super::*;

/// The tower with a variable, and its second storey chosen.
fn with_wall_height() -> Window {
    let mut window = Window::of(&tower());
    window.click("Variables");
    window.fill("New variable", "wall_height = 2.5");
    window.click("Step 3, ");
    window
}

#[test]
fn a_number_field_takes_a_formula_that_follows_its_variable() {
    let mut window = with_wall_height();
    window.fill("Distance", "wall_height - 0,1");
    assert_near(window.volume(), 1.2 + 2.4);
    assert_eq!(window.text_of("Formula for Distance"), "wall_height - 0.1");
    window.click("Variables");
    window.fill("Value of wall_height", "4");
    assert_near(window.volume(), 1.2 + 3.9);

    window.click("Step");
    window.fill("Formula for Distance", "3 / 2");
    assert_eq!(window.text_of("Distance"), "1.5");
}

#[test]
fn a_formula_for_one_axis_makes_one_for_the_vector() {
    let mut window = with_wall_height();
    window.click("Step 2, ");
    window.fill("Offset Y", "2 * wall_height");
    assert_eq!(window.text_of("Formula for Offset"), "(0, 2 * wall_height, 0)");
    assert_near(window.volume(), 5.0 + 1.2);
}

#[test]
fn a_formula_that_is_typed_in_the_palette_goes_into_the_new_step() {
    let mut window = with_wall_height();
    window.click("Details of Box");
    window.fill("Height", "wall_height + 0.5");
    window.click("Apply");
    assert_near(window.volume(), 2.2 + 4.0 * 3.0 * 3.0);
    window.click("Variables");
    window.fill("Value of wall_height", "0.5");
    assert_near(window.volume(), 2.2 + 4.0 * 1.0 * 3.0);
}

#[test]
fn a_number_that_cannot_be_read_stays_with_the_reason() {
    let mut window = Window::of(&Specification::default());
    window.run("Prism");
    let revision = window.document().revision();
    let below = window.place("Height");
    for (field, typed, reason) in [
        ("Radius", "wall_hieght", "Radius: there is no variable `wall_hieght`"),
        ("Radius", "2 +", "Radius: expected"),
        ("Radius", "1 / 0", "Radius: it gives no finite value"),
        ("Radius", " ", "Radius: type a value"),
        ("Sides", "2", "Sides: it must be at least 3, not 2"),
        ("Sides", "4.5", "Sides: it must be a whole number"),
        ("Centre X", "1e300", "Centre X: it must be at most"),
    ] {
        let before = window.text_of(field);
        window.fill(field, typed);
        assert!(window.shows(reason), "{typed}: {:?}", window.names());
        assert_eq!(window.text_of(field), typed);
        assert_eq!(window.place("Height"), below);
        window.press(Key::Escape);
        assert_eq!(window.text_of(field), before);
        assert!(!window.shows(reason));
    }
    assert_eq!(window.document().revision(), revision);
}

#[test]
fn refused_text_outlasts_leaving_the_field_and_is_then_put_right() {
    let mut window = Window::of(&tower());
    window.click("Step 3, ");
    window.retype("Distance", "span / 2");
    window.click("Variables");
    window.fill("New variable", "span = 6");
    window.click("Step");
    assert_eq!(window.text_of("Distance"), "span / 2");
    window.click("Distance");
    window.press(Key::Enter);
    assert_near(window.volume(), 1.2 + 3.0);
}

#[test]
fn text_that_cannot_be_read_stays_in_every_kind_of_field() {
    let mut shop = Workshop::cube();
    shop.on_face("PaintFace", TOP, &[]);
    let mut window = Window::of(&shop.history);
    let refuses = |window: &mut Window, field: &str, typed: &str| {
        let revision = window.document().revision();
        window.fill(field, typed);
        assert!(window.shows(&format!("✖ {field}: ")), "{field}: {:?}", window.names());
        assert_eq!(window.text_of(field), typed);
        assert_eq!(window.document().revision(), revision);
        window.press(Key::Escape);
    };
    window.click("Step 3, ");
    refuses(&mut window, "Colour", "reddish");
    window.click("Dates and evidence");
    window.fill("From", "1200");
    refuses(&mut window, "Until", "1100");
    refuses(&mut window, "From", "long ago");
    refuses(&mut window, "Date", "soon");
    window.click("Variables");
    refuses(&mut window, "New variable", "2nd = 1");
    refuses(&mut window, "New variable", "span = (");
    window.fill("New variable", "span = 2");
    refuses(&mut window, "Value of span", "3 *");
    refuses(&mut window, "Highest span", "much");
    window.click("Hypotheses");
    window.click("New hypothesis");
    refuses(&mut window, "Name of hypothesis 1", " ");
}

#[test]
fn what_is_typed_counts_at_tab_at_a_quick_click_elsewhere_and_at_saving() {
    let mut window = Window::of(&Specification::default());
    window.run("Box");
    window.retype("Width", "1");
    // Past the button for a formula.
    window.press(Key::Tab);
    window.press(Key::Tab);
    window.write("2");
    window.control(Key::S);
    assert_near(window.volume(), 1.0 * 2.0 * 3.0);
    assert!(!window.document().is_modified());

    // A tap is pressed and let go within one frame.
    window.retype("Depth", "5");
    let pos = window.place("Variables").center();
    window.point_at(pos);
    for pressed in [true, false] {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        let event = Event::PointerButton { pos, button, pressed, modifiers };
        window.harness.input_mut().events.push(event);
    }
    window.see("New variable");
    assert_near(window.volume(), 1.0 * 2.0 * 5.0);
}

#[test]
fn the_arrow_keys_step_a_number_until_escape() {
    let mut window = Window::of(&Specification::default());
    window.run("Prism");
    window.click("Sides");
    window.press(Key::ArrowUp);
    assert_eq!((window.text_of("Sides"), window.faces()), ("7".into(), 9));
    window.press(Key::Escape);
    assert_eq!(window.faces(), 8);

    window.click("Details of Box");
    window.fill("Width", "5");
    window.click("Width");
    window.press(Key::ArrowDown);
    assert_eq!(window.text_of("Width"), "4.99");
    window.press(Key::Escape);
    assert_eq!(window.text_of("Width"), "5");
}

#[test]
fn messages_move_no_field_and_no_step() {
    let mut window = Window::cube();
    window.pick(TOP);
    window.click("Inset");
    let places = |window: &mut Window| ["Width", "Dates and evidence"].map(|it| window.place(it));
    let before = places(&mut window);
    window.fill("Width", "3");
    window.see("The frame is too wide for this face.");
    assert_eq!(places(&mut window), before);

    window.click("Variables");
    window.fill("New variable", "first = 1");
    window.fill("New variable", "second = 2");
    let before = window.place("Value of second");
    window.fill("Value of first", "a_name_that_is_so_long_that_the_message_takes_two_lines");
    window.see("There is no variable");
    assert_eq!(window.place("Value of second"), before);

    let mut window = Window::of(&tower());
    window.click("Step 2, ");
    let before = window.place("Step 2, ");
    window.press(Key::Delete);
    window.see("Delete anyway");
    assert_eq!(window.place("Step 2, "), before);
}
