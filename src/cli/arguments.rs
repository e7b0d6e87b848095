//! The commands.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::input::Setup;
use super::{
    dependencies, draw, eval, events, explain, export, hypotheses, measure, reference, report,
    rules, upgrade,
};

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
    /// Tell how a step finds its targets, or show its history records and matching trees
    Explain(explain::Options),
    /// Show the event log of a step
    Events(events::Options),
    /// Show which steps depend on which
    Dependencies(dependencies::Options),
    /// Write the model or the specification to a file
    Export(export::Options),
    /// Draw a plan, a section, an elevation or an axonometric view as SVG, PDF or DXF
    Draw(Box<draw::Options>),
    /// Give volumes and areas by object, phase and certainty, and the floors of rooms
    Measure(measure::Options),
    /// Write a web page with the views, quantities and evidence of each hypothesis
    Report(report::Options),
    /// List the hypotheses of a specification
    Hypotheses(hypotheses::Options),
    /// Move steps to the current edition of the library, and report what that changes
    Upgrade(upgrade::Options),
    /// Add and list the plans, images and scans that are shown with a model, and set its site
    #[command(subcommand)]
    Reference(reference::Command),
    /// List, show, check, infer and import rules
    #[command(subcommand)]
    Rules(rules::Command),
}
