//! Variables and hypotheses, read and written.

use serde_json::{Value as Json, json};

use super::orders::Orders;
use super::{Context, formula, picks, step, without_defaults};
use crate::format::error::Read;
use crate::format::json::Node;
use crate::history::{Hypothesis, Variable};
use crate::naming::StepId;

/// A formula that is just a number is written as one.
fn write_formula(formula: &str) -> Json {
    let number = serde_json::from_str::<serde_json::Number>(formula).ok();
    number.filter(|number| number.to_string() == formula).map_or(formula.into(), Json::Number)
}

pub(super) fn write_variable(Variable { name, formula, range }: &Variable) -> Json {
    without_defaults(json!({"name": name, "value": write_formula(formula), "range": range}))
}

pub(super) fn read_variable(node: Node<'_>) -> Read<Variable> {
    node.allow_only(&["name", "value", "range"])?;
    let name = node.required("name")?.text()?.trim();
    Variable::check_name(name).map_err(|why| node.error(why.to_string()))?;
    let range = match node.list("range", Node::number)?[..] {
        [] => None,
        [low, high] if low <= high => Some([low, high]),
        _ => return Err(node.required("range")?.expected("a lowest and a highest value")),
    };
    Ok(Variable { name: name.into(), formula: formula(node.required("value")?)?, range })
}

pub(super) fn write_hypothesis(hypothesis: &Hypothesis, orders: &mut Orders) -> Json {
    let Hypothesis { name, values, added, places, deleted, picks } = hypothesis;
    let with_flag =
        |flag| deleted.iter().filter(|&(_, &it)| it == flag).map(|(id, _)| id.0).collect::<Json>();
    let place = |(id, after): &(StepId, Option<StepId>)| json!({"step": id.0, "after": after.map(|id| id.0)});
    without_defaults(json!({
        "name": name,
        "values": values.iter().map(|(name, formula)| (name, write_formula(formula))).collect::<Json>(),
        "deleted": with_flag(true),
        "restored": with_flag(false),
        "places": places.iter().map(place).collect::<Json>(),
        "picks": picks.iter().map(|(id, own)| json!({"step": id.0, "hooks": picks::write(own, orders)})).collect::<Json>(),
        "steps": added.iter().map(|own| step::write(own, orders)).collect::<Json>(),
    }))
}

/// `is_common` tells the ids of the common steps.
pub(super) fn read_hypothesis(
    node: Node<'_>,
    context: &mut Context,
    variables: &[Variable],
    is_common: impl Fn(StepId) -> bool,
) -> Read<Hypothesis> {
    node.allow_only(&["name", "values", "deleted", "restored", "places", "picks", "steps"])?;
    let added = super::read_steps(node, context, &is_common)?;
    let own: rustc_hash::FxHashSet<_> = added.iter().map(|step| step.id).collect();
    let known = |node: Node<'_>| match step::id(node)? {
        id if is_common(id) || own.contains(&id) => Ok(id),
        id => Err(node.error(format!("the hypothesis refers to step {id}, which does not exist"))),
    };
    let flagged = |key, flag| node.list(key, |id| Ok((known(id)?, flag)));
    let place = |node: Node<'_>| {
        Ok((known(node.required("step")?)?, node.optional("after")?.map(known).transpose()?))
    };
    let pick = |node: Node<'_>| {
        Ok((
            known(node.required("step")?)?,
            picks::read(node.required("hooks")?, &mut context.names)?,
        ))
    };
    let values = node.table("values", formula)?;
    if let Some(name) =
        values.keys().find(|&name| variables.iter().all(|variable| variable.name != *name))
    {
        return Err(node.required("values")?.error(format!("there is no variable `{name}`")));
    }
    Ok(Hypothesis {
        name: node.required("name")?.text()?.into(),
        deleted: flagged("deleted", true)?.into_iter().chain(flagged("restored", false)?).collect(),
        places: node.list("places", place)?,
        picks: node.list("picks", pick)?.into_iter().collect(),
        values,
        added,
    })
}
