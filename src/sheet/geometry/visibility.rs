//! The stretches of a line that are drawn.
//!
//! The line itself grazes its own faces, so the question is put just beside it, on either side.
//! A stretch is hidden if something is in front of it on one side: what is in front then has an
//! outline of its own there. And it is a mere joint, and left out, if one flat surface with one fill
//! is seen on both sides, whichever objects that belongs to.

use std::cell::RefCell;

use glam::{DVec2, DVec3};

use super::facet::{Facet, Facets, Stretch};
use crate::solid::Extent;
use crate::tolerance::FLUSH_COSINE;

/// How far beside a line the question is put, in multiples of the precision.
const BESIDE: f64 = 4.0;

/// A facet in whose plane the line lies.
struct Touch<'a> {
    facet: &'a Facet,
    stretch: Stretch,
    /// How fast it comes towards the eye as it leaves the line.
    rise: f64,
}

pub(super) struct Sight<'a> {
    ends: [DVec3; 2],
    /// What nothing hides, in order.
    seen: Vec<Stretch>,
    /// On the left, and on the right.
    touches: [Vec<Touch<'a>>; 2],
    /// Shorter stretches than this are rounding errors.
    least_share: f64,
}

impl<'a> Sight<'a> {
    pub fn of(ends: [DVec3; 2], facets: &'a Facets, precision: f64) -> Self {
        let [from, to] = ends.map(DVec3::truncate);
        let least_share = precision / from.distance(to);
        let mut sight = Self { ends, seen: Vec::new(), touches: Default::default(), least_share };
        if least_share >= 1.0 {
            return sight;
        }
        sight.seen.push(Stretch::WHOLE);
        let left = (to - from).perp().normalize();
        let margin = 2.0 * BESIDE * precision;
        let mut reach = Extent::of(ends).grown(margin);
        reach.high.z = f64::INFINITY;

        let sight = RefCell::new(sight);
        let may_matter = |extent: &Extent| {
            let half = (extent.high - extent.low).truncate() / 2.0;
            let aside = (extent.center().truncate() - from).dot(left).abs();
            extent.meets(&reach)
                && aside <= half.dot(left.abs()) + margin
                && !sight.borrow().seen.is_empty()
        };
        facets.tree.search(&may_matter, &mut |facet| {
            sight.borrow_mut().meet(&facets.all[facet], left, precision);
        });
        sight.into_inner()
    }

    fn meet(&mut self, facet: &'a Facet, left: DVec2, precision: f64) {
        let depths = self.ends.map(|end| facet.depth_of(end));
        for (side, aside) in [left, -left].into_iter().enumerate() {
            let beside = self.ends.map(|end| end.truncate() + aside * BESIDE * precision);
            let Some(stretch) = facet.covered(beside) else { continue };
            let is_in_plane = |point: DVec3| facet.depth_of(point).abs() <= 2.0 * precision;
            if stretch.of(self.ends).into_iter().all(is_in_plane) {
                let rise = -facet.normal.truncate().dot(aside) / facet.normal.z;
                self.touches[side].push(Touch { facet, stretch, rise });
            } else if let Some(hidden) = stretch.where_positive(depths) {
                self.leave_out(hidden);
            }
        }
    }

    fn leave_out(&mut self, gone: Stretch) {
        let first = self.seen.partition_point(|seen| seen.end <= gone.start);
        let past = self.seen.partition_point(|seen| seen.start < gone.end);
        if first < past {
            let before = Stretch { start: self.seen[first].start, end: gone.start };
            let after = Stretch { start: gone.end, end: self.seen[past - 1].end };
            let is_long = |left: &Stretch| left.end - left.start > self.least_share;
            let left: Vec<_> = [before, after].into_iter().filter(is_long).collect();
            self.seen.splice(first..past, left);
        }
    }

    pub fn without_joints(mut self) -> Self {
        if self.seen.is_empty() {
            return self;
        }
        let touches = self.touches.iter().flatten();
        let mut stops: Vec<_> = touches.flat_map(|it| [it.stretch.start, it.stretch.end]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        for pair in stops.windows(2) {
            let middle = pair[0].midpoint(pair[1]);
            if let [Some(left), Some(right)] = [0, 1].map(|side| self.foremost(side, middle))
                && left.normal.dot(right.normal) > FLUSH_COSINE
                && left.fill == right.fill
            {
                self.leave_out(Stretch { start: pair[0], end: pair[1] });
            }
        }
        self
    }

    /// The facet that is seen on one side, at a share of the line. Of flush ones, that with the
    /// first fill is.
    fn foremost(&self, side: usize, share: f64) -> Option<&'a Facet> {
        let is_here =
            |touch: &&Touch<'_>| (touch.stretch.start..touch.stretch.end).contains(&share);
        let here = self.touches[side].iter().filter(is_here);
        let front = here.clone().max_by(|a, b| a.rise.total_cmp(&b.rise))?.facet;
        let flush = here.map(|it| it.facet).filter(|it| it.normal.dot(front.normal) > FLUSH_COSINE);
        flush.min_by_key(|facet| (facet.is_back, facet.fill))
    }

    pub fn segments(self) -> Vec<[DVec2; 2]> {
        self.seen.iter().map(|stretch| stretch.of(self.ends).map(DVec3::truncate)).collect()
    }
}
