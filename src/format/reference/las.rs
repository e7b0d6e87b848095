//! LAS and its compressed form, LAZ.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ::las::Reader;
use glam::dvec3;

use super::scan;
use crate::format::error::{FormatError, Read};
use crate::gmap::Color;
use crate::reference::{Content, ScanBuilder};

/// Of a larger cloud, every second point or fewer is kept.
const MOST_POINTS: u64 = 40_000_000;
const BYTES_AT_ONCE: u64 = 1 << 22;

pub(super) fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(b"LASF")
}

pub(super) fn read(mut bytes: Vec<u8>) -> Read<Content> {
    forget_trailing_records(&mut bytes);
    if chunk_count(&bytes).is_some_and(|chunks| chunks as usize > bytes.len() / 16) {
        return Err(damaged("its table of chunks is too long"));
    }
    // The decompressor trusts its input.
    let content = catch_unwind(AssertUnwindSafe(|| points(bytes)));
    content.unwrap_or_else(|_| Err(damaged("its points cannot be decompressed")))
}

fn damaged(cause: impl std::fmt::Display) -> FormatError {
    FormatError::new(format!("the file is damaged or cut short: {cause}"))
}

/// Nothing in them is needed, and the reader would reserve whatever length they claim.
fn forget_trailing_records(bytes: &mut [u8]) {
    let is_version_4 = bytes.get(25).is_some_and(|&minor| minor >= 4);
    if is_version_4 && let Some(place_and_count) = bytes.get_mut(235..247) {
        place_and_count.fill(0);
    }
}

/// How many chunks a compressed file claims to have, for which the reader reserves memory too.
fn chunk_count(bytes: &[u8]) -> Option<u32> {
    let is_compressed = bytes.get(104)? & 0xc0 != 0;
    let points = u32::from_le_bytes(*bytes.get(96..)?.first_chunk()?) as usize;
    let table = match i64::from_le_bytes(*bytes.get(points..)?.first_chunk()?) {
        // A writer that could not seek back has put the place at the end.
        place if place <= points as i64 => i64::from_le_bytes(*bytes.last_chunk()?),
        place => place,
    };
    let count = bytes.get(usize::try_from(table).ok()?..)?.get(4..)?.first_chunk()?;
    is_compressed.then_some(u32::from_le_bytes(*count))
}

fn points(bytes: Vec<u8>) -> Read<Content> {
    let mut reader = Reader::new(Cursor::new(bytes)).map_err(damaged)?;
    let header = reader.header();
    let system = header.get_geotiff_crs().ok().flatten();
    let code = system.and_then(|system| system.get_projected_crs_geo_key_value());
    let (total, at_once) =
        (header.number_of_points(), BYTES_AT_ONCE / u64::from(header.point_format().len().max(1)));
    let stride = total.div_ceil(MOST_POINTS).max(1) as usize;

    let (mut positions, mut shades, mut done) = (Vec::new(), Vec::new(), 0);
    while done < total {
        let batch = reader.read_points(at_once.min(total - done)).map_err(damaged)?;
        if batch.is_empty() {
            return Err(damaged(format!("it ends after {done} of {total} points")));
        }
        done += batch.len() as u64;
        let coordinates = batch.x().zip(batch.y()).zip(batch.z());
        positions.extend(coordinates.step_by(stride).map(|((x, y), z)| dvec3(x, y, z)));
        shades.extend(batch.rgb().into_iter().flatten().step_by(stride).map(<[u16; 3]>::from));
    }

    // Colours should have 16 bits, but many programs write 8, and some only zeros.
    let brightest = shades.iter().flatten().copied().max().unwrap_or(0);
    let spare_bits = if brightest > 255 { 8 } else { 0 };
    let mut builder = ScanBuilder::default();
    for (at, position) in positions.into_iter().enumerate() {
        let shade = shades.get(at).filter(|_| brightest > 0);
        builder.add_point(position, shade.map(|it| Color(it.map(|it| (it >> spare_bits) as u8))));
    }
    let mut content = scan::finish(builder)?;
    content.system =
        code.filter(|code| (1024..32767).contains(code)).map(|it| format!("EPSG:{it}"));
    if stride > 1 {
        content.notes.push(format!("one in {stride} of its {total} points is shown"));
    }
    Ok(content)
}
