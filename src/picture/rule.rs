//! The left and right graphs of a rule, drawn as in the papers.

use std::f32::consts::TAU;

use glam::{Vec2, vec2};

use super::graph_layout::layout;
use super::{Ink, Picture, text_width};
use crate::rule::{Graph, Link, Node, Pattern};

const NODE_HEIGHT: f32 = 38.0;
/// The room for a link and its label, and for the loops above a node.
const GAP: Vec2 = vec2(30.0, 42.0);

/// Both sides with an arrow between them, beside or above each other.
pub(crate) fn rule_picture(pattern: &Pattern, is_upright: bool) -> Picture {
    let [left, right] = [&pattern.left, &pattern.right].map(|graph| side(pattern, graph));
    let (along, across) = if is_upright { (Vec2::Y, Vec2::X) } else { (Vec2::X, Vec2::Y) };
    let breadth = left.size.max(right.size) * across;
    let inset = |side: &Picture| (breadth - side.size * across) / 2.0;
    let (end, mut picture) = (left.size * along, Picture::default());
    let (left_inset, right_inset) = (inset(&left), inset(&right));
    picture.place(left, left_inset);
    picture.arrow([10.0, 38.0].map(|at| end + breadth / 2.0 + along * at).into(), Ink::Weak, false);
    picture.place(right, end + along * 48.0 + right_inset);
    picture
}

/// The implicit labels of a node, such as `⟨0,_,3⟩`.
pub(super) fn labels(pattern: &Pattern, graph: &Graph, node: Node) -> String {
    let label = |at| graph.implicit(node, at).map_or("_".into(), |label| label.to_string());
    format!("⟨{}⟩", (0..pattern.arity).map(label).collect::<Vec<_>>().join(","))
}

pub(super) fn node_ink(pattern: &Pattern, node: Node) -> Ink {
    match (pattern.left.contains(node), pattern.right.contains(node)) {
        (true, true) => Ink::Weak,
        (true, false) => Ink::Bad,
        (false, _) => Ink::Good,
    }
}

/// Each explicit link once, loops included.
pub(super) fn explicit_links(graph: &Graph) -> impl Iterator<Item = (Node, u8, Node)> {
    graph.nodes().flat_map(|from| {
        graph.links(from).filter_map(move |(label, link)| match link {
            Link::Explicit(to) if from <= to => Some((from, label, to)),
            _ => None,
        })
    })
}

fn side(pattern: &Pattern, graph: &Graph) -> Picture {
    let mut picture = Picture::default();
    if graph.len() == 0 {
        picture.centered(vec2(26.0, 10.0), "nothing", 12.0, Ink::Weak);
        return picture;
    }
    let widths = graph.nodes().map(|node| text_width(pattern.name(node), 12.0));
    let width = widths.fold(f32::from(pattern.arity) * 11.0 + 8.0, f32::max).max(30.0) + 18.0;
    let size = vec2(width, NODE_HEIGHT);
    let links: Vec<_> = explicit_links(graph).collect();
    let has_loops = links.iter().any(|(from, _, to)| from == to);
    let origin = size / 2.0 + vec2(4.0, if has_loops { 26.0 } else { 4.0 });
    let places = layout(graph);
    let center = |node| {
        let place = places.iter().find(|(known, _)| *known == node).map(|&(_, place)| place);
        origin + place.unwrap_or_default() * (size + GAP)
    };
    for &(from, label, to) in &links {
        let twins = || links.iter().filter(|link| (link.0, link.2) == (from, to));
        let rank = twins().filter(|link| link.1 < label).count() as f32;
        let shift = rank - (twins().count() - 1) as f32 / 2.0;
        let (points, label_at) = if from == to {
            // To the left of the middle, where a link from above would arrive.
            let middle = center(from)
                + vec2(
                    shift * 18.0 - if shift == 0.0 { 12.0 } else { 0.0 },
                    -NODE_HEIGHT / 2.0 - 4.0,
                );
            let ring = (0..=16)
                .map(|at| middle + Vec2::from_angle(TAU * at as f32 / 16.0) * vec2(5.5, 8.0));
            (ring.collect(), middle - vec2(0.0, 15.0))
        } else {
            let normal = (center(to) - center(from)).normalize_or_zero().perp();
            let normal = if normal.y - normal.x * 0.1 > 0.0 { -normal } else { normal };
            let ends = [from, to].map(|node| center(node) + normal * shift * 10.0);
            (ends.into(), ends[0].midpoint(ends[1]) + normal * if shift < 0.0 { -9.0 } else { 9.0 })
        };
        picture.line(points, Ink::Link(label), 1.8, false);
        picture.write(label_at, &label.to_string(), 11.0, Ink::Link(label), true, true);
    }
    for node in graph.nodes() {
        let (at, ink) = (center(node), node_ink(pattern, node));
        if pattern.hooks.contains(&node) && std::ptr::eq(graph, &pattern.left) {
            picture.frame(at, size + 6.0, 17.0, ink, 1.2);
        }
        picture.frame(at, size, 14.0, ink, 1.2);
        picture.write(at - vec2(0.0, 8.0), pattern.name(node), 12.0, Ink::Text, true, true);
        picture.centered(at + vec2(0.0, 8.0), &labels(pattern, graph, node), 12.0, Ink::Text);
    }
    picture
}
