//! Which sides of polygons are sewn, and the darts that follow from that.
//!
//! Saved names refer to these darts by number, so the numbering is part of the file format:
//! corner *k* of the polygons gives dart 2*k* at its vertex and dart 2*k* + 1 at the next one.
//! So is the sewing: whatever is decided about an imported mesh is saved with it, not decided again.

use super::edges::Edges;
use super::polygons::next_corner;
use super::{DartRecord, ModelError, Polygons};

#[derive(Debug, PartialEq)]
pub(crate) struct Sewing {
    /// The sides that are sewn at edges with more than two, by the corners at which they begin.
    joins: Vec<[u32; 2]>,
    /// For each corner, where α2 leads from its first dart.
    across: Vec<u32>,
}

impl Sewing {
    /// Sews the faces along every edge that exactly two of them share, whatever their winding, and
    /// at the `joins`.
    pub(super) fn new(
        polygons: &Polygons,
        edges: &Edges,
        joins: Vec<[u32; 2]>,
    ) -> Result<Self, ModelError> {
        let across = (0..polygons.corners.len() as u32).map(|corner| 2 * corner).collect();
        let mut sewing = Self { joins: Vec::new(), across };
        for sides in edges.iter() {
            if let [first, second] = sides {
                sewing.sew([first.corner, second.corner], first.is_forward != second.is_forward);
            }
        }
        for &corners in &joins {
            if corners[0] == corners[1] || !corners.iter().all(|&it| sewing.is_free(it)) {
                return Err(ModelError::ImpossibleJoin(corners));
            }
            let [first, second] = corners.map(|corner| polygons.ends_of_side(corner));
            let are_opposed = first == [second[1], second[0]];
            if first != second && !are_opposed {
                return Err(ModelError::ImpossibleJoin(corners));
            }
            sewing.sew(corners, are_opposed);
        }
        Ok(Self { joins, ..sewing })
    }

    pub fn joins(&self) -> &[[u32; 2]] {
        &self.joins
    }

    /// The polygons must be those that were sewn.
    pub(super) fn for_each_dart(&self, polygons: &Polygons, mut visit: impl FnMut(DartRecord)) {
        for face in 0..polygons.faces().len() as u32 {
            let (span, color) = (polygons.span(face), polygons.color(face));
            for corner in span.clone() {
                let previous = if corner == span.start { span.end - 1 } else { corner - 1 };
                let next = next_corner(corner, &span);
                let (start, end) = (2 * corner as u32, 2 * corner as u32 + 1);
                let across = self.across[corner];
                let links = [end, 2 * previous as u32 + 1, across, start];
                visit(DartRecord { links, vertex: polygons.corners[corner], color });
                let links = [start, 2 * next as u32, across ^ 1, end];
                visit(DartRecord { links, vertex: polygons.corners[next], color });
            }
        }
    }

    fn is_free(&self, corner: u32) -> bool {
        self.across.get(corner as usize).is_some_and(|&across| across == 2 * corner)
    }

    /// Of sides that run in opposite directions, each begins where the other ends.
    fn sew(&mut self, [first, second]: [u32; 2], are_opposed: bool) {
        self.across[first as usize] = 2 * second + u32::from(are_opposed);
        self.across[second as usize] = 2 * first + u32::from(are_opposed);
    }
}
