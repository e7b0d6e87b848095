//! `palimpsest measure`

use anyhow::Result;
use clap::Args;

use super::console::{print, warn};
use super::input::{Input, Setup};
use crate::cancel::Cancel;
use crate::format::{json_text, quantities};
use crate::measure::Quantities;
use crate::objects::{Objects, broken_steps};

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let map = evaluated.evaluation.map();
    let objects = Objects::read(&evaluated.evaluation, map);
    let mut measured = Quantities::of(&objects, map, &Cancel::default())?;
    measured.warnings.extend(broken_steps(&evaluated.evaluation));
    warn(&measured.warnings);
    if options.json {
        print(&json_text(&quantities::json(&measured)))
    } else if options.csv {
        print(&quantities::csv(&measured))
    } else {
        print(&quantities::text(&measured))
    }
}
