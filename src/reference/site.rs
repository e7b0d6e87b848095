//! Where on earth a model stands. Survey coordinates are east, north and height, in metres. In the
//! model, east is X, north is −Z, and all three count from the site's origin.

use std::fmt;

use glam::{DVec2, DVec3, dvec3};

use super::globe::LonLat;

/// Further from zero than this, a drawing or a scan is taken to be in survey coordinates.
const FAR: f64 = 2000.0;

/// A surveyed ground that is nearer to zero than this keeps its height in the model.
const LOW: f64 = 5.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Site {
    /// The survey coordinates of the model's zero.
    pub origin: DVec3,
    /// Where that zero is on the globe, for references in longitude and latitude.
    pub place: Option<LonLat>,
    /// The name of the coordinate system, such as `EPSG:28992`. Nothing is converted by it.
    pub system: Option<String>,
}

impl Site {
    /// Whether the model's zero has other coordinates on the ground plan of the survey.
    pub fn is_shifted(&self) -> bool {
        self.origin.truncate() != DVec2::ZERO
    }

    /// What to add to a point of the model to get survey coordinates along the model's axes.
    pub fn offset(&self) -> DVec3 {
        model_axes(self.origin)
    }

    pub fn to_model(&self, surveyed: DVec3) -> DVec3 {
        model_axes(surveyed - self.origin)
    }

    pub fn to_survey(&self, point: DVec3) -> DVec3 {
        dvec3(point.x, -point.z, point.y) + self.origin
    }

    /// Whether coordinates are those of this site, and not the model's own.
    pub fn is_meant_by(&self, surveyed: DVec3) -> bool {
        (surveyed - self.origin).truncate().length() < surveyed.truncate().length()
    }

    pub fn is_far(surveyed: DVec3) -> bool {
        surveyed.truncate().length() > FAR
    }

    /// A round origin near something of some size, whose ground is at the height of `ground`.
    pub fn origin_near(ground: DVec3, size: f64) -> DVec3 {
        let step = [1000.0, 100.0].into_iter().find(|&step| size >= step).unwrap_or(10.0);
        let height = if ground.z.abs() < LOW { 0.0 } else { ground.z.floor() };
        // Adding zero turns -0 into 0.
        ((ground.truncate() / step).round() * step).extend(height) + 0.0
    }
}

pub(super) fn model_axes(surveyed: DVec3) -> DVec3 {
    dvec3(surveyed.x, surveyed.z, 0.0 - surveyed.y)
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let DVec3 { x, y, z } = self.origin;
        let mut parts = Vec::new();
        if self.is_shifted() || self.place.is_none() {
            parts.push(format!("east {x}, north {y}"));
        }
        if let Some(LonLat { longitude, latitude }) = self.place {
            parts.push(format!("longitude {longitude}°, latitude {latitude}°"));
        }
        write!(f, "{}, height {z}", parts.join(", "))?;
        self.system.iter().try_for_each(|system| write!(f, " ({system})"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write {}", if *.0 == 1 { "a number".into() } else { format!("{} numbers, parted by commas", .0) })]
pub(crate) struct NoCoordinates(usize);

/// Numbers as they are copied from a survey. A comma parts them, unless something else does.
pub(crate) fn read_coordinates<const N: usize>(text: &str) -> Result<[f64; N], NoCoordinates> {
    let parted_by = |marks: &[char]| {
        let words = text.split(marks).map(|word| word.trim_matches([',', ' ', '(', ')']));
        let number =
            |word: &str| word.replace(',', ".").parse().ok().filter(|it: &f64| it.abs() < 1e12);
        let numbers: Vec<_> =
            words.filter(|it| !it.is_empty()).map(number).collect::<Option<_>>()?;
        numbers.try_into().ok()
    };
    parted_by(&[' ', '\t', ';']).or_else(|| parted_by(&[','])).ok_or(NoCoordinates(N))
}
