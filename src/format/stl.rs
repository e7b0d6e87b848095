//! STL, in text and binary. It repeats each vertex for every triangle, so equal ones are welded.

use std::io::Cursor;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::error::{FormatError, Read};
use super::lines::{lines, truncated};
use super::{text, widened};
use crate::mesh::Polygons;

const HEADER: usize = 84;
const TRIANGLE: usize = 50;

#[derive(Default)]
struct Welder {
    polygons: Polygons,
    numbers: FxHashMap<[u64; 3], u32>,
}

impl Welder {
    fn add_face(&mut self, corners: &[[f64; 3]]) {
        let number = |&corner: &[f64; 3]| {
            // Adding zero makes -0 and 0 the same.
            *self.numbers.entry(corner.map(|axis| (axis + 0.0).to_bits())).or_insert_with(|| {
                self.polygons.vertices.push(corner);
                self.polygons.vertices.len() as u32 - 1
            })
        };
        let corners: Vec<_> = corners.iter().map(number).collect();
        self.polygons.add_face(&corners, None);
    }
}

/// How many triangles the file announces, if it is binary, and whether it is just that long.
pub(super) fn announced(bytes: &[u8]) -> Option<(usize, bool)> {
    let count = u32::from_le_bytes(bytes.get(80..HEADER)?.try_into().ok()?) as usize;
    Some((count, HEADER + count * TRIANGLE == bytes.len()))
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Read<Polygons> {
    // A binary header may begin with `solid` too, so the length decides first.
    let mut own_warnings = Vec::new();
    let is_exact = announced(bytes).is_some_and(|(_, is_exact)| is_exact);
    let text = Some(bytes)
        .filter(|_| !is_exact)
        .and_then(|bytes| text::decode(bytes, &mut own_warnings).ok());
    let is_text = |text: &String| {
        lines(text).next().is_some_and(|line| line.statement().0.starts_with("solid"))
    };
    match text.filter(is_text) {
        Some(text) => {
            warnings.extend(own_warnings);
            read_text(&text)
        }
        None => read_binary(bytes),
    }
}

fn read_binary(bytes: &[u8]) -> Read<Polygons> {
    let (count, _) = announced(bytes).ok_or_else(|| truncated("its header does"))?;
    if bytes.len() < HEADER + count * TRIANGLE {
        return Err(truncated(&format!("the {count} triangles that its header announces")));
    }
    // The reader would take a header that begins with `solid` for text.
    let mut source = Cursor::new([&[0; 80], &bytes[80..]].concat());
    let unreadable =
        |error: std::io::Error| FormatError::new(format!("this is not valid STL: {error}"));
    let mut welder = Welder::default();
    for triangle in stl_io::create_stl_reader(&mut source).map_err(unreadable)? {
        welder
            .add_face(&triangle.map_err(unreadable)?.vertices.map(|vertex| vertex.0.map(widened)));
    }
    Ok(welder.polygons)
}

fn read_text(text: &str) -> Read<Polygons> {
    let (mut welder, mut corners, mut is_ended) = (Welder::default(), Vec::new(), false);
    for line in lines(text) {
        let (keyword, rest) = line.statement();
        match keyword.as_str() {
            "vertex" => corners.push(line.triple(&mut rest.split_whitespace())?),
            "endloop" if corners.len() < 3 => {
                return Err(line.error("a facet needs three vertices"));
            }
            "endloop" => welder.add_face(&std::mem::take(&mut corners)),
            _ if !corners.is_empty() => return Err(line.error("expected `vertex` or `endloop`")),
            "facet" | "outer" | "endfacet" | "color" | "end" => {}
            solid if solid.starts_with("solid") || solid.starts_with("endsolid") => {}
            _ => return Err(line.error("expected `facet` or `endsolid`")),
        }
        is_ended = keyword.starts_with("endsolid") || keyword == "end";
    }
    if is_ended { Ok(welder.polygons) } else { Err(truncated("`endsolid`")) }
}

/// Binary. All faces must be triangles.
pub(super) fn write(polygons: &Polygons) -> Vec<u8> {
    let triangles = polygons.faces().map(|(corners, _)| {
        let [a, b, c] = [0, 1, 2]
            .map(|at| Vec3::from(polygons.vertices[corners[at] as usize].map(|axis| axis as f32)));
        let normal = stl_io::Normal::new((b - a).cross(c - a).normalize_or_zero().into());
        stl_io::Triangle {
            normal,
            vertices: [a, b, c].map(|corner| stl_io::Vertex::new(corner.into())),
        }
    });
    let mut bytes = Vec::new();
    stl_io::write_stl(&mut bytes, triangles).expect("writing to memory cannot fail");
    bytes
}
