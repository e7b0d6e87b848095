//! Finding the left side of a rule in a map.

use super::rows::Rows;
use super::{Link, Misfit, Node, Rule};
use crate::gmap::{Dart, GMap, Visited};

/// A table with a row for each dart of the first hook's orbit and a column for each left node.
#[derive(Debug)]
pub(super) struct Match {
    pub rows: Rows,
    pub width: usize,
    pub darts: Vec<Dart>,
}

impl Match {
    /// `rows` must be those of the first of `hooks`.
    pub fn find(
        rule: &Rule,
        map: &GMap,
        hooks: &[Dart],
        mut rows: Rows,
        visited: &mut Visited,
    ) -> Result<Self, Misfit> {
        let (pattern, mut darts) = (&rule.pattern, std::mem::take(&mut rows.darts));
        if hooks.len() != pattern.hooks.len() {
            return Err(Misfit::HookCount { needed: pattern.hooks.len(), given: hooks.len() });
        }
        // Every column starts as the first hook's, and the other nodes then overwrite theirs.
        let width = pattern.left.len();
        if width > 1 {
            darts = darts.into_iter().flat_map(|dart| std::iter::repeat_n(dart, width)).collect();
        }
        let mut found = Self { rows, width, darts };
        for (&hook, &dart) in pattern.hooks.iter().zip(hooks).skip(1) {
            found.follow_rows(map, hook, dart, &pattern.implicit_order(hook));
        }
        for &(node, from, label) in &rule.discovery {
            found
                .darts
                .chunks_exact_mut(width)
                .for_each(|row| row[node.0] = map.alpha(row[from.0], label));
        }
        found.check_links(rule, map)?;
        found.check_injective(map, visited)?;
        found.check_commutations(rule, map)?;
        Ok(found)
    }

    pub fn row(&self, row: usize) -> &[Dart] {
        &self.darts[row * self.width..][..self.width]
    }

    #[inline]
    pub fn dart(&self, row: usize, node: Node) -> Dart {
        self.darts[row * self.width + node.0]
    }

    /// Walks another hook's orbit in step with the first one's.
    fn follow_rows(&mut self, map: &GMap, hook: Node, start: Dart, labels: &[u8]) {
        let neighbors = self.rows.neighbors(map.all_links());
        for row in 0..self.rows.len() {
            let mut ways = (0..).zip(labels).map(|(at, &label)| (neighbors.of(row, at), label));
            let way = ways.find(|&(earlier, _)| earlier < row);
            let dart = way.map_or(start, |(from, label)| map.alpha(self.dart(from, hook), label));
            self.darts[row * self.width + hook.0] = dart;
        }
    }

    fn check_links(&self, rule: &Rule, map: &GMap) -> Result<(), Misfit> {
        let neighbors = self.rows.neighbors(map.all_links());
        for &(node, label, link) in &rule.tested_links {
            for row in 0..self.rows.len() {
                let dart = self.dart(row, node);
                let found = map.alpha(dart, label);
                let wanted = match link {
                    Link::Implicit(at) => self.dart(neighbors.of(row, at), node),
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
        Ok(())
    }

    fn check_injective(&self, map: &GMap, visited: &mut Visited) -> Result<(), Misfit> {
        if self.width <= 1 {
            return Ok(());
        }
        visited.reset(map);
        let twice = self.darts.iter().find(|&&dart| !visited.insert(dart));
        twice.map_or(Ok(()), |&dart| Err(Misfit::Overlap(dart)))
    }

    fn check_commutations(&self, rule: &Rule, map: &GMap) -> Result<(), Misfit> {
        let (pattern, rows) = (&rule.pattern, &self.rows);
        let neighbors = rows.neighbors(map.all_links());
        for &[a, b] in &rule.commutations {
            let across = |row, first, second| neighbors.of(neighbors.of(row, first), second);
            if (0..rows.len()).any(|row| across(row, a, b) != across(row, b, a)) {
                let label = |at| pattern.left.implicit(pattern.hooks[0], at).unwrap_or(at);
                return Err(Misfit::NotCommuting([a, b].map(label)));
            }
        }
        Ok(())
    }
}
