//! `palimpsest export`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::console::{print, warn};
use super::input::{Evaluated, Input, Scenario, Setup};
use crate::format::{Export, file_name};
use crate::gmap::Value;
use crate::rule::Calculation;
use crate::wording::{count, printable};

const MAX_SAMPLES: usize = 10_000;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The file to write: .obj, .glb, .stl, .ply, .off, .jba, .jerboa.json or .json
    #[arg(short, long)]
    output: PathBuf,
    /// Also write the faces between two sewn volumes
    #[arg(long)]
    inner_faces: bool,
    /// Write one file for each hypothesis, with its name added to the file's
    #[arg(long, conflicts_with = "hypothesis")]
    all_hypotheses: bool,
    /// Write COUNT files, with a variable at even steps from FROM to TO
    #[arg(long, value_name = "NAME=FROM:TO:COUNT", value_parser = sweep)]
    sweep: Option<Sweep>,
}

#[derive(Clone, Debug)]
struct Sweep {
    variable: String,
    values: Vec<String>,
}

fn sweep(text: &str) -> Result<Sweep, String> {
    let shape = || "write it as NAME=FROM:TO:COUNT, such as height=3:5:9".to_owned();
    let (variable, range) = text.split_once('=').ok_or_else(shape)?;
    let number =
        |text| Calculation::normalized(text).parse().ok().filter(|it: &f64| it.is_finite());
    let numbers: Option<Vec<_>> = range.split(':').map(number).collect();
    let [from, to, samples] = numbers.ok_or_else(shape)?[..] else { return Err(shape()) };
    if samples.fract() != 0.0 || !(2.0..=MAX_SAMPLES as f64).contains(&samples) {
        return Err(format!("COUNT must be a whole number from 2 to {MAX_SAMPLES}"));
    }
    let value =
        |at: u32| Value::Number(from + (to - from) * f64::from(at) / (samples - 1.0)).to_string();
    Ok(Sweep { variable: variable.trim().into(), values: (0..samples as u32).map(value).collect() })
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let format = Export::of_path(&options.output)?;
    let mut evaluated = options.input.read(setup)?;
    let jobs = jobs(options, format, &evaluated)?;
    let is_batch = options.all_hypotheses || options.sweep.is_some();
    let bar = if is_batch { ProgressBar::new(jobs.len() as u64) } else { ProgressBar::hidden() };
    bar.set_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")?);
    for (scenario, path) in &jobs {
        bar.set_message(printable(&file_name(path)));
        let specification = evaluated.play(scenario)?;
        let evaluation = &evaluated.evaluation;
        let mut warnings = format.write(
            path,
            (&specification, evaluation, evaluation.map()),
            options.inner_faces,
        )?;
        if let broken @ 1.. =
            evaluation.reports().iter().filter(|report| report.status().is_broken()).count()
        {
            warnings.push(format!(
                "{}: {} lost or failed; see `palimpsest eval`",
                file_name(path),
                count(broken, "step")
            ));
        }
        bar.suspend(|| {
            warn(&warnings);
            if is_batch {
                print(&format!("{}\n", printable(&path.display().to_string())))
            } else {
                Ok(())
            }
        })?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    Ok(())
}

/// Every scenario with its file. All are checked before the first is written.
fn jobs(
    options: &Options,
    format: Export,
    evaluated: &Evaluated,
) -> Result<Vec<(Scenario, PathBuf)>> {
    let mut jobs = vec![(options.input.scenario.clone(), Vec::new())];
    if options.all_hypotheses {
        let names = evaluated.specification.hypotheses.iter().map(|hypothesis| &hypothesis.name);
        let job = |name: &String| {
            (Scenario { hypothesis: Some(name.clone()), ..jobs[0].0.clone() }, vec![name.clone()])
        };
        jobs = names.map(job).collect();
        jobs.first().context("the file has no hypotheses")?;
    }
    if let Some(Sweep { variable, values }) = &options.sweep {
        let swept =
            jobs.iter().flat_map(|job| values.iter().map(move |value| (job.clone(), value)));
        let job = |((mut scenario, mut tags), value): ((Scenario, Vec<String>), &String)| {
            scenario.set.push((variable.clone(), value.clone()));
            tags.push(format!("{variable}-{value}"));
            (scenario, tags)
        };
        jobs = swept.map(job).collect();
    }
    let mut taken = rustc_hash::FxHashSet::default();
    let job = |(scenario, tags): (Scenario, Vec<String>)| {
        scenario.applied_to(&evaluated.specification)?;
        let path = tagged(&options.output, format, &tags);
        if !taken.insert(file_name(&path).to_lowercase()) {
            bail!("two results would both be written to {}", path.display());
        }
        Ok((scenario, path))
    };
    jobs.into_iter().map(job).collect()
}

/// `out.obj` becomes `out-square-tower.obj`. A tag can never lead out of the folder.
fn tagged(path: &Path, format: Export, tags: &[String]) -> PathBuf {
    if tags.is_empty() {
        return path.to_owned();
    }
    let name = file_name(path);
    let (stem, extension) = name.split_at(name.len() - format.extension().len() - 1);
    let tags = tags.join("-").replace(|c: char| !c.is_alphanumeric() && !"_.".contains(c), "-");
    path.with_file_name(format!("{stem}-{tags}{extension}"))
}
