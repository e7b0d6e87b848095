//! Labels and outlines that are painted flat on top of the model.

use egui::{Align2, Color32, Pos2, Rect, Shape, Ui, WidgetInfo, vec2};

use super::camera::Lens;
use crate::document::{Fault, Pick, Stage};
use crate::gmap::{Links, OrbitType};
use crate::gui::bidi::in_visual_order;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::{Colors, font};
use crate::history::Repair;
use crate::scene::Scene;

/// On a larger model, only the darts around the pointer get their numbers.
const MAX_NUMBERED: usize = 1500;

/// Text on a plate of its own, which a screen reader also finds.
pub(super) fn tag(ui: &Ui, at: Pos2, anchor: Align2, text: &str, color: Color32) -> Rect {
    let galley = ui.painter().layout_no_wrap(in_visual_order(text).into(), font(12.0, true), color);
    let rect = anchor.anchor_size(at, galley.size() + vec2(12.0, 6.0));
    ui.painter().rect_filled(rect, 5.0, Colors::of(ui).panel);
    ui.painter().galley(rect.min + vec2(6.0, 3.0), galley, color);
    let response =
        ui.interact(rect, ui.make_persistent_id((text, at.x as i32)), egui::Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Label, true, text));
    rect
}

/// The outline of where a lost target used to be.
pub(super) fn ghost(ui: &Ui, lens: &Lens, scene: &Scene, repair: &Repair) {
    let (painter, color) = (ui.painter_at(lens.rect), Colors::of(ui).warning);
    let project = |point: glam::DVec3| {
        lens.project((point - scene.origin()).as_vec3()).filter(|it| it.to_vec2().length() < 1e4)
    };
    let edges: Vec<_> = repair
        .ghost
        .iter()
        .filter_map(|&[from, to]| Some([project(from)?, project(to)?]))
        .collect();
    for edge in &edges {
        painter.extend(Shape::dashed_line(edge, (2.5, color), 7.0, 5.0));
        painter.circle_filled(edge[0], if edge[0] == edge[1] { 6.0 } else { 2.0 }, color);
    }
    if let Some(top) = edges.iter().flatten().copied().min_by(|a, b| a.y.total_cmp(&b.y)) {
        tag(
            ui,
            lens.rect
                .shrink2(vec2(90.0, 70.0).min(lens.rect.size() / 2.0))
                .clamp(top - vec2(0.0, 8.0)),
            Align2::CENTER_BOTTOM,
            "Its target was here",
            color,
        );
    }
}

/// A ring around the place of a fault, which shows through whatever is in front of it.
pub(super) fn fault(ui: &Ui, lens: &Lens, scene: &Scene, fault: Fault) {
    let colors = Colors::of(ui);
    // The colour of warnings would be lost in the highlight of the chosen step.
    let color = colors.bad();
    let (place, text) = match fault {
        Fault::Crossing(place) => (place, "Passes through itself here"),
        Fault::Refusal(place) => (place, "Refused because of this place"),
    };
    let Some(at) = lens.project((place - scene.origin()).as_vec3()) else { return };
    if !lens.rect.contains(at) {
        return;
    }
    let painter = ui.painter_at(lens.rect);
    painter.circle_stroke(at, 11.0, (5.5, colors.panel));
    painter.circle_stroke(at, 11.0, (2.5, color));
    painter.circle(at, 3.5, color, (1.0, colors.panel));
    let room = lens.rect.shrink2(vec2(105.0, 30.0).min(lens.rect.size() / 2.0));
    tag(ui, room.clamp(at - vec2(0.0, 18.0)), Align2::CENTER_BOTTOM, text, color);
}

pub(super) fn dart_numbers(ui: &Ui, lens: &Lens, stage: &Stage, pointed: Option<Pick>) {
    let (map, scene, painter) = (stage.map(), &stage.scene, ui.painter_at(lens.rect));
    let mut darts = Vec::new();
    match pointed.filter(|pick| map.contains(pick.dart)) {
        _ if map.dart_count() <= MAX_NUMBERED => darts.extend(map.darts()),
        Some(pick) => _ = map.collect_orbit(pick.dart, OrbitType::VOLUME, 100, &mut darts),
        None => {}
    }
    let mut taken: Vec<Rect> = Vec::new();
    for dart in darts.into_iter().filter(|&dart| !scene.is_hidden(dart)) {
        // Inside the dart's face and along its edge, where no other dart's number goes.
        let (point, center) =
            (scene.dart_point(map, dart), (map.face_center(dart) - scene.origin()).as_vec3());
        let place =
            point.lerp(scene.corner_point(map, map.alpha(dart, 0)), 0.12).lerp(center, 0.14);
        let Some(at) = lens.project(place).filter(|&at| {
            lens.rect.contains(at) && scene.is_visible(&lens.probe(at), point.lerp(center, 0.001))
        }) else {
            continue;
        };
        let galley = painter.layout_no_wrap(dart.to_string(), font(10.5, false), Color32::BLACK);
        let rect = Align2::CENTER_CENTER.anchor_size(at, galley.size());
        if !taken.iter().any(|other| other.intersects(rect)) {
            painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 3.0, Color32::from_white_alpha(190));
            painter.galley(rect.min, galley, Color32::BLACK);
            taken.push(rect);
        }
    }
}

/// Numbers a few picks, since their order matters to a rule with several hooks.
pub(super) fn pick_order(ui: &Ui, lens: &Lens, stage: &Stage, picks: &[Pick]) {
    let (map, painter) = (stage.map(), ui.painter_at(lens.rect));
    for (number, pick) in (1..)
        .zip(picks)
        .filter(|(_, pick)| (2..10).contains(&picks.len()) && map.contains(pick.dart))
    {
        let point = match pick.mode {
            crate::document::Mode::Dart => stage.scene.dart_point(map, pick.dart),
            mode => stage.scene.highlight(map, [(pick.dart, mode.orbit_type())]).bounds().center(),
        };
        if let Some(at) = lens.project(point).map(|at| at + vec2(12.0, -12.0)) {
            painter.circle_filled(at, 8.0, Spotlight::SELECTED);
            painter.text(at, Align2::CENTER_CENTER, number, font(11.0, true), Color32::WHITE);
        }
    }
}
