//! The files that references come from: telling them apart, reading them, and keeping or linking them.

mod dxf;
mod geojson;
mod image;
mod las;
mod layers;
mod links;
mod opening;
mod scan;
mod source;
mod tally;
mod xyz;

pub(super) use self::links::{made_absolute, made_relative, missing};
pub(super) use self::opening::open_directly;
pub(crate) use self::source::{
    EXTENSIONS, Keeping, is_only_a_reference, load_reference, read_reference,
};
