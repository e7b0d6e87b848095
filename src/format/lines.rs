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

/// The lines that hold something. `#` and `//` begin comments, and `\` continues a line.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    fn bare(line: &str) -> &str {
        let line = line.split('#').next().unwrap_or_default().trim();
        if line.starts_with("//") { "" } else { line }
    }
    let mut raw = (1..).zip(text.lines());
    let joined = std::iter::from_fn(move || {
        let (number, first) = raw.next()?;
        let mut text = Cow::Borrowed(bare(first));
        while text.ends_with('\\') {
            text.to_mut().pop();
            text.to_mut().extend([" ", raw.next().map_or("", |(_, next)| bare(next))]);
        }
        Some(Line { number, text })
    });
    joined.filter(|line| !line.text.trim().is_empty())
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

    /// Words are parted by spaces here, so a comma within one can only be a decimal comma.
    pub fn real(&self, word: Option<&str>) -> Read<f64> {
        let word = word.ok_or_else(|| self.error("a number is missing"))?;
        let number = word.parse().or_else(|_| word.trim_end_matches(',').replace(',', ".").parse());
        let number = number.ok().filter(|number: &f64| number.is_finite());
        number
            .ok_or_else(|| self.error(format!("`{}` is not a finite number", shortened(word, 40))))
    }

    pub fn whole(&self, word: Option<&str>) -> Read<u32> {
        let word = word.ok_or_else(|| self.error("a number is missing"))?;
        let complaint = || self.error(format!("`{}` is no index or count", shortened(word, 40)));
        word.trim_end_matches(',').parse().map_err(|_| complaint())
    }

    /// An index from 0 into `count` things.
    pub fn index(&self, word: Option<&str>, count: usize) -> Read<u32> {
        match self.whole(word)? {
            index if (index as usize) < count => Ok(index),
            index => {
                Err(self.error(format!("index {index} is out of range: there are only {count}")))
            }
        }
    }

    pub fn triple<'w>(&self, words: &mut impl Iterator<Item = &'w str>) -> Read<[f64; 3]> {
        Ok([self.real(words.next())?, self.real(words.next())?, self.real(words.next())?])
    }
}

pub(super) fn truncated(what: &str) -> FormatError {
    FormatError::new(format!("the file is cut short: it ends before {what}"))
}

/// Numbers parted by spaces, each as short as reads back exactly.
pub(super) fn spaced<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
