//! Applying a rule in two stages: decide on the untouched map, then rewrite it.

use std::sync::Arc;

use super::formula::Machine;
use super::matching::{Classes, Match};
use super::transfer::Transfer;
use super::{Link, Misfit, Node, Rule};
use crate::gmap::{Dart, GMap, Slot, Value, Visited};

/// A match that passed every test, with the values of the formulas. Applying it cannot fail.
#[derive(Debug)]
pub(crate) struct Prepared {
    rule: Arc<Rule>,
    found: Match,
    /// For each transfer with a formula, its value on each class of rows.
    computed: Vec<(Classes, Vec<Option<Value>>)>,
}

impl Rule {
    /// Tests whether the rule applies at these darts, one for each hook, and runs its formulas.
    /// `dart_limit` bounds the darts that the map may ever have held.
    pub(crate) fn prepare(
        self: &Arc<Self>,
        map: &GMap,
        hooks: &[Dart],
        arguments: &[Value],
        dart_limit: usize,
        visited: &mut Visited,
    ) -> Result<Prepared, Misfit> {
        let found = Match::find(self, map, hooks, visited)?;
        if map.capacity() + found.rows * (self.pattern.width() - found.width) > dart_limit {
            return Err(Misfit::TooLarge(dart_limit));
        }
        let mut machine = Machine::new(map, arguments, &self.bindings);
        self.check_requirements(&found, &mut machine)?;
        let mut computed = Vec::new();
        for transfer in &self.transfers {
            let Some(formula) = &transfer.formula else { break };
            let embedding = &map.values()[transfer.embedding].embedding;
            let classes = found.classes(transfer.carried);
            let rows = classes.first_rows.iter();
            let values: Vec<_> =
                rows.map(|&row| machine.run(formula, found.row(row)).value()).collect();
            if !values.iter().all(|value| value.map_or(!embedding.required, |v| v.is_finite())) {
                let node = self.pattern.name(transfer.nodes[0]);
                return Err(Misfit::Formula(format!("{node}.{}", embedding.name)));
            }
            computed.push((classes, values));
        }
        drop(machine);
        Ok(Prepared { rule: self.clone(), found, computed })
    }
}

impl Rule {
    /// Tests the pattern and the requirements only. Returns how far the darts of the other hooks
    /// are from the first one's, by which a front end can choose how to line them up.
    pub(crate) fn fit(
        &self,
        map: &GMap,
        hooks: &[Dart],
        arguments: &[Value],
        visited: &mut Visited,
    ) -> Result<f64, Misfit> {
        let found = Match::find(self, map, hooks, visited)?;
        self.check_requirements(&found, &mut Machine::new(map, arguments, &self.bindings))?;
        let point = |row, hook: usize| map.point(found.dart(row, self.pattern.hooks[hook]));
        let strain =
            |hook| (0..found.rows).map(move |row| point(row, hook).distance_squared(point(row, 0)));
        Ok((1..hooks.len()).flat_map(strain).sum())
    }

    fn check_requirements<'a>(
        &self,
        found: &'a Match,
        machine: &mut Machine<'a>,
    ) -> Result<(), Misfit> {
        let mut holds =
            |condition| (0..found.rows).all(|row| machine.run(condition, found.row(row)).is_true());
        let broken = self.requirements.iter().find(|(condition, _)| !holds(condition));
        broken.map_or(Ok(()), |(_, message)| Err(Misfit::Requirement(message.clone())))
    }
}

impl Prepared {
    /// How many darts the application matches or creates.
    pub fn cells(&self) -> usize {
        self.found.rows * self.rule.pattern.width()
    }

    /// Rewrites the map that this was prepared on, which must not have changed since.
    pub fn apply(mut self, map: &mut GMap, visited: &mut Visited) -> Rewrite {
        let rule = &self.rule;
        let matched = std::mem::take(&mut self.found.darts);
        let mut rewrite = Rewrite::begin(rule.clone(), self.found.rows, matched, map);
        rewrite.relink(map, &self.found);
        // Values that stay within the match go first, so that those that spread overwrite them.
        for spreading in [false, true] {
            for embedding in 0..map.values().len() {
                visited.reset(map);
                for (at, transfer) in rule.transfers.iter().enumerate() {
                    if transfer.embedding == embedding && transfer.spreads == spreading {
                        rewrite.transfer(map, transfer, self.computed.get(at), visited);
                    }
                }
            }
        }
        rewrite
    }
}

/// One application of a rule: the darts that it touched, and what it takes to undo it.
#[derive(Clone, Debug)]
pub(crate) struct Rewrite {
    rule: Arc<Rule>,
    rows: usize,
    /// The darts of the left nodes, row by row.
    matched: Vec<Dart>,
    first_created: usize,
    /// What the rule's dropped links held, row by row.
    old_links: Vec<Dart>,
    old_slots: Vec<(u32, Dart, Slot)>,
    old_pool_sizes: Vec<usize>,
}

impl Rewrite {
    /// Adds darts as the rows of a rule that has a single, created node. `fill` must give them
    /// valid links among themselves, and values.
    pub fn paste(
        rule: Arc<Rule>,
        rows: usize,
        map: &mut GMap,
        fill: impl FnOnce(&mut GMap, usize),
    ) -> Self {
        let rewrite = Self::begin(rule, rows, Vec::new(), map);
        fill(map, rewrite.first_created);
        rewrite
    }

