//! Where the surfaces of the two operands meet.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::WORK_PER_FACE;
use super::points::{Operands, Points};
use crate::parallel;
use crate::solid::shape::{Extent, ExtentTree, Face, Meeting, Plane, Section, Span, Stop};

/// The least cosine between the normals of two flush faces.
const PARALLEL: f64 = 0.99;
/// So many segments are not worth a tree.
const FEW_SEGMENTS: usize = 32;

#[derive(Default)]
pub(super) struct Contacts {
    /// For each face, the segments in which the other operand meets it. Once all are found, no
    /// contact point lies within one. A single point is a segment from it to itself.
    segments: Vec<Vec<[u32; 2]>>,
    /// For each face, the faces of the other operand that lie in its plane and meet it.
    flush: Vec<Vec<usize>>,
    /// For each point, whether it lies on both surfaces.
    is_point: Vec<bool>,
    /// Those points within a segment as it was found, or within an edge of a face that has any.
    /// They are listed from its lower end.
    points_between: FxHashMap<[u32; 2], Vec<u32>>,
    all_segments: FxHashSet<[u32; 2]>,
    /// Whether some corner is neither well within the tolerance of a plane nor well beyond it.
    pub has_close_calls: bool,
}

impl Contacts {
    pub fn find(operands: &mut Operands) -> Self {
        let count = operands.faces.len();
        let mut contacts = Self {
            segments: vec![Vec::new(); count],
            flush: vec![Vec::new(); count],
            ..Self::default()
        };
        let mut spans = Vec::new();
        let mut sections: [Section; 2] = Default::default();
        let Operands { points, faces, solid_faces, tool_tree, .. } = operands;
        let near_in_tool = parallel::map(WORK_PER_FACE * count, &faces[..*solid_faces], |face| {
            let mut near = Vec::new();
            tool_tree.meeting(face.extent.grown(points.tolerance), &mut near);
            near
        });
        for (own, near) in near_in_tool.iter().enumerate() {
            for other in near.iter().map(|in_tool| in_tool + *solid_faces) {
                let is_flush =
                    shared_spans([&faces[own], &faces[other]], points, &mut sections, &mut spans);
                // A sliver lies in many planes, and is flush only with faces that look as it does.
                let facing = faces[own].plane.normal.dot(faces[other].plane.normal);
                if is_flush && !spans.is_empty() && facing.abs() > PARALLEL {
                    contacts.flush[own].push(other);
                    contacts.flush[other].push(own);
                }
                for Span(from, to) in spans.drain(..) {
                    let ends = [from, to]
                        .map(|it| it.corner.unwrap_or_else(|| points.number(it.position)));
                    contacts.segments[own].push(ends);
                    contacts.segments[other].push(ends);
                }
            }
        }
        contacts.has_close_calls = sections.iter().any(|section| section.has_had_close_call);
        for segments in &mut contacts.segments {
            segments.iter_mut().for_each(|ends| ends.sort_unstable());
            segments.sort_unstable();
            segments.dedup();
            add_crossings(segments, points);
        }
        contacts.find_points_between(faces, points);
        contacts.part_segments();
        contacts
    }

    pub fn touches(&self, face: usize) -> bool {
        !self.segments[face].is_empty()
    }

    /// The lower point comes first.
    pub fn segments_on(&self, face: usize) -> impl Iterator<Item = [u32; 2]> {
        self.segments[face].iter().copied().filter(|[from, to]| from != to)
    }

    pub fn flush_with(&self, face: usize) -> &[usize] {
        &self.flush[face]
    }

    pub fn has_point(&self, point: u32) -> bool {
        self.is_point[point as usize]
    }

    /// For an imprint, the edges of a face keep their neighbours, which have not been read.
    pub fn leave_borders(&mut self) {
        self.all_segments.clear();
    }

    pub fn has_segment(&self, from: u32, to: u32) -> bool {
        self.has_point(from) && self.has_point(to) && self.all_segments.contains(&ordered(from, to))
    }

    /// The parts into which contact points divide an edge of a face that is touched, from its start.
    /// Whichever face asks, and in whichever direction, it gets the same.
    pub fn parts(&self, from: u32, to: u32) -> impl Iterator<Item = [u32; 2]> {
        let between = self.points_between.get(&ordered(from, to)).map_or(&[][..], Vec::as_slice);
        let stop = move |at: usize| match at {
            0 => from,
            _ if at > between.len() => to,
            _ if from < to => between[at - 1],
            _ => between[between.len() - at],
        };
        (0..between.len() + 1).map(move |at| [stop(at), stop(at + 1)])
    }

    fn find_points_between(&mut self, faces: &[Face], points: &Points) {
        self.is_point = vec![false; points.positions.len()];
        let mut lines = self.segments.concat();
        lines.iter().flatten().for_each(|&point| self.is_point[point as usize] = true);
        let all: Vec<_> =
            (0..points.positions.len() as u32).filter(|&it| self.has_point(it)).collect();
        let tree = ExtentTree::new(all.iter().map(|&point| Extent::at(points.at(point))));
        for (_, face) in faces.iter().enumerate().filter(|&(number, _)| self.touches(number)) {
            lines.extend(face.edges.iter().map(|edge| ordered(edge.from, edge.to)));
        }
        lines.sort_unstable_by_key(|&[low, high]| u64::from(low) << 32 | u64::from(high));
        lines.dedup();
        for [low, high] in lines.into_iter().filter(|[low, high]| low != high) {
            let (start, way) = (points.at(low), points.at(high) - points.at(low));
            let extent = Extent::of([start, start + way]).grown(points.tolerance);
            let share = |point: u32| (points.at(point) - start).dot(way) / way.length_squared();
            let is_between = |&point: &u32| {
                point != low
                    && point != high
                    && (0.0..1.0).contains(&share(point))
                    && (points.at(point) - start).distance(way * share(point)) <= points.tolerance
            };
            let mut between = Vec::new();
            tree.search(&|other| other.meets(&extent), &mut |item| {
                between.extend(Some(all[item]).filter(is_between));
            });
            if !between.is_empty() {
                between.sort_by(|&a, &b| share(a).total_cmp(&share(b)).then(a.cmp(&b)));
                self.points_between.insert([low, high], between);
            }
        }
    }

