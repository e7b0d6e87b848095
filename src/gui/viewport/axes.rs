//! The three axes as the camera sees them. A click on an end looks from there.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, WidgetInfo, vec2};

use super::steering::Steering;
use crate::gui::command::Command;
use crate::gui::standpoint::Standpoint;
use crate::gui::theme::{Colors, font};
use crate::picture::Ink;

/// The width that the widget takes from the right of the view.
pub(super) const WIDTH: f32 = 88.0;

struct End {
    standpoint: Standpoint,
    axis: usize,
    sign: f32,
}

/// Red, green and blue, as the links have them.
pub(super) fn color(ui: &Ui, axis: usize) -> egui::Color32 {
    Colors::of(ui).ink(Ink::Link([1, 3, 2][axis]))
}

pub(super) fn show(ui: &Ui, view: Rect, steering: &mut Steering) {
    let center = view.right_top() + vec2(-47.0, 47.0);
    let colors = Colors::of(ui);
    let [right, up, back] = steering.camera().axes();
    let mut ends = [
        End { standpoint: Standpoint::Right, axis: 0, sign: 1.0 },
        End { standpoint: Standpoint::Left, axis: 0, sign: -1.0 },
        End { standpoint: Standpoint::Top, axis: 1, sign: 1.0 },
        End { standpoint: Standpoint::Bottom, axis: 1, sign: -1.0 },
        End { standpoint: Standpoint::Front, axis: 2, sign: 1.0 },
        End { standpoint: Standpoint::Back, axis: 2, sign: -1.0 },
    ];
    let nearness = |end: &End| back[end.axis] * end.sign;
    ends.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
    for End { standpoint, axis, sign } in ends {
        let at = center + vec2(right[axis], -up[axis]) * sign * 30.0;
        let color = color(ui, axis);
        let name = Command::Look(standpoint).label();
        let rect = Rect::from_center_size(at, vec2(18.0, 18.0));
        let end = ui.interact(rect, ui.make_persistent_id(&name), Sense::click());
        end.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("Look from {standpoint:?}"))
        });
        let radius = if end.hovered() { 10.0 } else { 8.5 };
        let painter = ui.painter();
        if sign > 0.0 {
            painter.line_segment([center, at], (2.0, color));
            painter.circle_filled(at, radius, color);
            let letter = ["X", "Y", "Z"][axis];
            painter.text(at, Align2::CENTER_CENTER, letter, font(11.0, true), colors.paper);
        } else {
            painter.circle(at, radius - 2.0, color.gamma_multiply(0.25), (1.2, color));
        }
        if end.on_hover_text(name).clicked() {
            steering.look_from(standpoint);
        }
    }
}
