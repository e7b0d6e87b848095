//! Where a surface passes through itself. Touching along an edge or at a point is not that, but
//! two faces that lie on one another are.

use glam::DVec3;
use rayon::prelude::*;

use super::{Edge, Extent, ExtentTree, Face, Meeting, Outline, Plane, Section, Span, Stop};
use crate::tolerance;

/// Faces in one batch. A smaller surface is not worth waking another thread for.
const BATCH: usize = 1024;
/// In edges.
const SMALL_FACE: usize = 8;

/// An edge that lies within another face.
#[derive(Clone, Copy)]
struct Touch {
    edge: u32,
    face: usize,
    /// On which side of that face the edge's own face leaves.
    is_in_front: bool,
    place: DVec3,
}

/// A place where one of the first `suspects` faces passes through any face.
pub(crate) fn find_crossing(faces: &[&Face], points: &[DVec3], suspects: usize) -> Option<DVec3> {
    if suspects == 0 {
        return None;
    }
    let tree = ExtentTree::new(faces.iter().map(|face| face.extent));
    find_crossing_in(&tree, faces, points, suspects)
}

/// The same, for a caller that has a tree of the faces' extents.
pub(crate) fn find_crossing_in(
    tree: &ExtentTree,
    faces: &[&Face],
    points: &[DVec3],
    suspects: usize,
) -> Option<DVec3> {
    let tolerance = tolerance::coincidence(tree.extent().magnitude());
    let search_batch = |batch: usize| {
        let mut search =
            Search { faces, points, tolerance, sections: Default::default(), touches: Vec::new() };
        let mut crossing = None;
        let places = batch * BATCH..faces.len().min((batch + 1) * BATCH);
        tree.pairs(places, suspects, tolerance, &mut |pair| {
            crossing = crossing.or_else(|| search.crossing(pair))
        });
        crossing.map_or(Ok(search.touches), Err)
    };
    let batches: Vec<_> = match faces.len().div_ceil(BATCH) {
        0 | 1 => vec![search_batch(0)],
        count => (0..count).into_par_iter().map(search_batch).collect(),
    };
    match batches.into_iter().collect::<Result<Vec<_>, _>>() {
        Ok(touches) => crossing_at_an_edge(touches.concat()),
        Err(place) => Some(place),
    }
}

/// The surface passes through a face at an edge whose two faces leave on opposite sides of it.
fn crossing_at_an_edge(mut touches: Vec<Touch>) -> Option<DVec3> {
    touches.sort_by_key(|touch| (touch.edge, touch.face, touch.is_in_front));
    let crosses = |pair: &&[Touch]| {
        let is_same_touch = (pair[0].edge, pair[0].face) == (pair[1].edge, pair[1].face);
        is_same_touch && pair[0].is_in_front != pair[1].is_in_front
    };
    touches.windows(2).find(crosses).map(|pair| pair[0].place)
}

struct Search<'a> {
    faces: &'a [&'a Face],
    points: &'a [DVec3],
    tolerance: f64,
    sections: [Section; 2],
    touches: Vec<Touch>,
}

