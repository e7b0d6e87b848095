//! Writing a model or its history, in the format that the file's name asks for.

use std::path::Path;

use super::error::{FormatError, Read};
use super::{gltf, jerboa, obj, off, ply, save, stl, write_atomically};
use crate::gmap::GMap;
use crate::history::{Evaluation, Specification};
use crate::mesh::{Polygons, Surface};
use crate::wording::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Export {
    Obj,
    Gltf,
    Stl,
    Ply,
    Off,
    Jba,
    Jerboa,
    Native,
}

impl Export {
    /// Each format with its extension and what people call it.
    pub const ALL: [(Self, &str, &str); 8] = [
        (Self::Obj, "obj", "Wavefront OBJ"),
        (Self::Gltf, "glb", "Binary glTF"),
        (Self::Stl, "stl", "STL"),
        (Self::Ply, "ply", "PLY"),
        (Self::Off, "off", "OFF"),
        (Self::Jba, "jba", "Jerboa model"),
        (Self::Jerboa, "jerboa.json", "Jerboa specification"),
        (Self::Native, "json", "Palimpsest specification"),
    ];

    pub fn of_path(path: &Path) -> Read<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let found =
            Self::ALL.iter().find(|(_, extension, _)| name.ends_with(&format!(".{extension}")));
        found.map(|&(format, ..)| format).ok_or_else(|| {
            let known = Self::ALL.map(|(_, extension, _)| format!(".{extension}")).join(", ");
            FormatError::new(format!("the extension picks the format; use one of {known}"))
                .in_file(path)
        })
    }

    pub fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub fn extension(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Writes `map`, which is `evaluation`'s at some step, and returns warnings.
    pub fn write(
        self,
        path: &Path,
        (specification, evaluation, map): (&Specification, &Evaluation, &GMap),
        has_inner_faces: bool,
    ) -> Read<Vec<String>> {
        let mut warnings = Vec::new();
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut surface = |has_only_triangles| -> Read<Polygons> {
            let refusal = |why| Err(FormatError::new(why).in_file(path));
            if map.dimension() < 2 {
                return refusal("a map of dimension 1 or less has no faces to write");
            }
            let (polygons, open) = Surface { has_inner_faces, has_only_triangles }.of(map);
            warnings.extend(
                (open > 0)
                    .then(|| format!("{} whose edges do not close left out", count(open, "face"))),
            );
            if polygons.corners.is_empty() {
                refusal("the model has no faces to write")
            } else {
                Ok(polygons)
            }
        };
        let bytes = match self {
            Self::Obj => {
                // Readers part the name of a material file at spaces, and end it at `#`.
                let name = title.replace(|c: char| !c.is_alphanumeric() && !"-.".contains(c), "_")
                    + ".mtl";
                let (text, materials) = obj::write(&surface(false)?, &title, &name);
                materials.into_iter().try_for_each(|text| {
                    write_atomically(&path.with_file_name(&name), text.as_bytes())
                })?;
                text.into_bytes()
            }
            Self::Gltf => gltf::write(&surface(true)?, &title),
            Self::Stl => stl::write(&surface(true)?),
            Self::Ply => ply::write(&surface(false)?),
            Self::Off => off::write(&surface(false)?).into_bytes(),
            Self::Jba => jerboa::write_model(map).into_bytes(),
            Self::Jerboa => jerboa::write(specification, evaluation, &mut warnings).into_bytes(),
            Self::Native => return save(path, specification).map(|()| warnings),
        };
        write_atomically(path, &bytes).map(|()| warnings)
    }
}
