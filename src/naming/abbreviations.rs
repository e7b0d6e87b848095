//! Short forms for the marks of scripts, which the ids of a long name repeat many times.
//!
//! A letter stands for a pattern such as `7-n*@CreateEdge/side`. What follows the letter fills it:
//! the number of the node takes the place of the star, and a key goes to the end. So `a1:3` is
//! `7-n1@CreateEdge/side:3`.

use rustc_hash::FxHashMap;

use super::{Mark, PersistentId};

/// In bytes. This bounds how much larger than its text an id can be.
pub(super) const MAX_PATTERN: usize = 256;

/// The patterns of one name, in the order in which its ids first use them.
#[derive(Debug, Default)]
pub(crate) struct Abbreviations {
    numbers: FxHashMap<String, usize>,
}

impl Abbreviations {
    /// The short form of an id. Its patterns are added if they are new.
    pub fn shorten(&mut self, PersistentId(marks): &PersistentId) -> String {
        let marks: Vec<_> = marks.iter().map(|mark| self.shorten_mark(mark)).collect();
        marks.join(" ")
    }

    /// Each pattern, after its letters.
    pub fn into_patterns(self) -> Vec<(String, String)> {
        let mut patterns: Vec<_> = self.numbers.into_iter().collect();
        patterns.sort_by_key(|&(_, number)| number);
        patterns.into_iter().map(|(pattern, number)| (letters(number), pattern)).collect()
    }

    fn shorten_mark(&mut self, mark: &Mark) -> String {
        let mut text = match pattern_and_filling(mark) {
            Some((pattern, filling)) => {
                let unused = self.numbers.len();
                letters(*self.numbers.entry(pattern).or_insert(unused)) + filling.as_str()
            }
            None => format!("{:#}", PersistentId(vec![Mark { faces: None, ..mark.clone() }])),
        };
        for ids in mark.faces.iter().flat_map(|faces| faces.iter()) {
            let ids: Vec<_> = ids.iter().map(|id| self.shorten(id)).collect();
            text += &format!("({})", ids.join("|"));
        }
        text
    }
}

/// Nothing for the mark of a step's own rule, which is short as it is.
fn pattern_and_filling(mark: &Mark) -> Option<(String, String)> {
    let call = mark.call.as_ref()?;
    let (node, number) = match mark.node.strip_prefix('n').filter(|rest| is_number(rest)) {
        Some(number) => ("n*", number),
        None => (&*mark.node, ""),
    };
    let key_start = call.path.rfind(':').filter(|&at| !call.path[at..].contains('/'));
    let (path, key) = call.path.split_at(key_start.unwrap_or(call.path.len()));
    let pattern = format!("{}-{node}@{}/{path}", mark.step, call.rule);
    (pattern.len() <= MAX_PATTERN).then(|| (pattern, format!("{number}{key}")))
}

/// Whether a filling has a number exactly if the pattern has a star.
pub(super) fn fits(pattern: &str, filling: &str) -> bool {
    let (number, _) = number_and_key(filling);
    if pattern.contains('*') { is_number(number) } else { number.is_empty() }
}

/// The text of a mark.
pub(super) fn expand(pattern: &str, filling: &str) -> String {
    let (number, key) = number_and_key(filling);
    pattern.replacen('*', number, 1) + key
}

/// The key keeps its colon.
fn number_and_key(filling: &str) -> (&str, &str) {
    filling.split_at(filling.find(':').unwrap_or(filling.len()))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())
}

/// From `a` to `z`, and then from `aa` on.
fn letters(number: usize) -> String {
    let mut word = if number < 26 { String::new() } else { letters(number / 26 - 1) };
    word.push(char::from(b'a' + (number % 26) as u8));
    word
}
