//! Binary STL: 80 bytes of free text, a count, and 50 bytes for each triangle.

use glam::DVec3;

use crate::format::binary::Bytes;
use crate::format::error::Read;
use crate::format::lines::truncated;
use crate::format::origin::Origin;
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::{Depth, Shade};
use crate::mesh::Polygons;
use crate::wording::count;

const TITLE: usize = 80;
const HEADER: usize = TITLE + 4;
const TRIANGLE: usize = 50;

fn announced(bytes: &[u8]) -> Option<usize> {
    Bytes::new(bytes.get(TITLE..)?, false).whole().map(|count| count as usize)
}

/// Whether the file is just as long as a binary one with its header would be.
pub fn has_binary_length(bytes: &[u8]) -> bool {
    announced(bytes).is_some_and(|count| HEADER + count * TRIANGLE == bytes.len())
}

pub(super) fn read(bytes: &[u8]) -> Read<RawMesh> {
    let announced = announced(bytes).ok_or_else(|| truncated("its header does"))?;
    let (title, body) = (&bytes[..TITLE], &bytes[HEADER..]);
    let (mut records, remainder) = body.as_chunks::<TRIANGLE>();
    if records.len() < announced {
        return Err(truncated(&format!("the {announced} triangles that its header announces")));
    }
    let mut mesh = RawMesh::default();
    mesh.is_single_precision = true;
    // A program that writes as it goes may never come back to correct the count.
    if records.len() > announced && (remainder.is_empty() || announced == 0) {
        let (announced, found) = (count(announced, "triangle"), records.len());
        mesh.warnings.push(format!("the header announces {announced}, but there are {found}"));
    } else {
        records = &records[..announced];
    }
    if body.len() > records.len() * TRIANGLE {
        mesh.leave_out("what follows the last triangle");
    }
    let colors = Colors::of(title, records);
    for record in records {
        let mut bytes = Bytes::new(record, false);
        let _normal = bytes.point();
        let first = mesh.vertices.len() as u32;
        mesh.vertices.extend((0..3).filter_map(|_| bytes.point()));
        mesh.add_face(&[first, first + 1, first + 2], colors.shade(attribute(record)));
    }
    if let Some(origin) = Origin::of_remark(&String::from_utf8_lossy(title)) {
        mesh.warnings.push(format!("the origin {origin} that the header states was added back"));
        mesh.origin = Some(origin.0);
    }
    Ok(mesh)
}

fn attribute(record: &[u8; TRIANGLE]) -> u16 {
    u16::from_le_bytes([record[TRIANGLE - 2], record[TRIANGLE - 1]])
}

/// The two customs for putting a colour into the two spare bytes of a triangle, five bits a channel.
enum Colors {
    /// Blue comes lowest, and the highest bit says that there is a colour.
    VisCam,
    /// Red comes lowest, and the highest bit asks for the colour after `COLOR=` in the header.
    Magics { common: Option<Shade>, has_own_colors: bool },
}

impl Colors {
    const FLAG: u16 = 1 << 15;

    fn of(title: &[u8], records: &[[u8; TRIANGLE]]) -> Self {
        let common =
            title.windows(9).find_map(|part| part.strip_prefix(b"COLOR=")?.first_chunk::<3>());
        match common {
            Some(common) => Self::Magics {
                common: Shade::new(common.map(f64::from), Depth::Whole),
                has_own_colors: records.iter().any(|record| attribute(record) != 0),
            },
            None => Self::VisCam,
        }
    }

    fn shade(&self, bits: u16) -> Option<Shade> {
        let unpacked = |shifts: [u16; 3]| {
            Shade::new(shifts.map(|shift| f64::from(bits >> shift & 31) / 31.0), Depth::Share)
        };
        match *self {
            Self::VisCam if bits & Self::FLAG == 0 => None,
            Self::VisCam => unpacked([10, 5, 0]),
            // MeshLab sets the highest bit beside a colour, so it only counts where it stands alone.
            Self::Magics { common, has_own_colors } if !has_own_colors || bits == Self::FLAG => {
                common
            }
            Self::Magics { .. } => unpacked([0, 5, 10]),
        }
    }
}

/// All faces must be triangles. The `remark` goes into the header if it fits.
pub fn write(polygons: &Polygons, remark: Option<&str>) -> Vec<u8> {
    let title = remark.filter(|remark| remark.len() <= TITLE).unwrap_or("Palimpsest");
    let mut bytes = format!("{title:TITLE$}").into_bytes();
    bytes.extend((polygons.faces().len() as u32).to_le_bytes());
    for (corners, _) in polygons.faces() {
        let normal = polygons.area_vector(corners).normalize_or(DVec3::ZERO);
        let points = corners.iter().map(|&corner| polygons.point(corner));
        for vector in std::iter::once(normal).chain(points) {
            bytes.extend(vector.as_vec3().to_array().into_iter().flat_map(f32::to_le_bytes));
        }
        bytes.extend([0, 0]);
    }
    bytes
}
