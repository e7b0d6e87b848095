//! Puts a history record and its matching tree on common rows, one for each step that they meet.
//! A step that has moved gets a row at each of its places.

use crate::explain::{Fate, StepRows};
use crate::naming::StepId;

/// A tree is drawn with at most this many branches side by side.
const MAX_COLUMNS: usize = 12;

#[derive(Debug, Default)]
pub(super) struct TreeLayout {
    pub rows: Vec<StepId>,
    /// The row of each level of the record.
    pub record: Vec<usize>,
    /// The row and column of each node of the tree, unless it is left out.
    pub nodes: Vec<Option<(usize, f32)>>,
    pub columns: usize,
}

impl TreeLayout {
    pub fn new(Fate { record, tree, .. }: &Fate) -> Self {
        let (columns, count) = columns(tree);
        let mut rows = StepRows::default();
        let mut keys: Vec<Option<usize>> = Vec::new();
        for (node, column) in tree.nodes.iter().zip(&columns) {
            let above = node.parent.and_then(|parent| keys[parent]);
            keys.push(column.map(|_| rows.below(above, node.step, node.time)));
        }
        let mut above = None;
        let level_keys = record.iter().map(|level| *above.insert(rows.below(above, level.step, 0)));
        let level_keys: Vec<_> = level_keys.collect();
        let places = rows.places();
        Self {
            record: level_keys.into_iter().map(|key| places[key]).collect(),
            nodes: keys
                .iter()
                .zip(columns)
                .map(|(key, x)| key.map(|key| places[key]).zip(x))
                .collect(),
            rows: rows.steps(),
            columns: count,
        }
    }
}

/// Each leaf has a column of its own, and a parent stands midway above its children.
fn columns(tree: &crate::naming::MatchingTree) -> (Vec<Option<f32>>, usize) {
    let children = tree.children();
    let (mut columns, mut count) = (vec![None; tree.nodes.len()], 0);
    let mut stack: Vec<_> = tree.roots().collect();
    while let Some(at) = stack.pop().filter(|_| count < MAX_COLUMNS) {
        if children[at].is_empty() {
            columns[at] = Some(count as f32);
            count += 1;
        }
        stack.extend(children[at].iter().rev());
    }
    for at in (0..columns.len()).rev() {
        let shown = || children[at].iter().filter_map(|&child| columns[child]);
        let ends = shown().next().zip(shown().next_back());
        columns[at] = ends.map(|(first, last)| (first + last) / 2.0).or(columns[at]);
    }
    (columns, count)
}
