//! The pieces into which the other operand's surface parts a face.

use glam::DVec2;

use super::contacts::{Contacts, ordered};
use super::points::{Operands, Points};
use super::{Undecided, WORK_PER_FACE};
use crate::parallel;
use crate::solid::shape::{Axes, Edge, Face, Outline, signed_area, turn_order};

/// The id of an edge that lies on both surfaces. Which faces it joins is decided later.
pub(super) const CONTACT: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Fragment {
    pub face: usize,
    /// The outer one first. A face that is not touched has none: it stays as it is.
    pub loops: Vec<Vec<Edge>>,
}

impl Fragment {
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.loops.iter().flatten().copied()
    }

    /// Those edges, or those of the face if it is not touched.
    pub fn border<'a>(&'a self, operands: &'a Operands) -> impl Iterator<Item = Edge> + 'a {
        let whole = if self.loops.is_empty() { &operands.faces[self.face].edges[..] } else { &[] };
        self.edges().chain(whole.iter().copied())
    }

    pub fn to_face(&self, operands: &Operands) -> Face {
        let Some((outer, holes)) = self.loops.split_first() else {
            return operands.faces[self.face].clone();
        };
        let (mut edges, mut hole_starts) = (outer.clone(), Vec::new());
        for hole in holes {
            hole_starts.push(edges.len());
            edges.extend(hole);
        }
        Face::new(edges, hole_starts, &operands.points.positions)
    }
}

/// The fragments of all faces, face by face.
pub(super) fn of_all(operands: &Operands, contacts: &Contacts) -> Result<Vec<Fragment>, Undecided> {
    let faces: Vec<_> = (0..operands.faces.len()).collect();
    let loops = parallel::map(WORK_PER_FACE * faces.len(), &faces, |&face| {
        loops_of(face, operands, contacts)
    });
    let mut fragments = Vec::with_capacity(faces.len());
    for (face, loops) in loops.into_iter().enumerate() {
        fragments.extend(loops?.into_iter().map(|loops| Fragment { face, loops }));
    }
    Ok(fragments)
}

/// The loops of each fragment of a face.
fn loops_of(
    face: usize,
    operands: &Operands,
    contacts: &Contacts,
) -> Result<Vec<Vec<Vec<Edge>>>, Undecided> {
    if !contacts.touches(face) && !operands.is_of_tool(face) {
        return Ok(vec![Vec::new()]);
    }
    let mut border = border(face, operands, contacts)?;
    let inner = inner_sides(face, &border, contacts);
    if inner.is_empty() {
        return Ok(vec![border]);
    }
    let axes = Axes::on(operands.faces[face].plane);
    border.push(inner);
    let cycles = cycles(border.concat(), axes, &operands.points)?;
    regions(cycles, axes, &operands.points)
}

/// The loops of a face, with each edge parted at the contact points on it.
fn border(
    face: usize,
    operands: &Operands,
    contacts: &Contacts,
) -> Result<Vec<Vec<Edge>>, Undecided> {
    let mut loops = Vec::with_capacity(1 + operands.faces[face].hole_starts.len());
    for edges in operands.faces[face].loops() {
        let mut sides = Vec::with_capacity(edges.len());
        for &edge in edges {
            if edge.from == edge.to {
                return Err(Undecided(operands.points.at(edge.from)));
            }
            if !contacts.touches(face) {
                sides.push(edge);
                continue;
            }
            for [from, to] in contacts.parts(edge.from, edge.to) {
                let id = if contacts.has_segment(from, to) { CONTACT } else { edge.id };
                sides.push(Edge { from, to, id });
            }
        }
        loops.push(sides);
    }
    Ok(loops)
}

