//! The tools' icons, at the left edge of the viewport.

use egui::{Align, Frame, Layout, Rect, Sense, Ui, UiBuilder, pos2};

use crate::gui::command::Command;
use crate::gui::icons;
use crate::gui::requests::Requests;
use crate::gui::theme::Colors;
use crate::gui::tool::Tool;
use crate::icon::Icon;

const BUTTON_PITCH: f32 = 30.0;
/// What the toolbar takes from the top of the viewport.
const TOOLBAR_HEIGHT: f32 = 44.0;

pub(super) fn show(ui: &mut Ui, viewport: Rect, in_hand: Tool, requests: &mut Requests) {
    let height = BUTTON_PITCH * Tool::ALL.len() as f32;
    let top = (viewport.center().y - height / 2.0).max(viewport.top() + TOOLBAR_HEIGHT);
    let room = Rect::from_min_max(pos2(viewport.left() + 8.0, top), viewport.max);
    let ui =
        &mut ui.new_child(UiBuilder::new().max_rect(room).layout(Layout::top_down(Align::Min)));
    ui.set_clip_rect(viewport);
    let frame = Frame::new()
        .fill(Colors::of(ui).panel)
        .stroke(ui.visuals().window_stroke)
        .corner_radius(7)
        .inner_margin(3);
    // Clicks between the buttons must not reach the model.
    let builder = UiBuilder::new().scope_id(ui.make_persistent_id("tools")).sense(Sense::CLICK);
    ui.scope_builder(builder, |ui| {
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for tool in Tool::ALL {
                button(ui, tool, tool == in_hand, requests);
            }
        });
    });
}

fn button(ui: &mut Ui, tool: Tool, is_on: bool, requests: &mut Requests) {
    let command = Command::Tool(tool);
    let keys = if tool == Tool::Select { "Esc".into() } else { command.shortcut_text(ui.ctx()) };
    let icon = Icon::named(tool.icon()).unwrap_or_default();
    let button = icons::button(ui, icon, tool.label(), is_on);
    if button.on_hover_text(format!("{} ({keys})", tool.label())).clicked() {
        requests.commands.push(command);
    }
}
