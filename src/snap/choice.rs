//! Which of the things near the pointer wins: a point, then a line, then a guide, then the grid.

use glam::{DVec3, dvec2};

use super::cue::{Cue, Snap};
use super::guides::Guide;
use super::nearby::{Line, Nearby, Point, Source};
use super::pointer::{Pointer, REACH};
use super::surface::Surface;
use crate::tolerance;

/// Only the nearest few are tested for being hidden, or for crossing each other.
const MAX_TESTED: usize = 24;
const MAX_ALIGNED: usize = 64;
/// How many points of the screen nearer a midpoint must be than a vertex, to win.
const VERTEX_LEAD: f64 = 4.0;
/// A grid whose lines are closer on the screen than this would leave nothing between its points.
const LEAST_GRID_GAP: f64 = 1.5 * REACH;

/// What is known of the point that is wanted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    /// What it must lie on. Without this it may be anywhere.
    pub surface: Option<Surface>,
    /// The point that a line leads from.
    pub from: Option<DVec3>,
    /// The direction of the line that has led there, or that this point lies on.
    pub heading: Option<DVec3>,
    /// Points to line up with.
    pub earlier: Vec<DVec3>,
    /// Lines to snap to that the model may not show.
    pub lines: Vec<[DVec3; 2]>,
    /// The spacing of the grid, if that is shown.
    pub grid: Option<f64>,
}

impl Context {
    /// Points of a drawing, to snap to. They are also lined up with, unless they are so many that
    /// everything would be in line with one.
    pub fn add_points(&mut self, points: &[DVec3]) {
        self.lines.extend(points.iter().map(|&point| [point; 2]));
        if points.len() <= MAX_ALIGNED {
            self.earlier.extend(points);
        }
    }
}

/// `under` is what the pointer is over, and `shows` tells whether a point of the model can be seen.
/// There is no answer where the pointer is beside the plane, as in the sky.
pub(crate) fn snap(
    nearby: &Nearby,
    under: Surface,
    context: &Context,
    shows: &dyn Fn(DVec3) -> bool,
) -> Option<Snap> {
    let (pointer, surface) = (&nearby.pointer, context.surface.unwrap_or(under));
    let guides = Guide::near(pointer, &surface, context.from, context.heading, &context.earlier);
    let choice = Choice { nearby, pointer, context, surface, guides, shows };
    choice
        .at_point()
        .or_else(|| choice.on_line())
        .or_else(|| choice.on_guide())
        .or_else(|| choice.on_surface())
}

struct Choice<'a> {
    nearby: &'a Nearby,
    pointer: &'a Pointer,
    context: &'a Context,
    surface: Surface,
    guides: Vec<Guide>,
    shows: &'a dyn Fn(DVec3) -> bool,
}

