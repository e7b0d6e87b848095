//! `palimpsest hypotheses`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value as Json, json};

use super::console::print;
use super::input::{Evaluated, Setup};
use crate::format::{ImportOptions, json_text};
use crate::history::{Hypothesis, Specification};
use crate::wording::printable;

#[derive(Debug, Args)]
pub(super) struct Options {
    /// A specification
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let specification =
        Evaluated::read(&options.file, ImportOptions::default(), setup)?.specification;
    let hypotheses = specification.hypotheses.iter().enumerate();
    if options.json {
        return print(&json_text(
            &hypotheses.map(|(at, it)| entry(&specification, at, it)).collect(),
        ));
    }
    let line =
        |(_, it): (usize, &Hypothesis)| printable(&format!("{}: {}", it.name, it.summary())) + "\n";
    print(&hypotheses.map(line).collect::<String>())
}

fn entry(specification: &Specification, at: usize, hypothesis: &Hypothesis) -> Json {
    let values = specification.variant(Some(at)).values();
    let [added, moved, deleted, restored] =
        hypothesis.changes().map(|(_, ids)| ids.iter().map(|id| id.0).collect::<Json>());
    json!({
        "name": hypothesis.name,
        "values": hypothesis.values.keys().map(|name| (name, values.get(name).ok())).collect::<Json>(),
        "added": added,
        "moved": moved,
        "deleted": deleted,
        "restored": restored,
    })
}
