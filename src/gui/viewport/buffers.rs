//! Drawings on the GPU. Each is sent once, and freed when no scene holds it any more.

use std::any::Any;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use three_d::core::{Context, InstanceBuffer, VertexBuffer};

use crate::scene::{Drawing, Pen};

pub(super) struct Buffers {
    pub corners: VertexBuffer<[f32; 3]>,
    pub normals: VertexBuffer<[i8; 3]>,
    pub colors: VertexBuffer<[u8; 4]>,
    pub starts: InstanceBuffer<[f32; 3]>,
    pub ends: InstanceBuffer<[f32; 3]>,
    /// The links by label, then edges, then dots.
    pub pens: InstanceBuffer<u8>,
}

impl Buffers {
    fn new(context: &Context, drawing: &Drawing) -> Self {
        let corners: Vec<_> = drawing.corners.iter().map(glam::Vec3::to_array).collect();
        let mut strokes = drawing.strokes.clone();
        // Dots go on top.
        strokes.sort_by_key(|stroke| stroke.pen == Pen::Dot);
        let ends = |end: usize| {
            strokes.iter().map(|stroke| stroke.ends[end].to_array()).collect::<Vec<_>>()
        };
        let pens = strokes.iter().map(|stroke| match stroke.pen {
            Pen::Link(label) => label,
            Pen::Edge => 4,
            Pen::Dot => 5,
        });
        Self {
            corners: VertexBuffer::new_with_data(context, &corners),
            normals: VertexBuffer::new_with_data(context, &drawing.normals),
            colors: VertexBuffer::new_with_data(context, &drawing.colors),
            starts: InstanceBuffer::new_with_data(context, &ends(0)),
            ends: InstanceBuffer::new_with_data(context, &ends(1)),
            pens: InstanceBuffer::new_with_data(context, &pens.collect::<Vec<_>>()),
        }
    }
}

/// Keyed by the address of a drawing's owner, which is kept alive so that the address stays its own.
#[derive(Default)]
pub(super) struct Cache(FxHashMap<usize, (Arc<dyn Any + Send + Sync>, Buffers)>);

impl Cache {
    pub fn get<T: Any + Send + Sync>(
        &mut self,
        context: &Context,
        owner: &Arc<T>,
        drawing: &Drawing,
    ) -> &Buffers {
        &self
            .0
            .entry(Arc::as_ptr(owner).addr())
            .or_insert_with(|| (owner.clone(), Buffers::new(context, drawing)))
            .1
    }

    pub fn sweep(&mut self) {
        self.0.retain(|_, (owner, _)| Arc::strong_count(owner) > 1);
    }
}
