//! `palimpsest dependencies`

use anyhow::Result;
use clap::Args;

use super::console::print;
use super::input::{Input, Setup};
use super::options::{Notation, Output};
use crate::cancel::Cancel;
use crate::explain::Dependencies;
use crate::format::json_text;
use crate::naming::StepId;
use crate::picture::{dependencies_dot, dependencies_picture};

/// That of a picture, in points.
const WIDTH: f32 = 960.0;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// Only this step, those that it needs, and those that need it
    #[arg(long, value_name = "ID")]
    step: Option<u32>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let mut graph =
        Dependencies::new(&evaluated.evaluation, &Cancel::default()).unwrap_or_default();
    if let Some(step) = options.step {
        graph = graph.around(evaluated.position(step)?);
    }
    let chosen = options.step.and_then(|step| graph.place(StepId(step)));
    print(&match options.output.notation() {
        Notation::Text => graph.to_string(),
        Notation::Json => json_text(&graph.to_json()),
        Notation::Dot => dependencies_dot(&graph),
        Notation::Svg => dependencies_picture(&graph, WIDTH, chosen).0.to_svg(),
    })
}
