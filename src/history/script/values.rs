//! Vectors and colours in scripts. Wherever a number is taken, a whole one will do.

use glam::{DQuat, DVec3};
use rhai::{Dynamic, Engine};

use super::sandbox::Answer;
use crate::gmap::{Color, Value, Word};

pub(super) fn to_script(value: Value, is_integer: bool) -> Dynamic {
    match value {
        Value::Number(number) if is_integer => (number as i64).into(),
        Value::Number(number) => number.into(),
        Value::Vector(axes) => Dynamic::from(DVec3::from(axes)),
        Value::Color(color) => Dynamic::from(color),
        Value::Boolean(truth) => truth.into(),
        Value::Word(word) => word.as_str().into(),
    }
}

pub(super) fn from_script(value: &Dynamic) -> Option<Value> {
    let vector = || value.clone().try_cast().map(Value::vector);
    let color = || value.clone().try_cast().map(Value::Color);
    let plain = number(value).ok().map(Value::Number).or(value.as_bool().ok().map(Value::Boolean));
    let word = || Word::new(&value.as_immutable_string_ref().ok()?).map(Value::Word);
    plain.or_else(vector).or_else(color).or_else(word)
}

pub(super) fn number(value: &Dynamic) -> Answer<f64> {
    let number = value.as_float().or(value.as_int().map(|whole| whole as f64));
    number.map_err(|found| format!("the script uses a {found} as a number").into())
}

pub(super) fn register(engine: &mut Engine) {
    let triple = |parts: [Dynamic; 3]| -> Answer<[f64; 3]> {
        Ok([number(&parts[0])?, number(&parts[1])?, number(&parts[2])?])
    };
    engine
        .register_type_with_name::<DVec3>("vector")
        .register_type_with_name::<Color>("color")
        .register_fn("vector", move |x, y, z| triple([x, y, z]).map(DVec3::from))
        .register_fn("rgb", move |r, g, b| {
            triple([r, g, b]).map(|it| Color(it.map(|c| c.round() as u8)))
        })
        .register_get("x", |vector: &mut DVec3| vector.x)
        .register_get("y", |vector: &mut DVec3| vector.y)
        .register_get("z", |vector: &mut DVec3| vector.z)
        .register_fn("+", |a: DVec3, b: DVec3| a + b)
        .register_fn("-", |a: DVec3, b: DVec3| a - b)
        .register_fn("-", |a: DVec3| -a)
        .register_fn("*", |a: DVec3, k: f64| a * k)
        .register_fn("*", |a: DVec3, k: i64| a * k as f64)
        .register_fn("*", |k: f64, a: DVec3| a * k)
        .register_fn("*", |k: i64, a: DVec3| a * k as f64)
        .register_fn("/", |a: DVec3, k: f64| a / k)
        .register_fn("/", |a: DVec3, k: i64| a / k as f64)
        .register_fn("==", |a: DVec3, b: DVec3| a == b)
        .register_fn("!=", |a: DVec3, b: DVec3| a != b)
        .register_fn("==", |a: Color, b: Color| a == b)
        .register_fn("!=", |a: Color, b: Color| a != b)
        .register_fn("dot", DVec3::dot)
        .register_fn("cross", DVec3::cross)
        .register_fn("length", DVec3::length)
        .register_fn("distance", DVec3::distance)
        .register_fn("unit", DVec3::normalize_or_zero)
        .register_fn("lerp", |a: DVec3, b: DVec3, share: Dynamic| {
            number(&share).map(|share| a + (b - a) * share)
        })
        .register_fn("rotate", |vector: DVec3, axis: DVec3, degrees: Dynamic| {
            number(&degrees).map(|angle| {
                DQuat::from_scaled_axis(axis.normalize_or_zero() * angle.to_radians()) * vector
            })
        })
        .register_fn("to_string", |vector: DVec3| Value::vector(vector).to_string());
}
