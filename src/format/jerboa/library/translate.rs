//! Turns the statements of a Jerboa formula into one formula of ours, by running them on text.
//!
//! Jerboa's vectors are objects, so a variable holds the number of one, and a method such as
//! `barycenter` changes it for every variable that does. Arithmetic such as `addn` and `mul` leaves its
//! vector alone, unless it is a statement of its own.

use rustc_hash::FxHashMap;

use super::identifier;
use super::java::{Token, tokens};
use super::methods::{Changes, call, construct};
use crate::gmap::ValueType;
use crate::rule::Calculation;

/// A longer part of a formula gets a `let`, which also keeps repeated use from doubling the text.
const LONGEST: usize = 60;
const MAX_DEPTH: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Vector,
    Color,
    Boolean,
    Dart,
    /// The positions in an orbit.
    Points,
    /// A name that stands for a class, such as `Vec3`.
    Class,
}

impl Kind {
    /// With the name of its type here, and a value to start from.
    pub fn of_java(name: &str) -> Option<(Self, &'static str, &'static str)> {
        Some(match name.rsplit(['.', ':']).next()?.trim().to_lowercase().as_str() {
            "float" | "double" => (Self::Number, "number", "1"),
            "int" | "integer" | "long" => (Self::Number, "integer", "1"),
            "boolean" | "bool" => (Self::Boolean, "boolean", "false"),
            "vec3" | "point3" | "vector" => (Self::Vector, "vector", "(0, 0, 0)"),
            "color" | "color3" => (Self::Color, "color", "#cccccc"),
            _ => return None,
        })
    }

    pub fn embedding(self) -> &'static str {
        if self == Self::Color { "color" } else { "position" }
    }
}

#[derive(Default)]
pub(super) struct Context<'a> {
    pub embeddings: FxHashMap<&'a str, Kind>,
    /// The nodes of the left side.
    pub nodes: Vec<String>,
    /// With whether each is an integer.
    pub parameters: FxHashMap<String, (Kind, bool)>,
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub kind: Kind,
    pub text: String,
    pub is_integer: bool,
    /// The object that it is, if a variable holds that.
    pub object: Option<usize>,
}

impl Term {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), is_integer: false, object: None }
    }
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
    Some(Calculation::parse(&formula).ok()?.value(wanted, |_| Err(String::new())).ok()?.to_string())
}

impl<'c, 'a> Translator<'c, 'a> {
    pub fn new(context: &'c Context<'a>) -> Self {
        let (bindings, tokens, at, depth, variables, objects) = Default::default();
        Self { context, bindings, tokens, at, depth, variables, objects }
    }

