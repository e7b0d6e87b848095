//! `palimpsest eval`

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use serde_json::{Value as Json, json};

use super::console::{print, warn};
use super::input::{Evaluated, Input, Setup};
use crate::finding::Finding;
use crate::format::{json_site, json_text};
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::history::{Caveat, Evaluation};
use crate::inspection;
use crate::reference::Site;
use crate::wording::{count, printable};

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// List every face with its colour and corners
    #[arg(long)]
    faces: bool,
    /// Exit with 1 if a step is lost, failed or in doubt, or leaves a solid passing through itself
    #[arg(long)]
    strict: bool,
}

const CELLS: [(&str, &str, OrbitType); 5] = [
    ("vertices", "vertex", OrbitType::VERTEX),
    ("edges", "edge", OrbitType::EDGE),
    ("faces", "face", OrbitType::FACE),
    ("volumes", "volume", OrbitType::VOLUME),
    ("components", "component", OrbitType::OBJECT),
];

pub(super) fn run(options: &Options, setup: &Setup) -> Result<ExitCode> {
    let evaluated = options.input.open(setup)?;
    let reports = evaluated.evaluation.reports();
    let with_caveat = |caveat| reports.iter().filter(|it| it.caveat() == Some(caveat)).count();
    let not_applied = reports.iter().filter(|it| it.status().is_broken()).count();
    let broken = not_applied + with_caveat(Caveat::Partial);
    let doubtful = with_caveat(Caveat::DoubtfulPiece);
    let report = if options.json { json_report } else { text_report };
    let (text, findings) = report(evaluated, options.faces);
    print(&text)?;

    let crossing = findings.iter().filter(|finding| finding.place().is_some()).count();
    let mut faults = Vec::new();
    if broken > 0 {
        faults.push(format!("{} could not be applied in full", count(broken, "step")));
    }
    if doubtful > 0 {
        faults.push(format!("{} may be on a piece that was not picked", count(doubtful, "step")));
    }
    if crossing > 0 {
        faults.push(format!("{} left a solid passing through itself", count(crossing, "step")));
    }
    if options.strict && !faults.is_empty() {
        warn(&faults);
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

/// Inspecting the steps uses the map up, so that comes last, here and in the text.
fn json_report(evaluated: Evaluated, with_faces: bool) -> (String, Vec<Finding>) {
    let Evaluated { evaluation, time, .. } = evaluated;
    let map = evaluation.map();
    let mut json = json!({"darts": map.dart_count()});
    for ((key, ..), number) in CELLS.into_iter().zip(cell_counts(map)) {
        json[key] = json!(number);
    }
    json["valid"] = json!(map.validate().is_ok());
    if *evaluation.site() != Site::default() {
        json["site"] = json_site(evaluation.site());
    }
    json["evaluation_ms"] = json!(time.as_micros() as f64 / 1000.0);
    json["steps"] = (0..evaluation.reports().len()).map(|at| json_step(&evaluation, at)).collect();
    if with_faces {
        let face = |(color, corners)| json!({"color": color, "corners": corners});
        json["face_list"] = faces(map).map(face).collect();
    }
    let findings = inspection::findings(evaluation);
    for (position, finding) in findings.iter().enumerate() {
        let step = &mut json["steps"][position];
        match finding {
            Finding::Clear => {}
            Finding::Crossing(place) => {
                step["warning"] = json!({"message": finding.warning(), "place": place.to_array()});
            }
            Finding::TooCrowded => step["unchecked"] = json!(finding.warning()),
        }
    }
    (json_text(&json), findings)
}

fn cell_counts(map: &GMap) -> Vec<usize> {
    crate::parallel::map(map.dart_count(), &CELLS, |&(.., orbit_type)| map.orbit_count(orbit_type))
}

fn json_step(evaluation: &Evaluation, position: usize) -> Json {
    let (step, report) = (&evaluation.steps()[position], &evaluation.reports()[position]);
    let mut json = json!({
        "id": step.id().0,
        "rule": step.rule(),
        "status": report.status().to_string(),
        "applications": report.applications(),
    });
    let message = evaluation.message(position);
    for (key, text) in
        [("label", step.label()), ("group", step.group()), ("message", message.as_deref())]
    {
        text.into_iter().for_each(|text| json[key] = json!(text));
    }
    json
}

fn text_report(evaluated: Evaluated, with_faces: bool) -> (String, Vec<Finding>) {
    let Evaluated { evaluation, time, .. } = evaluated;
    let steps: Vec<_> =
        (0..evaluation.reports().len()).map(|at| text_step(&evaluation, at)).collect();
    let headings: Vec<_> = (0..steps.len()).map(|at| group_heading(&evaluation, at)).collect();
    let summary = text_summary(evaluation.map(), time, with_faces);
    let findings = inspection::findings(evaluation);
    let mut lines = Vec::new();
    for ((heading, step), finding) in headings.into_iter().zip(steps).zip(&findings) {
        lines.extend(heading);
        lines.push(step);
        lines.extend(finding.warning().map(|warning| format!("      warning: {warning}")));
    }
    lines.extend(summary);
    (lines.iter().map(|line| printable(line) + "\n").collect(), findings)
}

/// The name of the group that begins at a step.
fn group_heading(evaluation: &Evaluation, position: usize) -> Option<String> {
    let steps = evaluation.steps();
    let name = steps[position].group()?;
    let begins = position == 0 || steps[position - 1].group() != Some(name);
    begins.then(|| format!("      {name}:"))
}

fn text_step(evaluation: &Evaluation, position: usize) -> String {
    let (step, report) = (&evaluation.steps()[position], &evaluation.reports()[position]);
    let times = Some(report.applications()).filter(|&times| times > 1);
    let indent = if step.group().is_some() { "  " } else { "" };
    format!(
        "{:>4}  {:<28} {}{}{}",
        step.id().0,
        format!("{indent}{}", step.label().unwrap_or(step.rule())),
        report.status(),
        times.map(|times| format!(" {times} times")).unwrap_or_default(),
        evaluation.message(position).map(|why| format!(": {why}")).unwrap_or_default(),
    )
}

fn text_summary(map: &GMap, time: Duration, with_faces: bool) -> Vec<String> {
    let mut lines = Vec::new();
    let cells = CELLS
        .into_iter()
        .zip(cell_counts(map))
        .map(|((_, noun, _), number)| count(number, noun))
        .collect::<Vec<_>>();
    lines.push(format!("{}, {}", count(map.dart_count(), "dart"), cells.join(", ")));
    let validity =
        map.validate().map_or_else(|why| format!("invalid ({why})"), |()| "valid".into());
    lines.push(format!(
        "The map is {validity}. Evaluated in {:.1} ms.",
        time.as_secs_f64() * 1000.0
    ));
    for (color, corners) in with_faces.then(|| faces(map)).into_iter().flatten() {
        let corners = corners.into_iter().map(|at| crate::gmap::Value::Vector(at).to_string());
        let corners: Vec<_> = corners.collect();
        lines.push(format!("{:<9} {}", color.as_deref().unwrap_or("unpainted"), corners.join(" ")));
    }
    lines
}

/// The colour and corners of each side of each face.
fn faces(map: &GMap) -> impl Iterator<Item = (Option<String>, Vec<[f64; 3]>)> {
    let is_face = |&dart: &Dart| map.dimension() < 3 || !map.is_cavity_seam(dart);
    map.orbits(OrbitType::SIDE).into_iter().filter(is_face).map(|dart| {
        let corners = map.corners(dart).0.into_iter().map(|corner| map.position(corner));
        (map.color(dart).map(|color| color.to_string()), corners.collect())
    })
}
