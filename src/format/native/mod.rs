//! Our own specification format. Reading it needs no library: unknown rules fail later, as steps.

mod mesh;
mod orders;
mod parameters;
mod picks;
mod pieces;
mod reference;
mod sketch;
mod step;
mod units;
mod variants;
mod views;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use self::orders::Orders;
pub(crate) use self::parameters::{points, value};
use self::picks::NameTables;
pub(super) use self::picks::persistent_id;
pub(crate) use self::reference::write_site as site;
use super::error::Read;
use super::json::{Node, to_text};
use crate::history::{Specification, Step};
use crate::naming::StepId;

/// The value of the `format` key.
const FORMAT: &str = "palimpsest";
/// The version that is written, and the highest that is read.
const VERSION: u32 = 2;

/// What reading a step needs of the rest of its file.
struct Context {
    version: u32,
    names: NameTables,
}

pub(super) fn write(specification: &Specification) -> String {
    let Specification { description, variables, hypotheses, definitions, .. } = specification;
    let mut orders = Orders::of(specification);
    let steps: Json = specification.steps().map(|each| step::write(each, &mut orders)).collect();
    let hypotheses: Json =
        hypotheses.iter().map(|each| variants::write_hypothesis(each, &mut orders)).collect();
    let rules = definitions.iter().map(|(name, text)| (name, text.split('\n').collect::<Json>()));
    to_text(&without_defaults(json!({
        "format": FORMAT,
        "version": VERSION,
        "description": Some(description).filter(|text| !text.is_empty()),
        "unit": units::write_current(&specification.units),
        "units": units::write_own(&specification.units),
        "site": reference::write_site(&specification.site),
        "variables": variables.iter().map(variants::write_variable).collect::<Json>(),
        "rules": rules.collect::<Json>(),
        "orders": orders.texts(),
        "steps": steps,
        "hypotheses": hypotheses,
        "views": specification.views.iter().map(views::write).map(without_defaults).collect::<Json>(),
    })))
}

pub(super) fn read(root: Node<'_>) -> Read<Specification> {
    let version = version(root)?;
    root.allow_only(&[
        "format",
        "version",
        "description",
        "unit",
        "units",
        "site",
        "variables",
        "rules",
        "orders",
        "steps",
        "hypotheses",
        "views",
    ])?;
    let mut context = Context { version, names: NameTables::read(root)? };
    let steps = read_steps(root, &mut context, |_| false)?;
    let common: FxHashSet<_> = steps.iter().map(|step| step.id).collect();
    let mut names = FxHashSet::default();
    let variables = root.list("variables", |node| match variants::read_variable(node)? {
        variable if names.insert(variable.name.clone()) => Ok(variable),
        variable => Err(node.error(format!("two variables are called `{}`", variable.name))),
    })?;
    names.clear();
    let hypotheses = root.list("hypotheses", |node| {
        match variants::read_hypothesis(node, &mut context, &variables, |id| common.contains(&id))?
        {
            hypothesis if names.insert(hypothesis.name.clone()) => Ok(hypothesis),
            hypothesis => {
                Err(node.error(format!("two hypotheses are called `{}`", hypothesis.name)))
            }
        }
    })?;
    let mut specification = Specification::of(steps, hypotheses);
    specification.description = root.text_or_empty("description")?.into();
    specification.units = units::read(root)?;
    specification.site = reference::read_site(root)?;
    specification.variables = variables;
    specification.views = views::read_all(root)?;
    let text =
        |lines: Node<'_>| Ok(lines.items()?.map(Node::text).collect::<Read<Vec<_>>>()?.join("\n"));
    specification.definitions = root.table("rules", text)?;
    Ok(specification)
}

fn version(root: Node<'_>) -> Read<u32> {
    let format = root.optional("format").ok().flatten().and_then(Node::text_or_none);
    if !format.is_some_and(|format| format.trim().eq_ignore_ascii_case(FORMAT)) {
        return Err(root.error(format!(
            "this is no specification: ours have \"format\": \"{FORMAT}\", and Jerboa's are lists"
        )));
    }
    let version = root.required("version")?;
    match version.whole(u32::MAX)? {
        known @ 1..=VERSION => Ok(known),
        0 => Err(version.expected("a version from 1 on")),
        newer => Err(version.error(format!(
            "the file has version {newer}, and this program reads up to version {VERSION}; open it \
             with a newer Palimpsest"
        ))),
    }
}

fn read_steps(
    owner: Node<'_>,
    context: &mut Context,
    is_taken: impl Fn(StepId) -> bool,
) -> Read<Vec<Arc<Step>>> {
    let mut ids = FxHashSet::default();
    owner.list("steps", |node| match step::read(node, context)? {
        step if ids.insert(step.id) && !is_taken(step.id) => Ok(Arc::new(step)),
        step => Err(node.error(format!("two steps have the id {}", step.id))),
    })
}

/// Text, or a number as it is written.
fn formula(node: Node<'_>) -> Read<String> {
    let number = node.value.as_number_lit().map(|number| number.value);
    number
        .or(node.text_or_none())
        .map(String::from)
        .ok_or_else(|| node.expected("a number or text"))
}

/// An object without the members that are null or empty.
fn without_defaults(mut object: Json) -> Json {
    if let Json::Object(members) = &mut object {
        members.retain(|_, value| match value {
            Json::Array(items) => !items.is_empty(),
            Json::Object(inner) => !inner.is_empty(),
            other => !other.is_null(),
        });
    }
    object
}
