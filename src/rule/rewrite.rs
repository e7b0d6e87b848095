//! The journal of one application.

use std::sync::Arc;

use glam::DVec3;

use super::{Node, Rule};
use crate::gmap::{Dart, GMap, Slot};

/// One application of a rule: the darts that it touched, and what it takes to undo it.
#[derive(Clone, Debug)]
pub(crate) struct Rewrite {
    rule: Arc<Rule>,
    rows: usize,
    /// How many nodes are matched in each row, and how many are created.
    left: usize,
    created_per_row: usize,
    /// The darts of the left nodes, row by row.
    matched: Vec<Dart>,
    first_created: usize,
    /// What the rule's dropped links held, link by link.
    pub(super) old_links: Vec<Dart>,
    old_slots: Vec<(u32, Dart, Slot)>,
    old_pool_sizes: Vec<usize>,
    /// The first outward normal that a formula asked for: the way in which a distance goes.
    pub direction: Option<DVec3>,
}

/// The darts of one node: looked up if it is matched, and counted if it is created.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    table: Option<&'a [Dart]>,
    first: usize,
    step: usize,
}

impl Column<'_> {
    #[inline]
    pub fn dart(self, row: usize) -> Dart {
        let at = self.first + row * self.step;
        self.table.map_or(Dart::new(at as u32), |table| table[at])
    }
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
    pub(super) fn begin(rule: Arc<Rule>, rows: usize, matched: Vec<Dart>, map: &mut GMap) -> Self {
        let (left, first_created) = (rule.pattern.left.len(), map.capacity());
        let created_per_row = rule.pattern.width() - left;
        let old_pool_sizes = map.values().iter().map(|values| values.pool.len()).collect();
        map.resize(first_created + rows * created_per_row);
        let (old_links, old_slots, direction) = Default::default();
        Self {
            rule,
            rows,
            left,
            created_per_row,
            matched,
            first_created,
            old_links,
            old_slots,
            old_pool_sizes,
            direction,
        }
    }

    #[inline]
    pub(super) fn set_slot(
        &mut self,
        embedding: usize,
        slots: &mut [Slot],
        dart: Dart,
        slot: Slot,
    ) {
        let old = std::mem::replace(&mut slots[dart.index()], slot);
        if old != slot && dart.index() < self.first_created {
            self.old_slots.push((embedding as u32, dart, old));
        }
    }

    pub(super) fn rule(&self) -> &Rule {
        &self.rule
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

    pub fn created_per_row(&self) -> usize {
        self.created_per_row
    }

    /// The darts that were created.
    pub fn created(&self) -> impl ExactSizeIterator<Item = Dart> + use<> {
        let end = self.first_created + self.rows * self.created_per_row;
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

    /// The dart of any node, deleted, preserved or created.
    #[inline]
    pub fn dart(&self, row: usize, node: Node) -> Dart {
        self.column(node).dart(row)
    }

    #[inline]
    pub(super) fn column(&self, node: Node) -> Column<'_> {
        match node.0.checked_sub(self.left) {
            None => Column { table: Some(&self.matched), first: node.0, step: self.left },
            Some(at) => {
                Column { table: None, first: self.first_created + at, step: self.created_per_row }
            }
        }
    }

    /// Where a link of a matched dart led before, if the rule changed it.
    pub fn old_link(&self, row: usize, node: Node, label: u8) -> Option<Dart> {
        let dropped = &self.rule.dropped_links;
        let at = dropped.iter().position(|&link| link == (node, label))?;
        Some(self.old_links[at * self.rows + row])
    }

    /// Restores the map, which must be as this rewrite left it.
    pub fn undo(&self, map: &mut GMap) {
        for &(embedding, dart, slot) in self.old_slots.iter().rev() {
            map.values_mut(embedding as usize).slots[dart.index()] = slot;
        }
        for (embedding, &size) in self.old_pool_sizes.iter().enumerate() {
            map.values_mut(embedding).pool.truncate(size);
        }
        for (&(node, label), old_links) in
            self.rule.dropped_links.iter().zip(self.old_links.chunks(self.rows))
        {
            (0..)
                .zip(old_links)
                .for_each(|(row, &old)| map.set_alpha(self.dart(row, node), label, old));
        }
        map.revive(self.rows * (self.rule.pattern.width() - self.rule.pattern.right.len()));
        map.resize(self.first_created);
    }
}
