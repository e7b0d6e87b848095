//! Writing a model or its history, in the format that the file's name asks for.

use std::path::Path;

use glam::DVec3;

use super::disk::Batch;
use super::error::{FormatError, Read};
use super::options::ExportOptions;
use super::outgoing::{Abilities, Outgoing};
use super::{gltf, jerboa, obj, off, ply, stl};
use crate::gmap::{COLOR, GMap, POSITION};
use crate::history::{Evaluation, Specification};
use crate::mesh::UpAxis;
use crate::objects::Inventory;

/// What there is to export.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub specification: &'a Specification,
    pub evaluation: &'a Evaluation,
    /// The evaluation's map at some step.
    pub map: &'a GMap,
}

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

    /// Whether the format holds coordinates, rather than the steps that lead to them.
    pub fn is_model(self) -> bool {
        !matches!(self, Self::Jerboa | Self::Native)
    }

    /// Whether the format leaves a choice between polygons and triangles.
    pub fn has_polygons(self) -> bool {
        matches!(self, Self::Obj | Self::Off | Self::Ply)
    }

    /// Writes the file, with its side files, and returns warnings. A failure changes nothing.
    pub fn write(
        self,
        path: &Path,
        subject: Subject<'_>,
        options: ExportOptions,
    ) -> Read<Vec<String>> {
        let mut batch = Batch::default();
        let warnings = self.add_to(&mut batch, path, subject, options)?;
        batch.commit()?;
        Ok(warnings)
    }

    /// [`Self::write`], as one of several that succeed or fail together.
    pub fn add_to(
        self,
        batch: &mut Batch,
        path: &Path,
        subject: Subject<'_>,
        options: ExportOptions,
    ) -> Read<Vec<String>> {
        let Subject { specification, evaluation, map } = subject;
        let mut warnings = self.omissions(map, options);
        let offset = if options.is_local { DVec3::ZERO } else { specification.site.offset() };
        let mut outgoing = |abilities| {
            Outgoing::new(map, offset, abilities, options, &mut warnings)
                .map_err(|error| error.in_file(path))
        };
        let bytes = match self {
            Self::Obj => {
                let mesh = outgoing(Abilities::OBJ)?;
                obj::write(&mesh.polygons, mesh.remark().as_deref(), path, batch)?;
                return Ok(warnings);
            }
            Self::Gltf => {
                let mesh = outgoing(Abilities::GLTF)?;
                let title = path.file_stem().unwrap_or_default().to_string_lossy();
                gltf::write(&mesh, &Inventory::read(evaluation, map), &title)
            }
            Self::Stl => {
                let mesh = outgoing(Abilities::STL)?;
                stl::write(&mesh.polygons, mesh.remark().as_deref())
            }
            Self::Ply => {
                let mesh = outgoing(Abilities::PLY)?;
                ply::write(&mesh.polygons, mesh.remark().as_deref())
            }
            Self::Off => {
                let mesh = outgoing(Abilities::OFF)?;
                off::write(&mesh.polygons, mesh.remark().as_deref()).into_bytes()
            }
            Self::Jba => placed_jerboa_model(map, offset, options)
                .map_err(|error| error.in_file(path))?
                .into_bytes(),
            Self::Jerboa => jerboa::write(specification, evaluation, &mut warnings).into_bytes(),
            Self::Native => super::savable_text(specification, path)
                .map_err(|error| error.in_file(path))?
                .into_bytes(),
        };
        batch.add(path, &bytes)?;
        Ok(warnings)
    }

    /// What this format makes nothing of, be it in the map or in the options.
    fn omissions(self, map: &GMap, options: ExportOptions) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.is_model() {
            if options != ExportOptions::default() {
                warnings.push(
                    "a specification holds steps, so the options for meshes do not apply".into(),
                );
            }
            return warnings;
        }
        if self == Self::Gltf && options.placement.up != UpAxis::Y {
            warnings
                .push("glTF has Y up by definition, so viewers will show the model turned".into());
        }
        for name in map.embeddings().map(|embedding| embedding.name()) {
            if name != POSITION && name != COLOR {
                warnings.push(format!("the embedding `{name}` is left out"));
            }
        }
        warnings
    }
}

fn placed_jerboa_model(map: &GMap, offset: DVec3, options: ExportOptions) -> Read<String> {
    let origin = options.origin.map_or(DVec3::ZERO, |origin| origin.0);
    let place = |position| DVec3::from(options.to_file(position, offset)) - origin;
    if map.darts().any(|dart| !place(map.position(dart)).is_finite()) {
        return Err(FormatError::new("the coordinates are too large for this format"));
    }
    Ok(jerboa::write_model(map, |position| place(position).into()))
}
