//! Writes a typed formula back as text.

use super::expression::OPERATORS;
use super::{Expression, Form};
use crate::gmap::Value;

/// How tightly a sign holds its operand, and a unit its number. Binary operators are looser.
const SIGN: usize = OPERATORS.len();
const UNIT: usize = SIGN + 1;
const ATOM: usize = UNIT + 1;

impl Expression {
    /// Nothing for a formula that reads a map, which no typed one can.
    pub fn text(&self) -> Option<String> {
        self.operand(0)
    }

    /// In brackets, unless it holds together at least this tightly.
    fn operand(&self, least: usize) -> Option<String> {
        let (text, tightness) = self.text_and_tightness()?;
        Some(if tightness < least { format!("({text})") } else { text })
    }

    fn text_and_tightness(&self) -> Option<(String, usize)> {
        Some(match &self.form {
            Form::Literal(Value::Number(number)) => (number.to_string(), ATOM),
            Form::Literal(Value::Word(word)) => (format!("\"{word}\""), ATOM),
            Form::Literal(value) => (value.to_string(), ATOM),
            Form::Name(name) => (name.clone(), ATOM),
            Form::Read(inner, axis) => (format!("{}.{axis}", inner.operand(ATOM)?), ATOM),
            Form::Measure(inner, unit) => (format!("{} {unit}", inner.operand(ATOM)?), UNIT),
            Form::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(Self::text);
                (format!("if {} {{ {} }} else {{ {} }}", condition?, then?, otherwise?), 0)
            }
            Form::Call(function, arguments) => call(function, arguments)?,
            Form::Neighbor(..) | Form::Orbit(..) | Form::Each(_) => return None,
        })
    }
}

fn call(function: &str, arguments: &[Expression]) -> Option<(String, usize)> {
    let level = OPERATORS.iter().position(|operators| operators.contains(&function));
    Some(match (function, level, arguments) {
        ("-", _, [operand]) => (format!("-{}", operand.operand(SIGN)?), SIGN),
        ("not", _, [operand]) => (format!("not {}", operand.operand(SIGN)?), 0),
        (_, Some(level), [left, right]) => {
            let (left, right) = (left.operand(level)?, right.operand(level + 1)?);
            (format!("{left} {function} {right}"), level)
        }
        _ => {
            let name = if function == "vector" { "" } else { function };
            let arguments: Option<Vec<_>> = arguments.iter().map(Expression::text).collect();
            (format!("{name}({})", arguments?.join(", ")), ATOM)
        }
    })
}
