//! A model from outside, checked and ready to be added to a map.
//!
//! Saved names refer to its darts by number, so the numbering below is part of the file format:
//! corner *k* of the polygons gives dart 2*k* at its vertex and dart 2*k* + 1 at the next one.

use rayon::slice::ParallelSliceMut;

use super::Polygons;
use crate::gmap::{
    COLOR, Color, Dart, Embedding, GMap, OrbitType, POSITION, Slot, Value, ValueType,
};
use crate::wording::count;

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
    darts: Vec<DartRecord>,
}

/// Its numbers are finite. This lets shared models compare by their address.
impl Eq for Model {}

impl Model {
    /// Sews the faces along every edge that exactly two of them share, whatever their winding.
    /// Also returns what was done, a sentence at a time.
    pub fn sewn(mut polygons: Polygons) -> Result<(Self, Vec<String>), String> {
        check_vertices(&polygons.vertices, polygons.corners.iter().copied())?;
        if polygons.corners.is_empty() {
            return Err("the file has no faces".into());
        }
        let mut darts = loose_darts(&polygons);
        let ends = |first: u32| [first, first + 1].map(|dart| darts[dart as usize].vertex);
        // Each side of an edge, by its dart at the lower vertex.
        let sides = (0..darts.len() as u32).step_by(2).map(|first| match ends(first) {
            [low, high] if low < high => (low, high, first),
            [high, low] => (low, high, first + 1),
        });
        let mut sides: Vec<_> = sides.collect();
        sides.par_sort_unstable();
        let (mut sewn, mut borders, mut crowded) = (0, 0, 0);
        for edge in sides.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            match *edge {
                [_] => borders += 1,
                [(.., a), (.., b)] => {
                    for (from, to) in [(a, b), (b, a), (a ^ 1, b ^ 1), (b ^ 1, a ^ 1)] {
                        darts[from as usize].links[2] = to;
                    }
                    sewn += 1;
                }
                _ => crowded += 1,
            }
        }
        let faces = count(polygons.faces().len(), "face");
        let mut report = vec![format!("imported {faces}, sewn along {}", count(sewn, "edge"))];
        for (number, noun, fate) in [
            (borders, "border edge", "left open"),
            (crowded, "non-manifold edge", "with more than two faces left unsewn"),
            (
                std::mem::take(&mut polygons.degenerate),
                "face",
                "with fewer than three corners left out",
            ),
        ] {
            report.extend((number > 0).then(|| format!("{} {fate}", count(number, noun))));
        }
        Ok((Self { polygons, darts }, report))
    }

    /// Checks the axioms of a map.
    pub fn of_darts(vertices: Vec<[f64; 3]>, darts: Vec<DartRecord>) -> Result<Self, String> {
        check_vertices(&vertices, darts.iter().map(|dart| dart.vertex))?;
        if darts.is_empty() {
            return Err("the file has no darts".into());
        }
        let mut polygons = Polygons::default();
        polygons.vertices = vertices;
        let model = Self { polygons, darts };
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
        map.validate().map(|()| model).map_err(|why| format!("this is no generalized map: {why}"))
    }

    pub fn dart_count(&self) -> usize {
        self.darts.len()
    }

    pub fn polygons(&self) -> &Polygons {
        &self.polygons
    }

    /// The darts, unless they follow from the polygons.
    pub fn own_darts(&self) -> Option<&[DartRecord]> {
        self.polygons.corners.is_empty().then_some(&self.darts)
    }

    /// Whether a map stays valid when a model is added to it.
    pub fn check_fit(map: &GMap) -> Result<(), String> {
        let fits = |embedding: &&Embedding| match embedding.name() {
            POSITION => !embedding.orbit_type.contains(0),
            COLOR => {
                !embedding.required
                    && embedding.orbit_type.without(OrbitType::SIDE) == OrbitType::DART
            }
            _ => !embedding.required,
        };
        match map.embeddings().find(|embedding| !fits(embedding)) {
            _ if map.dimension() != 3 => Err("models can only be imported in dimension 3".into()),
            Some(embedding) => {
                Err(format!("an imported model has no `{}` for these rules", embedding.name))
            }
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

fn check_vertices(
    vertices: &[[f64; 3]],
    mut used: impl Iterator<Item = u32>,
) -> Result<(), String> {
    if let Some(at) = vertices.iter().position(|vertex| !vertex.iter().all(|axis| axis.is_finite()))
    {
        return Err(format!("vertex {at} has a coordinate that is not a finite number"));
    }
    used.find(|&vertex| vertex as usize >= vertices.len()).map_or(Ok(()), |vertex| {
        Err(format!(
            "index {vertex} is out of range: the file has {}",
            count(vertices.len(), "vertex")
        ))
    })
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
