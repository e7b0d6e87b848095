//! Cuts a rule file into tokens.

use std::fmt;

use super::Code;
use crate::gmap::Color;
use crate::rule::error::{Checked, Place};

/// Longest first, so that `<=` is not read as `<`.
const SYMBOLS: [&str; 25] = [
    "<=", ">=", "==", "!=", "..", "{", "}", "(", ")", "<", ">", ",", ".", ":", "=", "@", "+", "-",
    "*", "/", "%", ";", "_", "[", "]",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Word(String),
    Number(f64),
    Color(Color),
    Text(String),
    Symbol(&'static str),
    /// The block after `run` or `functions`.
    Code(Code),
    End,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "`{word}`"),
            Self::Number(number) => write!(f, "`{number}`"),
            Self::Color(color) => write!(f, "`{color}`"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Symbol(symbol) => write!(f, "`{symbol}`"),
            Self::Code(_) => f.write_str("script code"),
            Self::End => f.write_str("the end"),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub place: Place,
    pub end: Place,
    /// The `///` lines just before this token, joined.
    pub help: String,
}

/// The tokens of `text`, closed by [`Kind::End`].
pub(super) fn tokens(mut rest: &str) -> Checked<Vec<Token>> {
    let (mut tokens, mut help): (Vec<Token>, _) = (Vec::new(), Vec::new());
    let mut place = Place { line: 1, column: 1 };
    while let Some(first) = rest.chars().next() {
        let line = || rest.lines().next().unwrap_or_default();
        let (kind, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if rest.starts_with("//") {
            help.extend(line().strip_prefix("///").map(str::trim));
            (None, line().len())
        } else if first == '{' && opens_code(&tokens) {
            let length =
                block_length(rest).ok_or_else(|| place.error("close this block with `}`"))?;
            let place = Place { column: place.column + 1, ..place };
            (Some(Kind::Code(Code { text: rest[1..length - 1].to_owned(), place })), length)
        } else {
            let (kind, length) = token(rest, first).map_err(|message| place.error(message))?;
            (Some(kind), length)
        };
        let end =
            rest[..length].chars().fold(place, |Place { line, column }, letter| match letter {
                '\n' => Place { line: line + 1, column: 1 },
                _ => Place { line, column: column + 1 },
            });
        tokens.extend(kind.map(|kind| Token {
            kind,
            place,
            end,
            help: std::mem::take(&mut help).join(" "),
        }));
        (place, rest) = (end, &rest[length..]);
    }
    let place = tokens.last().map_or(place, |last| last.end);
    tokens.push(Token { kind: Kind::End, place, end: place, help: String::new() });
    Ok(tokens)
}

/// A parameter may be called `run` and stand before the brace of an `if`, so the word only opens
/// code in a script, and not after an operator or a keyword.
fn opens_code(tokens: &[Token]) -> bool {
    let is = |token: &Token, words: &[&str]| matches!(&token.kind, Kind::Word(word) if words.contains(&word.as_str()));
    let goes_on = |token: &Token| {
        is(token, &["if", "and", "or", "not", "rule", "script"])
            || matches!(token.kind, Kind::Symbol(symbol) if !"{});>]".contains(symbol))
    };
    let [earlier @ .., last] = tokens else { return false };
    let is_in_script = || {
        earlier
            .iter()
            .rev()
            .find(|it| is(it, &["rule", "script"]))
            .is_some_and(|it| is(it, &["script"]))
    };
    !earlier.last().is_some_and(goes_on)
        && (is(last, &["functions"]) || is(last, &["run"]) && is_in_script())
}

/// The length of the block that `text` starts with. Braces in texts and comments do not count.
fn block_length(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0);
    loop {
        match bytes.get(at..)? {
            [] => return None,
            [b'{', ..] => depth += 1,
            [b'}', ..] if depth == 1 => return Some(at + 1),
            [b'}', ..] => depth -= 1,
            [b'/', b'/', ..] => at += text[at..].find('\n')?,
            [b'/', b'*', ..] => at += text[at..].find("*/")? + 1,
            [quote @ (b'"' | b'\'' | b'`'), ..] => {
                at += 1;
                while bytes.get(at)? != quote {
                    at += 1 + usize::from(bytes[at] == b'\\' && *quote != b'`');
                }
            }
            _ => {}
        }
        at += 1;
    }
}

/// The token that `text` starts with, and its length.
fn token(text: &str, first: char) -> Result<(Kind, usize), String> {
    let word_end = |from: usize| {
        let end = text[from..].find(|letter: char| !letter.is_alphanumeric() && letter != '_');
        end.map_or(text.len(), |end| from + end)
    };
    if first.is_ascii_digit() {
        let length = number_length(text.as_bytes());
        let number = text[..length].parse().ok().filter(|number: &f64| number.is_finite());
        Ok((Kind::Number(number.ok_or("this number is too large")?), length))
    } else if first.is_alphabetic() {
        Ok((Kind::Word(text[..word_end(0)].to_owned()), word_end(0)))
    } else if first == '#' {
        let color = Color::from_hex(&text[..word_end(1)]);
        Ok((Kind::Color(color.ok_or("write a colour as `#` and six hexadecimal digits")?), 7))
    } else if first == '"' {
        let length = text[1..].find(['"', '\n']).filter(|&at| text[1 + at..].starts_with('"'));
        let length = length.ok_or("close this text with `\"` on the same line")?;
        Ok((Kind::Text(text[1..=length].to_owned()), length + 2))
    } else if matches!(first, '–' | '−') {
        // Word processors and PDFs turn hyphens into these.
        Ok((Kind::Symbol("-"), first.len_utf8()))
    } else {
        let symbol = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol));
        let symbol = symbol.ok_or_else(|| format!("{first:?} has no meaning here; remove it"))?;
        Ok((Kind::Symbol(symbol), symbol.len()))
    }
}

/// A point belongs to a number only before a digit, so `n0@0.position` and `0..1` read as meant.
fn number_length(text: &[u8]) -> usize {
    let digits = |from: usize| text.iter().skip(from).take_while(|b| b.is_ascii_digit()).count();
    let mut length = digits(0);
    if text.get(length) == Some(&b'.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    if matches!(text.get(length), Some(b'e' | b'E')) {
        let start = length + 1 + usize::from(matches!(text.get(length + 1), Some(b'+' | b'-')));
        if digits(start) > 0 {
            length = start + digits(start);
        }
    }
    length
}
