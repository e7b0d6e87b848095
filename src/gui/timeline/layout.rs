//! The lines of the timeline: steps, the headings of groups, and the calls of one script.

use crate::history::Group;

pub(super) const ROW_HEIGHT: f32 = 24.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Line {
    /// With the group's place among the groups.
    Heading(usize),
    Step(usize),
    Call {
        position: usize,
        call: usize,
    },
}

/// The script whose calls are listed.
#[derive(Clone, Copy)]
pub(super) struct Unfolded {
    pub position: usize,
    pub calls: usize,
}

pub(super) struct Rows {
    pub lines: Vec<Line>,
    pub groups: Vec<Group>,
    pub steps: usize,
}

impl Rows {
    pub fn new(
        steps: usize,
        groups: Vec<Group>,
        is_folded: impl Fn(&Group) -> bool,
        script: Option<Unfolded>,
    ) -> Self {
        let mut lines = Vec::with_capacity(steps);
        let mut coming = groups.iter().enumerate().peekable();
        let mut position = 0;
        while position < steps {
            if let Some((index, group)) = coming.next_if(|(_, it)| it.positions.start == position) {
                lines.push(Line::Heading(index));
                if is_folded(group) {
                    position = group.positions.end;
                    continue;
                }
            }
            lines.push(Line::Step(position));
            let calls = script.filter(|it| it.position == position).map_or(0, |it| it.calls);
            lines.extend((0..calls).map(|call| Line::Call { position, call }));
            position += 1;
        }
        Self { lines, groups, steps }
    }

    pub fn height(&self) -> f32 {
        self.lines.len() as f32 * ROW_HEIGHT + 10.0
    }

    /// How many steps have begun above a line.
    fn steps_above(&self, line: Line) -> usize {
        match line {
            Line::Heading(index) => self.groups[index].positions.start,
            Line::Step(position) => position,
            Line::Call { position, .. } => position + 1,
        }
    }

    pub fn row_of(&self, line: Line) -> Option<usize> {
        self.lines.iter().position(|&other| other == line)
    }

    /// The height within the list of the gap with some steps before it. Inside a folded group, that
    /// is the middle of its heading.
    pub fn height_of_gap(&self, gap: usize) -> f32 {
        let is_above = |line: &Line| match *line {
            Line::Call { position, .. } => position < gap,
            line => self.steps_above(line) < gap,
        };
        let row = self.lines.partition_point(is_above);
        let next = self.lines.get(row).map_or(self.steps, |&line| self.steps_above(line));
        (row as f32 - if next > gap { 0.5 } else { 0.0 }) * ROW_HEIGHT
    }

    /// The gap between steps that is nearest to a height within the list.
    pub fn gap(&self, y: f32) -> usize {
        let row = (y / ROW_HEIGHT).round().max(0.0) as usize;
        self.lines.get(row).map_or(self.steps, |&line| self.steps_above(line))
    }
}

#[test]
fn a_folded_group_takes_one_row_and_has_no_gap_to_drop_into() {
    let groups = [("Open", 1..3), ("Folded", 3..6)]
        .map(|(name, positions)| Group { name: name.into(), positions });
    let script = Some(Unfolded { position: 1, calls: 2 });
    let rows = Rows::new(7, groups.into(), |group| &*group.name == "Folded", script);
    // Step 0, Open, step 1, two calls, step 2, Folded, step 6.
    let of_steps = [0, 1, 2, 4, 6].map(|position| rows.row_of(Line::Step(position)));
    assert_eq!(of_steps, [Some(0), Some(2), Some(5), None, Some(7)]);
    let gaps: Vec<_> = (0..=8).map(|row| rows.gap(row as f32 * ROW_HEIGHT)).collect();
    assert_eq!(gaps, [0, 1, 1, 2, 2, 2, 3, 6, 7]);
    let heights = [0, 1, 2, 3, 4, 6, 7].map(|gap| rows.height_of_gap(gap) / ROW_HEIGHT);
    assert_eq!(heights, [0.0, 1.0, 5.0, 6.0, 6.5, 7.0, 8.0]);
}
