//! Telling models from specifications and from each other, by content first and then by name.

use std::path::Path;

use super::error::{FormatError, Read};
use super::lines::lines;
use super::options::ImportOptions;
use super::raw_mesh::RawMesh;
use super::{jerboa, obj, off, ply, stl, text};
use crate::mesh::Model;

/// Enough of a file to see past any ordinary comment at its top.
const OPENING: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Obj,
    Off,
    Ply,
    Stl,
    Jba,
}

impl Kind {
    /// Nothing if the bytes are no model, and so may be a specification.
    pub fn of(bytes: &[u8], path: &Path) -> Read<Option<Self>> {
        if bytes.is_empty() {
            return Err(FormatError::new("the file is empty"));
        }
        let opening = &bytes[..bytes.len().min(OPENING)];
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let text = text::glimpse(opening);
        let first = lines(&text).next().map(|line| line.statement().0).unwrap_or_default();
        // The header of a binary STL file may say anything.
        let is_binary_stl = extension == "stl" && text.contains('\0') && first != "ply";
        Ok(Some(match first.as_str() {
            _ if stl::has_binary_length(bytes) => Self::Stl,
            gltf if gltf.starts_with("gltf") => {
                return Err(FormatError::new("glTF can be written but not read"));
            }
            _ if is_binary_stl => Self::Stl,
            json if json.starts_with(['{', '[']) || json.starts_with("/*") => return Ok(None),
            "jerboa" => Self::Jba,
            "ply" => Self::Ply,
            word if stl::begins_text(word) => Self::Stl,
            word if off::Keyword::parse(word).is_some() => Self::Off,
            word if obj::is_keyword(word) => Self::Obj,
            _ => match extension.as_str() {
                "obj" => Self::Obj,
                "off" => Self::Off,
                "ply" => Self::Ply,
                "stl" => Self::Stl,
                "jba" => {
                    return Err(FormatError::new("a Jerboa model begins with `Jerboa`").at_line(1));
                }
                _ => return Ok(None),
            },
        }))
    }

    pub fn read(
        self,
        bytes: &[u8],
        path: &Path,
        options: ImportOptions,
        warnings: &mut Vec<String>,
    ) -> Read<Model> {
        if self == Self::Jba {
            let text = text::decode(bytes, warnings)?;
            return jerboa::read_model(&text, options.placement, warnings);
        }
        self.read_polygons(bytes, path, warnings)?.into_model(options, warnings)
    }

    /// The vertices and faces as the file has them.
    pub fn read_polygons(
        self,
        bytes: &[u8],
        path: &Path,
        warnings: &mut Vec<String>,
    ) -> Read<RawMesh> {
        match self {
            Self::Obj => obj::read(&text::decode(bytes, warnings)?, path),
            Self::Off => off::read(bytes, warnings),
            Self::Ply => ply::read(bytes, warnings),
            Self::Stl => stl::read(bytes, warnings),
            Self::Jba => Err(FormatError::new("a Jerboa model can only be imported")),
        }
    }
}
