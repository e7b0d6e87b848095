//! A rule, checked and compiled into tables.

use super::consistency::{self, Commutation};
use super::controls::Controls;
use super::error::Checked;
use super::formula::{Formula, Scope};
use super::operation::Setting;
use super::syntax::RuleText;
use super::transfer::{self, Transfer};
use super::{Graph, Link, Misfit, Node, Parameter, Pattern, PointsParameter, fingerprint};
use crate::gmap::{GMap, POSITION, ValueType};

/// A graph transformation rule.
#[derive(Debug)]
pub struct Rule {
    name: String,
    is_bundled: bool,
    pub(crate) pattern: Pattern,
    pub(super) point_lists: Vec<PointsParameter>,
    pub(crate) controls: Controls,
    pub(super) commutations: Vec<Commutation>,
    pub(super) bindings: Vec<Formula>,
    /// Those that no parameter can meet come first.
    pub(super) requirements: Vec<(Formula, Misfit)>,
    pub(super) transfers: Vec<Transfer>,
    /// How each left node that is no hook is found: from which node, by which label.
    pub(super) discovery: Vec<(Node, Node, u8)>,
    /// The links of the left side that the rule overwrites.
    pub(super) dropped_links: Vec<(Node, u8)>,
    /// The links of the left side that a match must be tested for, nearest to the hooks first.
    pub(super) tested_links: Vec<(Node, u8, Link)>,
    /// The links of the right side that the rule writes, by node and label.
    pub(super) new_links: Vec<(Node, u8, Link)>,
}

impl Rule {
    pub(super) fn compile(
        text: &RuleText,
        parameters: &[Parameter],
        setting: &Setting<'_>,
    ) -> Checked<Self> {
        let Setting { dimension, embeddings, is_bundled, .. } = *setting;
        let pattern = Pattern::new(text, dimension)?;
        let commutations = consistency::check(&pattern)?;
        let point_lists = point_lists(text)?;
        let scope =
            &mut Scope::new(&pattern, parameters, embeddings).with_point_lists(&point_lists);
        let bindings = text.bindings.iter().map(|(name, value)| scope.bind(name, value));
        let bindings = bindings.collect::<Checked<_>>()?;
        let requirements = text.requirements.iter().map(|(condition, message)| {
            let condition = scope.compile(condition, ValueType::Boolean)?;
            let misfit = if scope.reads_parameter { Misfit::Argument } else { Misfit::Requirement };
            Ok((condition, misfit(message.clone())))
        });
        let mut requirements = requirements.collect::<Checked<Vec<_>>>()?;
        requirements.sort_by_key(|(_, misfit)| matches!(misfit, Misfit::Argument(_)));
        let transfers = transfer::plan(&pattern, &text.assignments, embeddings, scope)?;
        let controls = Controls::compile(text, &pattern, scope)?;
        let Pattern { left, right, .. } = &pattern;
        let mut new_links: Vec<_> = changed(right, left).collect();
        new_links.sort_by_key(|&(node, label, _)| (node, label));
        Ok(Self {
            name: text.name.text.clone(),
            is_bundled,
            discovery: discovery(&pattern),
            dropped_links: changed(left, right).map(|(node, label, _)| (node, label)).collect(),
            tested_links: tested_links(&pattern),
            new_links,
            commutations,
            bindings,
            requirements,
            transfers,
            point_lists,
            controls,
            pattern,
        })
    }

    /// The name of the rule's operation.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether a formula moves or paints what the user has picked.
    pub(crate) fn sets_values_of_hook(&self) -> bool {
        self.computed()
            .any(|transfer| self.pattern.hooks.iter().any(|hook| transfer.nodes.contains(hook)))
    }

    pub(super) fn computes_positions(&self, map: &GMap) -> bool {
        self.computed().any(|transfer| map.values()[transfer.embedding].embedding.name == POSITION)
    }

    fn computed(&self) -> impl Iterator<Item = &Transfer> {
        self.transfers.iter().filter(|transfer| transfer.formula.is_some())
    }

    /// What marks call a node. Users can change their rules, so the names of their nodes get a
    /// fingerprint of the node's role: an old mark then fails to read instead of misleading.
    pub(crate) fn mark_name(&self, node: Node, anchor: Option<Node>) -> String {
        let pattern = &self.pattern;
        if self.is_bundled {
            return pattern.name(node).to_owned();
        }
        let links = |graph: &Graph, node| {
            let link = |(label, link)| match link {
                Link::Implicit(position) => format!(" {label}#{position}"),
                Link::Explicit(to) => format!(" {label}-{}", pattern.name(to)),
            };
            graph.links(node).map(link).collect::<String>()
        };
        let origin =
            anchor.map(|anchor| [pattern.name(anchor), &links(&pattern.left, anchor)].concat());
        let role = format!("{} ->{}", origin.unwrap_or_default(), links(&pattern.right, node));
        format!("{}~{}", pattern.name(node), &fingerprint(&role)[..4])
    }
}

fn point_lists(text: &RuleText) -> Checked<Vec<PointsParameter>> {
    let mut lists: Vec<PointsParameter> = Vec::new();
    for (list, place) in &text.point_lists {
        let name = &list.name;
        let is_node = text.left.iter().chain(&text.right).any(|node| node.name.text == *name);
        let is_list = lists.iter().any(|earlier| earlier.name == *name);
        if is_node || is_list || text.parameter(name).is_some() {
            return Err(place.error(format!("`{name}` is taken; pick another name")));
        }
        lists.push(list.clone());
    }
    Ok(lists)
}

fn discovery(pattern: &Pattern) -> Vec<(Node, Node, u8)> {
    let mut found = Vec::new();
    let nodes = pattern.by_nearness();
    for (at, &node) in nodes.iter().enumerate() {
        found.extend(pattern.left.links(node).find_map(|(label, link)| match link {
            Link::Explicit(from) if nodes[..at].contains(&from) => Some((node, from, label)),
            _ => None,
        }));
    }
    found
}

/// The first hook's implicit links hold by the way in which the rows are found.
fn tested_links(pattern: &Pattern) -> Vec<(Node, u8, Link)> {
    let links = pattern
        .by_nearness()
        .into_iter()
        .flat_map(|node| pattern.left.links(node).map(move |(at, to)| (node, at, to)));
    links
        .filter(|&(node, _, link)| node != pattern.hooks[0] || matches!(link, Link::Explicit(_)))
        .collect()
}

/// The links of `side` that `other` does not have.
fn changed<'a>(side: &'a Graph, other: &'a Graph) -> impl Iterator<Item = (Node, u8, Link)> + 'a {
    let links = side.nodes().flat_map(|node| side.links(node).map(move |(l, to)| (node, l, to)));
    links.filter(|&(node, label, link)| other.link(node, label) != Some(link))
}
