//! Parses what an operation says about its parameters: `param`, `handle` and `place`.

use std::ops::RangeInclusive;

use super::cursor::Cursor;
use super::expression::expression;
use super::lexer::Kind;
use super::{Expression, HandleText, Name, PlacementText, RuleText};
use crate::gmap::{Value, ValueType, Word};
use crate::rule::error::{Checked, Place};
use crate::rule::points::MAX_POINTS;
use crate::rule::{KeyedPoint, Parameter, Points, PointsParameter, Quantity};

/// What follows `param`, which stands at `start`.
pub(super) fn parameter(
    cursor: &mut Cursor,
    start: Place,
    help: String,
    rule: &mut RuleText,
) -> Checked<()> {
    let name = cursor.name("the parameter's name")?.text;
    cursor.expect(":")?;
    if cursor.eat("points") {
        rule.point_lists.push((points_parameter(cursor, name, help)?, start));
    } else {
        rule.parameters.push((value_parameter(cursor, name, help)?, start));
    }
    Ok(())
}

fn value_parameter(cursor: &mut Cursor, name: String, help: String) -> Checked<Parameter> {
    let is_integer = cursor.sees(0, "integer");
    let (value_type, quantity) = if cursor.eat("length") {
        let has_axes = cursor.sees(1, "(");
        (if has_axes { ValueType::Vector } else { ValueType::Number }, Some(Quantity::Length))
    } else if cursor.eat("angle") {
        (ValueType::Number, Some(Quantity::Angle))
    } else if cursor.eat("choice") {
        (ValueType::Word, None)
    } else {
        let kinds = "`length`, `angle`, `choice`, `points`, `number`, `integer`, `vector`, `color` \
                     or `boolean`";
        (value_type(cursor).ok_or_else(|| cursor.expected(kinds))?, None)
    };
    expect_default(cursor)?;
    let place = cursor.place();
    let default = literal(cursor, value_type)?;
    let mut parameter =
        Parameter { help, is_integer, quantity, ..Parameter::plain(&name, default) };
    match value_type {
        ValueType::Number => parameter.range = range(cursor)?,
        ValueType::Word => parameter.choices = choices(cursor)?,
        _ => {}
    }
    parameter.check(default).map_err(|why| place.error(format!("change the default: {why}")))?;
    Ok(parameter)
}

fn expect_default(cursor: &mut Cursor) -> Checked<()> {
    if cursor.eat("=") { Ok(()) } else { Err(cursor.expected("`=` and a default value")) }
}

fn range(cursor: &mut Cursor) -> Checked<Option<RangeInclusive<f64>>> {
    if !cursor.eat("in") {
        return Ok(None);
    }
    let low = cursor.signed_number()?;
    cursor.expect("..")?;
    Ok(Some(low..=cursor.signed_number()?))
}

fn choices(cursor: &mut Cursor) -> Checked<Vec<Word>> {
    let place = cursor.place();
    if !cursor.eat("in") {
        return Err(cursor.expected("the words to choose from, as in `in [\"flat\", \"round\"]`"));
    }
    cursor.expect("[")?;
    let words = cursor.list("]", Cursor::quoted_word)?;
    if words.is_empty() {
        return Err(place.error("give this choice its words"));
    }
    for (index, word) in words.iter().enumerate() {
        if words[..index].contains(word) {
            return Err(place.error(format!("\"{word}\" is listed twice; remove one")));
        }
    }
    Ok(words)
}

fn points_parameter(cursor: &mut Cursor, name: String, help: String) -> Checked<PointsParameter> {
    expect_default(cursor)?;
    let place = cursor.place();
    cursor.expect("[")?;
    let points = cursor.list("]", keyed_point)?;
    let default = Points::new(points).map_err(|why| place.error(why.to_string()))?;
    let counts = point_counts(cursor)?;
    let parameter = PointsParameter { name, help, default, counts };
    let checked = parameter.check(&parameter.default);
    checked.map_err(|why| place.error(format!("change the default: {why}")))?;
    Ok(parameter)
}

