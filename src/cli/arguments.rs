//! The commands.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::input::Setup;
use super::{eval, events, explain, export, hypotheses, rules, upgrade};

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
    /// Move steps to the current edition of the library, and report what that changes
    Upgrade(upgrade::Options),
    /// List, show, check, infer and import rules
    #[command(subcommand)]
    Rules(rules::Command),
}
