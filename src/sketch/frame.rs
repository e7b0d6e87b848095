//! The points and segments that hang together with some points, seen as bars and joints.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::Sketch;
use super::segment::{PointKey, Segment, SegmentKey, Shape, foot_on, nearness};
use crate::gmap::crosses_ray;
use crate::tolerance;

/// Points are numbered in the order of their keys.
pub(super) struct Frame {
    pub keys: Vec<PointKey>,
    pub points: Vec<DVec2>,
    pub bars: Vec<Bar>,
    pub joints: Vec<Joint>,
    /// For each point, the bars that end there.
    bars_at: Vec<Vec<usize>>,
}

/// A line, or the chord of an arc.
#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub segment: SegmentKey,
    pub ends: [usize; 2],
}

/// A point that lies on a line, between its ends.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub point: usize,
    pub ends: [usize; 2],
    pub share: f64,
}

impl Frame {
    pub fn around(sketch: &Sketch, seeds: &[PointKey]) -> Self {
        let joints = joints_of(sketch);
        let chords = || sketch.segments.iter().filter(|segment| !segment.is_circle());
        let ties =
            chords().map(|it| it.ends).chain(joints.iter().map(|(at, on)| [*at, on.ends[0]]));
        let keys = reached(seeds, ties);
        let number = |key: PointKey| keys.binary_search(&key).ok();
        let ends = |segment: &Segment| Some([number(segment.ends[0])?, number(segment.ends[1])?]);
        let points: Vec<_> = keys.iter().map(|key| sketch.points[key]).collect();
        let has_length = |bar: &Bar| points[bar.ends[0]] != points[bar.ends[1]];
        let bars = chords().filter_map(|it| Some(Bar { segment: it.key, ends: ends(it)? }));
        let bars: Vec<_> = bars.filter(has_length).collect();
        let joint = |&(point, on): &(PointKey, &Segment)| {
            let (share, _) = foot_on(sketch.ends(on), sketch.points[&point]);
            Some(Joint { point: number(point)?, ends: ends(on)?, share })
        };
        let joints = joints.iter().filter_map(joint).collect();
        let mut bars_at = vec![Vec::new(); keys.len()];
        for (index, bar) in bars.iter().enumerate() {
            bar.ends.iter().for_each(|&end| bars_at[end].push(index));
        }
        Self { keys, points, bars, joints, bars_at }
    }

    pub fn number(&self, key: PointKey) -> Option<usize> {
        self.keys.binary_search(&key).ok()
    }

    pub fn span(&self, [from, to]: [usize; 2]) -> DVec2 {
        self.points[to] - self.points[from]
    }

    pub fn sort_by_length(&self, bars: &mut [Bar]) {
        bars.sort_by(|a, b| self.span(a.ends).length().total_cmp(&self.span(b.ends).length()));
    }

    /// The ways in which the other bars at one end of a bar leave it, as unit vectors.
    fn onward(&self, bar: Bar, end: usize) -> impl Iterator<Item = DVec2> {
        let others = self.bars_at[end].iter().map(|&other| self.bars[other]);
        others.filter(move |other| other.segment != bar.segment).map(move |other| {
            let far = if other.ends[0] == end { other.ends[1] } else { other.ends[0] };
            self.span([end, far]).normalize()
        })
    }

    /// How many of a bar's ends are right angles, or lie on another line.
    pub fn firm_ends(&self, bar: Bar) -> usize {
        let along = self.span(bar.ends).normalize();
        let is_firm = |&&end: &&usize| {
            self.onward(bar, end).any(|way| way.dot(along).abs() < tolerance::SAME_DIRECTION)
                || self.is_joint(end)
        };
        bar.ends.iter().filter(is_firm).count()
    }

    pub fn is_joint(&self, point: usize) -> bool {
        self.joints.iter().any(|joint| joint.point == point)
    }

    /// Whether a bar closes a wing: its neighbours all lie behind it, and nothing in front.
    pub fn is_end_wall(&self, bar: Bar) -> bool {
        let left = self.span(bar.ends).normalize().perp();
        let turns = |end: usize, side: DVec2| {
            self.onward(bar, end).any(|way| way.dot(side) > tolerance::SAME_DIRECTION)
        };
        let is_front = |front: DVec2| {
            bar.ends.iter().all(|&end| turns(end, -front) && !turns(end, front))
                && !self.faces_a_bar(bar, front)
        };
        is_front(left) || is_front(-left)
    }

    fn faces_a_bar(&self, bar: Bar, front: DVec2) -> bool {
        let middle = self.points[bar.ends[0]].midpoint(self.points[bar.ends[1]]);
        let seen = |end: usize| {
            let offset = self.points[end] - middle;
            DVec2::new(front.dot(offset), front.perp_dot(offset))
        };
        let mut others = self.bars.iter().filter(|other| other.segment != bar.segment);
        others.any(|other| crosses_ray(seen(other.ends[0]), seen(other.ends[1])))
    }
}

/// Each point that lies on a line of its part, with that line.
fn joints_of(sketch: &Sketch) -> Vec<(PointKey, &Segment)> {
    let ends = sketch.segments.iter().flat_map(|it| it.ends.map(|end| (it.part, end)));
    let mut by_x: Vec<_> = ends.map(|(part, end)| (part, sketch.points[&end], end)).collect();
    by_x.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.x.total_cmp(&b.1.x)).then(a.2.cmp(&b.2)));
    by_x.dedup();
    let mut joints = Vec::new();
    for line in sketch.segments.iter().filter(|segment| segment.shape == Shape::Line) {
        let [from, to] = sketch.ends(line);
        let near = nearness(from);
        let before = |x: f64| by_x.partition_point(|&(part, at, _)| (part, at.x) < (line.part, x));
        let beside = before(from.x.min(to.x) - near)..before(from.x.max(to.x) + near);
        for &(_, at, point) in &by_x[beside] {
            let is_between = at.distance(from) > near && at.distance(to) > near;
            if is_between && foot_on([from, to], at).1 <= near {
                joints.push((point, line));
            }
        }
    }
    joints
}

/// The points that ties lead to from some seeds, in the order of their keys.
fn reached(seeds: &[PointKey], ties: impl Iterator<Item = [PointKey; 2]>) -> Vec<PointKey> {
    let mut neighbors: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for [first, second] in ties {
        neighbors.entry(first).or_default().push(second);
        neighbors.entry(second).or_default().push(first);
    }
    let (mut seen, mut waiting) = (FxHashSet::default(), seeds.to_vec());
    while let Some(point) = waiting.pop() {
        if seen.insert(point) {
            waiting.extend(neighbors.remove(&point).unwrap_or_default());
        }
    }
    let mut keys: Vec<_> = seen.into_iter().collect();
    keys.sort_unstable();
    keys
}
