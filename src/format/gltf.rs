//! Binary glTF 2.0, with a named node for each object, and in it one primitive for each colour.
//! Viewers shade it flat, as it has no normals.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::outgoing::Outgoing;
use crate::gmap::Color;
use crate::history::{Certainty, Year};
use crate::mesh::Polygons;
use crate::objects::{Inventory, Object};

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

/// The corners of a triangle, and its colour.
type Face<'a> = (&'a [u32], Option<Color>);

/// A primitive for each colour of some faces. `materials` gives the number of each colour.
fn by_material(
    faces: &[Face<'_>],
    polygons: &Polygons,
    materials: &FxHashMap<Option<Color>, usize>,
    buffer: &mut Buffer,
) -> Json {
    let (mut points, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |&vertex: &u32| {
        *numbers.entry(vertex).or_insert_with(|| {
            points.push(polygons.point(vertex).as_vec3());
            points.len() as u32 - 1
        })
    };
    let mut indices: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
    for (corners, color) in faces {
        indices.entry(materials[color]).or_default().extend(corners.iter().map(&mut number));
    }
    let attributes = json!({"POSITION": buffer.add_vectors(&points)});
    let primitive = |(material, indices): (usize, Vec<u32>)| json!({"attributes": attributes, "indices": buffer.add_indices(&indices), "material": material});
    indices.into_iter().map(primitive).collect()
}

/// One primitive, in which each triangle has vertices of its own.
fn by_vertex(faces: &[Face<'_>], polygons: &Polygons, buffer: &mut Buffer) -> Json {
    let corners = faces.iter().flat_map(|&(corners, _)| corners);
    let points: Vec<_> = corners.map(|&at| polygons.point(at).as_vec3()).collect();
    let colors: Vec<_> =
        faces.iter().flat_map(|&(_, color)| [linear(color).as_vec3(); 3]).collect();
    let attributes =
        json!({"POSITION": buffer.add_vectors(&points), "COLOR_0": buffer.add_vectors(&colors)});
    json!([{"attributes": attributes, "material": 0}])
}

/// What is known of an object. Programs such as Blender show it as the node's properties.
fn extras(Object { provenance, .. }: &Object) -> Json {
    let known = [
        ("step", json!(provenance.step.0)),
        ("from", json!(provenance.period.from.map(Year::number))),
        ("until", json!(provenance.period.until.map(Year::number))),
        ("certainty", json!(provenance.certainty.map(Certainty::word))),
        ("source", json!(Some(provenance.source()).filter(|source| !source.is_empty()))),
    ];
    known.into_iter().filter(|(_, value)| !value.is_null()).collect()
}

/// All faces must be triangles, and there must be one. The first node holds the others, and the
/// translation, which keeps its precision there.
pub(super) fn write(mesh: &Outgoing, inventory: &Inventory, title: &str) -> Vec<u8> {
    let polygons = &mesh.polygons;
    let mut faces = vec![Vec::new(); inventory.objects.len()];
    for (face, &dart) in polygons.faces().zip(&mesh.darts) {
        faces[inventory.object_of(dart)].push(face);
    }
    let palette = polygons.palette();
    let has_materials = palette.len() <= MAX_MATERIALS;
    let numbers = palette.iter().copied().zip(0..).collect();
    let materials = if has_materials {
        let name = |color: Option<Color>| color.map_or("unpainted".into(), |it| it.to_string());
        palette.iter().map(|&color| material(&name(color), linear(color))).collect()
    } else {
        vec![material("painted", DVec3::ONE)]
    };

    let mut buffer = Buffer::default();
    let mut nodes = vec![json!({"name": title, "translation": mesh.translation.to_array()})];
    let mut meshes = Vec::new();
    for (object, faces) in inventory.objects.iter().zip(&faces).filter(|it| !it.1.is_empty()) {
        let primitives = if has_materials {
            by_material(faces, polygons, &numbers, &mut buffer)
        } else {
            by_vertex(faces, polygons, &mut buffer)
        };
        nodes.push(json!({"name": object.name, "mesh": meshes.len(), "extras": extras(object)}));
        meshes.push(json!({"name": object.name, "primitives": primitives}));
    }
    nodes[0]["children"] = (1..nodes.len()).collect();
    let Buffer { data, views, accessors } = buffer;
    let scene = json!({
        "asset": {"version": "2.0", "generator": "Palimpsest"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": nodes,
        "meshes": meshes,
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
