//! The rings that the sides of a plan form as they move.
//!
//! Every event is dealt with in one way. The corners at its place end there, the edges through it
//! are cut, and the loose ends are joined in their order around it.

use std::collections::BinaryHeap;

use glam::{DVec2, DVec3};

use super::corner::{Corner, Motion, motion_between};
use super::events::{Change, Event, MovingEdge};
use super::plan::Plan;
use super::{MovedSide, SkeletonError};
use crate::solid::shape::turn_order;

/// No plan needs this many nodes for each of its sides, unless rounding has made it go in circles.
const MOST_NODES_PER_SIDE: usize = 16;

/// The way that a corner has gone, with the sides whose faces are to its left and right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    pub left: usize,
    pub right: usize,
}

/// A stretch of the wavefront through the place of an event, by the corners beyond its two ends.
#[derive(Clone, Copy)]
struct Passage {
    from: usize,
    to: usize,
}

pub(super) struct Wavefront<'a> {
    plan: &'a Plan,
    tolerance: f64,
    now: f64,
    corners: Vec<Corner>,
    /// The corners that are not gone.
    present: Vec<usize>,
    events: BinaryHeap<Event>,
    nodes: Vec<DVec3>,
    arcs: Vec<Arc>,
}

impl<'a> Wavefront<'a> {
    pub fn new(plan: &'a Plan, tolerance: f64) -> Self {
        let corners = plan.lines.iter().enumerate().map(|(side, line)| Corner {
            node: side,
            start: line.start,
            start_time: 0.0,
            velocity: DVec2::ZERO,
            motion: Motion::Convex,
            side_before: line.previous,
            side_after: side,
            previous: line.previous,
            next: line.next,
            is_gone: false,
        });
        let mut wavefront = Self {
            plan,
            tolerance,
            now: 0.0,
            corners: corners.collect(),
            present: Vec::new(),
            events: BinaryHeap::new(),
            nodes: plan.lines.iter().map(|line| line.start.extend(0.0)).collect(),
            arcs: Vec::new(),
        };
        wavefront.set_out(0);
        wavefront
    }

    /// Deals with all events up to a time, and those at it.
    pub fn advance_to(&mut self, end: f64) -> Result<(), SkeletonError> {
        while !self.present.is_empty()
            && let Some(event) = self.events.pop()
            && event.time <= end + 4.0 * self.tolerance
        {
            if self.nodes.len() > MOST_NODES_PER_SIDE * self.plan.lines.len() {
                return Err(SkeletonError::Undecided(self.start_in_plan(self.present[0])));
            }
            if self.is_due(event.change) {
                self.handle(event);
            }
        }
        Ok(())
    }

    /// The nodes and arcs, once nothing is left of the wavefront.
    pub fn finish(self) -> Result<(Vec<DVec3>, Vec<Arc>), SkeletonError> {
        let Some(&left) = self.present.first() else { return Ok((self.nodes, self.arcs)) };
        let place = self.start_in_plan(left);
        let is_still = |&corner: &usize| self.edge_after(corner).line.speed == 0.0;
        if self.present.iter().all(is_still) {
            Err(SkeletonError::Unreached(place))
        } else {
            Err(SkeletonError::Undecided(place))
        }
    }

    /// The wavefront must have advanced to that time.
    pub fn rings_at(&self, time: f64) -> Result<Vec<Vec<MovedSide>>, SkeletonError> {
        let mut is_seen = vec![false; self.corners.len()];
        let mut rings = Vec::new();
        for &first in &self.present {
            let (mut ring, mut corner) = (Vec::new(), first);
            while !std::mem::replace(&mut is_seen[corner], true) {
                let MovingEdge { from, to, line, .. } = self.edge_after(corner);
                let start = from.at(time) + self.plan.origin;
                if line.direction.dot(to.at(time) - from.at(time)) <= 0.0 {
                    return Err(SkeletonError::Undecided(start));
                }
                ring.push(MovedSide { start, source: from.side_after });
                corner = from.next;
            }
            if !ring.is_empty() {
                rings.push(ring);
            }
        }
        Ok(rings)
    }

    fn start_in_plan(&self, corner: usize) -> DVec2 {
        self.corners[corner].start + self.plan.origin
    }

    fn position(&self, corner: usize) -> DVec2 {
        self.corners[corner].at(self.now)
    }

