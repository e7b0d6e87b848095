//! The steps of a Jerboa file, as they are written.

use rustc_hash::FxHashSet;

use super::rule_names;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::format::native::persistent_id;
use crate::gmap::OrbitType;
use crate::history::{Reference, Specification, Step};
use crate::naming::{IdReader, Order, PersistentName, StepId};
use crate::rule::{Edition, Library};

#[derive(Debug)]
pub struct Entry {
    /// Its names have no order yet, and usually one id.
    pub(super) step: Step,
    /// Whether the step is missing from the original history.
    pub(super) is_added: bool,
}

pub fn entries(root: Node<'_>, library: &Library, warnings: &mut Vec<String>) -> Read<Vec<Entry>> {
    let mut entries = root.items()?.map(entry).collect::<Read<Vec<_>>>()?;
    if !rule_names::are_ours(entries.iter().map(|entry| entry.step.rule())) {
        for Entry { step, .. } in &mut entries {
            step.rule = rule_names::ours(step.rule()).into();
        }
    }
    let mentioned =
        entries.iter().flat_map(|entry| entry.step.marked_steps().chain([entry.step.id]));
    let (mut last, mut taken) = (mentioned.max().map_or(0, |id| id.0), FxHashSet::default());
    // Where an id is used twice, the names mean the step of the original history.
    for is_added in [false, true] {
        for Entry { step, .. } in entries.iter_mut().filter(|entry| entry.is_added == is_added) {
            if !taken.insert(step.id) {
                last += 1;
                warnings.push(format!(
                    "two steps have the ID {}; `{}` is now step {last}",
                    step.id, step.rule
                ));
                step.id = StepId(last);
            }
        }
    }
    for Entry { step, .. } in &mut entries {
        step.edition = library.operation(&step.rule).map_or(Edition::CURRENT, |it| it.edition());
    }
    Ok(entries)
}

fn entry(node: Node<'_>) -> Read<Entry> {
    let id = node.optional("appID")?.map_or_else(|| node.required("ID"), Ok)?;
    let rule = node.required("rule")?;
    let rule = rule.text_or_none().map_or_else(|| rule.required("name")?.text(), Ok)?;
    let mut step = Step::new(StepId(id.whole(Specification::MAX_ID / 2)?), rule.trim());
    let mut is_added = false;
    if let Some(kind) = node.optional("type")? {
        match kind.text()?.trim().to_uppercase().as_str() {
            "INIT" | "MOVE" | "MOVED" => {}
            "ADD" | "ADDED" => is_added = true,
            "DELETE" | "DELETED" => step.deleted = true,
            _ => return Err(kind.expected("INIT, ADD, DELETE or MOVE")),
        }
    }
    let mut hooks = node.list("PNs", |node| Ok(vec![Reference::Name(name(node)?)]))?;
    if hooks.is_empty() {
        hooks = node.list("dartIDs", |dart| Ok(vec![Reference::Number(dart.whole(u32::MAX)?)]))?;
    }
    Ok(Entry { step: Step { hooks: hooks.into(), ..step }, is_added })
}

fn name(node: Node<'_>) -> Read<PersistentName> {
    let ids = node.required("PersistentName")?;
    let texts = ids.text()?.split(['[', ']', '}']).map(|id| id.trim_matches([',', ' ']));
    let mut reader = IdReader::default();
    let texts = texts.filter(|id| !id.trim().is_empty());
    let parsed = texts.map(|id| persistent_id(ids, id, &mut reader));
    let parsed = parsed.collect::<Read<Vec<_>>>()?;
    if parsed.is_empty() {
        return Err(ids.expected("a name such as \"[{1 - n5; 2 - n6}]\""));
    }
    let orbit_type = node.optional("orbitType")?.map_or(Ok(OrbitType::DART), orbit_type)?;
    Ok(PersistentName::new(orbit_type, parsed, Order::default()))
}

fn orbit_type(node: Node<'_>) -> Read<OrbitType> {
    OrbitType::parse(node.text()?).ok_or_else(|| node.expected("labels such as \"(0, 1)\""))
}
