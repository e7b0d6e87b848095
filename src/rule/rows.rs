//! The rows of a match: the darts of the first hook's orbit, and how they are linked.
//!
//! Rows come depth first from the hook's dart, highest label first. Created darts are numbered in
//! that order, which makes their numbers those of Jerboa.

use super::Rule;
use super::graph::Positions;
use crate::gmap::{Dart, GMap, Visited};
use crate::parallel;

#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub(super) darts: Vec<Dart>,
    count: usize,
    arity: usize,
    /// For each row and implicit position, the row that it leads to.
    neighbors: Vec<u32>,
}

/// A partition of the rows.
#[derive(Debug, Default)]
pub(super) struct Classes {
    pub of_row: Vec<u32>,
    pub first_rows: Vec<u32>,
}

impl Rule {
    /// Leaves just the darts of the rows in `visited`. A rule without hooks has one row.
    pub(crate) fn rows(&self, map: &GMap, first: Option<Dart>, visited: &mut Visited) -> Rows {
        let Some((&hook, first)) = self.pattern.hooks.first().zip(first) else {
            return Rows { count: 1, ..Rows::default() };
        };
        let labels = self.pattern.implicit_order(hook);
        let mut ascending: Vec<_> = labels.iter().map(|&label| usize::from(label)).collect();
        ascending.sort_unstable();
        visited.reset(map);
        let (mut darts, mut neighbors) = (Vec::new(), Vec::new());
        let mut stack = vec![first];
        while let Some(mut dart) = stack.pop() {
            while visited.insert(dart) {
                let (own, links) = (dart, map.links(dart));
                darts.push(own);
                for &label in &labels {
                    neighbors.push(links[usize::from(label)].number());
                }
                // The last neighbour that would go onto the stack is the next to come off it.
                for &label in &ascending {
                    if !visited.contains(links[label]) {
                        if dart != own {
                            stack.push(dart);
                        }
                        dart = links[label];
                    }
                }
            }
        }
        let visited = &*visited;
        parallel::fill_rows(&mut neighbors, labels.len(), |_, batch| {
            batch.iter_mut().for_each(|neighbor| *neighbor = visited.rank(Dart::new(*neighbor)));
        });
        Rows { count: darts.len(), darts, arity: labels.len(), neighbors }
    }
}

impl Rows {
    pub(super) fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn neighbor(&self, row: usize, position: u8) -> usize {
        self.neighbors[row * self.arity + usize::from(position)] as usize
    }

    /// The row that one position leads to, for each row from `first` on.
    pub(super) fn neighbors(&self, first: usize, position: u8) -> impl Iterator<Item = usize> {
        self.neighbors[first * self.arity..]
            .chunks_exact(self.arity)
            .map(move |row| row[usize::from(position)] as usize)
    }

    /// Groups the rows that these positions join.
    pub(super) fn classes(&self, positions: Positions) -> Classes {
        const UNSEEN: u32 = u32::MAX;
        let leads_on =
            |&position: &u8| self.neighbors(0, position).enumerate().any(|(row, to)| row != to);
        let positions: Vec<_> = positions.labels().filter(leads_on).collect();
        let (mut of_row, mut first_rows, mut stack) =
            (vec![UNSEEN; self.count], Vec::new(), Vec::new());
        for first in 0..self.count {
            if of_row[first] != UNSEEN {
                continue;
            }
            let class = first_rows.len() as u32;
            first_rows.push(first as u32);
            of_row[first] = class;
            match positions[..] {
                // Two kinds of link make a ring or a chain, which is walked without looking back.
                [a, b] => {
                    let mut row = first;
                    loop {
                        let between = self.neighbor(row, a);
                        row = self.neighbor(between, b);
                        (of_row[between], of_row[row]) = (class, class);
                        if row == first {
                            break;
                        }
                    }
                }
                _ => stack.push(first),
            }
            while let Some(row) = stack.pop() {
                let next = positions.iter().map(|&position| self.neighbor(row, position));
                stack.extend(
                    next.filter(|&next| std::mem::replace(&mut of_row[next], class) == UNSEEN),
                );
            }
        }
        Classes { of_row, first_rows }
    }
}
