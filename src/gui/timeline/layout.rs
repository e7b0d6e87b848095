//! Where steps and the calls of the unfolded one lie, counted in rows.

pub(super) const ROW_HEIGHT: f32 = 24.0;

#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub steps: usize,
    /// The position of the step that `calls` rows follow.
    pub unfolded: usize,
    pub calls: usize,
}

impl Rows {
    pub fn of_step(self, position: usize) -> usize {
        if position > self.unfolded { position + self.calls } else { position }
    }

    /// The step that a row belongs to, and which of its calls the row is.
    pub fn at(self, row: usize) -> (usize, Option<usize>) {
        match row.checked_sub(self.unfolded + 1) {
            None => (row, None),
            Some(call) if call < self.calls => (self.unfolded, Some(call)),
            Some(_) => (row - self.calls, None),
        }
    }

    /// The gap between steps that is nearest to a height within the list.
    pub fn gap(self, y: f32) -> usize {
        let (position, call) = self.at((y / ROW_HEIGHT).round().max(0.0) as usize);
        let gap = if call.is_some() { position + 1 } else { position };
        gap.min(self.steps)
    }
}
