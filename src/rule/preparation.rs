//! The first stage of applying a rule: everything is decided on the untouched map.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::effort::{self, Effort};
use super::formula::{KnownOrientation, Machine, Memory};
use super::matching::Match;
use super::rows::{Classes, Rows};
use super::transfer::Transfer;
use super::{Bound, Misfit, Rule};
use crate::cancel::Cancel;
use crate::gmap::{Dart, GMap, Value, Visited};
use crate::parallel;

/// What trying a rule costs, in visits, apart from its rows.
const EFFORT_OF_TRY: u64 = 50;
/// What [`Rule::fit`] may use. A front end asks it of many rules, and waits for the answers.
const EFFORT_OF_FIT: u64 = 5_000_000;

/// What a rule is applied in.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub map: &'a GMap,
    pub arguments: &'a Bound,
    /// Bounds the darts that the map may ever have held.
    pub dart_limit: usize,
    pub orientation: KnownOrientation<'a>,
    pub effort: &'a Effort,
}

impl<'a> Site<'a> {
    /// For running formulas without applying anything.
    pub(super) fn reading(map: &'a GMap, arguments: &'a Bound, effort: &'a Effort) -> Self {
        Self { map, arguments, dart_limit: usize::MAX, orientation: &|_| None, effort }
    }
}

/// A match that passed every test, with the values of the formulas. Applying it cannot fail.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub(super) rule: Arc<Rule>,
    pub(super) found: Match,
    /// For each transfer with a formula, its value on each class of rows.
    pub(super) computed: Vec<(Classes, Vec<Option<Value>>)>,
}

impl Prepared {
    /// How many darts the application matches or creates.
    pub fn cells(&self) -> usize {
        self.found.rows.len() * self.rule.pattern.width()
    }
}

impl Rule {
    /// Tests whether the rule applies at these darts, one for each hook, and runs its formulas.
    /// `rows` must be those of the first.
    pub(crate) fn prepare(
        self: &Arc<Self>,
        site: Site<'_>,
        hooks: &[Dart],
        rows: Rows,
        visited: &mut Visited,
    ) -> Result<Prepared, Misfit> {
        site.effort.check()?;
        let row_count = rows.len() as u64;
        site.effort.grant(row_count * effort::PER_ROW);
        site.effort.spend(EFFORT_OF_TRY + row_count * self.pattern.left.len() as u64);
        let prepared = self.decide(site, hooks, rows, visited);
        if prepared.is_err() {
            site.effort.revoke(row_count * effort::PER_ROW);
        }
        // Formulas that were stopped have given values that mean nothing.
        site.effort.check()?;
        prepared
    }

    fn decide(
        self: &Arc<Self>,
        site: Site<'_>,
        hooks: &[Dart],
        rows: Rows,
        visited: &mut Visited,
    ) -> Result<Prepared, Misfit> {
        let found = Match::find(self, site.map, hooks, rows, visited)?;
        if site.map.capacity() + found.rows.len() * (self.pattern.width() - found.width)
            > site.dart_limit
        {
            return Err(Misfit::TooLarge(site.dart_limit));
        }
        self.check_requirements(site, &found)?;
        site.effort.check()?;
        let with_formula = self.transfers.partition_point(|it| it.formula.is_some());
        let allowance = site.effort.left();
        let compute =
            |transfer: &Transfer| self.compute(transfer, site, &found, Memory::new(allowance));
        let computed = parallel::map(found.rows.len(), &self.transfers[..with_formula], compute);
        let computed = computed.into_iter().collect::<Result<_, _>>()?;
        Ok(Prepared { rule: self.clone(), found, computed })
    }

    /// Tests the pattern and the requirements only. Returns how far the darts of the other hooks
    /// are from the first one's, by which a front end can choose how to line them up. Requirements
    /// that take too long are taken to hold.
    pub(crate) fn fit(
        &self,
        map: &GMap,
        hooks: &[Dart],
        arguments: &Bound,
        visited: &mut Visited,
    ) -> Result<f64, Misfit> {
        let found = Match::find(
            self,
            map,
            hooks,
            self.rows(map, hooks.first().copied(), None, visited),
            visited,
        )?;
        let effort = &Effort::new(EFFORT_OF_FIT, Cancel::default());
        let site = Site::reading(map, arguments, effort);
        let requirements = self.check_requirements(site, &found);
        if effort.check().is_ok() {
            requirements?;
        }
        let point = |row, hook: usize| map.point(found.dart(row, self.pattern.hooks[hook]));
        let strain = |hook| {
            (0..found.rows.len()).map(move |row| point(row, hook).distance_squared(point(row, 0)))
        };
        Ok((1..hooks.len()).flat_map(strain).sum())
    }

    fn check_requirements(&self, site: Site<'_>, found: &Match) -> Result<(), Misfit> {
        let memory = Memory::new(site.effort.left());
        let holds = |condition| {
            // No batch stops another, so that the effort does not depend on which comes first.
            let is_broken = AtomicBool::new(false);
            parallel::for_rows(found.rows.len(), |mut rows| {
                let mut machine = Machine::new(site, &self.bindings, &memory);
                if !rows.all(|row| machine.run(condition, found.row(row)).is_true()) {
                    is_broken.store(true, Ordering::Relaxed);
                }
            });
            !is_broken.into_inner()
        };
        let broken = self.requirements.iter().find(|(condition, _)| !holds(condition));
        broken.map_or(Ok(()), |(_, misfit)| Err(misfit.clone()))
    }

    /// Runs a formula once for each orbit that it gives a value to.
    fn compute(
        &self,
        transfer: &Transfer,
        site: Site<'_>,
        found: &Match,
        memory: Memory,
    ) -> Result<(Classes, Vec<Option<Value>>), Misfit> {
        let classes = found.rows.neighbors(site.map.all_links()).classes(transfer.carried);
        let mut values = parallel::filled(classes.first_rows.len(), None);
        parallel::fill_rows(&mut values, 1, |first, batch| {
            let mut machine = Machine::new(site, &self.bindings, &memory);
            for (value, &row) in batch.iter_mut().zip(&classes.first_rows[first..]) {
                *value = transfer
                    .formula
                    .as_ref()
                    .and_then(|formula| machine.run(formula, found.row(row as usize)).value());
            }
        });
        let embedding = &site.map.values()[transfer.embedding].embedding;
        if values.iter().all(|value| value.map_or(!embedding.required, |value| value.is_finite())) {
            return Ok((classes, values));
        }
        Err(Misfit::Formula(format!("{}.{}", self.pattern.name(transfer.nodes[0]), embedding.name)))
    }
}
