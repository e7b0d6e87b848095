//! `palimpsest report`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::console::warn;
use super::input::{Evaluated, Setup};
use crate::cancel::Cancel;
use crate::format::{ImportOptions, report, write_atomically};

#[derive(Debug, Args)]
pub(super) struct Options {
    /// A specification
    file: PathBuf,
    /// The .html file to write
    #[arg(short, long)]
    output: PathBuf,
    /// The title of the page [default: the name of the specification]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
}

pub(super) fn run(Options { file, output, title }: &Options, setup: &Setup) -> Result<()> {
    let extension = output.extension().unwrap_or_default();
    if !["html", "htm"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        bail!("{}: a report is a web page; use the extension .html", output.display());
    }
    let Evaluated { specification, mut evaluation, .. } =
        Evaluated::read(file, ImportOptions::default(), setup)?;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let title = title.as_deref().unwrap_or(&stem);
    let (page, warnings) =
        report::write(title, &specification, &mut evaluation, &Cancel::default());
    write_atomically(output, page.as_bytes())?;
    warn(&warnings);
    Ok(())
}
