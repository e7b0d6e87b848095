//! The two graphs of a rule, built from their text. Building them checks the labels: each is in
//! range, a node has at most one link for each, and all nodes have as many positions.

use super::error::{Checked, Place};
use super::graph::{Graph, Link, Node, Positions, Side};
use super::syntax::{Mention, RuleText};
use crate::gmap::OrbitType;

pub(crate) const MAX_NODES: usize = 512;

#[derive(Debug)]
pub(crate) struct Pattern {
    pub dimension: u8,
    pub left: Graph,
    pub right: Graph,
    pub hooks: Vec<Node>,
    /// How many implicit positions each node has.
    pub arity: u8,
    names: Vec<String>,
}

impl Pattern {
    pub(super) fn new(text: &RuleText, dimension: u8) -> Checked<Self> {
        let (left, right, hooks, names) = Default::default();
        let mut pattern = Self { dimension, left, right, hooks, arity: 0, names };
        let first_hook = text.left.iter().find(|mention| mention.is_hook);
        let model = first_hook.or(text.left.first()).map(|model| &model.name.text);
        let labels = text.left.iter().filter(|mention| Some(&mention.name.text) == model);
        let arity = labels.filter_map(|mention| mention.labels.as_ref()).map(Vec::len).next();
        pattern.arity = arity.unwrap_or(0).min(usize::from(dimension) + 1) as u8;
        pattern.left = pattern.graph(&text.left)?;
        pattern.right = pattern.graph(&text.right)?;
        if let Some(mention) = text.right.iter().find(|mention| mention.is_hook) {
            return Err(mention.name.place.error("hooks are on the left side; remove `hook` here"));
        }
        for mention in text.left.iter().filter(|mention| mention.is_hook) {
            let hook =
                pattern.node(&mention.name.text).filter(|hook| !pattern.hooks.contains(hook));
            pattern.hooks.extend(hook);
        }
        Ok(pattern)
    }

    pub fn side(&self, side: Side) -> &Graph {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }

    pub fn node(&self, name: &str) -> Option<Node> {
        self.names.iter().position(|known| known == name).map(Node)
    }

    pub fn name(&self, node: Node) -> &str {
        &self.names[node.0]
    }

    /// How many nodes the two sides have together.
    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn is_preserved(&self, node: Node) -> bool {
        self.left.contains(node) && self.right.contains(node)
    }

    pub fn all_labels(&self) -> OrbitType {
        OrbitType::component(self.dimension)
    }

    /// The implicit labels of a left node. For a hook, that is the orbit that it matches.
    pub fn implicit_type(&self, node: Node) -> OrbitType {
        self.left.implicit_labels(node, (0..self.arity).collect::<Positions>())
    }

    /// The same labels, in the order of their positions.
    pub fn implicit_order(&self, hook: Node) -> Vec<u8> {
        (0..self.arity).filter_map(|position| self.left.implicit(hook, position)).collect()
    }

    /// The left nodes, hook by hook, nearest to the hook first.
    pub fn by_nearness(&self) -> Vec<Node> {
        self.hooks.iter().flat_map(|&hook| self.left.orbit(hook, self.all_labels())).collect()
    }

    pub(super) fn check_label(&self, label: u8, place: Place) -> Checked<()> {
        let dimension = self.dimension;
        if label <= dimension {
            return Ok(());
        }
        Err(place.error(format!(
            "a map of dimension {dimension} has no link {label}; use 0 to {dimension}"
        )))
    }

    fn graph(&mut self, mentions: &[Mention]) -> Checked<Graph> {
        let mut graph = Graph::default();
        for mention in mentions {
            if let Some(labels) = &mention.labels {
                self.declare(&mut graph, mention, labels)?;
            }
        }
        let mut previous = Node(0);
        for Mention { linked_by, name, loops, .. } in mentions {
            let Some(node) = self.node(&name.text).filter(|&node| graph.contains(node)) else {
                let example = vec!["_"; self.arity.into()].join(",");
                return Err(name.place.error(format!(
                    "give `{0}` its labels once on this side, as in `{0}<{example}>`",
                    name.text
                )));
            };
            let loops = loops.iter().map(|&label| (node, label));
            for (from, label) in linked_by.map(|label| (previous, label)).into_iter().chain(loops) {
                self.attach(&mut graph, from, label, Link::Explicit(node), name.place)?;
                if from != node {
                    self.attach(&mut graph, node, label, Link::Explicit(from), name.place)?;
                }
            }
            previous = node;
        }
        Ok(graph)
    }

    fn declare(&mut self, graph: &mut Graph, at: &Mention, labels: &[Option<u8>]) -> Checked<()> {
        let (name, place) = (&at.name.text, at.name.place);
        let node = self.node(name).unwrap_or_else(|| {
            self.names.push(name.clone());
            Node(self.names.len() - 1)
        });
        if self.width() > MAX_NODES {
            return Err(place.error(format!("a rule has at most {MAX_NODES} nodes")));
        }
        if graph.contains(node) {
            return Err(place.error(format!(
                "`{name}` has its labels already on this side; write just `{name}` here"
            )));
        }
        graph.nodes.push(node);
        graph.links.resize(self.width(), Vec::new());
        graph.places.resize(self.width(), place);
        graph.links[node.0] = vec![None; usize::from(self.dimension) + 1];
        graph.places[node.0] = place;
        for (position, label) in (0..=u8::MAX).zip(labels) {
            if let Some(label) = *label {
                self.attach(graph, node, label, Link::Implicit(position), place)?;
            }
        }
        if labels.len() != usize::from(self.arity) {
            return Err(place.error(format!(
                "`{name}` needs one place for each label of the hook, which makes {}, not {}; \
                 write `_` for a removed label",
                self.arity,
                labels.len()
            )));
        }
        Ok(())
    }

    fn attach(&self, graph: &mut Graph, node: Node, label: u8, to: Link, at: Place) -> Checked<()> {
        self.check_label(label, at)?;
        match graph.links[node.0][usize::from(label)].replace(to) {
            None => Ok(()),
            Some(_) => Err(at
                .error(format!("`{}` has two {label}-links; remove one of them", self.name(node)))),
        }
    }
}
