//! The journal of one application.

mod redoing;

use std::sync::Arc;

use self::redoing::Written;
use super::{Node, Rule};
use crate::gmap::{Dart, DartSet, GMap, Slot, Value};

/// How many links a dart has in dimension 3.
const LINKS: usize = 4;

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
    free_form: Option<FreeForm>,
    written: Option<Box<Written>>,
}

/// A rewrite that no pattern describes has no rows. Its rule has a matched node and a created one,
/// and each stands for any number of darts. `old_links` holds all the links of the matched ones.
#[derive(Clone, Copy, Debug, Default)]
struct FreeForm {
    created: usize,
    deleted: usize,
}

/// Changes a map link by link, and keeps the journal. The map is valid again only at the end.
pub(crate) struct FreeRewriter<'a> {
    map: &'a mut GMap,
    rewrite: Rewrite,
    counts: FreeForm,
    matched: DartSet,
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
        map.resize(rewrite.first_created + rows);
        fill(map, rewrite.first_created);
        rewrite
    }

    /// Notes the state of the map. The created darts are still to be added.
    pub(super) fn begin(rule: Arc<Rule>, rows: usize, matched: Vec<Dart>, map: &GMap) -> Self {
        let (left, first_created) = (rule.pattern.left.len(), map.capacity());
        let created_per_row = rule.pattern.width() - left;
        let old_pool_sizes = map.values().iter().map(|values| values.pool.len()).collect();
        Self {
            rule,
            rows,
            left,
            created_per_row,
            matched,
            first_created,
            old_links: Vec::new(),
            old_slots: Vec::new(),
            old_pool_sizes,
            free_form: None,
            written: None,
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

    /// How many darts a node stands for.
    pub fn rows_of(&self, node: Node) -> usize {
        match self.free_form {
            None => self.rows,
            Some(_) if node.0 < self.left => self.matched.len(),
            Some(FreeForm { created, .. }) => created,
        }
    }

    pub fn is_free_form(&self) -> bool {
        self.free_form.is_some()
    }

    /// Whether any link is changed, or any dart created.
    pub fn changes_links(&self) -> bool {
        !self.old_links.is_empty() || self.created().len() > 0
    }

    /// Whether any link or position is changed, or any dart created.
    pub fn changes_shape(&self, map: &GMap) -> bool {
        self.changes_links() || self.moves_darts(map)
    }

    /// Whether any dart that was there before is given another position.
    pub fn moves_darts(&self, map: &GMap) -> bool {
        let position = map.position_embedding();
        self.revalued_by_embedding().any(|(embedding, _)| Some(embedding) == position)
    }

    /// The darts of the left nodes, row by row.
    pub fn matched(&self) -> &[Dart] {
        &self.matched
    }

    /// The number of the first dart created; all darts before it existed already.
    pub fn first_created(&self) -> usize {
        self.first_created
    }

    /// How many values each embedding had stored before it.
    pub fn old_pool_sizes(&self) -> &[usize] {
        &self.old_pool_sizes
    }

    pub fn matched_per_row(&self) -> usize {
        self.left
    }

    pub fn created_per_row(&self) -> usize {
        self.created_per_row
    }

    /// The darts that were created.
    pub fn created(&self) -> impl ExactSizeIterator<Item = Dart> + use<> {
        let end = self.first_created + self.rows_of(Node(self.left)) * self.created_per_row;
        (self.first_created as u32..end as u32).map(Dart::new)
    }

    /// The darts outside the created ones that were given another value, with repeats.
    pub fn revalued(&self) -> impl Iterator<Item = Dart> {
        self.old_slots.iter().map(|&(_, dart, _)| dart)
    }

    /// The same darts, each with the number of the embedding concerned.
    pub fn revalued_by_embedding(&self) -> impl Iterator<Item = (usize, Dart)> {
        self.old_slots.iter().map(|&(embedding, dart, _)| (embedding as usize, dart))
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
        if self.is_free_form() {
            return (node.0 < self.left).then(|| self.old_links[row * LINKS + usize::from(label)]);
        }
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
        match self.free_form {
            None => self.undo_rows(map),
            Some(FreeForm { deleted, .. }) => {
                map.set_links(&self.matched, &self.old_links);
                map.revive(deleted);
            }
        }
        map.resize(self.first_created);
    }

    fn undo_rows(&self, map: &mut GMap) {
        for (&(node, label), old_links) in
            self.rule.dropped_links.iter().zip(self.old_links.chunks(self.rows))
        {
            (0..)
                .zip(old_links)
                .for_each(|(row, &old)| map.set_alpha(self.dart(row, node), label, old));
        }
        map.revive(self.deleted_by_rows());
    }

    fn deleted_by_rows(&self) -> usize {
        self.rows * (self.rule.pattern.width() - self.rule.pattern.right.len())
    }
}

impl<'a> FreeRewriter<'a> {
    /// The map must have dimension 3, and the rule one matched node and one created.
    pub fn new(rule: Arc<Rule>, map: &'a mut GMap) -> Self {
        let rewrite = Rewrite::begin(rule, 0, Vec::new(), map);
        Self { map, rewrite, counts: FreeForm::default(), matched: DartSet::default() }
    }

    pub fn map(&self) -> &GMap {
        self.map
    }

    pub fn is_created(&self, dart: Dart) -> bool {
        dart.index() >= self.rewrite.first_created
    }

    /// Adds darts with free links, and gives the first.
    pub fn create(&mut self, count: usize) -> Dart {
        let first = self.map.capacity();
        self.map.resize(first + count);
        self.counts.created += count;
        for dart in (first..first + count).map(|number| Dart::new(number as u32)) {
            (0..LINKS as u8).for_each(|label| self.map.set_alpha(dart, label, dart));
        }
        Dart::new(first as u32)
    }

    /// Counts an old dart among those that are matched.
    pub fn take_part(&mut self, dart: Dart) {
        if !self.matched.contains(dart) {
            self.matched.insert(dart, self.map);
            self.rewrite.old_links.extend(self.map.links(dart));
            self.rewrite.matched.push(dart);
        }
    }

    /// Links two darts. A dart that is linked to itself is free.
    pub fn link(&mut self, a: Dart, label: u8, b: Dart) {
        for (from, to) in [(a, b), (b, a)] {
            if self.map.alpha(from, label) != to {
                if !self.is_created(from) {
                    self.take_part(from);
                }
                self.map.set_alpha(from, label, to);
            }
        }
    }

    /// The dart must be an old one.
    pub fn delete(&mut self, dart: Dart) {
        self.take_part(dart);
        self.map.delete(dart);
        self.counts.deleted += 1;
    }

    pub fn store(&mut self, embedding: usize, value: Value) -> Slot {
        self.map.values_mut(embedding).store(Some(value))
    }

    pub fn set_slot(&mut self, embedding: usize, dart: Dart, slot: Slot) {
        self.rewrite.set_slot(embedding, &mut self.map.values_mut(embedding).slots, dart, slot);
    }

    pub fn finish(self) -> Rewrite {
        Rewrite { free_form: Some(self.counts), ..self.rewrite }
    }
}
