//! The `unit` of a file and the `units` that it defines.

use serde_json::{Value as Json, json};

use crate::format::error::Read;
use crate::format::json::Node;
use crate::unit::{Unit, Units};

pub(super) fn write_current(units: &Units) -> Json {
    let unit = units.current();
    if unit == Unit::default() { Json::Null } else { json!(unit.symbol()) }
}

pub(super) fn write_own(units: &Units) -> Json {
    units.own().iter().map(|unit| json!({"name": unit.symbol(), "metres": unit.metres()})).collect()
}

pub(super) fn read(root: Node<'_>) -> Read<Units> {
    let mut units = Units::default();
    root.list("units", |node| {
        node.allow_only(&["name", "metres"])?;
        let name = node.required("name")?.text()?.trim();
        if units.own().iter().any(|unit| unit.symbol() == name) {
            return Err(node.error(format!("two units are called `{name}`")));
        }
        let metres = node.required("metres")?.number()?;
        units.define(name, metres).map_err(|why| node.error(why.to_string()))
    })?;
    if let Some(node) = root.optional("unit")? {
        units.choose(node.text()?.trim()).map_err(|why| node.error(why.to_string()))?;
    }
    Ok(units)
}