impl Choice<'_> {
    fn is_seen(&self, point: DVec3, source: Source) -> bool {
        !matches!(source, Source::Model(_)) || (self.shows)(point)
    }

    fn is_near(&self, point: DVec3) -> bool {
        self.pointer.miss(point) <= REACH
    }

    fn kept_to_surface(&self, point: DVec3) -> DVec3 {
        self.context.surface.map_or(point, |surface| surface.project(point))
    }

    fn at_point(&self) -> Option<Snap> {
        let rank = |point: &Point| {
            let is_off_plane = self.kept_to_surface(point.position) != point.position;
            let lag = if point.is_midpoint { VERTEX_LEAD } else { 0.0 };
            self.pointer.miss(point.position) + lag + if is_off_plane { REACH } else { 0.0 }
        };
        let mut points = self.nearby.points.clone();
        // The sort is stable, so of two in one place the model's is taken, which can be followed.
        points.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        points.dedup_by(|later, first| {
            let is_seen_alike =
                std::mem::discriminant(&later.source) == std::mem::discriminant(&first.source);
            later.position == first.position && is_seen_alike
        });
        let Point { position, source, is_midpoint } =
            points.into_iter().take(MAX_TESTED).find(|it| self.is_seen(it.position, it.source))?;
        let cue = match source {
            _ if is_midpoint => Cue::Midpoint,
            Source::Reference => Cue::ReferencePoint,
            Source::Model(_) | Source::Drawing => Cue::Vertex,
        };
        let mut snap = Snap::new(self.kept_to_surface(position), cue, self.surface);
        if snap.point != position {
            snap.guides.push((Cue::Aligned, position));
        } else if is_midpoint {
            let is_its_line = |line: &&Line| line.ends[0].midpoint(line.ends[1]) == position;
            snap.along = self.nearby.lines.iter().find(is_its_line).map(Line::direction);
        } else if let Source::Model(vertex) = source {
            snap.vertex = Some(vertex);
        }
        Some(snap)
    }

    /// The nearest first. One that is off the plane counts if it is seen square to it, as the top
    /// of a wall is in a plan.
    fn lines(&self) -> Vec<Line> {
        let miss = |line: &Line| self.pointer.miss(self.pointer.on_segment(line.ends));
        let mut lines = self.nearby.lines.clone();
        lines.sort_by(|a, b| miss(a).total_cmp(&miss(b)));
        lines.truncate(MAX_TESTED);
        lines.retain(|line| self.is_seen(self.pointer.on_segment(line.ends), line.source));
        for line in &mut lines {
            line.ends = line.ends.map(|end| self.kept_to_surface(end));
        }
        lines.retain(|line| line.ends[0] != line.ends[1] && miss(line) <= REACH);
        lines
    }

    fn on_line(&self) -> Option<Snap> {
        let lines = self.lines();
        let line = lines.first()?;
        let cue = if line.source == Source::Reference { Cue::ReferenceLine } else { Cue::Edge };
        let on_line = |point, cue| Snap {
            along: Some(line.direction()),
            ..Snap::new(point, cue, self.surface)
        };
        let own = Guide { start: line.ends[0], direction: line.direction(), cue };
        for other in &lines[1..] {
            if let Some(point) = own.crossing(other.ends[0], other.direction())
                && self.is_near(point)
                && line.spans(point)
                && other.spans(point)
            {
                return Some(on_line(point, Cue::Crossing));
            }
        }
        for guide in &self.guides {
            if let Some(point) = guide.crossing(own.start, own.direction)
                && self.is_near(point)
                && line.spans(point)
            {
                return Some(Snap {
                    guides: vec![(guide.cue, guide.start)],
                    ..on_line(point, cue)
                });
            }
        }
        Some(on_line(line.round_point(self.pointer), cue))
    }

    fn on_guide(&self) -> Option<Snap> {
        let guide = self.guides.first()?;
        let mut snap = Snap::new(guide.point(self.pointer), guide.cue, self.surface);
        snap.guides.push((guide.cue, guide.start));
        let is_square = |heading: DVec3| {
            heading.normalize().dot(guide.direction).abs() < tolerance::SAME_DIRECTION
        };
        if matches!(guide.cue, Cue::Axis(_) | Cue::FaceAxis)
            && self.context.heading.is_some_and(is_square)
        {
            snap.guides.push((Cue::RightAngle, guide.start));
        }
        let crossing = self.guides[1..].iter().find_map(|other| {
            let point = guide.crossing(other.start, other.direction)?;
            self.is_near(point).then_some((point, other))
        });
        if let Some((point, other)) = crossing {
            snap.point = point;
            snap.guides.push((other.cue, other.start));
        } else if let Some(point) = self.grid_point()
            && (point - guide.start).cross(guide.direction) == DVec3::ZERO
        {
            snap.point = point;
            snap.guides.push((Cue::Grid, point));
        }
        Some(snap)
    }

    fn grid_point(&self) -> Option<DVec3> {
        let spacing = self.context.grid.filter(|_| self.surface.is_level())?;
        let free = self.pointer.on_plane(&self.surface.plane)?;
        let steps = (free / spacing).round();
        // As in `Pointer::tidy`.
        let place = if spacing < 1.0 { steps / spacing.recip() } else { steps * spacing };
        let point = self.surface.project(place.with_y(self.surface.plane.origin.y) + 0.0);
        let is_coarse = spacing >= LEAST_GRID_GAP * self.pointer.size_at(point);
        (is_coarse && self.pointer.miss(point) <= 0.7 * REACH).then_some(point)
    }

    fn on_surface(&self) -> Option<Snap> {
        if let Some(point) = self.grid_point() {
            return Some(Snap::new(point, Cue::Grid, self.surface));
        }
        let plane = self.surface.plane;
        let free = self.pointer.on_plane(&plane)?;
        let place = plane.flatten(free);
        let place = dvec2(self.pointer.tidy(place.x, free), self.pointer.tidy(place.y, free));
        let cue = if self.surface.face.is_some() { Cue::Face } else { Cue::Ground };
        Some(Snap::new(plane.lift(place), cue, self.surface))
    }
}

impl Line {
    fn direction(&self) -> DVec3 {
        (self.ends[1] - self.ends[0]).normalize()
    }

    /// For a point of the endless line.
    fn spans(&self, point: DVec3) -> bool {
        (point - self.ends[0]).dot(point - self.ends[1]) <= 0.0
    }

    /// The point under the pointer, a round length from the nearer end.
    fn round_point(&self, pointer: &Pointer) -> DVec3 {
        let point = pointer.on_segment(self.ends);
        let [mut near, mut far] = self.ends;
        if point.distance(far) < point.distance(near) {
            std::mem::swap(&mut near, &mut far);
        }
        near + (far - near).normalize() * pointer.tidy(point.distance(near), point)
    }
}
