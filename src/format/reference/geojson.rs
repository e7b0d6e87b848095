//! GeoJSON. A feature is on the layer that its property `layer` names, or else on that of the file.

use ::geojson::{Geometry, GeometryValue, Position};
use glam::{DVec2, DVec3, dvec3};
use serde::Deserialize;
use serde_json::Value as Json;

use super::layers::{FAULTY, Layers, is_usable};
use super::tally::Tally;
use crate::format::error::{FormatError, Read};
use crate::format::text;
use crate::reference::{Content, Layer, LonLat, Outline, Role};
use crate::solid::Extent;
use crate::wording::shortened;

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "MultiPolygon",
    "Polygon",
    "MultiLineString",
    "LineString",
    "MultiPoint",
    "Point",
];

/// No site spans a degree, which is about 100 km. A file that does, and names no system, is in metres.
const WIDEST_SITE: f64 = 1.0;

/// Whether the beginning of a JSON text is that of GeoJSON.
pub(super) fn begins(opening: &str) -> bool {
    let dense: String = opening.split_whitespace().collect();
    dense.starts_with('{')
        && TYPES.iter().any(|name| dense.contains(&format!("\"type\":\"{name}\"")))
}

pub(super) fn read(bytes: &[u8], stem: &str) -> Read<Content> {
    let mut notes = Vec::new();
    let root: Json = serde_json::from_str(&text::decode(bytes, &mut notes)?).map_err(not_json)?;
    let mut skipped = Tally::default();
    let features = features(&root, &mut skipped)?;

    let system = system(&root["crs"]);
    let positions = features.iter().flat_map(|feature| positions(&feature.geometry));
    let points: Vec<_> = positions.map(point).filter(is_usable).collect();
    let projection = Projection::choose(system.as_deref(), &points, &mut notes);

    let own_layer = root["name"].as_str().filter(|name| !name.trim().is_empty()).unwrap_or(stem);
    let mut layers = Layers::default();
    for Feature { layer, geometry } in &features {
        let layer = layers.named(layer.as_deref().unwrap_or(own_layer));
        Writer { layer, projection, skipped: &mut skipped }.add(geometry);
    }
    let mut content = layers.into_content(skipped.skipped())?;
    content.notes.append(&mut notes);
    match projection {
        Projection::None => content.system = system.filter(|it| !is_geographic(it)),
        Projection::Degrees(place) | Projection::WebMercator(place) => content.place = Some(place),
    }
    Ok(content)
}

fn not_json(error: serde_json::Error) -> FormatError {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let message = match error.is_eof() {
        true => "the file is cut short: it ends before its closing bracket".into(),
        false => format!("this is not valid JSON: {cause}"),
    };
    FormatError::new(message).at_line(error.line().max(1))
}

struct Feature {
    layer: Option<String>,
    geometry: GeometryValue,
}

/// Each is read alone, so that a faulty one costs no other.
fn features(root: &Json, skipped: &mut Tally) -> Read<Vec<Feature>> {
    let all = match (root["type"].as_str(), root["features"].as_array()) {
        (Some("FeatureCollection"), Some(features)) => features.as_slice(),
        (Some("FeatureCollection"), None) => {
            return Err(FormatError::new("the collection has no list `features`"));
        }
        (Some(name), _) if TYPES.contains(&name) => std::slice::from_ref(root),
        _ => {
            return Err(FormatError::new("this is no GeoJSON: it has no `type` such as `Feature`"));
        }
    };
    let mut features = Vec::new();
    for feature in all {
        let is_bare = feature.get("coordinates").or(feature.get("geometries")).is_some();
        let geometry = if is_bare { feature } else { &feature["geometry"] };
        match Geometry::deserialize(geometry) {
            Ok(it) => features.push(Feature { layer: layer(feature), geometry: it.value }),
            Err(_) if geometry.is_null() => skipped.add("feature", "without a geometry"),
            Err(_) => skipped.add("feature", "with a faulty geometry"),
        }
    }
    Ok(features)
}

