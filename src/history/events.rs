//! The event logs of steps, worked out on demand.

use super::Evaluation;
use crate::event::{Occurrence, Transformation};
use crate::gmap::OrbitType;

impl Evaluation {
    /// What the step at a position did to the orbits of a type: a log for each application.
    /// Orbits that it did not match are left out. Labels beyond the map's dimension are ignored.
    pub fn events(&self, position: usize, orbit_type: OrbitType) -> Vec<Vec<Occurrence>> {
        let times = self.past.span(position.min(self.reports.len()));
        times.map(|time| self.events_at(time, orbit_type)).collect()
    }

    pub(crate) fn events_at(&self, time: usize, orbit_type: OrbitType) -> Vec<Occurrence> {
        let done = &self.past.applications()[time];
        let (before, after) = (self.moment(time), self.moment(time + 1));
        let transformation =
            Transformation { board: &done.board, rewrite: &done.rewrite, before, after };
        transformation.log(orbit_type.intersection(done.board.pattern().all_labels()))
    }
}
