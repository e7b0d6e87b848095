//! Finding the simplest sum of terms that gives a node its position in every row.

use std::sync::LazyLock;

use glam::{DMat3, DVec3};
use rustc_hash::FxHashMap;

use super::terms::{Term, TermReader};
use crate::gmap::Dart;
use crate::tolerance;

/// What a constant vector costs. It has three unknowns, and so fits any single vertex.
pub(super) const COST_OF_OFFSET: u32 = 240;
/// Sums are compared on so many rows, and only a sum that fits those is tried on all.
const SAMPLED_ROWS: usize = 24;
/// A rough fit with one more term must miss by about a tenth less.
const ROUGH_COST: f64 = 0.001;
/// A sum that only comes near may not give a point more weight than this.
const MAX_ROUGH_WEIGHT: f64 = 2.0;

/// What a position is made of, apart from the numbers.
#[derive(Debug)]
pub(super) struct Form {
    /// The point to start from.
    pub base: Term,
    /// At most three: points to go towards, and directions to go along.
    pub terms: Vec<Term>,
    pub has_offset: bool,
}

impl Form {
    pub fn cost(&self) -> u32 {
        let terms: u32 = self.terms.iter().map(|term| term.cost()).sum();
        self.base.cost() + terms + if self.has_offset { COST_OF_OFFSET } else { 0 }
    }
}

/// The cheapest first.
static FORMS: LazyLock<Vec<Form>> = LazyLock::new(|| {
    let mut forms = Vec::new();
    for set in (1u32..1 << Term::ALL.len()).filter(|set| set.count_ones() <= 4) {
        let mut terms = Term::ALL.to_vec();
        terms.retain(|&term| set >> term as u32 & 1 == 1);
        let base = terms.remove(0);
        if base.is_point() {
            if terms.len() <= 1 {
                forms.push(Form { base, terms: terms.clone(), has_offset: true });
            }
            forms.push(Form { base, terms, has_offset: false });
        }
    }
    forms.sort_by_key(Form::cost);
    forms
});

#[derive(Debug)]
pub(super) struct Fit {
    pub form: &'static Form,
    /// One for each of the form's terms.
    pub weights: DVec3,
    pub offset: DVec3,
    /// The greatest distance from a wanted position, among the rows that were tried.
    pub miss: f64,
}

impl Fit {
    /// Lower is better. An exact fit beats any other, and a rough one must earn its terms.
    pub fn rank(&self, tolerance: f64) -> (bool, f64) {
        let cost = f64::from(self.form.cost());
        if self.miss <= tolerance {
            (false, cost)
        } else {
            (true, self.miss * (1.0 + cost * ROUGH_COST))
        }
    }

    fn miss_in(&self, row: &Row) -> f64 {
        let miss = (row.steps(self.form) * self.weights + self.offset).distance(row.way(self.form));
        if miss.is_nan() { f64::INFINITY } else { miss }
    }
}

/// The value of every term in one row, and the position that is wanted there.
#[derive(Clone)]
struct Row {
    terms: [DVec3; Term::ALL.len()],
    wanted: DVec3,
}

impl Row {
    /// From the base to the wanted position.
    fn way(&self, form: &Form) -> DVec3 {
        self.wanted - self.terms[form.base as usize]
    }

    /// As columns, what one unit of each weight adds.
    fn steps(&self, form: &Form) -> DMat3 {
        let mut steps = DMat3::ZERO;
        for (column, &term) in form.terms.iter().enumerate() {
            let origin = if term.is_point() { self.terms[form.base as usize] } else { DVec3::ZERO };
            *steps.col_mut(column) = self.terms[term as usize] - origin;
        }
        steps
    }
}

