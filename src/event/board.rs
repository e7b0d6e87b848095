//! The bulletin board of a rule: for each orbit type, what happens to the orbit of each node.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock, OnceLock};

use super::keys::RowKeys;
use super::{Event, Forecast};
use crate::gmap::OrbitType;
use crate::rule::{Library, Node, Pattern, Rule, Source};

/// What the board says of one node for one orbit type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub event: Event,
    /// The orbit of the node's anchor that this orbit comes from.
    pub origin: OrbitType,
    /// Whether it is a split that parts the orbit at a few darts only, as a chord does. A rule that
    /// matches whole orbits leaves its mark on every dart that it parts.
    pub is_cut: bool,
    /// The implicit labels of the anchor.
    pub anchor_type: OrbitType,
}

/// The events of a rule, derived from its graphs.
#[derive(Debug)]
pub struct BulletinBoard {
    rule: Arc<Rule>,
    anchors: Vec<Option<Node>>,
    /// Shared by all the marks that name them.
    mark_names: Vec<Arc<str>>,
    /// Whether marks tell the row too, as `d12`. An imported dart has nothing else to go by.
    numbers_rows: bool,
    /// Whether marks are keys, which only the board of an application has rows for.
    pub(crate) is_keyed: bool,
    keys: Option<Arc<dyn RowKeys>>,
    /// Whether its rewrites are Booleans, which the rule says nothing about.
    pub(crate) is_boolean: bool,
    /// By orbit type, filled on demand. Types with higher labels are derived each time.
    boxes: [OnceLock<Vec<Entry>>; 32],
    forecasts: [OnceLock<Vec<Forecast>>; 32],
}

impl BulletinBoard {
    /// The board of a rule.
    pub fn new(rule: Arc<Rule>) -> Self {
        let pattern = &rule.pattern;
        let nodes = || (0..pattern.width()).map(Node);
        Self {
            anchors: nodes().map(|node| anchor(pattern, node)).collect(),
            mark_names: nodes()
                .map(|node| rule.mark_name(node, anchor(pattern, node)).into())
                .collect(),
            numbers_rows: false,
            is_keyed: false,
            keys: None,
            is_boolean: false,
            boxes: Default::default(),
            forecasts: Default::default(),
            rule,
        }
    }

    /// The board of a rule with one node, whose rows are the darts of an imported model.
    pub(crate) fn of_import(rule: Arc<Rule>) -> Self {
        Self { numbers_rows: true, ..Self::new(rule) }
    }

    /// The same where the rows are known by keys: that of one application, or without its keys
    /// that of the operation.
    pub(crate) fn of_keyed_rows(rule: Arc<Rule>, keys: Option<Arc<dyn RowKeys>>) -> Self {
        Self { is_keyed: true, keys, ..Self::new(rule) }
    }

    pub(crate) fn keys(&self) -> Option<&dyn RowKeys> {
        self.keys.as_deref()
    }

    /// The board of all Booleans. Its first node stands for the darts that one reads, and its second
    /// for those that it creates.
    pub(crate) fn of_booleans() -> Arc<Self> {
        static BOARD: LazyLock<Arc<BulletinBoard>> = LazyLock::new(|| {
            let text = "rule Boolean { left hook kept<> right kept<>, made<>@0@1@2@3 }";
            let library = Library::new(&[Source::new("", text)]).expect("this rule is consistent");
            let rule = library.operation("Boolean").expect("the rule has this name").guard.clone();
            Arc::new(BulletinBoard { is_boolean: true, ..BulletinBoard::new(rule) })
        });
        BOARD.clone()
    }

    pub(crate) fn rule(&self) -> &Arc<Rule> {
        &self.rule
    }

    pub(crate) fn pattern(&self) -> &Pattern {
        &self.rule.pattern
    }

    /// The left node whose dart passes its persistent id on to this node's.
    pub(crate) fn anchor(&self, node: Node) -> Option<Node> {
        self.anchors[node.0]
    }

    pub(crate) fn mark_name(&self, node: Node, row: usize) -> Arc<str> {
        if let Some(keys) = &self.keys {
            return keys.mark(row).into();
        }
        if self.numbers_rows { format!("d{row}").into() } else { self.mark_names[node.0].clone() }
    }

