//! A picture of a point cloud with its depths, made without a GPU.
//!
//! Software OpenGL sets up each point as it does a polygon. A loop that only keeps the nearest point
//! of each pixel is many times faster, and its work depends on the pixels more than on the cloud.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::{Mat4, Vec2, Vec3, Vec3A, Vec4, Vec4Swizzles, vec2};
use rayon::prelude::*;

use super::scan::{Cell, Scan};

/// More points than this for each pixel add nothing that can be seen.
const DENSITY: f32 = 12.0;
/// A splat is this many times as wide as the gap between points, which closes a surface.
const OVERLAP: f32 = 2.0;
/// In pixels.
const WIDEST: f32 = 7.0;
const NOTHING: u64 = u64::MAX;

/// How a scan is seen. Its positions count from its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SplatView {
    /// To OpenGL's clip space.
    pub matrix: Mat4,
    /// A point is cut away if its dot product with this is above zero.
    pub section: Vec4,
    pub size: [u32; 2],
    /// The most points to draw.
    pub budget: usize,
}

/// Row after row from the top.
pub(crate) struct Splats {
    /// Clear where there is no point.
    pub colors: Vec<[u8; 4]>,
    /// From 0 to 1, as in a depth buffer.
    pub depths: Vec<f32>,
}

impl Splats {
    pub fn of(scan: &Scan, view: &SplatView) -> Self {
        let pixels = view.size[0] as usize * view.size[1] as usize;
        let canvas = Canvas { view, pixels: (0..pixels).map(|_| NOTHING.into()).collect() };
        let in_view = |cell| Some((cell, view.area_of(cell)?));
        let cells: Vec<_> = scan.cells.iter().filter_map(in_view).collect();
        let useful = |cell: &Cell, area: f32| (DENSITY * area).min(cell.points.len() as f32);
        let wanted: f32 = cells.iter().map(|&(cell, area)| useful(cell, area)).sum();
        let share = (view.budget as f32 / wanted).min(1.0);
        cells.par_iter().for_each(|&(cell, area)| {
            let drawn = (share * useful(cell, area)).ceil().max(1.0);
            let width = (OVERLAP * (area / drawn).sqrt()).clamp(1.0, WIDEST).ceil();
            for index in cell.points.clone().take(drawn as usize) {
                canvas.splat(scan.positions[index].into(), scan.colors[index], width);
            }
        });
        let unpacked = |pixel: AtomicU64| match pixel.into_inner() {
            NOTHING => ([0; 4], 1.0),
            packed => ((packed as u32).to_le_bytes(), f32::from_bits((packed >> 32) as u32)),
        };
        let (colors, depths) = canvas.pixels.into_iter().map(unpacked).unzip();
        Self { colors, depths }
    }
}

impl SplatView {
    fn size(&self) -> Vec2 {
        vec2(self.size[0] as f32, self.size[1] as f32)
    }

    /// About how many pixels the surface in a cell covers. Nothing if it is out of view.
    fn area_of(&self, cell: &Cell) -> Option<f32> {
        let corners: [Vec4; 8] = std::array::from_fn(|bits| {
            let is_low = [1, 2, 4].map(|bit| bits & bit == 0);
            self.matrix * Vec3::select(is_low.into(), cell.low, cell.high).extend(1.0)
        });
        let is_beyond = |axis: usize, side: f32| corners.iter().all(|it| side * it[axis] > it.w);
        if (0..3).any(|axis| is_beyond(axis, 1.0) || is_beyond(axis, -1.0)) {
            return None;
        }
        if corners.iter().any(|corner| corner.w <= 0.0) {
            return Some(self.size().element_product());
        }
        let on_screen = corners.map(|corner| corner.xy() / corner.w * self.size() / 2.0);
        let [a, b, c] = [1, 2, 4].map(|corner| on_screen[corner] - on_screen[0]);
        let largest_side = a.perp_dot(b).abs().max(b.perp_dot(c).abs()).max(c.perp_dot(a).abs());
        // Points along a line cover pixels too.
        Some(largest_side.max(a.length() + b.length() + c.length()).max(1.0))
    }
}

/// A pixel holds a depth above a colour, so the least number is the nearest point.
struct Canvas<'a> {
    view: &'a SplatView,
    pixels: Vec<AtomicU64>,
}

impl Canvas<'_> {
    fn splat(&self, position: Vec3A, [red, green, blue]: [u8; 3], width: f32) {
        let SplatView { matrix, section, size: [columns, rows], .. } = *self.view;
        let position = position.extend(1.0);
        let clip = matrix * position;
        if !clip.xyz().abs().cmplt(Vec3::splat(clip.w)).all() || section.dot(position) > 0.0 {
            return;
        }
        let shares = clip / clip.w * Vec4::new(0.5, -0.5, 0.5, 0.0) + 0.5;
        let color = u32::from_le_bytes([red, green, blue, u8::MAX]);
        let packed = u64::from(shares.z.to_bits()) << 32 | u64::from(color);
        let low = shares.xy() * self.view.size() - (width - 1.0) / 2.0;
        let high = low + width;
        for row in low.y as u32..(high.y as u32).min(rows) {
            for column in low.x as u32..(high.x as u32).min(columns) {
                let pixel = &self.pixels[row as usize * columns as usize + column as usize];
                // Reading is much cheaper than the exchange, and most points are hidden.
                if packed < pixel.load(Ordering::Relaxed) {
                    pixel.fetch_min(packed, Ordering::Relaxed);
                }
            }
        }
    }
}
