//! The event logs of applications.

use crate::event::{Occurrence, Transformation};
use crate::gmap::OrbitType;
use crate::history::recording::Recording;

/// What the application at a time did to the orbits of a type.
pub(in crate::history) fn event_log(
    recording: &Recording,
    time: usize,
    orbit_type: OrbitType,
) -> Vec<Occurrence> {
    let application = &recording.past().applications()[time];
    let transformation = Transformation {
        board: &application.board,
        rewrite: &application.rewrite,
        before: recording.moment(time),
        after: recording.moment(time + 1),
        survives: &|dart| recording.moment(time + 1).contains(dart),
    };
    transformation.log(orbit_type.intersection(application.board.pattern().all_labels()))
}
