//! How each fill looks. Fills differ in their hatching and their lightness, not in colour alone, so
//! that they can be told apart in grey.

use glam::{DVec2, dvec2};

use super::{Layer, Mark};
use crate::gmap::Color;
use crate::history::{Certainty, Year};
use crate::objects::{Phase, certainty_word};
use crate::sheet::{Key, Region};
use crate::wording::capitalized;

const PHASE_COLORS: [Color; 7] = [
    Color([0x5b, 0x7f, 0xb0]),
    Color([0xe8, 0x9c, 0x62]),
    Color([0xd3, 0xe8, 0xb8]),
    Color([0xb0, 0x84, 0xb4]),
    Color([0xf7, 0xe3, 0x8c]),
    Color([0x6f, 0xb5, 0xb0]),
    Color([0xf4, 0xcc, 0xd4]),
];

/// The directions of the hatch lines, in degrees.
const HATCHINGS: [&[f64]; 8] =
    [&[], &[45.0], &[45.0, 135.0], &[135.0], &[0.0, 90.0], &[20.0], &[110.0], &[0.0, 60.0, 120.0]];

/// Between hatch lines, in millimetres.
const SPACING: f64 = 1.1;

pub(super) struct Swatch {
    pub label: String,
    pub color: Color,
    hatching: &'static [f64],
    spacing: f64,
}

impl Swatch {
    /// Faces that are seen are paler than those that are cut, so that their edges stand out.
    pub fn of(key: Key, is_cut: bool) -> Self {
        let unknown = Color([0xe9; 3]);
        let (color, pattern) = match key {
            Key::Plain => (Color([0x8c; 3]), 0),
            Key::Phase { phase: Phase::Undated, .. } | Key::UnstatedCertainty => (unknown, 0),
            Key::Phase { rank, .. } => (PHASE_COLORS[rank % PHASE_COLORS.len()], rank),
            Key::Certainty(Certainty::Attested) => (Color([0x4f, 0x86, 0xbd]), 0),
            Key::Certainty(Certainty::Inferred) => (Color([0xe9, 0xc4, 0x55]), 1),
            Key::Certainty(Certainty::Conjectural) => (Color([0xfb, 0xe0, 0xd8]), 2),
        };
        let label = match key {
            Key::Plain => "cut".into(),
            Key::Phase { phase, .. } => phase.year().map_or(phase.to_string(), Year::in_full),
            Key::Certainty(certainty) => certainty.word().into(),
            Key::UnstatedCertainty => certainty_word(None).into(),
        };
        // When the hatchings run out, they come again, wider. Only the first phase is solid.
        let (round, hatching) = match pattern.checked_sub(1) {
            Some(hatched) => (hatched / 7, HATCHINGS[1 + hatched % 7]),
            None => (0, HATCHINGS[0]),
        };
        let spacing = SPACING * (1.0 + 0.7 * round as f64);
        let paler = Color::from_shares(color.shares().map(|share| 0.3 + 0.7 * share));
        let color = if is_cut { color } else { paler };
        Self { label: capitalized(&label), color, hatching, spacing }
    }

    /// In a dark shade of the fill, so that it is not taken for edges.
    pub fn hatch(&self, region: &Region) -> Mark {
        let lines = self.hatching.iter().flat_map(|&degrees| hatch(region, degrees, self.spacing));
        Mark::Lines {
            polylines: lines.collect(),
            are_closed: false,
            pen: Layer::Hatch.pen(),
            color: Color::from_shares(self.color.shares().map(|share| 0.5 * share)),
        }
    }
}

fn hatch(region: &Region, degrees: f64, spacing: f64) -> Vec<Vec<DVec2>> {
    let along = DVec2::from_angle(degrees.to_radians());
    // The number of each line, and how far along it a side crosses it.
    let mut crossings = Vec::new();
    for ring in region.rings() {
        let turned = |point: &DVec2| dvec2(along.dot(*point), along.perp_dot(*point) / spacing);
        for (from, to) in ring.iter().map(turned).zip(ring.iter().cycle().skip(1).map(turned)) {
            for line in from.y.min(to.y).ceil() as i64..from.y.max(to.y).ceil() as i64 {
                crossings.push((line, from.lerp(to, (line as f64 - from.y) / (to.y - from.y)).x));
            }
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let place = |(line, distance): (i64, f64)| along.rotate(dvec2(distance, line as f64 * spacing));
    crossings.as_chunks::<2>().0.iter().map(|ends| ends.map(place).to_vec()).collect()
}
