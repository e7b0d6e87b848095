//! A history as a Jerboa specification.
//!
//! That format knows a name only by one id, made in the order of the step numbers. So what is
//! written is the history as it evaluates now: one entry for each application of a rule, numbered
//! in order, with the ids that its hooks have at that moment.

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::rule_names;
use crate::format::json::to_text;
use crate::gmap::Dart;
use crate::history::{Attachment, Evaluation, Specification, Status, Step};
use crate::naming::{Application, StepId};
use crate::wording::list;

pub fn write(
    specification: &Specification,
    evaluation: &Evaluation,
    warnings: &mut Vec<String>,
) -> String {
    let applications = evaluation.past().applications();
    let entry = |(time, done): (usize, &Application)| {
        let pattern = done.board.pattern();
        let names = pattern.hooks.iter().filter(|_| done.provenance.is_none()).map(|&hook| {
            let labels: Vec<_> =
                pattern.implicit_type(hook).labels().map(|label| label.to_string()).collect();
            let name = format!("[{}]", id(evaluation, done.rewrite.dart(0, hook), time));
            json!({"PersistentName": name, "orbitType": format!("({})", labels.join(", "))})
        });
        let rule = json!({"name": rule_names::in_file(done.board.rule().name())});
        json!({"ID": time + 1, "type": "INIT", "rule": rule, "PNs": names.collect::<Json>(), "dartIDs": []})
    };
    warnings.extend(losses(specification, evaluation));
    to_text(&applications.iter().enumerate().map(entry).collect())
}

fn id(evaluation: &Evaluation, dart: Dart, time: usize) -> String {
    let past = evaluation.past();
    let mark = |cell: crate::naming::Cell| {
        format!(
            "{} - {}",
            cell.time + 1,
            past.applications()[cell.time].board.pattern().name(cell.node)
        )
    };
    format!("{{{}}}", past.trail(dart, time).into_iter().map(mark).collect::<Vec<_>>().join("; "))
}

/// Whatever the format cannot hold.
fn losses(specification: &Specification, evaluation: &Evaluation) -> Vec<String> {
    let library = evaluation.library();
    let reports: FxHashMap<StepId, _> =
        evaluation.steps().iter().map(|step| step.id).zip(evaluation.reports()).collect();
    let is_applied = |step: &Step| reports[&step.id].status() == Status::Applied;
    let operation = |step: &Step| {
        step.operation(library).filter(|_| is_applied(step) && step.attachment.is_none())
    };
    let is_script = |step: &Step| operation(step).is_some_and(|it| it.script().is_some());
    type Concerns<'a> = &'a dyn Fn(&Step) -> bool;
    let checks: [(&str, Concerns<'_>); 10] = [
        ("steps that are not applied are left out", &|step| !is_applied(step)),
        ("an imported mesh cannot be held, so nothing will be built on it", &|step| {
            matches!(step.attachment, Some(Attachment::Mesh(_)))
        }),
        ("Jerboa has no sketches, so it cannot replay these and what is built on them", &|step| {
            step.sketch().is_some()
        }),
        ("references are left out", &|step| step.reference().is_some()),
        ("Jerboa has no Booleans, so it cannot replay these and what is built on them", &|step| {
            let past = evaluation.past();
            let times = past.position(step.id).map(|position| past.span(position));
            times.into_iter().flatten().any(|time| past.provenance(time).is_some())
        }),
        ("parameters fall back to their defaults", &|step| {
            operation(step).is_some_and(|it| {
                step.arguments.iter().any(|(name, value)| it.defaults().get(name) != Some(value))
            })
        }),
        ("scripts become their calls, without parameters", &is_script),
        ("Jerboa needs a rule of the same name and nodes", &|step| {
            operation(step).is_some_and(|it| !rule_names::is_jerboas(it))
        }),
        ("a step that is applied several times becomes several", &|step| {
            reports[&step.id].applications() > 1
        }),
        ("labels, periods and evidence are left out", &|step| {
            step.label.is_some()
                || (step.period, &step.evidence) != (Default::default(), &Default::default())
        }),
    ];
    let mut losses = Vec::new();
    for (loss, concerns) in checks {
        losses.extend(with_steps(loss, evaluation, concerns));
    }
    for rule in rule_names::UNREGISTERED {
        let loss = format!("Jerboa's modeler registers no `{rule}`, and so cannot replay it");
        losses.extend(with_steps(&loss, evaluation, |step| {
            operation(step).is_some_and(|it| it.name() == rule)
        }));
    }
    if !specification.variables.is_empty() || !specification.hypotheses.is_empty() {
        losses.push("variables and hypotheses are left out".into());
    }
    losses
}

/// A loss with the first of the steps that it concerns, if there are any.
fn with_steps(
    loss: &str,
    evaluation: &Evaluation,
    concerns: impl Fn(&Step) -> bool,
) -> Option<String> {
    const MAX_LISTED: usize = 12;
    let steps = evaluation.steps().iter().filter(|step| concerns(step));
    let ids: Vec<_> = steps.map(|step| step.id.to_string()).collect();
    match ids.len() {
        0 => None,
        1 => Some(format!("{loss} (step {})", ids[0])),
        2..=MAX_LISTED => Some(format!("{loss} (steps {})", list(&ids))),
        _ => Some(format!("{loss} (steps {}, …)", list(&ids[..MAX_LISTED]))),
    }
}
