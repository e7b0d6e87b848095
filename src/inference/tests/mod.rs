//! Rules are inferred from one shape, and judged on others.

mod bundled;
mod shapes;
mod steps;
mod subdivisions;

use std::ops::Range;

use super::*;
use crate::cancel::Cancel;
use crate::gmap::OrbitType;
use crate::support::*;

fn inferred(
    shop: &Workshop,
    steps: Range<usize>,
    orbit_type: OrbitType,
) -> Result<Inferred, Refusal> {
    infer(&Example::of_steps(&shop.model, steps), orbit_type, &Cancel::default())
}

fn text(rule: &Inferred) -> String {
    rule.text(&"Learnt".parse().unwrap(), "From an example.")
}

/// An upright prism of height 1, with the rule `Learnt` in its library. The area of its base is 1.25.
fn five_sided_prism(rule: &Inferred) -> Workshop {
    let mut shop = Workshop::with(library_with(&text(rule)));
    shop.add("CreatePentagon", &[], &[]);
    let first = shop.map().darts().next().unwrap();
    shop.add("ExtrudeIndependentFace", &[first], &[vector("offset", [0.0, 0.0, 1.0])]);
    shop
}

/// The unit cube, with the rule `Learnt` in its library.
fn cube_knowing(rule: &Inferred) -> Workshop {
    let mut shop = Workshop::with(library_with(&text(rule)));
    shop.history = Workshop::cube().history;
    shop.model.update(&shop.history);
    shop
}
