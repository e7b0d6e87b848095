//! What floats on the viewport: the toolbar, the display modes that are on, and the prompt.

use egui::{Align, Button, Frame, Layout, Rect, RichText, Sense, Slider, Ui, UiBuilder};

use super::axes;
use super::display::Display;
use super::modes::DisplayMode;
use super::sun::Sun;
use crate::document::{Document, Mode, Preview};
use crate::gui::command::Command;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, bold};

/// That of the toolbar, and of the names that take its place in a comparison.
const FIRST_LINE_HEIGHT: f32 = 35.0;

pub(super) fn show(
    ui: &mut Ui,
    area: Rect,
    display: &mut Display,
    document: &mut Document,
    requests: &mut Requests,
) {
    let layout = Layout::top_down(Align::Min);
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(area.shrink(8.0)).layout(layout));
    if display.compared.is_none() {
        strip(ui, "toolbar", |ui| toolbar(ui, display, document, requests));
    } else {
        ui.add_space(FIRST_LINE_HEIGHT);
    }
    ui.set_max_width((ui.available_width() - axes::WIDTH).max(0.0));
    modes(ui, display, document);
    if display.options.is_cut {
        strip(ui, "section", |ui| display.options.plane.controls(ui, document));
    }
    display.pass_on(document);
    prompt(ui, document, requests);
}

fn strip(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new()
        .fill(Colors::of(ui).panel)
        .stroke(ui.visuals().window_stroke)
        .corner_radius(7)
        .inner_margin(3);
    // Clicks between the buttons must not reach the model.
    let builder = UiBuilder::new().scope_id(ui.make_persistent_id(name)).sense(Sense::CLICK);
    ui.scope_builder(builder, |ui| {
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(contents);
        });
    });
}

fn toolbar(ui: &mut Ui, display: &mut Display, document: &mut Document, requests: &mut Requests) {
    let mut switch = |ui: &mut Ui, command: Command, is_on: bool, label: &str| {
        let help = format!("{} ({})", command.label(), command.shortcut_text(ui.ctx()));
        if ui.selectable_label(is_on, label).on_hover_text(help).clicked() {
            requests.commands.push(command);
        }
    };
    for mode in Mode::ALL {
        switch(ui, Command::Mode(mode), document.mode() == mode, &format!("{mode:?}"));
    }
    ui.separator();
    switch(ui, Command::Frame, false, "Fit");
    let button = ui.add(Button::new("Display ▾").frame_when_inactive(false));
    egui::Popup::from_toggle_button_response(&button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| display_menu(ui, display, document, requests));
}

fn display_menu(
    ui: &mut Ui,
    display: &mut Display,
    document: &mut Document,
    requests: &mut Requests,
) {
    for mode in DisplayMode::ALL {
        let Some(command) = mode.switch() else { continue };
        let mut is_ticked = mode.ticks_switch(display.is_on(mode, document));
        if ui.checkbox(&mut is_ticked, command.label()).clicked() {
            requests.commands.push(command);
        }
    }
    ui.separator();
    ui.add_enabled_ui(!display.options.hides_shadows, |ui| sun(ui, &mut display.options.sun));
    ui.separator();
    for (cell, label) in ["Explode edges", "Explode faces", "Explode volumes"].iter().enumerate() {
        let before = document.look();
        let mut look = before;
        let slider = Slider::new(&mut look.explode[cell], 0.0..=0.8).show_value(false).text(*label);
        let slider = ui.add(slider);
        // Only darts show that edges are pulled apart.
        look.shows_darts |= look.explode[0] > before.explode[0];
        document.set_look(fields::cancellable(&slider, before, look));
    }
}

fn sun(ui: &mut Ui, sun: &mut Sun) {
    let from = format!("Sun from {:.0}° ({})", sun.bearing, sun.compass_point());
    let height = format!("Sun {:.0}° high", sun.height);
    for (angle, range, text) in
        [(&mut sun.bearing, 0.0..=360.0, from), (&mut sun.height, Sun::HEIGHTS, height)]
    {
        let before = *angle;
        let slider = Slider::new(angle, range).step_by(1.0).show_value(false).text(text);
        let slider = ui.add(slider);
        *angle = fields::cancellable(&slider, before, *angle);
    }
}

/// A button for each mode that is on, with the key that leaves it.
fn modes(ui: &mut Ui, display: &mut Display, document: &mut Document) {
    let stack = display.stack(document);
    let modes: Vec<_> = stack.modes().collect();
    let left_by_escape = stack.left_by_escape();
    if modes.is_empty() {
        return;
    }
    let colors = Colors::of(ui);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for mode in modes {
            let keys = match mode.exit() {
                _ if left_by_escape == Some(mode) => " (Esc)".into(),
                Some(command) => format!(" ({})", command.shortcut_text(ui.ctx())),
                None => String::new(),
            };
            let hint = RichText::new(keys.trim()).small().color(colors.weak());
            let text = (mode.label(), hint, "✕");
            let button = Button::new(text)
                .wrap_mode(egui::TextWrapMode::Extend)
                .fill(colors.selected)
                .stroke((1.0, colors.accent))
                .corner_radius(11);
            let name = format!("Turn off: {}{keys}", mode.label());
            if ui.add(button).accessible_name(&name).on_hover_text(name).clicked() {
                display.set(mode, false, document);
            }
        }
    });
}

/// What the user is asked to pick, or else why the model is not the one at the timeline's end.
fn prompt(ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
    if let Some(prompt) = document.prompt() {
        strip(ui, "prompt", |ui| {
            ui.label(bold(format!("  {prompt}")).color(Colors::of(ui).accent));
            ui.add_space(6.0);
            if document.can_pick_several() {
                ui.weak("Shift for several");
                ui.add_space(6.0);
            }
            if document.can_finish_picking() {
                let is_entered = !ui.ctx().text_edit_focused()
                    && ui.input(|it| it.key_pressed(egui::Key::Enter));
                if ui.button("Done").on_hover_text("Enter").clicked() || is_entered {
                    document.finish_picking();
                }
            }
            if ui.button("Cancel").clicked() {
                document.clear_selection();
            }
        });
    } else if let Some(Preview::Time(time)) = requests.preview
        && let Some(stage) = document.stage()
    {
        let applications = stage.evaluation.past().applications();
        let moment = match time.checked_sub(1).and_then(|last| applications.get(last)) {
            Some(last) => format!("at {}", stage.evaluation.mention(last.step)),
            None => "before the first step".into(),
        };
        strip(ui, "moment", |ui| _ = ui.label(format!("  As it was {moment}  ")));
    } else if document.position() < document.timeline().len() {
        let (shown, all) = (document.position(), document.timeline().len());
        strip(ui, "rollback", |ui| {
            ui.label(format!("  Rolled back: {shown} of {all} steps. New steps go here. "));
            if ui.button("To the end").clicked() {
                requests.commands.push(Command::RollToEnd);
            }
        });
    }
}