/// The best sum of terms, read at `darts`, for the `wanted` positions.
pub(super) fn fit(
    reader: &mut TermReader<'_>,
    darts: &[Dart],
    wanted: &[DVec3],
    tolerance: f64,
) -> Option<Fit> {
    let row =
        |(&dart, &wanted)| Row { terms: Term::ALL.map(|term| reader.read(term, dart)), wanted };
    let all: Vec<_> = darts.iter().zip(wanted).map(row).collect();
    let stride = all.len().div_ceil(SAMPLED_ROWS) | 1;
    let mut sample: Vec<_> = all.iter().step_by(stride).cloned().collect();
    let unsteady = unsteady_terms(&all, tolerance);
    let mut nearest: Option<Fit> = None;
    for form in FORMS.iter() {
        let Some(mut fit) = least_squares(form, &sample, tolerance) else { continue };
        if fit.miss <= tolerance {
            let Some(odd) = all.iter().find(|row| fit.miss_in(row) > tolerance) else {
                return Some(fit);
            };
            // The sample was too regular. With this row, it spares later sums the walk through all.
            fit.miss = fit.miss_in(odd);
            sample.push(odd.clone());
        }
        let is_wild = |(at, term): (usize, &Term)| {
            term.is_point() && fit.weights[at].abs() > MAX_ROUGH_WEIGHT
        };
        let is_better =
            nearest.as_ref().is_none_or(|best| fit.rank(tolerance) < best.rank(tolerance));
        let is_steady = !form.terms.iter().chain([&form.base]).any(|term| unsteady.contains(term));
        if is_better && is_steady && !form.terms.iter().enumerate().any(is_wild) {
            nearest = Some(fit);
        }
    }
    nearest
}

/// The terms that differ between the rows of one vertex. A rough sum of those would depend on the
/// row that it happens to be run on.
fn unsteady_terms(rows: &[Row], tolerance: f64) -> Vec<Term> {
    let mut first_rows = FxHashMap::default();
    let mut is_unsteady = [false; Term::ALL.len()];
    for row in rows {
        let first: &Row = first_rows.entry(row.wanted.to_array().map(f64::to_bits)).or_insert(row);
        for (at, is_unsteady) in is_unsteady.iter_mut().enumerate() {
            *is_unsteady |= !row.terms[at].abs_diff_eq(first.terms[at], tolerance);
        }
    }
    Term::ALL.into_iter().filter(|&term| is_unsteady[term as usize]).collect()
}

/// Gives nothing if the rows cannot tell the terms apart.
fn least_squares(form: &'static Form, rows: &[Row], tolerance: f64) -> Option<Fit> {
    // An offset takes up the means, and leaves the rest to the weights.
    let (mut mean_steps, mut mean_way) = (DMat3::ZERO, DVec3::ZERO);
    if form.has_offset {
        mean_steps = rows.iter().map(|row| row.steps(form)).sum::<DMat3>() / rows.len() as f64;
        mean_way = rows.iter().map(|row| row.way(form)).sum::<DVec3>() / rows.len() as f64;
    }
    let (mut normal, mut right) = (DMat3::ZERO, DVec3::ZERO);
    for row in rows {
        let steps = row.steps(form) - mean_steps;
        let transposed = steps.transpose();
        normal += transposed * steps;
        right += transposed * (row.way(form) - mean_way);
    }
    let mut product = 1.0;
    for at in 0..3 {
        match form.terms.get(at) {
            None => normal.col_mut(at)[at] = 1.0,
            Some(term) => {
                let least = if term.is_point() { tolerance } else { tolerance::LEANING };
                if normal.col(at)[at] <= least * least * rows.len() as f64 {
                    return None;
                }
                product *= normal.col(at)[at];
            }
        }
    }
    let is_regular = normal.determinant() > product * tolerance::DEPENDENT_TERMS;
    if !is_regular {
        return None;
    }
    let weights = normal.inverse() * right;
    let mut fit = Fit { form, weights, offset: mean_way - mean_steps * weights, miss: 0.0 };
    fit.miss = rows.iter().map(|row| fit.miss_in(row)).fold(0.0, f64::max);
    fit.miss.is_finite().then_some(fit)
}
