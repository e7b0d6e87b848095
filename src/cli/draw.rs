//! `palimpsest draw`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::console::{print, warn};
use super::file_names::FileNames;
use super::input::{Evaluated, Input, Scenario, Setup};
use super::view_options::ViewOptions;
use crate::cancel::Cancel;
use crate::format::{Batch, SheetFormat};
use crate::objects::{Objects, broken_steps, phase_dates};
use crate::sheet::{Caption, Drawing, Sheet, SheetError};
use crate::view::View;
use crate::wording::printable;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The file to write: .svg, .pdf or .dxf
    #[arg(short, long)]
    output: PathBuf,
    #[command(flatten)]
    view: ViewOptions,
    /// Write one sheet for each hypothesis, with its name added to the file's
    #[arg(long, conflicts_with = "hypothesis")]
    all_hypotheses: bool,
    /// Write one sheet for each year in which something changes, with that added to the file's name
    #[arg(long, conflicts_with = "date")]
    all_phases: bool,
}

/// The sheets of a run.
#[derive(Default)]
struct Jobs {
    drawings: Vec<(Drawing, Caption)>,
    /// For each, what is added to the file's name.
    tags: Vec<Vec<String>>,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let format = SheetFormat::of_path(&options.output)?;
    let mut evaluated = options.input.read(setup)?;
    let view = options.view.view(&evaluated.specification)?;
    let mut warnings = Vec::new();
    let Jobs { drawings, tags } = jobs(options, &view, &mut evaluated, &mut warnings)?;
    if drawings.is_empty() {
        warn(&warnings);
        bail!("there is nothing to draw in any of the sheets");
    }
    let (mut batch, mut listing) = (Batch::default(), String::new());
    let mut names = FileNames::new(&options.output, format.extension());
    for (sheet, tags) in Sheet::series(&drawings, &view)?.iter().zip(&tags) {
        let path = names.next(tags);
        batch.add(&path, &format.bytes(sheet, &mut warnings)?)?;
        if !tags.is_empty() {
            listing += &(printable(&path.display().to_string()) + "\n");
        }
    }
    batch.commit()?;
    warn(&warnings);
    print(&listing)
}

fn jobs(
    options: &Options,
    view: &View,
    evaluated: &mut Evaluated,
    warnings: &mut Vec<String>,
) -> Result<Jobs> {
    let mut jobs = Jobs::default();
    for (scenario, tags) in scenarios(options, evaluated)? {
        evaluated.play(&scenario)?;
        let evaluation = &evaluated.evaluation;
        let objects = Objects::read(evaluation, evaluation.map());
        let mut own = Vec::from_iter(broken_steps(evaluation));
        match Drawing::new(&objects, view.projection, view.fill, &Cancel::default()) {
            Ok(drawing) => {
                own.extend(drawing.warnings.iter().cloned());
                let specification = &evaluated.specification;
                let chosen =
                    scenario.hypothesis.and_then(|name| specification.hypothesis(&name).ok());
                let hypothesis = chosen.map(|at| specification.hypotheses[at].name.clone());
                jobs.drawings.push((drawing, Caption { hypothesis, date: scenario.date }));
                jobs.tags.push(tags.clone());
            }
            Err(SheetError::EmptyModel) if options.all_phases => {}
            Err(error @ (SheetError::EmptyModel | SheetError::NothingInView))
                if !tags.is_empty() =>
            {
                own.push(error.to_string());
            }
            Err(error) => return Err(error.into()),
        }
        let place = if tags.is_empty() { String::new() } else { tags.join(", ") + ": " };
        warnings.extend(own.iter().map(|warning| format!("{place}{warning}")));
    }
    Ok(jobs)
}

/// Each with the tags of its file.
fn scenarios(options: &Options, evaluated: &Evaluated) -> Result<Vec<(Scenario, Vec<String>)>> {
    let (given, specification) = (&options.input.scenario, &evaluated.specification);
    let mut scenarios = vec![(given.clone(), Vec::new())];
    if options.all_hypotheses {
        if specification.hypotheses.is_empty() {
            bail!("the file has no hypotheses");
        }
        let of = |name: &String| {
            (Scenario { hypothesis: Some(name.clone()), ..given.clone() }, vec![name.clone()])
        };
        scenarios = specification.hypotheses.iter().map(|it| of(&it.name)).collect();
    }
    if !options.all_phases {
        return Ok(scenarios);
    }
    let mut phases = Vec::new();
    for (scenario, tags) in scenarios {
        for year in phase_dates(&scenario.applied_to(specification)?) {
            let tags = [&tags[..], &[year.to_string()]].concat();
            phases.push((Scenario { date: Some(year), ..scenario.clone() }, tags));
        }
    }
    if phases.is_empty() {
        bail!("no step has a date, so there are no phases");
    }
    Ok(phases)
}
