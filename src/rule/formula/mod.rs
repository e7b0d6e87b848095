//! Formulas: type-checked when a rule loads, and run on the map as it was before the rule.

mod compile;
mod datum;
mod functions;
mod memory;
mod run;

pub(super) use compile::Scope;
pub(super) use datum::Datum;
pub(super) use memory::Memory;
pub(super) use run::{KnownOrientation, Machine};

use super::Node;
use crate::gmap::{OrbitType, Word};

/// A checked formula.
#[derive(Debug)]
pub(super) enum Formula {
    Constant(Datum),
    Parameter(usize),
    /// The dart of a left node in the current row.
    Node(Node),
    /// A `let` of the rule.
    Binding(usize),
    /// The dart of an enclosing `for`, counted from the innermost.
    Variable(usize),
    Neighbor(Box<Formula>, u8),
    /// The value of an embedding, by its place in the library.
    Read(Box<Formula>, usize),
    Call(&'static functions::Function, Vec<Formula>),
    If(Box<[Formula; 3]>),
    Fold(Box<Fold>),
    /// The length of the shortest path between two darts within an orbit.
    Hops(Box<[Formula; 2]>, OrbitType),
    /// The normal of a dart's face that points out of its volume.
    Outward(Box<Formula>),
    /// A field of the frame of a dart's face.
    Frame(Box<Formula>, &'static functions::FrameField),
    /// Something about a list of points, by its place among the lists.
    Points(usize, PointsQuery),
}

#[derive(Debug)]
pub(super) enum PointsQuery {
    Count,
    Keyed(Word),
    /// Counted from 0.
    Numbered(Box<Formula>),
    Sum,
    Mean,
    Min,
    Max,
}

/// One value from the darts of an orbit.
#[derive(Debug)]
pub(super) struct Fold {
    operation: Operation,
    start: Formula,
    orbit_type: OrbitType,
    sample: Sample,
    filter: Option<Formula>,
    body: Formula,
    /// What an empty sum is.
    zero: Datum,
    /// Where to remember results, if they depend on nothing but the orbit.
    memo: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Mean,
    Sum,
    Min,
    Max,
    Any,
    All,
}

/// Which darts of the orbit take part in a fold.
#[derive(Clone, Copy, Debug)]
enum Sample {
    /// One for each orbit of this type.
    Per(OrbitType),
    /// One for each orbit of this embedding.
    PerValue(usize),
}
