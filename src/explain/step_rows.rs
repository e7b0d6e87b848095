//! Puts the nodes of several branches on common rows, one for each step that they meet. A step that
//! has moved gets a row at each of its places.

use crate::naming::StepId;

struct Row {
    /// Rows are numbered as they are made, since their places change as others are inserted.
    key: usize,
    step: StepId,
    time: usize,
}

#[derive(Default)]
pub(crate) struct StepRows(Vec<Row>);

impl StepRows {
    /// The key of a row for `step` below the row `above`, which is made if there is none.
    pub fn below(&mut self, above: Option<usize>, step: StepId, time: usize) -> usize {
        let place = |key| self.0.iter().rposition(|row| row.key == key).unwrap_or_default();
        let start = above.map_or(0, |key| place(key) + 1);
        if let Some(row) = self.0[start..].iter().find(|row| row.step == step) {
            return row.key;
        }
        let at = start + self.0[start..].iter().take_while(|row| row.time < time).count();
        self.0.insert(at, Row { key: self.0.len(), step, time });
        self.0.len() - 1
    }

    /// For each key, the place of its row.
    pub fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.0.len()];
        for (place, row) in self.0.iter().enumerate() {
            places[row.key] = place;
        }
        places
    }

    pub fn steps(&self) -> Vec<StepId> {
        self.0.iter().map(|row| row.step).collect()
    }
}
