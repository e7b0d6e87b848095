//! One step, read and written. Whatever has its default value is left out, except parameters: a
//! file must not change its meaning when a rule's default does.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::orders::Orders;
use super::{Context, mesh, parameters, picks, reference, sketch};
use crate::format::error::Read;
use crate::format::json::Node;
use crate::history::{Attachment, Certainty, Evidence, Period, Skip, Specification, Step, Year};
use crate::naming::StepId;
use crate::rule::Edition;

const KEYS: &[&str] = &[
    "id",
    "rule",
    "edition",
    "label",
    "group",
    "deleted",
    "from",
    "until",
    "certainty",
    "source",
    "note",
    "parameters",
    "formulas",
    "hooks",
    "mesh",
    "sketch",
    "reference",
];

pub(super) fn write(step: &Step, orders: &mut Orders) -> Json {
    let Evidence { note, source, certainty } = &step.evidence;
    let text = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
    super::without_defaults(json!({
        "id": step.id.0,
        "rule": step.rule,
        "edition": (step.edition != implied_edition(super::VERSION)).then(|| step.edition.number()),
        "label": step.label,
        "group": step.group(),
        "deleted": (step.deleted || step.skip == Some(Skip::OutOfPeriod)).then_some(true),
        "from": step.period.from.map(Year::number),
        "until": step.period.until.map(Year::number),
        "certainty": certainty.map(Certainty::word),
        "source": text(source),
        "note": text(note),
        "parameters": parameters::write(step),
        "formulas": step.formulas,
        "hooks": picks::write(&step.hooks, orders),
        "mesh": match &step.attachment {
            Some(Attachment::Mesh(mesh)) => Some(mesh::write(mesh)),
            _ => None,
        },
        "sketch": step.sketch().map(sketch::write),
        "reference": step.reference().map(|file| reference::write(file)),
    }))
}

pub(super) fn id(node: Node<'_>) -> Read<StepId> {
    node.whole(Specification::MAX_ID).map(StepId)
}

pub(super) fn read(node: Node<'_>, context: &mut Context) -> Read<Step> {
    node.allow_only(KEYS)?;
    let mut step = Step::new(id(node.required("id")?)?, node.required("rule")?.text()?.trim());
    step.edition = match node.optional("edition")? {
        Some(stated) => edition(stated)?,
        None => implied_edition(context.version),
    };
    step.set_label(node.text_or_empty("label")?);
    step.set_group(node.text_or_empty("group")?);
    step.deleted = node.optional("deleted")?.map_or(Ok(false), Node::boolean)?;
    let end = |key| node.optional(key)?.map(year).transpose();
    step.period =
        Period::new(end("from")?, end("until")?).map_err(|why| node.error(why.to_string()))?;
    step.evidence = Evidence {
        note: node.text_or_empty("note")?.into(),
        source: node.text_or_empty("source")?.into(),
        certainty: node.optional("certainty")?.map(certainty).transpose()?,
    };
    parameters::read(node, context.version, &mut step)?;
    step.formulas = node.table("formulas", super::formula)?;
    step.hooks = node
        .optional("hooks")?
        .map(|hooks| picks::read(hooks, &mut context.names))
        .transpose()?
        .unwrap_or_default();
    if let Some(mesh) = node.optional("mesh")? {
        step.attachment = Some(Attachment::Mesh(Arc::new(mesh::read(mesh)?)));
    }
    if let Some(drawn) = node.optional("sketch")? {
        if step.attachment.is_some() || context.version == 1 {
            return Err(drawn.error("a `sketch` needs version 2, and a step without a `mesh`"));
        }
        step.attachment = Some(Attachment::Sketch(Arc::new(sketch::read(drawn)?)));
    }
    if let Some(file) = node.optional("reference")? {
        if step.attachment.is_some() || context.version == 1 {
            return Err(file.error("a `reference` needs version 2, and a step without other data"));
        }
        step.attachment = Some(Attachment::Reference(Arc::new(reference::read(file)?)));
    }
    let import = Specification::FIRST_IMPORT;
    if context.version == 1 && step.attachment.is_some() != (step.rule == import) {
        return Err(node.error(format!("a step has a `mesh` exactly if its rule is \"{import}\"")));
    }
    Ok(step)
}

/// The edition of a step that states none, in a file of some version.
fn implied_edition(version: u32) -> Edition {
    if version == 1 { Edition::FIRST } else { Edition::SECOND }
}

fn edition(node: Node<'_>) -> Read<Edition> {
    match node.whole(u32::MAX)? {
        0 => Err(node.expected("an edition from 1 on")),
        number => Edition::new(number).ok_or_else(|| {
            node.error(format!(
                "the step has edition {number}, and this program has up to edition {}; open the \
                 file with a newer Palimpsest",
                Edition::CURRENT
            ))
        }),
    }
}

fn year(node: Node<'_>) -> Read<Year> {
    let text = match node.number() {
        Ok(number) => number.to_string(),
        Err(_) => super::formula(node)?,
    };
    text.parse::<Year>().map_err(|why| node.error(why.to_string()))
}

fn certainty(node: Node<'_>) -> Read<Certainty> {
    let word = node.text()?.trim();
    let known = Certainty::ALL.into_iter().find(|known| known.word().eq_ignore_ascii_case(word));
    known.ok_or_else(|| node.expected("attested, inferred or conjectural"))
}
