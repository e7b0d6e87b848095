//! From stitched fragments to the faces that a person would draw: without the edges between
//! fragments of one face, and without the vertices that only the operation needed.

use rustc_hash::FxHashMap;

use super::contacts::{Contacts, ordered};
use super::fragments::enclosed_area;
use super::places::Place;
use super::points::{Operands, Points};
use super::stitching::{Half, Stitches};
use super::{Along, Kept, NewFace, Undecided, WORK_PER_FACE};
use crate::parallel;
use crate::solid::shape::{Axes, Edge, Face, Plane};

pub(super) fn assemble(
    operands: &Operands,
    contacts: &Contacts,
    kept: &[Kept<'_>],
    Stitches { halves, mut faces }: Stitches,
) -> Result<Vec<NewFace>, Undecided> {
    let leaders: Vec<_> = (0..kept.len()).map(|fragment| faces.leader(fragment)).collect();
    let border = Border::new(halves, &leaders, operands, contacts);
    let mut members = vec![Vec::new(); kept.len()];
    for (fragment, &leader) in kept.iter().zip(&leaders) {
        members[leader].push(fragment);
    }
    let mut loops = vec![Vec::new(); kept.len()];
    for runs in border.loops() {
        loops[leaders[border.halves[runs[0][0]].owner]].push(runs);
    }
    let groups: Vec<_> =
        members.into_iter().zip(loops).filter(|(members, _)| !members.is_empty()).collect();
    let face =
        |(members, loops): &(Vec<_>, Vec<_>)| new_face(members, loops, &border, operands, contacts);
    parallel::map(WORK_PER_FACE * groups.len(), &groups, face).into_iter().collect()
}

/// Halves that follow one another in a straight line, and become one edge.
type Run = Vec<usize>;

/// The halves that are left to bound the faces.
struct Border {
    halves: Vec<Half>,
    is_dissolved: Vec<bool>,
    /// Whether a half and the next are one edge.
    goes_on: Vec<bool>,
}

impl Border {
    fn new(
        mut halves: Vec<Half>,
        leaders: &[usize],
        operands: &Operands,
        contacts: &Contacts,
    ) -> Self {
        let is_within_face = |half: &Half| {
            half.twin.is_some_and(|twin| leaders[halves[twin].owner] == leaders[half.owner])
        };
        let is_dissolved: Vec<_> = halves.iter().map(is_within_face).collect();
        for at in (0..halves.len()).filter(|&at| !is_dissolved[at]) {
            let mut next = halves[at].next;
            while let Some(twin) = halves[next].twin.filter(|_| is_dissolved[next]) {
                next = halves[twin].next;
            }
            halves[at].next = next;
        }
        let is_drawn = drawn_on_straight_edges(operands, contacts);
        // Where a face touches itself, it needs the vertex on both its passes.
        let mut passes = FxHashMap::default();
        for (half, _) in
            halves.iter().zip(&is_dissolved).filter(|&(_, &is_dissolved)| !is_dissolved)
        {
            if contacts.has_point(half.edge.to) {
                *passes.entry((leaders[half.owner], half.edge.to)).or_insert(0) += 1;
            }
        }
        let passes_once =
            |half: usize, point| passes.get(&(leaders[halves[half].owner], point)) == Some(&1);
        let goes_on = |(at, half): (usize, &Half)| {
            let (next, point) = (&halves[half.next], half.edge.to);
            let has_two_edges =
                half.twin.is_some() && next.twin.map(|it| halves[it].next) == half.twin;
            !is_dissolved[at]
                && has_two_edges
                && passes_once(at, point)
                && half.twin.is_some_and(|twin| passes_once(twin, point))
                && is_drawn.get(&point) != Some(&true)
                && is_straight([half.edge.from, point, next.edge.to], &operands.points)
        };
        let goes_on = halves.iter().enumerate().map(goes_on).collect();
        Self { halves, is_dissolved, goes_on }
    }

    fn loops(&self) -> Vec<Vec<Run>> {
        let mut is_done = self.is_dissolved.clone();
        let mut loops = Vec::new();
        for last in (0..self.halves.len()).filter(|&at| !self.goes_on[at]) {
            let (mut runs, mut run) = (Vec::new(), Vec::new());
            let mut at = self.halves[last].next;
            while !is_done[last] {
                is_done[at] = true;
                run.push(at);
                if !self.goes_on[at] {
                    runs.push(std::mem::take(&mut run));
                }
                at = self.halves[at].next;
            }
            if !runs.is_empty() {
                loops.push(runs);
            }
        }
        loops
    }

    /// Both faces of an edge give it the same id, after all those of the operands.
    fn edge(&self, run: &Run, operands: &Operands) -> Edge {
        let (first, last) = (self.halves[run[0]], self.halves[run[run.len() - 1]]);
        let id = match last.twin {
            Some(opposite_first) => operands.edge_ids + run[0].min(opposite_first) as u32,
            None => first.edge.id,
        };
        Edge { from: first.edge.from, to: last.edge.to, id }
    }
}

/// For each corner of an operand that is a contact point: whether all its faces run straight
/// through it. Such a vertex was put there on purpose.
fn drawn_on_straight_edges(operands: &Operands, contacts: &Contacts) -> FxHashMap<u32, bool> {
    let mut is_drawn = FxHashMap::default();
    for (_, face) in operands.faces.iter().enumerate().filter(|&(at, _)| contacts.touches(at)) {
        for (at, edge) in face.edges.iter().enumerate().filter(|(_, it)| contacts.has_point(it.to))
        {
            let corner = [edge.from, edge.to, face.edges[face.next(at)].to];
            *is_drawn.entry(edge.to).or_insert(true) &= is_straight(corner, &operands.points);
        }
    }
    is_drawn
}

fn is_straight([before, middle, after]: [u32; 3], points: &Points) -> bool {
    let [start, end] = ordered(before, after).map(|point| points.at(point));
    let (way, to_middle) = (end - start, points.at(middle) - start);
    let share = to_middle.dot(way) / way.length_squared();
    (0.0..1.0).contains(&share) && to_middle.distance(way * share) <= points.tolerance
}

fn new_face(
    members: &[&Kept<'_>],
    loops: &[Vec<Run>],
    border: &Border,
    operands: &Operands,
    contacts: &Contacts,
) -> Result<NewFace, Undecided> {
    let points = &operands.points;
    let point = operands.faces[members[0].fragment.face].plane.point;
    let mut loops: Vec<&[Run]> = loops.iter().map(Vec::as_slice).collect();
    if loops.len() != 1 {
        let axes = Axes::on(Plane { point, normal: members[0].normal(operands) });
        let is_outer = |runs: &[Run]| {
            enclosed_area(runs.iter().map(|run| border.edge(run, operands)), axes, points).is_some()
        };
        let outers: Vec<_> = (0..loops.len()).filter(|&at| is_outer(loops[at])).collect();
        let &[outer] = &outers[..] else { return Err(Undecided(point)) };
        loops[..=outer].rotate_right(1);
    }
    let (mut edges, mut hole_starts) = (Vec::new(), Vec::new());
    for runs in &loops {
        if !edges.is_empty() {
            hole_starts.push(edges.len());
        }
        edges.extend(runs.iter().map(|run| border.edge(run, operands)));
    }
    let mut sources = Vec::new();
    for Kept { fragment, place, .. } in members {
        sources.push(fragment.face);
        if let Place::OnAlike(other) = *place {
            sources.push(other);
        }
    }
    sources.sort_unstable();
    sources.dedup();
    let is_cut = contacts.touches(sources[0]);
    let alongs = match is_cut {
        true => alongs(&loops, border, &sources, operands, contacts),
        false => alongs_of_uncut(&edges, members[0], operands),
    };
    let face = Face::new(edges, hole_starts, &points.positions);
    Ok(NewFace { face, sources, alongs, is_inner: members[0].usage.is_inner, is_cut })
}

/// A face of the tool that nothing meets has its own edges, from another first one.
fn alongs_of_uncut(edges: &[Edge], kept: &Kept<'_>, operands: &Operands) -> Vec<Along> {
    let (source, is_reversed) = (kept.fragment.face, kept.usage.is_reversed);
    let old = &operands.faces[source].edges;
    let mut last = 0;
    let along = |(edge, new): (usize, &Edge)| {
        let wanted = if is_reversed { (new.to, new.from) } else { (new.from, new.to) };
        let step = if is_reversed { old.len() - 1 } else { 1 };
        let mut nearest_first = (0..old.len()).map(|turn| (last + turn * step) % old.len());
        last = nearest_first.find(|&at| (old[at].from, old[at].to) == wanted)?;
        Some(Along { edge, source, source_edge: last, is_reversed, shares: [true; 2] })
    };
    edges.iter().enumerate().filter_map(along).collect()
}

/// Which edges of its sources the edges of a new face run along.
fn alongs(
    loops: &[&[Run]],
    border: &Border,
    sources: &[usize],
    operands: &Operands,
    contacts: &Contacts,
) -> Vec<Along> {
    let mut pieces = Vec::new();
    let mut chain = Vec::new();
    for &source in sources {
        for (source_edge, edge) in operands.faces[source].edges.iter().enumerate() {
            contacts.chain(edge.from, edge.to, &operands.points, &mut chain);
            let piece = |pair: &[u32]| (ordered(pair[0], pair[1]), source, source_edge, pair[0]);
            pieces.extend(chain.windows(2).map(piece));
        }
    }
    pieces.sort_unstable();
    let mut alongs = Vec::new();
    for (place, run) in loops.iter().copied().flatten().enumerate() {
        let whole = border.edge(run, operands);
        for half in run.iter().map(|&half| border.halves[half].edge) {
            let ends = ordered(half.from, half.to);
            let found = pieces[pieces.partition_point(|piece| piece.0 < ends)..].iter();
            for &(_, source, source_edge, from) in found.take_while(|piece| piece.0 == ends) {
                let is_reversed = from != half.from;
                let old = operands.faces[source].edges[source_edge];
                let old = if is_reversed { old.reversed() } else { old };
                let shares = [old.from == whole.from, old.to == whole.to];
                alongs.push(Along { edge: place, source, source_edge, is_reversed, shares });
            }
        }
    }
    alongs.sort_unstable();
    alongs.dedup();
    alongs
}
