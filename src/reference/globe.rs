//! From longitude and latitude to metres, on the plane that touches the WGS 84 ellipsoid at a site.
//! Lengths on it are true to a millionth within 9 km of that point.

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

const EQUATOR_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// In degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LonLat {
    pub longitude: f64,
    pub latitude: f64,
}

impl LonLat {
    /// Nothing if there is no such place.
    pub fn new(DVec2 { x, y }: DVec2) -> Option<Self> {
        (x.abs() <= 360.0 && y.abs() <= 90.0).then_some(Self { longitude: x, latitude: y })
    }

    /// From the metres of web maps, which are true only at the equator.
    pub fn of_web_mercator(point: DVec2) -> Self {
        let DVec2 { x, y } = point / EQUATOR_RADIUS;
        Self { longitude: x.to_degrees(), latitude: libm::atan(libm::sinh(y)).to_degrees() }
    }

    /// To about a hundred metres, which is short to write.
    pub fn rounded(self) -> Self {
        let rounded = |degrees: f64| (degrees * 1000.0).round() / 1000.0;
        Self { longitude: rounded(self.longitude), latitude: rounded(self.latitude) }
    }

    /// How many metres east and north of this place another one is.
    pub fn metres_to(self, other: Self) -> DVec2 {
        self.flatten(other.position() - self.position())
    }

    /// From metres around this place to metres around another. Heights stay.
    pub fn seen_from(self, other: Self) -> DAffine3 {
        if self == other {
            return DAffine3::IDENTITY;
        }
        let [east, north] = self.axes().map(|axis| other.flatten(axis).extend(0.0));
        DAffine3::from_cols(east, north, DVec3::Z, other.metres_to(self).extend(0.0))
    }

    fn flatten(self, vector: DVec3) -> DVec2 {
        let [east, north] = self.axes();
        dvec2(vector.dot(east), vector.dot(north))
    }

    /// East and north, as seen from the centre of the earth.
    fn axes(self) -> [DVec3; 2] {
        let (sin_lon, cos_lon) = libm::sincos(self.longitude.to_radians());
        let (sin_lat, cos_lat) = libm::sincos(self.latitude.to_radians());
        [dvec3(-sin_lon, cos_lon, 0.0), dvec3(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat)]
    }

    /// From the centre of the earth.
    fn position(self) -> DVec3 {
        let (sin_lon, cos_lon) = libm::sincos(self.longitude.to_radians());
        let (sin_lat, cos_lat) = libm::sincos(self.latitude.to_radians());
        let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
        let radius = EQUATOR_RADIUS / (1.0 - eccentricity_squared * sin_lat * sin_lat).sqrt();
        radius * dvec3(cos_lat * cos_lon, cos_lat * sin_lon, (1.0 - eccentricity_squared) * sin_lat)
    }
}
