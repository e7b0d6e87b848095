//! JSON as people write it, read with line numbers, and JSON as we write it, made to diff well.

use std::collections::BTreeMap;

use jsonc_parser::ast::Value;
use jsonc_parser::common::Ranged;
use jsonc_parser::tokens::Token;
use jsonc_parser::{ParseOptions, Scanner, ScannerOptions, parse_to_ast};

use super::error::{FormatError, Read};

/// Lists of plain values stay on one line up to this width.
const LINE: usize = 100;

/// Parses with comments and trailing commas, and skips what follows the closing bracket.
pub(super) fn parse<'a>(text: &'a str, warnings: &mut Vec<String>) -> Read<Value<'a>> {
    let options = ParseOptions {
        allow_missing_commas: false,
        allow_hexadecimal_numbers: false,
        allow_non_finite_numbers: false,
        ..ParseOptions::default()
    };
    let parse = |text| parse_to_ast(text, &Default::default(), &options).map(|parsed| parsed.value);
    let parsed = parse(text).or_else(|error| {
        let end = closing_bracket(text).ok_or(error)?;
        let line = line_at(text, end);
        warnings.push(format!("the text after the closing bracket on line {line} is ignored"));
        parse(&text[..end])
    });
    let not_json = |error: jsonc_parser::errors::ParseError| {
        let message =
            format!("this is not valid JSON: {}", error.kind().to_string().to_lowercase());
        FormatError::new(message).at_line(line_at(text, error.range().start))
    };
    parsed.map_err(not_json)?.ok_or_else(|| FormatError::new("the file is empty"))
}

