//! The segments of one part, cut into straight edges that meet only at their ends.

use std::collections::BTreeMap;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::drawing::Sketch;
use super::error::SketchError;
use super::segment::{PointKey, Segment, SegmentKey, foot_on, nearness};

const MAX_CROSSINGS: usize = 200_000;

/// What a place on a family of segments is known by. The better ways come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Station {
    /// One of its own points.
    Point(PointKey),
    /// Where it meets another family, after meeting it so many times before.
    Meeting(SegmentKey, u32),
    /// After so many facets.
    Corner(u32),
}

/// An edge, run along or against its own direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct HalfEdge {
    pub edge: usize,
    pub is_reversed: bool,
}

/// One edge of a family of segments.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub segment: SegmentKey,
    /// In the direction of the segment.
    pub along: HalfEdge,
    /// All that its start and its end are known by, the best first. Neither is empty.
    pub stations: [Vec<Station>; 2],
}

/// The edges that a family of segments runs along, in order.
pub(crate) type Course = Vec<Stretch>;

/// Where segments lie on each other, the edge is that of the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<'a> {
    pub segment: &'a Segment,
    pub ends: [usize; 2],
    /// In the course of that segment's family.
    pub place: usize,
}

pub(super) struct Network<'a> {
    pub vertices: Vec<DVec2>,
    pub edges: Vec<Edge<'a>>,
    pub courses: BTreeMap<SegmentKey, Course>,
}

/// A line, or one facet of a curve.
struct Facet<'a> {
    segment: &'a Segment,
    ends: [usize; 2],
    stations: [Station; 2],
    /// The vertices between its ends.
    cuts: Vec<usize>,
}

/// Points that are near each other become one.
struct Vertices {
    places: Vec<DVec2>,
    nearness: f64,
    by_cell: FxHashMap<[i64; 2], Vec<usize>>,
}

impl Vertices {
    fn number(&mut self, at: DVec2) -> usize {
        let [x, y] = (at / self.nearness).floor().to_array().map(|it| it as i64);
        let cells = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| [x, y]));
        let near = cells.filter_map(|cell| self.by_cell.get(&cell)).flatten().copied();
        if let Some(known) = near.filter(|&it| self.places[it].distance(at) <= self.nearness).min()
        {
            return known;
        }
        self.by_cell.entry([x, y]).or_default().push(self.places.len());
        self.places.push(at);
        self.places.len() - 1
    }
}

impl<'a> Network<'a> {
    pub fn new(sketch: &Sketch, segments: &[&'a Segment]) -> Result<Self, SketchError> {
        let ends = segments.iter().flat_map(|segment| sketch.ends(segment));
        let nearness = nearness(ends.fold(DVec2::ZERO, |far, end| far.max(end.abs())));
        let mut vertices = Vertices { places: Vec::new(), nearness, by_cell: FxHashMap::default() };
        let mut facets = facets_of(sketch, segments, &mut vertices);
        cut_each_other(&mut facets, &mut vertices)?;
        let mut network =
            Self { vertices: vertices.places, edges: Vec::new(), courses: BTreeMap::new() };
        let mut known = FxHashMap::default();
        facets.into_iter().for_each(|facet| network.add(facet, &mut known));
        network.note_meetings();
        Ok(network)
    }

    /// The vertices at the start and at the end.
    pub fn ends(&self, half: HalfEdge) -> [usize; 2] {
        let [from, to] = self.edges[half.edge].ends;
        if half.is_reversed { [to, from] } else { [from, to] }
    }

    /// `known` has the edges so far, by their lower and their higher vertex.
    fn add(&mut self, facet: Facet<'a>, known: &mut FxHashMap<[usize; 2], usize>) {
        let Facet { segment, ends: [first, last], stations, mut cuts } = facet;
        let distance = |vertex: usize| self.vertices[vertex].distance_squared(self.vertices[first]);
        cuts.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)).then(a.cmp(&b)));
        cuts.dedup();
        let row = [&[first], &cuts[..], &[last]].concat();
        for pair in row.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let course = self.courses.entry(segment.family).or_default();
            let edge = *known.entry([from.min(to), from.max(to)]).or_insert_with(|| {
                self.edges.push(Edge { segment, ends: [from, to], place: course.len() });
                self.edges.len() - 1
            });
            course.push(Stretch {
                segment: segment.key,
                along: HalfEdge { edge, is_reversed: self.edges[edge].ends[0] != from },
                stations: [
                    Vec::from_iter((from == first).then_some(stations[0])),
                    Vec::from_iter((to == last).then_some(stations[1])),
                ],
            });
        }
    }

    fn note_meetings(&mut self) {
        let mut families_at = vec![Vec::new(); self.vertices.len()];
        for (&family, course) in &self.courses {
            for vertex in course.iter().flat_map(|stretch| self.ends(stretch.along)) {
                if families_at[vertex].last() != Some(&family) {
                    families_at[vertex].push(family);
                }
            }
        }
        let mut courses = std::mem::take(&mut self.courses);
        for (&family, course) in &mut courses {
            // For each other family, the vertices at which it has been met.
            let mut met: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for Stretch { along, stations, .. } in course {
                for (vertex, stations) in self.ends(*along).into_iter().zip(stations) {
                    let others = families_at[vertex].iter().filter(|&&other| other != family);
                    // Where nothing else marks the place, the family crosses itself.
                    let is_alone = stations.is_empty() && families_at[vertex].len() == 1;
                    for &other in others.chain(is_alone.then_some(&family)) {
                        let places = met.entry(other).or_default();
                        let before =
                            places.iter().position(|&it| it == vertex).unwrap_or_else(|| {
                                places.push(vertex);
                                places.len() - 1
                            });
                        stations.push(Station::Meeting(other, before as u32));
                    }
                    stations.sort_unstable();
                }
            }
        }
        self.courses = courses;
    }
}

