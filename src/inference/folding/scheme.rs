//! The graphs of a rule, with the darts of the example that each node stands for.

use crate::gmap::{Dart, OrbitType};
use crate::rule::{Link, Node, Side};

/// A table with a row for each dart of the hook's orbit, and a column for each node.
#[derive(Clone, Debug)]
pub(in crate::inference) struct Scheme {
    pub dimension: u8,
    /// The first node, unless the left side is empty.
    pub hook: Option<Node>,
    /// The hook's label at each implicit position.
    pub labels: Vec<u8>,
    pub rows: usize,
    /// For each implicit position, the row that it leads to from each row.
    pub(super) neighbors: Vec<Vec<usize>>,
    pub(super) columns: Vec<Column>,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub darts: Vec<Dart>,
    /// By side, then by label. Empty for a side that the node is not on.
    pub links: [Vec<Option<Link>>; 2],
}

impl Scheme {
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn nodes(&self, side: Side) -> impl Iterator<Item = Node> {
        (0..self.len()).map(Node).filter(move |&node| self.is_on(side, node))
    }

    pub fn is_on(&self, side: Side, node: Node) -> bool {
        !self.columns[node.0].links[side as usize].is_empty()
    }

    pub fn darts(&self, node: Node) -> &[Dart] {
        &self.columns[node.0].darts
    }

    pub fn name(node: Node) -> String {
        format!("n{}", node.0)
    }

    pub fn link(&self, side: Side, node: Node, label: u8) -> Option<Link> {
        *self.columns[node.0].links[side as usize].get(usize::from(label))?
    }

    pub(super) fn set_link(&mut self, side: Side, node: Node, label: u8, link: Link) {
        self.columns[node.0].links[side as usize][usize::from(label)] = Some(link);
    }

    /// The node that an explicit link leads to, which is `node` itself if the link is free.
    pub fn neighbor(&self, side: Side, node: Node, label: u8) -> Option<Node> {
        match self.link(side, node, label)? {
            Link::Explicit(other) => Some(other),
            Link::Implicit(_) => None,
        }
    }

    /// The label that a node has at an implicit position.
    pub fn implicit(&self, side: Side, node: Node, position: u8) -> Option<u8> {
        let wanted = Some(Link::Implicit(position));
        (0..=self.dimension).find(|&label| self.link(side, node, label) == wanted)
    }

    /// The nodes that explicit links of a type lead to, nearest first.
    pub fn orbit(&self, side: Side, node: Node, orbit_type: OrbitType) -> Vec<Node> {
        let mut is_seen = vec![false; self.len()];
        is_seen[node.0] = true;
        let mut nodes = vec![node];
        let mut next = 0;
        while let Some(&from) = nodes.get(next) {
            for other in orbit_type.labels().filter_map(|label| self.neighbor(side, from, label)) {
                if !std::mem::replace(&mut is_seen[other.0], true) {
                    nodes.push(other);
                }
            }
            next += 1;
        }
        nodes
    }

    /// The left nodes that the hook leads to, nearest first.
    pub fn found_from_hook(&self) -> Vec<Node> {
        let all_labels = OrbitType::component(self.dimension);
        self.hook.map(|hook| self.orbit(Side::Left, hook, all_labels)).unwrap_or_default()
    }

    /// Numbers the left nodes by nearness, and the others along their chains, as they are written.
    pub(super) fn renumber(&mut self) {
        let mut order = self.found_from_hook();
        let mut is_walked = vec![false; self.len()];
        let mut waiting: Vec<_> = self.nodes(Side::Right).collect();
        waiting.reverse();
        while let Some(node) = waiting.pop() {
            if std::mem::replace(&mut is_walked[node.0], true) {
                continue;
            }
            if !self.is_on(Side::Left, node) {
                order.push(node);
            }
            let labels = (0..=self.dimension).rev();
            waiting.extend(labels.filter_map(|label| self.neighbor(Side::Right, node, label)));
        }
        let mut new_node = vec![Node(0); self.len()];
        for (number, old) in order.iter().enumerate() {
            new_node[old.0] = Node(number);
        }
        self.columns = order.iter().map(|old| self.columns[old.0].clone()).collect();
        for link in self.columns.iter_mut().flat_map(|column| column.links.iter_mut().flatten()) {
            if let Some(Link::Explicit(node)) = link {
                *node = new_node[node.0];
            }
        }
    }

    /// The labels whose links must form squares with those of `label`.
    pub(super) fn far_from(&self, label: u8) -> impl Iterator<Item = u8> + use<> {
        (0..=self.dimension).filter(move |other| other.abs_diff(label) >= 2)
    }
}
