//! Counts of cells and events, for the status bar and the charts.

use rustc_hash::FxHashSet;

use crate::cancel::Cancel;
use crate::event::Event;
use crate::gmap::{GMap, OrbitType};
use crate::history::Evaluation;
use crate::naming::StepId;

const CELLS: [OrbitType; 4] =
    [OrbitType::VERTEX, OrbitType::EDGE, OrbitType::FACE, OrbitType::VOLUME];

/// One step of the charts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StepFigures {
    pub id: StepId,
    /// Vertices, edges, faces and volumes after the step.
    pub cells: [usize; 4],
    /// How often each event happened to those cells.
    pub events: [usize; 6],
    pub milliseconds: f64,
}

/// Darts, vertices, edges, faces and volumes.
pub(super) fn cell_counts(map: &GMap, stop: &Cancel) -> Option<[usize; 5]> {
    let mut counts = [map.dart_count(); 5];
    for (count, cell) in counts[1..].iter_mut().zip(CELLS) {
        *count = map.orbit_count_until(cell, || stop.is_asked())?;
    }
    Some(counts)
}

/// Cells are counted from the events, so a long history of local steps costs no more than those.
pub(super) fn step_figures(evaluation: &Evaluation, stop: &Cancel) -> Option<Vec<StepFigures>> {
    let mut cells = [0; 4];
    let mut figures = Vec::new();
    for (position, report) in evaluation.reports().iter().enumerate() {
        let mut events = [0; 6];
        for time in evaluation.past().span(position) {
            for (count, cell) in cells.iter_mut().zip(CELLS) {
                if stop.is_asked() {
                    return None;
                }
                let log = evaluation.events_at(time, cell);
                let before: FxHashSet<_> = log.iter().flat_map(|entry| &entry.before).collect();
                let after: FxHashSet<_> = log.iter().flat_map(|entry| &entry.after).collect();
                *count = *count + after.len() - before.len();
                for occurrence in &log {
                    events[occurrence.event as usize] += 1;
                }
            }
        }
        events[Event::NoEffect as usize] = 0;
        figures.push(StepFigures {
            id: evaluation.steps()[position].id(),
            cells,
            events,
            milliseconds: report.duration.as_secs_f64() * 1000.0,
        });
    }
    Some(figures)
}
