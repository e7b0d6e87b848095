//! The names of a step, read and written.

use serde_json::{Value as Json, json};

use super::orders::Orders;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::gmap::OrbitType;
use crate::history::{Picks, Reference, Specification};
use crate::naming::{Bound, Bounded, PersistentId, PersistentName, Rival, Side, StepId};
use crate::wording::list;

const BOUNDED: [(&str, Bounded); 3] =
    [("this", Bounded::Own), ("other", Bounded::Rival), ("both", Bounded::Both)];
const SIDES: [(&str, Side); 2] = [("behind", Side::Behind), ("in front", Side::InFront)];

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
    if !name.rivals.is_empty() {
        let rival = |Rival(bounds): &Rival| bounds.iter().map(write_bound).collect::<Json>();
        json["apart_from"] = name.rivals.iter().map(rival).collect();
    }
    json
}

fn write_bound(bound: &Bound) -> Json {
    let mut json =
        json!({"face": format!("{:#}", bound.face), "bounds": word_of(&BOUNDED, bound.bounds)});
    if let Some(side) = bound.side {
        json["side"] = json!(word_of(&SIDES, side));
    }
    json
}

fn read_bound(node: Node<'_>) -> Read<Bound> {
    node.allow_only(&["face", "bounds", "side"])?;
    let face = node.required("face")?;
    Ok(Bound {
        face: persistent_id(face, face.text()?)?,
        bounds: meaning_of(&BOUNDED, node.required("bounds")?)?,
        side: node.optional("side")?.map(|side| meaning_of(&SIDES, side)).transpose()?,
    })
}

fn word_of<T: PartialEq>(words: &[(&'static str, T)], meaning: T) -> &'static str {
    words.iter().find(|(_, known)| *known == meaning).map_or("", |(word, _)| word)
}

fn meaning_of<T: Copy>(words: &[(&str, T)], node: Node<'_>) -> Read<T> {
    let text = node.text()?;
    let found = words.iter().find(|(word, _)| *word == text).map(|&(_, meaning)| meaning);
    found.ok_or_else(|| {
        let words: Vec<_> = words.iter().map(|(word, _)| format!("`{word}`")).collect();
        node.error(format!("it must be one of {}", list(&words)))
    })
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
    node.allow_only(&["orbit", "order", "made_after", "ids", "apart_from"])?;
    let label = |label: Node<'_>| Ok(label.whole(OrbitType::MAX_LABEL.into())? as u8);
    let orbit_type = node.required("orbit")?.items()?.map(label).collect::<Read<_>>()?;
    let ids = node.list("ids", |id| persistent_id(id, id.text()?))?;
    if !(1..=PersistentName::MAX_IDS).contains(&ids.len()) {
        return Err(
            node.error(format!("a name needs 1 to {} ids in `ids`", PersistentName::MAX_IDS))
        );
    }
    let rival = |bounds: Node<'_>| bounds.items()?.map(read_bound).collect::<Read<_>>().map(Rival);
    let rivals = node.list("apart_from", rival)?;
    let name = PersistentName::new(orbit_type, ids, orders.of_name(node)?);
    Ok(Reference::Name(PersistentName { rivals, ..name }))
}

/// Parses an id that stands in `node`.
pub(in crate::format) fn persistent_id(node: Node<'_>, text: &str) -> Read<PersistentId> {
    let id = text.parse::<PersistentId>().map_err(|error| node.error(error.to_string()))?;
    let mut highest = StepId(0);
    id.visit_steps(&mut |step| highest = highest.max(step));
    if highest.0 > Specification::MAX_ID {
        return Err(node.error(format!("step {highest} is beyond the highest id")));
    }
    Ok(id)
}
