//! From the options of a command to an evaluated history.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Args;

use super::console::warn;
use super::options::up_axis;
use crate::format::{self, ImportOptions};
use crate::history::{DEFAULT_DART_LIMIT, Evaluation, Specification, Year};
use crate::mesh::{Placement, Scale, UpAxis};
use crate::naming::StepId;
use crate::rule::{Library, Source};

#[derive(Debug, Args)]
pub(super) struct Setup {
    /// Add the rules of a folder; may be repeated
    #[arg(long, value_name = "DIR", global = true)]
    pub rules: Vec<PathBuf>,
    /// Refuse steps that would take the model beyond this many darts
    #[arg(long, value_name = "N", global = true, default_value_t = DEFAULT_DART_LIMIT)]
    pub dart_limit: usize,
}

impl Setup {
    /// The bundled rule files and those of the added folders.
    pub fn sources(&self) -> Result<Vec<Source>> {
        let (mut sources, mut warnings) = (Source::bundled(), Vec::new());
        for folder in &self.rules {
            sources.extend(format::read_rules(folder, &mut warnings)?);
        }
        warn(&warnings);
        Ok(sources)
    }

    pub fn library(&self) -> Result<Arc<Library>> {
        Ok(Arc::new(Library::new(&self.sources()?)?))
    }
}

#[derive(Debug, Args)]
pub(super) struct Input {
    /// A specification, ours or Jerboa's, a mesh, or a drawing in DXF or GeoJSON
    file: PathBuf,
    #[command(flatten)]
    pub scenario: Scenario,
    /// Show and take lengths in this unit, such as cm, ft or "pes = 29.6 cm" [default: the document's]
    #[arg(long, value_name = "UNIT")]
    unit: Option<String>,
    #[command(flatten)]
    mesh: MeshImport,
}

#[derive(Debug, Args)]
struct MeshImport {
    /// Do not weld the equal and nearly equal vertices of a mesh
    #[arg(long)]
    no_weld: bool,
    /// The axis that is up in the mesh that is read: x, y or z
    #[arg(long, value_name = "AXIS", default_value = "y", value_parser = up_axis)]
    import_up: UpAxis,
    /// Multiply the lengths of the mesh that is read, such as by 0.001 for millimetres. For a
    /// drawing, this takes the place of the unit that it states [default: 1]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    import_scale: Option<Scale>,
}

impl MeshImport {
    fn options(&self) -> ImportOptions {
        let placement =
            Placement { up: self.import_up, scale: self.import_scale.unwrap_or_default() };
        ImportOptions { welds: !self.no_weld, placement, unit: self.import_scale }
    }
}

#[derive(Clone, Debug, Args)]
pub(super) struct Scenario {
    /// Take this hypothesis instead of the common history
    #[arg(long, value_name = "NAME")]
    pub hypothesis: Option<String>,
    /// Take the building as it stood in this year, such as 1250 or "300 BCE"
    #[arg(long, value_name = "YEAR", allow_hyphen_values = true)]
    pub date: Option<Year>,
    /// Give a variable another value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().into(), value.into()))
}

impl Scenario {
    /// Without a hypothesis, the result keeps them all, so that it can be written whole.
    pub fn applied_to(&self, specification: &Specification) -> Result<Specification> {
        let chosen = self.hypothesis.as_ref().map(|name| specification.hypothesis(name));
        let mut result = match chosen.transpose()? {
            Some(at) => specification.variant(Some(at)),
            None => specification.clone(),
        };
        for (name, value) in &self.set {
            result.set_variable(None, name, value)?;
        }
        let values = result.values();
        self.set.iter().try_for_each(|(name, _)| values.get(name).map(drop))?;
        Ok(result.at_date(self.date))
    }
}

pub(super) struct Evaluated {
    pub specification: Specification,
    pub evaluation: Evaluation,
    /// Matching, rewriting and naming.
    pub time: Duration,
}

impl Input {
    /// Reads the file, and leaves evaluating it for later.
    pub fn read(&self, setup: &Setup) -> Result<Evaluated> {
        let mut evaluated = Evaluated::read(&self.file, self.mesh.options(), setup)?;
        if let Some(unit) = &self.unit {
            evaluated.set_unit(unit).context("--unit")?;
        }
        Ok(evaluated)
    }

    pub fn open(&self, setup: &Setup) -> Result<Evaluated> {
        let mut evaluated = self.read(setup)?;
        evaluated.specification = evaluated.play(&self.scenario)?;
        Ok(evaluated)
    }
}

impl Evaluated {
    pub fn read(path: &Path, options: ImportOptions, setup: &Setup) -> Result<Self> {
        let mut evaluation = Evaluation::new(setup.library()?);
        evaluation.set_dart_limit(setup.dart_limit);
        let opened = format::open_with(path, options, &mut evaluation)?;
        warn(&opened.warnings);
        Ok(Self { specification: opened.specification, evaluation, time: opened.naming_time })
    }

    /// Takes a name, or `name = length`.
    fn set_unit(&mut self, typed: &str) -> Result<()> {
        let specification = &mut self.specification;
        let name = if typed.contains('=') { specification.define_unit(typed)? } else { typed };
        self.evaluation.adopt(&specification.definitions);
        Ok(specification.set_unit(name.trim(), self.evaluation.library())?)
    }

    /// Evaluates a scenario, and returns its history.
    pub fn play(&mut self, scenario: &Scenario) -> Result<Specification> {
        let mut specification = scenario.applied_to(&self.specification)?;
        let values = specification.values();
        let mut faults: Vec<_> = specification
            .variables
            .iter()
            .filter_map(|it| values.get(&it.name).err())
            .map(|why| why.to_string())
            .collect();
        faults.dedup();
        warn(&faults);
        let start = Instant::now();
        self.evaluation.update(&specification);
        if !scenario.set.is_empty() && self.evaluation.has_unsure_pieces() {
            // Setting a variable is an edit of the file as it was saved.
            let as_saved = Scenario { set: Vec::new(), ..scenario.clone() };
            self.evaluation.update(&as_saved.applied_to(&self.specification)?);
            self.evaluation.follow_edit(&mut specification);
        }
        self.time += start.elapsed();
        Ok(specification)
    }

    pub fn position(&self, step: u32) -> Result<usize> {
        let position = self.specification.position(StepId(step));
        position
            .with_context(|| format!("there is no step {step}; `palimpsest eval` lists the steps"))
    }
}
