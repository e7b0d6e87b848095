//! Reading DXF of any release, as text or binary: the lines and points of its model space.

mod binary;
mod colors;
mod curves;
mod entities;
mod hatch;
mod loops;
mod shapes;
mod tags;

use glam::DAffine3;
use rustc_hash::FxHashMap;

use self::entities::{Block, Entities};
use self::tags::Record;
use super::layers::Layers;
use crate::format::error::{FormatError, Read};
use crate::format::lines::truncated;
use crate::reference::Content;

/// The number of each unit in the header, its name, and its length in metres.
const UNITS: [(i64, &str, f64); 10] = [
    (1, "inches", 0.0254),
    (2, "feet", 0.3048),
    (3, "miles", 1609.344),
    (4, "millimetres", 0.001),
    (5, "centimetres", 0.01),
    (6, "metres", 1.0),
    (7, "kilometres", 1000.0),
    (10, "yards", 0.9144),
    (14, "decimetres", 0.1),
    (21, "US survey feet", 1200.0 / 3937.0),
];

/// How far from zero the metres of national grids are.
const SURVEY_DISTANCES: std::ops::Range<f64> = 5e4..5e7;
/// In its own units. In millimetres, this would be less than a house.
const LARGEST_SURVEY: f64 = 5000.0;
/// In metres. A drawing that is smaller is worth a doubt.
const SMALLEST_PLAN: f64 = 0.25;

/// `opening` is the beginning of `bytes` as text.
pub(super) fn begins(bytes: &[u8], opening: &str) -> bool {
    let mut lines = opening.trim_start().lines().map(str::trim);
    let mut tags = std::iter::from_fn(|| lines.next().zip(lines.next()));
    bytes.starts_with(binary::SIGNATURE)
        || tags.find(|tag| tag.0 != "999") == Some(("0", "SECTION"))
}

pub(super) fn read(bytes: &[u8]) -> Read<Content> {
    let mut notes = Vec::new();
    let text = tags::decode(bytes, &mut notes)?;
    let records = tags::records(&text)?;
    let entities = section(&records, "ENTITIES")?.ok_or_else(|| match records.last() {
        Some(last) if last.kind != "ENDSEC" => truncated("its entities"),
        _ => FormatError::new("the file has no section ENTITIES"),
    })?;

    let mut layers = Layers::default();
    let tables = section(&records, "TABLES")?.unwrap_or_default();
    for entry in tables.iter().filter(|entry| entry.kind == "LAYER") {
        let layer = layers.named(&tags::unescaped(entry.text(2).unwrap_or_default()));
        let is_frozen = entry.whole(70) & 1 != 0;
        layer.is_off = is_frozen || entry.whole(62) < 0;
        layer.color = colors::of_layer(entry);
    }
    let blocks = blocks(section(&records, "BLOCKS")?.unwrap_or_default())?;
    let skipped = Entities::read(entities, &blocks, &mut layers)?;

    let mut content = layers.into_content(skipped.skipped())?;
    (content.unit, content.unit_note) = unit(&records, &content);
    content.notes.append(&mut notes);
    Ok(content)
}

/// The records between the beginning of a section and its end.
fn section<'a>(records: &'a [Record<'a>], name: &str) -> Read<Option<&'a [Record<'a>]>> {
    let begins = |record: &Record<'_>| {
        record.kind == "SECTION" && record.text(2).is_some_and(|it| it.eq_ignore_ascii_case(name))
    };
    let Some(start) = records.iter().position(begins) else { return Ok(None) };
    let rest = &records[start + 1..];
    match rest.iter().position(|record| record.kind == "ENDSEC") {
        Some(end) => Ok(Some(&rest[..end])),
        None => Err(truncated(&format!("the end of its section {name}"))),
    }
}

fn blocks<'a>(records: &'a [Record<'a>]) -> Read<FxHashMap<String, Block<'a>>> {
    let mut blocks = FxHashMap::default();
    for group in records.split(|record| record.kind == "ENDBLK") {
        if let Some((head, records)) = group.split_first() {
            let name = head.text(2).unwrap_or_default().to_uppercase();
            blocks.insert(name, Block { base: head.point(10)?, records });
        }
    }
    Ok(blocks)
}

/// The unit in metres, and what to tell of it. Surveyors draw in metres, and leave the header as
/// their program's template had it.
fn unit(records: &[Record<'_>], content: &Content) -> (f64, Option<String>) {
    let header = records.iter().filter(|it| it.kind == "SECTION").flat_map(|it| &it.tags);
    let stated = header.skip_while(|tag| tag.value != "$INSUNITS").nth(1);
    let code = stated.and_then(|tag| tag.value.parse().ok());
    let Some(&(_, name, metres)) = UNITS.iter().find(|unit| Some(unit.0) == code) else {
        return (1.0, Some("the header gives no unit of length, so it was read as metres".into()));
    };
    let bulk = content.bulk(DAffine3::IDENTITY);
    let is_survey = SURVEY_DISTANCES.contains(&bulk.center().truncate().length())
        && (bulk.high - bulk.low).truncate().length() < LARGEST_SURVEY;
    if metres < 0.1 && is_survey {
        let doubt = "but the coordinates are those of a survey, so they were read as metres";
        return (1.0, Some(format!("the header says {name}, {doubt}")));
    }
    let size = content.extent.diagonal();
    if metres < 1.0 && size * metres < SMALLEST_PLAN {
        let advice = "if it is not, give it another unit";
        return (
            metres,
            Some(format!("by its header it is only {size:.1} {name} across; {advice}")),
        );
    }
    (metres, (metres != 1.0).then(|| format!("its {name} became metres")))
}
