//! Faces as lists of vertex numbers, as mesh files hold them.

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
        self.faces.iter().enumerate().map(|(at, &(end, color))| {
            (&self.corners[at.checked_sub(1).map_or(0, |before| self.faces[before].0)..end], color)
        })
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
