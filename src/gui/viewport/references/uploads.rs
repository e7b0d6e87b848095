//! What the GPU holds of a reference. Positions count from a point near them, to keep their digits.

use std::ops::Range;

use glam::DVec3;
use three_d::core::{
    Context, ElementBuffer, Interpolation, Mipmap, Texture2D, VertexBuffer, Wrapping,
};

use crate::reference::{Body, Content, Image, Linework, Scan};

/// The two triangles of a rectangle, from 0 to 1 along it and from -1 to 1 across.
pub(super) const SIDES: [[f32; 2]; 6] =
    [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, -1.0], [1.0, 1.0], [0.0, 1.0]];

pub(super) enum Upload {
    Image(Texture2D),
    Lines(Lines),
    Mesh(Mesh),
    /// A cloud stays in main memory.
    Nothing,
}

pub(super) struct Lines {
    pub center: DVec3,
    pub starts: VertexBuffer<[f32; 3]>,
    pub ends: VertexBuffer<[f32; 3]>,
    pub sides: VertexBuffer<[f32; 2]>,
    /// The vertices of each layer.
    pub layers: Vec<Range<usize>>,
}

pub(super) struct Mesh {
    pub corners: VertexBuffer<[f32; 3]>,
    pub colors: VertexBuffer<[u8; 4]>,
    pub triangles: ElementBuffer<u32>,
}

impl Upload {
    pub fn new(context: &Context, content: &Content) -> Self {
        match &content.body {
            Body::Image(image) => Self::Image(texture(context, image)),
            Body::Linework(linework) => {
                let center = content.bulk(glam::DAffine3::IDENTITY).center();
                Self::Lines(Lines::new(context, linework, center))
            }
            Body::Scan(scan) if scan.triangles.is_empty() => Self::Nothing,
            Body::Scan(scan) => Self::Mesh(Mesh::new(context, scan)),
        }
    }
}

fn texture(context: &Context, image: &Image) -> Texture2D {
    let [width, height] = image.shown_size;
    let (smooth, edge) = (Interpolation::Linear, Wrapping::ClampToEdge);
    let mipmap = Some(Mipmap { filter: smooth, max_levels: u32::MAX, max_ratio: 1 });
    let texture =
        Texture2D::new_empty::<[u8; 4]>(context, width, height, smooth, smooth, mipmap, edge, edge);
    texture.fill(&image.pixels);
    texture
}

impl Lines {
    fn new(context: &Context, linework: &Linework, center: DVec3) -> Self {
        let (mut starts, mut ends, mut layers) = (Vec::new(), Vec::new(), Vec::new());
        for layer in &linework.layers {
            let first = starts.len();
            let segments = layer.outlines.iter().flat_map(|outline| outline.segments());
            for segment in segments.chain(layer.points.iter().map(|&point| [point; 2])) {
                let [start, end] = segment.map(|point| (point - center).as_vec3().to_array());
                starts.extend([start; SIDES.len()]);
                ends.extend([end; SIDES.len()]);
            }
            layers.push(first..starts.len());
        }
        Self {
            center,
            starts: VertexBuffer::new_with_data(context, &starts),
            ends: VertexBuffer::new_with_data(context, &ends),
            sides: VertexBuffer::new_with_data(context, &SIDES.repeat(starts.len() / SIDES.len())),
            layers,
        }
    }
}

impl Mesh {
    fn new(context: &Context, scan: &Scan) -> Self {
        let opaque = |&[red, green, blue]: &[u8; 3]| [red, green, blue, u8::MAX];
        let colors: Vec<_> = scan.colors.iter().map(opaque).collect();
        Self {
            corners: VertexBuffer::new_with_data(context, &scan.positions),
            colors: VertexBuffer::new_with_data(context, &colors),
            triangles: ElementBuffer::new_with_data(context, scan.triangles.as_flattened()),
        }
    }
}
