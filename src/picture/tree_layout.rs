//! Puts a history record and its matching tree on common rows, one for each step that they meet.
//! A step that has moved gets a row at each of its places.

use crate::explain::Fate;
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

/// A row while rows are still being inserted.
struct Row {
    key: usize,
    step: StepId,
    time: usize,
}

#[derive(Default)]
struct Rows(Vec<Row>);

impl Rows {
    /// The key of a row for `step` below the row `above`, which is made if there is none.
    fn below(&mut self, above: Option<usize>, step: StepId, time: usize) -> usize {
        let start = above.map_or(0, |key| self.index(key) + 1);
        if let Some(row) = self.0[start..].iter().find(|row| row.step == step) {
            return row.key;
        }
        let at = start + self.0[start..].iter().take_while(|row| row.time < time).count();
        self.0.insert(at, Row { key: self.0.len(), step, time });
        self.0.len() - 1
    }

    fn index(&self, key: usize) -> usize {
        self.0.iter().rposition(|row| row.key == key).unwrap_or_default()
    }
}

impl TreeLayout {
    pub fn new(Fate { record, tree, .. }: &Fate) -> Self {
        let (columns, count) = columns(tree);
        let mut rows = Rows::default();
        let mut keys: Vec<Option<usize>> = Vec::new();
        for (node, column) in tree.nodes.iter().zip(&columns) {
            let above = node.parent.and_then(|parent| keys[parent]);
            keys.push(column.map(|_| rows.below(above, node.step, node.time)));
        }
        let mut above = None;
        let level_keys = record.iter().map(|level| *above.insert(rows.below(above, level.step, 0)));
        let level_keys: Vec<_> = level_keys.collect();
        Self {
            record: level_keys.into_iter().map(|key| rows.index(key)).collect(),
            nodes: keys
                .iter()
                .zip(columns)
                .map(|(key, x)| key.map(|key| rows.index(key)).zip(x))
                .collect(),
            rows: rows.0.iter().map(|row| row.step).collect(),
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
