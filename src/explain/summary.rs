//! A match in one plain sentence.

use super::brief::steps_that_meet;
use super::{Account, Fate};
use crate::event::Event;
use crate::history::Evaluation;
use crate::naming::{Passage, StepId};
use crate::wording::{count, list};

/// More causes than this would not be a summary.
const MAX_CAUSES: usize = 3;

/// Whether a passage is of those that a summary blames.
pub(super) fn is_cause(passage: &Passage) -> bool {
    match *passage {
        Passage::Added(event) => matches!(event, Event::Split | Event::Merge),
        Passage::Moved(event) | Passage::Not(event) => event != Event::NoEffect,
        Passage::Spanned | Passage::Rejoined => true,
        Passage::Taken(_) | Passage::Survived | Passage::Ended(_) => false,
    }
}

pub(super) fn of(account: &Account, evaluation: &Evaluation) -> String {
    let noun = account.name.orbit_type.noun();
    if account.targets.is_empty() {
        let reasons = account.fates.iter().rev().flat_map(|Fate { tree, reasons, .. }| {
            let nodes = tree.nodes.iter().enumerate();
            nodes.filter_map(|(at, node)| Some((node.time, reasons.get(&at)?)))
        });
        let reason = reasons.max_by_key(|(time, _)| *time).map_or("it has no id", |(_, why)| why);
        return format!("The {noun} is not found: {reason}.");
    }
    if account.has_followed_piece {
        let pieces = count(account.targets.len(), "piece");
        return format!("The {noun} was followed through an edit, which has led to {pieces}.");
    }
    let mut causes: Vec<(StepId, String)> = Vec::new();
    let found = account.fates.iter().filter(|fate| fate.tree.targets().next().is_some());
    for node in found.flat_map(|fate| &fate.tree.nodes).filter(|node| is_cause(&node.passage)) {
        let what = || match node.orbit_type.noun() {
            same if same == noun => "it".to_owned(),
            other => format!("the {other} that it comes from"),
        };
        let deed = match node.passage {
            Passage::Added(event) => {
                format!("was added and {} {}", event.participle(), what())
            }
            Passage::Moved(event) => {
                format!("was moved and {} {}", event.participle(), what())
            }
            Passage::Spanned => "has not cut it out this time".into(),
            Passage::Rejoined => "has split it".into(),
            Passage::Not(event) => {
                format!("has not {} {} this time", event.participle(), what())
            }
            _ => continue,
        };
        if causes.iter().all(|(step, _)| *step != node.step) {
            causes.push((node.step, deed));
        }
    }
    let shown = causes.iter().take(MAX_CAUSES);
    let mut clauses: Vec<_> =
        shown.map(|(id, deed)| format!("{}, {deed}", evaluation.mention(*id))).collect();
    if causes.len() > MAX_CAUSES {
        clauses.push(format!("{} changed it", count(causes.len() - MAX_CAUSES, "more step")));
    }
    match (account.targets.len(), clauses.is_empty()) {
        (1, true) => match account.name.ids.first().and_then(steps_that_meet) {
            Some([first, second]) if noun == "edge" => format!(
                "The edge is found again, where a face of {}, meets one of {}.",
                evaluation.mention(first),
                evaluation.mention(second)
            ),
            _ => format!("The {noun} is found again, made in the same way as when it was picked."),
        },
        (1, false) => format!("The {noun} is found again, although {}.", list(&clauses)),
        (many, true) => format!("The {noun} is now {}.", count(many, noun)),
        (many, false) => {
            format!("The {noun} is now {}, because {}.", count(many, noun), list(&clauses))
        }
    }
}