impl Search<'_> {
    fn crossing(&mut self, numbers: [usize; 2]) -> Option<DVec3> {
        let faces = numbers.map(|number| self.faces[number]);
        if self.keeps_to_one_side(faces[0], faces[1]) || self.keeps_to_one_side(faces[1], faces[0])
        {
            return None;
        }
        match Meeting::of(faces, self.points, self.tolerance, &mut self.sections) {
            Meeting::Apart => None,
            Meeting::Flush if self.lies_beside(faces[0], faces[1]) => None,
            Meeting::Flush => {
                self.overlap(faces[0], faces[1]).or_else(|| self.overlap(faces[1], faces[0]))
            }
            Meeting::Across(line) => self.crossing_on(line, numbers),
        }
    }

    /// Whether a face reaches the plane of another only with corners, or with an edge that they
    /// share. That settles most pairs.
    fn keeps_to_one_side(&self, face: &Face, other: &Face) -> bool {
        let (mut has_behind, mut has_in_front) = (false, false);
        for edge in &face.edges {
            let [from, to] = edge.ends(self.points);
            let height = other.plane.height(from);
            has_behind |= height < -self.tolerance;
            has_in_front |= height > self.tolerance;
            let is_flush =
                height.abs() <= self.tolerance && other.plane.height(to).abs() <= self.tolerance;
            if has_behind && has_in_front || is_flush && !self.is_shared(*edge, other) {
                return false;
            }
        }
        has_behind || has_in_front
    }

    /// Whether the line of an edge of a small face runs between it and another in its plane. That
    /// settles most flush pairs.
    fn lies_beside(&self, face: &Face, other: &Face) -> bool {
        let runs_between = |edge: &Edge| {
            let [from, to] = edge.ends(self.points);
            let inward = face.plane.normal.cross(to - from);
            let margin = inward.length() * self.tolerance / 2.0;
            let depth = |corner: DVec3| inward.dot(corner - from);
            other.corners(self.points).all(|corner| depth(corner) < margin)
                && face.corners(self.points).all(|corner| depth(corner) > -margin)
        };
        face.edges.len() <= SMALL_FACE && face.edges.iter().any(runs_between)
    }

    /// Only a small face is searched.
    fn is_shared(&self, edge: Edge, other: &Face) -> bool {
        other.edges.len() <= SMALL_FACE && other.edges.contains(&edge.reversed())
    }

    fn crossing_on(&mut self, line: Plane, numbers: [usize; 2]) -> Option<DVec3> {
        let (points, tolerance) = (self.points, self.tolerance);
        let faces = numbers.map(|number| self.faces[number]);
        for own in 0..2 {
            let other = 1 - own;
            if !self.sections[other].straddles() {
                continue;
            }
            let (own_section, own_face) = (&self.sections[own], faces[own]);
            if own_section.straddles() || own_section.flush_edges(own_face).next().is_some() {
                self.sections[other].cut(faces[other], points, line);
            }
            for edge in self.sections[own].flush_edges(own_face) {
                let Some(place) = self.within(span_of(edge, points, line), other) else { continue };
                let [from, to] = edge.ends(points);
                let leaves = own_face.plane.normal.cross(to - from);
                let is_in_front = leaves.dot(faces[other].plane.normal) > 0.0;
                self.touches.push(Touch {
                    edge: edge.id,
                    face: numbers[other],
                    is_in_front,
                    place,
                });
            }
        }
        if !self.sections.iter().all(Section::straddles) {
            return None;
        }
        self.sections[0].inner_spans(tolerance).find_map(|span| self.within(span, 1))
    }

    /// A place on a span that lies inside the face of one section.
    fn within(&self, span: Span, section: usize) -> Option<DVec3> {
        let inner = self.sections[section].inner_spans(self.tolerance);
        let mut shared = inner.filter_map(|other| span.overlap(other, self.tolerance));
        shared.find(|shared| shared.length() > 4.0 * self.tolerance).map(Span::middle)
    }

    /// A place where the border of one face runs inside another in its plane, or where the two
    /// are the same.
    fn overlap(&mut self, face: &Face, other: &Face) -> Option<DVec3> {
        let (points, tolerance) = (self.points, self.tolerance);
        let reach = other.extent.grown(tolerance);
        for &edge in &face.edges {
            let [from, to] = edge.ends(points);
            let Some(along) = (to - from).try_normalize() else { continue };
            if !Extent::of([from, to]).meets(&reach) {
                continue;
            }
            let wall = Plane { point: from, normal: face.plane.normal.cross(along) };
            let section = &mut self.sections[0];
            section.measure(other, points, wall, tolerance);
            if section.straddles() {
                let line = Plane { point: from, normal: along };
                section.cut(other, points, line);
                if let Some(place) = self.within(span_of(edge, points, line), 0) {
                    return Some(place);
                }
            }
        }
        if face.extent.center().distance(other.extent.center()) > 4.0 * tolerance {
            return None;
        }
        let inner = Outline::of(face, points).inner_point(tolerance)?;
        let outline = Outline::of(other, points);
        (outline.covers(inner) && !outline.passes_near(inner, tolerance)).then_some(inner)
    }
}

fn span_of(edge: Edge, points: &[DVec3], line: Plane) -> Span {
    let stop = |position| Stop { along: line.height(position), position, corner: None };
    let [from, to] = edge.ends(points).map(stop);
    if from.along <= to.along { Span(from, to) } else { Span(to, from) }
}
