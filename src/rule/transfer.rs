//! Where each orbit of an embedding gets its value from, worked out once when a rule loads. This
//! is also the condition on embeddings: no orbit has two formulas, and no new one lacks a value.

use super::error::Checked;
use super::formula::{Formula, Scope};
use super::graph::Positions;
use super::syntax::Assignment;
use super::{Node, Pattern};
use crate::gmap::Embedding;

/// What happens to one embedding on one orbit of the right side.
#[derive(Debug)]
pub(super) struct Transfer {
    pub embedding: usize,
    /// The nodes of the orbit. Unless the value is computed, the first is the one that gives it.
    pub nodes: Vec<Node>,
    pub carried: Positions,
    pub formula: Option<Formula>,
    /// Whether the value must be spread through the map, because the orbit may reach darts that
    /// hold another one.
    pub spreads: bool,
}

/// The transfers of a rule: formulas first, then inherited values, nearest to the first hook first.
pub(super) fn plan(
    pattern: &Pattern,
    assignments: &[Assignment],
    embeddings: &[Embedding],
    scope: &mut Scope<'_>,
) -> Checked<Vec<Transfer>> {
    let mut transfers = Vec::new();
    for assignment in assignments {
        transfers.push(computed(pattern, assignment, embeddings, scope, &transfers)?);
    }
    let right = &pattern.right;
    let preserved = pattern.by_nearness().into_iter().filter(|&node| right.contains(node));
    for node in preserved.chain(right.nodes()) {
        for (embedding, Embedding { name, orbit_type, required, .. }) in
            embeddings.iter().enumerate()
        {
            if covers(&transfers, embedding, node) {
                continue;
            }
            if pattern.left.contains(node) {
                let nodes = right.orbit(node, *orbit_type);
                let carried = right.carried(&nodes, *orbit_type);
                let spreads = right.comes_apart(&pattern.left, node, *orbit_type);
                transfers.push(Transfer { embedding, nodes, carried, formula: None, spreads });
            } else if *required {
                return Err(right.place(node).error(format!(
                    "`{0}` is on a new {orbit_type} orbit that has no {name}; add `{0}.{name} = …`, \
                     or give the embedding a default",
                    pattern.name(node)
                )));
            }
        }
    }
    Ok(transfers)
}

fn covers(transfers: &[Transfer], embedding: usize, node: Node) -> bool {
    transfers
        .iter()
        .any(|transfer| transfer.embedding == embedding && transfer.nodes.contains(&node))
}

fn computed(
    pattern: &Pattern,
    Assignment { node: name, embedding, value }: &Assignment,
    embeddings: &[Embedding],
    scope: &mut Scope<'_>,
    earlier: &[Transfer],
) -> Checked<Transfer> {
    let right = &pattern.right;
    let Some(node) = pattern.node(&name.text).filter(|&node| right.contains(node)) else {
        let message = format!("`{}` is not on the right side; pick a node that is", name.text);
        return Err(name.place.error(message));
    };
    let at = scope.embedding(&embedding.text, embedding.place)?;
    let Embedding { orbit_type, value_type, .. } = embeddings[at];
    if covers(earlier, at, node) {
        return Err(name.place.error(format!(
            "the {orbit_type} orbit of `{}` has a {} already; remove one of the two formulas",
            name.text, embedding.text
        )));
    }
    let nodes = right.orbit(node, orbit_type);
    Ok(Transfer {
        embedding: at,
        carried: right.carried(&nodes, orbit_type),
        formula: Some(scope.compile(value, value_type)?),
        spreads: !right.is_complete(&nodes, orbit_type),
        nodes,
    })
}
