//! The formulas of a folded rule: one for each orbit that would not get the right value by itself.

mod constants;
mod fitting;
mod terms;

use glam::DVec3;

pub(super) use self::constants::literal;
use self::constants::{Constants, rounded, rounded_vector};
use self::fitting::{COST_OF_OFFSET, Fit, fit};
use self::terms::Term;
pub(super) use self::terms::TermReader;
use super::example::Example;
use super::folding::Scheme;
use super::refusal::{Difference, Refusal, agree};
use crate::gmap::{Embedding, GMap, OrbitType, POSITION, Value};
use crate::rule::{Node, Side};

/// Rounding a constant may use up this share of the tolerance.
const SLACK: f64 = 0.01;
/// Ratios are rounded by at most this much, and the numbers of a rough fit by the second.
const RATIO_SLACK: f64 = 1e-9;
const ROUGH_SLACK: f64 = 5e-4;

/// The statements of a rule, apart from its graphs.
#[derive(Debug, Default)]
pub(super) struct Formulas {
    constants: Constants,
    pub bindings: Vec<String>,
    pub assignments: Vec<String>,
}

impl Formulas {
    pub fn find(
        example: &Example,
        scheme: &Scheme,
        reader: &mut TermReader<'_>,
    ) -> Result<Self, Refusal> {
        let (left, formulas) = (scheme.found_from_hook(), Self::default());
        let mut finder = Finder { example, scheme, left, formulas };
        for embedding in example.before.embeddings() {
            let mut is_done = vec![false; scheme.len()];
            for node in scheme.nodes(Side::Right) {
                if !is_done[node.0] {
                    let orbit = scheme.orbit(Side::Right, node, embedding.orbit_type());
                    orbit.iter().for_each(|node| is_done[node.0] = true);
                    finder.assign(embedding, &orbit, reader)?;
                }
            }
        }
        Ok(finder.formulas)
    }

    pub fn parameters(&self) -> impl Iterator<Item = String> {
        self.constants.declarations()
    }
}

struct Finder<'a> {
    example: &'a Example,
    scheme: &'a Scheme,
    /// Nearest to the hook first.
    left: Vec<Node>,
    formulas: Formulas,
}

