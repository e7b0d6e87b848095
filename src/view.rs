//! What a drawing shows, and how: plain data that a document saves.
//!
//! Y is up, X is east and north is towards −Z.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct View {
    /// If it is empty, the sheet is titled by its projection.
    pub name: String,
    pub projection: Projection,
    pub fill: Fill,
    /// The N of 1:N. Without one, it is the largest usual scale that fits the paper, or A4.
    pub scale: Option<f64>,
    /// Without one, the sheet is as large as the drawing needs.
    pub paper: Option<Paper>,
}

impl View {
    pub const SCALES: std::ops::RangeInclusive<f64> = 0.001..=1e6;

    pub fn of(projection: Projection) -> Self {
        Self { name: String::new(), projection, fill: Fill::Plain, scale: None, paper: None }
    }

    /// Reads `50`, `1:50` or `1/50`.
    pub fn parse_scale(text: &str) -> Result<f64, ParseScaleError> {
        let number = |text: &str| text.trim().parse::<f64>().map_err(|_| ParseScaleError);
        let (paper, model) = text.split_once([':', '/']).unwrap_or(("1", text));
        let scale = number(model)? / number(paper)?;
        if Self::SCALES.contains(&scale) { Ok(scale) } else { Err(ParseScaleError) }
    }

    /// Letter case does not count.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.trim().to_lowercase()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write a scale such as 50 or 1:50, from 1000:1 to 1:1000000")]
pub(crate) struct ParseScaleError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Projection {
    /// Cut at a height, looking down.
    Plan {
        height: f64,
    },
    /// Cut upright through a point.
    Section {
        x: f64,
        z: f64,
        looking: Bearing,
    },
    Elevation {
        from: Bearing,
    },
    /// `tilt` is how many degrees the eye is above the horizon.
    Axonometric {
        from: Bearing,
        tilt: f64,
    },
}

impl Projection {
    /// The tilt at which the three axes are shortened alike.
    pub const ISOMETRIC_TILT: f64 = 35.264_389_682_754_654;
    pub const TILTS: std::ops::RangeInclusive<f64> = -90.0..=90.0;

    pub fn word(self) -> &'static str {
        match self {
            Self::Plan { .. } => "plan",
            Self::Section { .. } => "section",
            Self::Elevation { .. } => "elevation",
            Self::Axonometric { .. } => "axonometric",
        }
    }
}

/// Degrees clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bearing(f64);

impl Bearing {
    pub const NORTH: Self = Self(0.0);
    pub const EAST: Self = Self(90.0);
    pub const SOUTH_EAST: Self = Self(135.0);
    pub const SOUTH: Self = Self(180.0);
    pub const WEST: Self = Self(270.0);

    /// The name and the initials of each eighth of the compass.
    const POINTS: [(&str, &str); 8] = [
        ("north", "N"),
        ("north-east", "NE"),
        ("east", "E"),
        ("south-east", "SE"),
        ("south", "S"),
        ("south-west", "SW"),
        ("west", "W"),
        ("north-west", "NW"),
    ];

    pub fn new(degrees: f64) -> Self {
        // Twice, since a tiny negative angle is rounded up to a full turn.
        Self(degrees.rem_euclid(360.0).rem_euclid(360.0).abs())
    }

    pub fn degrees(self) -> f64 {
        self.0
    }

    pub fn turned(self, degrees: f64) -> Self {
        Self::new(self.0 + degrees)
    }

    /// Such as "south-east", if it is exactly that.
    pub fn name(self) -> Option<&'static str> {
        (self.0 % 45.0 == 0.0).then(|| self.nearest_point().0)
    }

    /// Such as "SE", for the nearest point of the compass.
    pub fn initials(self) -> &'static str {
        self.nearest_point().1
    }

    fn nearest_point(self) -> (&'static str, &'static str) {
        Self::POINTS[(self.0 / 45.0).round() as usize % 8]
    }
}

impl fmt::Display for Bearing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "{}°", (self.0 * 10.0).round() / 10.0),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write a direction such as north, south-east or SE, or degrees clockwise from north")]
pub(crate) struct ParseBearingError;

impl FromStr for Bearing {
    type Err = ParseBearingError;

    fn from_str(text: &str) -> Result<Self, ParseBearingError> {
        let letters = |text: &str| text.to_lowercase().replace([' ', '-', '_'], "");
        let typed = letters(text);
        let is_typed = |(name, initials)| typed == letters(name) || typed == letters(initials);
        if let Some(eighths) = Self::POINTS.into_iter().position(is_typed) {
            return Ok(Self(45.0 * eighths as f64));
        }
        match text.trim().trim_end_matches('°').parse::<f64>() {
            Ok(degrees) if degrees.is_finite() => Ok(Self::new(degrees)),
            _ => Err(ParseBearingError),
        }
    }
}

/// What the fill of matter tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Fill {
    Plain,
    Phase,
    Certainty,
}

impl Fill {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Phase, Self::Certainty];

    pub fn word(self) -> &'static str {
        ["plain", "phase", "certainty"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Paper {
    A4,
    A3,
    A2,
    A1,
    A0,
    Letter,
}

impl Paper {
    pub const ALL: [Self; 6] = [Self::A4, Self::A3, Self::A2, Self::A1, Self::A0, Self::Letter];

    pub fn word(self) -> &'static str {
        ["A4", "A3", "A2", "A1", "A0", "Letter"][self as usize]
    }

    /// In millimetres, the short side first.
    pub fn sides(self) -> [f64; 2] {
        match self {
            Self::A4 => [210.0, 297.0],
            Self::A3 => [297.0, 420.0],
            Self::A2 => [420.0, 594.0],
            Self::A1 => [594.0, 841.0],
            Self::A0 => [841.0, 1189.0],
            Self::Letter => [215.9, 279.4],
        }
    }
}
