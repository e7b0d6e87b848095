//! What floats on the viewport: the modes, the view options, the axis widget and the prompt.

use egui::{Align, Align2, Frame, Layout, Rect, Sense, Slider, Ui, UiBuilder, WidgetInfo, vec2};

use super::marks;
use super::options::Options;
use super::steering::Steering;
use crate::document::{Document, Mode, Preview, certainty_color};
use crate::gui::command::Command;
use crate::gui::requests::Requests;
use crate::gui::standpoint::Standpoint;
use crate::gui::theme::{Colors, bold, color32, font};
use crate::history::Certainty;
use crate::picture::Ink;
use crate::wording::capitalized;

pub(super) struct Controls<'a> {
    pub area: Rect,
    pub is_comparing: bool,
    pub options: &'a mut Options,
    pub steering: &'a mut Steering,
}

impl Controls<'_> {
    pub fn show(self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let Self { area, is_comparing, options, steering } = self;
        let mut layer = ui.new_child(
            UiBuilder::new().max_rect(area.shrink(8.0)).layout(Layout::top_down(Align::Min)),
        );
        if !is_comparing {
            strip(&mut layer, |ui| toolbar(ui, options, steering, document, requests));
        }
        if options.is_cut {
            strip(&mut layer, |ui| section(ui, options));
        }
        if let Some(prompt) = document.prompt() {
            strip(&mut layer, |ui| {
                ui.label(bold(format!("  {prompt}")).color(Colors::of(ui).accent));
                ui.add_space(6.0);
                ui.button("Cancel").clicked().then(|| document.clear_selection());
            });
        } else if let Some((Preview::Time(time), stage)) =
            requests.preview.as_ref().zip(document.stage())
        {
            let last = time
                .checked_sub(1)
                .and_then(|last| stage.evaluation.past().applications().get(last));
            let moment = last.map_or("before the first step".into(), |it| {
                format!("at {}", stage.evaluation.mention(it.step))
            });
            strip(&mut layer, |ui| _ = ui.label(format!("  As it was {moment}  ")));
        } else if document.position() < document.timeline().len() {
            strip(&mut layer, |ui| {
                ui.label(format!(
                    "  Rolled back: {} of {} steps. New steps go here. ",
                    document.position(),
                    document.timeline().len()
                ));
                requests
                    .commands
                    .extend(ui.button("To the end").clicked().then_some(Command::RollToEnd));
            });
        }
        if document.shows_certainty() && !is_comparing {
            let entries =
                Certainty::ALL.map(|it| (capitalized(it.word()), color32(certainty_color(it))));
            marks::legend(
                ui,
                area,
                entries.into_iter().chain([("Not stated".into(), Colors::of(ui).unpainted)]),
            );
        }
        axes(
            ui,
            steering,
            Rect::from_min_size(area.right_top() + vec2(-88.0, 6.0), vec2(82.0, 82.0)),
        );
    }
}

fn strip(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new()
        .fill(Colors::of(ui).panel)
        .stroke(ui.visuals().window_stroke)
        .corner_radius(7)
        .inner_margin(3);
    // Clicks between the buttons must not reach the model.
    ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(contents);
        });
    });
}

fn toolbar(
    ui: &mut Ui,
    options: &Options,
    steering: &Steering,
    document: &mut Document,
    requests: &mut Requests,
) {
    let mut switch = |ui: &mut Ui, command: Command, is_on: bool, label: &str| {
        let keys =
            command.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
        let button = ui
            .selectable_label(is_on, label)
            .on_hover_text(format!("{} ({keys})", command.label()));
        requests.commands.extend(button.clicked().then_some(command));
    };
    for mode in Mode::ALL {
        switch(ui, Command::Mode(mode), document.mode() == mode, &format!("{mode:?}"));
    }
    ui.separator();
    switch(ui, Command::Frame, false, "Fit");
    let button = ui.add(egui::Button::new("Display ▾").frame_when_inactive(false));
    egui::Popup::from_toggle_button_response(&button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| {
            let mut look = document.look();
            for (command, is_on) in [
                (Command::ToggleDarts, look.shows_darts),
                (Command::ToggleLabels, options.shows_labels),
                (Command::ToggleSection, options.is_cut),
                (Command::ToggleCertainty, document.shows_certainty()),
                (Command::ToggleOrthographic, steering.camera().is_orthographic),
                (Command::ToggleGrid, !options.hides_grid),
            ] {
                requests.commands.extend(
                    ui.checkbox(&mut { is_on }, command.label()).clicked().then_some(command),
                );
            }
            ui.separator();
            for (share, label) in
                look.explode.iter_mut().zip(["Explode edges", "Explode faces", "Explode volumes"])
            {
                ui.add(Slider::new(share, 0.0..=0.8).show_value(false).text(label));
            }
            // Only darts show that edges are pulled apart.
            look.shows_darts |= look.explode[0] > document.look().explode[0];
            document.set_look(look);
        });
}

fn section(ui: &mut Ui, options: &mut Options) {
    ui.label("  Section ");
    for (axis, letter) in ["X", "Y", "Z"].into_iter().enumerate() {
        ui.selectable_value(&mut options.cut_axis, axis, letter);
    }
    ui.add(Slider::new(&mut options.cut_place, -1.0..=1.0).show_value(false))
        .accessible_name("Place of the section");
    ui.toggle_value(&mut options.is_cut_flipped, "Flip");
}

/// The three axes as the camera sees them. A click on an end looks from there.
fn axes(ui: &mut Ui, steering: &mut Steering, rect: Rect) {
    use Standpoint::{Back, Bottom, Front, Left, Right, Top};
    let (colors, [right, up, back]) = (Colors::of(ui), steering.camera().axes());
    let mut ends = [
        (Right, 0, 1.0),
        (Left, 0, -1.0),
        (Top, 1, 1.0),
        (Bottom, 1, -1.0),
        (Front, 2, 1.0),
        (Back, 2, -1.0),
    ];
    ends.sort_by(|a, b| (back[a.1] * a.2).total_cmp(&(back[b.1] * b.2)));
    for (standpoint, axis, sign) in ends {
        let (at, color) = (
            rect.center() + vec2(right[axis], -up[axis]) * sign * 30.0,
            colors.ink(Ink::Link([1, 3, 2][axis])),
        );
        let name = Command::Look(standpoint).label();
        let end = ui.interact(
            Rect::from_center_size(at, vec2(18.0, 18.0)),
            ui.make_persistent_id(&name),
            Sense::click(),
        );
        end.widget_info(|| {
            WidgetInfo::labeled(
                egui::accesskit::Role::Button,
                true,
                format!("Look from {standpoint:?}"),
            )
        });
        let radius = if end.hovered() { 10.0 } else { 8.5 };
        if sign > 0.0 {
            ui.painter().line_segment([rect.center(), at], (2.0, color));
            ui.painter().circle_filled(at, radius, color);
            ui.painter().text(
                at,
                Align2::CENTER_CENTER,
                ["X", "Y", "Z"][axis],
                font(11.0, true),
                colors.paper,
            );
        } else {
            ui.painter().circle(at, radius - 2.0, color.gamma_multiply(0.25), (1.2, color));
        }
        end.on_hover_text(name).clicked().then(|| steering.look_from(standpoint));
    }
}
