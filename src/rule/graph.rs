//! One side of a rule: nodes with implicit and explicit links.

use super::error::Place;
use crate::gmap::OrbitType;

/// A node of a rule. The nodes of the left side come first, then the created ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(pub usize);

/// Where one label leads from a node. A match has a row of darts for each dart of the hook's orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// To the same node, in the row that the hook reaches by its label at this position.
    Implicit(u8),
    /// To this node, in the same row.
    Explicit(Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// The keyword of its statement.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// A set of implicit positions. It has the shape of a set of labels.
pub(crate) type Positions = OrbitType;

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    /// In the order in which they were written.
    pub(super) nodes: Vec<Node>,
    /// By node, then by label. Empty for a node that is not on this side.
    pub(super) links: Vec<Vec<Option<Link>>>,
    pub(super) places: Vec<Place>,
}

impl Graph {
    pub fn nodes(&self) -> impl Iterator<Item = Node> + Clone + '_ {
        self.nodes.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn contains(&self, node: Node) -> bool {
        self.links.get(node.0).is_some_and(|links| !links.is_empty())
    }

    pub fn link(&self, node: Node, label: u8) -> Option<Link> {
        *self.links.get(node.0)?.get(usize::from(label))?
    }

    /// The links of a node, lowest label first.
    pub fn links(&self, node: Node) -> impl Iterator<Item = (u8, Link)> + '_ {
        let links = self.links.get(node.0).into_iter().flatten();
        (0..).zip(links).filter_map(|(label, link)| Some((label, (*link)?)))
    }

    /// The labels that a node has a link for, implicit or explicit.
    pub fn labels(&self, node: Node) -> OrbitType {
        self.links(node).map(|(label, _)| label).collect()
    }

    /// The implicit label of a node at a position, unless it is removed there.
    pub fn implicit(&self, node: Node, position: u8) -> Option<u8> {
        self.links(node).find(|&(_, link)| link == Link::Implicit(position)).map(|(label, _)| label)
    }

    /// The implicit labels of a node at some positions.
    pub fn implicit_labels(&self, node: Node, positions: Positions) -> OrbitType {
        positions.labels().filter_map(|position| self.implicit(node, position)).collect()
    }

    /// The nodes reached by explicit links of a type: breadth first, lowest label first.
    pub fn orbit(&self, node: Node, orbit_type: OrbitType) -> Vec<Node> {
        let mut nodes = vec![node];
        let mut next = 0;
        while let Some(&from) = nodes.get(next) {
            for label in orbit_type.labels() {
                if let Some(Link::Explicit(to)) = self.link(from, label)
                    && !nodes.contains(&to)
                {
                    nodes.push(to);
                }
            }
            next += 1;
        }
        nodes
    }

    /// All orbits of a type, in the order of their first nodes.
    pub fn orbits(&self, orbit_type: OrbitType) -> Vec<Vec<Node>> {
        let mut orbits: Vec<Vec<Node>> = Vec::new();
        for node in self.nodes() {
            if !orbits.iter().any(|orbit| orbit.contains(&node)) {
                orbits.push(self.orbit(node, orbit_type));
            }
        }
        orbits
    }

    /// The positions at which some of these nodes has a label of the type.
    pub fn carried(&self, nodes: &[Node], orbit_type: OrbitType) -> Positions {
        let links = nodes.iter().flat_map(|&node| self.links(node));
        let carried = links.filter_map(|(label, link)| match link {
            Link::Implicit(position) if orbit_type.contains(label) => Some(position),
            _ => None,
        });
        carried.collect()
    }

    /// Whether these nodes have a link for every label of the type. The orbits of darts that they
    /// stand for then lie wholly within the match.
    pub fn is_complete(&self, nodes: &[Node], orbit_type: OrbitType) -> bool {
        nodes.iter().all(|&node| orbit_type.without(self.labels(node)) == OrbitType::DART)
    }

    /// Whether the orbit of `node` here may be several orbits on the `other` side. From left to
    /// right that is a split, and from right to left a merge.
    pub fn comes_apart(&self, other: &Self, node: Node, orbit_type: OrbitType) -> bool {
        let (here, there) = (self.orbit(node, orbit_type), other.orbit(node, orbit_type));
        let explicitly = here.iter().any(|&node| other.contains(node) && !there.contains(&node));
        let dropped = self.carried(&here, orbit_type).without(other.carried(&there, orbit_type));
        explicitly || dropped != Positions::DART
    }

    pub(super) fn place(&self, node: Node) -> Place {
        self.places[node.0]
    }
}