fn layer(feature: &Json) -> Option<String> {
    let mut properties = feature["properties"].as_object()?.iter();
    match properties.find(|(key, _)| key.eq_ignore_ascii_case("layer"))?.1 {
        Json::String(name) if !name.trim().is_empty() => Some(name.trim().to_owned()),
        Json::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The short name of a `crs`, such as `EPSG:28992`.
fn system(crs: &Json) -> Option<String> {
    let properties = &crs["properties"];
    if let Some(code) = properties["code"].as_u64() {
        return Some(format!("EPSG:{code}"));
    }
    let name = properties["name"].as_str().or(crs.as_str())?.trim();
    // A compound name gives the plan's system first, and then that of the heights.
    let words: Vec<_> = name.split([':', '/', ',', '+']).collect();
    let after_authority = words.iter().skip_while(|word| !word.eq_ignore_ascii_case("EPSG"));
    let code = after_authority.filter_map(|word| word.parse::<u32>().ok()).find(|&code| code > 999);
    Some(code.map_or_else(|| shortened(name, 60), |code| format!("EPSG:{code}")))
}

/// Whether a system is one of longitude and latitude, given coordinates that can be such.
fn is_geographic(system: &str) -> bool {
    match system.strip_prefix("EPSG:").and_then(|code| code.parse().ok()) {
        Some(code) => matches!(code, 4000..=4999 | 6318 | 6668 | 6706 | 7844),
        None => system.contains("CRS84") || system.contains("CRS83"),
    }
}

/// How the coordinates become metres, and around which place.
#[derive(Clone, Copy)]
enum Projection {
    None,
    Degrees(LonLat),
    WebMercator(LonLat),
}

impl Projection {
    fn choose(system: Option<&str>, points: &[DVec3], notes: &mut Vec<String>) -> Self {
        let Some(typical) = points.get(points.len() / 2).map(|point| point.truncate()) else {
            return Self::None;
        };
        let Extent { low, high } = Extent::of(points.iter().copied());
        let span = (high - low).truncate();
        // A site may lie across the date line.
        let is_small = span.y < WIDEST_SITE && span.x.min(360.0 - span.x) < WIDEST_SITE;
        let is_on_globe = [low, high].iter().all(|it| LonLat::new(it.truncate()).is_some());
        let is_degrees = is_on_globe && system.map_or(is_small, is_geographic);
        if let Some(place) = LonLat::new(typical).filter(|_| is_degrees) {
            notes.push("longitude and latitude became local metres".into());
            return Self::Degrees(place.rounded());
        }
        if matches!(system, Some("EPSG:3857" | "EPSG:900913")) {
            notes.push("the stretched metres of Web Mercator became true local metres".into());
            return Self::WebMercator(LonLat::of_web_mercator(typical).rounded());
        }
        if system.is_none_or(|system| system.contains("CRS84") || system == "EPSG:4326") {
            notes.push(
                "the coordinates cannot be the longitude and latitude of a site, so they were read as metres"
                    .into(),
            );
        }
        Self::None
    }

    fn in_metres(self, point: DVec3) -> DVec3 {
        let DVec2 { x: longitude, y: latitude } = point.truncate();
        let plan = match self {
            Self::None => point.truncate(),
            Self::Degrees(place) => place.metres_to(LonLat { longitude, latitude }),
            Self::WebMercator(place) => place.metres_to(LonLat::of_web_mercator(point.truncate())),
        };
        plan.extend(point.z)
    }
}

/// Not finite if the position has fewer than two numbers.
fn point(position: &Position) -> DVec3 {
    match *position.as_slice() {
        [x, y] => dvec3(x, y, 0.0),
        [x, y, z, ..] => dvec3(x, y, z),
        _ => DVec3::NAN,
    }
}

fn positions(geometry: &GeometryValue) -> Vec<&Position> {
    match geometry {
        GeometryValue::Point { coordinates } => vec![coordinates],
        GeometryValue::MultiPoint { coordinates } | GeometryValue::LineString { coordinates } => {
            coordinates.iter().collect()
        }
        GeometryValue::MultiLineString { coordinates } | GeometryValue::Polygon { coordinates } => {
            coordinates.iter().flatten().collect()
        }
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().flatten().flatten().collect()
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(|geometry| positions(&geometry.value)).collect()
        }
    }
}

/// Puts geometries on a layer.
struct Writer<'a> {
    layer: &'a mut Layer,
    projection: Projection,
    skipped: &'a mut Tally,
}

impl Writer<'_> {
    fn add(&mut self, geometry: &GeometryValue) {
        match geometry {
            GeometryValue::Point { coordinates } => self.add_point(coordinates),
            GeometryValue::MultiPoint { coordinates } => {
                coordinates.iter().for_each(|position| self.add_point(position));
            }
            GeometryValue::LineString { coordinates } => self.add_line(coordinates),
            GeometryValue::MultiLineString { coordinates } => {
                coordinates.iter().for_each(|line| self.add_line(line));
            }
            GeometryValue::Polygon { coordinates } => self.add_polygon(coordinates),
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().for_each(|rings| self.add_polygon(rings));
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().for_each(|geometry| self.add(&geometry.value));
            }
        }
    }

    fn add_point(&mut self, position: &Position) {
        match Some(point(position)).filter(is_usable) {
            Some(point) => self.layer.points.push(self.projection.in_metres(point)),
            None => self.skipped.add("point", FAULTY),
        }
    }

    fn add_line(&mut self, positions: &[Position]) {
        match self.outline(positions, false) {
            Some(outline) => self.layer.outlines.push(outline),
            None => self.skipped.add("line", FAULTY),
        }
    }

    fn add_polygon(&mut self, rings: &[Vec<Position>]) {
        let Some(mut outline) = rings.first().and_then(|ring| self.outline(ring, true)) else {
            return self.skipped.add("polygon", FAULTY);
        };
        for ring in &rings[1..] {
            match self.outline(ring, true) {
                Some(hole) => outline.holes.push(hole.points),
                None => self.skipped.add("hole", FAULTY),
            }
        }
        self.layer.outlines.push(outline);
    }

    fn outline(&self, positions: &[Position], is_ring: bool) -> Option<Outline> {
        let points = positions.iter().map(point);
        let points = points.map(|it| is_usable(&it).then(|| self.projection.in_metres(it)));
        let outline = Outline::new(points.collect::<Option<_>>()?, is_ring, Role::Polygon)?;
        (outline.is_closed || !is_ring).then_some(outline)
    }
}
