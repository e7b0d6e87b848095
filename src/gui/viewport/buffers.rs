//! Drawings on the GPU. Each is sent once, and freed when no scene holds it any more.

use std::any::Any;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use three_d::core::{Context, ElementBuffer, VertexBuffer};

use crate::scene::{Drawing, Pen, Stroke};

pub(super) struct Faces {
    pub corners: VertexBuffer<[f32; 3]>,
    pub normals: VertexBuffer<[i8; 3]>,
    pub colors: VertexBuffer<[u8; 4]>,
}

impl Faces {
    /// The ghosts of a drawing, or its other faces, if it has any.
    fn new(context: &Context, drawing: &Drawing, are_ghosts: bool) -> Option<Self> {
        let (mut corners, mut normals, mut colors) = (Vec::new(), Vec::new(), Vec::new());
        for at in (0..drawing.corners.len()).filter(|&at| drawing.is_ghost(at) == are_ghosts) {
            corners.push(drawing.corners[at].to_array());
            normals.push(drawing.normals[at]);
            colors.push(drawing.colors[at]);
        }
        (!corners.is_empty()).then(|| Self {
            corners: VertexBuffer::new_with_data(context, &corners),
            normals: VertexBuffer::new_with_data(context, &normals),
            colors: VertexBuffer::new_with_data(context, &colors),
        })
    }
}

/// Each stroke has four equal vertices, since software OpenGL is slow at instances.
pub(super) struct Strokes {
    pub starts: VertexBuffer<[f32; 3]>,
    pub ends: VertexBuffer<[f32; 3]>,
    /// The normal of one facet at an outline, or else zero. Then the number of the pen: the links
    /// by label, edges, dots, and wires.
    pub left_sides: VertexBuffer<[i8; 4]>,
    /// The normal of the other facet, and 1 for a ghost.
    pub right_sides: VertexBuffer<[i8; 4]>,
    pub triangles: ElementBuffer<u32>,
}

impl Strokes {
    fn new(context: &Context, drawing: &Drawing) -> Option<Self> {
        if drawing.strokes.is_empty() {
            return None;
        }
        let mut strokes = drawing.strokes.clone();
        // Dots go on top.
        strokes.sort_by_key(|stroke| stroke.pen == Pen::Dot);
        let ends = |end: usize| -> Vec<_> {
            strokes.iter().flat_map(|stroke| [stroke.ends[end].to_array(); 4]).collect()
        };
        let sides = |side: usize| -> Vec<_> {
            strokes.iter().flat_map(|stroke| [sides_of(stroke)[side]; 4]).collect()
        };
        let rectangle = |stroke: u32| [0, 1, 3, 0, 3, 2].map(|corner| 4 * stroke + corner);
        let triangles: Vec<_> = (0..strokes.len() as u32).flat_map(rectangle).collect();
        Some(Self {
            starts: VertexBuffer::new_with_data(context, &ends(0)),
            ends: VertexBuffer::new_with_data(context, &ends(1)),
            left_sides: VertexBuffer::new_with_data(context, &sides(0)),
            right_sides: VertexBuffer::new_with_data(context, &sides(1)),
            triangles: ElementBuffer::new_with_data(context, &triangles),
        })
    }
}

fn sides_of(stroke: &Stroke) -> [[i8; 4]; 2] {
    let (pen, [left, right]) = match stroke.pen {
        Pen::Link(label) => (label as i8, [[0; 3]; 2]),
        Pen::Edge => (4, [[0; 3]; 2]),
        Pen::Outline(normals) => (4, normals),
        Pen::Dot => (5, [[0; 3]; 2]),
        Pen::Wire => (6, [[0; 3]; 2]),
    };
    [[left[0], left[1], left[2], pen], [right[0], right[1], right[2], i8::from(stroke.is_ghost)]]
}

/// Each part is sent when it is first drawn: the edges of a dense mesh may never be.
struct Sent {
    /// It is kept alive, so that its address stays its own.
    owner: Arc<dyn Any + Send + Sync>,
    faces: Option<Option<Faces>>,
    ghosts: Option<Option<Faces>>,
    strokes: Option<Option<Strokes>>,
}

/// What holds a drawing, and is known by its address.
pub(super) trait Owner: AsRef<Drawing> + Any + Send + Sync {}

impl<T: AsRef<Drawing> + Any + Send + Sync> Owner for T {}

pub(super) struct Cache {
    context: Context,
    sent: FxHashMap<usize, Sent>,
}

impl Cache {
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), sent: FxHashMap::default() }
    }

    pub fn faces(&mut self, owner: &Arc<impl Owner>) -> Option<&Faces> {
        let (context, sent) = self.entry(owner);
        sent.faces.get_or_insert_with(|| Faces::new(context, drawing(owner), false)).as_ref()
    }

    pub fn ghosts(&mut self, owner: &Arc<impl Owner>) -> Option<&Faces> {
        let (context, sent) = self.entry(owner);
        sent.ghosts.get_or_insert_with(|| Faces::new(context, drawing(owner), true)).as_ref()
    }

    pub fn strokes(&mut self, owner: &Arc<impl Owner>) -> Option<&Strokes> {
        let (context, sent) = self.entry(owner);
        sent.strokes.get_or_insert_with(|| Strokes::new(context, drawing(owner))).as_ref()
    }

    fn entry(&mut self, owner: &Arc<impl Owner>) -> (&Context, &mut Sent) {
        let new = || Sent { owner: owner.clone(), faces: None, ghosts: None, strokes: None };
        (&self.context, self.sent.entry(Arc::as_ptr(owner).addr()).or_insert_with(new))
    }

    pub fn sweep(&mut self) {
        self.sent.retain(|_, sent| Arc::strong_count(&sent.owner) > 1);
    }
}

fn drawing<T: Owner>(owner: &Arc<T>) -> &Drawing {
    T::as_ref(owner)
}
