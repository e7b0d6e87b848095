//! Where the points of a frame go when some of its lengths, angles and points are prescribed.
//!
//! What is prescribed comes first. Then as much as possible stays as it was, in this order: points
//! stay on their lines, segments keep their directions, then their lengths, and points their
//! places. The equations are linear unless a segment has to turn, and are then solved repeatedly.

use glam::DVec2;

use super::drawing::Dimension;
use super::equations::{Equation, Equations};
use super::frame::{Bar, Frame, Joint};
use super::segment::{Measure, PointKey, direction, foot_on, nearness};
use crate::tolerance;

const MAX_ROUNDS: usize = 40;

/// The leverage that it takes to meet what is prescribed, to keep a direction, and to keep the rest.
const FOR_PRESCRIBED: f64 = 1e-6;
const FOR_DIRECTION: f64 = 0.02;
const FOR_REST: f64 = 0.2;

/// What stays as it was, besides the places of points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeping {
    /// The directions of the segments that end on others.
    Partitions,
    Directions,
    /// Directions and lengths.
    Shape,
}

/// A point is to be as far along an axis as some place is.
#[derive(Clone, Copy)]
pub(super) struct Pull {
    pub point: PointKey,
    pub to: DVec2,
    pub axis: DVec2,
}

impl Pull {
    pub fn onto(point: PointKey, to: DVec2) -> [Self; 2] {
        DVec2::AXES.map(|axis| Self { point, to, axis })
    }
}

pub(super) struct Solver<'a> {
    pub frame: &'a Frame,
    /// These come before the dimensions, and the drags after them.
    pub pins: &'a [Pull],
    pub dimensions: &'a [Dimension],
    pub drags: &'a [Pull],
    pub keeping: Keeping,
}

/// What does not change from round to round.
struct Priorities {
    directions: Vec<Bar>,
    end_walls: Vec<Bar>,
    other_walls: Vec<Bar>,
    joints: Vec<Joint>,
    /// Whether joints keep their share of their lines, and not their distance from an end.
    is_proportional: bool,
}

impl Solver<'_> {
    /// The new place of each point. Whether all that is prescribed holds is for the caller to see.
    pub fn solve(&self) -> Vec<DVec2> {
        let mut priorities = self.priorities();
        let mut points = self.settle(&priorities);
        if self.keeping == Keeping::Shape && self.least_growth(&points) <= 0.0 {
            // To keep its end wall, a segment has been used up. It may be enough to let that grow.
            let mut plain = self.priorities();
            plain.other_walls.append(&mut plain.end_walls);
            self.frame.sort_by_length(&mut plain.other_walls);
            let grown = self.settle(&plain);
            if self.least_growth(&grown) > 1.0 - tolerance::NEGLIGIBLE_SHARE {
                (priorities, points) = (plain, grown);
            }
        }
        if priorities.joints.iter().any(|joint| self.has_slid_off(joint, &points)) {
            priorities.is_proportional = true;
            points = self.settle(&priorities);
        }
        points
    }

    /// The least factor by which a bar has grown along its old direction.
    fn least_growth(&self, points: &[DVec2]) -> f64 {
        let growth = |&Bar { ends: [from, to], .. }: &Bar| {
            let old = self.frame.span([from, to]);
            old.dot(points[to] - points[from]) / old.length_squared()
        };
        self.frame.bars.iter().map(growth).fold(f64::INFINITY, f64::min)
    }

    /// A joint may pass on to the next line, and one that is dragged goes where it is led.
    fn has_slid_off(&self, joint: &Joint, points: &[DVec2]) -> bool {
        let at = points[joint.point];
        let lies_on = |ends: [usize; 2]| foot_on(ends.map(|end| points[end]), at).1 <= nearness(at);
        let mut others = self.frame.bars.iter().filter(|bar| !bar.ends.contains(&joint.point));
        !self.is_dragged(joint.point)
            && !lies_on(joint.ends)
            && !others.any(|bar| lies_on(bar.ends))
    }

    fn is_dragged(&self, point: usize) -> bool {
        self.drags.iter().any(|drag| drag.point == self.frame.keys[point])
    }

    fn priorities(&self) -> Priorities {
        let frame = self.frame;
        let is_dragged = |point: usize| self.is_dragged(point);
        // A point that is dragged by itself comes off its line.
        let comes_off =
            |joint: &Joint| self.keeping == Keeping::Partitions && is_dragged(joint.point);
        let mut directions = frame.bars.clone();
        if self.keeping == Keeping::Partitions {
            let ends_on_line = |bar: &Bar| bar.ends.iter().any(|&end| frame.is_joint(end));
            directions.retain(|bar| ends_on_line(bar) && !bar.ends.into_iter().any(is_dragged));
        }
        directions.sort_by_cached_key(|&bar| {
            (2 - frame.firm_ends(bar), self.prescribed(bar, Measure::Length).is_none())
        });
        let mut walls =
            if self.keeping == Keeping::Shape { frame.bars.clone() } else { Vec::new() };
        frame.sort_by_length(&mut walls);
        let (end_walls, other_walls) = walls.into_iter().partition(|&bar| frame.is_end_wall(bar));
        let joints = frame.joints.iter().copied().filter(|joint| !comes_off(joint)).collect();
        Priorities { directions, end_walls, other_walls, joints, is_proportional: false }
    }

    fn prescribed(&self, bar: Bar, measure: Measure) -> Option<f64> {
        let own = |it: &&Dimension| it.segment == bar.segment && it.measure == measure;
        self.dimensions.iter().find(own).map(|dimension| dimension.value)
    }

    fn settle(&self, priorities: &Priorities) -> Vec<DVec2> {
        let mut round = Round { frame: self.frame, points: self.frame.points.clone() };
        for _ in 0..MAX_ROUNDS {
            let moves = self.equations(&round, priorities).solve();
            let mut has_moved = false;
            for (point, step) in round.points.iter_mut().zip(moves) {
                let least = tolerance::coincidence(point.abs().max_element()) / 64.0;
                if step.length() > least {
                    *point += step;
                    has_moved = true;
                }
            }
            if !has_moved {
                break;
            }
        }
        round.points
    }

    fn equations(&self, round: &Round<'_>, priorities: &Priorities) -> Equations {
        let frame = self.frame;
        let mut system = Equations::new(frame.points.len());
        let mut add = |equation: Equation, leverage: f64| _ = system.add(&equation, leverage);
        self.pins.iter().filter_map(|pin| round.pull(pin)).for_each(|it| add(it, FOR_PRESCRIBED));
        for &bar in &frame.bars {
            let way = self.prescribed(bar, Measure::Angle).map(direction);
            if let Some(way) = way {
                add(round.reach(bar.ends, way.perp(), 0.0), FOR_PRESCRIBED);
            }
            if let Some(length) = self.prescribed(bar, Measure::Length) {
                add(
                    round.reach(bar.ends, way.unwrap_or(round.way(bar.ends)), length),
                    FOR_PRESCRIBED,
                );
            }
        }
        self.drags.iter().filter_map(|it| round.pull(it)).for_each(|it| add(it, FOR_DIRECTION));
        for &bar in &frame.bars {
            let span = frame.span(bar.ends);
            let way = self.prescribed(bar, Measure::Angle).map(direction);
            // A segment that is turned would otherwise shrink to its shadow on the new direction.
            if let Some(way) =
                way.filter(|way| !way.abs_diff_eq(span.normalize(), tolerance::SAME_DIRECTION))
            {
                add(round.reach(bar.ends, way, span.length()), FOR_REST);
            }
        }
        for joint in &priorities.joints {
            add(round.on_line(joint), FOR_DIRECTION);
            if priorities.is_proportional {
                add(round.at_share(joint, joint.share, round.way(joint.ends)), FOR_REST);
            }
        }
        for bar in &priorities.directions {
            add(round.reach(bar.ends, frame.span(bar.ends).normalize().perp(), 0.0), FOR_DIRECTION);
        }
        priorities.end_walls.iter().for_each(|bar| add(round.same_length(bar.ends), FOR_REST));
        for joint in priorities.joints.iter().filter(|_| self.keeping == Keeping::Shape) {
            add(round.same_offset(joint), FOR_REST);
        }
        priorities.other_walls.iter().for_each(|bar| add(round.same_length(bar.ends), FOR_REST));
        for point in 0..frame.points.len() {
            system.add_together(&round.same_place(point), FOR_REST);
        }
        for equation in (0..frame.points.len()).flat_map(|point| round.same_place(point)) {
            system.add(&equation, FOR_REST);
        }
        system
    }
}

