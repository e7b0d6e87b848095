//! The expressions of a Jerboa formula.

use super::{Parsed, Translator};
use crate::format::jerboa::library::identifier;
use crate::format::jerboa::library::java::Token;
use crate::format::jerboa::library::methods::{Changes, call, construct};
use crate::format::jerboa::library::term::{Kind, Term, binary, truncated};

const MAX_DEPTH: usize = 48;

impl Translator<'_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Term> {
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

    /// What follows the `<` of `<0,1>_pos(n0)`, or of `<0,1>_<1>_pos(n0)`.
    fn orbit(&mut self) -> Parsed<Term> {
        let (mut orbit, mut embedding) = (self.orbit_type()?, self.name()?);
        if embedding == "_" && self.eat("<") {
            (orbit, embedding) = (format!("{orbit} per {}", self.orbit_type()?), self.name()?);
        }
        match (
            self.context.embeddings.get(embedding.trim_start_matches('_')),
            &self.arguments()?[..],
        ) {
            (Some(Kind::Vector), [Term { kind: Kind::Dart, text, .. }]) => {
                Ok(Term::new(Kind::Points, format!("{text}{orbit}")))
            }
            _ => {
                Err(format!("only the positions of an orbit can be translated, not `{embedding}`"))
            }
        }
    }

    fn orbit_type(&mut self) -> Parsed<String> {
        let mut labels = Vec::new();
        while !self.eat(">") {
            labels.push(self.label()?.to_string());
            self.eat(",");
        }
        Ok(format!("<{}>", labels.join(",")))
    }

    pub(super) fn variable(&self, name: &str) -> Parsed<Term> {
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
}
