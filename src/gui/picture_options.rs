//! What can be chosen about a picture of the view.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ground {
    AsShown,
    White,
    Transparent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PictureOptions {
    /// In pixels.
    pub size: [u32; 2],
    pub ground: Ground,
    pub has_grid: bool,
    pub has_legend: bool,
}
