//! What the readers of OBJ, OFF, PLY and STL take from a file, and how that becomes a model.

use glam::DVec3;

use super::error::{FormatError, Read};
use super::lines::Line;
use super::options::ImportOptions;
use super::shades::{self, Shade, Shades};
use crate::gmap::Color;
use crate::mesh::{Model, ModelError, Polygons, Tidied, Welding};
use crate::wording::{count, list, shortened};

/// More kinds of omission than this are not named.
const MAX_OMISSIONS: usize = 24;

#[derive(Debug, Default)]
pub(super) struct RawMesh {
    pub vertices: Vec<[f64; 3]>,
    pub vertex_shades: Shades,
    pub face_shades: Shades,
    /// Whether the colours of faces only stand in where their vertices have none.
    pub prefers_vertex_colors: bool,
    /// Whether the coordinates were stored in 32 bits.
    pub is_single_precision: bool,
    /// What the file says must be added to its coordinates.
    pub origin: Option<DVec3>,
    pub warnings: Vec<String>,
    corners: Vec<u32>,
    face_ends: Vec<usize>,
    /// The vertices that are not finite. Scanners write such for points that they missed, so they
    /// are an error only if a face uses them.
    missed: Vec<(usize, FormatError)>,
    omissions: Vec<String>,
}

impl RawMesh {
    /// Reads three coordinates, and returns the number of the vertex.
    pub fn read_vertex(&mut self, line: &Line<'_>, words: [Option<&str>; 3]) -> Read<usize> {
        let mut position = [0.0; 3];
        for (axis, word) in position.iter_mut().zip(words) {
            *axis = line.number(word)?;
        }
        let vertex = self.vertices.len();
        if let Some(axis) = position.iter().position(|axis| !axis.is_finite()) {
            self.missed.push((vertex, line.not_finite(words[axis].unwrap_or_default())));
        }
        self.vertices.push(position);
        Ok(vertex)
    }

    pub fn add_face(&mut self, corners: &[u32], shade: Option<Shade>) {
        self.face_shades.set(self.face_count(), shade);
        self.corners.extend(corners);
        self.face_ends.push(self.corners.len());
    }

    pub fn face_count(&self) -> usize {
        self.face_ends.len()
    }

    /// Notes something that the file has and a model cannot hold.
    pub fn leave_out(&mut self, what: &str) {
        if self.omissions.len() <= MAX_OMISSIONS && !self.omissions.iter().any(|it| it == what) {
            self.omissions.push(what.to_owned());
        }
    }

    /// [`Self::leave_out`], for something that only the file has a name for.
    pub fn leave_out_named(&mut self, kind: &str, name: &str) {
        self.leave_out(&format!("the {kind} `{}`", shortened(name, 40)));
    }

    pub fn into_model(mut self, options: ImportOptions, warnings: &mut Vec<String>) -> Read<Model> {
        let welding = match (options.welds, self.is_single_precision) {
            (false, _) => Welding::Off,
            (true, false) => Welding::DoublePrecision,
            (true, true) => Welding::SinglePrecision,
        };
        let tidied = Tidied::new(self.take_polygons(), welding);
        let Tidied { mut polygons, sewing, report } = tidied.map_err(|why| self.explain(why))?;
        for vertex in &mut polygons.vertices {
            if self.is_single_precision {
                *vertex = vertex.map(widened);
            }
            let unshifted = DVec3::from(*vertex) + self.origin.unwrap_or_default();
            *vertex = options.placement.to_model(unshifted.into());
        }
        let model = Model::of_faces(polygons, sewing)
            .map_err(|_| FormatError::new("at this scale, the coordinates are too large"))?;
        warnings.extend(report);
        warnings.append(&mut self.warnings);
        warnings.extend(self.omitted().map(|omitted| format!("not imported: {omitted}")));
        Ok(model)
    }

    /// What was left out, as a list in words.
    pub fn omitted(&mut self) -> Option<String> {
        if self.omissions.len() > MAX_OMISSIONS {
            self.omissions[MAX_OMISSIONS] = "more".into();
        }
        (!self.omissions.is_empty()).then(|| list(&self.omissions))
    }

    /// The corners of each face.
    pub fn faces(&self) -> impl Iterator<Item = &[u32]> {
        let starts = std::iter::once(&0).chain(&self.face_ends);
        starts.zip(&self.face_ends).map(|(&start, &end)| &self.corners[start..end])
    }

    fn take_polygons(&mut self) -> Polygons {
        let vertex_colors = self.vertex_shades.colors(self.vertices.len());
        let face_colors = self.face_shades.colors(self.face_count());
        let mut polygons = Polygons::default();
        polygons.vertices = std::mem::take(&mut self.vertices);
        let (mut averaged, mut is_overruled) = (0, false);
        let mut start = 0;
        for (&end, own) in self.face_ends.iter().zip(face_colors) {
            let corners = &self.corners[start..end];
            start = end;
            let color_at = |&vertex: &u32| vertex_colors.get(vertex as usize).copied().flatten();
            let mean = shades::mean(corners.iter().map(color_at));
            // White is what programs give the vertices that nobody has painted.
            let is_preferred = self.prefers_vertex_colors && mean != Some(Color([255; 3]));
            let takes_mean = mean.is_some() && (own.is_none() || is_preferred);
            averaged += usize::from(takes_mean);
            is_overruled |= !takes_mean && mean.is_some() && mean != own;
            polygons.add_face(corners, if takes_mean { mean } else { own });
        }
        if averaged > 0 {
            let faces = count(averaged, "face");
            self.warnings.push(format!("{faces} painted with the mean of the vertex colours"));
        }
        if is_overruled {
            self.leave_out("the vertex colours of faces that have a colour of their own");
        }
        polygons
    }

    /// Adds what only the file can tell: the line of a vertex, or that it holds nothing but points.
    fn explain(&self, error: ModelError) -> FormatError {
        let missed = match error {
            ModelError::NotFinite { vertex } => self.missed.iter().find(|(at, _)| *at == vertex),
            ModelError::NoFaces => self.missed.first(),
            _ => None,
        };
        match (missed, error) {
            (Some((_, located)), _) => located.clone(),
            (None, error @ ModelError::NoFaces) if self.face_ends.is_empty() => FormatError::new(
                format!("{error}; points and lines must be made into a surface before the import"),
            ),
            (None, error) => error.into(),
        }
    }
}

/// A single-precision number as the short decimal that it stands for: 0.1, not 0.10000000149.
fn widened(number: f64) -> f64 {
    (number as f32).to_string().parse().unwrap_or(number)
}
