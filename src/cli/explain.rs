//! `palimpsest explain`

use anyhow::Result;
use clap::Args;

use super::console::print;
use super::input::{Input, Setup};
use super::options::{Notation, Output};
use crate::explain::Explanation;
use crate::format::json_text;
use crate::picture::{Ink, Picture, trees_dot, trees_picture};
use crate::wording::capitalized;

#[derive(Debug, Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: Input,
    /// The id of the step
    #[arg(long, value_name = "ID")]
    step: u32,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(options: &Options, setup: &Setup) -> Result<()> {
    let evaluated = options.input.open(setup)?;
    let explanation = Explanation::new(&evaluated.evaluation, evaluated.position(options.step)?);
    print(&match options.output.notation() {
        Notation::Text => explanation.to_string(),
        Notation::Json => json_text(&explanation.to_json()),
        Notation::Dot => trees_dot(&explanation),
        Notation::Svg => {
            let mut picture = Picture::default();
            picture.heading(&explanation.heading(), 17.0);
            if let Some(message) = &explanation.message {
                picture.paragraph(&format!("{}.", capitalized(message)), 72, Ink::Bad);
            }
            picture.append(trees_picture(&explanation, None), 14.0);
            picture.to_svg()
        }
    })
}
