//! Files. A reader takes bytes and gives a whole result or an error with the line; it changes
//! nothing else. `docs/formats.md` describes each format.

mod binary;
mod disk;
mod error;
mod export;
mod gltf;
mod import;
mod jerboa;
mod json;
mod lines;
mod markup;
mod native;
mod obj;
mod off;
mod options;
mod origin;
mod outgoing;
mod ply;
pub(crate) mod quantities;
mod raw_mesh;
mod reference;
pub(crate) mod report;
mod shades;
mod sheet;
mod stl;
mod text;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(crate) use disk::{Batch, Digest, read_rules, write_atomically};
pub use error::FormatError;
pub(crate) use export::{Export, Subject};
pub(crate) use json::to_text as json_text;
pub(crate) use native::{points as json_points, site as json_site, value as json_value};
pub(crate) use options::{ExportOptions, ImportOptions};
pub(crate) use origin::Origin;
pub(crate) use reference::{
    EXTENSIONS as REFERENCE_EXTENSIONS, Keeping, is_only_a_reference, load_reference,
    read_reference,
};
pub(crate) use sheet::SheetFormat;

use crate::history::{Evaluation, Specification, complete_written_steps};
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
    /// Of the file, if it is in our own format, so that saving over it loses nothing.
    pub(crate) native_digest: Option<Digest>,
    /// How long the replays took that made the names.
    pub(crate) naming_time: Duration,
}

/// Reads a specification, ours or Jerboa's, or a mesh or a drawing as a history. Jerboa's has to be
/// replayed to complete its names, which is done in `evaluation`: updating that to the result
/// afterwards repeats no work.
pub fn read(bytes: &[u8], evaluation: &mut Evaluation) -> Result<Opened, FormatError> {
    read_named(bytes, Path::new(""), ImportOptions::default(), evaluation)
}

fn read_named(
    bytes: &[u8],
    path: &Path,
    options: ImportOptions,
    evaluation: &mut Evaluation,
) -> Result<Opened, FormatError> {
    let mut warnings = Vec::new();
    let mut imported = reference::open_directly(bytes, path, options.unit, &mut warnings)?;
    if imported.is_none()
        && let Some(kind) = import::Kind::of(bytes, path)?
    {
        let model = kind.read(bytes, path, options, &mut warnings)?;
        imported = Some(Specification::of_mesh(&file_name(path), Arc::new(model)));
    }
    if let Some(specification) = imported {
        return Ok(Opened {
            specification,
            warnings,
            native_digest: None,
            naming_time: Duration::ZERO,
        });
    }
    if options != ImportOptions::default() {
        warnings.push("this is a specification, so the options for meshes do not apply".into());
    }
    let text = text::decode(bytes, &mut warnings)?;
    let root = json::parse(&text, &mut warnings)?;
    let root = json::Node::root(&text, &root);
    let is_native = !root.is_array();
    let (specification, naming_time) = if is_native {
        let mut specification = reference::made_absolute(native::read(root)?, path);
        complete_written_steps(&mut specification, evaluation);
        (specification, Duration::ZERO)
    } else {
        let entries = jerboa::entries(root, evaluation.library(), &mut warnings)?;
        let start = Instant::now();
        (jerboa::replay(&entries, evaluation, &mut warnings), start.elapsed())
    };
    warnings.extend(reference::missing(&specification));
    let native_digest = is_native.then(|| Digest::of(bytes));
    Ok(Opened { specification, warnings, native_digest, naming_time })
}

/// [`read`] from a file.
pub fn open(path: &Path, evaluation: &mut Evaluation) -> Result<Opened, FormatError> {
    open_with(path, ImportOptions::default(), evaluation)
}

/// [`open`], with options for the case that the file is a mesh.
pub(crate) fn open_with(
    path: &Path,
    options: ImportOptions,
    evaluation: &mut Evaluation,
) -> Result<Opened, FormatError> {
    disk::read(path)
        .and_then(|bytes| read_named(&bytes, path, options, evaluation))
        .map_err(|error| error.in_file(path))
}

/// Reads a mesh, and tells what was done to it.
pub(crate) fn open_model(
    path: &Path,
    options: ImportOptions,
) -> Result<(Model, Vec<String>), FormatError> {
    let mut warnings = Vec::new();
    let no_mesh = || {
        FormatError::new("this is no mesh: OBJ, OFF, PLY, STL and Jerboa models can be imported")
    };
    let model = disk::read(path).and_then(|bytes| {
        let kind = import::Kind::of(&bytes, path)?.ok_or_else(no_mesh)?;
        kind.read(&bytes, path, options, &mut warnings)
    });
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

/// A specification in our own format.
pub fn write(specification: &Specification) -> String {
    native::write(specification)
}

/// [`write()`] to a file. If that fails, the file is as it was.
pub fn save(path: &Path, specification: &Specification) -> Result<(), FormatError> {
    save_with_digest(path, specification).map(drop)
}

/// [`save`], which tells what the file now holds.
pub(crate) fn save_with_digest(
    path: &Path,
    specification: &Specification,
) -> Result<Digest, FormatError> {
    let text = savable_text(specification, path).map_err(|error| error.in_file(path))?;
    write_atomically(path, text.as_bytes())?;
    Ok(Digest::of(text.as_bytes()))
}

/// [`write()`] with links that count from `path`, unless the result could not be read again.
fn savable_text(specification: &Specification, path: &Path) -> Result<String, FormatError> {
    let unwritable = specification.steps().find_map(|step| {
        let (name, _) = step.arguments().iter().find(|(_, value)| !value.is_finite())?;
        Some(format!("cannot be saved: `{name}` of step {} is not finite", step.id()))
    });
    match unwritable {
        Some(message) => Err(FormatError::new(message)),
        None => Ok(write(&reference::made_relative(specification, path))),
    }
}
