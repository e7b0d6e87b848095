//! Following links from the hook's orbit, a whole column of darts at a time.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scheme::{Column, Scheme};
use crate::gmap::{Dart, GMap, OrbitType};
use crate::inference::example::Example;
use crate::inference::refusal::{Difference, Refusal, agree};
use crate::rule::{Link, MAX_NODES, Node, Side};

/// Something that the graphs must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Need {
    /// The node's link with this label, on each side that the node is on.
    Link(Node, u8),
    /// The whole cycle of two labels through the node, because one of its links changes.
    Cycle(Node, [u8; 2]),
}

#[derive(Clone)]
pub(super) struct Folder<'a> {
    pub example: &'a Example,
    pub scheme: Scheme,
    /// The node and the row of each dart of the table.
    places: FxHashMap<Dart, (Node, usize)>,
    waiting: VecDeque<Need>,
    met: FxHashSet<Need>,
}

impl<'a> Folder<'a> {
    pub fn new(
        example: &'a Example,
        hook: Option<Dart>,
        orbit_type: OrbitType,
    ) -> Result<Self, Refusal> {
        let map = &example.before;
        let scheme = Scheme {
            dimension: map.dimension(),
            hook: None,
            labels: orbit_type.labels().collect(),
            rows: 1,
            neighbors: Vec::new(),
            columns: Vec::new(),
        };
        let mut folder = Self {
            example,
            scheme,
            places: FxHashMap::default(),
            waiting: VecDeque::new(),
            met: FxHashSet::default(),
        };
        let Some(dart) = hook else { return Ok(folder) };

        let orbit = map.orbit(dart, orbit_type);
        let hook = folder.add_node(orbit.clone())?;
        folder.scheme.hook = Some(hook);
        folder.scheme.rows = orbit.len();
        for (position, label) in (0..).zip(orbit_type.labels()) {
            let rows = orbit.iter().map(|&dart| folder.places[&map.alpha(dart, label)].1);
            folder.scheme.neighbors.push(rows.collect());
            folder.scheme.set_link(Side::Left, hook, label, Link::Implicit(position));
            folder.need_link(hook, label);
        }
        Ok(folder)
    }

    pub fn holds(&self, dart: Dart) -> bool {
        self.places.contains_key(&dart)
    }

    /// The node that stands for just these darts, row by row.
    pub fn node_of(&self, darts: &[Dart]) -> Option<Node> {
        let &(node, _) = self.places.get(&darts[0])?;
        (self.scheme.darts(node) == darts).then_some(node)
    }

    /// Whether these darts could be a new node: they are distinct, and no node has one of them.
    pub fn are_fresh(&self, darts: &[Dart]) -> bool {
        let mut seen = FxHashSet::default();
        darts.iter().all(|&dart| !self.holds(dart) && seen.insert(dart))
    }

    pub fn need_link(&mut self, node: Node, label: u8) {
        self.waiting.push_back(Need::Link(node, label));
    }

    /// `darts` must be fresh, and all old or all new.
    pub fn add_node(&mut self, darts: Vec<Dart>) -> Result<Node, Refusal> {
        if self.scheme.len() == MAX_NODES {
            return Err(Refusal::TooLarge);
        }
        let Example { before, after, .. } = self.example;
        agree(&darts, |row| !after.contains(darts[row]), || Difference::Deleted)?;
        let node = Node(self.scheme.len());
        let is_preserved = before.contains(darts[0]) && after.contains(darts[0]);
        for label in 0..=before.dimension() {
            let changes = |&dart: &Dart| before.alpha(dart, label) != after.alpha(dart, label);
            if !is_preserved || darts.iter().any(changes) {
                self.need_link(node, label);
            }
        }
        let links = [before, after].map(|map| match map.contains(darts[0]) {
            true => vec![None; usize::from(map.dimension()) + 1],
            false => Vec::new(),
        });
        self.places.extend(darts.iter().enumerate().map(|(row, &dart)| (dart, (node, row))));
        self.scheme.columns.push(Column { darts, links });
        Ok(node)
    }

    /// Adds all that the nodes so far make necessary.
    pub fn close(&mut self) -> Result<(), Refusal> {
        while let Some(need) = self.waiting.pop_front() {
            self.meet(need)?;
        }
        Ok(())
    }

