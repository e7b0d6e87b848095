//! The `parameters` of a step. Version 2 added the words of choices, and lists of points.

use serde_json::{Value as Json, json};

use crate::format::error::Read;
use crate::format::json::Node;
use crate::gmap::{Color, Value, Word};
use crate::history::Step;
use crate::rule::{KeyedPoint, Points};

enum Given {
    Value(Value),
    Points(Points),
}

pub(super) fn write(step: &Step) -> Json {
    let values = step.arguments.iter().map(|(name, argument)| (name, value(*argument)));
    let lists = step.point_lists.iter().map(|(name, list)| (name, points(list)));
    values.chain(lists).collect()
}

pub fn value(value: Value) -> Json {
    match value {
        Value::Number(number) => json!(number),
        Value::Vector(axes) => json!(axes),
        Value::Color(color) => json!(color.to_string()),
        Value::Boolean(truth) => json!(truth),
        Value::Word(word) => json!(word.as_str()),
    }
}

pub fn points(points: &Points) -> Json {
    let point = |point: &KeyedPoint| json!({ "key": point.key.as_str(), "position": point.position.to_array() });
    points.as_slice().iter().map(point).collect()
}

/// `node` is the whole step.
pub(super) fn read(node: Node<'_>, version: u32, step: &mut Step) -> Read<()> {
    let read_one = |member| match version {
        1 => read_value(member).map(Given::Value),
        _ => read_any(member),
    };
    for (name, given) in node.table("parameters", read_one)? {
        match given {
            Given::Value(value) => _ = step.arguments.insert(name, value),
            Given::Points(points) => _ = step.point_lists.insert(name, points),
        }
    }
    Ok(())
}

fn read_any(node: Node<'_>) -> Read<Given> {
    if let Some(word) = node.text_or_none().and_then(|text| Word::new(text.trim())) {
        return Ok(Given::Value(Value::Word(word)));
    }
    let is_list = node.is_array() && node.items()?.all(|item| item.value.as_object().is_some());
    if !is_list {
        return read_value(node).map(Given::Value);
    }
    let points = node.items()?.map(read_point).collect::<Read<_>>()?;
    Points::new(points).map(Given::Points).map_err(|why| node.error(why.to_string()))
}

fn read_value(node: Node<'_>) -> Read<Value> {
    if node.is_array() {
        return read_vector(node).map(Value::Vector);
    }
    let color = node.text_or_none().and_then(|text| Color::from_hex(text.trim())).map(Value::Color);
    let truth = node.value.as_boolean_lit().map(|truth| Value::Boolean(truth.value));
    let value = color.or(truth).or_else(|| node.number().ok().map(Value::Number));
    value.ok_or_else(|| node.expected("a number, three numbers, \"#rrggbb\", true or false"))
}

fn read_vector(node: Node<'_>) -> Read<[f64; 3]> {
    let axes = node.items()?.map(Node::number).collect::<Read<Vec<_>>>()?;
    axes.try_into().map_err(|_| node.expected("three numbers"))
}

fn read_point(node: Node<'_>) -> Read<KeyedPoint> {
    node.allow_only(&["key", "position"])?;
    let key = node.required("key")?;
    Ok(KeyedPoint {
        key: Word::new(key.text()?.trim()).ok_or_else(|| key.expected(Word::SPELLING))?,
        position: read_vector(node.required("position")?)?.into(),
    })
}
