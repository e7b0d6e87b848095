//! The regions that a network of edges encloses.

use glam::DVec2;

use super::crossings::{HalfEdge, Network};
use super::drawing::Sketch;
use super::segment::Segment;
use crate::gmap::crosses_ray;

/// It lies to the left of each loop. The outer one comes first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub loops: Vec<Vec<HalfEdge>>,
}

impl HalfEdge {
    pub fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }

    /// A number of its own, below twice that of the edges.
    pub fn index(self) -> usize {
        2 * self.edge + usize::from(self.is_reversed)
    }
}

/// Edges that lead nowhere, or only from one loop to another, bound no region.
pub(super) fn regions(network: &Network<'_>) -> Vec<Region> {
    let mut edges: Vec<_> = (0..network.edges.len()).collect();
    let mut cycle_of = vec![0; 2 * edges.len()];
    for (number, cycle) in cycles(network, &edges).into_iter().enumerate() {
        cycle.into_iter().for_each(|half| cycle_of[half.index()] = number);
    }
    edges.retain(|&edge| cycle_of[2 * edge] != cycle_of[2 * edge + 1]);

    let measured = cycles(network, &edges).into_iter().map(|cycle| (area(network, &cycle), cycle));
    let (outer, holes): (Vec<_>, Vec<_>) = measured.partition(|(area, _)| *area > 0.0);
    let bounds: Vec<_> = outer.iter().map(|(_, cycle)| bounds(network, cycle)).collect();
    let areas: Vec<_> = outer.iter().map(|&(area, _)| area).collect();
    let mut regions: Vec<_> = outer.into_iter().map(|(_, it)| Region { loops: vec![it] }).collect();
    for (_, hole) in holes {
        let vertex = network.ends(hole[0])[0];
        let at = network.vertices[vertex];
        // A loop that passes through the vertex is of the island itself.
        let holds = |&region: &usize| {
            let ([low, high], border) = (bounds[region], &regions[region].loops[0]);
            at.cmpgt(low).all()
                && at.cmplt(high).all()
                && border.iter().all(|&half| network.ends(half)[0] != vertex)
                && surrounds(network, border, at)
        };
        let around =
            (0..regions.len()).filter(holds).min_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        if let Some(region) = around {
            regions[region].loops.push(hole);
        }
    }
    let is_hole = |region: &Region| {
        region.loops[0].iter().all(|half| network.edges[half.edge].segment.bounds_hole)
    };
    regions.retain(|region| !is_hole(region));
    regions
}

/// Whether a point lies within the outer loop of any region of some segments.
pub(super) fn encloses(sketch: &Sketch, segments: &[&Segment], point: DVec2) -> bool {
    Network::new(sketch, segments).is_ok_and(|network| {
        regions(&network).iter().any(|region| surrounds(&network, &region.loops[0], point))
    })
}

/// The ways round that turn as far left as they can at each vertex.
fn cycles(network: &Network<'_>, edges: &[usize]) -> Vec<Vec<HalfEdge>> {
    let both_ways = |&edge: &usize| [false, true].map(|is_reversed| HalfEdge { edge, is_reversed });
    let mut leaving = vec![Vec::new(); network.vertices.len()];
    for half in edges.iter().flat_map(both_ways) {
        let [from, to] = network.ends(half);
        let way = network.vertices[to] - network.vertices[from];
        leaving[from].push((libm::atan2(way.y, way.x), half));
    }
    let mut next = vec![None; 2 * network.edges.len()];
    for fan in &mut leaving {
        fan.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (at, &(_, half)) in fan.iter().enumerate() {
            let (_, clockwise) = fan[(at + fan.len() - 1) % fan.len()];
            next[half.reversed().index()] = Some(clockwise);
        }
    }
    let mut cycles = Vec::new();
    for mut half in edges.iter().flat_map(both_ways) {
        let mut cycle = Vec::new();
        while let Some(following) = next[half.index()].take() {
            cycle.push(half);
            half = following;
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}

fn lines(network: &Network<'_>, cycle: &[HalfEdge]) -> impl Iterator<Item = [DVec2; 2]> {
    cycle.iter().map(|&half| network.ends(half).map(|end| network.vertices[end]))
}

/// Above 0 for a cycle that runs counterclockwise.
fn area(network: &Network<'_>, cycle: &[HalfEdge]) -> f64 {
    let origin = network.vertices[network.ends(cycle[0])[0]];
    lines(network, cycle).map(|[from, to]| (from - origin).perp_dot(to - origin) / 2.0).sum()
}

fn bounds(network: &Network<'_>, cycle: &[HalfEdge]) -> [DVec2; 2] {
    let widen = |[low, high]: [DVec2; 2], [at, _]: [DVec2; 2]| [low.min(at), high.max(at)];
    lines(network, cycle).fold([DVec2::INFINITY, DVec2::NEG_INFINITY], widen)
}

fn surrounds(network: &Network<'_>, cycle: &[HalfEdge], point: DVec2) -> bool {
    lines(network, cycle).filter(|&[from, to]| crosses_ray(from - point, to - point)).count() % 2
        == 1
}
