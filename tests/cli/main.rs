//! The program, as people and other programs run it.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod buildings;
mod cases;
mod drawing;
mod editions;
mod explaining;
mod handing_on;
mod hypotheses;
mod inferring;
mod jerboa;
mod measuring;
mod mesh_reading;
mod mesh_sewing;
mod mesh_writing;
mod meshes;
mod plans;
mod program;
mod references;
mod rules;
mod safe_writing;
mod saved_files;
mod sketches;
mod units;
mod warnings;
