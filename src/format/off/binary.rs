//! Geomview's binary OFF: after the keyword's line, 32-bit numbers with the greatest byte first.

use super::keyword::Keyword;
use crate::format::binary::Bytes;
use crate::format::error::Read;
use crate::format::lines::{truncated, without_comment};
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::{Depth, Shade};

/// The keyword and what follows its line, if the file is binary.
pub(super) fn split(bytes: &[u8]) -> Option<(Keyword, &[u8])> {
    let mut end = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        end += line.len();
        let text = String::from_utf8_lossy(line);
        let mut words = without_comment(&text).split_whitespace();
        if let Some(first) = words.next() {
            let (keyword, _) = Keyword::parse(first)?;
            return words.next()?.eq_ignore_ascii_case("binary").then(|| (keyword, &bytes[end..]));
        }
    }
    None
}

pub(super) fn read(keyword: Keyword, body: &[u8]) -> Read<RawMesh> {
    let cut_short = || truncated("all that its header announces");
    let mut bytes = Bytes::new(body, true);
    let dimension = if keyword.has_dimension { bytes.whole().ok_or_else(cut_short)? } else { 3 };
    let coordinates = keyword.coordinates(dimension)?;
    records(keyword, coordinates, &mut bytes).ok_or_else(cut_short)
}

fn records(keyword: Keyword, coordinates: usize, bytes: &mut Bytes<'_>) -> Option<RawMesh> {
    let mut mesh = RawMesh::default();
    mesh.is_single_precision = true;
    keyword.tell_omissions(&mut mesh);
    let (vertices, faces, _edges) = (bytes.whole()?, bytes.whole()?, bytes.whole()?);
    let singles = |bytes: &mut Bytes<'_>, count: usize| -> Option<Vec<f64>> {
        (0..count).map(|_| bytes.single()).collect()
    };
    let shade = |channels: Vec<f64>| Shade::new(*channels.first_chunk()?, Depth::Share);
    for vertex in 0..vertices as usize {
        mesh.vertices.push(keyword.position(&singles(bytes, coordinates)?));
        singles(bytes, if keyword.has_normal { 3 } else { 0 })?;
        mesh.vertex_shades
            .set(vertex, shade(singles(bytes, if keyword.has_color { 4 } else { 0 })?));
        singles(bytes, if keyword.has_texture { 2 } else { 0 })?;
    }
    for _ in 0..faces {
        let corners: Vec<_> = (0..bytes.whole()?).map(|_| bytes.whole()).collect::<Option<_>>()?;
        let channels = bytes.whole()?;
        mesh.add_face(&corners, shade(singles(bytes, channels as usize)?));
    }
    Some(mesh)
}
