//! A folded rule as text.

use std::ops::Range;
use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::folding::Scheme;
use super::formulas::Formulas;
use crate::history::{Evaluation, Status};
use crate::rule::{Node, Side};
use crate::wording::list;

/// A graph goes on in the next line after this many letters.
const LINE_LENGTH: usize = 72;
/// How many steps the help names.
const MAX_TITLES: usize = 4;
const INDENT: &str = "    ";

/// A word that the rule language takes as the name of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RuleName(String);

#[derive(Debug, thiserror::Error)]
#[error("a rule's name starts with a letter, and has only letters, digits and `_`")]
pub(crate) struct BadName;

impl FromStr for RuleName {
    type Err = BadName;

    fn from_str(text: &str) -> Result<Self, BadName> {
        let is_word = text.starts_with(char::is_alphabetic)
            && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if is_word { Ok(Self(text.to_owned())) } else { Err(BadName) }
    }
}

impl RuleName {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// A rule's help, which names the steps that it comes from.
pub(crate) fn provenance(evaluation: &Evaluation, steps: Range<usize>) -> String {
    let mut titles = Vec::new();
    for (step, report) in
        evaluation.steps().iter().zip(evaluation.reports()).take(steps.end).skip(steps.start)
    {
        let title = format!("“{}”", step.title(evaluation.library()));
        if report.status() == Status::Applied && !titles.contains(&title) {
            titles.push(title);
        }
    }
    if titles.len() > MAX_TITLES {
        titles.truncate(MAX_TITLES);
        titles.push("others".into());
    }
    format!("Made from an example of {}.", list(&titles))
}

/// The statements of a rule, each on its lines.
pub(super) fn statements(scheme: &Scheme, formulas: &Formulas) -> String {
    let mut lines: Vec<_> = formulas.parameters().collect();
    for side in Side::BOTH {
        if scheme.nodes(side).next().is_some() {
            lines.push(format!("{:<6} {}", side.name(), wrapped(&chains(scheme, side))));
        }
    }
    lines.extend(formulas.bindings.iter().chain(&formulas.assignments).cloned());
    lines.iter().map(|line| format!("{INDENT}{line}\n")).collect()
}

/// One side as chains. Each piece is a node with the link that leads to it, or the comma after it.
fn chains(scheme: &Scheme, side: Side) -> Vec<String> {
    let mut written_links = FxHashSet::default();
    let mut declared = FxHashSet::default();
    let mut pieces: Vec<String> = Vec::new();
    for start in scheme.nodes(side) {
        loop {
            let mut chain = Vec::new();
            let mut node = start;
            while let Some((label, next)) = (0..=scheme.dimension)
                .filter_map(|label| Some((label, scheme.neighbor(side, node, label)?)))
                .find(|&(label, next)| next != node && !written_links.contains(&(node, label)))
            {
                written_links.extend([(node, label), (next, label)]);
                chain.push((label, next));
                node = next;
            }
            if chain.is_empty() && declared.contains(&start) {
                break;
            }
            let mut mention = |node| match declared.insert(node) {
                true => declaration(scheme, side, node),
                false => Scheme::name(node),
            };
            if let Some(last) = pieces.last_mut() {
                last.push(',');
            }
            pieces.push(mention(start));
            pieces.extend(chain.iter().map(|&(label, to)| format!("-{label}- {}", mention(to))));
        }
    }
    pieces
}

/// Such as `hook n0<0,_>@3`.
fn declaration(scheme: &Scheme, side: Side, node: Node) -> String {
    let hook = if side == Side::Left && scheme.hook == Some(node) { "hook " } else { "" };
    let label = |position| match scheme.implicit(side, node, position) {
        Some(label) => label.to_string(),
        None => "_".to_owned(),
    };
    let labels: Vec<_> = (0..scheme.labels.len() as u8).map(label).collect();
    let free = (0..=scheme.dimension).filter(|&it| scheme.neighbor(side, node, it) == Some(node));
    let loops: String = free.map(|label| format!("@{label}")).collect();
    format!("{hook}{}<{}>{loops}", Scheme::name(node), labels.join(","))
}

fn wrapped(pieces: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.len() + piece.len() < LINE_LENGTH => line.extend([" ", piece]),
            _ => lines.push(piece.clone()),
        }
    }
    lines.join(&format!("\n{INDENT}       "))
}
