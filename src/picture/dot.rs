//! The same diagrams as Graphviz graphs, for those who want to lay them out themselves.

use super::Ink;
use super::rule::{explicit_links, labels, node_ink};
use super::trees::arc_style;
use crate::explain::{Explanation, Fate};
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

pub(crate) fn trees_dot(explanation: &Explanation) -> String {
    let mut lines = vec!["digraph {".into(), STYLE.into()];
    lines.push(format!("  label={};", quoted(&[&explanation.heading()])));
    for (at, account) in explanation.accounts.iter().enumerate() {
        let label = quoted(&[&account.name.to_string(), &account.summary]);
        lines.push(format!("  subgraph cluster_{at} {{\n    label={label};"));
        for (number, fate) in account.fates.iter().enumerate() {
            add_fate(&mut lines, explanation, fate, &format!("{at}_{number}"));
        }
        lines.push("  }".into());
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
