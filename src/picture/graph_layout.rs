//! Places the nodes of one side of a rule, with linked nodes about one unit apart.

use std::f32::consts::TAU;

use glam::{Vec2, vec2};

use crate::rule::{Graph, Link, Node};

/// A chain turns back after this many nodes.
const CHAIN_WIDTH: usize = 4;
const ROUNDS: usize = 120;

pub(super) fn layout(graph: &Graph) -> Vec<(Node, Vec2)> {
    let nodes: Vec<_> = graph.nodes().collect();
    let neighbors = |&node: &Node| {
        let is_linked = |other| graph.links(node).any(|(_, link)| link == Link::Explicit(other));
        (0..nodes.len()).filter(|&at| nodes[at] != node && is_linked(nodes[at])).collect()
    };
    let places = arrange(&nodes.iter().map(neighbors).collect::<Vec<_>>());
    nodes.into_iter().zip(places).collect()
}

/// The place of each node, given those that it is linked to. Connected parts stand one below the other.
pub(crate) fn arrange(neighbors: &[Vec<usize>]) -> Vec<Vec2> {
    let mut places = vec![None; neighbors.len()];
    let mut top = 0.0;
    while let Some(start) = places.iter().position(Option::is_none) {
        let part = depth_first(neighbors, start);
        let within = |&node: &usize| {
            (0..part.len()).filter(|&at| neighbors[node].contains(&part[at])).collect()
        };
        let own_places = part_layout(&part.iter().map(within).collect::<Vec<_>>());
        let low = own_places.iter().copied().fold(Vec2::MAX, Vec2::min);
        for (&node, &place) in part.iter().zip(&own_places) {
            places[node] = Some(place - low + vec2(0.0, top));
        }
        top += own_places.iter().map(|place| place.y - low.y).fold(0.0, f32::max) + 1.0;
    }
    places.into_iter().flatten().collect()
}

fn part_layout(neighbors: &[Vec<usize>]) -> Vec<Vec2> {
    let count = neighbors.len();
    let end = neighbors.iter().position(|others| others.len() < 2);
    let order = depth_first(neighbors, end.unwrap_or(0));
    let is_simple = neighbors.iter().all(|others| others.len() <= 2);
    // A ring is a chain that turns back halfway.
    let width = if end.is_some() { CHAIN_WIDTH } else { count.div_ceil(2) };
    let mut places = vec![Vec2::ZERO; count];
    for (rank, &node) in order.iter().enumerate() {
        let (row, column) = (rank / width, rank % width);
        places[node] = match is_simple {
            true => {
                vec2((if row % 2 == 0 { column } else { width - 1 - column }) as f32, row as f32)
            }
            false => Vec2::from_angle(TAU * rank as f32 / count as f32) * count as f32 / TAU,
        };
    }
    if !is_simple {
        relax(neighbors, &mut places);
    }
    places
}

fn depth_first(neighbors: &[Vec<usize>], start: usize) -> Vec<usize> {
    let (mut order, mut stack) = (Vec::new(), vec![start]);
    while let Some(node) = stack.pop() {
        if !order.contains(&node) {
            order.push(node);
            stack.extend(neighbors[node].iter().rev());
        }
    }
    order
}

/// Stress majorization: moves nodes until their distances are those in the graph, then lays the
/// longest extent flat.
fn relax(neighbors: &[Vec<usize>], places: &mut [Vec2]) {
    let hops: Vec<_> = (0..places.len()).map(|from| hops(neighbors, from)).collect();
    for node in (0..ROUNDS).flat_map(|_| 0..neighbors.len()) {
        let (mut sum, mut weights) = (Vec2::ZERO, 0.0);
        for (other, &wanted) in hops[node].iter().enumerate().filter(|&(other, _)| other != node) {
            let away = (places[node] - places[other]).normalize_or(Vec2::X);
            sum += (places[other] + away * wanted * 1.1) / (wanted * wanted);
            weights += 1.0 / (wanted * wanted);
        }
        places[node] = sum / weights;
    }
    let mean = places.iter().sum::<Vec2>() / places.len() as f32;
    let doubled: Vec2 = places.iter().map(|&at| (at - mean).rotate(at - mean)).sum();
    let turn = Vec2::from_angle(-doubled.to_angle() / 2.0);
    places.iter_mut().for_each(|at| *at = turn.rotate(*at));
}

fn hops(neighbors: &[Vec<usize>], from: usize) -> Vec<f32> {
    let mut hops = vec![f32::INFINITY; neighbors.len()];
    let mut queue = std::collections::VecDeque::from([(from, 0.0)]);
    while let Some((node, length)) = queue.pop_front() {
        if hops[node].is_infinite() {
            hops[node] = length;
            queue.extend(neighbors[node].iter().map(|&next| (next, length + 1.0)));
        }
    }
    hops
}
