//! The options that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::gmap::OrbitType;
use crate::mesh::UpAxis;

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

/// Reads `x`, `y` or `z`.
pub(super) fn up_axis(text: &str) -> Result<UpAxis, &'static str> {
    match text.trim().to_lowercase().as_str() {
        "x" => Ok(UpAxis::X),
        "y" => Ok(UpAxis::Y),
        "z" => Ok(UpAxis::Z),
        _ => Err("write x, y or z"),
    }
}

/// Any other extension would promise another format than the one that is written.
pub(super) fn specification_path(text: &str) -> Result<PathBuf, &'static str> {
    let name = text.to_lowercase();
    if !name.ends_with(".json") || name.ends_with(".jerboa.json") {
        return Err("the result is written in our own format, to a file such as new.json");
    }
    Ok(text.into())
}
