//! `palimpsest reference`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::{Args, Subcommand};
use glam::{DVec2, DVec3};
use serde_json::{Value as Json, json};

use super::console::{print, warn};
use super::input::{Evaluated, Setup};
use super::options::{specification_path, up_axis};
use crate::format::{self, ImportOptions, Keeping, json_text};
use crate::history::{Specification, Step};
use crate::mesh::UpAxis;
use crate::naming::StepId;
use crate::reference::{
    FILE_UNITS, Layer, LonLat, Placed, ReferenceFile, Site, Target, Traced, Tracing,
    read_coordinates,
};
use crate::rule::Library;
use crate::wording::printable;

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Add a plan, an image or a scan to a specification, which is made if it is not there
    Add(Add),
    /// List the references of a specification, with their layers and what was skipped
    List {
        /// A specification, or the file of a reference
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Add a sketch of the outlines on a layer of a drawing
    Sketch {
        #[command(flatten)]
        document: Document,
        /// The step of the reference
        step: u32,
        /// The layer to make a sketch of
        #[arg(long, value_name = "NAME")]
        layer: String,
    },
    /// Give a reference another file, such as one that has been moved
    Relink {
        #[command(flatten)]
        document: Document,
        /// The step of the reference
        step: u32,
        /// Its new file
        reference: PathBuf,
    },
    /// Set the survey coordinates of the model's zero
    Site {
        #[command(flatten)]
        document: Document,
        /// In metres
        #[arg(long, value_name = "EAST,NORTH,HEIGHT", value_parser = read_coordinates::<3>, allow_hyphen_values = true)]
        origin: Option<[f64; 3]>,
        /// In degrees, for references that are in those
        #[arg(long, value_name = "LONGITUDE,LATITUDE", value_parser = place, allow_hyphen_values = true)]
        place: Option<LonLat>,
    },
}

#[derive(Debug, Args)]
pub(super) struct Document {
    /// A specification
    file: PathBuf,
    /// Write the result here, and leave FILE as it is
    #[arg(short, long, value_name = "OUT", value_parser = specification_path)]
    output: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct Add {
    #[command(flatten)]
    document: Document,
    /// DXF, GeoJSON, PNG, JPEG, TIFF, LAS, LAZ, XYZ, PTS, CSV, PLY, OBJ, OFF or STL
    reference: PathBuf,
    /// Link the file, however small it is
    #[arg(long, conflicts_with = "keep")]
    link: bool,
    /// Keep the file in the specification, however large it is
    #[arg(long)]
    keep: bool,
    /// The unit of the file, whatever it says: m, cm, mm, ft, in, or a number of metres
    #[arg(long, value_parser = unit)]
    unit: Option<f64>,
    /// The axis that is up in the file: x, y or z
    #[arg(long, value_name = "AXIS", value_parser = up_axis)]
    up: Option<UpAxis>,
    /// From 0 to 1
    #[arg(long, default_value = "1", value_parser = opacity)]
    opacity: f64,
    /// Hide a layer; may be repeated
    #[arg(long, value_name = "NAME")]
    hide_layer: Vec<String>,
    /// Given twice, places the file: a point of it (pixels from the top left corner of an image)
    /// and the survey coordinates where that belongs
    #[arg(long, value_name = "X,Y=EAST,NORTH", value_parser = control_point, allow_hyphen_values = true)]
    point: Vec<[DVec2; 2]>,
}

fn place(text: &str) -> Result<LonLat> {
    LonLat::new(read_coordinates(text)?.into()).context("there is no such longitude and latitude")
}

fn control_point(text: &str) -> Result<[DVec2; 2]> {
    let (own, surveyed) = text.split_once('=').context("write it as X,Y=EAST,NORTH")?;
    Ok([read_coordinates(own)?.into(), read_coordinates(surveyed)?.into()])
}

fn unit(text: &str) -> Result<f64, &'static str> {
    let named = FILE_UNITS.iter().find(|(symbol, _)| symbol.eq_ignore_ascii_case(text.trim()));
    let metres = named.map(|unit| unit.1).or(text.trim().parse().ok());
    metres
        .filter(|it| (1e-9..1e9).contains(it))
        .ok_or("write m, cm, mm, ft, in, or a number of metres")
}

fn opacity(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("write a number from 0 to 1")
}

