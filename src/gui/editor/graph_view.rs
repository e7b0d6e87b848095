//! One side of a rule, to draw on.

use std::collections::HashMap;

use egui::accesskit::Role;
use egui::{
    Align2, CursorIcon, Popup, PopupCloseBehavior, Pos2, Rect, Response, Sense, Stroke, StrokeKind,
    Ui, Vec2, WidgetInfo, vec2,
};

use super::node_menu::NodeMenu;
use crate::gui::fields;
use crate::gui::theme::{Colors, font};
use crate::picture::{Ink, arrange};
use crate::rule::{Edit, Fault, Side, Sketch, SketchNode};

const NODE_HEIGHT: f32 = 38.0;
/// Between nodes, for links and their labels.
const GAP: Vec2 = vec2(32.0, 52.0);
/// Around the nodes. Free links are above them, and ports below.
const MARGIN: Vec2 = vec2(10.0, 28.0);
/// The width of a port, and of the label on a link.
const KNOB: f32 = 15.0;

/// Where the nodes of one side stand, in units of a node with its gap.
#[derive(Default)]
pub(super) struct Places(HashMap<String, Vec2>);

impl Places {
    pub fn tidy(nodes: &[SketchNode]) -> Self {
        let neighbors = |node: &SketchNode| {
            let is_linked = |other: &SketchNode| {
                other.name != node.name && node.explicit.iter().any(|link| link.1 == other.name)
            };
            (0..nodes.len()).filter(|&at| is_linked(&nodes[at])).collect()
        };
        let places = arrange(&nodes.iter().map(neighbors).collect::<Vec<_>>());
        let names = nodes.iter().map(|node| node.name.clone());
        Self(names.zip(places.iter().map(|place| vec2(place.x, place.y))).collect())
    }

    /// Leaves the nodes where they are, and gives new ones the first free places.
    pub fn follow(&mut self, nodes: &[SketchNode]) {
        self.0.retain(|name, _| nodes.iter().any(|node| node.name == *name));
        for node in nodes {
            let mut grid = (0..).map(|at| vec2((at % 4) as f32, (at / 4) as f32));
            let is_free =
                |place: &Vec2| self.0.values().all(|it| (*it - *place).abs().max_elem() > 0.8);
            if !self.0.contains_key(&node.name) {
                let place = grid.find(is_free).unwrap_or_default();
                self.0.insert(node.name.clone(), place);
            }
        }
    }

    fn of(&self, name: &str) -> Vec2 {
        self.0.get(name).copied().unwrap_or_default()
    }
}

pub(super) struct GraphView<'a> {
    pub sketch: &'a Sketch,
    pub side: Side,
    /// Of both sides.
    pub nodes: &'a [Vec<SketchNode>; 2],
    pub faults: &'a [Fault],
    pub places: &'a mut Places,
    /// What the user does is added here.
    pub edits: &'a mut Vec<Edit>,
}

/// From places to the screen.
#[derive(Clone, Copy)]
struct Grid {
    paper: Rect,
    node_size: Vec2,
}

impl Grid {
    fn pitch(self) -> Vec2 {
        self.node_size + GAP
    }

    fn frame(self, place: Vec2) -> Rect {
        Rect::from_min_size(self.paper.min + MARGIN + place * self.pitch(), self.node_size)
    }

    /// The place of a node whose middle is at a point, or of the nearest one on the paper.
    fn place(self, point: Pos2) -> Vec2 {
        ((point - self.frame(Vec2::ZERO).center()) / self.pitch()).max(Vec2::ZERO)
    }
}

impl<'a> GraphView<'a> {
    pub fn show(mut self, ui: &mut Ui) {
        let own = self.own_nodes();
        let letters =
            |node: &SketchNode| node.name.chars().count().max(2 * node.implicit.len() + 1);
        let width = own.iter().map(letters).max().unwrap_or(0) as f32 * 6.5 + 18.0;
        let node_size = vec2(width.max(4.0 * (KNOB + 1.0)), NODE_HEIGHT);
        let farthest = own.iter().map(|it| self.places.of(&it.name)).fold(Vec2::ZERO, Vec2::max);
        let size = farthest * (node_size + GAP) + node_size + 2.0 * MARGIN;
        let size = size.max(vec2(ui.available_width(), 0.0));
        let (paper, response) = ui.allocate_exact_size(size, Sense::hover());
        name(&response, Role::Image, format!("The {} graph", self.side.name()));
        ui.painter().rect_filled(paper, 5.0, Colors::of(ui).paper);
        if own.is_empty() {
            let weak = Colors::of(ui).weak();
            ui.painter().text(
                paper.center(),
                Align2::CENTER_CENTER,
                "nothing",
                font(12.0, false),
                weak,
            );
        }
        let grid = Grid { paper, node_size };
        for node in own {
            self.links(ui, grid, node);
        }
        for node in own {
            self.node(ui, grid, node);
        }
        for node in own {
            for label in (0..=self.sketch.dimension).filter(|&label| !node.has_label(label)) {
                self.port(ui, grid, node, label);
            }
        }
    }

