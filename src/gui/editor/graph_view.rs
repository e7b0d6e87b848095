//! One side of a rule, and what the pointer can do to its nodes, links and ports.

use egui::accesskit::Role;
use egui::{CursorIcon, Key, Popup, PopupCloseBehavior, Rect, Response, Sense, Ui, WidgetInfo};

use super::node_menu::NodeMenu;
use super::paper::Paper;
use super::places::Places;
use crate::gui::fields;
use crate::picture::Ink;
use crate::rule::{Edit, Fault, Side, Sketch, SketchNode};

/// A port may be dropped this far beyond the paper.
const OVERSHOOT: f32 = 24.0;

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

impl<'a> GraphView<'a> {
    pub fn show(mut self, ui: &mut Ui) {
        let own = self.own_nodes();
        let (paper, response) = Paper::allocate(ui, own, self.places);
        let name = format!("The {} graph", self.side.name());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
        for node in own {
            // Each link is drawn from one of its ends.
            for (label, other) in node.explicit.iter().filter(|link| link.1 >= node.name) {
                self.link(ui, &paper, node, *label, other);
            }
        }
        for node in own {
            self.node(ui, &paper, node);
        }
        for node in own {
            for label in (0..=self.sketch.dimension).filter(|&label| !node.has_label(label)) {
                self.port(ui, &paper, node, label);
            }
        }
    }

    fn own_nodes(&self) -> &'a [SketchNode] {
        &self.nodes[self.side as usize]
    }

    fn faults_of(&self, node: &SketchNode) -> Vec<&'a Fault> {
        let concerns = |fault: &&Fault| fault.side == self.side && fault.nodes.contains(&node.name);
        self.faults.iter().filter(concerns).collect()
    }

    /// `title` tells it from all others of this side. `state` is for those who cannot see it.
    fn widget(&self, ui: &Ui, rect: Rect, title: &str, state: &str, sense: Sense) -> Response {
        let name = format!("{title} on the {}", self.side.name());
        let response = ui.interact(rect, ui.make_persistent_id(&name), sense);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{name}{state}")));
        response
    }

    fn link(&mut self, ui: &Ui, paper: &Paper, node: &SketchNode, label: u8, other: &str) {
        let name = &node.name;
        let twins = || node.explicit.iter().filter(|link| link.1 == other);
        let rank = twins().filter(|link| link.0 < label).count();
        let (route, title) = if other == name {
            (
                paper.free_route(self.places.of(name), rank),
                format!("Remove the free α{label} of {name}"),
            )
        } else {
            let shift = rank as f32 - (twins().count() - 1) as f32 / 2.0;
            let others = self.own_nodes().iter().filter(|it| it.name != *name && it.name != other);
            let ends = [name, other].map(|end| self.places.of(end));
            let route = paper.route(ends, shift, others.map(|it| self.places.of(&it.name)));
            (route, format!("Remove α{label} between {name} and {other}"))
        };
        let response = self.widget(ui, paper.knob(route.label), &title, "", Sense::click());
        let has_label = |fault: &&Fault| fault.cycle.is_some_and(|cycle| cycle.contains(&label));
        paper.paint_link(
            route,
            label,
            self.faults_of(node).iter().any(has_label),
            response.hovered(),
        );
        if response.on_hover_text(title).clicked() {
            self.edits.push(Edit::Unlink { side: self.side, node: name.clone(), label });
        }
    }

    fn node(&mut self, ui: &Ui, paper: &Paper, node: &SketchNode) {
        let (frame, faults) = (paper.frame(self.places.of(&node.name)), self.faults_of(node));
        let title = format!("Node {}", node.name);
        let state = if faults.is_empty() { "" } else { ", with a mistake" };
        let mut response = self.widget(ui, frame, &title, state, Sense::click_and_drag());
        if response.dragged() {
            self.places.set(&node.name, paper.place(frame.center() + response.drag_delta()));
        }
        let other_side = &self.nodes[self.side.other() as usize];
        let is_preserved = other_side.iter().any(|twin| twin.name == node.name);
        let ink = match (is_preserved, self.side) {
            (true, _) => Ink::Weak,
            (false, Side::Left) => Ink::Bad,
            (false, Side::Right) => Ink::Good,
        };
        paper.paint_node(frame, node, ink, response.hovered());
        if !faults.is_empty() {
            paper.paint_warning(frame);
            let messages = faults.iter().map(|fault| fields::sentence(&fault.error.message));
            response = response.on_hover_text(messages.collect::<Vec<_>>().join("\n"));
        }
        let menu = NodeMenu { sketch: self.sketch, side: self.side, node, is_preserved, faults };
        Popup::from_toggle_button_response(&response)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| menu.show(ui, self.edits));
    }

    /// A label that the node has no link for. It is dragged to make one, or clicked for a free one.
    fn port(&mut self, ui: &Ui, paper: &Paper, node: &SketchNode, label: u8) {
        let (side, from) = (self.side, node.name.clone());
        let across = f32::from(label) - f32::from(self.sketch.dimension) / 2.0;
        let center = paper.port(self.places.of(&from), across);
        let title = format!("Port {label} of {from}");
        let response = self.widget(ui, paper.knob(center), &title, "", Sense::click_and_drag());
        paper.paint_port(center, label, response.hovered() || response.dragged());
        if response.clicked() {
            self.edits.push(Edit::Link { side, from: from.clone(), label, to: from });
            return;
        }
        let Some(pointer) = response.interact_pointer_pos() else {
            let hint = "Drag it to a node, or to the paper for a new one. Click to make it free.";
            response.on_hover_cursor(CursorIcon::Crosshair).on_hover_text(hint);
            return;
        };
        let is_under_pointer =
            |it: &&SketchNode| paper.reach(self.places.of(&it.name)).contains(pointer);
        let target = self.own_nodes().iter().find(is_under_pointer);
        let place = match target {
            Some(target) => self.places.of(&target.name),
            None => self.places.free_near(paper.place(pointer)),
        };
        let is_on_paper = paper.rect.expand(OVERSHOOT).contains(pointer);
        if response.dragged() {
            paper.paint_drag([center, pointer], label, is_on_paper.then_some(place));
        }
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        if !response.drag_stopped() || is_cancelled || !is_on_paper {
            return;
        }
        let to = target.map_or_else(|| self.sketch.free_name(), |node| node.name.clone());
        if target.is_none() {
            self.places.set(&to, place);
            self.edits.push(Edit::AddNode { side, node: to.clone() });
        }
        self.edits.push(Edit::Link { side, from, label, to });
    }
}
