//! Reading tokens one by one, with errors that say what was expected.

use super::lexer::{Kind, Token};
use super::{Code, Name, Span};
use crate::gmap::{OrbitType, Word};
use crate::rule::error::{Checked, Place, RuleError};

pub(super) struct Cursor {
    tokens: Vec<Token>,
    at: usize,
    /// In a rule file, a word after a number begins the next statement.
    pub takes_units: bool,
}

impl Cursor {
    pub fn new(tokens: Vec<Token>) -> Self {
        Self { tokens, at: 0, takes_units: false }
    }

    /// The token `ahead` places on, or the end of the file.
    pub fn token(&self, ahead: usize) -> &Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, ahead: usize) -> &Kind {
        &self.token(ahead).kind
    }

    pub fn place(&self) -> Place {
        self.token(0).place
    }

    /// From `start` to the end of the token that was passed last.
    pub fn span_from(&self, start: Place) -> Span {
        Span { start, end: self.tokens[self.at.clamp(1, self.tokens.len()) - 1].end }
    }

    /// Whether the token `ahead` places on is this word or symbol.
    pub fn sees(&self, ahead: usize, text: &str) -> bool {
        match self.kind(ahead) {
            Kind::Word(word) => word == text,
            Kind::Symbol(symbol) => *symbol == text,
            _ => false,
        }
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Passes this word or symbol if it comes next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(0, text);
        self.at += usize::from(found);
        found
    }

    pub fn expected(&self, what: &str) -> RuleError {
        self.place().error(format!("expected {what}, found {}", self.kind(0)))
    }

    pub fn expect(&mut self, text: &str) -> Checked<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn take<T>(&mut self, what: &str, read: impl FnOnce(&Kind) -> Option<T>) -> Checked<T> {
        let found = read(self.kind(0)).ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(found)
    }

    pub fn name(&mut self, what: &str) -> Checked<Name> {
        let place = self.place();
        self.take(what, |kind| match kind {
            Kind::Word(word) => Some(Name { text: word.clone(), place }),
            _ => None,
        })
    }

    pub fn text(&mut self, what: &str) -> Checked<String> {
        self.take(&format!("{what} in double quotes"), |kind| match kind {
            Kind::Text(text) => Some(text.clone()),
            _ => None,
        })
    }

    pub fn quoted_word(&mut self) -> Checked<Word> {
        let place = self.place();
        let text = self.text("a word")?;
        Word::new(&text).ok_or_else(|| place.error(format!("write a word as {}", Word::SPELLING)))
    }

    pub fn code(&mut self) -> Checked<Code> {
        self.take("script code in braces", |kind| match kind {
            Kind::Code(code) => Some(code.clone()),
            _ => None,
        })
    }

    pub fn signed_number(&mut self) -> Checked<f64> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        self.take("a number", |kind| match kind {
            Kind::Number(number) => Some(sign * number),
            _ => None,
        })
    }

    pub fn label(&mut self) -> Checked<u8> {
        let what = format!("a whole number from 0 to {}", OrbitType::MAX_LABEL);
        self.take(&what, |kind| match *kind {
            Kind::Number(number) if number.fract() == 0.0 => {
                (number <= f64::from(OrbitType::MAX_LABEL)).then_some(number as u8)
            }
            _ => None,
        })
    }

    /// Items between commas, up to and including `close`. A last comma is allowed.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.sees(0, close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    pub fn orbit_type(&mut self) -> Checked<OrbitType> {
        self.expect("<")?;
        Ok(self.list(">", Self::label)?.into_iter().collect())
    }
}