    fn own_nodes(&self) -> &'a [SketchNode] {
        &self.nodes[self.side as usize]
    }

    fn faults_of(&self, node: &str) -> impl Iterator<Item = &'a Fault> {
        let side = self.side;
        self.faults.iter().filter(move |it| it.side == side && it.nodes.iter().any(|it| it == node))
    }

    /// Draws the links of a node to itself and to those with later names.
    fn links(&mut self, ui: &Ui, grid: Grid, node: &SketchNode) {
        let (colors, from) = (Colors::of(ui), grid.frame(self.places.of(&node.name)));
        for (label, other) in node.explicit.iter().filter(|link| link.1 >= node.name) {
            let twins = || node.explicit.iter().filter(|link| link.1 == *other);
            let rank = twins().filter(|link| link.0 < *label).count() as f32;
            let shift = (rank - (twins().count() - 1) as f32 / 2.0) * (KNOB + 1.0);
            let (ends, middle) = if *other == node.name {
                // To the left of the middle, where a link from above would arrive.
                let foot = from.left_top() + vec2(12.0 + rank * (KNOB + 1.0), 4.0);
                let top = foot - vec2(0.0, 19.0);
                ([foot, top], top)
            } else {
                let to = grid.frame(self.places.of(other));
                let aside = (to.center() - from.center()).normalized().rot90() * shift;
                let ends = [from.center() + aside, to.center() + aside];
                (ends, ends[0].lerp(ends[1], 0.5))
            };
            let has_label = |fault: &Fault| fault.cycle.is_some_and(|cycle| cycle.contains(label));
            if self.faults_of(&node.name).any(has_label) {
                ui.painter().line_segment(ends, (9.0, colors.bad().gamma_multiply(0.3)));
            }
            let color = colors.ink(Ink::Link(*label));
            ui.painter().line_segment(ends, (1.8, color));

            let title = match *other == node.name {
                true => format!("Remove the free α{label} of {}", node.name),
                false => format!("Remove α{label} between {} and {other}", node.name),
            };
            let response = self.knob(ui, middle, &title, Sense::click());
            let text = if response.hovered() { "×".to_owned() } else { label.to_string() };
            ui.painter().circle_filled(middle, KNOB / 2.0, color);
            ui.painter().text(middle, Align2::CENTER_CENTER, text, font(11.0, true), colors.paper);
            if response.on_hover_text(title).clicked() {
                let (side, node) = (self.side, node.name.clone());
                self.edits.push(Edit::Unlink { side, node, label: *label });
            }
        }
    }

    fn knob(&self, ui: &Ui, center: Pos2, title: &str, sense: Sense) -> Response {
        let rect = Rect::from_center_size(center, Vec2::splat(KNOB));
        let response = ui.interact(rect, ui.make_persistent_id((self.side.name(), title)), sense);
        name(&response, Role::Button, format!("{title} on the {}", self.side.name()));
        response
    }

    fn node(&mut self, ui: &Ui, grid: Grid, node: &SketchNode) {
        let frame = grid.frame(self.places.of(&node.name));
        let id = ui.make_persistent_id((self.side.name(), &node.name));
        let mut response = ui.interact(frame, id, Sense::click_and_drag());
        let faults: Vec<_> = self.faults_of(&node.name).collect();
        let state = if faults.is_empty() { "" } else { ", with a mistake" };
        name(
            &response,
            Role::Button,
            format!("Node {} on the {}{state}", node.name, self.side.name()),
        );
        if response.dragged() {
            self.places
                .0
                .insert(node.name.clone(), grid.place(frame.center() + response.drag_delta()));
        }
        let is_preserved =
            self.nodes[self.side.other() as usize].iter().any(|it| it.name == node.name);
        let ink = match (is_preserved, self.side) {
            (true, _) => Ink::Weak,
            (false, Side::Left) => Ink::Bad,
            (false, Side::Right) => Ink::Good,
        };
        paint_node(ui, frame, node, ink, response.hovered());
        if !faults.is_empty() {
            paint_warning(ui, frame);
            let messages: Vec<_> =
                faults.iter().map(|it| fields::sentence(&it.error.message)).collect();
            response = response.on_hover_text(messages.join("\n"));
        }
        let menu = NodeMenu { sketch: self.sketch, side: self.side, node, is_preserved, faults };
        Popup::from_toggle_button_response(&response)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| menu.show(ui, self.edits));
    }

    /// A label that the node has no link for. It is dragged to make one, or clicked for a free one.
    fn port(&mut self, ui: &Ui, grid: Grid, node: &SketchNode, label: u8) {
        let frame = grid.frame(self.places.of(&node.name));
        let across = (f32::from(label) - f32::from(self.sketch.dimension) / 2.0) * (KNOB + 1.0);
        let center = frame.center_bottom() + vec2(across, KNOB / 2.0 + 4.0);
        let title = format!("Port {label} of {}", node.name);
        let response = self.knob(ui, center, &title, Sense::click_and_drag());
        let (colors, painter) = (Colors::of(ui), ui.painter());
        let color = colors.ink(Ink::Link(label));
        let strength = if response.hovered() || response.dragged() { 1.0 } else { 0.6 };
        let shown = color.gamma_multiply(strength);
        painter.circle(center, KNOB / 2.0 - 1.0, colors.paper, (1.0, shown));
        painter.text(center, Align2::CENTER_CENTER, label.to_string(), font(10.0, false), shown);

        let (side, from) = (self.side, node.name.clone());
        if response.clicked() {
            self.edits.push(Edit::Link { side, from: from.clone(), label, to: from });
            return;
        }
        let Some(pointer) = response.interact_pointer_pos() else {
            let hint = format!(
                "Drag α{label} to a node, or to a blank for a new one. Click to make it free."
            );
            response.on_hover_cursor(CursorIcon::Crosshair).on_hover_text(hint);
            return;
        };
        // A node's ports count as the node.
        let reach =
            |node: &SketchNode| grid.frame(self.places.of(&node.name)).expand2(vec2(4.0, KNOB));
        let target = self.own_nodes().iter().find(|node| reach(node).contains(pointer));
        if response.dragged() {
            painter.line_segment([center, pointer], (1.8, color));
            let place = target.map_or(grid.place(pointer), |node| self.places.of(&node.name));
            painter.rect_stroke(grid.frame(place), 14.0, (2.0, color), StrokeKind::Outside);
        }
        let is_cancelled = ui.input(|input| input.key_pressed(egui::Key::Escape));
        if !response.drag_stopped()
            || is_cancelled
            || !grid.paper.expand(GAP.y / 2.0).contains(pointer)
        {
            return;
        }
        let to = target.map_or_else(|| self.sketch.free_name(), |node| node.name.clone());
        if target.is_none() {
            self.places.0.insert(to.clone(), snapped(grid.place(pointer)));
            self.edits.push(Edit::AddNode { side, node: to.clone() });
        }
        self.edits.push(Edit::Link { side, from, label, to });
    }
}