/// Where the outermost list or object ends.
fn closing_bracket(text: &str) -> Option<usize> {
    let (mut scanner, mut depth) = (Scanner::new(text, &ScannerOptions::default()), 0_usize);
    loop {
        match scanner.scan().ok()?? {
            Token::OpenBrace | Token::OpenBracket => depth += 1,
            Token::CloseBrace | Token::CloseBracket if depth == 1 => {
                return Some(scanner.token_end());
            }
            Token::CloseBrace | Token::CloseBracket => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// A value that knows its key and its place, for error messages. Keys match in any letter case.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    text: &'a str,
    key: &'a str,
    pub value: &'a Value<'a>,
}

impl<'a> Node<'a> {
    pub fn root(text: &'a str, value: &'a Value<'a>) -> Self {
        Self { text, key: "", value }
    }

    pub fn line(self) -> usize {
        line_at(self.text, self.value.start())
    }

    pub fn error(self, message: impl Into<String>) -> FormatError {
        FormatError::new(message).at_line(self.line())
    }

    pub fn expected(self, wanted: &str) -> FormatError {
        let source = self.value.text(self.text);
        let mut found: String =
            source.lines().next().unwrap_or_default().chars().take(40).collect();
        found.extend((found.len() < source.len()).then_some('…'));
        self.error(match self.key {
            "" => format!("expected {wanted}, not {found}"),
            key => format!("expected {wanted} in `{key}`, not {found}"),
        })
    }

    pub fn is_array(self) -> bool {
        self.value.as_array().is_some()
    }

    pub fn items(self) -> Read<impl ExactSizeIterator<Item = Self>> {
        let array = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(array.elements.iter().map(move |value| Self { value, ..self }))
    }

    /// The members of an object, without those that are null.
    pub fn members(self) -> Read<impl Iterator<Item = (&'a str, Self)>> {
        let object = self.value.as_object().ok_or_else(|| self.expected("an object"))?;
        let members = object.properties.iter().filter(|m| m.value.as_null_keyword().is_none());
        Ok(members.map(move |member| {
            let key = member.name.as_str().trim();
            (key, Self { key, value: &member.value, ..self })
        }))
    }

    pub fn optional(self, key: &str) -> Read<Option<Self>> {
        let mut found = self.members()?.filter(|(known, _)| known.eq_ignore_ascii_case(key));
        match (found.next(), found.next()) {
            (_, Some((_, second))) => Err(second.error(format!("`{key}` is given twice"))),
            (first, None) => Ok(first.map(|(_, node)| node)),
        }
    }

    pub fn required(self, key: &str) -> Read<Self> {
        self.optional(key)?.ok_or_else(|| self.error(format!("`{key}` is missing")))
    }

    /// Reads each item of a list that may be left out.
    pub fn list<T>(self, key: &str, read: impl FnMut(Self) -> Read<T>) -> Read<Vec<T>> {
        self.optional(key)?.map_or(Ok(Vec::new()), |list| list.items()?.map(read).collect())
    }

    /// Reads each member of an object that may be left out.
    pub fn table<T>(self, key: &str, read: impl Fn(Self) -> Read<T>) -> Read<BTreeMap<String, T>> {
        let mut table = BTreeMap::new();
        for (name, member) in
            self.optional(key)?.map(Self::members).transpose()?.into_iter().flatten()
        {
            if table.insert(name.to_owned(), read(member)?).is_some() {
                return Err(member.error(format!("`{name}` is given twice")));
            }
        }
        Ok(table)
    }

    pub fn text_or_empty(self, key: &str) -> Read<&'a str> {
        self.optional(key)?.map_or(Ok(""), Self::text)
    }

    /// Refuses other keys than these, since saving would drop them.
    pub fn allow_only(self, keys: &[&str]) -> Read<()> {
        let is_known = |key: &str| keys.iter().any(|known| known.eq_ignore_ascii_case(key));
        self.members()?.find(|(key, _)| !is_known(key)).map_or(Ok(()), |(key, node)| {
            Err(node.error(format!("`{key}` is unknown; the keys here are: {}", keys.join(", "))))
        })
    }

    pub fn text(self) -> Read<&'a str> {
        self.value.as_string_lit().map(|text| &*text.value).ok_or_else(|| self.expected("text"))
    }

    pub fn boolean(self) -> Read<bool> {
        let truth = self.value.as_boolean_lit().map(|truth| truth.value);
        truth.ok_or_else(|| self.expected("true or false"))
    }

    /// A finite number, which may stand in quotes.
    pub fn number(self) -> Read<f64> {
        let digits = self.value.as_number_lit().map(|number| number.value).or(self.text_or_none());
        let number = digits.and_then(|digits| digits.trim().parse().ok());
        number.filter(|number: &f64| number.is_finite()).ok_or_else(|| self.expected("a number"))
    }

    pub fn whole(self, max: u32) -> Read<u32> {
        let fits = |number: &f64| number.fract() == 0.0 && (0.0..=max.into()).contains(number);
        let number = self.number().ok().filter(fits).map(|number| number as u32);
        number.ok_or_else(|| self.expected(&format!("a whole number from 0 to {max}")))
    }

    pub fn text_or_none(self) -> Option<&'a str> {
        self.value.as_string_lit().map(|text| &*text.value)
    }
}

/// Indents like `serde_json`, but keeps short lists of plain values on one line.
pub(crate) fn to_text(value: &serde_json::Value) -> String {
    let mut text = String::new();
    print(value, 0, &mut text);
    text + "\n"
}

fn print(value: &serde_json::Value, depth: usize, text: &mut String) {
    use serde_json::Value::{Array, Object};
    let (brackets, members): (_, Vec<_>) = match value {
        Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
        Object(map) => (['{', '}'], map.iter().map(|(key, item)| (Some(key), item)).collect()),
        plain => return text.push_str(&plain.to_string()),
    };
    let width = |(key, item): &(Option<&String>, &serde_json::Value)| match item {
        Array(_) | Object(_) => LINE,
        plain => key.map_or(0, |_| LINE) + plain.to_string().len() + 2,
    };
    let is_flat = members.iter().take(LINE).map(width).sum::<usize>() < LINE;
    let break_line = |text: &mut String, depth| text.extend(["\n", &"  ".repeat(depth)]);
    text.push(brackets[0]);
    for (at, (key, item)) in members.iter().enumerate() {
        text.push_str(if at == 0 {
            ""
        } else if is_flat {
            ", "
        } else {
            ","
        });
        if !is_flat {
            break_line(text, depth + 1);
        }
        if let Some(key) = key {
            text.extend([&serde_json::Value::from(key.as_str()).to_string(), ": "]);
        }
        print(item, depth + 1, text);
    }
    if !is_flat {
        break_line(text, depth);
    }
    text.push(brackets[1]);
}
