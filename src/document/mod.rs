//! What the user has open: a specification with its undo, a selection, and the models that
//! background threads keep in step with them. Nothing here knows of a window.
//!
//! Each folder owns one part of that state, and its fields are private to it. Only [`facade`]
//! knows all the parts: it passes a front end's requests on, and tells each part what the others
//! have changed.

// Each part uses only those above it.
mod background;
mod error;
mod examples;
mod rules;
mod sketching;

mod loading;
mod selection;
mod timeline;

mod evaluator;

mod analysis;

mod facade;

mod autosave;
mod tools;

#[cfg(test)]
mod tests;

pub(crate) use self::analysis::{Comparison, SheetPreview, StepFigures};
pub(crate) use self::autosave::{Autosave, Recovered};
pub(crate) use self::background::{Task, Waker};
pub(crate) use self::evaluator::{Outcome, Preview, Stage, certainty_color};
pub(crate) use self::examples::EXAMPLES;
pub(crate) use self::facade::{
    Document, Failure, Fault, Foldings, Offer, Publication, RuleSearch, UpgradeProposal,
};
pub(crate) use self::rules::{Draft, RuleFolders};
pub(crate) use self::selection::{Mode, Pick};
pub(crate) use self::sketching::{SketchPart, SketchSpot, SketchView};
pub(crate) use self::tools::{
    Amount, Backdrop, Band, Field, Pencil, Placer, Pull, StrokeKind, Tape,
};
