//! The names of a step, read and written.

use serde_json::{Value as Json, json};

use super::orders::Orders;
use super::pieces;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::gmap::OrbitType;
use crate::history::{Picks, Reference, Specification};
use crate::naming::{Abbreviations, IdReader, PersistentId, PersistentName, StepId};

/// A name whose ids take more bytes than this is abbreviated.
const LONG_NAME: usize = 400;
/// Abbreviated ids share a line up to this width.
const LINE: usize = 84;

/// What the names of one file share.
#[derive(Debug)]
pub(super) struct NameTables {
    orders: Orders,
    ids: IdReader,
}

impl NameTables {
    pub fn read(root: Node<'_>) -> Read<Self> {
        Ok(Self { orders: Orders::read(root)?, ids: IdReader::default() })
    }
}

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
    let is_long = is_long(name);
    let mut abbreviations = Abbreviations::default();
    let mut text_of =
        |id: &PersistentId| if is_long { abbreviations.shorten(id) } else { format!("{id:#}") };
    // The picked id stays whole, as an example of the others.
    let picked = name.ids.iter().take(1).map(|id| format!("{id:#}"));
    let others = name.ids.iter().skip(1).map(&mut text_of).collect();
    json["ids"] = picked.chain(if is_long { in_lines(others) } else { others }).collect();
    if let Some(piece) = &name.piece {
        json["piece"] = pieces::write(piece, text_of);
    }
    let patterns = abbreviations.into_patterns();
    if !patterns.is_empty() {
        json["marks"] = patterns.into_iter().collect();
    }
    json
}

fn is_long(name: &PersistentName) -> bool {
    let mut bytes = 0;
    name.all_ids().any(|id| {
        bytes += format!("{id:#}").len();
        bytes > LONG_NAME
    })
}

fn in_lines(ids: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for id in ids {
        match lines.last_mut() {
            Some(line) if line.len() + id.len() < LINE => line.extend([" | ", &id]),
            _ => lines.push(id),
        }
    }
    lines
}

pub(super) fn read(node: Node<'_>, tables: &mut NameTables) -> Read<Picks> {
    let hook = |picks: Node<'_>| picks.items()?.map(|pick| read_reference(pick, tables)).collect();
    node.items()?.map(hook).collect::<Read<Vec<_>>>().map(Picks::new)
}

fn read_reference(node: Node<'_>, tables: &mut NameTables) -> Read<Reference> {
    if let Some(number) = node.optional("dart")? {
        node.allow_only(&["dart"])?;
        return number.whole(u32::MAX).map(Reference::Number);
    }
    node.allow_only(&["orbit", "order", "made_after", "ids", "piece", "apart_from", "marks"])?;
    let label = |label: Node<'_>| Ok(label.whole(OrbitType::MAX_LABEL.into())? as u8);
    let orbit_type = node.required("orbit")?.items()?.map(label).collect::<Read<_>>()?;
    let NameTables { orders, ids: reader } = tables;
    read_patterns(node, reader)?;
    let ids = read_ids(node, reader)?;
    let piece = pieces::read(node, |face| persistent_id(face, face.text()?, reader))?.map(Box::new);
    let name = PersistentName::new(orbit_type, ids, orders.of_name(node)?);
    Ok(Reference::Name(PersistentName { piece, ..name }))
}

fn read_patterns(name: Node<'_>, reader: &mut IdReader) -> Read<()> {
    let patterns = name.table("marks", |pattern| pattern.text().map(String::from))?;
    let patterns = patterns.into_iter().map(|(letters, it)| (letters.to_lowercase(), it));
    let place = name.optional("marks")?.unwrap_or(name);
    reader.set_patterns(patterns.collect()).map_err(|why| place.error(why.to_string()))
}

fn read_ids(name: Node<'_>, reader: &mut IdReader) -> Read<Vec<PersistentId>> {
    let read_line = |line: Node<'_>| {
        let ids = reader.ids(line.text()?).map_err(|why| line.error(why.to_string()))?;
        ids.iter().try_for_each(|id| check_steps(line, id))?;
        Ok(ids)
    };
    let ids: Vec<_> = name.list("ids", read_line)?.into_iter().flatten().collect();
    if !(1..=PersistentName::MAX_IDS).contains(&ids.len()) {
        return Err(
            name.error(format!("a name needs 1 to {} ids in `ids`", PersistentName::MAX_IDS))
        );
    }
    Ok(ids)
}

/// Parses an id that stands in `node`.
pub(in crate::format) fn persistent_id(
    node: Node<'_>,
    text: &str,
    reader: &mut IdReader,
) -> Read<PersistentId> {
    let id = reader.id(text).map_err(|why| node.error(why.to_string()))?;
    check_steps(node, &id)?;
    Ok(id)
}

fn check_steps(node: Node<'_>, id: &PersistentId) -> Read<()> {
    let mut highest = StepId(0);
    id.visit_steps(&mut |step| highest = highest.max(step));
    if highest.0 > Specification::MAX_ID {
        return Err(node.error(format!("step {highest} is beyond the highest id")));
    }
    Ok(())
}
