//! What a sheet is made of. Lengths are in millimetres, from its lower left corner.

use glam::DVec2;

use crate::gmap::Color;
use crate::sheet::Region;

/// In the order in which they are painted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Fill,
    Hatch,
    Seen,
    /// Where open surfaces are cut.
    CutOpen,
    Cut,
    Dimensions,
    Notes,
}

impl Layer {
    pub const ALL: [Self; 7] = [
        Self::Fill,
        Self::Hatch,
        Self::Seen,
        Self::CutOpen,
        Self::Cut,
        Self::Dimensions,
        Self::Notes,
    ];

    pub fn name(self) -> &'static str {
        ["FILL", "HATCH", "SEEN", "CUT-OPEN", "CUT", "DIMENSIONS", "NOTES"][self as usize]
    }

    /// The width of its lines.
    pub fn pen(self) -> f64 {
        match self {
            Self::Fill | Self::Hatch | Self::Dimensions => 0.13,
            Self::Seen | Self::Notes => 0.18,
            Self::CutOpen | Self::Cut => 0.5,
        }
    }
}

pub(super) const BLACK: Color = Color([0; 3]);

/// Text is black.
#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Area { region: Region, color: Color },
    Lines { polylines: Vec<Vec<DVec2>>, are_closed: bool, pen: f64, color: Color },
    Text(Text),
}

impl Mark {
    pub(super) fn lines(polylines: Vec<Vec<DVec2>>, layer: Layer) -> Self {
        Self::Lines { polylines, are_closed: false, pen: layer.pen(), color: BLACK }
    }

    pub(super) fn outline(region: &Region, layer: Layer) -> Self {
        let polylines = region.rings().cloned().collect();
        Self::Lines { polylines, are_closed: true, pen: layer.pen(), color: BLACK }
    }

    pub(super) fn is_empty(&self) -> bool {
        match self {
            Self::Area { region, .. } => region.is_empty(),
            Self::Lines { polylines, .. } => polylines.is_empty(),
            Self::Text(text) => text.text.is_empty(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// One line, without control characters.
    pub text: String,
    /// The left end of the baseline.
    pub at: DVec2,
    /// That of the font's em.
    pub size: f64,
    /// Of the baseline, in degrees counterclockwise.
    pub angle: f64,
}
