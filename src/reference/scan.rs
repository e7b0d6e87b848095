//! A point cloud, or a mesh that is only looked at.
//!
//! Its points are sorted into cells, and shuffled within each. So the beginning of a cell is an even
//! sample of it, and any level of detail is read straight from memory.

use std::ops::Range;

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use crate::gmap::Color;
use crate::solid::Extent;

const CELL_SIZE: usize = 4096;

/// The colours of the lowest and the highest points of a cloud that has none of its own.
const HEIGHT_COLORS: [Vec3; 2] = [Vec3::new(96.0, 116.0, 140.0), Vec3::new(232.0, 216.0, 180.0)];

#[derive(Debug)]
pub(crate) struct Scan {
    /// Positions count from here, so that they keep their digits.
    pub center: DVec3,
    pub positions: Vec<[f32; 3]>,
    pub colors: Vec<[u8; 3]>,
    pub triangles: Vec<[u32; 3]>,
    pub(super) cells: Vec<Cell>,
}

#[derive(Debug)]
pub(super) struct Cell {
    pub low: Vec3,
    pub high: Vec3,
    pub points: Range<usize>,
}

impl Scan {
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn point(&self, index: usize) -> DVec3 {
        self.center + Vec3::from(self.positions[index]).as_dvec3()
    }

    pub(super) fn extent(&self) -> Extent {
        self.cells.iter().map(|cell| self.extent_of(cell)).fold(Extent::EMPTY, Extent::union)
    }

    pub(super) fn extent_of(&self, cell: &Cell) -> Extent {
        Extent { low: self.center + cell.low.as_dvec3(), high: self.center + cell.high.as_dvec3() }
    }
}

/// Takes the points of a file one by one.
#[derive(Default)]
pub(crate) struct ScanBuilder {
    positions: Vec<DVec3>,
    colors: Vec<Option<Color>>,
    triangles: Vec<[u32; 3]>,
}

/// A point on its way into a cell.
#[derive(Clone, Copy)]
struct Entry {
    position: [f32; 3],
    /// Its place in the file.
    number: u32,
}

impl ScanBuilder {
    /// Beyond this, a coordinate is a scanner's mark for a point that it missed.
    const LARGEST: f64 = 1e12;

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn add_point(&mut self, position: DVec3, color: Option<Color>) {
        self.positions.push(position);
        self.colors.push(color);
    }

    /// By the order in which points are added. One with a corner that is no point is left out.
    pub fn add_triangle(&mut self, corners: [u32; 3]) {
        self.triangles.push(corners);
    }

    /// Leaves out the points that are not finite. Nothing if none is left.
    pub fn finish(self) -> Option<Scan> {
        let is_usable = |position: &DVec3| position.abs().cmplt(DVec3::splat(Self::LARGEST)).all();
        // A stray point at zero must not become the centre, so the middle one of a sample does.
        let stride = self.positions.len().div_ceil(100).max(1);
        let mut sample: Vec<_> =
            self.positions.iter().copied().filter(is_usable).step_by(stride).collect();
        sample.sort_by(|a, b| a.x.total_cmp(&b.x));
        let center = sample.get(sample.len() / 2)?.round();

        let numbered = self.positions.iter().zip(0..).filter(|(position, _)| is_usable(position));
        let entry = |(&position, number): (&DVec3, u32)| Entry {
            position: (position - center).as_vec3().into(),
            number,
        };
        let mut entries: Vec<_> = numbered.map(entry).collect();
        let cells = sort_into_cells(&mut entries, 0);
        Some(Scan {
            center,
            colors: self.colors_of(&entries, &cells),
            triangles: self.triangles_among(&entries),
            positions: entries.iter().map(|entry| entry.position).collect(),
            cells,
        })
    }

    fn colors_of(&self, entries: &[Entry], cells: &[Cell]) -> Vec<[u8; 3]> {
        let low = cells.iter().map(|cell| cell.low.z).fold(f32::MAX, f32::min);
        let high = cells.iter().map(|cell| cell.high.z).fold(f32::MIN, f32::max);
        let color = |entry: &Entry| match self.colors[entry.number as usize] {
            Some(color) => color.0,
            None if !self.triangles.is_empty() => Color::PLAIN.0,
            None => {
                let share = (entry.position[2] - low) / (high - low).max(f32::MIN_POSITIVE);
                HEIGHT_COLORS[0].lerp(HEIGHT_COLORS[1], share).to_array().map(|it| it as u8)
            }
        };
        entries.par_iter().map(color).collect()
    }

    fn triangles_among(&self, entries: &[Entry]) -> Vec<[u32; 3]> {
        if self.triangles.is_empty() {
            return Vec::new();
        }
        let mut places = vec![None; self.positions.len()];
        for (entry, place) in entries.iter().zip(0..) {
            places[entry.number as usize] = Some(place);
        }
        let place = |number: u32| places.get(number as usize).copied().flatten();
        self.triangles
            .iter()
            .filter_map(|&[a, b, c]| Some([place(a)?, place(b)?, place(c)?]))
            .collect()
    }
}

/// Halves the points along their longest side until they fit. `first` is the place of the first.
fn sort_into_cells(entries: &mut [Entry], first: usize) -> Vec<Cell> {
    let (mut low, mut high) = (Vec3::MAX, Vec3::MIN);
    for entry in &*entries {
        (low, high) = (low.min(entry.position.into()), high.max(entry.position.into()));
    }
    if entries.len() <= CELL_SIZE {
        entries.sort_unstable_by_key(|entry| scrambled(entry.number));
        return vec![Cell { low, high, points: first..first + entries.len() }];
    }
    let (axis, half) = ((high - low).max_position(), entries.len() / 2);
    entries.select_nth_unstable_by(half, |a, b| a.position[axis].total_cmp(&b.position[axis]));
    let (before, after) = entries.split_at_mut(half);
    let (mut cells, later) =
        rayon::join(|| sort_into_cells(before, first), || sort_into_cells(after, first + half));
    cells.extend(later);
    cells
}

/// An order that shows no trace of a scanner's rows.
fn scrambled(number: u32) -> u32 {
    let mixed = (number ^ (number >> 16)).wrapping_mul(0x7feb_352d);
    (mixed ^ (mixed >> 15)).wrapping_mul(0x846c_a68b)
}