/// A place that is near a row or a column goes onto it.
fn snapped(place: Vec2) -> Vec2 {
    let snap = |at: f32| if (at - at.round()).abs() < 0.35 { at.round() } else { at };
    vec2(snap(place.x), snap(place.y))
}

fn name(response: &Response, role: Role, name: String) {
    response.widget_info(|| WidgetInfo::labeled(role, true, &name));
}

fn paint_node(ui: &Ui, frame: Rect, node: &SketchNode, ink: Ink, is_hovered: bool) {
    let (colors, painter) = (Colors::of(ui), ui.painter());
    let stroke = Stroke::new(1.2, colors.ink(ink));
    let fill = colors.paper.lerp_to_gamma(stroke.color, if is_hovered { 0.2 } else { 0.1 });
    if node.is_hook {
        painter.rect(frame.expand(3.0), 17.0, fill, stroke, StrokeKind::Middle);
    }
    painter.rect(frame, 14.0, fill, stroke, StrokeKind::Middle);
    let label = |label: &Option<u8>| label.map_or("_".to_owned(), |label| label.to_string());
    let labels = format!("⟨{}⟩", node.implicit.iter().map(label).collect::<Vec<_>>().join(","));
    for (text, down, is_bold) in [(node.name.clone(), -8.0, true), (labels, 8.0, false)] {
        let at = frame.center() + vec2(0.0, down);
        painter.text(at, Align2::CENTER_CENTER, text, font(12.0, is_bold), colors.text());
    }
}

/// A sign, because deleted nodes are red too.
fn paint_warning(ui: &Ui, frame: Rect) {
    let (colors, corner) = (Colors::of(ui), frame.right_top() + vec2(-2.0, 2.0));
    ui.painter().rect_stroke(frame, 14.0, (2.5, colors.warning), StrokeKind::Middle);
    ui.painter().circle_filled(corner, 8.0, colors.warning);
    ui.painter().text(corner, Align2::CENTER_CENTER, "!", font(12.0, true), colors.paper);
}