    /// Statements that end in a `return`, or in a bare expression.
    pub fn formula(&mut self, code: &str, wanted: Kind) -> Parsed<String> {
        (self.tokens, self.at, self.depth) = (tokens(code)?, 0, 0);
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
        self.at += head + 1;
        let mut value = self.expression()?;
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

    fn expression(&mut self) -> Parsed<Term> {
        let condition = self.operators(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.nested(Self::expression)?;
        self.expect(":")?;
        let otherwise = self.nested(Self::expression)?;
        Ok(Term::new(
            then.kind,
            format!("(if {} {{ {} }} else {{ {} }})", condition.text, then.text, otherwise.text),
        ))
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<Term>) -> Parsed<Term> {
        self.depth += 1;
        let term =
            if self.depth > MAX_DEPTH { Err("it nests too deep".into()) } else { parse(self) };
        self.depth -= 1;
        term
    }

    fn operators(&mut self, level: usize) -> Parsed<Term> {
        const LEVELS: [&[&str]; 5] =
            [&["||"], &["&&"], &["==", "!=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];
        let Some(signs) = LEVELS.get(level) else { return self.nested(Self::unary) };
        let mut left = self.operators(level + 1)?;
        while let Some(sign) = signs.iter().find(|sign| self.eat(sign)) {
            left = binary(sign, left, self.operators(level + 1)?)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Term> {
        let cast =
            self.word(1).filter(|_| self.sees(0, "(") && self.sees(2, ")")).and_then(Kind::of_java);
        if let Some((_, own_type, _)) =
            cast.filter(|_| !self.variables.contains_key(self.word(1).unwrap_or_default()))
        {
            self.at += 3;
            let inner = self.nested(Self::unary)?;
            return Ok(if own_type == "integer" {
                truncated(&inner.text)
            } else {
                Term { is_integer: false, ..inner }
            });
        }
        for (sign, own) in [("-", "-"), ("+", ""), ("!", "not ")] {
            if self.eat(sign) {
                let inner = self.nested(Self::unary)?;
                return Ok(Term { text: format!("({own}{})", inner.text), object: None, ..inner });
            }
        }
        let mut term = self.primary()?;
        loop {
            if self.eat("@") {
                term = Term::new(Kind::Dart, format!("{}@{}", term.text, self.label()?));
            } else if self.eat(".") || self.eat("#") || self.eat("::") {
                let name = self.name()?;
                let arguments = if self.sees(0, "(") { self.arguments()? } else { Vec::new() };
                term = self.member(term, &name, arguments)?;
            } else {
                return Ok(term);
            }
        }
    }

    fn primary(&mut self) -> Parsed<Term> {
        if let Some(&Token::Number(number, is_integer)) = self.tokens.get(self.at) {
            self.at += 1;
            return Ok(Term { is_integer, ..Term::new(Kind::Number, number.to_string()) });
        }
        if self.eat("(") {
            let inner = self.expression()?;
            return self.expect(")").map(|()| inner);
        }
        if self.eat("<") {
            return self.orbit();
        }
        let mut name = self.name()?;
        if name != "new" {
            return self.variable(&name);
        }
        name = self.name()?;
        while self.eat(".") || self.eat("::") {
            name = self.name()?;
        }
        construct(&name, &self.arguments()?)
    }

    /// What follows the `<` of `<0,1>_pos(n0)`.
    fn orbit(&mut self) -> Parsed<Term> {
        let mut labels = Vec::new();
        while !self.eat(">") {
            labels.push(self.label()?.to_string());
            self.eat(",");
        }
        let embedding = self.name()?;
        match (
            self.context.embeddings.get(embedding.trim_start_matches('_')),
            &self.arguments()?[..],
        ) {
            (Some(Kind::Vector), [Term { kind: Kind::Dart, text, .. }]) => {
                Ok(Term::new(Kind::Points, format!("{text}<{}>", labels.join(","))))
            }
            _ => {
                Err(format!("only the positions of an orbit can be translated, not `{embedding}`"))
            }
        }
    }

    fn variable(&self, name: &str) -> Parsed<Term> {
        let own = identifier(name);
        Ok(match (self.variables.get(name), self.context.parameters.get(name)) {
            (Some(&object), _) => Term { object: Some(object), ..self.objects[object].clone() },
            (_, Some(&(kind, is_integer))) => Term { is_integer, ..Term::new(kind, own) },
            _ if self.context.nodes.contains(&own) => Term::new(Kind::Dart, own),
            _ if ["true", "false"].contains(&name) => Term::new(Kind::Boolean, name),
            _ if ["Vec3", "Point3", "Color", "Color3", "Math", "java", "awt"].contains(&name) => {
                Term::new(Kind::Class, name)
            }
            _ => {
                return Err(format!("`{name}` is no variable, parameter or node of the left side"));
            }
        })
    }

    fn member(&mut self, owner: Term, name: &str, arguments: Vec<Term>) -> Parsed<Term> {
        if owner.kind == Kind::Dart && arguments.is_empty() {
            let kind = self
                .context
                .embeddings
                .get(name)
                .ok_or_else(|| format!("there is no embedding `{name}` here"))?;
            return Ok(Term::new(*kind, format!("{}.{}", owner.text, kind.embedding())));
        }
        let (value, changes) = call(&owner, name, &arguments)?;
        let is_unused = self.sees(0, ";") && self.depth == 1 && self.is_bare_statement();
        let value = self.shortened(value);
        match owner
            .object
            .filter(|_| changes == Changes::Always || changes == Changes::IfUnused && is_unused)
        {
            Some(object) => {
                self.objects[object] = value.clone();
                Ok(Term { object: Some(object), ..value })
            }
            None => Ok(value),
        }
    }

    /// Whether the statement that is being read neither assigns nor returns.
    fn is_bare_statement(&self) -> bool {
        let mut own =
            self.tokens[..self.at].iter().rev().take_while(|&token| *token != Token::Sign(";"));
        own.all(|token| {
            !matches!(token, Token::Sign("=" | "+=" | "-=" | "*=" | "/="))
                && *token != Token::Word("return".into())
        })
    }

    fn arguments(&mut self) -> Parsed<Vec<Term>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            arguments.push(self.expression()?);
            if !self.sees(0, ")") {
                self.expect(",")?;
            }
        }
        Ok(arguments)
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

fn truncated(text: &str) -> Term {
    Term { is_integer: true, ..Term::new(Kind::Number, format!("trunc({text})")) }
}

fn binary(sign: &str, left: Term, right: Term) -> Parsed<Term> {
    let is_integer = left.is_integer && right.is_integer;
    let text = |sign| format!("({} {sign} {})", left.text, right.text);
    Ok(match sign {
        "/" if is_integer => truncated(&text("/")),
        "%" => return Err("its `%` cannot be translated".into()),
        "+" | "-" | "*" | "/" => Term {
            is_integer,
            ..Term::new(
                if right.kind == Kind::Vector { Kind::Vector } else { left.kind },
                text(sign),
            )
        },
        "&&" => Term::new(Kind::Boolean, text("and")),
        "||" => Term::new(Kind::Boolean, text("or")),
        _ => Term::new(Kind::Boolean, text(sign)),
    })
}
