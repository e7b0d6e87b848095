//! Telling models from specifications and from each other, by content first and then by name.

use std::path::Path;

use super::error::{FormatError, Read};
use super::lines::lines;
use super::{disk, jerboa, obj, off, ply, stl, text};
use crate::mesh::Model;

/// Enough of a file to see past any ordinary comment at its top.
const OPENING: usize = 1 << 16;

/// Reads a model. Gives nothing if the bytes are not one, and so may be a specification.
pub(super) fn model(bytes: &[u8], path: &Path, warnings: &mut Vec<String>) -> Read<Option<Model>> {
    let opening = text::glimpse(&bytes[..bytes.len().min(OPENING)]).to_lowercase();
    let first = lines(&opening).next().map(|line| line.statement().0).unwrap_or_default();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let kind = match first.as_str() {
        _ if stl::announced(bytes).is_some_and(|(_, is_exact)| is_exact) => "stl",
        json if json.starts_with(['{', '[']) || json.starts_with("/*") => return Ok(None),
        "jerboa" => "jba",
        "ply" => "ply",
        "solid" => "stl",
        "off" | "coff" | "noff" | "cnoff" | "stoff" => "off",
        "v" | "vt" | "vn" | "o" | "g" | "mtllib" => "obj",
        gltf if gltf.starts_with("gltf") => {
            return Err(FormatError::new("glTF can be written but not read"));
        }
        _ => &extension,
    };
    let polygons = match kind {
        "jba" if first == "jerboa" => {
            return jerboa::read_model(&text::decode(bytes, warnings)?, warnings).map(Some);
        }
        "jba" => return Err(FormatError::new("a Jerboa model begins with `Jerboa`").at_line(1)),
        "obj" => obj::read(&text::decode(bytes, warnings)?, |name| sibling(path, name), warnings)?,
        "off" => off::read(&text::decode(bytes, warnings)?)?,
        "ply" => ply::read(bytes, warnings)?,
        "stl" => stl::read(bytes, warnings)?,
        _ => return Ok(None),
    };
    let (model, report) = Model::sewn(polygons).map_err(FormatError::new)?;
    warnings.extend(report);
    Ok(Some(model))
}

/// A mesh from someone else may only point at plain files in its own folder or below.
fn sibling(path: &Path, name: &str) -> Result<String, String> {
    let name = name.replace('\\', "/");
    let (name, folder) = (Path::new(&name), path.parent().unwrap_or(Path::new("")));
    let leaves = name.components().any(|part| {
        !matches!(part, std::path::Component::Normal(_) | std::path::Component::CurDir)
    });
    let path =
        folder.join(if leaves { Path::new(name.file_name().unwrap_or_default()) } else { name });
    if !path.is_file() {
        return Err("there is no such file beside the mesh".into());
    }
    disk::read(&path)
        .and_then(|bytes| text::decode(&bytes, &mut Vec::new()))
        .map_err(|error| error.to_string())
}
