//! The names of a step, read and written.

use serde_json::{Value as Json, json};

use super::orders::Orders;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::gmap::OrbitType;
use crate::history::{Picks, Reference, Specification};
use crate::naming::{PersistentId, PersistentName};

pub(super) fn write(picks: &Picks, orders: &mut Orders) -> Json {
    let hook =
        |picks: &Vec<_>| picks.iter().map(|pick| write_reference(pick, orders)).collect::<Json>();
    picks.iter().map(hook).collect()
}

fn write_reference(reference: &Reference, orders: &mut Orders) -> Json {
    let name = match reference {
        Reference::Name(name) => name,
        Reference::Number(number) => return json!({"dart": number}),
    };
    let mut json = json!({"orbit": name.orbit_type.labels().collect::<Vec<_>>()});
    if let Some(last) = name.order.last() {
        json["order"] = json!(orders.index(&name.order));
        json["made_after"] = json!(last.0);
    }
    json["ids"] = name.ids.iter().map(|id| format!("{id:#}")).collect();
    json
}

pub(super) fn read(node: Node<'_>, orders: &mut Orders) -> Read<Picks> {
    let hook = |picks: Node<'_>| picks.items()?.map(|pick| read_reference(pick, orders)).collect();
    node.items()?.map(hook).collect::<Read<Vec<_>>>().map(Picks::new)
}

fn read_reference(node: Node<'_>, orders: &mut Orders) -> Read<Reference> {
    if let Some(number) = node.optional("dart")? {
        node.allow_only(&["dart"])?;
        return number.whole(u32::MAX).map(Reference::Number);
    }
    node.allow_only(&["orbit", "order", "made_after", "ids"])?;
    let label = |label: Node<'_>| Ok(label.whole(OrbitType::MAX_LABEL.into())? as u8);
    let orbit_type = node.required("orbit")?.items()?.map(label).collect::<Read<_>>()?;
    let ids = node.list("ids", |id| persistent_id(id, id.text()?))?;
    if !(1..=PersistentName::MAX_IDS).contains(&ids.len()) {
        return Err(
            node.error(format!("a name needs 1 to {} ids in `ids`", PersistentName::MAX_IDS))
        );
    }
    Ok(Reference::Name(PersistentName { orbit_type, ids, order: orders.of_name(node)? }))
}

/// Parses an id that stands in `node`.
pub(in crate::format) fn persistent_id(node: Node<'_>, text: &str) -> Read<PersistentId> {
    let id = text.parse::<PersistentId>().map_err(|error| node.error(error.to_string()))?;
    match id.0.iter().find(|mark| mark.step.0 > Specification::MAX_ID) {
        Some(mark) => Err(node.error(format!("step {} is beyond the highest id", mark.step))),
        None => Ok(id),
    }
}