impl Finder<'_> {
    /// Writes the formula for one orbit of the right side, if it needs one and one can be found.
    fn assign(
        &mut self,
        embedding: &Embedding,
        orbit: &[Node],
        reader: &mut TermReader<'_>,
    ) -> Result<(), Refusal> {
        let (example, scheme, name) = (self.example, self.scheme, embedding.name());
        let value = |map: &GMap, node, row: usize| map.value(scheme.darts(node)[row], name);
        let wanted = |row| value(&example.after, orbit[0], row);
        let has_wanted =
            |node, row| example.is_same(value(&example.before, node, row), wanted(row));
        let always_has_wanted = |node| (0..scheme.rows).all(|row| has_wanted(node, row));
        let is_constant = (0..scheme.rows).all(|row| wanted(row) == wanted(0));

        let preserved = self.left.iter().copied().find(|node| orbit.contains(node));
        let is_right_already = match preserved {
            Some(node) => always_has_wanted(node),
            None => !embedding.required && is_constant && wanted(0) == embedding.default,
        };
        if is_right_already {
            return Ok(());
        }
        let (formula, is_exact) = if name == POSITION {
            self.position(orbit[0], preserved.is_none() && is_constant, reader)
        } else if let Some(source) = self.left.iter().copied().find(|&it| always_has_wanted(it)) {
            (Some(format!("{}.{name}", Scheme::name(source))), true)
        } else if is_constant || embedding.required {
            (wanted(0).map(|value| self.constant(name, value)), is_constant)
        } else {
            (None, false)
        };
        // Steps that only move or paint say nothing about an orbit of which they leave a part alone.
        if let Some(node) = preserved.filter(|_| !is_exact && !example.changes_links()) {
            let difference = || Difference::Value(name.to_owned());
            agree(scheme.darts(node), |row| !has_wanted(node, row), difference)?;
        }
        if let Some(formula) = formula {
            let remark = if is_exact { "" } else { " // Only near the example." };
            let node = Scheme::name(orbit[0]);
            self.formulas.assignments.push(format!("{node}.{name} = {formula}{remark}"));
        }
        Ok(())
    }

    fn constant(&mut self, name: &str, value: Value) -> String {
        self.formulas.constants.offer(name, &value.value_type().to_string(), literal(value))
    }

    /// The formula for a node's position, and whether it is exact.
    fn position(
        &mut self,
        node: Node,
        is_one_new_vertex: bool,
        reader: &mut TermReader<'_>,
    ) -> (Option<String>, bool) {
        let (scheme, tolerance) = (self.scheme, self.example.tolerance);
        let wanted: Vec<_> =
            scheme.darts(node).iter().map(|&dart| self.example.after.point(dart)).collect();
        let Some(hook) = scheme.hook else {
            let origin = self.formulas.constants.offer("origin", "length", "(0, 0, 0)".into());
            let place = rounded_vector(wanted[0], tolerance * SLACK);
            return (Some(format!("{origin} + {place}")), true);
        };
        // Terms are read at the hook, or at the nearest old node.
        let nearby = scheme.orbit(Side::Right, node, OrbitType::component(scheme.dimension));
        let nearest = nearby.into_iter().find(|&node| scheme.is_on(Side::Left, node));
        let mut best: Option<(Node, Fit)> = None;
        for anchor in std::iter::once(hook).chain(nearest.filter(|&node| node != hook)) {
            if let Some(found) = fit(reader, scheme.darts(anchor), &wanted, tolerance)
                && best.as_ref().is_none_or(|(_, it)| found.rank(tolerance) < it.rank(tolerance))
            {
                best = Some((anchor, found));
            }
        }
        // A formula for a single vertex runs on the picked dart, so it can favour one end of an edge.
        let is_poor = |fit: &Fit| fit.miss > tolerance || fit.form.cost() > COST_OF_OFFSET;
        if is_one_new_vertex
            && best.as_ref().is_none_or(|(_, fit)| is_poor(fit))
            && let Some(found) = fit(reader, &scheme.darts(hook)[..1], &wanted[..1], tolerance)
            && !is_poor(&found)
            && found.form.terms == [Term::FarEnd]
        {
            best = Some((hook, found));
        }
        match best {
            Some((anchor, fit)) => (Some(self.sum(anchor, &fit)), fit.miss <= tolerance),
            None => (None, false),
        }
    }

    /// A fit as text.
    fn sum(&mut self, anchor: Node, fit: &Fit) -> String {
        let is_exact = fit.miss <= self.example.tolerance;
        let ratio_slack = if is_exact { RATIO_SLACK } else { ROUGH_SLACK };
        let length_slack = fit.miss.max(self.example.tolerance) * SLACK;
        let base = self.term(fit.form.base, anchor);
        let is_between_two = fit.form.terms.iter().filter(|term| term.is_point()).count() == 1;
        let mut sum = base.clone();
        for (&term, weight) in fit.form.terms.iter().zip(fit.weights.to_array()) {
            let text = self.term(term, anchor);
            let constants = &mut self.formulas.constants;
            if let Some(stem) = term.length_name() {
                let length = constants.offer(stem, "length", rounded(weight, length_slack));
                sum += &format!(" + {length} * {text}");
                continue;
            }
            let ratio = constants.offer("ratio", "number", rounded(weight, ratio_slack));
            if is_between_two {
                sum = format!("lerp({base}, {text}, {ratio})");
            } else {
                sum += &format!(" + {ratio} * ({text} - {base})");
            }
        }
        if fit.offset != DVec3::ZERO {
            let offset = rounded_vector(fit.offset, length_slack);
            sum += &format!(" + {}", self.formulas.constants.offer("offset", "length", offset));
        }
        sum
    }

    fn term(&mut self, term: Term, anchor: Node) -> String {
        let (bindings, text) = term.text(&Scheme::name(anchor));
        for binding in bindings {
            if !self.formulas.bindings.contains(&binding) {
                self.formulas.bindings.push(binding);
            }
        }
        text
    }
}
