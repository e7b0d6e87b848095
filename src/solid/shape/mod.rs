//! Polyhedra as plain geometry, and the questions that can be asked of one.

mod crossing;
mod extent;
mod flat;
mod list;
mod polyhedron;
mod ray;
mod section;
mod tree;

pub(crate) use crossing::{find_crossing, find_crossing_in};
pub(crate) use extent::Extent;
pub(crate) use flat::{Axes, Outline, centroid, clip, hole_seams, signed_area, turn_order};
pub(crate) use list::ExtentList;
pub(crate) use polyhedron::{Edge, Face, Polyhedron};

pub(crate) use crate::plane::Plane;
pub(crate) use ray::{Passage, Ray, is_inside};
pub(crate) use section::{Meeting, Section, Span, Stop};
pub(crate) use tree::ExtentTree;
