//! The program, as people and other programs run it.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod cases;
mod editions;
mod explaining;
mod hypotheses;
mod inferring;
mod jerboa;
mod mesh_reading;
mod mesh_sewing;
mod mesh_writing;
mod meshes;
mod program;
mod rules;
mod safe_writing;
mod saved_files;
