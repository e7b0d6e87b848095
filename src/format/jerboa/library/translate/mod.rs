//! Turns the statements of a Jerboa formula into one formula of ours, by running them on text.
//!
//! Jerboa's vectors are objects, so a variable holds the number of one, and a method such as
//! `barycenter` changes it for every variable that does. Arithmetic such as `addn` and `mul` leaves its
//! vector alone, unless it is a statement of its own.

mod expression;

use rustc_hash::FxHashMap;

use super::java::{Token, tokens};
use super::term::{Kind, Term, binary};
use crate::gmap::ValueType;
use crate::rule::Calculation;

/// A longer part of a formula gets a `let`, which also keeps repeated use from doubling the text.
const LONGEST: usize = 60;

#[derive(Default)]
pub(super) struct Context<'a> {
    pub embeddings: FxHashMap<&'a str, Kind>,
    /// The nodes of the left side.
    pub nodes: Vec<String>,
    /// With whether each is an integer.
    pub parameters: FxHashMap<String, (Kind, bool)>,
}

pub(super) struct Translator<'c, 'a> {
    pub context: &'c Context<'a>,
    /// The `let` lines that the formulas so far need.
    pub bindings: Vec<String>,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
    variables: FxHashMap<String, usize>,
    objects: Vec<Term>,
}

type Parsed<T> = Result<T, String>;

/// The default of a parameter, as our language writes it.
pub(super) fn constant(code: &str, kind: Kind) -> Option<String> {
    let formula = Translator::new(&Context::default()).formula(code, kind).ok()?;
    let wanted = [
        (Kind::Vector, ValueType::Vector),
        (Kind::Color, ValueType::Color),
        (Kind::Boolean, ValueType::Boolean),
    ];
    let wanted = wanted
        .into_iter()
        .find(|&(own, _)| own == kind)
        .map_or(ValueType::Number, |(_, wanted)| wanted);
    Some(Calculation::parse(&formula).ok()?.value(wanted, |_| None).ok()?.to_string())
}

impl<'c, 'a> Translator<'c, 'a> {
    pub fn new(context: &'c Context<'a>) -> Self {
        let (bindings, tokens, at, depth, variables, objects) = Default::default();
        Self { context, bindings, tokens, at, depth, variables, objects }
    }

    /// Statements that end in a `return`, or in a bare expression.
    pub fn formula(&mut self, code: &str, wanted: Kind) -> Parsed<String> {
        (self.tokens, self.at, self.depth) = (self.with_classes(tokens(code)?), 0, 0);
        self.variables.clear();
        loop {
            let is_returned = self.eat("return");
            let value = if is_returned { self.expression()? } else { self.statement()? };
            let has_semicolon = self.eat(";");
            while self.eat(";") {}
            match (is_returned || self.at == self.tokens.len(), value.kind) {
                (true, kind) if kind == wanted => return Ok(value.text),
                (true, kind) => {
                    return Err(
                        format!("it gives a {kind:?} where a {wanted:?} is needed").to_lowercase()
                    );
                }
                (false, _) if !has_semicolon => return Err(self.unexpected()),
                (false, _) => {}
            }
        }
    }

    /// Spells out each `@ebd<name>`, which stands for the class of an embedding's values.
    fn with_classes(&self, tokens: Vec<Token>) -> Vec<Token> {
        use Token::{Sign, Word};
        let mut plain = Vec::new();
        for token in tokens {
            plain.push(token);
            if let [.., Sign("@"), Word(ebd), Sign("<"), Word(name), Sign(">")] = &plain[..]
                && let Some(&kind) = self.context.embeddings.get(&name[..]).filter(|_| ebd == "ebd")
            {
                plain.truncate(plain.len() - 5);
                plain.push(Word(if kind == Kind::Color { "Color" } else { "Vec3" }.into()));
            }
        }
        plain
    }

    fn statement(&mut self) -> Parsed<Term> {
        if let Some(word @ ("if" | "for" | "while" | "do" | "switch" | "try")) = self.word(0) {
            return Err(format!("its `{word}` cannot be translated"));
        }
        // Whatever stands before the name and its `=` is a type.
        let rest = &self.tokens[self.at..];
        let head = rest
            .iter()
            .take_while(|token| {
                matches!(token, Token::Word(_) | Token::Sign("." | "::" | "<" | ">"))
            })
            .count();
        let is_declared = head >= 2
            && matches!(rest[head - 2..head], [Token::Word(_) | Token::Sign(">"), Token::Word(_)]);
        let is_integer =
            is_declared.then(|| matches!(self.word(0), Some("int" | "Integer" | "long")));
        let target = Some(head)
            .filter(|&head| head == 1 || is_declared)
            .and_then(|head| self.word(head - 1))
            .map(String::from);
        let (name, sign) = match (target, rest.get(head)) {
            (Some(name), Some(&Token::Sign(sign @ ("=" | "+=" | "-=" | "*=" | "/=")))) => {
                (name, sign)
            }
            (Some(_), Some(Token::Sign(";"))) if is_declared => {
                self.at += head;
                return Ok(Term::new(Kind::Class, ""));
            }
            _ => return self.expression(),
        };
        let type_name = self.tokens[self.at].clone();
        self.at += head + 1;
        let mut value = self.expression()?;
        // The next variable of `float x = 0, y = 1` becomes a declaration of its own.
        if is_declared && self.sees(0, ",") {
            self.at -= 1;
            self.tokens[self.at..self.at + 2].clone_from_slice(&[Token::Sign(";"), type_name]);
        }
        if sign != "=" {
            value = binary(&sign[..1], self.variable(&name)?, value)?;
        }
        let was_integer = self.variables.get(&name).map(|&at| self.objects[at].is_integer);
        value.is_integer = is_integer.or(was_integer).unwrap_or(value.is_integer);
        let object = value.object.filter(|_| value.kind == Kind::Vector).unwrap_or_else(|| {
            let kept = self.shortened(value.clone());
            self.objects.push(kept);
            self.objects.len() - 1
        });
        self.variables.insert(name, object);
        Ok(value)
    }

    fn shortened(&mut self, term: Term) -> Term {
        if term.text.len() <= LONGEST || matches!(term.kind, Kind::Points | Kind::Class) {
            return term;
        }
        let name = format!("part_{}", self.bindings.len() + 1);
        self.bindings.push(format!("let {name} = {}", term.text));
        Term { text: name, ..term }
    }

    fn word(&self, ahead: usize) -> Option<&str> {
        if let Token::Word(word) = self.tokens.get(self.at + ahead)? { Some(word) } else { None }
    }

    fn sees(&self, ahead: usize, text: &str) -> bool {
        self.word(ahead) == Some(text)
            || matches!(self.tokens.get(self.at + ahead), Some(Token::Sign(sign)) if *sign == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(0, text);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn name(&mut self) -> Parsed<String> {
        let name = self.word(0).map(String::from).ok_or_else(|| self.unexpected())?;
        self.at += 1;
        Ok(name)
    }

    fn label(&mut self) -> Parsed<f64> {
        let Some(&Token::Number(label, true)) = self.tokens.get(self.at) else {
            return Err(self.unexpected());
        };
        self.at += 1;
        Ok(label)
    }

    fn unexpected(&self) -> String {
        match self.tokens.get(self.at) {
            None => "it ends too early".into(),
            Some(Token::Word(word)) => format!("`{word}` cannot be translated where it stands"),
            Some(Token::Sign(sign)) => format!("`{sign}` cannot be translated where it stands"),
            Some(Token::Number(number, _)) => {
                format!("`{number}` cannot be translated where it stands")
            }
        }
    }
}
