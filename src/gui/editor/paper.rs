//! The measures and the look of one side's drawing. Lengths are in points at full size.

use egui::{Align2, Color32, Painter, Pos2, Rect, Response, Sense, StrokeKind, Ui, Vec2, vec2};

use super::places::Places;
use crate::gui::theme::{Colors, font};
use crate::picture::Ink;
use crate::rule::SketchNode;

const NODE_HEIGHT: f32 = 38.0;
const NODE_RADIUS: f32 = 14.0;
const LETTER_WIDTH: f32 = 6.5;
/// Between nodes, for links and their labels.
const GAP: Vec2 = vec2(32.0, 52.0);
/// Around the nodes. Free links are above them, and ports and detours below.
const MARGIN: Vec2 = vec2(10.0, 28.0);
const ROOM_FOR_DETOURS: f32 = 8.0;
/// The width of a port and of the label on a link, and the step from one to the next.
const KNOB: f32 = 15.0;
const KNOB_STEP: f32 = 16.0;
/// How far a link bends aside that would run behind another node.
const DETOUR: f32 = 45.0;
/// A wide graph is made smaller down to this, and beyond that it is scrolled.
const MIN_SCALE: f32 = 0.55;

pub(super) struct Paper {
    pub rect: Rect,
    painter: Painter,
    colors: Colors,
    node_size: Vec2,
    scale: f32,
}

/// The line of a link, and where its label is.
pub(super) struct Route {
    pub points: Vec<Pos2>,
    pub label: Pos2,
}

impl Paper {
    pub fn allocate(ui: &mut Ui, nodes: &[SketchNode], places: &Places) -> (Self, Response) {
        let letters =
            |node: &SketchNode| node.name.chars().count().max(2 * node.implicit.len() + 1);
        let width = nodes.iter().map(letters).max().unwrap_or(0) as f32 * LETTER_WIDTH + 18.0;
        let node_size = vec2(width.max(4.0 * KNOB_STEP), NODE_HEIGHT);
        let size_up_to = |last: Vec2| {
            last * (node_size + GAP) + node_size + 2.0 * MARGIN + vec2(0.0, ROOM_FOR_DETOURS)
        };
        let room = ui.available_width();
        let scale = (room / size_up_to(Vec2::splat(places.tidy_width)).x).clamp(MIN_SCALE, 1.0);
        let size = (size_up_to(places.farthest()) * scale).max(vec2(room, 0.0));
        let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
        let (painter, colors) = (ui.painter().clone(), Colors::of(ui));
        let paper = Self { rect, painter, colors, node_size, scale };
        paper.painter.rect_filled(rect, 5.0, colors.paper);
        if nodes.is_empty() {
            paper.write(rect.center(), "nothing", 12.0, false, colors.weak());
        }
        (paper, response)
    }

    fn pitch(&self) -> Vec2 {
        (self.node_size + GAP) * self.scale
    }

    pub fn frame(&self, place: Vec2) -> Rect {
        let corner = self.rect.min + MARGIN * self.scale + place * self.pitch();
        Rect::from_min_size(corner, self.node_size * self.scale)
    }

    /// A node with its ports and free links.
    pub fn reach(&self, place: Vec2) -> Rect {
        self.frame(place).expand2(vec2(4.0, KNOB) * self.scale)
    }

    /// The place of a node whose middle is at a point, or of the nearest one on the paper.
    pub fn place(&self, point: Pos2) -> Vec2 {
        ((point - self.frame(Vec2::ZERO).center()) / self.pitch()).max(Vec2::ZERO)
    }

    pub fn knob(&self, center: Pos2) -> Rect {
        Rect::from_center_size(center, Vec2::splat(KNOB * self.scale))
    }

    /// `across` counts ports from the middle.
    pub fn port(&self, place: Vec2, across: f32) -> Pos2 {
        self.frame(place).center_bottom() + vec2(across * KNOB_STEP, KNOB / 2.0 + 4.0) * self.scale
    }

    /// Free links stand on their node from the left, away from where a link from above arrives.
    pub fn free_route(&self, place: Vec2, rank: usize) -> Route {
        let foot =
            self.frame(place).left_top() + vec2(12.0 + rank as f32 * KNOB_STEP, 4.0) * self.scale;
        let label = foot - vec2(0.0, 19.0) * self.scale;
        Route { points: vec![foot, label], label }
    }

