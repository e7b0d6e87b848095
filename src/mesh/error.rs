//! Why polygons or darts make no model, and why a model does not fit a map.

use crate::wording::count;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ModelError {
    #[error("the file has no faces")]
    NoFaces,
    #[error("the file has no darts")]
    NoDarts,
    #[error("vertex {vertex} has a coordinate that is not a finite number")]
    NotFinite { vertex: usize },
    #[error("index {index} is out of range: the file has {}", count(*.vertices, "vertex"))]
    NoSuchVertex { index: u32, vertices: usize },
    #[error("the corners {} and {} do not begin two free sides of one edge", .0[0], .0[1])]
    ImpossibleJoin([u32; 2]),
    #[error("this is no generalized map: {0}")]
    NoMap(#[from] crate::gmap::Invalid),
    #[error("models can only be imported in dimension 3")]
    WrongDimension,
    #[error("an imported model has no `{0}` for these rules")]
    MissingEmbedding(String),
}
