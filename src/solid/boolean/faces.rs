//! From stitched fragments to the faces that a person would draw: without the edges between
//! fragments of one face, and without the vertices that only the operation needed.

use std::borrow::Cow;

use rustc_hash::{FxBuildHasher, FxHashMap};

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
    let mut members: Vec<_> = leaders.iter().copied().zip(kept).collect();
    members.sort_by_key(|&(leader, _)| leader);
    let (in_order, ends) = border.loops();
    let starts = [0].into_iter().chain(ends.iter().copied());
    let mut loops: Vec<_> = starts.zip(&ends).map(|(start, &end)| &in_order[start..end]).collect();
    let leader_of = |halves: &Loop<'_>| leaders[border.halves[halves[0]].owner];
    loops.sort_by_key(leader_of);
    let groups: Vec<_> = members.chunk_by(|a, b| a.0 == b.0).collect();
    let face = |members: &&[Member<'_>]| {
        let [first, end] = [0, 1]
            .map(|more| loops.partition_point(|halves| leader_of(halves) < members[0].0 + more));
        new_face(members, &loops[first..end], &border, operands, contacts)
    };
    parallel::map(WORK_PER_FACE * groups.len(), &groups, face).into_iter().collect()
}

/// A fragment, after the first fragment of the face that it goes into.
type Member<'a> = (usize, &'a Kept<'a>);

/// The halves around a face or a hole, from the start of an edge.
type Loop<'a> = &'a [usize];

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
        let mut passes = FxHashMap::with_capacity_and_hasher(halves.len().min(1024), FxBuildHasher);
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

    /// The halves, loop after loop, and where each loop ends.
    fn loops(&self) -> (Vec<usize>, Vec<usize>) {
        let mut is_done = self.is_dissolved.clone();
        let (mut in_order, mut ends) = (Vec::with_capacity(self.halves.len()), Vec::new());
        for last in (0..self.halves.len()).filter(|&at| !self.goes_on[at]) {
            if is_done[last] {
                continue;
            }
            let mut at = last;
            while !is_done[last] {
                at = self.halves[at].next;
                is_done[at] = true;
                in_order.push(at);
            }
            ends.push(in_order.len());
        }
        (in_order, ends)
    }

    /// The halves of a loop that follow one another in a straight line, and become one edge.
    fn runs<'a>(&'a self, halves: Loop<'a>) -> impl Iterator<Item = &'a [usize]> {
        halves.split_inclusive(|&half| !self.goes_on[half])
    }

    /// Both faces of an edge give it the same id, after all those of the operands.
    fn edge(&self, run: &[usize], operands: &Operands) -> Edge {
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
    let mut is_drawn = FxHashMap::with_capacity_and_hasher(28, FxBuildHasher);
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
    members: &[Member<'_>],
    loops: &[Loop<'_>],
    border: &Border,
    operands: &Operands,
    contacts: &Contacts,
) -> Result<NewFace, Undecided> {
    let (points, (_, first)) = (&operands.points, members[0]);
    let point = operands.faces[first.fragment.face].plane.point;
    let edges_of = |halves| border.runs(halves).map(|run| border.edge(run, operands));
    let mut loops = Cow::Borrowed(loops);
    if loops.len() != 1 {
        let axes = Axes::on(Plane { point, normal: first.normal(operands) });
        let is_outer = |&at: &usize| enclosed_area(edges_of(loops[at]), axes, points).is_some();
        let outers: Vec<_> = (0..loops.len()).filter(is_outer).collect();
        let &[outer] = &outers[..] else { return Err(Undecided(point)) };
        loops.to_mut()[..=outer].rotate_right(1);
    }
    let mut edges = Vec::with_capacity(loops.iter().map(|halves| halves.len()).sum());
    let mut hole_starts = Vec::new();
    for &halves in loops.iter() {
        if !edges.is_empty() {
            hole_starts.push(edges.len());
        }
        edges.extend(edges_of(halves));
    }
    let mut sources = Vec::new();
    for (_, Kept { fragment, place, .. }) in members {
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
        false => alongs_of_uncut(&edges, first, operands),
    };
    let face = Face::new(edges, hole_starts, &points.positions);
    let is_merged = sources.len() > 1;
    let linings = members.iter().filter(|(_, kept)| is_merged && kept.usage.is_reversed);
    let linings = linings.map(|(_, kept)| (kept.fragment.face, kept.fragment.to_face(operands)));
    let linings = linings.collect();
    Ok(NewFace { face, sources, alongs, linings, is_inner: first.usage.is_inner, is_cut })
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
    loops: &[Loop<'_>],
    border: &Border,
    sources: &[usize],
    operands: &Operands,
    contacts: &Contacts,
) -> Vec<Along> {
    let halves = loops.iter().map(|halves| halves.len()).sum();
    let mut pieces = Vec::with_capacity(halves);
    for &source in sources {
        for (source_edge, edge) in operands.faces[source].edges.iter().enumerate() {
            let piece = |[from, to]: [u32; 2]| (ordered(from, to), source, source_edge, from);
            pieces.extend(contacts.parts(edge.from, edge.to).map(piece));
        }
    }
    pieces.sort_unstable();
    let mut alongs = Vec::with_capacity(halves);
    for (place, run) in loops.iter().flat_map(|halves| border.runs(halves)).enumerate() {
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