    /// `shift` parts the links between the same two nodes. `others` are the nodes to keep clear of.
    pub fn route(
        &self,
        ends: [Vec2; 2],
        shift: f32,
        mut others: impl Iterator<Item = Vec2>,
    ) -> Route {
        let [from, to] = ends.map(|place| self.frame(place).center());
        let mut aside = (to - from).normalized().rot90() * self.scale;
        if aside.x + aside.y < 0.0 {
            aside = -aside;
        }
        let is_in_the_way = |place| {
            let frame = self.frame(place);
            let share = (frame.center() - from).dot(to - from) / from.distance_sq(to);
            (0.0..1.0).contains(&share) && frame.contains(from.lerp(to, share))
        };
        let bend = if others.any(is_in_the_way) { DETOUR } else { 0.0 };
        let point = |share: f32| {
            from.lerp(to, share) + aside * (shift * KNOB_STEP + bend * 4.0 * share * (1.0 - share))
        };
        let pieces = if bend > 0.0 { 16 } else { 1 };
        let points = (0..=pieces).map(|at| point(at as f32 / pieces as f32)).collect();
        Route { points, label: point(0.5) }
    }

    fn write(&self, at: Pos2, text: &str, size: f32, is_bold: bool, color: Color32) {
        // Few distinct sizes keep the font atlas small while the panel is resized.
        let font = font((size * self.scale * 2.0).round() / 2.0, is_bold);
        self.painter.text(at, Align2::CENTER_CENTER, text, font, color);
    }

    pub fn paint_link(&self, route: Route, label: u8, is_faulty: bool, is_hovered: bool) {
        if is_faulty {
            let glow = self.colors.warning.gamma_multiply(0.5);
            self.painter.line(route.points.clone(), (10.0 * self.scale, glow));
        }
        let color = self.colors.ink(Ink::Link(label));
        self.painter.line(route.points, (1.8 * self.scale, color));
        self.painter.circle_filled(route.label, KNOB / 2.0 * self.scale, color);
        let text = if is_hovered { "×".to_owned() } else { label.to_string() };
        self.write(route.label, &text, 11.0, true, self.colors.paper);
    }

    pub fn paint_port(&self, center: Pos2, label: u8, is_active: bool) {
        let color =
            self.colors.ink(Ink::Link(label)).gamma_multiply(if is_active { 1.0 } else { 0.7 });
        self.painter.circle(
            center,
            (KNOB / 2.0 - 1.0) * self.scale,
            self.colors.paper,
            (1.0, color),
        );
        self.write(center, &label.to_string(), 10.0, false, color);
    }

    /// A link that is being dragged, and the node that it would end at.
    pub fn paint_drag(&self, ends: [Pos2; 2], label: u8, target: Option<Vec2>) {
        let color = self.colors.ink(Ink::Link(label));
        self.painter.line_segment(ends, (1.8, color));
        if let Some(place) = target {
            let radius = NODE_RADIUS * self.scale;
            self.painter.rect_stroke(self.frame(place), radius, (2.0, color), StrokeKind::Outside);
        }
    }

    pub fn paint_node(&self, frame: Rect, node: &SketchNode, ink: Ink, is_hovered: bool) {
        let color = self.colors.ink(ink);
        let fill = self.colors.paper.lerp_to_gamma(color, if is_hovered { 0.2 } else { 0.1 });
        let outline = |beyond: f32| {
            let (frame, radius) =
                (frame.expand(beyond * self.scale), (NODE_RADIUS + beyond) * self.scale);
            self.painter.rect(frame, radius, fill, (1.2, color), StrokeKind::Middle);
        };
        if node.is_hook {
            outline(3.0);
        }
        outline(0.0);
        let (line, text) = (vec2(0.0, 8.0) * self.scale, self.colors.text());
        self.write(frame.center() - line, &node.name, 12.0, true, text);
        let labels: Vec<_> =
            node.implicit.iter().map(|&label| SketchNode::spelled(label)).collect();
        self.write(frame.center() + line, &format!("⟨{}⟩", labels.join(",")), 12.0, false, text);
    }

    /// With a sign, so that it is not told by colour alone.
    pub fn paint_warning(&self, frame: Rect) {
        let (color, corner) = (self.colors.warning, frame.right_top() + vec2(-2.0, 2.0));
        self.painter.rect_stroke(frame, NODE_RADIUS * self.scale, (2.5, color), StrokeKind::Middle);
        self.painter.circle_filled(corner, 8.0 * self.scale, color);
        self.write(corner, "!", 12.0, true, self.colors.paper);
    }
}