/// Both sides of each segment that runs inside a face.
fn inner_sides(face: usize, border: &[Vec<Edge>], contacts: &Contacts) -> Vec<Edge> {
    let edges = border.iter().flatten().filter(|edge| contacts.has_point(edge.from));
    let mut on_border = Vec::with_capacity(border.iter().map(Vec::len).sum());
    on_border.extend(edges.map(|edge| ordered(edge.from, edge.to)));
    on_border.sort_unstable();
    let inner = contacts.segments_on(face).filter(|ends| on_border.binary_search(ends).is_err());
    let both_ways = inner.flat_map(|[from, to]| [(from, to), (to, from)]);
    both_ways.map(|(from, to)| Edge { from, to, id: CONTACT }).collect()
}

/// Joins sides into cycles, turning as far left as possible at each point.
fn cycles(sides: Vec<Edge>, axes: Axes, points: &Points) -> Result<Vec<Vec<Edge>>, Undecided> {
    let heading = |from: u32, to: u32| {
        turn_order(axes.flatten(points.at(to)) - axes.flatten(points.at(from)))
    };
    let mut by_start: Vec<_> = (0..sides.len()).collect();
    by_start.sort_by_key(|&at| sides[at].from);
    let next = |Edge { from, to, .. }: Edge| {
        let first = by_start.partition_point(|&at| sides[at].from < to);
        let mut leaving = by_start[first..].iter().copied().take_while(|&at| sides[at].from == to);
        if leaving.clone().nth(1).is_none() {
            return leaving.next();
        }
        let back = heading(to, from);
        let clockwise_from_back = |&at: &usize| match back - heading(to, sides[at].to) {
            turn if turn > 0.0 => turn,
            turn => turn + 4.0,
        };
        leaving.min_by(|a, b| clockwise_from_back(a).total_cmp(&clockwise_from_back(b)))
    };
    let (mut is_used, mut cycles) = (vec![false; sides.len()], Vec::new());
    let mut cycle = Vec::with_capacity(sides.len());
    for start in 0..sides.len() {
        let mut at = start;
        while !is_used[at] {
            is_used[at] = true;
            cycle.push(sides[at]);
            at = next(sides[at]).ok_or(Undecided(points.at(sides[at].to)))?;
        }
        if at != start {
            return Err(Undecided(points.at(sides[at].from)));
        }
        if !cycle.is_empty() {
            cycles.push(cycle.clone());
            cycle.clear();
        }
    }
    Ok(cycles)
}

/// The area within a cycle that turns counterclockwise. Any other is the border of a hole.
pub(super) fn enclosed_area(
    edges: impl Iterator<Item = Edge>,
    axes: Axes,
    points: &Points,
) -> Option<f64> {
    let corners: Vec<DVec2> = edges.map(|edge| axes.flatten(points.at(edge.from))).collect();
    let length: f64 = corners.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    // A slit, which runs there and back, has no area but for rounding.
    Some(signed_area(&corners)).filter(|&area| area > length * points.tolerance / 16.0)
}

/// Puts each hole into the smallest outer cycle around it.
fn regions(
    cycles: Vec<Vec<Edge>>,
    axes: Axes,
    points: &Points,
) -> Result<Vec<Vec<Vec<Edge>>>, Undecided> {
    let (mut areas, mut regions, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    for cycle in cycles {
        match enclosed_area(cycle.iter().copied(), axes, points) {
            Some(area) => {
                areas.push(area);
                regions.push(vec![cycle]);
            }
            None => holes.push(cycle),
        }
    }
    let mut by_size: Vec<_> = (0..areas.len()).collect();
    by_size.sort_by(|&a, &b| areas[a].total_cmp(&areas[b]));
    for hole in holes {
        let corner = hole[0].from;
        let encloses = |&&outer: &&usize| {
            let outline = Outline { edges: &regions[outer][0], points: &points.positions, axes };
            // A cycle through the hole's own corner lies within the hole.
            outline.edges.iter().all(|edge| edge.from != corner)
                && outline.covers(points.at(corner))
        };
        let around = by_size.iter().find(encloses);
        regions[*around.ok_or(Undecided(points.at(corner)))?].push(hole);
    }
    Ok(regions)
}
