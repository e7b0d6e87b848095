//! What is dragged over the timeline: steps, operations from the palette, and the rollback bar.

use std::sync::Arc;

use egui::{Align2, CursorIcon, DragAndDrop, Id, LayerId, Order, Rect, Sense, Ui, pos2, vec2};

use super::layout::{ROW_HEIGHT, Rows};
use crate::document::{Document, Preview};
use crate::gui::bidi::in_visual_order;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::theme::{Colors, font};
use crate::naming::StepId;
use crate::rule::Operation;
use crate::wording::count;

fn gap_y(list: Rect, rows: &Rows, gap: usize) -> f32 {
    list.top() + rows.height_of_gap(gap)
}

/// Scrolls while something is held near the top or the bottom of the list.
fn scroll_at_ends(ui: &Ui, y: f32) {
    let inside = ui.clip_rect().y_range().shrink(ROW_HEIGHT / 2.0);
    if !inside.contains(y) {
        ui.scroll_with_delta_animation(
            vec2(0.0, (inside.clamp(y) - y) * 0.6),
            egui::style::ScrollAnimation::none(),
        );
        ui.ctx().request_repaint();
    }
}

pub(super) fn rollback_bar(ui: &mut Ui, list: Rect, rows: &Rows, document: &mut Document) {
    let y = gap_y(list, rows, document.position());
    let bar = Rect::from_x_y_ranges(list.x_range(), y - 3.0..=y + 4.0);
    let response = ui.interact(bar, ui.make_persistent_id("rollback"), Sense::drag());
    response
        .widget_info(|| egui::WidgetInfo::slider(true, document.position() as f64, "Rollback bar"));
    let response = response
        .on_hover_cursor(CursorIcon::ResizeVertical)
        .on_hover_text("Drag to roll the model back");
    let mut position = document.position();
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        scroll_at_ends(ui, pointer.y);
        position = rows.gap(pointer.y - list.top());
    }
    document.roll_to(fields::cancellable(&response, document.position(), position));
    let (colors, is_active) = (
        Colors::of(ui),
        document.position() < rows.steps || response.hovered() || response.dragged(),
    );
    let color = if is_active { colors.accent } else { colors.weak().gamma_multiply(0.6) };
    if rows.steps > 0 {
        ui.painter().hline(list.x_range(), y + 1.0, (if is_active { 2.5 } else { 1.5 }, color));
        ui.painter().rect_filled(
            Rect::from_center_size(pos2(list.center().x, y + 1.0), vec2(30.0, 5.0)),
            3.0,
            color,
        );
    }
}

pub(super) fn drop_zone(
    ui: &mut Ui,
    list: Rect,
    rows: &Rows,
    document: &mut Document,
    requests: &mut Requests,
) {
    let (context, colors) = (ui.ctx().clone(), Colors::of(ui));
    let (steps, operation) = (
        DragAndDrop::payload::<Vec<StepId>>(&context),
        DragAndDrop::payload::<Arc<Operation>>(&context),
    );
    let of_steps = steps.as_ref().map(|ids| match ids[..] {
        [id] => document
            .timeline()
            .step(id)
            .map_or("", |step| step.title(document.library()))
            .to_owned(),
        _ => match document.chosen_group() {
            Some(group) => group.name.to_string(),
            None => count(ids.len(), "step"),
        },
    });
    let label = of_steps.or(operation.as_ref().map(|operation| operation.label().into()));
    let Some((label, pointer)) = label.zip(context.pointer_latest_pos()) else { return };
    let painter = context.layer_painter(LayerId::new(Order::Tooltip, Id::unique("dragged")));
    let label =
        painter.layout_no_wrap(in_visual_order(&label).into(), font(12.0, false), colors.text());
    let tag = Align2::RIGHT_CENTER.anchor_size(pointer - vec2(16.0, 0.0), label.size());
    painter.rect(
        tag.expand(4.0),
        4.0,
        colors.selected,
        (1.0, colors.accent),
        egui::StrokeKind::Inside,
    );
    painter.galley(tag.min, label, colors.text());
    if !ui.clip_rect().expand2(vec2(8.0, ROW_HEIGHT)).contains(pointer) {
        return;
    }
    scroll_at_ends(ui, pointer.y);
    let mut gap = rows.gap(pointer.y - list.top());
    if let Some(ids) = &steps {
        gap = document.timeline().gap_for(ids, gap);
    }
    ui.painter().hline(list.x_range(), gap_y(list, rows, gap), (3.0, colors.warning));
    match (steps, operation, ui.input(|input| input.pointer.any_released())) {
        (Some(ids), _, true) => document.move_steps(&ids, gap),
        (Some(ids), _, false) => requests.preview = Some(Preview::Move(ids.to_vec(), gap)),
        (_, Some(operation), true) => document.apply_at(&operation, gap),
        _ => {}
    }
}
