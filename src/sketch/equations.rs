//! Linear equations on the moves of points, taken in the order of their importance. One that those
//! before it have decided is left out, so it never spoils them.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use crate::tolerance;

/// The sum of each point's move, times its factor, is the value.
pub(super) struct Equation {
    pub terms: Vec<(usize, DVec2)>,
    pub value: f64,
}

/// An unknown is the value, less each term. No term is the unknown of an earlier row.
struct Row {
    unknown: usize,
    terms: Vec<(usize, f64)>,
    value: f64,
}

pub(super) struct Equations {
    rows: Vec<Row>,
    /// For each unknown, of which a point has two.
    row_of: Vec<Option<usize>>,
}

impl Equations {
    pub fn new(points: usize) -> Self {
        Self { rows: Vec::new(), row_of: vec![None; 2 * points] }
    }

    /// Takes an equation, unless the freedom that is left has less than `leverage` on it: meeting
    /// it would then fling points far. Gives by how much it is missed.
    pub fn add(&mut self, equation: &Equation, leverage: f64) -> f64 {
        // Unknowns that have rows come first, in the order of those.
        let rank = |unknown: usize| (self.row_of[unknown].unwrap_or(usize::MAX), unknown);
        let (mut terms, mut value) = (BTreeMap::new(), equation.value);
        for &(point, factor) in &equation.terms {
            *terms.entry(rank(2 * point)).or_insert(0.0) += factor.x;
            *terms.entry(rank(2 * point + 1)).or_insert(0.0) += factor.y;
        }
        while let Some(first) = terms.first_entry().filter(|first| first.key().0 != usize::MAX) {
            let ((row, _), factor) = first.remove_entry();
            if factor.abs() > tolerance::VANISHED_FACTOR {
                value -= factor * self.rows[row].value;
                for &(unknown, own) in &self.rows[row].terms {
                    *terms.entry(rank(unknown)).or_insert(0.0) -= factor * own;
                }
            }
        }
        let free = || terms.iter().map(|(&(_, unknown), &factor)| (unknown, factor));
        let largest = free().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let Some((unknown, pivot)) = largest.filter(|(_, factor)| factor.abs() >= leverage) else {
            return value.abs();
        };
        let others =
            free().filter(|&(other, it)| other != unknown && it.abs() > tolerance::VANISHED_FACTOR);
        let terms = others.map(|(other, factor)| (other, factor / pivot)).collect();
        self.row_of[unknown] = Some(self.rows.len());
        self.rows.push(Row { unknown, terms, value: value / pivot });
        0.0
    }

    /// Takes all of some equations if they can be met together, and else none.
    pub fn add_together(&mut self, equations: &[Equation], leverage: f64) {
        let before = self.rows.len();
        if equations.iter().any(|it| self.add(it, leverage) > tolerance::COINCIDENCE) {
            for row in self.rows.drain(before..) {
                self.row_of[row.unknown] = None;
            }
        }
    }

    /// The move of each point. What nothing has decided does not move.
    pub fn solve(&self) -> Vec<DVec2> {
        let mut values = vec![0.0; self.row_of.len()];
        for row in self.rows.iter().rev() {
            let others: f64 = row.terms.iter().map(|&(other, it)| it * values[other]).sum();
            values[row.unknown] = row.value - others;
        }
        values.chunks(2).map(|pair| dvec2(pair[0], pair[1])).collect()
    }
}
