//! The outline of a roof: its straight sides, each with what rises from it.

use glam::DVec2;

use super::error::RoofError;
use super::footprint::{Border, Footprint};
use super::skeleton::{self, MovedSide, Side, Skeleton, SkeletonError};
use crate::gmap::Dart;
use crate::solid::shape::signed_area;

/// How many tolerances a corner may be off a straight side, or from the corner before it.
const STRAIGHTNESS: f64 = 8.0;

/// The share of a length that is lost in computing with it.
const ROUNDING: f64 = 1e-14;

/// A side lies opposite the high side of a lean-to if the cosine between their directions is below
/// this. So a triangle with equal sides keeps two slopes.
const OPPOSITE: f64 = -0.45;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rising {
    /// It gains the roof's rise over this run.
    Slope {
        run: f64,
    },
    Gable,
    /// A gable without overhang, since it stands against a wall.
    HighSide,
}

/// A side of the outline. It ends where the next one starts.
#[derive(Clone, Debug)]
pub(super) struct Eave {
    pub start: DVec2,
    /// The edges of the map that it is made for.
    pub darts: Vec<Dart>,
    pub rising: Rising,
}

#[derive(Clone)]
pub(super) struct Eaves<'a> {
    pub footprint: &'a Footprint,
    /// The outer ring is first. The roof lies to the left of each.
    pub rings: Vec<Vec<Eave>>,
}

impl Rising {
    const SLOPE: Self = Self::Slope { run: 1.0 };

    pub fn is_slope(self) -> bool {
        matches!(self, Self::Slope { .. })
    }
}

impl Eave {
    /// Takes in an eave that is in line with it.
    fn absorb(&mut self, other: Self) {
        for dart in other.darts {
            if !self.darts.contains(&dart) {
                self.darts.push(dart);
            }
        }
        if self.rising.is_slope() {
            self.rising = other.rising;
        }
    }
}

impl<'a> Eaves<'a> {
    /// Edges in line with each other are one eave, and all slope.
    pub fn of(footprint: &'a Footprint) -> Result<Self, RoofError> {
        let eave =
            |&Border { start, dart }| Eave { start, darts: vec![dart], rising: Rising::SLOPE };
        let rings = footprint.rings.iter().map(|ring| ring.iter().map(eave).collect());
        Self::straightened(footprint, rings.collect())
    }

    /// In the order in which a skeleton numbers them.
    pub fn all(&self) -> impl Iterator<Item = &Eave> {
        self.rings.iter().flatten()
    }

    pub fn make_gables(&mut self, darts: &[Dart]) -> Result<(), RoofError> {
        for &dart in darts {
            let (ring, at) = self.eave_of(dart)?;
            ring[at].rising = Rising::Gable;
        }
        Ok(())
    }

    /// From each of their ends, the sides become gables up to the first that lies opposite.
    pub fn make_high_sides(&mut self, darts: &[Dart]) -> Result<(), RoofError> {
        for &dart in darts {
            let (ring, at) = self.eave_of(dart)?;
            ring[at].rising = Rising::HighSide;
        }
        for &dart in darts {
            let (ring, high) = self.eave_of(dart)?;
            for way in 0..2 {
                let mut end = neighbours(ring, high)[way];
                while ring[end].rising != Rising::HighSide
                    && direction(ring, high).dot(direction(ring, end)) > OPPOSITE
                {
                    ring[end].rising = Rising::Gable;
                    end = neighbours(ring, end)[way];
                }
            }
        }
        Ok(())
    }

    /// With each side moved outward, or inward by a distance below 0.
    pub fn widened(self, distance: f64) -> Result<Self, RoofError> {
        self.moved(distance, |rising| rising != Rising::HighSide)
    }

    /// What is left within slopes of a thickness.
    pub fn behind_slopes(self, thickness: f64) -> Result<Self, RoofError> {
        self.moved(-thickness, Rising::is_slope).map_err(|error| match error {
            RoofError::NothingLeft | RoofError::Parted => RoofError::TooThick,
            other => other,
        })
    }

    /// Refuses a length so great that rounding it would pass the plan's tolerance.
    pub fn check_length(&self, length: f64) -> Result<(), RoofError> {
        let is_exact = length.abs() * ROUNDING <= self.footprint.tolerance;
        if is_exact { Ok(()) } else { Err(RoofError::TooLarge) }
    }

    fn moved(self, distance: f64, moves: impl Fn(Rising) -> bool) -> Result<Self, RoofError> {
        self.check_length(distance)?;
        let Self { footprint, mut rings } = self;
        if distance.abs() <= STRAIGHTNESS * footprint.tolerance {
            return Ok(Self { footprint, rings });
        }
        // Sides move to their left.
        let turn_round = |rings: &mut Vec<Vec<Eave>>| {
            if distance > 0.0 {
                rings.iter_mut().for_each(|ring| reverse(ring));
            }
        };
        turn_round(&mut rings);
        let sides = sides(&rings, |rising| if moves(rising) { 1.0 } else { 0.0 });
        let moved = skeleton::offset(&sides, distance.abs(), footprint.tolerance)
            .map_err(|error| located(error, footprint))?;
        let sources = rings.concat();
        let eave = |&MovedSide { start, source }| Eave { start, ..sources[source].clone() };
        let mut rings: Vec<_> = moved.iter().map(|ring| ring.iter().map(eave).collect()).collect();
        turn_round(&mut rings);
        rings.sort_by(|a, b| area(b).total_cmp(&area(a)));
        match rings.iter().filter(|ring| area(ring) > 0.0).count() {
            0 => Err(RoofError::NothingLeft),
            1 => Self::straightened(footprint, rings),
            _ => Err(RoofError::Parted),
        }
    }

