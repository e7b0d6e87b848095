//! The broken conditions of a sketch, each with its nodes, and with its fix if it has just one.

use super::editing::Edit;
use super::reading::Sketch;
use crate::rule::consistency::{Condition, violations};
use crate::rule::syntax::RuleText;
use crate::rule::{Pattern, RuleError, Side};

/// Fixes are looked for only for so many faults, in a rule with at most so many mentions of nodes.
const MAX_FIXES: usize = 8;
const MAX_MENTIONS_TO_FIX: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub side: Side,
    /// The first is the one that the message speaks of.
    pub nodes: Vec<String>,
    /// The two labels, if the fault is that of a cycle through the nodes.
    pub cycle: Option<[u8; 2]>,
    pub error: RuleError,
    pub fix: Option<Fix>,
    condition: Option<Condition>,
}

#[derive(Clone, Debug)]
pub(crate) struct Fix {
    /// Such as "Make α3 of b free".
    pub title: String,
    pub edits: Vec<Edit>,
}

impl Sketch {
    /// `error` is what loading the file has said. It counts if it points at a node.
    pub fn faults(&self, error: Option<&RuleError>) -> Vec<Fault> {
        let all = self.broken_conditions().unwrap_or_default();
        // A missing link leaves its cycles unfinished, which is no news.
        let lacks_link = |side, name: &String| {
            let is_missing = |it: &&Fault| matches!(it.condition, Some(Condition::HasLink(_)));
            all.iter().filter(is_missing).any(|it| it.side == side && it.nodes.contains(name))
        };
        let mut faults = all.clone();
        faults.retain(|fault| {
            !matches!(fault.condition, Some(Condition::CycleIsMatched { .. }))
                || !fault.nodes.iter().any(|name| lacks_link(fault.side, name))
        });
        if self.sides.iter().map(|it| it.pieces.len()).sum::<usize>() <= MAX_MENTIONS_TO_FIX {
            for fault in faults.iter_mut().take(MAX_FIXES) {
                fault.fix = self.only_fix(fault, &all);
            }
        }
        if faults.is_empty() {
            faults.extend(error.and_then(|error| self.fault_at(error)));
        }
        faults
    }

    fn fault_at(&self, error: &RuleError) -> Option<Fault> {
        Side::BOTH.into_iter().find_map(|side| {
            let mut names = self.sides[side as usize].mentions().map(|mention| &mention.name);
            let name =
                names.find(|it| (it.place.line, it.place.column) == (error.line, error.column))?;
            let (nodes, error) = (vec![name.text.clone()], error.clone());
            Some(Fault { side, nodes, cycle: None, error, fix: None, condition: None })
        })
    }

    /// Gives nothing if the labels are not even in order.
    fn broken_conditions(&self) -> Option<Vec<Fault>> {
        let [left, right] = self.sides.each_ref().map(|side| side.mentions().cloned().collect());
        let text = RuleText { left, right, ..RuleText::default() };
        let pattern = Pattern::new(&text, self.dimension).ok()?;
        let faults = violations(&pattern).into_iter().map(|violation| Fault {
            side: violation.side,
            nodes: violation.nodes.iter().map(|&node| pattern.name(node).to_owned()).collect(),
            cycle: violation.condition.cycle(),
            error: violation.error,
            fix: None,
            condition: Some(violation.condition),
        });
        Some(faults.collect())
    }

    /// A change fixes a fault if it leaves fewer of its kind, and no more of any other.
    fn only_fix(&self, fault: &Fault, before: &[Fault]) -> Option<Fix> {
        let count = |faults: &[Fault], like: &Fault| {
            faults.iter().filter(|other| other.condition == like.condition).count()
        };
        let mut fixes = self.changes_for(fault).into_iter().filter(|change| {
            self.after(&change.edits).broken_conditions().is_some_and(|after| {
                count(&after, fault) < count(before, fault)
                    && after.iter().all(|other| count(&after, other) <= count(before, other))
            })
        });
        fixes.next().filter(|_| fixes.next().is_none())
    }

    /// The single changes that could mend a fault.
    fn changes_for(&self, fault: &Fault) -> Vec<Fix> {
        let (side, node) = (fault.side, &fault.nodes[0]);
        let set_hook = |node: &String, is_hook| Fix {
            title: format!("Make {node} {} hook", if is_hook { "a" } else { "no" }),
            edits: vec![Edit::SetHook { node: node.clone(), is_hook }],
        };
        match fault.condition {
            None => Vec::new(),
            Some(Condition::HasHook) => fault.nodes.iter().map(|it| set_hook(it, true)).collect(),
            Some(Condition::OneHook) => fault.nodes.iter().map(|it| set_hook(it, false)).collect(),
            Some(Condition::WholeHook) => {
                let labels = (0..=self.dimension).filter(|&it| !self.has_label(side, node, it));
                labels.flat_map(|label| self.implicit_links(&[side], node, label)).collect()
            }
            Some(Condition::HasLink(label)) => {
                let mut changes = self.own_links(&[side], node, label);
                changes.extend(self.links_to_others(side, node, label));
                changes
            }
            Some(Condition::CycleIsMatched { missing, .. }) => {
                let lacking = fault.nodes.iter().filter(|it| !self.has_label(side, it, missing));
                lacking.flat_map(|node| self.own_links(&Side::BOTH, node, missing)).collect()
            }
            Some(Condition::CycleCloses(labels)) => {
                let changes = |node| labels.map(|label| self.own_links(&[side], node, label));
                fault.nodes.iter().flat_map(|node| changes(node)).flatten().collect()
            }
        }
    }

    fn has_label(&self, side: Side, node: &str, label: u8) -> bool {
        self.sides[side as usize].node(node).is_some_and(|node| node.has_label(label))
    }

    /// The ways to give a node a link that involves no other: free, or implicit.
    fn own_links(&self, sides: &[Side], node: &str, label: u8) -> Vec<Fix> {
        let free = |&side: &Side| Edit::Link { side, from: node.into(), label, to: node.into() };
        let title = format!("Make α{label} of {node} free");
        let mut changes = vec![Fix { title, edits: sides.iter().map(free).collect() }];
        changes.extend(self.implicit_links(sides, node, label));
        changes
    }

    fn implicit_links(&self, sides: &[Side], node: &str, label: u8) -> Vec<Fix> {
        let is_open = |&position: &usize| {
            let mut nodes = sides.iter().map(|&side| self.sides[side as usize].node(node));
            nodes.all(|node| node.is_some_and(|it| it.implicit.get(position) == Some(&None)))
        };
        let change = |position| {
            let set = |&side: &Side| Edit::SetImplicit {
                side,
                node: node.into(),
                position,
                label: Some(label),
            };
            let title = format!("Put {label} at place {} of {node}", position + 1);
            Fix { title, edits: sides.iter().map(set).collect() }
        };
        (0..self.hook_labels().len()).filter(is_open).map(change).collect()
    }

    fn links_to_others(&self, side: Side, node: &str, label: u8) -> Vec<Fix> {
        let others =
            self.nodes(side).into_iter().filter(|it| it.name != node && !it.has_label(label));
        let change = |other: String| Fix {
            title: format!("Link {node} and {other} by α{label}"),
            edits: vec![Edit::Link { side, from: node.into(), label, to: other }],
        };
        others.map(|other| change(other.name)).collect()
    }
}
