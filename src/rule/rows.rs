//! The rows of a match: the darts of the first hook's orbit, and how they are linked.
//!
//! The first row is that of the hook's dart. The others come depth first from there, highest label
//! first, which gives created darts the numbers that Jerboa does. But such a walk waits for memory
//! at every dart, so a large orbit of a single hook is laid out in the order of its darts instead.
//! If those are consecutive, the map's own links tell how the rows are linked, and no table is made.

use super::graph::Positions;
use super::{Link, Node, Rewrite, Rule};
use crate::gmap::{Dart, GMap, Links, OrbitType, SMALL_ORBIT, Visited};
use crate::parallel;

#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub(super) darts: Vec<Dart>,
    count: usize,
    /// For each implicit position, its column in the table.
    columns: Vec<u8>,
    table: Table,
}

#[derive(Debug)]
enum Table {
    /// For each row and implicit position, the row that it leads to, as a dart's number.
    Own(Vec<Dart>),
    /// The links of the darts from `lowest` on. Row 0 has changed places with `first`.
    OfMap { lowest: u32, first: u32, stride: usize },
}

impl Default for Table {
    fn default() -> Self {
        Self::Own(Vec::new())
    }
}

/// How the rows are linked.
#[derive(Clone, Copy)]
pub(super) struct Neighbors<'a> {
    table: &'a [Dart],
    stride: usize,
    columns: &'a [u8],
    count: usize,
    lowest: u32,
    first: usize,
}

/// A partition of the rows.
#[derive(Debug, Default)]
pub(super) struct Classes {
    pub of_row: Vec<u32>,
    pub first_rows: Vec<u32>,
}

impl Rule {
    /// Leaves just the darts of the rows in `visited`. A rule without hooks has one row. `known` is
    /// the orbit of the first hook, as the darts of some nodes, if the caller has it.
    pub(crate) fn rows(
        &self,
        map: &GMap,
        first: Option<Dart>,
        known: Option<(&Rewrite, Vec<Node>)>,
        visited: &mut Visited,
    ) -> Rows {
        let Some((&hook, first)) = self.pattern.hooks.first().zip(first) else {
            return Rows { count: 1, ..Rows::default() };
        };
        let labels = self.pattern.implicit_order(hook);
        let limit = if self.pattern.hooks.len() == 1 { Rows::MAX_DEPTH_FIRST } else { usize::MAX };
        let is_large = known.as_ref().is_some_and(|(rewrite, _)| rewrite.rows() > limit);
        visited.reset(map);
        if !is_large
            && let Some(darts) =
                depth_first(map, first, &labels, limit, |dart| visited.insert(dart))
        {
            return Rows::new(map, darts, &labels, |dart| visited.rank(dart));
        }
        visited.reset(map);
        match known {
            None => visited.mark_orbit(map, first, &labels),
            Some((rewrite, nodes)) => mark_nodes(rewrite, nodes, visited),
        }
        let mut darts = visited.sorted();
        let (lowest, own) = (darts[0], visited.place(first));
        let is_consecutive = darts[darts.len() - 1].index() - lowest.index() < darts.len();
        darts.swap(0, own as usize);
        if is_consecutive && !self.relinks_rows() {
            let stride = usize::from(map.dimension()) + 1;
            let table = Table::OfMap { lowest: lowest.number(), first: own, stride };
            return Rows { count: darts.len(), darts, columns: labels, table };
        }
        let row = |dart| {
            if dart == first {
                0
            } else if dart == lowest {
                own
            } else {
                visited.place(dart)
            }
        };
        Rows::new(map, darts, &labels, row)
    }

    /// Whether it links matched darts to other rows, which it must know while it overwrites them.
    fn relinks_rows(&self) -> bool {
        self.new_links.iter().any(|&(node, _, link)| {
            self.pattern.left.contains(node) && matches!(link, Link::Implicit(_))
        })
    }
}

/// Marks the darts of some nodes in all the rows of a rewrite.
fn mark_nodes(rewrite: &Rewrite, mut nodes: Vec<Node>, visited: &mut Visited) {
    let is_created = |node: &Node| !rewrite.rule().pattern.left.contains(*node);
    if nodes.iter().filter(|node| is_created(node)).count() == rewrite.created_per_row() {
        let first = rewrite.first_created();
        visited.mark_range(first..first + rewrite.created().len());
        nodes.retain(|node| !is_created(node));
    }
    for column in nodes.into_iter().map(|node| rewrite.column(node)) {
        visited.mark((0..rewrite.rows()).map(|row| column.dart(row)));
    }
}