    pub fn skeleton(&self) -> Result<Skeleton, RoofError> {
        self.skeleton_in_courses(&[])
    }

    pub fn skeleton_in_courses(&self, joints: &[f64]) -> Result<Skeleton, RoofError> {
        let speed = |rising| match rising {
            Rising::Slope { run } => run,
            Rising::Gable | Rising::HighSide => 0.0,
        };
        Skeleton::new(&sides(&self.rings, speed), joints, self.footprint.tolerance)
            .map_err(|error| located(error, self.footprint))
    }

    fn straightened(footprint: &'a Footprint, rings: Vec<Vec<Eave>>) -> Result<Self, RoofError> {
        let straight = |ring| straightened(ring, STRAIGHTNESS * footprint.tolerance);
        let rings: Vec<_> = rings.into_iter().map(straight).collect();
        if rings.is_empty() {
            return Err(RoofError::NothingLeft);
        }
        match rings.iter().find(|ring| ring.len() < 3) {
            Some(ring) => Err(RoofError::NoWidth(footprint.in_space(ring[0].start, 0.0))),
            None => Ok(Self { footprint, rings }),
        }
    }

    /// The ring of the eave that is made for an edge, and its place there.
    fn eave_of(&mut self, dart: Dart) -> Result<(&mut [Eave], usize), RoofError> {
        for ring in &mut self.rings {
            if let Some(at) = ring.iter().position(|eave| eave.darts.contains(&dart)) {
                return Ok((ring, at));
            }
        }
        Err(RoofError::EdgeUnderRoof)
    }
}

/// From the start of an eave to its end.
pub(super) fn span(ring: &[Eave], at: usize) -> DVec2 {
    ring[(at + 1) % ring.len()].start - ring[at].start
}

pub(super) fn direction(ring: &[Eave], at: usize) -> DVec2 {
    span(ring, at).normalize_or_zero()
}

/// The places before and after one.
pub(super) fn neighbours(ring: &[Eave], at: usize) -> [usize; 2] {
    [(at + ring.len() - 1) % ring.len(), (at + 1) % ring.len()]
}

fn area(ring: &[Eave]) -> f64 {
    signed_area(&ring.iter().map(|eave| eave.start).collect::<Vec<_>>())
}

fn reverse(ring: &mut [Eave]) {
    let ends: Vec<_> = (0..ring.len()).map(|at| ring[(at + 1) % ring.len()].start).collect();
    for (eave, end) in ring.iter_mut().zip(ends) {
        eave.start = end;
    }
    ring.reverse();
}

/// Joins each eave to the one before it where there is no corner between them.
fn straightened(mut ring: Vec<Eave>, tolerance: f64) -> Vec<Eave> {
    // A corner that is furthest out is a true one, so nothing need be joined across the start.
    let centre = ring[0].start;
    let reach = |at: &usize| ring[*at].start.distance_squared(centre);
    let furthest = (0..ring.len()).max_by(|a, b| reach(a).total_cmp(&reach(b)));
    ring.rotate_left(furthest.unwrap_or(0));
    let ends: Vec<_> = (0..ring.len()).map(|at| ring[(at + 1) % ring.len()].start).collect();
    let mut joined: Vec<Eave> = Vec::with_capacity(ring.len());
    for (eave, end) in ring.into_iter().zip(ends) {
        let goes_on = |last: &&mut Eave| {
            let (before, after) = (eave.start - last.start, end - eave.start);
            let is_short = before.length().min(after.length()) <= tolerance;
            let is_in_line = before.perp_dot(after).abs() <= tolerance * last.start.distance(end);
            is_short || (is_in_line && before.dot(after) > 0.0)
        };
        match joined.last_mut().filter(goes_on) {
            Some(last) => last.absorb(eave),
            None => joined.push(eave),
        }
    }
    joined
}

fn sides(rings: &[Vec<Eave>], speed: impl Fn(Rising) -> f64) -> Vec<Vec<Side>> {
    let side = |eave: &Eave| Side { start: eave.start, speed: speed(eave.rising) };
    rings.iter().map(|ring| ring.iter().map(side).collect()).collect()
}

fn located(error: SkeletonError, footprint: &Footprint) -> RoofError {
    let place = |point| footprint.in_space(point, 0.0);
    match error {
        SkeletonError::TooManySides => RoofError::TooManySides,
        SkeletonError::Degenerate(point) => RoofError::NoWidth(place(point)),
        SkeletonError::Crossing(point) => RoofError::Crossing(place(point)),
        SkeletonError::Unreached(point) => RoofError::OnlyGables(place(point)),
        SkeletonError::Undecided(point) => RoofError::Undecided(place(point)),
    }
}
