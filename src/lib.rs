//! A 3D modeler whose models are generalized maps, whose operations are graph transformation
//! rules, and whose history can be rewritten.
//!
//! ```
//! use palimpsest::gmap::{Dart, OrbitType};
//! use palimpsest::history::{Evaluation, Specification};
//! use palimpsest::rule::Library;
//!
//! let library = Library::bundled();
//! let mut history = Specification::default();
//! let mut model = Evaluation::new(library.clone());
//! let mut add = |position, rule, darts: &[Dart]| {
//!     let rule = library.operation(rule).unwrap();
//!     history.insert(position, rule, model.names(position, rule, darts).unwrap());
//!     model.update(&history);
//!     model.map().orbits(OrbitType::cell(2, 3)).len()
//! };
//!
//! assert_eq!(add(0, "CreateSquareFace", &[]), 1);
//! assert_eq!(add(1, "ExtrudeIndependentFace", &[Dart::new(0)]), 6);
//! // Split an edge of the square before it is extruded: the prism gains a side.
//! assert_eq!(add(1, "InsertVertexFolded", &[Dart::new(0)]), 7);
//! ```

#![warn(missing_docs)]
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports, reason = "used by the window"))]

// Each layer uses only those above it.
mod cancel;
mod groups;
mod parallel;
mod plane;
mod tolerance;
mod wording;

pub mod gmap;

mod icon;
mod unit;

pub mod rule;

pub mod event;

mod mesh;

pub mod naming;

mod sketch;

mod solid;

mod scene;

mod snap;

mod reference;

mod view;

mod finding;

pub mod history;

mod inspection;

mod inference;

mod objects;

mod sheet;

mod measure;

mod explain;

mod picture;

pub mod format;

mod document;

#[cfg(feature = "gui")]
mod gui;

mod cli;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;

#[doc(hidden)]
pub use cli::run;

// The unit tests share their helpers with the test programs, which know the crate by its name.
#[cfg(test)]
extern crate self as palimpsest;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
