//! Parses formulas.

use super::cursor::Cursor;
use super::lexer::{Kind, tokens};
use super::{Each, Expression, Form};
use crate::gmap::Value;
use crate::rule::error::{Checked, Place, RuleError};
use crate::unit::Unit;

/// How deeply a formula may nest.
const MAX_DEPTH: usize = 64;

/// Binary operators, loosest first.
pub(super) const OPERATORS: [&[&str]; 5] =
    [&["or"], &["and"], &["<", "<=", ">", ">=", "==", "!="], &["+", "-"], &["*", "/", "%"]];
/// `not` takes in the operators from this level on.
const COMPARISON: usize = 2;

pub(super) fn expression(cursor: &mut Cursor) -> Checked<Expression> {
    binary(cursor, 0, 0)
}

/// A text that is one formula. It may have units.
pub fn formula(text: &str) -> Checked<Expression> {
    let cursor = &mut Cursor::new(tokens(text)?);
    cursor.takes_units = true;
    let formula = expression(cursor)?;
    if *cursor.kind(0) == Kind::End { Ok(formula) } else { Err(cursor.expected("an operator")) }
}

fn too_deep(place: Place) -> RuleError {
    place.error(format!("this formula nests more than {MAX_DEPTH} deep; name a part with `let`"))
}

fn build(place: Place, form: Form) -> Checked<Expression> {
    let height = form.height();
    if height > MAX_DEPTH { Err(too_deep(place)) } else { Ok(Expression { form, place, height }) }
}

fn binary(cursor: &mut Cursor, loosest: usize, depth: usize) -> Checked<Expression> {
    let mut left = unary(cursor, depth + 1)?;
    loop {
        let place = cursor.place();
        let found = (loosest..OPERATORS.len()).find_map(|level| {
            OPERATORS[level].iter().find(|operator| cursor.eat(operator)).map(|&op| (level, op))
        });
        let Some((level, operator)) = found else { return Ok(left) };
        let right = binary(cursor, level + 1, depth)?;
        left = build(place, Form::Call(operator.into(), vec![left, right]))?;
    }
}

fn unary(cursor: &mut Cursor, depth: usize) -> Checked<Expression> {
    let place = cursor.place();
    if depth > MAX_DEPTH {
        Err(too_deep(place))
    } else if cursor.eat("-") {
        build(place, Form::Call("-".into(), vec![unary(cursor, depth + 1)?]))
    } else if cursor.eat("not") {
        build(place, Form::Call("not".into(), vec![binary(cursor, COMPARISON, depth)?]))
    } else {
        let mut inner = primary(cursor, depth)?;
        loop {
            let form = if cursor.eat("@") {
                Form::Neighbor(Box::new(inner), cursor.label()?)
            } else if cursor.eat(".") {
                Form::Read(Box::new(inner), cursor.name("an embedding or an axis")?.text)
            } else if sees_orbit_type(cursor) {
                let orbit_type = cursor.orbit_type()?;
                let per = cursor.eat("per").then(|| cursor.orbit_type()).transpose()?;
                Form::Orbit(Box::new(inner), orbit_type, per)
            } else {
                return measured(cursor, inner);
            };
            inner = build(place, form)?;
        }
    }
}

/// With the unit that follows, if there is one. `5 ft 6 in` is one length.
fn measured(cursor: &mut Cursor, amount: Expression) -> Checked<Expression> {
    if !sees_unit(cursor, 0) {
        return Ok(amount);
    }
    let place = amount.place;
    let mut sum = build(place, Form::Measure(Box::new(amount), cursor.name("a unit")?.text))?;
    while matches!(cursor.kind(0), Kind::Number(_)) && sees_unit(cursor, 1) {
        let amount = Box::new(primary(cursor, 0)?);
        let part = build(amount.place, Form::Measure(amount, cursor.name("a unit")?.text))?;
        sum = build(place, Form::Call("+".into(), vec![sum, part]))?;
    }
    Ok(sum)
}

fn sees_unit(cursor: &Cursor, ahead: usize) -> bool {
    let Kind::Word(word) = cursor.kind(ahead) else { return false };
    cursor.takes_units && !Unit::RESERVED.contains(&word.as_str())
}

/// Tells `n0<0,1>` from `ratio < 1`.
fn sees_orbit_type(cursor: &Cursor) -> bool {
    let is_inside =
        |at: &usize| cursor.sees(*at, ",") || matches!(cursor.kind(*at), Kind::Number(_));
    cursor.sees(0, "<") && cursor.sees(1 + (1..).take_while(is_inside).count(), ">")
}

fn primary(cursor: &mut Cursor, depth: usize) -> Checked<Expression> {
    let place = cursor.place();
    let kind = cursor.kind(0).clone();
    if matches!(kind, Kind::Text(_)) {
        return build(place, Form::Literal(Value::Word(cursor.quoted_word()?)));
    }
    if !matches!(kind, Kind::Number(_) | Kind::Color(_) | Kind::Word(_) | Kind::Symbol("(")) {
        return Err(cursor.expected("a value"));
    }
    cursor.advance();
    let form = match kind {
        Kind::Number(number) => Form::Literal(Value::Number(number)),
        Kind::Color(color) => Form::Literal(Value::Color(color)),
        Kind::Word(word) => match word.as_str() {
            "true" | "false" => Form::Literal(Value::Boolean(word == "true")),
            "if" => conditional(cursor, depth)?,
            _ if cursor.eat("(") => {
                Form::Call(word, cursor.list(")", |cursor| argument(cursor, depth))?)
            }
            _ => Form::Name(word),
        },
        _ => {
            let mut parts = cursor.list(")", |cursor| binary(cursor, 0, depth))?;
            match parts.len() {
                1 => return Ok(parts.remove(0)),
                3 => Form::Call("vector".into(), parts),
                _ => return Err(place.error("give this vector three numbers")),
            }
        }
    };
    build(place, form)
}

/// What follows `if`.
fn conditional(cursor: &mut Cursor, depth: usize) -> Checked<Form> {
    let block = |cursor: &mut Cursor| {
        cursor.expect("{")?;
        let inner = binary(cursor, 0, depth)?;
        cursor.expect("}").map(|()| inner)
    };
    let condition = binary(cursor, 0, depth)?;
    let then = block(cursor)?;
    cursor.expect("else")?;
    let otherwise = if cursor.sees(0, "if") { unary(cursor, depth + 1)? } else { block(cursor)? };
    Ok(Form::If(Box::new([condition, then, otherwise])))
}

fn argument(cursor: &mut Cursor, depth: usize) -> Checked<Expression> {
    let body = binary(cursor, 0, depth)?;
    if !cursor.eat("for") {
        return Ok(body);
    }
    let variable = cursor.name("a name for each dart")?;
    cursor.expect("in")?;
    let orbit = binary(cursor, 0, depth)?;
    let filter = cursor.eat("if").then(|| binary(cursor, 0, depth)).transpose()?;
    build(body.place, Form::Each(Box::new(Each { body, variable, orbit, filter })))
}
