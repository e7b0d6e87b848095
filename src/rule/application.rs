//! The second stage of applying a rule: writing links and values. The created darts of a row lie
//! side by side at the end of the map, so batches of rows are written independently.

use super::rows::{Classes, Neighbors};
use super::transfer::Transfer;
use super::{Link, Node, Prepared, Rewrite};
use crate::gmap::{Dart, GMap, Slot, Visited};
use crate::parallel;

/// Where the rows of a transfer get their slots.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// From the first of the stored values on, by class.
    Computed(Slot, &'a Classes),
    Kept(Node),
}

impl Source<'_> {
    #[inline]
    fn slot(self, row: usize, rewrite: &Rewrite, slots: &[Slot]) -> Slot {
        match self {
            Self::Computed(first, classes) => first.plus(classes.of_row[row]),
            Self::Kept(node) => slots[rewrite.dart(row, node).index()],
        }
    }
}

impl Prepared {
    /// Rewrites the map that this was prepared on, which must not have changed since.
    pub fn apply(mut self, map: &mut GMap, visited: &mut Visited) -> Rewrite {
        let matched = std::mem::take(&mut self.found.darts);
        let mut rewrite = Rewrite::begin(self.rule.clone(), self.found.rows.len(), matched, map);
        self.link(&mut rewrite, map);
        let computed = self.rule.transfers.iter().zip(&self.computed);
        let computed = computed.map(|(it, (classes, values))| {
            Source::Computed(map.values_mut(it.embedding).store_all(values), classes)
        });
        let mut sources: Vec<_> = computed.collect();
        sources.extend(
            self.rule.transfers[sources.len()..]
                .iter()
                .map(|transfer| Source::Kept(transfer.nodes[0])),
        );
        for embedding in 0..map.values().len() {
            if map.values()[embedding].is_never_set() {
                let darts = map.capacity();
                map.values_mut(embedding).resize(darts);
                continue;
            }
            let own = || {
                self.rule
                    .transfers
                    .iter()
                    .zip(sources.iter().copied())
                    .filter(|(it, _)| it.embedding == embedding)
            };
            // Values that stay within the match go first, so that those that spread overwrite them.
            fill(&mut rewrite, map, embedding, own().filter(|(transfer, _)| !transfer.spreads));
            for (at, (transfer, source)) in
                own().filter(|(transfer, _)| transfer.spreads).enumerate()
            {
                if at == 0 {
                    visited.reset(map);
                }
                spread(&mut rewrite, map, transfer, source, visited);
            }
        }
        rewrite
    }

    fn link(&self, rewrite: &mut Rewrite, map: &mut GMap) {
        let (rule, rows, stride) =
            (&*self.rule, &self.found.rows, usize::from(map.dimension()) + 1);
        let (of_matched, of_created) =
            rule.new_links.split_at(rule.new_links.partition_point(|it| it.0.0 < self.found.width));
        // A created node has every link, so this list is a row of the map's table as it stands.
        let width = of_created.len();
        parallel::append_rows(
            map.links_mut(),
            rows.len(),
            width,
            Dart::new(0),
            |old, first, run| {
                let neighbors = rows.neighbors(old);
                for (at, &(node, _, link)) in of_created.iter().enumerate() {
                    let places = run.chunks_exact_mut(width);
                    write_targets(rewrite, neighbors, (node, link), first, places, |row, to| {
                        row[at] = to
                    });
                }
            },
        );
        let (old, new) = map.links_mut().split_at_mut(rewrite.first_created() * stride);
        let neighbors = rows.neighbors(old);
        for row in neighbors.rows_near_swap() {
            for (at, &(node, _, link)) in of_created.iter().enumerate() {
                if let Link::Implicit(position) = link {
                    new[row * width + at] = rewrite.dart(neighbors.of(row, position), node);
                }
            }
        }
        let places = |node, label| {
            let column = rewrite.column(node);
            (0..rows.len()).map(move |row| column.dart(row).index() * stride + usize::from(label))
        };
        let mut old_links = parallel::filled(rows.len() * rule.dropped_links.len(), Dart::new(0));
        for (&(node, label), of_link) in
            rule.dropped_links.iter().zip(old_links.chunks_mut(rows.len()))
        {
            let column = rewrite.column(node);
            parallel::fill_rows(of_link, 1, |first, batch| {
                for (link, row) in batch.iter_mut().zip(first..) {
                    *link = old[column.dart(row).index() * stride + usize::from(label)];
                }
            });
        }
        for &(node, label, link) in of_matched {
            match link {
                Link::Explicit(to) => {
                    let column = rewrite.column(to);
                    places(node, label)
                        .enumerate()
                        .for_each(|(row, at)| old[at] = column.dart(row));
                }
                // The rows of such a rule have a table of their own.
                Link::Implicit(_) => {
                    let (neighbors, places) = (rows.neighbors(&[]), places(node, label));
                    write_targets(rewrite, neighbors, (node, link), 0, places, |at, to| {
                        old[at] = to
                    });
                }
            }
        }
        rewrite.old_links = old_links;
        for node in rule.pattern.left.nodes().filter(|&node| !rule.pattern.right.contains(node)) {
            (0..rows.len()).for_each(|row| map.delete(rewrite.dart(row, node)));
        }
    }
}

