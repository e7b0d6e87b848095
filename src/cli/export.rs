//! `palimpsest export`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::console::{print, warn};
use super::file_names::FileNames;
use super::input::{Evaluated, Input, Scenario, Setup};
use super::options::up_axis;
use crate::format::{Batch, Export, ExportOptions, Origin, Subject, file_name};
use crate::gmap::Value;
use crate::mesh::{Placement, Scale, Triangulation, UpAxis};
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
    #[command(flatten)]
    mesh: MeshExport,
    /// Write one file for each hypothesis, with its name added to the file's
    #[arg(long, conflicts_with = "hypothesis")]
    all_hypotheses: bool,
    /// Write COUNT files, with a variable at even steps from FROM to TO
    #[arg(long, value_name = "NAME=FROM:TO:COUNT", value_parser = sweep)]
    sweep: Option<Sweep>,
}

#[derive(Debug, Args)]
struct MeshExport {
    /// Also write the faces between two sewn volumes
    #[arg(long)]
    inner_faces: bool,
    /// The axis that is up in the file that is written: x, y or z
    #[arg(long, value_name = "AXIS", default_value = "y", value_parser = up_axis)]
    up: UpAxis,
    /// Multiply the lengths that are written, such as by 1000 for millimetres
    #[arg(long, value_name = "FACTOR", default_value = "1", allow_negative_numbers = true)]
    scale: Scale,
    /// Subtract this point from what is written [default: one near a far-away model, for STL]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    origin: Option<Origin>,
    /// Write the model's own coordinates, without the site origin
    #[arg(long)]
    local: bool,
    /// Which faces become triangles in OBJ, OFF and PLY
    #[arg(long, value_name = "FACES", value_enum, default_value = "concave", ignore_case = true)]
    triangulate: Faces,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Faces {
    /// Only those with holes; many readers get the concave ones wrong then
    Holed,
    /// Those that are concave or have holes
    Concave,
    /// All of them
    All,
}

impl MeshExport {
    fn options(&self) -> ExportOptions {
        ExportOptions {
            has_inner_faces: self.inner_faces,
            triangulation: match self.triangulate {
                Faces::Holed => Triangulation::Holed,
                Faces::Concave => Triangulation::Concave,
                Faces::All => Triangulation::All,
            },
            placement: Placement { up: self.up, scale: self.scale },
            origin: self.origin,
            is_local: self.local,
        }
    }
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
    let mut batch = Batch::default();
    for (scenario, path) in &jobs {
        let name = file_name(path);
        bar.set_message(printable(&name));
        let specification = evaluated.play(scenario)?;
        let evaluation = &evaluated.evaluation;
        let subject = Subject { specification: &specification, evaluation, map: evaluation.map() };
        let mut warnings = format.add_to(&mut batch, path, subject, options.mesh.options())?;
        if is_batch {
            warnings.iter_mut().for_each(|warning| *warning = format!("{name}: {warning}"));
        }
        let broken = evaluation.reports().iter().filter(|report| report.status().is_broken());
        if let broken @ 1.. = broken.count() {
            let steps = count(broken, "step");
            warnings.push(format!("{name}: {steps} lost or failed; see `palimpsest eval`"));
        }
        bar.suspend(|| warn(&warnings));
        bar.inc(1);
    }
    batch.commit()?;
    bar.finish_and_clear();
    if is_batch {
        let lines = jobs.iter().map(|(_, path)| printable(&path.display().to_string()) + "\n");
        print(&lines.collect::<String>())?;
    }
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
    let mut names = FileNames::new(&options.output, format.extension());
    let job = |(scenario, tags): (Scenario, Vec<String>)| {
        scenario.applied_to(&evaluated.specification)?;
        Ok((scenario, names.next(&tags)))
    };
    jobs.into_iter().map(job).collect()
}
