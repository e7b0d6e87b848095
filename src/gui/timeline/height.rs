//! How the timeline shares its column with the details below it.

use egui::{CursorIcon, Panel, Rect, Sense, Ui, WidgetInfo};

/// A short timeline keeps this height, so that the fields below stay put as steps are added.
const USUAL: f32 = 270.0;
/// What a long timeline leaves to the details: enough for the fields of most steps.
const DETAILS: f32 = 330.0;
const LEAST: f32 = 110.0;
const LEAST_DETAILS: f32 = 140.0;

/// Shows a panel at the top that is as high as `needed`, room permitting, until the user drags its
/// lower edge. A double click there gives up the dragged height.
pub(super) fn panel(
    ui: &mut Ui,
    needed: f32,
    dragged: &mut Option<f32>,
    contents: impl FnOnce(&mut Ui),
) {
    let column = ui.available_rect_before_wrap();
    let wanted = dragged.unwrap_or(needed.min(column.height() - DETAILS).max(USUAL));
    let highest = (column.height() - LEAST_DETAILS).max(LEAST);
    let height = wanted.clamp(LEAST, highest).round();
    Panel::top("timeline").resizable(false).exact_size(height).show(ui, |ui| {
        // The contents get just the panel's room, so that a long name cannot push it wider.
        let room = ui.available_rect_before_wrap();
        contents(&mut ui.new_child(egui::UiBuilder::new().max_rect(room)));
        ui.expand_to_include_rect(room);
    });
    let y = column.top() + height;
    let edge = Rect::from_x_y_ranges(column.x_range(), y - 3.0..=y + 3.0);
    let edge = ui.interact(edge, ui.make_persistent_id("timeline edge"), Sense::click_and_drag());
    edge.widget_info(|| WidgetInfo::slider(true, height.into(), "Height of the timeline"));
    if edge.hovered() || edge.dragged() {
        ui.painter().hline(column.x_range(), y, ui.visuals().widgets.hovered.fg_stroke);
    }
    if edge.double_clicked() {
        *dragged = None;
    } else if let Some(pointer) = edge.interact_pointer_pos().filter(|_| edge.dragged()) {
        *dragged = Some((pointer.y - column.top()).clamp(LEAST, highest));
    }
    edge.on_hover_cursor(CursorIcon::ResizeVertical);
}
