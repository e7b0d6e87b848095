//! What a file is asked for, and the dialog that suits it.

use std::path::PathBuf;

use crate::document::Publication;
use crate::format::{Export, REFERENCE_EXTENSIONS};
use crate::gui::dialogs::FileDialog;
use crate::gui::intent::Intent;
use crate::gui::viewport::Photographer;
use crate::naming::StepId;

#[derive(Clone)]
pub(in crate::gui) enum FilePurpose {
    Open,
    Import,
    /// A new one, or another file for that of a step.
    Reference(Option<StepId>),
    /// With what to do once the work is saved.
    Save(Option<Intent>),
    Export(Export),
    Publish(Publication),
    Picture(Photographer),
}

impl FilePurpose {
    /// `stem` is the name that is offered for a file to be written.
    pub(super) fn dialog(&self, folder: PathBuf, stem: &str) -> FileDialog {
        let (title, extensions): (_, &[&str]) = match self {
            Self::Open => ("Open", &["json", "dxf", "geojson", "jba", "obj", "off", "ply", "stl"]),
            Self::Import => ("Import", &["jba", "obj", "off", "ply", "stl"]),
            Self::Reference(None) => ("Add", REFERENCE_EXTENSIONS),
            Self::Reference(Some(_)) => ("Choose", REFERENCE_EXTENSIONS),
            Self::Save(_) => ("Save", &["json"]),
            Self::Export(format) => ("Export", &[format.extension()]),
            Self::Publish(publication) => ("Export", &[publication.extension()]),
            Self::Picture(_) => ("Save", &["png"]),
        };
        let name = match self {
            Self::Open | Self::Import | Self::Reference(_) => None,
            Self::Publish(Publication::Sheet(view, _)) => {
                let name = view.name.replace(|letter: char| !letter.is_alphanumeric(), "-");
                Some(format!("{stem}-{name}.{}", extensions[0]))
            }
            _ => Some(format!("{stem}.{}", extensions[0])),
        };
        FileDialog::new(title, folder, name, extensions)
    }
}
