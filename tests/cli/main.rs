//! The program, as people and other programs run it.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod cases;
mod explaining;
mod hypotheses;
mod meshes;
mod program;
mod rules;
mod saved_files;
