//! Volumes and areas, in which no overlap is counted twice, and the floors of rooms.

mod quantities;
mod rooms;
mod union;

pub(crate) use quantities::{Amount, MeasureError, Quantities};