    fn meet(&mut self, need: Need) -> Result<(), Refusal> {
        if !self.met.insert(need) {
            return Ok(());
        }
        match need {
            Need::Link(node, label) => self.fold_link(node, label),
            Need::Cycle(node, labels) => {
                for label in labels {
                    self.meet(Need::Link(node, label))?;
                    if let Some(next) = self.scheme.neighbor(Side::Right, node, label) {
                        self.waiting.push_back(Need::Cycle(next, labels));
                    }
                }
                Ok(())
            }
        }
    }

    fn fold_link(&mut self, node: Node, label: u8) -> Result<(), Refusal> {
        let Example { before, after, .. } = self.example;
        let [is_old, stays] = Side::BOTH.map(|side| self.scheme.is_on(side, node));
        let darts = self.scheme.darts(node);
        let changes =
            |row: usize| before.alpha(darts[row], label) != after.alpha(darts[row], label);
        let is_kept = is_old && stays && !(0..darts.len()).any(changes);
        // A link can change in all rows alike and yet end where it did in some, so this is only
        // the plainest way to tell of a failure.
        let unevenness = match is_old && stays {
            true => agree(darts, changes, || Difference::Relinked(label)).err(),
            false => None,
        };
        for (side, map) in [(Side::Left, before), (Side::Right, after)] {
            if !self.scheme.is_on(side, node) || self.scheme.link(side, node, label).is_some() {
                continue;
            }
            let link = match self.scheme.link(Side::Left, node, label).filter(|_| is_kept) {
                Some(kept) => kept,
                None => self
                    .classify(side, map, node, label)
                    .map_err(|refusal| unevenness.clone().unwrap_or(refusal))?,
            };
            self.scheme.set_link(side, node, label, link);
            if let Link::Explicit(other) = link {
                self.scheme.set_link(side, other, label, Link::Explicit(node));
                self.need_link(other, label);
            }
        }
        if stays && !is_kept {
            let cycles = self.scheme.far_from(label).map(|far| [far.min(label), far.max(label)]);
            self.waiting.extend(cycles.map(|labels| Need::Cycle(node, labels)));
        }
        Ok(())
    }

    /// The one link of the rule that gives the link with this label in every row.
    fn classify(&mut self, side: Side, map: &GMap, node: Node, label: u8) -> Result<Link, Refusal> {
        let darts = self.scheme.darts(node);
        let ends: Vec<_> = darts.iter().map(|&dart| map.alpha(dart, label)).collect();
        if let Some(other) = self.node_of(&ends) {
            return Ok(Link::Explicit(other));
        }
        let fits = |&position: &u8| {
            let rows = &self.scheme.neighbors[usize::from(position)];
            self.scheme.implicit(side, node, position).is_none()
                && rows.iter().zip(&ends).all(|(&row, &end)| darts[row] == end)
        };
        let positions = (0..self.scheme.labels.len() as u8).filter(fits);
        let relabels = |&position: &u8| self.scheme.labels[usize::from(position)] != label;
        if let Some(position) = positions.min_by_key(relabels) {
            return Ok(Link::Implicit(position));
        }
        agree(darts, |row| ends[row] == darts[row], || Difference::Free(label))?;
        let is_old = |row: usize| self.example.before.contains(ends[row]);
        agree(darts, is_old, || Difference::Leads(label))?;
        if !self.are_fresh(&ends) {
            let darts = [darts[0], darts[self.odd_row(&ends)]];
            return Err(Refusal::Disagreement { darts, difference: Difference::Leads(label) });
        }
        self.add_node(ends).map(Link::Explicit)
    }

    /// A row whose link does not end as that of the first row does.
    fn odd_row(&self, ends: &[Dart]) -> usize {
        let way = |row: usize| {
            let &(node, end_row) = self.places.get(&ends[row])?;
            let position = self.scheme.neighbors.iter().position(|rows| rows[row] == end_row);
            Some((node, end_row == row, position.filter(|_| end_row != row)))
        };
        (1..ends.len()).find(|&row| way(row) != way(0)).unwrap_or(ends.len() - 1)
    }
}
