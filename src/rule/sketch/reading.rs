//! From a rule file to its sketches, and from a changed sketch back into the file.

use std::ops::{Range, RangeInclusive};

use super::chains::{Chains, Piece, SketchNode};
use crate::rule::Side;
use crate::rule::error::Place;
use crate::rule::syntax::{self, RuleText, Span};

/// The two graphs of one rule in a file.
#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    pub dimension: u8,
    /// The lines of the file that the rule takes.
    pub lines: RangeInclusive<usize>,
    pub(super) sides: [Chains; 2],
    /// The bytes of each side's statements. A side can have several, or none.
    statements: [Vec<Range<usize>>; 2],
    /// The byte of the rule's closing brace.
    end: usize,
}

impl Sketch {
    /// One for each operation of a file that is a rule, unless the file has a mistake of syntax.
    pub fn read_all(text: &str, usual_dimension: u8) -> Option<Vec<Option<Self>>> {
        let file = syntax::parse(text).ok()?;
        let dimension = file.dimension.map_or(usual_dimension, |(dimension, _)| dimension);
        let read = |rule: &RuleText| {
            let has_graphs = rule.body.is_none() && !rule.is_procedure;
            has_graphs.then(|| Self::read(rule, text, dimension))
        };
        Some(file.rules.iter().map(read).collect())
    }

    fn read(rule: &RuleText, text: &str, dimension: u8) -> Self {
        let bytes = Bytes::of(text);
        let statements = Side::BOTH.map(|side| {
            let spans = rule.graph_spans.iter().filter(|(own, _)| *own == side);
            spans.map(|&(_, span)| bytes.range(span)).collect::<Vec<_>>()
        });
        let sides = Side::BOTH.map(|side| {
            let mentions = if side == Side::Left { &rule.left } else { &rule.right };
            let mut mentions = mentions.iter().peekable();
            let mut chains = Chains::default();
            // Lines that end within a mention, or after a statement's last, go before the next.
            let mut line_ends = Vec::new();
            for statement in &statements[side as usize] {
                let mut start = statement.start;
                while let Some(mention) =
                    mentions.next_if(|it| statement.contains(&bytes.at(it.name.place)))
                {
                    let name = bytes.at(mention.name.place);
                    line_ends.extend(comments(&text[start..name]));
                    let line_ends = std::mem::take(&mut line_ends);
                    chains.pieces.push(Piece { line_ends, mention: mention.clone() });
                    start = name;
                }
                line_ends.extend(comments(&text[start..statement.end]).filter(|it| !it.is_empty()));
            }
            chains.last_comments = line_ends;
            chains
        });
        Self {
            dimension,
            lines: rule.span.start.line..=rule.span.end.line,
            sides,
            statements,
            end: bytes.at(rule.span.end) - 1,
        }
    }

    pub fn nodes(&self, side: Side) -> Vec<SketchNode> {
        self.sides[side as usize].nodes()
    }

    /// The file that this sketch was read from, with the graphs of `changed` in place of its own.
    pub(super) fn rewritten(&self, text: &str, changed: &Self) -> String {
        let mut replacements = Vec::new();
        for side in Side::BOTH {
            let [old, new] = [self, changed].map(|sketch| &sketch.sides[side as usize]);
            if old.statement("", "") == new.statement("", "") {
                continue;
            }
            let Some((first, others)) = self.statements[side as usize].split_first() else {
                replacements.push(self.new_statement(text, side, new));
                continue;
            };
            let statement = new.statement(side.name(), indent_at(text, first.start));
            replacements.push((first.clone(), statement));
            replacements.extend(others.iter().map(|other| (other.clone(), String::new())));
        }
        replacements.sort_by_key(|(range, _)| (range.start, range.end));
        let mut text = text.to_owned();
        for (range, replacement) in replacements.into_iter().rev() {
            text.replace_range(range, &replacement);
        }
        text
    }

    /// A side that had no statement gets one beside the other's, or else at the end of the rule.
    fn new_statement(&self, text: &str, side: Side, chains: &Chains) -> (Range<usize>, String) {
        let other = self.statements[side.other() as usize].first();
        let indent = other.map_or("    ", |other| indent_at(text, other.start));
        let statement = chains.statement(side.name(), indent);
        let (at, words) = match (other, side) {
            (Some(right), Side::Left) => (right.start, format!("{statement}\n{indent}")),
            (Some(left), Side::Right) => {
                let rest = text[left.end..].lines().next().unwrap_or_default();
                let comment = if rest.trim_start().starts_with("//") { rest.len() } else { 0 };
                (left.end + comment, format!("\n{indent}{statement}"))
            }
            (None, _) if text[..self.end].ends_with('\n') => {
                (self.end, format!("{indent}{statement}\n"))
            }
            (None, _) => (self.end, format!("\n{indent}{statement}\n")),
        };
        (at..at, words)
    }
}

/// For each line that ends in a part of a graph statement, its comment or nothing.
fn comments(part: &str) -> impl Iterator<Item = String> {
    let whole_lines = part.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    whole_lines.map(|line| line.find("//").map_or("", |at| line[at..].trim_end()).to_owned())
}

/// The blanks that the line of a byte starts with.
fn indent_at(text: &str, byte: usize) -> &str {
    let line = text[..byte].rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}

/// Turns lines and columns into bytes.
struct Bytes<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Bytes<'a> {
    fn of(text: &'a str) -> Self {
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Self { text, line_starts: std::iter::once(0).chain(later).collect() }
    }

    fn at(&self, place: Place) -> usize {
        let start = self.line_starts[place.line - 1];
        let letter = self.text[start..].char_indices().nth(place.column - 1);
        letter.map_or(self.text.len(), |(at, _)| start + at)
    }

    fn range(&self, span: Span) -> Range<usize> {
        self.at(span.start)..self.at(span.end)
    }
}
