//! Binary glTF 2.0, with one primitive for each colour. Viewers shade it flat, as it has no normals.

use glam::DVec3;
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use crate::gmap::Color;
use crate::mesh::Polygons;
use crate::scene::Bounds;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// All faces must be triangles, and there must be one.
pub(super) fn write(polygons: &Polygons, title: &str) -> Vec<u8> {
    // Far-off coordinates go into the node, where they keep their precision.
    let origin = (DVec3::from(polygons.vertices[0]) / 2000.0).round() * 2000.0;
    let points: Vec<_> =
        polygons.vertices.iter().map(|&at| (DVec3::from(at) - origin).as_vec3()).collect();
    let bounds: Bounds = points.iter().copied().collect();
    let mut data: Vec<u8> =
        points.iter().flat_map(|at| at.to_array()).flat_map(f32::to_le_bytes).collect();
    let start = data.len();
    let mut accessors = vec![json!({
        "bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": points.len(),
        "min": bounds.low.to_array(), "max": bounds.high.to_array(),
    })];
    let mut by_color: FxHashMap<_, Vec<u32>> = FxHashMap::default();
    polygons
        .faces()
        .for_each(|(corners, color)| by_color.entry(color).or_default().extend(corners));
    let palette = polygons.palette();
    for indices in palette.iter().map(|color| &by_color[color]) {
        accessors.push(json!({
            "bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len(),
            "byteOffset": data.len() - start,
        }));
        data.extend(indices.iter().flat_map(|index| index.to_le_bytes()));
    }
    let primitive =
        |at: usize| json!({"attributes": {"POSITION": 0}, "indices": at + 1, "material": at});
    let scene = json!({
        "asset": {"version": "2.0", "generator": "Palimpsest"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": title, "mesh": 0, "translation": origin.to_array()}],
        "meshes": [{"name": title, "primitives": (0..palette.len()).map(primitive).collect::<Json>()}],
        "materials": palette.into_iter().map(material).collect::<Json>(),
        "accessors": accessors,
        "bufferViews": [
            {"buffer": 0, "byteLength": start, "target": VERTEX_BUFFER},
            {"buffer": 0, "byteOffset": start, "byteLength": data.len() - start, "target": INDEX_BUFFER},
        ],
        "buffers": [{"byteLength": data.len()}],
    });
    let mut scene = scene.to_string().into_bytes();
    scene.resize(scene.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let length = word(28 + scene.len() + data.len());
    [
        b"glTF",
        &word(2)[..],
        &length,
        &word(scene.len()),
        b"JSON",
        &scene,
        &word(data.len()),
        b"BIN\0",
        &data,
    ]
    .concat()
}

/// glTF takes colours in linear light.
fn material(color: Option<Color>) -> Json {
    let linear =
        |it: f64| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) };
    let [red, green, blue] = color.unwrap_or(Color::PLAIN).shares().map(linear);
    json!({
        "name": color.map_or("unpainted".into(), |color| color.to_string()),
        "doubleSided": true,
        "pbrMetallicRoughness": {"baseColorFactor": [red, green, blue, 1.0], "metallicFactor": 0.0},
    })
}