    /// The right-hand node that a mark names, and the row if it tells one. A mark without a
    /// fingerprint, as Jerboa writes them, is taken on trust.
    pub(crate) fn read_mark(&self, name: &str) -> Option<(Node, usize)> {
        if self.is_keyed {
            // No application has this row, so only its keys can lead to a dart.
            return Some((Node(0), usize::MAX));
        }
        if self.numbers_rows {
            return Some((Node(0), name.strip_prefix('d')?.parse().ok()?));
        }
        // Names mostly differ in their last letter, which saves comparing them whole.
        let last = name.bytes().next_back();
        let is_it = |known: &Arc<str>| known.bytes().next_back() == last && **known == *name;
        let node = self.mark_names.iter().position(is_it).map(Node);
        let node = node.or_else(|| self.pattern().node(name))?;
        self.pattern().right.contains(node).then_some((node, 0))
    }

    pub(crate) fn entry(&self, node: Node, orbit_type: OrbitType) -> Entry {
        let all = || (0..self.anchors.len()).map(|at| self.derive(Node(at), orbit_type)).collect();
        let known = self.boxes.get(orbit_type.index());
        known.map_or_else(
            || self.derive(node, orbit_type),
            |entries| entries.get_or_init(all)[node.0],
        )
    }

    /// As [`Self::forecasts`], but derived only once.
    pub(crate) fn known_forecasts(&self, orbit_type: OrbitType) -> Cow<'_, [Forecast]> {
        match self.forecasts.get(orbit_type.index()) {
            Some(known) => known.get_or_init(|| self.forecasts(orbit_type)).into(),
            None => self.forecasts(orbit_type).into(),
        }
    }

    /// Whether any orbit of this type can be split by the rule.
    pub(crate) fn may_split(&self, orbit_type: OrbitType) -> bool {
        self.pattern().right.nodes().any(|node| self.entry(node, orbit_type).event == Event::Split)
    }

    fn derive(&self, node: Node, orbit_type: OrbitType) -> Entry {
        let pattern @ Pattern { left, right, .. } = self.pattern();
        if !right.contains(node) {
            let survivor = left.orbit(node, orbit_type).into_iter().find(|&n| right.contains(n));
            let deleted = Entry {
                event: Event::Deletion,
                origin: orbit_type,
                is_cut: false,
                anchor_type: OrbitType::DART,
            };
            return survivor.map_or(deleted, |survivor| self.derive(survivor, orbit_type));
        }
        let nodes = right.orbit(node, orbit_type);
        let event = event(pattern, &nodes, orbit_type);
        let origin = match self.anchor(node) {
            _ if event.is_through() => orbit_type,
            None => OrbitType::DART,
            Some(anchor) => {
                let carried = left.implicit_labels(anchor, right.carried(&nodes, orbit_type));
                let unmatched = orbit_type.without(left.labels(anchor));
                if event == Event::Split { carried.union(unmatched) } else { carried }
            }
        };
        let is_partial = |anchor| !left.is_complete(&left.orbit(anchor, orbit_type), orbit_type);
        let anchor_type =
            self.anchor(node).map_or(OrbitType::DART, |anchor| pattern.implicit_type(anchor));
        Entry {
            event,
            origin,
            is_cut: event == Event::Split && self.anchor(node).is_some_and(is_partial),
            anchor_type,
        }
    }
}

/// The event for an orbit of the right side. One that both splits and merges counts as split.
fn event(pattern: &Pattern, nodes: &[Node], orbit_type: OrbitType) -> Event {
    let Pattern { left, right, .. } = pattern;
    let mut preserved = nodes.iter().copied().filter(|&node| left.contains(node));
    let is_kept = |node| orbit_type.labels().all(|at| left.link(node, at) == right.link(node, at));
    if preserved.clone().next().is_none() {
        Event::Creation
    } else if preserved.clone().any(|node| left.comes_apart(right, node, orbit_type)) {
        Event::Split
    } else if preserved.clone().any(|node| right.comes_apart(left, node, orbit_type)) {
        Event::Merge
    } else if preserved.all(is_kept) {
        Event::NoEffect
    } else {
        Event::Modification
    }
}

/// A preserved node is its own anchor. A created one has the nearest preserved node, or else the
/// first hook.
fn anchor(pattern: &Pattern, node: Node) -> Option<Node> {
    let nearest = pattern.right.orbit(node, pattern.all_labels());
    let preserved = nearest.into_iter().find(|&node| pattern.left.contains(node));
    preserved.or(pattern.hooks.first().copied())
}