/// The points as the rounds so far have left them, and equations on their next moves.
struct Round<'a> {
    frame: &'a Frame,
    points: Vec<DVec2>,
}

impl Round<'_> {
    fn span(&self, [from, to]: [usize; 2]) -> DVec2 {
        self.points[to] - self.points[from]
    }

    fn way(&self, ends: [usize; 2]) -> DVec2 {
        self.span(ends).try_normalize().unwrap_or(self.frame.span(ends).normalize())
    }

    /// From one point to another, it is so far along an axis.
    fn reach(&self, ends: [usize; 2], axis: DVec2, length: f64) -> Equation {
        let value = length - axis.dot(self.span(ends));
        Equation { terms: vec![(ends[0], -axis), (ends[1], axis)], value }
    }

    fn place(&self, point: usize, to: DVec2, axis: DVec2) -> Equation {
        Equation { terms: vec![(point, axis)], value: axis.dot(to - self.points[point]) }
    }

    fn pull(&self, pull: &Pull) -> Option<Equation> {
        Some(self.place(self.frame.number(pull.point)?, pull.to, pull.axis))
    }

    fn same_place(&self, point: usize) -> [Equation; 2] {
        DVec2::AXES.map(|axis| self.place(point, self.frame.points[point], axis))
    }

    fn same_length(&self, ends: [usize; 2]) -> Equation {
        self.reach(ends, self.way(ends), self.frame.span(ends).length())
    }

    /// Along an axis, a joint is level with the point at a share of its line.
    fn at_share(&self, &Joint { point, ends, .. }: &Joint, share: f64, axis: DVec2) -> Equation {
        let terms = vec![(point, axis), (ends[0], axis * (share - 1.0)), (ends[1], axis * -share)];
        Equation { terms, value: axis.dot(self.span(ends) * share - self.span([ends[0], point])) }
    }

    fn on_line(&self, joint: &Joint) -> Equation {
        let line = self.span(joint.ends);
        let share = self.span([joint.ends[0], joint.point]).dot(line) / line.length_squared();
        let share = if share.is_finite() { share } else { joint.share };
        self.at_share(joint, share, self.way(joint.ends).perp())
    }

    /// A joint keeps its distance from the end of its line that is nearer to the first point.
    fn same_offset(&self, joint: &Joint) -> Equation {
        let [from, to] = joint.ends;
        let distance = |end: usize| self.frame.span([0, end]).length();
        let line = if distance(from) <= distance(to) { [from, to] } else { [to, from] };
        let offset = [line[0], joint.point];
        self.reach(offset, self.way(line), self.frame.span(offset).length())
    }
}
