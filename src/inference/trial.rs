//! Loading an inferred rule as any other is loaded, and applying it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::example::Example;
use super::folding::Scheme;
use super::formulas::literal;
use super::refusal::Refusal;
use crate::gmap::{Dart, GMap, POSITION, Visited};
use crate::history::DEFAULT_DART_LIMIT;
use crate::rule::{Effort, Library, Misfit, Node, Operation, Rewrite, Side, Site, Source};

/// How well a rule repeats its example. Its darts and links always do.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Accuracy {
    /// How far the worst vertex is from its place, unless all are in theirs.
    pub miss: Option<f64>,
    /// The other embeddings that get a wrong value somewhere.
    pub wrong_values: Vec<String>,
}

/// Checks the statements of a rule for maps like `map`.
pub(super) fn load(statements: &str, map: &GMap) -> Result<Arc<Operation>, Refusal> {
    let mut text = format!("dimension {}\n", map.dimension());
    for embedding in map.embeddings() {
        let default = match embedding.default {
            Some(value) => format!(" = {}", literal(value)),
            None if embedding.required => String::new(),
            None => " = none".to_owned(),
        };
        let (name, kind, orbit) =
            (embedding.name(), embedding.value_type(), embedding.orbit_type());
        text += &format!("embedding {name}: {kind} on {orbit}{default}\n");
    }
    text += &format!("rule Inferred {{\n{statements}}}");
    let library =
        Library::new(&[Source::new("", text)]).map_err(|error| Refusal::Unsound(error.message))?;
    let operation = library.operation("Inferred").cloned();
    operation.ok_or_else(|| Refusal::Unsound("it does not load".into()))
}

/// Applies a rule with its default arguments. The map is untouched if it does not fit.
pub(super) fn apply(
    operation: &Operation,
    map: &mut GMap,
    hook: Option<Dart>,
) -> Result<Rewrite, Misfit> {
    let (rule, visited) = (&operation.guard, &mut Visited::default());
    let site = Site {
        map,
        arguments: &operation.bind(&operation.defaults())?,
        dart_limit: DEFAULT_DART_LIMIT,
        orientation: &|_| None,
        effort: &Effort::default(),
    };
    let rows = rule.rows(map, hook, None, visited);
    Ok(rule.prepare(site, hook.as_slice(), rows, visited)?.apply(map, visited))
}

/// Applies a rule to the beginning of its example, and compares the result with the end.
pub(super) fn measure(
    operation: &Operation,
    example: &Example,
    scheme: &Scheme,
) -> Result<Accuracy, Refusal> {
    let mut result = example.before.clone();
    let hook = scheme.hook.map(|hook| scheme.darts(hook)[0]);
    let rewrite = apply(operation, &mut result, hook)
        .map_err(|misfit| Refusal::Unsound(misfit.to_string()))?;
    let twins = twins(operation, &rewrite, scheme);
    let twin = |dart: Dart| twins.get(&dart).copied().unwrap_or(dart);

    let after = &example.after;
    let has_same_links = |dart: Dart| {
        let links = result.links(dart).iter().map(|&to| twin(to));
        after.contains(twin(dart)) && links.eq(after.links(twin(dart)).iter().copied())
    };
    if result.dart_count() != after.dart_count() || !result.darts().all(has_same_links) {
        return Err(Refusal::Unsound("it does not repeat the links of the example".into()));
    }
    let misses = result.darts().map(|dart| result.point(dart).distance(after.point(twin(dart))));
    // The formulas were within the tolerance before their constants were rounded.
    let miss = Some(misses.fold(0.0, f64::max)).filter(|&miss| miss > 2.0 * example.tolerance);
    let mut wrong_values = Vec::new();
    for (found, wanted) in result.values().iter().zip(after.values()) {
        let is_right = |dart| example.is_same(found.get(dart), wanted.get(twin(dart)));
        if found.embedding.name() != POSITION && !result.darts().all(is_right) {
            wrong_values.push(found.embedding.name().to_owned());
        }
    }
    Ok(Accuracy { miss, wrong_values })
}

/// For each dart that the rewrite has created, that of the example with the same node and row.
fn twins(operation: &Operation, rewrite: &Rewrite, scheme: &Scheme) -> FxHashMap<Dart, Dart> {
    let loaded = |node: Node| operation.guard.pattern.node(&Scheme::name(node));
    let mut rows = vec![0];
    if let Some((hook, loaded_hook)) = scheme.hook.zip(scheme.hook.and_then(loaded)) {
        let row_of: FxHashMap<_, _> = scheme.darts(hook).iter().copied().zip(0..).collect();
        rows = (0..rewrite.rows()).map(|row| row_of[&rewrite.dart(row, loaded_hook)]).collect();
    }
    let mut twins = FxHashMap::default();
    for node in scheme.nodes(Side::Right).filter(|&node| !scheme.is_on(Side::Left, node)) {
        let Some(loaded) = loaded(node) else { continue };
        for (applied_row, &row) in rows.iter().enumerate() {
            twins.insert(rewrite.dart(applied_row, loaded), scheme.darts(node)[row]);
        }
    }
    twins
}
