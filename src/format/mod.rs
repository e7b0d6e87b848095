//! Files. A reader takes bytes and gives a whole result or an error with the line; it changes
//! nothing else. `docs/formats.md` describes each format.

mod disk;
mod error;
mod export;
mod gltf;
mod import;
mod jerboa;
mod json;
mod lines;
mod native;
mod obj;
mod off;
mod ply;
mod stl;
mod text;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use disk::{read_rules, write_atomically};
pub use error::FormatError;
pub(crate) use export::Export;
pub(crate) use json::to_text as json_text;
pub(crate) use native::value as json_value;

use crate::history::{Evaluation, Specification};
use crate::mesh::Model;
use crate::rule::Library;

/// What reading a file gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The history.
    pub specification: Specification,
    /// What was guessed or left out, and what was done to a mesh.
    pub warnings: Vec<String>,
    /// Whether the file is in our own format, so that saving over it loses nothing.
    pub(crate) is_native: bool,
    /// How long the replays took that made the names.
    pub(crate) naming_time: Duration,
}

/// Reads a specification, ours or Jerboa's, or a mesh as a history of one step. Jerboa's has to be
/// replayed to complete its names, which is done in `evaluation`: updating that to the result
/// afterwards repeats no work.
pub fn read(bytes: &[u8], evaluation: &mut Evaluation) -> Result<Opened, FormatError> {
    read_named(bytes, Path::new(""), evaluation)
}

fn read_named(
    bytes: &[u8],
    path: &Path,
    evaluation: &mut Evaluation,
) -> Result<Opened, FormatError> {
    let mut warnings = Vec::new();
    if let Some(model) = import::model(bytes, path, &mut warnings)? {
        let specification = Specification::of_mesh(&file_name(path), Arc::new(model));
        return Ok(Opened {
            specification,
            warnings,
            is_native: false,
            naming_time: Duration::ZERO,
        });
    }
    let text = text::decode(bytes, &mut warnings)?;
    let root = json::parse(&text, &mut warnings)?;
    let root = json::Node::root(&text, &root);
    let is_native = !root.is_array();
    let (specification, naming_time) = if is_native {
        (native::read(root)?, Duration::ZERO)
    } else {
        let entries = jerboa::entries(root, &mut warnings)?;
        let start = Instant::now();
        (jerboa::replay(&entries, evaluation, &mut warnings), start.elapsed())
    };
    Ok(Opened { specification, warnings, is_native, naming_time })
}

/// [`read`] from a file.
pub fn open(path: &Path, evaluation: &mut Evaluation) -> Result<Opened, FormatError> {
    disk::read(path)
        .and_then(|bytes| read_named(&bytes, path, evaluation))
        .map_err(|error| error.in_file(path))
}

/// Reads a mesh, and tells what was done to it.
pub(crate) fn open_model(path: &Path) -> Result<(Model, Vec<String>), FormatError> {
    let mut warnings = Vec::new();
    let no_mesh = || {
        FormatError::new("this is no mesh: OBJ, OFF, PLY, STL and Jerboa models can be imported")
    };
    let model = disk::read(path)
        .and_then(|bytes| import::model(&bytes, path, &mut warnings)?.ok_or_else(no_mesh));
    Ok((model.map_err(|error| error.in_file(path))?, warnings))
}

/// Translates the rules of a Jerboa library, under names that `known` does not have.
pub(crate) fn translate_library(
    path: &Path,
    known: &Library,
    warnings: &mut Vec<String>,
) -> Result<Vec<jerboa::Translated>, FormatError> {
    let text = disk::read(path).and_then(|bytes| text::decode(&bytes, warnings));
    text.and_then(|text| jerboa::translate(&text, known)).map_err(|error| error.in_file(path))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A single-precision number as the short decimal that it stands for: 0.1, not 0.10000000149.
fn widened(number: f32) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}

/// A specification in our own format.
pub fn write(specification: &Specification) -> String {
    native::write(specification)
}

/// [`write()`] to a file. If that fails, the file is as it was.
pub fn save(path: &Path, specification: &Specification) -> Result<(), FormatError> {
    let unwritable = specification.steps().find_map(|step| {
        let (name, _) = step.arguments().iter().find(|(_, value)| !value.is_finite())?;
        Some(format!("cannot be saved: `{name}` of step {} is not finite", step.id()))
    });
    match unwritable {
        Some(message) => Err(FormatError::new(message).in_file(path)),
        None => write_atomically(path, write(specification).as_bytes()),
    }
}
