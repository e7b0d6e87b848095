//! `palimpsest upgrade`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value as Json, json};

use super::console::print;
use super::input::{Evaluated, Setup};
use super::options::specification_path;
use crate::cancel::Cancel;
use crate::format::{self, ImportOptions, json_text};
use crate::history::{Shape, Upgrade, UpgradeScope};
use crate::naming::StepId;
use crate::rule::Edition;
use crate::wording::printable;

#[derive(Debug, Args)]
pub(super) struct Options {
    /// A specification, ours or Jerboa's
    file: PathBuf,
    /// Upgrade this step alone
    #[arg(long, value_name = "ID")]
    step: Option<u32>,
    /// Write the upgraded specification here; without this, nothing is written
    #[arg(short, long, value_name = "OUT", value_parser = specification_path)]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let Evaluated { specification, evaluation, .. } =
        Evaluated::read(&options.file, ImportOptions::default(), setup)?;
    let scope = options.step.map_or(UpgradeScope::Document, |id| UpgradeScope::Step(StepId(id)));
    let upgrade = evaluation.upgrade(&specification, scope, &Cancel::default())?;
    if let Some(path) = &options.output {
        format::save(path, &upgrade.specification)?;
    }
    if options.json {
        print(&json_text(&json_report(&upgrade)))
    } else {
        print(&text_report(&upgrade, options))
    }
}

fn text_report(upgrade: &Upgrade, options: &Options) -> String {
    let mut lines = vec![upgrade.summary()];
    let changes = upgrade.changes();
    if changes.is_empty() && !upgrade.replaced.is_empty() {
        lines.push(Upgrade::NO_CHANGE.into());
    }
    lines.extend(changes);
    match &options.output {
        Some(path) => lines.push(format!("Wrote {}.", path.display())),
        None if upgrade.replaced.is_empty() => {}
        None => lines.push("Nothing is written. Add -o FILE to take the upgrade.".into()),
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn json_report(upgrade: &Upgrade) -> Json {
    let dependents = upgrade.dependents.iter().map(|dependent| {
        json!({
            "id": dependent.step.0,
            "hypothesis": dependent.hypothesis,
            "outcome": dependent.outcome.word(),
            "message": dependent.outcome.warning(),
        })
    });
    let models = upgrade.comparisons.iter().map(|comparison| {
        let statuses = comparison.statuses.iter().map(|change| {
            json!({
                "id": change.step.0,
                "before": change.before.to_string(),
                "after": change.after.to_string(),
                "message": change.message,
            })
        });
        json!({
            "hypothesis": comparison.hypothesis,
            "date": comparison.date.map(|year| year.number()),
            "changes_shape": comparison.changes_shape(),
            "before": json_shape(&comparison.before),
            "after": json_shape(&comparison.after),
            "statuses": statuses.collect::<Json>(),
        })
    });
    json!({
        "edition": Edition::CURRENT.number(),
        "replaced": upgrade.replaced.iter().map(|id| id.0).collect::<Json>(),
        "dependents": dependents.collect::<Json>(),
        "models": models.collect::<Json>(),
    })
}

fn json_shape(shape: &Shape) -> Json {
    json!({
        "volume": shape.volume,
        "area": shape.area,
        "painted_area": shape.painted_area,
        "center": shape.center.to_array(),
        "vertices": shape.vertices,
        "edges": shape.edges,
        "faces": shape.faces,
        "volumes": shape.volumes,
    })
}
