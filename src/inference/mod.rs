//! Making a rule from an example, after "Inferring topological operations on generalized maps" by
//! Pascual, Belhaouari, Arnould and Le Gall (2022). `docs/inference.md` describes the method.
//!
//! An [`Example`] is a map before and after some steps. Folding it along an orbit type gives the two
//! graphs of a rule, and fitting gives its formulas. The text is then loaded and applied like any
//! other rule's, so what an [`Inferred`] rule says of itself has been measured.

// Each module uses only those above it.
mod refusal;

mod example;

mod folding;

mod formulas;

mod writing;

mod trial;

mod samples;

mod inferred;

#[cfg(test)]
mod tests;

pub(crate) use self::example::Example;
pub(crate) use self::inferred::{Inferred, infer, infer_all};
pub(crate) use self::refusal::Refusal;
pub(crate) use self::samples::Samples;
pub(crate) use self::writing::{RuleName, provenance};