pub(super) fn run(command: &Command, setup: &Setup) -> Result<()> {
    match command {
        Command::Add(options) => add(options, setup),
        Command::List { file, json } => list(file, *json, setup),
        Command::Sketch { document, step, layer } => {
            let mut specification = document.read(setup)?;
            let placed = placed(&specification, StepId(*step), &*setup.library()?)?;
            let traced = Traced::Layer(layer_named(placed.layers(), layer)?);
            let Tracing { label, height, sketch, report } = placed.trace(traced)?;
            let id = specification.add_sketch(specification.len(), &label, height, sketch);
            warn(&report);
            document.write(&specification, &format!("Added step {id}."))
        }
        Command::Relink { document, step, reference } => {
            let mut specification = document.read(setup)?;
            let step = specification.step_mut(StepId(*step)).filter(|it| it.reference().is_some());
            let step = step.context(NO_SUCH_REFERENCE)?;
            step.replace_source(format::read_reference(reference, Keeping::Never)?);
            document.write(&specification, "Linked the file.")
        }
        Command::Site { document, origin, place } => {
            let mut specification = document.read(setup)?;
            let site = &mut specification.site;
            site.origin = origin.map_or(site.origin, DVec3::from);
            site.place = place.or(site.place);
            let message = format!("The site origin is {site}.");
            match origin.is_some() || place.is_some() {
                true => document.write(&specification, &message),
                false => print(&(printable(&message) + "\n")),
            }
        }
    }
}

const NO_SUCH_REFERENCE: &str = "that step is no reference; `palimpsest reference list` lists them";

impl Document {
    fn read(&self, setup: &Setup) -> Result<Specification> {
        let mut evaluation = crate::history::Evaluation::new(setup.library()?);
        let opened = format::open(&self.file, &mut evaluation)?;
        if opened.native_digest.is_none() && self.output.is_none() {
            bail!(
                "{} is not in our own format, so name a file to write with -o",
                self.file.display()
            );
        }
        warn(&opened.warnings);
        Ok(opened.specification)
    }

    fn write(&self, specification: &Specification, message: &str) -> Result<()> {
        let path = self.output.as_ref().unwrap_or(&self.file);
        format::save(path, specification)?;
        print(&(printable(&format!("{message} Wrote {}.", path.display())) + "\n"))
    }
}

fn add(options: &Add, setup: &Setup) -> Result<()> {
    let Add { document, .. } = options;
    let is_new = !document.file.exists()
        && document.output.is_none()
        && specification_path(&document.file.to_string_lossy()).is_ok();
    let mut specification = if is_new { Specification::default() } else { document.read(setup)? };
    let keeping = match (options.link, options.keep) {
        (true, _) => Keeping::Never,
        (_, true) => Keeping::Always,
        _ => Keeping::IfSmall,
    };
    let mut file = ReferenceFile::new(format::read_reference(&options.reference, keeping)?);
    file.unit = options.unit.unwrap_or(file.unit);
    file.up = options.up.unwrap_or(file.up);
    file.opacity = options.opacity;
    for name in &options.hide_layer {
        let layers = layers_of(&file);
        let found = layers[layer_named(layers, name)?].name.clone();
        file.hidden_layers.insert(found);
    }
    let notes = specification.receive(&mut file);
    let fate = if file.source.path().is_some() { "linked" } else { "kept in the file" };
    let id = specification.add_reference(specification.len(), Arc::new(file));
    if !options.point.is_empty() {
        place_by_points(&mut specification, id, &options.point, &*setup.library()?)?;
    }
    warn(&notes);
    document.write(&specification, &format!("Added step {id}, {fate}."))
}

fn layers_of(file: &ReferenceFile) -> &[Layer] {
    let linework = file.source.loaded().and_then(|content| content.linework());
    linework.map_or(&[], |linework| &linework.layers)
}

fn layer_named(layers: &[Layer], name: &str) -> Result<usize> {
    let found = layers.iter().position(|layer| layer.name.to_lowercase() == name.to_lowercase());
    found.with_context(|| {
        format!("there is no layer `{name}`; `palimpsest reference list` lists them")
    })
}

fn placed(specification: &Specification, id: StepId, library: &Library) -> Result<Placed> {
    let step = specification.position(id).map(|at| &specification.shared_steps()[at]);
    let (step, file) =
        step.and_then(|it| Some((it, it.reference()?))).context(NO_SUCH_REFERENCE)?;
    if let Err(fault) = format::load_reference(&file.source) {
        bail!("{fault}");
    }
    specification.placed(step, library).context("the step has failed; see `palimpsest eval`")
}

