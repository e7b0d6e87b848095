//! Faces as lists of vertex numbers, as mesh files hold them.

use std::ops::Range;

use glam::DVec3;

use super::ModelError;
use crate::gmap::Color;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Polygons {
    pub vertices: Vec<[f64; 3]>,
    /// The vertices of all faces, one face after the other.
    pub corners: Vec<u32>,
    /// Where each face ends in `corners`, and its colour.
    faces: Vec<(usize, Option<Color>)>,
    /// How many faces were left out for having fewer than three distinct corners.
    pub degenerate: usize,
}

impl Polygons {
    /// Adds a face. A vertex that follows itself counts once.
    pub fn add_face(&mut self, corners: &[u32], color: Option<Color>) {
        let start = self.corners.len();
        let next = corners.iter().cycle().skip(1);
        self.corners
            .extend(corners.iter().zip(next).filter(|(a, b)| a != b).map(|(&corner, _)| corner));
        if self.corners.len() - start < 3 {
            self.corners.truncate(start);
            self.degenerate += 1;
        } else {
            self.faces.push((self.corners.len(), color));
        }
    }

    pub fn faces(&self) -> impl ExactSizeIterator<Item = (&[u32], Option<Color>)> + Clone {
        (0..self.faces.len() as u32).map(|face| (&self.corners[self.span(face)], self.color(face)))
    }

    /// Where a face is in `corners`.
    pub(super) fn span(&self, face: u32) -> Range<usize> {
        let start = face.checked_sub(1).map_or(0, |before| self.faces[before as usize].0);
        start..self.faces[face as usize].0
    }

    /// The face that has a place in `corners`.
    pub(super) fn face_at(&self, corner: u32) -> u32 {
        self.faces.partition_point(|&(end, _)| end <= corner as usize) as u32
    }

    /// The vertices at which the side from a place in `corners` begins and ends.
    pub(super) fn ends_of_side(&self, corner: u32) -> [u32; 2] {
        let next = next_corner(corner as usize, &self.span(self.face_at(corner)));
        [self.corners[corner as usize], self.corners[next]]
    }

    pub(super) fn color(&self, face: u32) -> Option<Color> {
        self.faces[face as usize].1
    }

    pub(super) fn paint_if_plain(&mut self, face: u32, color: Option<Color>) {
        self.faces[face as usize].1 = self.color(face).or(color);
    }

    pub fn point(&self, vertex: u32) -> DVec3 {
        self.vertices[vertex as usize].into()
    }

    /// The normal of a face, as long as its area.
    pub fn area_vector(&self, corners: &[u32]) -> DVec3 {
        let spoke = |vertex| self.point(vertex) - self.point(corners[0]);
        corners.windows(2).map(|pair| spoke(pair[0]).cross(spoke(pair[1]))).sum::<DVec3>() / 2.0
    }

    /// The lowest and the highest corner of the box around the vertices.
    pub fn bounds(&self) -> (DVec3, DVec3) {
        let points = self.vertices.iter().map(|&vertex| DVec3::from(vertex));
        (points.clone().fold(DVec3::MAX, DVec3::min), points.fold(DVec3::MIN, DVec3::max))
    }

    /// Every corner must be at a vertex that exists and is finite.
    pub fn check_used_vertices(&self) -> Result<(), ModelError> {
        self.corners.iter().try_for_each(|&index| self.check_vertex(index))
    }

    pub(super) fn check_vertex(&self, index: u32) -> Result<(), ModelError> {
        match self.vertices.get(index as usize) {
            Some(vertex) if vertex.iter().all(|axis| axis.is_finite()) => Ok(()),
            Some(_) => Err(ModelError::NotFinite { vertex: index as usize }),
            None => Err(ModelError::NoSuchVertex { index, vertices: self.vertices.len() }),
        }
    }

    /// Returns how many there were.
    pub(super) fn drop_unused_vertices(&mut self) -> usize {
        let mut is_used = vec![false; self.vertices.len()];
        self.corners.iter().for_each(|&vertex| is_used[vertex as usize] = true);
        if !is_used.contains(&false) {
            return 0;
        }
        let mut numbers = Vec::with_capacity(is_used.len());
        for (vertex, &is_used) in std::mem::take(&mut self.vertices).into_iter().zip(&is_used) {
            numbers.push(self.vertices.len() as u32);
            if is_used {
                self.vertices.push(vertex);
            }
        }
        self.corners.iter_mut().for_each(|vertex| *vertex = numbers[*vertex as usize]);
        is_used.len() - self.vertices.len()
    }

    /// Moves each corner to another vertex. Faces may shrink to nothing by that.
    pub(super) fn renumber(&mut self, numbers: &[u32]) {
        self.corners.iter_mut().for_each(|vertex| *vertex = numbers[*vertex as usize]);
        self.retain_faces(&vec![true; self.faces.len()]);
    }

    pub(super) fn retain_faces(&mut self, is_kept: &[bool]) {
        let old = Self {
            corners: std::mem::take(&mut self.corners),
            faces: std::mem::take(&mut self.faces),
            ..Self::default()
        };
        for ((corners, color), &is_kept) in old.faces().zip(is_kept) {
            if is_kept {
                self.add_face(corners, color);
            }
        }
    }

    /// The distinct colours, in the order of their first use.
    pub fn palette(&self) -> Vec<Option<Color>> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.faces.iter().map(|&(_, color)| color).filter(|&color| seen.insert(color)).collect()
    }

    pub fn has_colors(&self) -> bool {
        self.faces.iter().any(|(_, color)| color.is_some())
    }
}

/// The place in `corners` that follows another around the face with that span.
pub(super) fn next_corner(corner: usize, span: &Range<usize>) -> usize {
    if corner + 1 == span.end { span.start } else { corner + 1 }
}
