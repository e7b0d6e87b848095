//! Walls along the lines of a plan. Their roles are part of the saved format.
//!
//! | Role | Made for | Is |
//! |---|---|---|
//! | `left`, `right` | a line | a side, as seen along the line |
//! | `facade` | a line | also that side, if it looks away from the plan's regions |
//! | `start`, `end` | a line | a free end |
//! | `joint` | a line | what shows of an end that meets another wall |
//! | `wall_top`, `wall_foot` | all the lines that hang together | the top and the bottom |

use glam::DVec2;

use super::error::BuildingError;
use super::joints::{self, Arm, LONGEST_MITRE};
use super::prisms::{Cap, Ring, combine, in_space, pieces, prism, union};
use crate::gmap::{OrbitType, crosses_ray};
use crate::rule::Effort;
use crate::solid::boolean::Boolean;
use crate::solid::shape::{Extent, turn_order};
use crate::solid::tool::{Anchor, Label, Tool};
use crate::tolerance;

pub(crate) const FACADE: &str = "facade";
pub(crate) const WALL_TOP: &str = "wall_top";
const WALL_FOOT: &str = "wall_foot";
const JOINT: &str = "joint";

/// Lines that meet only at their ends, on a level plane.
pub(crate) struct Plan {
    pub level: f64,
    pub points: Vec<DVec2>,
    pub lines: Vec<Line>,
    /// What the lines enclose, each as its loops. The outer one is first, and counterclockwise.
    pub regions: Vec<Vec<Vec<DVec2>>>,
}

pub(crate) struct Line {
    pub ends: [usize; 2],
    /// Whether there is a region to its left, and to its right.
    pub has_region: [bool; 2],
    /// The edges of the map that it is.
    pub anchor: Anchor,
}

/// Where walls stand on their lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// Of the outline. Other lines are centred, here and for `Outside`.
    Inside,
    Centered,
    Outside,
    /// Of every line, as seen along it.
    Left,
    Right,
}

pub(crate) struct Walls<'a> {
    pub plan: &'a Plan,
    pub height: f64,
    pub thickness: f64,
    /// That of the lines with a region on both sides.
    pub partition_thickness: f64,
    pub side: Side,
    /// The borders of the walls that are there already, which lie to their left.
    pub neighbours: &'a [[DVec2; 2]],
}

/// An end of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
struct End {
    line: usize,
    /// 0 at its start, and else 1.
    which: usize,
}

impl Plan {
    /// Whether a point lies in a region.
    pub fn encloses(&self, point: DVec2) -> bool {
        let crossings = |ring: &Vec<DVec2>| {
            let sides = ring.iter().zip(ring.iter().cycle().skip(1));
            sides.filter(|&(&from, &to)| crosses_ray(from - point, to - point)).count()
        };
        self.regions.iter().any(|loops| loops.iter().map(crossings).sum::<usize>() % 2 == 1)
    }

    /// A box around its level that holds the foot of any walls of a thickness.
    pub fn reach(&self, thickness: f64) -> Extent {
        let ends = self.lines.iter().flat_map(|line| line.ends);
        let points = ends.map(|end| in_space(self.points[end], self.level));
        Extent::of(points).grown((LONGEST_MITRE + 1.0) * thickness)
    }
}

impl Line {
    fn is_of_outline(&self) -> bool {
        self.has_region[0] != self.has_region[1]
    }

    fn label(&self, role: &str) -> Label {
        self.anchor.label(role)
    }
}

