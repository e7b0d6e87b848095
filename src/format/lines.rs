//! Text that is read line by line and word by word, as most mesh formats are.

use std::borrow::Cow;

use super::error::{FormatError, Read};
use crate::wording::shortened;

/// A line without its comment.
#[derive(Clone, Debug)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: Cow<'a, str>,
}

/// The lines that hold something. `#` and `//` begin comments.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = (1..).zip(text.lines());
    let lines = lines.map(|(number, text)| Line { number, text: without_comment(text).into() });
    lines.filter(|line| !line.text.is_empty())
}

pub(super) fn without_comment(line: &str) -> &str {
    // Old C libraries write what is not finite as `1.#INF` or `-1.#QNAN`.
    let is_in_number = |at: usize| {
        line[..at].ends_with("1.") && line[at + 1..].starts_with(['I', 'Q', 'S', 'R', 'J'])
    };
    let comment = (0..line.len()).find(|&at| line.as_bytes()[at] == b'#' && !is_in_number(at));
    let line = line[..comment.unwrap_or(line.len())].trim();
    if line.starts_with("//") { "" } else { line }
}

/// Any number, finite or not, as C, Fortran or a program with a decimal comma writes it. Words are
/// parted by spaces here, so a comma within one can only be a decimal comma.
pub(super) fn number(word: &str) -> Option<f64> {
    if let Ok(number) = word.parse() {
        return Some(number);
    }
    let word = word.trim_end_matches(',').to_ascii_lowercase();
    let unsigned = word.trim_start_matches(['+', '-']);
    if unsigned.starts_with("1.#") || unsigned.starts_with("nan(") {
        return Some(f64::NAN);
    }
    word.replace(',', ".").replace('d', "e").replace('−', "-").parse().ok()
}

impl Line<'_> {
    pub fn words(&self) -> std::str::SplitWhitespace<'_> {
        self.text.split_whitespace()
    }

    /// The first word in lower case, and the rest.
    pub fn statement(&self) -> (String, &str) {
        let text = self.text.trim();
        let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        (keyword.to_ascii_lowercase(), rest.trim())
    }

    pub fn error(&self, message: impl Into<String>) -> FormatError {
        FormatError::new(message).at_line(self.number)
    }

    pub fn number(&self, word: Option<&str>) -> Read<f64> {
        let word = word.ok_or_else(|| self.error("a number is missing"))?;
        number(word).ok_or_else(|| self.not_finite(word))
    }

    /// A finite number.
    pub fn real(&self, word: Option<&str>) -> Read<f64> {
        match self.number(word)? {
            number if number.is_finite() => Ok(number),
            _ => Err(self.not_finite(word.unwrap_or_default())),
        }
    }

    pub fn not_finite(&self, word: &str) -> FormatError {
        self.error(format!("`{}` is not a finite number", shortened(word, 40)))
    }

    pub fn whole(&self, word: Option<&str>) -> Read<u32> {
        let word = word.ok_or_else(|| self.error("a number is missing"))?;
        let complaint = || self.error(format!("`{}` is no index or count", shortened(word, 40)));
        word.trim_end_matches(',').parse().map_err(|_| complaint())
    }

    pub fn triple<'w>(&self, words: &mut impl Iterator<Item = &'w str>) -> Read<[f64; 3]> {
        Ok([self.real(words.next())?, self.real(words.next())?, self.real(words.next())?])
    }
}

/// The words of a text one by one, wherever its lines break.
#[derive(Clone)]
pub(super) struct Words<'a> {
    lines: std::str::Lines<'a>,
    words: std::str::SplitWhitespace<'a>,
    /// The line of the latest word.
    line: Line<'a>,
}

impl<'a> Words<'a> {
    /// The text begins after `lines_before` lines of its file.
    pub fn new(text: &'a str, lines_before: usize) -> Self {
        let line = Line { number: lines_before, text: "".into() };
        Self { lines: text.lines(), words: "".split_whitespace(), line }
    }

    pub fn line(&self) -> &Line<'a> {
        &self.line
    }

    /// The next word, unless the line has ended.
    pub fn next_in_line(&mut self) -> Option<&'a str> {
        self.words.next()
    }

    pub fn rest_of_line(&mut self) -> std::str::SplitWhitespace<'a> {
        std::mem::replace(&mut self.words, "".split_whitespace())
    }

    /// The next word, which must be there for the sake of `what`.
    pub fn expect(&mut self, what: impl FnOnce() -> String) -> Read<&'a str> {
        self.next().ok_or_else(|| truncated(&what()))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.words.next() {
                return Some(word);
            }
            let text = without_comment(self.lines.next()?);
            self.line = Line { number: self.line.number + 1, text: text.into() };
            self.words = text.split_whitespace();
        }
    }
}

/// How the records of a text file lie on its lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Each on a line of its own, which may hold more.
    OnePerLine,
    /// Line breaks mean nothing, so every word must be accounted for.
    Free,
}

pub(super) fn truncated(what: &str) -> FormatError {
    FormatError::new(format!("the file is cut short: it ends before {what}"))
}

/// Numbers parted by spaces, each as short as reads back exactly.
pub(super) fn spaced<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