fn keyed_point(cursor: &mut Cursor) -> Checked<KeyedPoint> {
    let name = cursor.name("a key and a point, as in `a: (0, 0, 0)`")?;
    let misspelled = || name.place.error(format!("write a key as {}", Word::SPELLING));
    let key = Word::new(&name.text).ok_or_else(misspelled)?;
    cursor.expect(":")?;
    Ok(KeyedPoint { key, position: vector(cursor)?.into() })
}

fn point_counts(cursor: &mut Cursor) -> Checked<RangeInclusive<usize>> {
    let place = cursor.place();
    let Some(range) = range(cursor)? else { return Ok(0..=MAX_POINTS) };
    let (least, most) = range.into_inner();
    let is_count = |end: f64| end.fract() == 0.0 && (0.0..=MAX_POINTS as f64).contains(&end);
    if !is_count(least) || !is_count(most) {
        return Err(place.error(format!("count points in whole numbers from 0 to {MAX_POINTS}")));
    }
    Ok(least as usize..=most as usize)
}

/// One of the types that embeddings have too.
pub(super) fn value_type(cursor: &mut Cursor) -> Option<ValueType> {
    if cursor.eat("integer") {
        return Some(ValueType::Number);
    }
    [ValueType::Number, ValueType::Vector, ValueType::Color, ValueType::Boolean]
        .into_iter()
        .find(|value_type| cursor.eat(&value_type.to_string()))
}

pub(super) fn literal(cursor: &mut Cursor, value_type: ValueType) -> Checked<Value> {
    match value_type {
        ValueType::Number => cursor.signed_number().map(Value::Number),
        ValueType::Vector => vector(cursor).map(Value::Vector),
        ValueType::Word => cursor.quoted_word().map(Value::Word),
        ValueType::Color => {
            let Kind::Color(color) = *cursor.kind(0) else {
                return Err(cursor.expected("a colour such as `#ff8000`"));
            };
            cursor.advance();
            Ok(Value::Color(color))
        }
        ValueType::Boolean => {
            let truth = [true, false].into_iter().find(|truth| cursor.eat(&truth.to_string()));
            truth.map(Value::Boolean).ok_or_else(|| cursor.expected("`true` or `false`"))
        }
    }
}

fn vector(cursor: &mut Cursor) -> Checked<[f64; 3]> {
    let place = cursor.place();
    cursor.expect("(")?;
    let axes = cursor.list(")", Cursor::signed_number)?;
    axes.try_into().map_err(|_| place.error("give this vector three numbers"))
}

/// What follows `handle`: `distance at … along …`.
pub(super) fn handle(cursor: &mut Cursor) -> Checked<HandleText> {
    let parameter = cursor.name("the parameter to drag")?;
    let origin = clause(cursor, "at")?;
    let direction = clause(cursor, "along")?;
    Ok(HandleText { parameter, origin, direction })
}

fn clause(cursor: &mut Cursor, keyword: &str) -> Checked<Option<Expression>> {
    if eat_keyword(cursor, keyword) { expression(cursor).map(Some) } else { Ok(None) }
}

/// Before a point, the word is the node of the next statement's formula.
fn eat_keyword(cursor: &mut Cursor, keyword: &str) -> bool {
    !cursor.sees(1, ".") && cursor.eat(keyword)
}

/// What follows `place`: `(shift, sill) on face size (width, height) from corner`.
pub(super) fn placement(cursor: &mut Cursor) -> Checked<PlacementText> {
    let [across, above] = pair(cursor, |cursor| -> Checked<Option<Name>> {
        if cursor.eat("_") { Ok(None) } else { cursor.name("a parameter, or `_`").map(Some) }
    })?;
    cursor.expect("on")?;
    let hook = cursor.name("a hook")?;
    let size = if eat_keyword(cursor, "size") { Some(pair(cursor, expression)?) } else { None };
    let from = if eat_keyword(cursor, "from") { Some(cursor.name("a choice")?) } else { None };
    let is_centered = eat_keyword(cursor, "centered");
    Ok(PlacementText { across, above, hook, size, from, is_centered })
}

/// `(across, up)`
fn pair<T>(cursor: &mut Cursor, item: impl FnMut(&mut Cursor) -> Checked<T>) -> Checked<[T; 2]> {
    let place = cursor.place();
    cursor.expect("(")?;
    let items = cursor.list(")", item)?;
    items.try_into().map_err(|_| place.error("write two things here: across the face, and up it"))
}
