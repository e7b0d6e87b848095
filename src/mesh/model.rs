//! A model from outside, checked and ready to be added to a map.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::edges::Edges;
use super::{ModelError, Polygons, Sewing};
use crate::gmap::{
    COLOR, Color, Dart, Embedding, GMap, OrbitType, POSITION, Value, ValueType, Values,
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
    darts: Darts,
}

#[derive(Debug, PartialEq)]
enum Darts {
    OfFaces(Sewing),
    Listed(Vec<DartRecord>),
}

/// Its numbers are finite. This lets shared models compare by their address.
impl Eq for Model {}

impl Model {
    /// Sews the faces as [`Sewing::new`] tells.
    pub fn sewn(polygons: Polygons, joins: Vec<[u32; 2]>) -> Result<Self, ModelError> {
        polygons.check_used_vertices()?;
        let sewing = Sewing::new(&polygons, &Edges::of(&polygons), joins)?;
        Self::of_checked_faces(polygons, sewing)
    }

    /// The sewing must be that of these faces. Their vertices may have moved since.
    pub fn of_faces(polygons: Polygons, sewing: Sewing) -> Result<Self, ModelError> {
        polygons.check_used_vertices()?;
        Self::of_checked_faces(polygons, sewing)
    }

    fn of_checked_faces(mut polygons: Polygons, sewing: Sewing) -> Result<Self, ModelError> {
        if polygons.corners.is_empty() {
            return Err(ModelError::NoFaces);
        }
        polygons.degenerate = 0;
        Ok(Self { polygons, darts: Darts::OfFaces(sewing) })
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
        let model = Self { polygons, darts: Darts::Listed(darts) };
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
        self.own_darts().map_or(2 * self.polygons.corners.len(), <[_]>::len)
    }

    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    pub fn joins(&self) -> &[[u32; 2]] {
        match &self.darts {
            Darts::OfFaces(sewing) => sewing.joins(),
            Darts::Listed(_) => &[],
        }
    }

    /// The darts, unless they follow from the polygons.
    pub fn own_darts(&self) -> Option<&[DartRecord]> {
        match &self.darts {
            Darts::OfFaces(_) => None,
            Darts::Listed(darts) => Some(darts),
        }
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

    /// Writes the model into the darts of `map` from `first` on, which must be new.
    pub fn fill(&self, map: &mut GMap, first: usize) {
        let shifted = |number: u32| Dart::new(number.saturating_add(first as u32));
        let links = &mut map.links_mut().as_chunks_mut().0[first..];
        self.for_each_dart(|at, dart| links[at] = dart.links.map(shifted));
        for embedding in 0..map.values().len() {
            let values = map.values_mut(embedding);
            match values.embedding.name() {
                POSITION => self.fill_positions(values, first),
                COLOR => self.fill_colors(values, first),
                _ => {}
            }
        }
    }

    fn fill_positions(&self, values: &mut Values, first: usize) {
        let positions = self.polygons.vertices.iter().map(|&at| Some(Value::Vector(at)));
        let first_slot = values.store_each(positions);
        self.for_each_dart(|at, dart| values.slots[first + at] = first_slot.plus(dart.vertex));
    }

    fn fill_colors(&self, values: &mut Values, first: usize) {
        let mut known = FxHashMap::default();
        self.for_each_dart(|at, dart| {
            if let Some(color) = dart.color {
                let store = || values.store(Some(Value::Color(color)));
                let slot = *known.entry(color).or_insert_with(store);
                values.slots[first + at] = slot;
            }
        });
    }

    /// Each with its number.
    fn for_each_dart(&self, mut visit: impl FnMut(usize, DartRecord)) {
        let mut number = 0;
        let visit_next = |dart| {
            visit(number, dart);
            number += 1;
        };
        match &self.darts {
            Darts::OfFaces(sewing) => sewing.for_each_dart(&self.polygons, visit_next),
            Darts::Listed(darts) => darts.iter().copied().for_each(visit_next),
        }
    }
}
