//! The Polygon File Format, in text and binary, with the colours of faces and vertices.

mod elements;
mod fields;
mod header;
mod values;

use self::header::{Encoding, Header};
use self::values::Values;
use super::binary::Bytes;
use super::error::Read;
use super::lines::{Layout, Words};
use super::raw_mesh::RawMesh;
use super::text;
use crate::gmap::Color;
use crate::mesh::Polygons;

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Read<RawMesh> {
    if let Some(end) = header::end(bytes) {
        // Only comments and names can be in another encoding, and neither is kept.
        let header = Header::read(&text::glimpse(&bytes[..end]))?;
        if let Encoding::Binary { is_big_endian } = header.encoding {
            let body = Bytes::new(&bytes[end..], is_big_endian);
            return elements::read(&header, Values::Binary(body));
        }
    }
    let text = text::decode(bytes, warnings)?;
    let (header, body) = text.split_at(header::end(text.as_bytes()).unwrap_or(text.len()));
    let (header, words) = (Header::read(header)?, Words::new(body, header.lines().count()));
    // The specification gives line breaks no meaning, but they can save a file that has more values
    // than its header says.
    let read_as = |layout| elements::read(&header, Values::Text(words.clone(), layout));
    read_as(Layout::Free).or_else(|_| read_as(Layout::OnePerLine))
}

/// Whether the beginning of a file is the header of a point cloud.
pub(super) fn has_only_points(opening: &[u8]) -> bool {
    let text = header::end(opening).map(|end| text::glimpse(&opening[..end]));
    let header =
        text.filter(|text| text.starts_with("ply")).and_then(|text| Header::read(&text).ok());
    header.is_some_and(|header| !header.elements.iter().any(elements::gives_faces))
}

/// Binary, with coordinates in double precision. The `remark` becomes a comment.
pub(super) fn write(polygons: &Polygons, remark: Option<&str>) -> Vec<u8> {
    let has_colors = polygons.has_colors();
    let is_small = polygons.faces().all(|(corners, _)| corners.len() <= 255);
    let mut header = vec!["ply".to_owned(), "format binary_little_endian 1.0".to_owned()];
    header.extend(remark.map(|remark| format!("comment {remark}")));
    header.push(format!("element vertex {}", polygons.vertices.len()));
    header.extend(["x", "y", "z"].map(|axis| format!("property double {axis}")));
    header.push(format!("element face {}", polygons.faces().len()));
    let (length_type, length_size) = if is_small { ("uchar", 1) } else { ("int", 4) };
    header.push(format!("property list {length_type} int vertex_indices"));
    if has_colors {
        header.extend(["red", "green", "blue"].map(|channel| format!("property uchar {channel}")));
    }
    header.push("end_header\n".to_owned());

    let mut bytes = header.join("\n").into_bytes();
    bytes.extend(polygons.vertices.iter().flatten().flat_map(|axis| axis.to_le_bytes()));
    for (corners, color) in polygons.faces() {
        bytes.extend(&(corners.len() as u32).to_le_bytes()[..length_size]);
        bytes.extend(corners.iter().flat_map(|corner| corner.to_le_bytes()));
        if has_colors {
            bytes.extend(color.unwrap_or(Color::PLAIN).0);
        }
    }
    bytes
}
