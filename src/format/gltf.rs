//! Binary glTF 2.0, with one primitive for each colour. Viewers shade it flat, as it has no normals.

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use crate::gmap::Color;
use crate::mesh::Polygons;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// Viewers choke on a material for each face of a scan, so more colours go to the vertices.
const MAX_MATERIALS: usize = 256;

/// The binary data, and what describes it.
#[derive(Default)]
struct Buffer {
    data: Vec<u8>,
    views: Vec<Json>,
    accessors: Vec<Json>,
}

impl Buffer {
    /// Returns the number of the accessor.
    fn add(&mut self, mut accessor: Json, target: u32, bytes: impl Iterator<Item = u8>) -> usize {
        let start = self.data.len();
        self.data.extend(bytes);
        let length = self.data.len() - start;
        accessor["bufferView"] = json!(self.views.len());
        self.views.push(
            json!({"buffer": 0, "byteOffset": start, "byteLength": length, "target": target}),
        );
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn add_vectors(&mut self, vectors: &[Vec3]) -> usize {
        let low = vectors.iter().copied().fold(Vec3::MAX, Vec3::min).to_array();
        let high = vectors.iter().copied().fold(Vec3::MIN, Vec3::max).to_array();
        let accessor = json!({
            "componentType": FLOAT, "type": "VEC3", "count": vectors.len(), "min": low, "max": high,
        });
        let bytes = vectors.iter().flat_map(|it| it.to_array()).flat_map(f32::to_le_bytes);
        self.add(accessor, VERTEX_BUFFER, bytes)
    }

    fn add_indices(&mut self, indices: &[u32]) -> usize {
        let accessor =
            json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len()});
        self.add(accessor, INDEX_BUFFER, indices.iter().flat_map(|index| index.to_le_bytes()))
    }
}

/// The primitives and their materials.
fn by_material(
    polygons: &Polygons,
    palette: &[Option<Color>],
    buffer: &mut Buffer,
) -> (Json, Json) {
    let points: Vec<_> = polygons.vertices.iter().map(|&at| DVec3::from(at).as_vec3()).collect();
    let attributes = json!({"POSITION": buffer.add_vectors(&points)});
    let mut by_color: FxHashMap<_, Vec<u32>> = FxHashMap::default();
    for (corners, color) in polygons.faces() {
        by_color.entry(color).or_default().extend(corners);
    }
    let primitives = palette.iter().enumerate().map(|(at, color)| {
        let indices = buffer.add_indices(&by_color[color]);
        json!({"attributes": attributes, "indices": indices, "material": at})
    });
    let materials = palette.iter().map(|&color| {
        material(&color.map_or("unpainted".into(), |color| color.to_string()), linear(color))
    });
    (primitives.collect(), materials.collect())
}

/// One primitive, in which each triangle has vertices of its own, and its material.
fn by_vertex(polygons: &Polygons, buffer: &mut Buffer) -> (Json, Json) {
    let points: Vec<_> = polygons.corners.iter().map(|&at| polygons.point(at).as_vec3()).collect();
    let colors: Vec<_> =
        polygons.faces().flat_map(|(_, color)| [linear(color).as_vec3(); 3]).collect();
    let attributes =
        json!({"POSITION": buffer.add_vectors(&points), "COLOR_0": buffer.add_vectors(&colors)});
    (json!([{"attributes": attributes, "material": 0}]), json!([material("painted", DVec3::ONE)]))
}

/// All faces must be triangles, and there must be one. The `translation` goes into the node, where
/// it keeps its precision.
pub(super) fn write(polygons: &Polygons, translation: DVec3, title: &str) -> Vec<u8> {
    let mut buffer = Buffer::default();
    let (primitives, materials) = match polygons.palette() {
        palette if palette.len() <= MAX_MATERIALS => by_material(polygons, &palette, &mut buffer),
        _ => by_vertex(polygons, &mut buffer),
    };
    let Buffer { data, views, accessors } = buffer;
    let scene = json!({
        "asset": {"version": "2.0", "generator": "Palimpsest"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": title, "mesh": 0, "translation": translation.to_array()}],
        "meshes": [{"name": title, "primitives": primitives}],
        "materials": materials,
        "accessors": accessors,
        "bufferViews": views,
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
fn linear(color: Option<Color>) -> DVec3 {
    let linear =
        |it: f64| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) };
    color.unwrap_or(Color::PLAIN).shares().map(linear).into()
}

fn material(name: &str, color: DVec3) -> Json {
    json!({
        "name": name,
        "doubleSided": true,
        "pbrMetallicRoughness": {"baseColorFactor": color.extend(1.0).to_array(), "metallicFactor": 0.0},
    })
}
