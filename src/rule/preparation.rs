//! The first stage of applying a rule: everything is decided on the untouched map.

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::formula::{Compass, Machine};
use super::matching::Match;
use super::rows::{Classes, Rows};
use super::transfer::Transfer;
use super::{Misfit, Rule};
use crate::gmap::{Dart, GMap, Value, Visited};
use crate::parallel;

/// What a rule is applied in.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub map: &'a GMap,
    pub arguments: &'a [Value],
    /// Bounds the darts that the map may ever have held.
    pub dart_limit: usize,
    pub compass: Compass<'a>,
}

/// A match that passed every test, with the values of the formulas. Applying it cannot fail.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub(super) rule: Arc<Rule>,
    pub(super) found: Match,
    /// For each transfer with a formula, its value on each class of rows.
    pub(super) computed: Vec<(Classes, Vec<Option<Value>>)>,
    pub(super) direction: Option<DVec3>,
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
        let found = Match::find(self, site.map, hooks, rows, visited)?;
        if site.map.capacity() + found.rows.len() * (self.pattern.width() - found.width)
            > site.dart_limit
        {
            return Err(Misfit::TooLarge(site.dart_limit));
        }
        self.check_requirements(site, &found)?;
        let (with_formula, direction) =
            (self.transfers.partition_point(|it| it.formula.is_some()), OnceLock::new());
        let compute = |transfer: &Transfer| self.compute(transfer, site, &found, &direction);
        let computed = parallel::map(found.rows.len(), &self.transfers[..with_formula], compute);
        let computed = computed.into_iter().collect::<Result<_, _>>()?;
        Ok(Prepared { rule: self.clone(), found, computed, direction: direction.into_inner() })
    }

    /// Tests the pattern and the requirements only. Returns how far the darts of the other hooks
    /// are from the first one's, by which a front end can choose how to line them up.
    pub(crate) fn fit(
        &self,
        map: &GMap,
        hooks: &[Dart],
        arguments: &[Value],
        visited: &mut Visited,
    ) -> Result<f64, Misfit> {
        let found = Match::find(
            self,
            map,
            hooks,
            self.rows(map, hooks.first().copied(), None, visited),
            visited,
        )?;
        self.check_requirements(
            Site { map, arguments, dart_limit: usize::MAX, compass: &|_| None },
            &found,
        )?;
        let point = |row, hook: usize| map.point(found.dart(row, self.pattern.hooks[hook]));
        let strain = |hook| {
            (0..found.rows.len()).map(move |row| point(row, hook).distance_squared(point(row, 0)))
        };
        Ok((1..hooks.len()).flat_map(strain).sum())
    }

    fn check_requirements(&self, site: Site<'_>, found: &Match) -> Result<(), Misfit> {
        let memory = Default::default();
        let holds = |condition| {
            parallel::all_rows(found.rows.len(), |mut rows| {
                let mut machine = Machine::new(site, &self.bindings, &memory);
                rows.all(|row| machine.run(condition, found.row(row)).is_true())
            })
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
        direction: &OnceLock<DVec3>,
    ) -> Result<(Classes, Vec<Option<Value>>), Misfit> {
        let (classes, memory) = (found.rows.classes(transfer.carried), Default::default());
        let mut values = vec![None; classes.first_rows.len()];
        parallel::fill_rows(&mut values, 1, |first, batch| {
            let mut machine = Machine::new(site, &self.bindings, &memory);
            for (value, &row) in batch.iter_mut().zip(&classes.first_rows[first..]) {
                *value = transfer
                    .formula
                    .as_ref()
                    .and_then(|formula| machine.run(formula, found.row(row as usize)).value());
            }
            machine
                .first_outward
                .filter(|_| first == 0)
                .into_iter()
                .for_each(|normal| _ = direction.set(normal));
        });
        let embedding = &site.map.values()[transfer.embedding].embedding;
        if values.iter().all(|value| value.map_or(!embedding.required, |value| value.is_finite())) {
            return Ok((classes, values));
        }
        Err(Misfit::Formula(format!("{}.{}", self.pattern.name(transfer.nodes[0]), embedding.name)))
    }
}
