//! `palimpsest rules infer`

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use serde_json::{Value as Json, json};

use super::console::{print, warn};
use super::input::{Evaluated, Input, Setup};
use super::options::{orbit_type, orbit_types};
use crate::cancel::Cancel;
use crate::format::{self, json_text};
use crate::gmap::OrbitType;
use crate::inference::{Example, Inferred, Refusal, RuleName, infer, infer_all, provenance};
use crate::rule::{Library, Source};
use crate::wording::printable;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The ids of the first and the last step, such as 2-7, or of one step
    #[arg(long, value_name = "IDS", value_parser = step_ids)]
    steps: RangeInclusive<u32>,
    /// The orbit type that the rule works on, such as 0,1,2; by default the most general that folds
    #[arg(long, value_name = "LABELS", value_parser = orbit_type)]
    orbit: Option<OrbitType>,
    /// The name of the rule
    #[arg(long, default_value = "MyRule")]
    name: RuleName,
    /// The folder to write NAME.rules to; without it, the rule is printed
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// List the orbit types that fold, and why the others do not, instead of making a rule
    #[arg(long, conflicts_with = "output")]
    list: bool,
    /// Print that list as JSON, with the text of each rule
    #[arg(long, conflicts_with = "output")]
    json: bool,
}

type Outcome = (OrbitType, Result<Inferred, Refusal>);

fn step_ids(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ => Err("write the ids of the first and the last step, such as 2-7"),
    }
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let evaluation = &evaluated.evaluation;
    let steps = positions(&evaluated, &options.steps)?;
    let example = Example::of_steps(evaluation, steps.clone());
    let cancel = &Cancel::default();
    let outcomes = match options.orbit {
        Some(chosen) => {
            orbit_types(&[chosen], evaluation.map().dimension())?;
            vec![(chosen, infer(&example, chosen, cancel))]
        }
        None => infer_all(&example, cancel),
    };
    let help = provenance(evaluation, steps);
    let text_of = |rule: &Inferred| rule.text(&options.name, &help);
    if options.json {
        return print(&json_text(&outcomes.iter().map(|it| entry(it, text_of)).collect()));
    }
    if options.list {
        return print(&outcomes.iter().map(|it| line(it) + "\n").collect::<String>());
    }
    let Some(rule) = outcomes.iter().find_map(|(_, rule)| rule.as_ref().ok()) else {
        bail!(refusal(&outcomes));
    };
    if let Some(shortfall) = rule.shortfall() {
        warn(&[format!("the rule differs from the example: {shortfall}")]);
    }
    match &options.output {
        Some(folder) => save(rule, &text_of(rule), &options.name, folder, setup),
        None => print(&text_of(rule)),
    }
}

/// The part of the timeline from one step to another. Broken steps in it are told of.
fn positions(evaluated: &Evaluated, ids: &RangeInclusive<u32>) -> Result<Range<usize>> {
    let (first, last) = (*ids.start(), *ids.end());
    let positions = evaluated.position(first)?..evaluated.position(last)? + 1;
    ensure!(!positions.is_empty(), "step {first} comes after step {last}; write {last}-{first}");
    let evaluation = &evaluated.evaluation;
    for position in positions.clone() {
        let (id, status) =
            (evaluation.steps()[position].id(), evaluation.reports()[position].status());
        if status.is_broken() {
            warn(&[format!("step {} is {status}, so it is no part of the example", id.0)]);
        }
    }
    Ok(positions)
}

fn line((orbit_type, outcome): &Outcome) -> String {
    let verdict = match outcome {
        Ok(rule) => match rule.shortfall() {
            Some(shortfall) => format!("folds {}, but {shortfall}", rule.summary()),
            None => format!("folds {}", rule.summary()),
        },
        Err(refusal) => refusal.to_string(),
    };
    format!("{orbit_type:<10} {verdict}")
}

fn entry((orbit_type, outcome): &Outcome, text_of: impl Fn(&Inferred) -> String) -> Json {
    let labels: Json = orbit_type.labels().collect();
    match outcome {
        Ok(rule) => json!({
            "orbit_type": labels,
            "folds": true,
            "nodes": rule.nodes,
            "exact": rule.shortfall().is_none(),
            "text": text_of(rule),
        }),
        Err(refusal) => json!({
            "orbit_type": labels,
            "folds": false,
            "reason": refusal.to_string(),
            "darts": refusal.darts().iter().map(|dart| dart.number()).collect::<Json>(),
        }),
    }
}

/// Why there is no rule.
fn refusal(outcomes: &[Outcome]) -> String {
    match outcomes {
        [(_, Err(Refusal::NoChange)), ..] => Refusal::NoChange.to_string(),
        [(only, Err(why))] => format!("the steps do not fold on {only}: {why}"),
        [(first, Err(why)), ..] => {
            format!("the steps fold on no orbit type; on {first}, {why}; --list shows the others")
        }
        _ => "the steps fold on no orbit type".to_owned(),
    }
}

fn save(rule: &Inferred, text: &str, name: &RuleName, folder: &Path, setup: &Setup) -> Result<()> {
    let path = folder.join(format!("{}.rules", name.as_str()));
    let shown = printable(&path.display().to_string());
    if let Err(error) = Library::check(&[Source::new(&shown, text)], &setup.sources()?) {
        bail!("{shown} would not load: {}", error.message);
    }
    let has_other_text = std::fs::read(&path).is_ok_and(|old| old != text.as_bytes());
    ensure!(!has_other_text, "{shown} exists already, with other text; choose another --name");
    std::fs::create_dir_all(folder)
        .with_context(|| format!("{}: cannot be made", folder.display()))?;
    format::write_atomically(&path, text.as_bytes())?;
    print(&format!("{shown}: {} {}\n", rule.orbit_type, rule.summary()))
}