    fn edge_after(&self, corner: usize) -> MovingEdge<'_> {
        let from = &self.corners[corner];
        let line = &self.plan.lines[from.side_after];
        MovingEdge { from, to: &self.corners[from.next], line, now: self.now }
    }

    /// Whether all that a change is about is still there.
    fn is_due(&self, change: Change) -> bool {
        let is_there = |corner: usize| !self.corners[corner].is_gone;
        let is_edge = |[from, to]: [usize; 2]| is_there(from) && self.corners[from].next == to;
        match change {
            Change::Jump { corner } => is_there(corner),
            Change::Collapse { edge } => is_edge(edge),
            Change::Split { corner, edge } => is_there(corner) && is_edge(edge),
        }
    }

    fn handle(&mut self, Event { time, change }: Event) {
        match change {
            Change::Jump { corner } => {
                let goal = self.goal_of_jump(corner);
                self.meet(self.position(goal), vec![corner, goal], None);
            }
            Change::Collapse { edge: [from, to] } => {
                self.now = self.now.max(time);
                // An error in the time moves the slower end less.
                let speed = |corner: usize| self.corners[corner].velocity.length_squared();
                let slower = if speed(from) <= speed(to) { from } else { to };
                self.meet(self.position(slower), vec![from, to], None);
            }
            Change::Split { corner, edge: [from, _] } => {
                self.now = self.now.max(time);
                self.meet(self.position(corner), vec![corner], Some(from));
            }
        }
    }

    fn goal_of_jump(&self, corner: usize) -> usize {
        let Corner { start, previous, next, side_before, side_after, motion, .. } =
            self.corners[corner];
        let speed = |side: usize| self.plan.lines[side].speed;
        let goes_back = match motion {
            Motion::Overtaking => speed(side_before) < speed(side_after),
            _ => start.distance(self.position(previous)) < start.distance(self.position(next)),
        };
        if goes_back { previous } else { next }
    }

    /// Rejoins all that is at a place. The corners in `ending` are there whatever rounding says,
    /// and so is the edge after the corner `struck`.
    fn meet(&mut self, place: DVec2, mut ending: Vec<usize>, struck: Option<usize>) {
        let is_here = |&corner: &usize| {
            self.position(corner).distance_squared(place) <= self.tolerance * self.tolerance
        };
        ending.extend(self.present.iter().copied().filter(is_here));
        let node = self.nodes.len();
        self.nodes.push(place.extend(self.now));
        for &corner in &ending {
            let corner = &mut self.corners[corner];
            if !std::mem::replace(&mut corner.is_gone, true) {
                let (left, right) = (corner.side_before, corner.side_after);
                self.arcs.push(Arc { from: corner.node, to: node, left, right });
            }
        }
        self.present.retain(|&corner| !self.corners[corner].is_gone);

        let passages = self.passages(place, struck);
        let first_new = self.corners.len();
        for (at, leaving) in passages.iter().enumerate() {
            let (previous, next) = (passages[(at + 1) % passages.len()].from, leaving.to);
            let new = self.corners.len();
            self.corners.push(Corner {
                node,
                start: place,
                start_time: self.now,
                velocity: DVec2::ZERO,
                motion: Motion::Convex,
                side_before: self.corners[previous].side_after,
                side_after: self.corners[next].side_before,
                previous,
                next,
                is_gone: false,
            });
            self.corners[previous].next = new;
            self.corners[next].previous = new;
        }
        self.set_out(first_new);
    }

    /// The stretches through a place whose corners have just gone, counterclockwise around it.
    fn passages(&self, place: DVec2, struck: Option<usize>) -> Vec<Passage> {
        let mut passages = Vec::new();
        for &from in &self.present {
            let mut to = self.corners[from].next;
            if self.corners[to].is_gone || struck == Some(from) || self.runs_through(from, place) {
                while self.corners[to].is_gone {
                    to = self.corners[to].next;
                }
                passages.push(Passage { from, to });
            }
        }
        let order = |passage: &Passage| turn_order(-self.edge_after(passage.from).line.direction);
        passages.sort_by(|a, b| order(a).total_cmp(&order(b)));
        passages
    }

    fn runs_through(&self, corner: usize, place: DVec2) -> bool {
        let MovingEdge { from, to, line, now } = self.edge_after(corner);
        let past = |end: &Corner| line.direction.dot(place - end.at(now));
        line.lead(place, now).abs() <= self.tolerance && past(from) > 0.0 && past(to) < 0.0
    }

    /// Sets the corners from a number on in motion, and foresees their events.
    fn set_out(&mut self, first_new: usize) {
        let new = first_new..self.corners.len();
        for number in new.clone() {
            let corner = self.corners[number];
            let lines = [corner.side_before, corner.side_after].map(|side| &self.plan.lines[side]);
            let lengths =
                [corner.previous, corner.next].map(|end| corner.start.distance(self.position(end)));
            let (mut motion, mut velocity) = motion_between(lines, lengths, self.tolerance);
            if corner.previous == corner.next {
                (motion, velocity) = (Motion::Needle, DVec2::ZERO);
            }
            self.corners[number] = Corner { motion, velocity, ..corner };
        }
        let old_count = self.present.len();
        self.present.extend(new.clone());

        let mut events = std::mem::take(&mut self.events);
        let is_reflex = |&corner: &usize| self.corners[corner].motion == Motion::Reflex;
        let reflex: Vec<_> = self.present.iter().copied().filter(is_reflex).collect();
        for corner in new {
            let Corner { previous, motion, .. } = self.corners[corner];
            let change = Change::Jump { corner };
            match motion {
                Motion::Convex => {}
                Motion::Reflex => {
                    let old = self.present[..old_count].iter();
                    let unchanged = old.filter(|&&from| self.corners[from].next < first_new);
                    events.extend(unchanged.filter_map(|&from| self.split(corner, from)));
                }
                Motion::Needle => events.push(Event { time: f64::NEG_INFINITY, change }),
                // Something else may end the slower edge at this very time, and that comes first.
                Motion::Overtaking => {
                    events.push(Event { time: self.now + self.tolerance, change })
                }
            }
            let before = (previous < first_new).then_some(previous);
            for from in before.into_iter().chain([corner]) {
                events.extend(self.collapse(from));
                events.extend(reflex.iter().filter_map(|&other| self.split(other, from)));
            }
        }
        self.events = events;
    }

    fn collapse(&self, from: usize) -> Option<Event> {
        let time = self.edge_after(from).collapse_time()?;
        Some(Event { time, change: Change::Collapse { edge: [from, self.corners[from].next] } })
    }

    fn split(&self, corner: usize, from: usize) -> Option<Event> {
        let time = self.edge_after(from).split_time(&self.corners[corner], self.tolerance)?;
        let edge = [from, self.corners[from].next];
        Some(Event { time, change: Change::Split { corner, edge } })
    }
}