    fn part_segments(&mut self) {
        let mut segments = std::mem::take(&mut self.segments);
        self.all_segments.reserve(segments.iter().map(Vec::len).sum());
        for of_face in &mut segments {
            if of_face.iter().any(|ends| self.points_between.contains_key(ends)) {
                let parts = of_face.iter().flat_map(|&[from, to]| self.parts(from, to));
                *of_face = parts.map(|[from, to]| ordered(from, to)).collect();
            }
            of_face.sort_unstable();
            of_face.dedup();
            self.all_segments.extend(of_face.iter());
        }
        self.segments = segments;
    }
}

pub(super) fn ordered(a: u32, b: u32) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// Two segments on a face cross where two edges of the other operand touch. Adds those points.
fn add_crossings(segments: &mut Vec<[u32; 2]>, points: &mut Points) {
    let count = segments.len();
    let extent = |ends: [u32; 2], points: &Points| Extent::of(ends.map(|it| points.at(it)));
    let extents = segments.iter().map(|&ends| extent(ends, points));
    let tree = (count > FEW_SEGMENTS).then(|| ExtentTree::new(extents));
    let mut near = Vec::new();
    for own in 0..count {
        let [from, to] = segments[own];
        if from == to {
            continue;
        }
        let reach = extent([from, to], points).grown(points.tolerance);
        let mut try_against = |other: usize| {
            let ends = segments[other];
            let is_apart = !ends.contains(&from) && !ends.contains(&to);
            if is_apart && ends[0] != ends[1] && extent(ends, points).meets(&reach) {
                let [first, second] = [[from, to], ends].map(|it| it.map(|end| points.at(end)));
                let found = crossing(first, second, points.tolerance);
                segments.extend(found.map(|place| [points.number(place); 2]));
            }
        };
        match &tree {
            None => (own + 1..count).for_each(try_against),
            Some(tree) => {
                tree.meeting(reach, &mut near);
                near.iter().filter(|&&other| other > own).for_each(|&other| try_against(other));
            }
        }
    }
}

/// For two segments in one plane, if each has its ends clearly on both sides of the other.
fn crossing(first: [DVec3; 2], second: [DVec3; 2], tolerance: f64) -> Option<DVec3> {
    let normal = (first[1] - first[0]).cross(second[1] - second[0]);
    let heights = |ends: [DVec3; 2], [from, to]: [DVec3; 2]| {
        let wall = Plane { point: from, normal: normal.cross(to - from).try_normalize()? };
        let [a, b] = ends.map(|end| wall.height(end));
        (a.min(b) < -tolerance && a.max(b) > tolerance).then_some([a, b])
    };
    let ([a, b], _) = heights(first, second).zip(heights(second, first))?;
    Some(first[0] + (first[1] - first[0]) * (a / (a - b)))
}

/// Adds the spans that two faces share, and tells whether the faces are flush.
fn shared_spans(
    faces: [&Face; 2],
    points: &Points,
    sections: &mut [Section; 2],
    spans: &mut Vec<Span>,
) -> bool {
    let (positions, tolerance) = (&points.positions[..], points.tolerance);
    match Meeting::of(faces, positions, tolerance, sections) {
        Meeting::Apart => false,
        Meeting::Flush => {
            border_within(faces[0], faces[1], positions, tolerance, &mut sections[0], spans);
            border_within(faces[1], faces[0], positions, tolerance, &mut sections[0], spans);
            true
        }
        Meeting::Across(line) => {
            sections[0].cut(faces[0], positions, line);
            sections[1].cut(faces[1], positions, line);
            for span in sections[0].spans() {
                spans
                    .extend(sections[1].spans().filter_map(|other| span.overlap(other, tolerance)));
            }
            false
        }
    }
}

/// Adds the parts of a face's border that lie on another face in its plane.
fn border_within(
    face: &Face,
    other: &Face,
    points: &[DVec3],
    tolerance: f64,
    section: &mut Section,
    spans: &mut Vec<Span>,
) {
    let reach = other.extent.grown(tolerance);
    for edge in &face.edges {
        let [from, to] = edge.ends(points);
        if !Extent::of([from, to]).meets(&reach) {
            continue;
        }
        let Some(along) = (to - from).try_normalize() else { continue };
        let wall = Plane { point: from, normal: face.plane.normal.cross(along) };
        section.measure(other, points, wall, tolerance);
        if section.misses() {
            continue;
        }
        let line = Plane { point: from, normal: along };
        section.cut(other, points, line);
        let stop = |position, corner| Stop {
            along: line.height(position),
            position,
            corner: Some(corner),
        };
        let whole = Span(stop(from, edge.from), stop(to, edge.to));
        spans.extend(section.spans().filter_map(|span| whole.overlap(span, tolerance)));
    }
}
