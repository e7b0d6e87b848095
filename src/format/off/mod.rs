//! The Object File Format, in text and binary, with the colours of faces and vertices.

mod binary;
mod keyword;
mod text;

use std::fmt::Write;

pub(super) use self::keyword::Keyword;
use super::error::Read;
use super::lines::spaced;
use super::raw_mesh::RawMesh;
use crate::gmap::Color;
use crate::mesh::Polygons;

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Read<RawMesh> {
    match binary::split(bytes) {
        Some((keyword, body)) => binary::read(keyword, body),
        None => text::read(&super::text::decode(bytes, warnings)?),
    }
}

/// The `remark` becomes a comment. That comes last, where every reader bears one.
pub(super) fn write(polygons: &Polygons, remark: Option<&str>) -> String {
    let mut text = format!("OFF\n{} {} 0\n", polygons.vertices.len(), polygons.faces().len());
    for [x, y, z] in &polygons.vertices {
        _ = writeln!(text, "{x} {y} {z}");
    }
    for (corners, color) in polygons.faces() {
        let color = color.map(|Color(channels)| format!(" {}", spaced(channels)));
        _ = writeln!(text, "{} {}{}", corners.len(), spaced(corners), color.unwrap_or_default());
    }
    if let Some(remark) = remark {
        _ = writeln!(text, "# {remark}");
    }
    text
}