fn facets_of<'a>(
    sketch: &Sketch,
    segments: &[&'a Segment],
    vertices: &mut Vertices,
) -> Vec<Facet<'a>> {
    let (mut facets, mut counts) = (Vec::new(), FxHashMap::default());
    for &segment in segments {
        let corners: Vec<_> =
            sketch.polyline(segment).into_iter().map(|at| vertices.number(at)).collect();
        let (before, last) = (counts.entry(segment.family).or_insert(0), corners.len() - 1);
        let station = |corner: usize| match corner {
            _ if segment.is_circle() => Station::Corner((corner % last) as u32),
            0 => Station::Point(segment.ends[0]),
            _ if corner == last => Station::Point(segment.ends[1]),
            _ => Station::Corner(*before + corner as u32),
        };
        for corner in (0..last).filter(|&corner| corners[corner] != corners[corner + 1]) {
            let (ends, stations) =
                ([corners[corner], corners[corner + 1]], [station(corner), station(corner + 1)]);
            facets.push(Facet { segment, ends, stations, cuts: Vec::new() });
        }
        *before += last as u32;
    }
    facets
}

/// Sweeps from left to right, so that only facets side by side are compared.
fn cut_each_other(facets: &mut [Facet<'_>], vertices: &mut Vertices) -> Result<(), SketchError> {
    let bounds = |facet: &Facet<'_>| {
        let [from, to] = facet.ends.map(|end| vertices.places[end]);
        [from.min(to) - vertices.nearness, from.max(to) + vertices.nearness]
    };
    let mut order: Vec<_> = facets.iter().map(bounds).enumerate().collect();
    order.sort_by(|a, b| a.1[0].x.total_cmp(&b.1[0].x));
    let mut crossings = 0;
    for (place, &(own, [low, high])) in order.iter().enumerate() {
        let beside = order[place + 1..].iter().take_while(|(_, other)| other[0].x <= high.x);
        for &(other, _) in beside.filter(|(_, it)| it[0].y <= high.y && it[1].y >= low.y) {
            for vertex in meetings([facets[own].ends, facets[other].ends], vertices) {
                for facet in [own, other] {
                    if !facets[facet].ends.contains(&vertex) {
                        facets[facet].cuts.push(vertex);
                        crossings += 1;
                    }
                }
            }
        }
        if crossings > 2 * MAX_CROSSINGS {
            return Err(SketchError::TooManyCrossings(MAX_CROSSINGS));
        }
    }
    Ok(())
}

/// The ends of either facet that lie on the other, or else the place where they cross.
fn meetings([first, second]: [[usize; 2]; 2], vertices: &mut Vertices) -> Vec<usize> {
    let line = |ends: [usize; 2]| ends.map(|end| vertices.places[end]);
    let lying_on = |ends: [usize; 2], other: [usize; 2]| {
        let (places, near, other) = (&vertices.places, vertices.nearness, line(other));
        ends.into_iter().filter(move |&end| foot_on(other, places[end]).1 <= near)
    };
    let touching: Vec<_> = lying_on(first, second).chain(lying_on(second, first)).collect();
    if !touching.is_empty() {
        return touching;
    }
    let ([from, to], [other_from, other_to]) = (line(first), line(second));
    let (way, other_way, offset) = (to - from, other_to - other_from, other_from - from);
    let shares = [other_way, way].map(|it| offset.perp_dot(it) / way.perp_dot(other_way));
    // Lines that lie end to end on one straight line give shares that are mere rounding.
    let place = from + way * shares[0];
    let is_on_both = shares.iter().all(|share| (0.0..=1.0).contains(share))
        && foot_on([other_from, other_to], place).1 <= vertices.nearness;
    Vec::from_iter(is_on_both.then(|| vertices.number(place)))
}
