//! What the file of a reference holds, and what it says of its coordinates.

use glam::{DAffine3, DVec3, dvec3};

use super::globe::LonLat;
use super::linework::Linework;
use super::scan::Scan;
use crate::mesh::UpAxis;
use crate::solid::Extent;
use crate::wording::count;

/// So many points tell where most of a file lies.
const SAMPLE_SIZE: usize = 2000;

#[derive(Debug)]
pub(crate) enum Body {
    Image(Image),
    Linework(Linework),
    Scan(Scan),
}

/// Its coordinates are pixels of the file: to the right, and down from the top left corner.
#[derive(Debug)]
pub(crate) struct Image {
    pub size: [u32; 2],
    /// That of `pixels`, which is smaller for a very large file.
    pub shown_size: [u32; 2],
    /// Row after row from the top, with premultiplied alpha.
    pub pixels: Vec<[u8; 4]>,
}

#[derive(Debug)]
pub(crate) struct Content {
    pub body: Body,
    pub extent: Extent,
    /// From the coordinates of the body to east, north and height. Only images need it.
    pub frame: DAffine3,
    /// If the file is in longitude and latitude, the place that the body counts metres from.
    pub place: Option<LonLat>,
    pub system: Option<String>,
    /// How many metres one of the file's units seems to be.
    pub unit: f64,
    /// How that was decided, if the user should know.
    pub unit_note: Option<String>,
    /// Which of its axes seems to point up.
    pub up: UpAxis,
    /// What was guessed or skipped, a sentence at a time.
    pub notes: Vec<String>,
}

impl Content {
    /// In metres, with Z up.
    pub fn new(body: Body) -> Self {
        let extent = match &body {
            Body::Image(Image { size: [width, height], .. }) => {
                Extent::of([DVec3::ZERO, dvec3(f64::from(*width), f64::from(*height), 0.0)])
            }
            Body::Linework(linework) => Extent::of(linework.points()),
            Body::Scan(scan) => scan.extent(),
        };
        Self {
            body,
            extent,
            frame: DAffine3::IDENTITY,
            place: None,
            system: None,
            unit: 1.0,
            unit_note: None,
            up: UpAxis::Z,
            notes: Vec::new(),
        }
    }

    pub fn linework(&self) -> Option<&Linework> {
        match &self.body {
            Body::Linework(linework) => Some(linework),
            _ => None,
        }
    }

    /// Whether the file gives no heights, and so belongs on the ground.
    pub fn is_without_heights(&self) -> bool {
        self.extent.low.z == 0.0 && self.extent.high.z == 0.0
    }

    /// The box around the bulk of its points after a transformation. A stray point at zero or a
    /// title block does not count.
    pub fn bulk(&self, transform: DAffine3) -> Extent {
        self.trimmed(transform, 0.1)
    }

    /// The middle of its ground after a transformation. That is the foot of a scan, and the usual
    /// height in a drawing, where some things may have been left at zero.
    pub fn ground(&self, transform: DAffine3) -> DVec3 {
        let bulk = self.bulk(transform);
        let level = if self.linework().is_some() { self.trimmed(transform, 0.49) } else { bulk };
        bulk.center().with_z(level.low.z)
    }

    /// The box around its points, without a share of them at each side.
    fn trimmed(&self, transform: DAffine3, share: f64) -> Extent {
        let points: Vec<_> = match &self.body {
            Body::Image(_) => vec![self.extent.low, self.extent.high],
            Body::Linework(linework) => {
                let stride = linework.points().count().div_ceil(SAMPLE_SIZE).max(1);
                linework.points().step_by(stride).collect()
            }
            Body::Scan(scan) => {
                let stride = scan.len().div_ceil(SAMPLE_SIZE).max(1);
                (0..scan.len()).step_by(stride).map(|at| scan.point(at)).collect()
            }
        };
        let mut bulk = Extent::at(DVec3::ZERO);
        for axis in 0..3 {
            let mut values: Vec<_> =
                points.iter().map(|&point| transform.transform_point3(point)[axis]).collect();
            values.sort_by(f64::total_cmp);
            let strays = (share * values.len() as f64) as usize;
            if let Some(last) = values.len().checked_sub(strays + 1) {
                (bulk.low[axis], bulk.high[axis]) = (values[strays], values[last]);
            }
        }
        bulk
    }

    /// "12 closed outlines, 3 open ones and 5 points on 2 layers"
    pub fn summary(&self) -> String {
        match &self.body {
            Body::Image(Image { size: [width, height], .. }) => {
                format!("an image of {width} × {height} pixels")
            }
            Body::Linework(Linework { layers }) => {
                let outlines: usize = layers.iter().map(|layer| layer.outlines.len()).sum();
                let closed = layers.iter().map(|layer| layer.closed_count()).sum();
                format!(
                    "{}, {} and {} on {}",
                    count(closed, "closed outline"),
                    count(outlines - closed, "open one"),
                    count(layers.iter().map(|layer| layer.points.len()).sum(), "point"),
                    count(layers.len(), "layer"),
                )
            }
            Body::Scan(scan) if scan.triangles.is_empty() => {
                format!("a cloud of {}", count(scan.len(), "point"))
            }
            Body::Scan(scan) => format!("a mesh of {}", count(scan.triangles.len(), "triangle")),
        }
    }
}