impl Walls<'_> {
    /// A solid for each group of walls that hang together.
    pub fn solids(&self, effort: &Effort) -> Result<Vec<Tool>, BuildingError> {
        let plan = self.plan;
        if self.thickness.min(self.partition_thickness) <= self.least_size() {
            return Err(BuildingError::TooThin);
        }
        let joints = self.joints();
        let (mut within, mut beyond) = (Vec::new(), Vec::new());
        for (number, line) in plan.lines.iter().enumerate() {
            let caps = [(0.0, WALL_FOOT), (self.height, WALL_TOP)]
                .map(|(height, role)| Cap { level: plan.level + height, label: line.label(role) });
            let wall = prism(&[self.outline_of(number, &joints)], caps)?;
            let is_within =
                if line.is_of_outline() { self.side == Side::Inside } else { line.has_region[0] };
            if is_within { within.push(wall) } else { beyond.push(wall) }
        }
        let (mut within, mut beyond) = (union(within, effort)?, union(beyond, effort)?);
        if matches!(self.side, Side::Inside | Side::Outside) {
            // At sharp corners and short sides, a wall would otherwise reach across the outline.
            let enclosed = self.enclosed(effort)?;
            within = combine(within, Boolean::Intersect, enclosed.clone(), effort)?;
            beyond = combine(beyond, Boolean::Subtract, enclosed, effort)?;
        }
        let mut solids = pieces(combine(within, Boolean::Union, beyond, effort)?)?;
        solids.iter_mut().flat_map(|solid| &mut solid.labels).for_each(simplify);
        Ok(solids)
    }

    fn least_size(&self) -> f64 {
        let sizes = self.plan.points.iter().map(|point| point.abs().max_element());
        tolerance::least_size(sizes.fold(0.0, f64::max))
    }

    /// For each point, the ends of lines that are there, in counterclockwise order.
    fn joints(&self) -> Vec<Vec<End>> {
        let mut joints = vec![Vec::new(); self.plan.points.len()];
        for (line, Line { ends, .. }) in self.plan.lines.iter().enumerate() {
            (0..2).for_each(|which| joints[ends[which]].push(End { line, which }));
        }
        let angle = |&end: &End| turn_order(self.arm(end).direction);
        joints.iter_mut().for_each(|ends| ends.sort_by(|a, b| angle(a).total_cmp(&angle(b))));
        joints
    }

    fn arm(&self, End { line, which }: End) -> Arm {
        let line = &self.plan.lines[line];
        let [from, to] = [which, 1 - which].map(|end| self.plan.points[line.ends[end]]);
        let is_partition = line.has_region == [true; 2];
        let thickness = if is_partition { self.partition_thickness } else { self.thickness };
        let share_on_left = match self.side {
            Side::Left => 1.0,
            Side::Right => 0.0,
            Side::Inside if line.is_of_outline() => f64::from(line.has_region[0]),
            Side::Outside if line.is_of_outline() => f64::from(line.has_region[1]),
            _ => 0.5,
        };
        let mut widths = [share_on_left, 1.0 - share_on_left].map(|share| share * thickness);
        widths.rotate_left(which);
        Arm { direction: (to - from).normalize(), length: from.distance(to), widths }
    }

    /// Counterclockwise: across its start, along its right, across its end, and back along its left.
    fn outline_of(&self, number: usize, joints: &[Vec<End>]) -> Ring {
        let (line, mut ring) = (&self.plan.lines[number], Ring::new());
        for (which, (free_end, side)) in [("start", "right"), ("end", "left")].iter().enumerate() {
            let point = self.plan.points[line.ends[which]];
            let (end, others) = (End { line: number, which }, &joints[line.ends[which]]);
            let (corners, is_free) = self.corners_of(end, point, others);
            let across = line.label(if is_free { free_end } else { JOINT });
            ring.extend(corners.into_iter().map(|corner| (point + corner, vec![across.clone()])));
            let is_facade = line.is_of_outline() && line.has_region[which];
            let roles = [*side].into_iter().chain(is_facade.then_some(FACADE));
            if let Some((_, labels)) = ring.last_mut() {
                *labels = roles.map(|role| line.label(role)).collect();
            }
        }
        ring
    }

    /// The corners of an end from its left side to its right, measured from its point, and whether
    /// it meets nothing.
    fn corners_of(&self, end: End, point: DVec2, joint: &[End]) -> (Vec<DVec2>, bool) {
        let (arm, is_of_outline) =
            (self.arm(end), |it: End| self.plan.lines[it.line].is_of_outline());
        // The corners of the outer wall are the same whatever partitions run into them.
        let mut around = joint.to_vec();
        around.retain(|&other| is_of_outline(other) || !is_of_outline(end));
        let own = around.iter().position(|&other| other == end).unwrap_or(0);
        around.rotate_left(own);
        if let (Some(&next), Some(&previous)) = (around.get(1), around.last()) {
            let [left, _] = joints::corners_between(arm, self.arm(next));
            let [_, right] = joints::corners_between(self.arm(previous), arm);
            let corners = left.into_iter().chain([DVec2::ZERO]).chain(right.into_iter().rev());
            return (corners.collect(), false);
        }
        let borders: Vec<_> =
            self.neighbours.iter().map(|border| border.map(|corner| corner - point)).collect();
        let slack = tolerance::least_size(point.abs().max_element());
        match joints::corners_against(arm, &borders, slack) {
            Some(corners) => (corners.into(), false),
            None => {
                let sideways = arm.direction.perp();
                (vec![sideways * arm.widths[0], -sideways * arm.widths[1]], true)
            }
        }
    }

    /// A prism on all the regions, which reaches beyond the walls at both ends.
    fn enclosed(&self, effort: &Effort) -> Result<Tool, BuildingError> {
        let Some(line) = self.plan.lines.first() else { return Ok(Tool::default()) };
        let label = line.label(JOINT);
        let caps = [-self.height, 2.0 * self.height]
            .map(|height| Cap { level: self.plan.level + height, label: label.clone() });
        let ring = |corners: &Vec<DVec2>| -> Ring {
            corners.iter().map(|&corner| (corner, vec![label.clone()])).collect()
        };
        let on_region = |loops: &Vec<Vec<DVec2>>| {
            prism(&loops.iter().map(ring).collect::<Vec<_>>(), caps.clone())
        };
        let reach = self.plan.reach(self.thickness.max(self.partition_thickness));
        let is_near = |loops: &&Vec<Vec<DVec2>>| {
            Extent::of(loops[0].iter().map(|&it| in_space(it, self.plan.level))).meets(&reach)
        };
        let prisms =
            self.plan.regions.iter().filter(is_near).map(on_region).collect::<Result<_, _>>()?;
        Ok(union(prisms, effort)?)
    }
}

/// A joint that is flush with a side is only that side, and the tops of all lines are one top.
fn simplify(labels: &mut Vec<Label>) {
    if labels.iter().any(|label| label.role() != Some(JOINT)) {
        labels.retain(|label| label.role() != Some(JOINT));
    }
    let Some(role @ (WALL_TOP | WALL_FOOT)) = labels[0].role() else { return };
    let mut darts: Vec<_> = labels.iter().flat_map(Label::darts).copied().collect();
    darts.sort_unstable();
    *labels = vec![Anchor::new(&darts, OrbitType::of(&[0])).label(role)];
}
