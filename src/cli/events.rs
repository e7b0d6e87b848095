//! `palimpsest events`

use anyhow::Result;
use clap::Args;
use serde_json::{Value as Json, json};

use super::console::{print, warn};
use super::input::{Input, Setup};
use super::options::{orbit_type, orbit_types};
use crate::cancel::Cancel;
use crate::event::{Event, Occurrence};
use crate::explain::EventLog;
use crate::format::json_text;
use crate::gmap::{Dart, OrbitType};
use crate::history::{Evaluation, Status};
use crate::wording::{capitalized, plural, printable};

const CELLS: [OrbitType; 4] =
    [OrbitType::VERTEX, OrbitType::EDGE, OrbitType::FACE, OrbitType::VOLUME];

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The id of the step
    #[arg(long, value_name = "ID")]
    step: u32,
    /// Only this orbit type, such as 0,1,3; may be repeated
    #[arg(long, value_name = "LABELS", value_parser = orbit_type)]
    orbit: Vec<OrbitType>,
    /// List each event with its darts, for all orbit types unless some are chosen
    #[arg(long)]
    whole: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let (evaluation, position) = (&evaluated.evaluation, evaluated.position(options.step)?);
    let status = evaluation.reports()[position].status();
    if status != Status::Applied {
        warn(&[format!("step {} is {status}, so it has no events", options.step)]);
    }
    let times = evaluation.past().span(position);
    let orbit_types = orbit_types(&options.orbit, evaluation.map().dimension())?;
    if !options.json && !options.whole {
        let shown = if options.orbit.is_empty() { &CELLS[..] } else { &orbit_types };
        return print(&grouped(evaluation, position, shown, !options.orbit.is_empty()));
    }
    let mut entries = Vec::new();
    for (application, time) in times.clone().enumerate() {
        for &orbit_type in &orbit_types {
            let log = evaluation.events_at(time, orbit_type).into_iter();
            entries.extend(log.map(|occurrence| (application + 1, orbit_type, occurrence)));
        }
    }
    if options.json {
        return print(&json_text(&entries.iter().map(json_entry).collect()));
    }
    let line = |(application, orbit_type, Occurrence { event, before, after }): &Entry| {
        let list = |darts: &[Dart]| match darts {
            [] => "none".to_owned(),
            _ => darts.iter().map(Dart::to_string).collect::<Vec<_>>().join(" "),
        };
        let prefix =
            if times.len() > 1 { format!("application {application}  ") } else { String::new() };
        let noun = orbit_type.noun();
        format!(
            "{prefix}{orbit_type:<9} {noun:<8} {event:<12} {} -> {}\n",
            list(before),
            list(after)
        )
    };
    print(&entries.iter().map(line).collect::<String>())
}

/// A heading for each orbit type, and a line for each group of like events.
fn grouped(
    evaluation: &Evaluation,
    position: usize,
    orbit_types: &[OrbitType],
    lists_no_effect: bool,
) -> String {
    let mut text = String::new();
    for &orbit_type in orbit_types {
        let log = EventLog::new(evaluation, position, orbit_type, &Cancel::default());
        let mut groups = log.unwrap_or_default().groups;
        groups.retain(|group| lists_no_effect || group.event != Event::NoEffect);
        text += &format!("{} {orbit_type}\n", capitalized(&plural(orbit_type.noun())));
        if groups.is_empty() {
            text += "  no effect\n";
        }
        for group in groups {
            text += &format!("  {:<13} {}\n", group.event, printable(&group.words));
        }
    }
    text
}

/// The number of the application, from 1, and what happened in it.
type Entry = (usize, OrbitType, Occurrence);

fn json_entry((application, orbit_type, Occurrence { event, before, after }): &Entry) -> Json {
    let numbers = |darts: &[Dart]| darts.iter().map(|dart| dart.number()).collect::<Json>();
    json!({
        "application": application,
        "orbit_type": orbit_type.labels().collect::<Json>(),
        "event": event.key(),
        "before": numbers(before),
        "after": numbers(after),
    })
}
