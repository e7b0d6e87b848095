//! The kernel, through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod architecture;
mod boolean_names;
mod booleans;
mod building;
mod carving;
mod dimensions;
mod editions;
mod events;
mod following;
mod geometry;
mod language;
mod operations;
mod papers;
mod parameters;
mod piercing;
mod placements;
mod properties;
mod reuse;
mod roofs;
mod scripts;
mod villa;
mod walls;
