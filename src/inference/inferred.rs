//! From an example and an orbit type to a rule that has been tried.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::example::Example;
use super::folding::fold;
use super::formulas::{Formulas, TermReader};
use super::refusal::Refusal;
use super::samples::{Demonstration, Samples};
use super::trial::{self, Accuracy};
use super::writing::{RuleName, statements};
use crate::cancel::Cancel;
use crate::gmap::{Dart, OrbitType};
use crate::rule::Operation;
use crate::wording::{count, list, one, printable};

/// How many orbits are tried as the hook.
const MAX_HOOKS: usize = 24;

/// A rule that is consistent, and that repeats the darts and links of its example.
#[derive(Debug)]
pub(crate) struct Inferred {
    pub orbit_type: OrbitType,
    /// The dart of the example that it is applied to, unless it starts from nothing.
    pub hook: Option<Dart>,
    pub nodes: usize,
    pub(super) operation: Arc<Operation>,
    statements: String,
    accuracy: Accuracy,
    /// How many darts the hook's object has.
    object_darts: usize,
}

impl Inferred {
    /// A rule file. `help` says where the rule comes from.
    pub fn text(&self, name: &RuleName, help: &str) -> String {
        let (name, help) = (name.as_str(), printable(help));
        format!("/// {help}\nrule {name} {{\n    group \"Mine\"\n{}}}\n", self.statements)
    }

    /// Such as "on a face, 3 nodes".
    pub fn summary(&self) -> String {
        let nodes = count(self.nodes, "node");
        match self.hook {
            Some(_) => format!("on {}, {nodes}", one(self.orbit_type.noun())),
            None => format!("from nothing, {nodes}"),
        }
    }

    /// In what it differs from the example, if it does.
    pub fn shortfall(&self) -> Option<String> {
        let Accuracy { miss, wrong_values } = &self.accuracy;
        let positions = miss.map(|miss| {
            let miss: f64 = format!("{miss:.1e}").parse().unwrap_or(miss);
            format!("positions are off by up to {miss}")
        });
        let values = wrong_values.iter().map(|name| format!("`{name}` is not as in the example"));
        let faults: Vec<_> = positions.into_iter().chain(values).collect();
        (!faults.is_empty()).then(|| list(&faults))
    }

    /// The rule at work on another shape, if it fits one.
    pub fn demonstrate(&self, samples: &Samples) -> Option<Demonstration> {
        samples.demonstrate(&self.operation, self.object_darts)
    }
}

/// The rule for one orbit type. Where several hooks fail, the refusal is that of the first pick.
pub(crate) fn infer(
    example: &Example,
    orbit_type: OrbitType,
    cancel: &Cancel,
) -> Result<Inferred, Refusal> {
    infer_with(example, orbit_type, &mut TermReader::new(&example.before), cancel)
}

/// The outcome for every orbit type, the most general first: by the number of its labels, and then
/// by how few nodes the rule has.
pub(crate) fn infer_all(
    example: &Example,
    cancel: &Cancel,
) -> Vec<(OrbitType, Result<Inferred, Refusal>)> {
    let reader = &mut TermReader::new(&example.before);
    let orbit_types = OrbitType::all(example.before.dimension());
    let mut outcomes: Vec<_> =
        orbit_types.map(|it| (it, infer_with(example, it, reader, cancel))).collect();
    outcomes.sort_by_key(|(orbit_type, outcome)| {
        let nodes = outcome.as_ref().map_or(usize::MAX, |rule| rule.nodes);
        (Reverse(orbit_type.labels().count()), nodes)
    });
    outcomes
}

fn infer_with(
    example: &Example,
    orbit_type: OrbitType,
    reader: &mut TermReader<'_>,
    cancel: &Cancel,
) -> Result<Inferred, Refusal> {
    if !example.changes_anything() {
        return Err(Refusal::NoChange);
    }
    if example.possible_hooks().next().is_none() && orbit_type == OrbitType::DART {
        return infer_at(example, None, orbit_type, reader);
    }
    let mut tried = FxHashSet::default();
    let is_new = |&dart: &Dart| {
        let is_new = !tried.contains(&dart);
        if is_new {
            tried.extend(example.before.orbit(dart, orbit_type));
        }
        is_new
    };
    let mut first_refusal = None;
    for hook in example.possible_hooks().filter(is_new).take(MAX_HOOKS) {
        if cancel.is_asked() {
            return Err(Refusal::Cancelled);
        }
        match infer_at(example, Some(hook), orbit_type, reader) {
            Ok(rule) => return Ok(rule),
            Err(refusal) => _ = first_refusal.get_or_insert(refusal),
        }
    }
    Err(first_refusal.unwrap_or(Refusal::NoOrbit))
}

fn infer_at(
    example: &Example,
    hook: Option<Dart>,
    orbit_type: OrbitType,
    reader: &mut TermReader<'_>,
) -> Result<Inferred, Refusal> {
    let scheme = fold(example, hook, orbit_type)?;
    let statements = statements(&scheme, &Formulas::find(example, &scheme, reader)?);
    let operation = trial::load(&statements, &example.before)?;
    let accuracy = trial::measure(&operation, example, &scheme)?;
    let object_darts = hook.map_or(0, |dart| example.before.orbit(dart, OrbitType::OBJECT).len());
    let nodes = scheme.len();
    Ok(Inferred { orbit_type, hook, nodes, operation, statements, accuracy, object_darts })
}
