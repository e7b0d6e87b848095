//! A drawing on paper, with its title, scale bar, north arrow and legend.

mod dimensions;
mod furniture;
mod lettering;
mod marks;
mod page;
mod swatch;

pub(crate) use lettering::FONT;
pub(crate) use marks::{Layer, Mark, Text};
pub(crate) use page::{Caption, Sheet};
