//! Parameters as a script reads them, and as it gives them to `apply`.

use glam::DVec3;
use rhai::{Array, Dynamic, Map, Scope};

use super::sandbox::{Answer, count_as_made};
use super::values::{from_script, to_script};
use crate::gmap::Word;
use crate::rule::{Arguments, Bound, KeyedPoint, Operation, PointLists, Points};

/// Makes each parameter a variable.
pub(super) fn declare(scope: &mut Scope<'_>, operation: &Operation, arguments: &Bound) {
    for (parameter, &value) in operation.parameters().iter().zip(&arguments.values) {
        scope.push_dynamic(parameter.name(), to_script(value, parameter.is_integer));
    }
    for (parameter, points) in operation.point_lists().iter().zip(&arguments.point_lists) {
        let points = Dynamic::from_array(points.as_slice().iter().map(point_to_script).collect());
        count_as_made(&points);
        scope.push_dynamic(parameter.name.as_str(), points);
    }
}

/// The options of a call, without its label and key.
pub(super) fn read(options: Map) -> Answer<(Arguments, PointLists)> {
    let mut arguments = Arguments::new();
    let mut point_lists = PointLists::new();
    for (name, given) in options {
        let given = given.flatten();
        if let Some(value) = from_script(&given) {
            arguments.insert(name.into(), value);
            continue;
        }
        let found = given.type_name();
        let Some(items) = given.try_cast::<Array>() else {
            return Err(format!("the script gives a {found} for the parameter `{name}`").into());
        };
        let Some(points) = items.into_iter().map(point_from_script).collect() else {
            return Err(format!(
                "the script gives a list for `{name}`, so each item must be `#{{ key: …, position: \
                 … }}`, with a key of {}",
                Word::SPELLING
            )
            .into());
        };
        let points =
            Points::new(points).map_err(|why| format!("in the script's `{name}`, {why}"))?;
        point_lists.insert(name.into(), points);
    }
    Ok((arguments, point_lists))
}

fn point_to_script(point: &KeyedPoint) -> Dynamic {
    let mut fields = Map::new();
    fields.insert("key".into(), point.key.as_str().into());
    fields.insert("position".into(), Dynamic::from(point.position));
    Dynamic::from_map(fields)
}

fn point_from_script(item: Dynamic) -> Option<KeyedPoint> {
    let mut fields = item.try_cast::<Map>()?;
    let key = Word::new(&fields.remove("key")?.into_immutable_string().ok()?)?;
    let position = fields.remove("position")?.try_cast::<DVec3>()?;
    Some(KeyedPoint { key, position })
}
