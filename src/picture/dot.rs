//! The same diagrams as Graphviz graphs, for those who want to lay them out themselves.

use super::Ink;
use super::rule::{explicit_links, labels, node_ink};
use super::trees::arc_style;
use crate::explain::{Account, Dependencies, Detail, Ending, Explanation, Fate, Outline};
use crate::history::Status;
use crate::rule::Rule;
use crate::wording::printable;

const STYLE: &str = r#"  fontname="Helvetica"; labelloc=t;
  node [shape=box, style=rounded, fontname="Helvetica", fontsize=11];
  edge [fontname="Helvetica", fontsize=10];"#;

/// Lines of text as one quoted label. Graphviz reads both backslashes and HTML entities in these.
fn quoted(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        printable(line).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join(r"\n"))
}

fn color(ink: Ink) -> String {
    format!("color=\"{}\"", ink.color(false))
}

pub(crate) fn trees_dot(explanation: &Explanation, detail: Detail) -> String {
    let mut lines = vec!["digraph {".into(), STYLE.into()];
    lines.push(format!("  label={};", quoted(&[&explanation.heading()])));
    for (at, account) in explanation.accounts.iter().enumerate() {
        let is_whole = detail.shows_whole_trees(account);
        let label = match is_whole {
            true => quoted(&[&account.name.to_string(), &account.summary]),
            false => quoted(&[&account.heading(), &account.sentences()]),
        };
        lines.push(format!("  subgraph cluster_{at} {{\n    label={label};"));
        if let Some(outline) = detail.outline(account) {
            add_story(&mut lines, account, &outline, at);
        }
        for (number, fate) in account.fates.iter().enumerate().filter(|_| is_whole) {
            add_fate(&mut lines, explanation, fate, &format!("{at}_{number}"));
        }
        lines.push("  }".into());
    }
    lines.join("\n") + "\n}\n"
}

fn add_story(lines: &mut Vec<String>, account: &Account, outline: &Outline, key: usize) {
    lines.push(format!("    s{key}_0 [shape=point];"));
    for (at, node) in outline.nodes.iter().enumerate() {
        let column = &outline.columns[node.column];
        let (ink, is_dashed) = arc_style(&node.passage);
        let (ending, border) = match &node.ending {
            Some((Ending::Target, 1)) => ("the target".into(), Ink::Good),
            Some((Ending::Target, times)) => (format!("{times} targets like this"), Ink::Good),
            Some((Ending::OtherPiece, _)) => ("another piece".into(), Ink::Weak),
            Some((Ending::Lost(reason), _)) => (format!("ends: {reason}"), Ink::Bad),
            None => (String::new(), ink),
        };
        let title = format!("{}, {}", column.heading(), column.title);
        let (from, to) = (node.parent.map_or(0, |parent| parent + 1), at + 1);
        let label = quoted(&[&title, &node.words, &ending]);
        lines.push(format!("    s{key}_{to} [label={label}, {}];", color(border)));
        lines.push(format!(
            "    s{key}_{from} -> s{key}_{to} [label={}, {}, style={}];",
            quoted(&[&format!(" {} {}", node.event, node.orbit_type.typeset())]),
            color(ink),
            if is_dashed { "dashed" } else { "solid" },
        ));
    }
    for (at, source) in account.story.sources.iter().enumerate() {
        let label = quoted(&[&source.role, &source.cell]);
        lines.push(format!("    source{key}_{at} [label={label}, shape=note, style=solid];"));
    }
}

/// Each arrow leads from a step to one that needs it.
pub(crate) fn dependencies_dot(graph: &Dependencies) -> String {
    let mut lines = vec!["digraph {".into(), STYLE.into(), "  rankdir=LR;".into()];
    for step in &graph.steps {
        let ink = match step.status {
            Status::Applied => Ink::Text,
            Status::Deleted | Status::Absent => Ink::Weak,
            Status::Lost | Status::Failed => Ink::Bad,
        };
        let label = quoted(&[&format!("{} {}", step.id, step.title)]);
        lines.push(format!("  step{} [label={label}, {}];", step.id, color(ink)));
        for &needed in &step.needs {
            lines.push(format!("  step{} -> step{};", graph.steps[needed].id, step.id));
        }
    }
    lines.join("\n") + "\n}\n"
}

fn add_fate(lines: &mut Vec<String>, explanation: &Explanation, fate: &Fate, key: &str) {
    let title = |step| format!("{step} {}", explanation.title(step));
    let open = |kind, heading| {
        let label = quoted(&[heading, &fate.caption()]);
        format!(
            "    subgraph cluster_{kind}{key} {{\n      label={label};\n      {kind}{key}_0 [shape=point];"
        )
    };
    lines.push(open('r', "History record"));
    for (at, level) in fate.record.iter().enumerate() {
        let label = quoted(&[&title(level.step), &level.orbit_type.typeset()]);
        let event = quoted(&[&format!(" {} · {}", level.event, level.mark())]);
        let to = format!("r{key}_{}", at + 1);
        lines.push(format!("      {to} [label={label}]; r{key}_{at} -> {to} [label={event}];"));
    }
    lines.extend(["    }".into(), open('t', "Matching tree")]);
    for (at, node) in fate.tree.nodes.iter().enumerate() {
        let (ink, is_dashed) = arc_style(&node.passage);
        let orbit = node.orbit_type.typeset();
        let (text, outline) = match (fate.reasons.get(&at), node.target, node.dart) {
            (Some(reason), ..) => (format!("{orbit} ends: {reason}"), Ink::Bad),
            (_, Some(target), _) => (format!("{orbit} target at {target}"), Ink::Good),
            (.., dart) => (dart.map_or(orbit.clone(), |dart| format!("{orbit} at {dart}")), ink),
        };
        let (from, to) = (node.parent.map_or(0, |parent| parent + 1), at + 1);
        lines.push(format!(
            "      t{key}_{to} [label={}, {}];",
            quoted(&[&title(node.step), &text]),
            color(outline)
        ));
        lines.push(format!(
            "      t{key}_{from} -> t{key}_{to} [label={}, {}, style={}];",
            quoted(&[&format!(" {}", node.passage.label())]),
            color(ink),
            if is_dashed { "dashed" } else { "solid" },
        ));
    }
    lines.push("    }".into());
}

pub(crate) fn rule_dot(rule: &Rule) -> String {
    let pattern = &rule.pattern;
    let mut lines = vec![
        "graph {".into(),
        STYLE.into(),
        format!("  rankdir=LR; label={};", quoted(&[rule.name()])),
    ];
    for (side, graph) in [("left", &pattern.left), ("right", &pattern.right)] {
        lines.push(format!("  subgraph cluster_{side} {{\n    label={side};"));
        for node in graph.nodes() {
            let label = quoted(&[pattern.name(node), &labels(pattern, graph, node)]);
            let outlines = 1 + u8::from(side == "left" && pattern.hooks.contains(&node));
            let color = color(node_ink(pattern, node));
            lines.push(format!(
                "    {side}{} [label={label}, {color}, peripheries={outlines}];",
                node.0
            ));
        }
        for (from, label, to) in explicit_links(graph) {
            let color = color(Ink::Link(label));
            lines.push(format!("    {side}{} -- {side}{} [label={label}, {color}];", from.0, to.0));
        }
        lines.push("  }".into());
    }
    lines.join("\n") + "\n}\n"
}
