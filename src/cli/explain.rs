//! `palimpsest explain`

use anyhow::{Context, Result};
use clap::Args;

use super::console::print;
use super::input::{Input, Setup};
use super::options::{Notation, Output};
use crate::cancel::Cancel;
use crate::explain::{Detail, Explanation};
use crate::format::json_text;
use crate::picture::{Ink, Picture, explanation_picture, trees_dot};
use crate::wording::capitalized;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The id of the step
    #[arg(long, value_name = "ID")]
    step: u32,
    /// Show every step, and every call of a script
    #[arg(long, conflicts_with = "whole")]
    unfold: bool,
    /// Show every history record and matching tree, with their ids and darts
    #[arg(long)]
    whole: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let explanation = Explanation::new(&evaluated.evaluation, evaluated.position(options.step)?);
    let detail = match (options.whole, options.unfold) {
        (true, _) => Detail::Whole,
        (_, true) => Detail::Unfolded,
        _ => Detail::Story,
    };
    print(&match options.output.notation() {
        Notation::Text => explanation.to_text(detail),
        Notation::Json => json_text(&explanation.to_json()),
        Notation::Dot => trees_dot(&explanation, detail),
        Notation::Svg => {
            let drawn = explanation.with_thumbnails(&evaluated.evaluation, &Cancel::default());
            let explanation = drawn.context("the drawing was stopped")?;
            let mut picture = Picture::default();
            picture.heading(&explanation.heading(), 17.0);
            if let Some(message) = &explanation.message {
                picture.paragraph(&format!("{}.", capitalized(message)), 72, Ink::Bad);
            }
            picture.append(explanation_picture(&explanation, detail), 14.0);
            picture.to_svg()
        }
    })
}
