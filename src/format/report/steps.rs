//! The steps of a history with their evidence, each linked to those that it rests on.

use std::collections::BTreeSet;

use crate::format::markup::escaped;
use crate::history::{Evaluation, Period, Status, Step};

const HEADINGS: [&str; 6] = ["No.", "Step", "Dates", "Certainty", "Source", "Rests on"];

/// The ids of the rows begin with `anchor`.
pub(super) fn write(evaluation: &Evaluation, anchor: &str) -> String {
    if evaluation.steps().is_empty() {
        return String::new();
    }
    let headings: String = HEADINGS.iter().map(|heading| format!("<th>{heading}</th>")).collect();
    let mut html = format!("<div class=\"table\"><table>\n<tr>{headings}</tr>\n");
    for (position, (step, report)) in
        evaluation.steps().iter().zip(evaluation.reports()).enumerate()
    {
        let mut title = escaped(step.title(evaluation.library()));
        let mut class = "";
        if report.status() != Status::Applied {
            title += &format!(" ({})", report.status());
            class = " class=\"void\"";
        }
        let dates =
            if step.period == Period::default() { String::new() } else { step.period.to_string() };
        let certainty =
            step.evidence.certainty.map(|it| format!("<span class=\"{0}\">{0}</span>", it.word()));
        let mut source = vec![escaped(&step.evidence.source)];
        source.extend(
            step.evidence.note.lines().map(|line| format!("<small>{}</small>", escaped(line))),
        );
        source.retain(|line| !line.is_empty());
        html += &format!(
            "<tr id=\"{anchor}-step-{id}\"{class}><td>{id}</td><td dir=\"auto\">{title}</td>\
             <td class=\"dates\">{dates}</td><td class=\"certainty\">{}</td>\
             <td dir=\"auto\">{}</td><td>{}</td></tr>\n",
            certainty.unwrap_or_default(),
            source.join("<br>"),
            foundations(step, position, evaluation, anchor),
            id = step.id(),
        );
    }
    html + "</table></div>\n"
}

/// Links to the earlier steps that made or changed the cells that a step is applied to.
fn foundations(step: &Step, position: usize, evaluation: &Evaluation, anchor: &str) -> String {
    let positions = step.marked_steps().filter_map(|id| evaluation.past().position(id));
    let link = |earlier: usize| {
        let step = &evaluation.steps()[earlier];
        let title = escaped(step.title(evaluation.library()));
        format!("<a href=\"#{anchor}-step-{id}\" title=\"{title}\">{id}</a>", id = step.id())
    };
    let earlier: BTreeSet<_> = positions.filter(|&other| other < position).collect();
    earlier.into_iter().map(link).collect::<Vec<_>>().join(", ")
}
