//! A reference's file as a history of its own. The closed outlines of a drawing become faces.

use std::path::Path;
use std::sync::Arc;

use super::source::{Keeping, Kind, source_of};
use crate::format::error::Read;
use crate::format::file_name;
use crate::history::Specification;
use crate::mesh::Scale;
use crate::naming::StepId;
use crate::reference::{Placed, Pose, ReferenceFile};
use crate::wording::count;

/// Nothing if the file is of another kind. `unit` takes the place of the one that it seems to have.
pub(in crate::format) fn open_directly(
    bytes: &[u8],
    path: &Path,
    unit: Option<Scale>,
    warnings: &mut Vec<String>,
) -> Read<Option<Specification>> {
    if Kind::of(bytes, path).is_none() {
        return Ok(None);
    }
    let mut file = ReferenceFile::new(source_of(bytes.to_vec(), path, Keeping::IfSmall)?);
    file.unit = unit.map_or(file.unit, Scale::factor);
    let mut specification = Specification::default();
    warnings.extend(specification.receive(&mut file));

    let file = Arc::new(file);
    let placed = Placed::new(StepId(0), &file, Pose::default(), &specification.site);
    if let Some(placed) = placed.filter(|placed| placed.content.linework().is_some()) {
        let areas = placed.areas();
        warnings.push(format!("made {} of the closed outlines", count(areas.areas.len(), "face")));
        warnings.extend(areas.report());
        if !areas.areas.is_empty() {
            specification.import(0, &file_name(path), Arc::new(areas.model()?));
        }
    }
    specification.add_reference(specification.len(), file);
    Ok(Some(specification))
}
