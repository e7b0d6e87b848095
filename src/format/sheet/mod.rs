//! Writing a sheet, in the format that the file's name asks for.

mod dxf;
mod pdf;
pub(super) mod svg;

use std::path::Path;

use super::error::{FormatError, Read};
use crate::sheet::Sheet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SheetFormat {
    Svg,
    Pdf,
    Dxf,
}

impl SheetFormat {
    pub const ALL: [Self; 3] = [Self::Svg, Self::Pdf, Self::Dxf];

    pub fn of_path(path: &Path) -> Read<Self> {
        let extension = path.extension().unwrap_or_default();
        let found = Self::ALL.into_iter().find(|it| extension.eq_ignore_ascii_case(it.extension()));
        found.ok_or_else(|| {
            FormatError::new("the extension picks the format; use .svg, .pdf or .dxf").in_file(path)
        })
    }

    pub fn extension(self) -> &'static str {
        ["svg", "pdf", "dxf"][self as usize]
    }

    pub fn bytes(self, sheet: &Sheet, warnings: &mut Vec<String>) -> Read<Vec<u8>> {
        match self {
            Self::Svg => Ok(svg::file(sheet).into_bytes()),
            Self::Pdf => pdf::write(sheet, warnings),
            Self::Dxf => Ok(dxf::write(sheet).into_bytes()),
        }
    }
}
