//! Measuring between snapped points: two give a distance, and a third the angle at the second.

use crate::document::error::DocumentError;
use crate::document::facade::{Document, TapePoint};
use crate::objects::{Direction, Gauge};
use crate::scene::Probe;
use crate::snap::{Context, Snap};
use crate::tolerance;

#[derive(Default)]
pub(crate) struct Tape {
    points: Vec<TapePoint>,
}

impl Tape {
    pub fn points(&self) -> &[TapePoint] {
        &self.points
    }

    /// Where the next click would go.
    pub fn aim(&self, document: &Document, probe: &Probe, grid: Option<f64>) -> Option<Snap> {
        let from = self.points.last().filter(|_| self.points.len() < 3).map(|point| point.at);
        document.snap(probe, &Context { from, grid, ..Context::default() })
    }

    /// A point after an angle begins a new measurement, and one on the last point is passed over.
    pub fn put(&mut self, snap: &Snap) {
        if self.points.len() == 3 {
            self.points.clear();
        }
        if self.is_apart(snap) {
            self.points.push(TapePoint { at: snap.point, vertex: snap.vertex });
        }
    }

    pub fn take_back(&mut self) {
        self.points.pop();
    }

    /// What the points measure.
    pub fn gauge(&self) -> Option<Gauge> {
        gauge_of(self.points.iter().map(|point| point.at).collect())
    }

    /// What they would measure with one more.
    pub fn gauge_to(&self, snap: &Snap) -> Option<Gauge> {
        let points = self.points.iter().map(|point| point.at).chain([snap.point]);
        gauge_of(points.collect()).filter(|_| self.is_apart(snap))
    }

    /// Adds a step for what the points measure, and starts anew.
    pub fn keep(&mut self, document: &mut Document) -> Result<(), DocumentError> {
        document.keep_dimension(&self.points)?;
        self.points.clear();
        Ok(())
    }

    fn is_apart(&self, snap: &Snap) -> bool {
        self.points.last().is_none_or(|last| last.at.distance(snap.point) > tolerance::SAME_PLACE)
    }
}

fn gauge_of(points: Vec<glam::DVec3>) -> Option<Gauge> {
    match points[..] {
        [start, end] => Some(Gauge::Distance([start, end], Direction::Straight)),
        [start, corner, end] => Some(Gauge::Angle([start, corner, end])),
        _ => None,
    }
}
