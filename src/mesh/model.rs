//! A model from outside, checked and ready to be added to a map.
//!
//! Saved names refer to its darts by number, so the numbering below is part of the file format:
//! corner *k* of the polygons gives dart 2*k* at its vertex and dart 2*k* + 1 at the next one.
//! So is the sewing: whatever is decided about an imported mesh is saved with it, not decided again.

use glam::DVec3;

use super::edges::Edges;
use super::{ModelError, Polygons};
use crate::gmap::{
    COLOR, Color, Dart, Embedding, GMap, OrbitType, POSITION, Slot, Value, ValueType,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DartRecord {
    pub links: [u32; 4],
    pub vertex: u32,
    pub color: Option<Color>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Model {
    /// The vertices, and the faces unless the model came as darts.
    polygons: Polygons,
    /// The sides that are sewn at edges with more than two, by the corners at which they begin.
    joins: Vec<[u32; 2]>,
    darts: Vec<DartRecord>,
}

/// Its numbers are finite. This lets shared models compare by their address.
impl Eq for Model {}

impl Model {
    /// Sews the faces along every edge that exactly two of them share, whatever their winding, and
    /// at the `joins`.
    pub fn sewn(mut polygons: Polygons, joins: Vec<[u32; 2]>) -> Result<Self, ModelError> {
        polygons.check_used_vertices()?;
        if polygons.corners.is_empty() {
            return Err(ModelError::NoFaces);
        }
        polygons.degenerate = 0;
        let mut darts = loose_darts(&polygons);
        for sides in Edges::of(&polygons).iter() {
            if let [first, second] = sides {
                sew(&mut darts, [first.corner, second.corner])?;
            }
        }
        joins.iter().try_for_each(|&join| sew(&mut darts, join))?;
        Ok(Self { polygons, joins, darts })
    }

    /// Checks the axioms of a map.
    pub fn of_darts(vertices: Vec<[f64; 3]>, darts: Vec<DartRecord>) -> Result<Self, ModelError> {
        let mut polygons = Polygons::default();
        polygons.vertices = vertices;
        (0..polygons.vertices.len() as u32).try_for_each(|index| polygons.check_vertex(index))?;
        darts.iter().try_for_each(|dart| polygons.check_vertex(dart.vertex))?;
        if darts.is_empty() {
            return Err(ModelError::NoDarts);
        }
        let model = Self { polygons, joins: Vec::new(), darts };
        let embedding = |name: &str, orbit_type, value_type| Embedding {
            name: name.into(),
            orbit_type,
            value_type,
            required: false,
            default: None,
        };
        let position = embedding(POSITION, OrbitType::VERTEX, ValueType::Vector);
        let mut map =
            GMap::new(3, &[position, embedding(COLOR, OrbitType::SIDE, ValueType::Color)]);
        map.resize(model.dart_count());
        model.fill(&mut map, 0);
        map.validate()?;
        Ok(model)
    }

    pub fn shift(&mut self, by: DVec3) {
        for vertex in &mut self.polygons.vertices {
            *vertex = (DVec3::from(*vertex) + by).into();
        }
    }

    pub fn dart_count(&self) -> usize {
        self.darts.len()
    }

    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    pub fn joins(&self) -> &[[u32; 2]] {
        &self.joins
    }

    /// The darts, unless they follow from the polygons.
    pub fn own_darts(&self) -> Option<&[DartRecord]> {
        self.polygons.corners.is_empty().then_some(&self.darts)
    }

    /// Whether a map stays valid when a model is added to it.
    pub fn check_fit(map: &GMap) -> Result<(), ModelError> {
        let fits = |embedding: &&Embedding| match embedding.name() {
            POSITION => !embedding.orbit_type.contains(0),
            COLOR => {
                !embedding.required
                    && embedding.orbit_type.without(OrbitType::SIDE) == OrbitType::DART
            }
            _ => !embedding.required,
        };
        match map.embeddings().find(|embedding| !fits(embedding)) {
            _ if map.dimension() != 3 => Err(ModelError::WrongDimension),
            Some(embedding) => Err(ModelError::MissingEmbedding(embedding.name().into())),
            None => Ok(()),
        }
    }

    /// Writes the model into the darts of `map` from `first` on.
    pub fn fill(&self, map: &mut GMap, first: usize) {
        let shifted = |number: u32| Dart::new(number.saturating_add(first as u32));
        for (number, dart) in (0..).zip(&self.darts) {
            (0..)
                .zip(dart.links)
                .for_each(|(label, to)| map.set_alpha(shifted(number), label, shifted(to)));
        }
        for embedding in 0..map.values().len() {
            let values = map.values_mut(embedding);
            let slots: Vec<_> = match values.embedding.name() {
                POSITION => {
                    let store = |&at: &[f64; 3]| values.store(Some(Value::Vector(at)));
                    let slots: Vec<_> = self.polygons.vertices.iter().map(store).collect();
                    self.darts.iter().map(|dart| slots[dart.vertex as usize]).collect()
                }
                COLOR => {
                    let mut known = rustc_hash::FxHashMap::default();
                    let mut slot = |color| {
                        *known
                            .entry(color)
                            .or_insert_with(|| values.store(Some(Value::Color(color))))
                    };
                    self.darts
                        .iter()
                        .map(|dart| dart.color.map_or(Slot::DEFAULT, &mut slot))
                        .collect()
                }
                _ => continue,
            };
            values.slots[first..].copy_from_slice(&slots);
        }
    }
}

/// Sews the sides that begin at two corners.
fn sew(darts: &mut [DartRecord], corners: [u32; 2]) -> Result<(), ModelError> {
    let [a, mut b] = corners.map(|corner| 2 * corner as usize);
    let is_free = |dart: usize| darts.get(dart).is_some_and(|it| it.links[2] as usize == dart);
    if a == b || !is_free(a) || !is_free(b) {
        return Err(ModelError::ImpossibleJoin(corners));
    }
    if darts[a].vertex != darts[b].vertex {
        b += 1;
    }
    for (from, to) in [(a, b), (a ^ 1, b ^ 1)] {
        if darts[from].vertex != darts[to].vertex {
            return Err(ModelError::ImpossibleJoin(corners));
        }
        darts[from].links[2] = to as u32;
        darts[to].links[2] = from as u32;
    }
    Ok(())
}

fn loose_darts(polygons: &Polygons) -> Vec<DartRecord> {
    let mut darts = Vec::with_capacity(2 * polygons.corners.len());
    for (corners, color) in polygons.faces() {
        let (first, size) = (darts.len() as u32, 2 * corners.len() as u32);
        darts.extend((0..size).map(|at| {
            let (own, around) = (first + at, if at % 2 == 0 { at + size - 1 } else { at + 1 });
            let vertex = corners[at.div_ceil(2) as usize % corners.len()];
            DartRecord { links: [own ^ 1, first + around % size, own, own], vertex, color }
        }));
    }
    darts
}