/// The darts of an orbit in Jerboa's order, unless they are more than `limit`. `visit` must tell
/// whether it is given a dart for the first time.
pub(crate) fn depth_first(
    links: &impl Links,
    first: Dart,
    labels: &[u8],
    limit: usize,
    mut visit: impl FnMut(Dart) -> bool,
) -> Option<Vec<Dart>> {
    let ascending = labels.iter().copied().collect::<OrbitType>().labels();
    let (mut darts, mut stack) = (Vec::with_capacity(8), Vec::with_capacity(SMALL_ORBIT));
    stack.push(first);
    while let Some(dart) = stack.pop().filter(|_| darts.len() <= limit) {
        if visit(dart) {
            darts.push(dart);
            stack.extend(ascending.clone().map(|label| links.link(dart, label)));
        }
    }
    (darts.len() <= limit).then_some(darts)
}

impl Rows {
    pub(crate) const MAX_DEPTH_FIRST: usize = 4096;

    fn new(
        map: &GMap,
        darts: Vec<Dart>,
        labels: &[u8],
        row_of: impl Fn(Dart) -> u32 + Sync,
    ) -> Self {
        let arity = labels.len();
        let mut neighbors = parallel::filled(darts.len() * arity, Dart::new(0));
        parallel::fill_rows(&mut neighbors, arity, |first, batch| {
            for (row, &dart) in batch.chunks_exact_mut(arity).zip(&darts[first..]) {
                let links = map.links(dart);
                row.iter_mut()
                    .zip(labels)
                    .for_each(|(to, &label)| *to = Dart::new(row_of(links[usize::from(label)])));
            }
        });
        let columns = (0..arity as u8).collect();
        Self { count: darts.len(), darts, columns, table: Table::Own(neighbors) }
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// `links` are those of the map as it was when the rows were found.
    pub(super) fn neighbors<'a>(&'a self, links: &'a [Dart]) -> Neighbors<'a> {
        let (columns, count) = (&self.columns[..], self.count);
        match self.table {
            Table::Own(ref table) => {
                Neighbors { table, stride: columns.len(), columns, count, lowest: 0, first: 0 }
            }
            Table::OfMap { lowest, first, stride } => {
                let table = &links[lowest as usize * stride..];
                Neighbors { table, stride, columns, count, lowest, first: first as usize }
            }
        }
    }
}

impl Neighbors<'_> {
    /// The row that a position leads to.
    #[inline]
    pub fn of(self, row: usize, position: u8) -> usize {
        self.swapped(self.place_beside(self.swapped(row), position))
    }

    /// The same for places in the table.
    #[inline]
    fn place_beside(self, place: usize, position: u8) -> usize {
        let column = usize::from(self.columns[usize::from(position)]);
        (self.table[place * self.stride + column].number() - self.lowest) as usize
    }

    /// [`Self::of`] for each row from `first` on, as if no rows had changed places. It is wrong only for
    /// [`Self::rows_near_swap`], and much faster.
    #[inline]
    pub fn of_rows(self, first: usize, position: u8) -> impl Iterator<Item = usize> {
        let column = usize::from(self.columns[usize::from(position)]);
        let rows =
            self.table[first * self.stride..self.count * self.stride].chunks_exact(self.stride);
        rows.map(move |links| (links[column].number() - self.lowest) as usize)
    }

    /// The two rows that have changed places, if any have, and their neighbours.
    pub fn rows_near_swap(self) -> impl Iterator<Item = usize> {
        let positions = 0..self.columns.len() as u8;
        let around = move |row| positions.clone().map(move |it| self.of(row, it)).chain([row]);
        [0, self.first].into_iter().filter(move |_| self.first != 0).flat_map(around)
    }

    /// A row's place in the table, or the row at a place.
    #[inline]
    fn swapped(self, number: usize) -> usize {
        match number {
            0 => self.first,
            _ if number == self.first => 0,
            _ => number,
        }
    }

    /// Groups the rows that these positions join.
    pub fn classes(self, positions: Positions) -> Classes {
        const UNSEEN: u32 = u32::MAX;
        let leads_on =
            |&position: &u8| self.of_rows(0, position).enumerate().any(|(row, to)| row != to);
        let positions: Vec<_> = positions.labels().filter(leads_on).collect();
        let (mut of_row, mut first_rows, mut stack) =
            (parallel::filled(self.count, UNSEEN), Vec::new(), Vec::new());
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
                    let start = self.swapped(first);
                    let mut place = start;
                    loop {
                        let between = self.place_beside(place, a);
                        place = self.place_beside(between, b);
                        of_row[self.swapped(between)] = class;
                        of_row[self.swapped(place)] = class;
                        if place == start {
                            break;
                        }
                    }
                }
                _ => stack.push(first),
            }
            while let Some(row) = stack.pop() {
                let next = positions.iter().map(|&position| self.of(row, position));
                stack.extend(
                    next.filter(|&next| std::mem::replace(&mut of_row[next], class) == UNSEEN),
                );
            }
        }
        Classes { of_row, first_rows }
    }
}