fn place_by_points(
    specification: &mut Specification,
    id: StepId,
    points: &[[DVec2; 2]],
    library: &Library,
) -> Result<()> {
    let &[first, second] = points else { bail!("give --point exactly twice") };
    let placed = placed(specification, id, library)?;
    let height = placed.content.extent.low.z;
    let own = [first, second].map(|[own, _]| placed.to_model(own.extend(height)));
    let target = Target::Surveyed([first[1], second[1]]);
    let (pose, site) = specification.fitted(placed.pose, own, target)?;
    if site != specification.site {
        warn(&[format!("the site origin is {site}")]);
    }
    specification.site = site;
    specification.step_mut(id).into_iter().for_each(|step| step.set_pose(pose));
    Ok(())
}

fn list(path: &Path, is_json: bool, setup: &Setup) -> Result<()> {
    let specification = Evaluated::read(path, ImportOptions::default(), setup)?.specification;
    let steps = specification.all_steps().filter(|step| !step.is_deleted());
    let references: Vec<_> = steps.filter_map(|step| Some((step, &**step.reference()?))).collect();
    references.iter().for_each(|(_, file)| _ = format::load_reference(&file.source));
    if is_json {
        let library = setup.library()?;
        let entry = |(step, file): &(&Step, &ReferenceFile)| {
            let placed = specification.placed(&Arc::new(Step::clone(step)), &library);
            json_of(step, file, placed.map(|placed| survey_bounds(&placed, &specification.site)))
        };
        let references: Json = references.iter().map(entry).collect();
        let site = format::json_site(&specification.site);
        return print(&json_text(&json!({"site": site, "references": references})));
    }
    let mut lines = vec![format!("The site origin is {}.", specification.site)];
    lines.extend(references.iter().flat_map(|(step, file)| lines_of(step, file)));
    print(&lines.iter().map(|line| printable(line) + "\n").collect::<String>())
}

/// The least and the greatest east, north and height.
fn survey_bounds(placed: &Placed, site: &Site) -> [[f64; 3]; 2] {
    let [a, b] = [placed.extent().low, placed.extent().high].map(|corner| site.to_survey(corner));
    [a.min(b).into(), a.max(b).into()]
}

fn json_of(step: &Step, file: &ReferenceFile, bounds: Option<[[f64; 3]; 2]>) -> Json {
    let (source, content) = (&file.source, file.source.loaded());
    let layer = |layer: &Layer| {
        json!({
            "name": layer.name,
            "closed": layer.closed_count(),
            "open": layer.outlines.len() - layer.closed_count(),
            "points": layer.points.len(),
            "hidden": file.hidden_layers.contains(&layer.name),
        })
    };
    json!({
        "step": step.id().0,
        "name": source.name,
        "link": source.path().map(|path| path.to_string_lossy()),
        "error": source.fault().map(ToString::to_string),
        "holds": content.map(|content| content.summary()),
        "notes": content.map(|content| &content.notes),
        "bounds": bounds,
        "unit": file.unit,
        "surveyed": file.is_surveyed,
        "layers": layers_of(file).iter().map(layer).collect::<Json>(),
    })
}

fn lines_of(step: &Step, file: &ReferenceFile) -> Vec<String> {
    let source = &file.source;
    let fate =
        source.path().map_or("kept in the file".into(), |it| format!("linked to {}", it.display()));
    let mut details = Vec::from_iter(source.fault().map(ToString::to_string));
    if let Some(content) = source.loaded() {
        details.push(content.summary());
        details.extend(content.notes.iter().cloned());
    }
    details.extend(layers_of(file).iter().map(|layer| {
        let (closed, points) = (layer.closed_count(), layer.points.len());
        let open = layer.outlines.len() - closed;
        let hidden = if file.hidden_layers.contains(&layer.name) { ", hidden" } else { "" };
        format!("{:<28} {closed:>6} closed {open:>6} open {points:>6} points{hidden}", layer.name)
    }));
    let head = format!("{:>4}  {}, {fate}", step.id().0, source.name);
    [head].into_iter().chain(details.iter().map(|line| format!("      {line}"))).collect()
}