/// Writes where one link of a node leads, for each row from `first` on.
#[inline]
fn write_targets<P>(
    rewrite: &Rewrite,
    neighbors: Neighbors<'_>,
    (node, link): (Node, Link),
    first: usize,
    places: impl Iterator<Item = P>,
    mut write: impl FnMut(P, Dart),
) {
    match link {
        Link::Implicit(position) => {
            let column = rewrite.column(node);
            places
                .zip(neighbors.of_rows(first, position))
                .for_each(|(place, row)| write(place, column.dart(row)));
        }
        Link::Explicit(to) => {
            let column = rewrite.column(to);
            places.zip(first..).for_each(|(place, row)| write(place, column.dart(row)));
        }
    }
}

/// Gives slots to the created darts, and values to the nodes of transfers. A preserved node that keeps its own needs nothing.
fn fill<'a>(
    rewrite: &mut Rewrite,
    map: &mut GMap,
    embedding: usize,
    transfers: impl Iterator<Item = (&'a Transfer, Source<'a>)> + Clone + Sync,
) {
    let (left, width) = (rewrite.rule().pattern.left.len(), rewrite.created_per_row());
    let nodes = transfers
        .flat_map(|(transfer, source)| transfer.nodes.iter().map(move |&node| (node, source)));
    let created = nodes.clone().filter(|(node, _)| node.0 >= left);
    let slots = &mut map.values_mut(embedding).slots;
    parallel::append_rows(slots, rewrite.rows(), width, Slot::DEFAULT, |old, first, run| {
        for (node, source) in created.clone() {
            let column = run[node.0 - left..].iter_mut().step_by(width).zip(first..);
            column.for_each(|(slot, row)| *slot = source.slot(row, rewrite, old));
        }
    });
    let matched = nodes.filter(|(node, _)| node.0 < left);
    for (node, source) in matched.filter(|(_, source)| matches!(source, Source::Computed(..))) {
        for row in 0..rewrite.rows() {
            let (dart, slot) = (rewrite.dart(row, node), source.slot(row, rewrite, slots));
            rewrite.set_slot(embedding, slots, dart, slot);
        }
    }
}

/// Gives a value to whole orbits of the map, which may reach beyond the match.
fn spread(
    rewrite: &mut Rewrite,
    map: &mut GMap,
    transfer: &Transfer,
    source: Source<'_>,
    visited: &mut Visited,
) {
    let (embedding, mut darts) = (transfer.embedding, Vec::<Dart>::new());
    let orbit_type = map.values()[embedding].embedding.orbit_type;
    for row in 0..rewrite.rows() {
        let slot = source.slot(row, rewrite, &map.values()[embedding].slots);
        visited.flood(map, rewrite.dart(row, transfer.nodes[0]), orbit_type, &mut darts);
        darts.iter().for_each(|&dart| {
            rewrite.set_slot(embedding, &mut map.values_mut(embedding).slots, dart, slot)
        });
    }
}
