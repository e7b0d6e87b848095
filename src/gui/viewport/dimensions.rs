//! Kept dimensions, which show through whatever is in front of them.

use egui::{Align2, Color32, Sense, Ui, Vec2, vec2};
use glam::DVec3;

use super::camera::Lens;
use super::marks;
use super::projection::Projection;
use crate::document::Document;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::objects::{Dimension, GaugeLines};
use crate::wording::{capitalized, shortened};

/// Half the length of the stroke at each end of a dimension's line.
const TICK: f32 = 5.0;

/// With `takes_clicks`, a click on a value chooses its step.
pub(super) fn show(
    ui: &Ui,
    lens: &Lens,
    dimensions: &[Dimension],
    takes_clicks: bool,
    document: &mut Document,
) {
    let (projection, colors) = (Projection::new(lens, document), Colors::of(ui));
    for dimension in dimensions {
        let Some((lines, text)) = dimension.lines(None).zip(dimension.text(document.unit())) else {
            continue;
        };
        let is_chosen = document.chosen_steps.contains(&dimension.step);
        let color = if is_chosen { Spotlight::SELECTED } else { colors.text() };
        paint(ui, &projection, &lines, color);
        let Some(middle) = projection.point(middle_of(&lines.span)) else { continue };
        let plate = marks::tag(ui, middle, Align2::CENTER_CENTER, &text, color);
        let id = ui.make_persistent_id(("dimension", dimension.step));
        if takes_clicks && ui.interact(plate, id, Sense::click()).clicked() {
            document.chosen_steps = vec![dimension.step];
        }
    }
    if let Some(warning) = dimensions.iter().find_map(Dimension::warning) {
        let text = capitalized(&shortened(&warning, 110));
        let at = lens.rect.center_bottom() - vec2(0.0, 38.0);
        marks::tag(ui, at, Align2::CENTER_BOTTOM, &text, colors.warning);
    }
}

fn paint(ui: &Ui, projection: &Projection<'_>, lines: &GaugeLines, color: Color32) {
    let painter = ui.painter_at(projection.lens.rect);
    for line in lines.leaders.iter().filter_map(|&ends| projection.line(ends)) {
        painter.line_segment(line, (1.0, color.gamma_multiply(0.55)));
    }
    for line in lines.span.windows(2).filter_map(|ends| projection.line([ends[0], ends[1]])) {
        painter.line_segment(line, (1.5, color));
    }
    let slant = Vec2::new(TICK, -TICK);
    for end in lines.leaders.iter().filter_map(|&[_, end]| projection.point(end)) {
        painter.line_segment([end - slant, end + slant], (2.0, color));
    }
}

fn middle_of(span: &[DVec3]) -> DVec3 {
    span[(span.len() - 1) / 2].midpoint(span[span.len() / 2])
}
