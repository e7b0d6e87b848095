//! Finding the left side of a rule in a map.

use super::graph::Positions;
use super::{Link, Misfit, Node, Rule};
use crate::gmap::{Dart, GMap, Visited};

/// A table with a row for each dart of the first hook's orbit and a column for each left node.
///
/// Rows come depth first from the hook's dart, highest label first. Created darts are numbered in
/// that order, which makes their numbers those of Jerboa.
#[derive(Debug)]
pub(super) struct Match {
    pub rows: usize,
    pub width: usize,
    pub darts: Vec<Dart>,
    arity: usize,
    /// For each row and implicit position, the row that it leads to.
    neighbors: Vec<u32>,
}

impl Match {
    pub fn find(
        rule: &Rule,
        map: &GMap,
        hooks: &[Dart],
        visited: &mut Visited,
    ) -> Result<Self, Misfit> {
        let pattern = &rule.pattern;
        if hooks.len() != pattern.hooks.len() {
            return Err(Misfit::HookCount { needed: pattern.hooks.len(), given: hooks.len() });
        }
        let (width, arity) = (pattern.left.len(), usize::from(pattern.arity));
        let mut found = Self { rows: 1, width, darts: Vec::new(), arity, neighbors: Vec::new() };
        let Some(&first) = hooks.first() else { return Ok(found) };
        let labels = |hook| -> Vec<u8> {
            (0..pattern.arity).filter_map(|at| pattern.left.implicit(hook, at)).collect()
        };
        found.lay_out_rows(map, first, &labels(pattern.hooks[0]), visited);
        for (&hook, &dart) in pattern.hooks.iter().zip(hooks).skip(1) {
            found.follow_rows(map, hook, dart, &labels(hook));
        }
        for row in found.darts.chunks_exact_mut(width) {
            for &(node, from, label) in &rule.discovery {
                row[node.0] = map.alpha(row[from.0], label);
            }
        }
        found.check_links(rule, map)?;
        found.check_injective(map, visited)?;
        found.check_commutations(rule)?;
        Ok(found)
    }

    pub fn row(&self, row: usize) -> &[Dart] {
        &self.darts[row * self.width..][..self.width]
    }

    #[inline]
    pub fn dart(&self, row: usize, node: Node) -> Dart {
        self.darts[row * self.width + node.0]
    }

    #[inline]
    pub fn neighbor(&self, row: usize, position: u8) -> usize {
        self.neighbors[row * self.arity + usize::from(position)] as usize
    }

    /// Fills every column with the first hook's orbit; the other nodes overwrite theirs later.
    fn lay_out_rows(&mut self, map: &GMap, hook: Dart, labels: &[u8], visited: &mut Visited) {
        let mut ascending = labels.to_vec();
        ascending.sort_unstable();
        visited.reset(map);
        let mut stack = vec![hook];
        while let Some(dart) = stack.pop() {
            if visited.insert(dart) {
                self.darts.extend(std::iter::repeat_n(dart, self.width));
                let neighbors = ascending.iter().map(|&label| map.alpha(dart, label));
                stack.extend(neighbors.filter(|&neighbor| !visited.contains(neighbor)));
            }
        }
        self.rows = self.darts.len() / self.width;
        self.neighbors.reserve_exact(self.rows * self.arity);
        for &dart in self.darts.iter().step_by(self.width) {
            self.neighbors.extend(labels.iter().map(|&label| visited.rank(map.alpha(dart, label))));
        }
    }

    /// Walks another hook's orbit in step with the first one's.
    fn follow_rows(&mut self, map: &GMap, hook: Node, start: Dart, labels: &[u8]) {
        for row in 0..self.rows {
            let mut ways = (0..).zip(labels).map(|(at, &label)| (self.neighbor(row, at), label));
            let way = ways.find(|&(earlier, _)| earlier < row);
            let dart = way.map_or(start, |(from, label)| map.alpha(self.dart(from, hook), label));
            self.darts[row * self.width + hook.0] = dart;
        }
    }

    fn check_links(&self, rule: &Rule, map: &GMap) -> Result<(), Misfit> {
        let pattern = &rule.pattern;
        for node in pattern.by_nearness() {
            for (label, link) in pattern.left.links(node) {
                if node == pattern.hooks[0] && matches!(link, Link::Implicit(_)) {
                    continue;
                }
                for row in 0..self.rows {
                    let dart = self.dart(row, node);
                    let found = map.alpha(dart, label);
                    let wanted = match link {
                        Link::Implicit(at) => self.dart(self.neighbor(row, at), node),
                        Link::Explicit(to) if to == node && found != dart => {
                            return Err(Misfit::NotFree { dart, label });
                        }
                        Link::Explicit(to) if to != node && found == dart => {
                            return Err(Misfit::Free { dart, label });
                        }
                        Link::Explicit(to) => self.dart(row, to),
                    };
                    if found != wanted {
                        return Err(Misfit::Shape { dart, label });
                    }
                }
            }
        }
        Ok(())
    }

    fn check_injective(&self, map: &GMap, visited: &mut Visited) -> Result<(), Misfit> {
        if self.width == 1 {
            return Ok(());
        }
        visited.reset(map);
        let twice = self.darts.iter().find(|&&dart| !visited.insert(dart));
        twice.map_or(Ok(()), |&dart| Err(Misfit::Overlap(dart)))
    }

    fn check_commutations(&self, rule: &Rule) -> Result<(), Misfit> {
        let pattern = &rule.pattern;
        for &[a, b] in &rule.commutations {
            let across = |row, first, second| self.neighbor(self.neighbor(row, first), second);
            if (0..self.rows).any(|row| across(row, a, b) != across(row, b, a)) {
                let label = |at| pattern.left.implicit(pattern.hooks[0], at).unwrap_or(at);
                return Err(Misfit::NotCommuting([a, b].map(label)));
            }
        }
        Ok(())
    }

    /// Groups the rows that these positions join.
    pub fn classes(&self, positions: Positions) -> Classes {
        const UNSEEN: u32 = u32::MAX;
        let mut classes = Classes { of_row: vec![UNSEEN; self.rows], first_rows: Vec::new() };
        let mut stack = Vec::new();
        for first in 0..self.rows {
            if classes.of_row[first] != UNSEEN {
                continue;
            }
            let class = classes.first_rows.len() as u32;
            classes.first_rows.push(first);
            classes.of_row[first] = class;
            stack.push(first);
            while let Some(row) = stack.pop() {
                for next in positions.labels().map(|position| self.neighbor(row, position)) {
                    if std::mem::replace(&mut classes.of_row[next], class) == UNSEEN {
                        stack.push(next);
                    }
                }
            }
        }
        classes
    }
}

/// A partition of the rows of a match.
#[derive(Debug, Default)]
pub(super) struct Classes {
    pub of_row: Vec<u32>,
    pub first_rows: Vec<usize>,
}
