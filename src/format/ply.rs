//! The Polygon File Format, in text and binary, with face colours.

use ply_rs_bw::parser::{ParseError, Parser, Reader};
use ply_rs_bw::ply::{Property, PropertyAccess, PropertyAccessResult};

use super::error::{FormatError, Read};
use super::lines::{lines, spaced, truncated};
use super::text;
use crate::gmap::Color;
use crate::mesh::Polygons;
use crate::wording::shortened;

/// What we take from a vertex or a face.
#[derive(Default)]
struct Element {
    position: [Option<f64>; 3],
    color: [Option<u8>; 3],
    corners: Option<Vec<u32>>,
}

impl PropertyAccess for Element {
    fn new() -> Self {
        Self::default()
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let number = match property {
            Property::Double(number) => Some(number),
            Property::Int(number) => Some(number.into()),
            Property::UInt(number) => Some(number.into()),
            ref other => other.to_f32_lossy().map(super::widened),
        };
        let name = name.trim_start_matches("diffuse_");
        if let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == name) {
            self.position[axis] = number;
        } else if let Some(channel) = ["red", "green", "blue"].iter().position(|&it| it == name) {
            let scale = if matches!(property, Property::Float(_) | Property::Double(_)) {
                255.0
            } else {
                1.0
            };
            self.color[channel] = number.map(|number| (number * scale).round() as u8);
        } else if matches!(name, "vertex_indices" | "vertex_index") {
            self.corners = property.to_u32_list();
        }
        PropertyAccessResult::Set
    }
}

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Read<Polygons> {
    let bytes = tidied(bytes, warnings)?;
    let complaint = |error: ParseError| {
        let message = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        match error.kind() {
            std::io::ErrorKind::UnexpectedEof => truncated("all that its header announces"),
            _ => FormatError::new(format!("this is not valid PLY: {}", shortened(&message, 200))),
        }
    };
    let (parser, mut reader) = (Parser::<Element>::new(), Reader::new(&bytes[..]));
    let header = parser.read_header(&mut reader).map_err(complaint)?;
    let mut polygons = Polygons::default();
    for (name, definition) in &header.elements {
        if definition.count.saturating_mul(definition.properties.len().max(1)) > bytes.len() {
            return Err(truncated(&format!(
                "the {} of `{name}` that its header announces",
                definition.count
            )));
        }
        let elements =
            parser.read_payload_for_element(&mut reader, definition, &header).map_err(complaint)?;
        for (at, Element { position, color, corners }) in elements.into_iter().enumerate() {
            let color = color[0]
                .zip(color[1])
                .zip(color[2])
                .map(|((red, green), blue)| Color([red, green, blue]));
            match (name.as_str(), position, corners) {
                ("vertex", [Some(x), Some(y), Some(z)], _) => polygons.vertices.push([x, y, z]),
                ("vertex", ..) => {
                    return Err(FormatError::new("the vertices lack `x`, `y` or `z`"));
                }
                ("face", _, Some(corners)) => polygons.add_face(&corners, color),
                ("face", ..) => {
                    return Err(FormatError::new(format!(
                        "face {at} has no valid `vertex_indices`"
                    )));
                }
                _ => break,
            }
        }
    }
    Ok(polygons)
}

/// The file as strict PLY: text in UTF-8 and lower case, without blank lines and comments.
fn tidied(bytes: &[u8], warnings: &mut Vec<String>) -> Read<Vec<u8>> {
    let find =
        |word: &[u8]| bytes.windows(word.len()).position(|part| part.eq_ignore_ascii_case(word));
    let is_binary = |end: &usize| find(b"format binary").is_some_and(|at| at < *end);
    let split = find(b"end_header").filter(is_binary).map_or(bytes.len(), |end| {
        let after = end + "end_header".len();
        // A header with Unix line ends may be followed by any byte.
        (after + if bytes[after..].starts_with(b"\r\n") { 2 } else { 1 }).min(bytes.len())
    });
    let text = text::decode(&bytes[..split], warnings)?.to_lowercase();
    let mut strict = String::new();
    for line in lines(&text).filter(|line| !line.text.starts_with("comment")) {
        strict.extend([&spaced(line.words()), "\n"]);
    }
    Ok([strict.as_bytes(), &bytes[split..]].concat())
}

/// Binary, with coordinates in double precision.
pub(super) fn write(polygons: &Polygons) -> Vec<u8> {
    let has_colors = polygons.has_colors();
    let is_small = polygons.faces().all(|(corners, _)| corners.len() <= 255);
    let header = format!(
        "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty double x\nproperty double y\n\
         property double z\nelement face {}\nproperty list {} int vertex_indices\n{}end_header\n",
        polygons.vertices.len(),
        polygons.faces().len(),
        if is_small { "uchar" } else { "int" },
        if has_colors {
            "property uchar red\nproperty uchar green\nproperty uchar blue\n"
        } else {
            ""
        },
    );
    let mut bytes = header.into_bytes();
    bytes.extend(polygons.vertices.iter().flatten().flat_map(|axis| axis.to_le_bytes()));
    for (corners, color) in polygons.faces() {
        bytes.extend(&(corners.len() as u32).to_le_bytes()[..if is_small { 1 } else { 4 }]);
        bytes.extend(corners.iter().flat_map(|corner| corner.to_le_bytes()));
        bytes.extend(color.unwrap_or(Color::PLAIN).0.into_iter().filter(|_| has_colors));
    }
    bytes
}
