//! Volumes and areas, in which no overlap is counted twice, and the floors of rooms.

mod cells;
mod quantities;
mod rooms;
mod union;

pub(crate) use cells::Size;
pub(crate) use quantities::{Amount, Quantities};
