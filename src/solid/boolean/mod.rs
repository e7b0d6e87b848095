//! Booleans on polyhedra.
//!
//! 1. `points`: points within the tolerance of one another become one.
//! 2. `contacts`: each pair of faces tells where it meets, as segments between such points.
//! 3. `fragments`: those segments part the faces.
//! 4. `places`: each fragment is inside the other operand, outside it, or on one of its faces.
//! 5. `stitching`: the fragments that the operation keeps are joined edge to edge.
//! 6. `faces`: flush fragments become whole faces.
//! 7. `check`: the faces that were cut pass through no others.
//!
//! After step 2, points are only compared by their numbers. If rounding has made two decisions
//! contradict each other, step 5 or 7 fails, and there is no result.

mod check;
mod contacts;
mod faces;
mod fragments;
mod places;
mod points;
mod stitching;

use glam::DVec3;

use self::contacts::Contacts;
use self::fragments::Fragment;
use self::places::Place;
use self::points::Operands;
use super::shape::{Face, Polyhedron, Ray};
use crate::tolerance;

/// A face is about as much work as this many rows of a rule, in deciding whether to use all cores.
pub(super) const WORK_PER_FACE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Boolean {
    Union,
    Subtract,
    Intersect,
    /// The difference and the intersection, not joined.
    Split,
    /// Parts the solid's faces by those of the tool, which lie on them and need not be closed.
    Imprint,
}

/// Decisions about this place contradict each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Undecided(pub DVec3);

pub(crate) struct Task<'a> {
    pub boolean: Boolean,
    /// At least all the faces of the solid that reach into the tool's extent.
    pub solid: &'a Polyhedron,
    pub tool: &'a Polyhedron,
    /// Whether a ray pierces the whole solid an odd number of times, unless it grazes an edge.
    pub solid_parity: &'a dyn Fn(Ray) -> Option<bool>,
    /// Whether a face of the solid and one of the tool may become one.
    pub may_merge: &'a dyn Fn(usize, usize) -> bool,
}

/// Faces of the operands are numbered in one row, those of the solid first.
pub(crate) struct Outcome {
    /// Those of the solid, those of the tool, and then the new ones.
    pub points: Vec<DVec3>,
    /// What takes the place of the tool and of the replaced faces. An edge between one of these
    /// and a face that stays has the id that it had.
    pub faces: Vec<NewFace>,
    /// For each face of the solid, whether it is gone or given anew.
    pub is_replaced: Vec<bool>,
    /// Whether the operands share volume or area.
    pub overlaps: bool,
}

pub(crate) struct NewFace {
    pub face: Face,
    /// The faces that it lies in, in rising order.
    pub sources: Vec<usize>,
    pub alongs: Vec<Along>,
    /// Where it is merged, the fragments that a subtracted tool has left, each with its face. The
    /// rest of such a face may lie against the solid, and has made nothing there.
    pub linings: Vec<(usize, Face)>,
    /// For a split, whether it bounds what was inside the tool.
    pub is_inner: bool,
    /// Whether the other operand has met any of its sources.
    pub is_cut: bool,
}

impl NewFace {
    /// A face of the solid as it is.
    pub fn unchanged(source: usize, face: &Face) -> Self {
        let along =
            |edge| Along { edge, source, source_edge: edge, is_reversed: false, shares: [true; 2] };
        let alongs = (0..face.edges.len()).map(along).collect();
        Self {
            face: face.clone(),
            sources: vec![source],
            alongs,
            linings: Vec::new(),
            is_inner: false,
            is_cut: false,
        }
    }
}

/// An edge of a new face runs along an edge of one of its sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Along {
    pub edge: usize,
    pub source: usize,
    pub source_edge: usize,
    pub is_reversed: bool,
    /// Whether the start, and the end, of the new edge are ends of the old one too.
    pub shares: [bool; 2],
}

/// How a fragment goes into the result.
#[derive(Clone, Copy, Debug)]
struct Use {
    is_reversed: bool,
    is_inner: bool,
}

impl Task<'_> {
    pub fn run(&self) -> Result<Outcome, Undecided> {
        let magnitude = self.solid.extent().union(self.tool.extent()).magnitude();
        let tolerance = tolerance::coincidence(magnitude);
        let mut outcome = self.run_within(tolerance);
        for factor in tolerance::SECOND_READINGS {
            outcome = outcome.or_else(|first| self.run_within(tolerance * factor).or(Err(first)));
        }
        outcome
    }

    fn run_within(&self, tolerance: f64) -> Result<Outcome, Undecided> {
        let mut operands = Operands::new(self.solid, self.tool, tolerance);
        let mut contacts = Contacts::find(&mut operands);
        if self.boolean == Boolean::Imprint {
            contacts.leave_borders();
        }
        let fragments = fragments::of_all(&operands, &contacts)?;
        let places = places::of_all(self, &operands, &contacts, &fragments)?;
        let mut is_replaced: Vec<_> =
            (0..operands.solid_faces).map(|face| contacts.touches(face)).collect();
        let mut kept = Vec::new();
        for (fragment, &place) in fragments.iter().zip(&places) {
            let is_of_tool = operands.is_of_tool(fragment.face);
            let mut uses = self.boolean.uses(is_of_tool, place).peekable();
            if !is_of_tool && uses.peek().is_none() {
                is_replaced[fragment.face] = true;
            }
            if is_of_tool || is_replaced[fragment.face] {
                kept.extend(uses.map(|usage| Kept { fragment, place, usage }));
            }
        }
        let stitches = stitching::stitch(self, &operands, &contacts, &kept, &is_replaced)?;
        let faces = faces::assemble(&operands, &contacts, &kept, stitches)?;
        check::check(&operands, &faces, &is_replaced)?;
        let overlaps = places.iter().any(|&place| place != Place::Outside);
        Ok(Outcome { points: operands.points.positions, faces, is_replaced, overlaps })
    }
}

/// A fragment in the result.
struct Kept<'a> {
    fragment: &'a Fragment,
    place: Place,
    usage: Use,
}

impl Boolean {
    /// Where the operands are flush, the solid's fragment stands for both.
    fn uses(self, is_of_tool: bool, place: Place) -> impl Iterator<Item = Use> {
        const OUTER: Use = Use { is_reversed: false, is_inner: false };
        const LINING: Use = Use { is_reversed: true, is_inner: false };
        const INNER: Use = Use { is_reversed: false, is_inner: true };
        let uses: &[Use] = match (self, is_of_tool, place) {
            (Self::Union, false, Place::Outside | Place::OnAlike(_)) => &[OUTER],
            (Self::Union, true, Place::Outside) => &[OUTER],
            (Self::Subtract, false, Place::Outside | Place::OnOpposite(_)) => &[OUTER],
            (Self::Subtract, true, Place::Inside) => &[LINING],
            (Self::Intersect, false, Place::Inside | Place::OnAlike(_)) => &[OUTER],
            (Self::Intersect, true, Place::Inside) => &[OUTER],
            (Self::Split, false, Place::Outside | Place::OnOpposite(_)) => &[OUTER],
            (Self::Split, false, Place::Inside | Place::OnAlike(_)) => &[INNER],
            (Self::Split, true, Place::Inside) => &[LINING, INNER],
            (Self::Imprint, false, _) => &[OUTER],
            _ => &[],
        };
        uses.iter().copied()
    }
}

impl Kept<'_> {
    /// Out of the result.
    fn normal(&self, operands: &Operands) -> DVec3 {
        let normal = operands.faces[self.fragment.face].plane.normal;
        if self.usage.is_reversed { -normal } else { normal }
    }
}