    /// Notes the state of the map, and makes room for the created darts.
    fn begin(rule: Arc<Rule>, rows: usize, matched: Vec<Dart>, map: &mut GMap) -> Self {
        let rewrite = Self {
            first_created: map.capacity(),
            old_links: Vec::with_capacity(rows * rule.dropped_links.len()),
            old_slots: Vec::new(),
            old_pool_sizes: map.values().iter().map(|values| values.pool.len()).collect(),
            rule,
            rows,
            matched,
        };
        map.resize(rewrite.first_created + rows * rewrite.created_per_row());
        rewrite
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The darts of the left nodes, row by row.
    pub fn matched(&self) -> &[Dart] {
        &self.matched
    }

    /// The number of the first dart created; all darts before it existed already.
    pub fn first_created(&self) -> usize {
        self.first_created
    }

    /// The darts that were created.
    pub fn created(&self) -> impl Iterator<Item = Dart> + use<> {
        let end = self.first_created + self.rows * self.created_per_row();
        (self.first_created as u32..end as u32).map(Dart::new)
    }

    /// The darts outside the created ones that were given another value, with repeats.
    pub fn revalued(&self) -> impl Iterator<Item = Dart> {
        self.old_slots.iter().map(|&(_, dart, _)| dart)
    }

    /// Every dart that was matched, created or given another value, with repeats.
    pub fn touched(&self) -> impl Iterator<Item = Dart> {
        self.matched.iter().copied().chain(self.created()).chain(self.revalued())
    }

    fn created_per_row(&self) -> usize {
        self.rule.pattern.width() - self.rule.pattern.left.len()
    }

    /// The dart of any node, deleted, preserved or created.
    #[inline]
    pub fn dart(&self, row: usize, node: Node) -> Dart {
        let left = self.rule.pattern.left.len();
        match node.0.checked_sub(left) {
            None => self.matched[row * left + node.0],
            Some(at) => Dart::new((self.first_created + row * self.created_per_row() + at) as u32),
        }
    }

    /// Where a link of a matched dart led before, if the rule changed it.
    pub fn old_link(&self, row: usize, node: Node, label: u8) -> Option<Dart> {
        let dropped = &self.rule.dropped_links;
        let at = dropped.iter().position(|&link| link == (node, label))?;
        Some(self.old_links[row * dropped.len() + at])
    }

    /// Restores the map, which must be as this rewrite left it.
    pub fn undo(&self, map: &mut GMap) {
        for &(embedding, dart, slot) in self.old_slots.iter().rev() {
            map.values_mut(embedding as usize).slots[dart.index()] = slot;
        }
        for (embedding, &size) in self.old_pool_sizes.iter().enumerate() {
            map.values_mut(embedding).pool.truncate(size);
        }
        let links = (0..self.rows)
            .flat_map(|row| self.rule.dropped_links.iter().map(move |link| (row, link)));
        for ((row, &(node, label)), &old) in links.zip(&self.old_links) {
            map.set_alpha(self.dart(row, node), label, old);
        }
        map.revive(self.rows * (self.rule.pattern.width() - self.rule.pattern.right.len()));
        map.resize(self.first_created);
    }

    fn relink(&mut self, map: &mut GMap, found: &Match) {
        let rule = self.rule.clone();
        let pattern = &rule.pattern;
        let deleted: Vec<_> =
            pattern.left.nodes().filter(|&n| !pattern.right.contains(n)).collect();
        for row in 0..self.rows {
            for &(node, label) in &rule.dropped_links {
                self.old_links.push(map.alpha(self.dart(row, node), label));
            }
            for &(node, label, link) in &rule.new_links {
                let to = match link {
                    Link::Implicit(position) => self.dart(found.neighbor(row, position), node),
                    Link::Explicit(to) => self.dart(row, to),
                };
                map.set_alpha(self.dart(row, node), label, to);
            }
            for &node in &deleted {
                map.delete(self.dart(row, node));
            }
        }
    }

    fn transfer(
        &mut self,
        map: &mut GMap,
        transfer: &Transfer,
        computed: Option<&(Classes, Vec<Option<Value>>)>,
        visited: &mut Visited,
    ) {
        let Transfer { embedding, nodes, spreads, .. } = transfer;
        let values = map.values_mut(*embedding);
        let orbit_type = values.embedding.orbit_type;
        let stored = computed.map(|(classes, computed)| {
            (classes, computed.iter().map(|value| values.store(*value)).collect::<Vec<_>>())
        });
        let mut darts = Vec::new();
        for row in 0..self.rows {
            let source = self.dart(row, nodes[0]);
            let slot = match &stored {
                Some((classes, slots)) => slots[classes.of_row[row] as usize],
                None => map.values()[*embedding].slots[source.index()],
            };
            if *spreads {
                visited.flood(map, source, orbit_type, &mut darts);
            } else {
                darts.clear();
                darts.extend(nodes.iter().map(|&node| self.dart(row, node)));
            }
            let slots = &mut map.values_mut(*embedding).slots;
            for &dart in &darts {
                let old = std::mem::replace(&mut slots[dart.index()], slot);
                if old != slot && dart.index() < self.first_created {
                    self.old_slots.push((*embedding as u32, dart, old));
                }
            }
        }
    }
}
