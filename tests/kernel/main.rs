//! The kernel, through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod architecture;
mod operations;
