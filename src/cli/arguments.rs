//! The commands, and the options that several of them share.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::input::Setup;
use super::{eval, events, explain, export, hypotheses, rules};
use crate::gmap::OrbitType;

/// A 3D modeler whose history can be rewritten. Without a command, it opens the window.
#[derive(Debug, Parser)]
#[command(name = "palimpsest", version)]
pub(super) struct Arguments {
    /// The file to open in the window
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub setup: Setup,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Evaluate a history and report on its model and steps
    Eval(eval::Options),
    /// Show the history records and matching trees of a step
    Explain(explain::Options),
    /// Show the event log of a step
    Events(events::Options),
    /// Write the model or the specification to a file
    Export(export::Options),
    /// List the hypotheses of a specification
    Hypotheses(hypotheses::Options),
    /// List, show, check and import rules
    #[command(subcommand)]
    Rules(rules::Command),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Notation {
    Text,
    Json,
    Dot,
    Svg,
}

#[derive(Debug, Args)]
pub(super) struct Output {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    format: Notation,
    /// Short for `--format json`
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Output {
    pub fn notation(&self) -> Notation {
        if self.json { Notation::Json } else { self.format }
    }
}

/// Reads `0,1`, `<0,1>` or `<>`.
pub(super) fn orbit_type(text: &str) -> Result<OrbitType, String> {
    OrbitType::parse(text).ok_or_else(|| "write link labels, such as 0,1,3".into())
}

/// The chosen orbit types, or else all of them.
pub(super) fn orbit_types(chosen: &[OrbitType], dimension: u8) -> anyhow::Result<Vec<OrbitType>> {
    if let Some(odd) = chosen.iter().find(|odd| odd.labels().any(|label| label > dimension)) {
        anyhow::bail!("{odd} does not exist in dimension {dimension}; use 0 to {dimension}");
    }
    Ok(if chosen.is_empty() { OrbitType::all(dimension).collect() } else { chosen.to_vec() })
}
