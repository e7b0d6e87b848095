//! The command line. Results go to standard output, and warnings and errors to standard error.

mod arguments;
mod console;
mod dependencies;
mod draw;
mod eval;
mod events;
mod explain;
mod export;
mod file_names;
mod hypotheses;
mod infer;
mod input;
mod measure;
mod options;
mod reference;
mod report;
mod rules;
mod upgrade;
mod view_options;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use self::arguments::{Arguments, Command};
use self::input::Setup;
use crate::wording::printable;

/// The whole program.
pub fn run() -> ExitCode {
    match dispatch(Arguments::parse()) {
        Ok(code) => code,
        Err(error) => {
            let lines: Vec<_> = format!("{error:#}").lines().map(printable).collect();
            _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
            ExitCode::FAILURE
        }
    }
}

fn dispatch(Arguments { file, setup, command }: Arguments) -> Result<ExitCode> {
    match command {
        None => window(file, &setup)?,
        Some(Command::Eval(options)) => return eval::run(&options, &setup),
        Some(Command::Explain(options)) => explain::run(&options, &setup)?,
        Some(Command::Events(options)) => events::run(&options, &setup)?,
        Some(Command::Dependencies(options)) => dependencies::run(&options, &setup)?,
        Some(Command::Export(options)) => export::run(&options, &setup)?,
        Some(Command::Draw(options)) => draw::run(&options, &setup)?,
        Some(Command::Measure(options)) => measure::run(&options, &setup)?,
        Some(Command::Report(options)) => report::run(&options, &setup)?,
        Some(Command::Hypotheses(options)) => hypotheses::run(&options, &setup)?,
        Some(Command::Upgrade(options)) => upgrade::run(&options, &setup)?,
        Some(Command::Reference(command)) => reference::run(&command, &setup)?,
        Some(Command::Rules(command)) => rules::run(&command, &setup)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// What to suggest where the window cannot open.
const WITHOUT_WINDOW: &str = "These commands need no window: eval, explain, events, export, draw, measure, report, hypotheses, upgrade, dependencies, reference, rules. See `palimpsest --help`.";

#[cfg(feature = "gui")]
fn window(file: Option<PathBuf>, setup: &Setup) -> Result<()> {
    // The window gets by without a faulty rule file, but a mistyped folder should stop it here.
    if let Some(missing) = setup.rules.iter().find(|folder| !folder.exists()) {
        anyhow::bail!("{}: there is no such folder", missing.display());
    }
    let launch = crate::gui::Launch {
        file,
        rule_folders: setup.rules.clone(),
        dart_limit: Some(setup.dart_limit),
    };
    crate::gui::run(launch).map_err(|error| anyhow::anyhow!("{error}.\n{WITHOUT_WINDOW}"))
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<PathBuf>, _: &Setup) -> Result<()> {
    anyhow::bail!("this program was built without the `gui` feature.\n{WITHOUT_WINDOW}")
}
