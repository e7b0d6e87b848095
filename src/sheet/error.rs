//! Why there is no sheet.

use crate::unit::decimal;
use crate::view::Paper;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SheetError {
    #[error("there is nothing to draw: the model is empty")]
    EmptyModel,
    #[error("there is nothing to draw: the whole model is on the near side of the cut")]
    NothingInView,
    #[error("the coordinates are too large to draw")]
    TooFar,
    #[error(
        "at 1:{} the drawing does not fit on {}; it does at 1:{}",
        decimal(*scale, 3),
        paper.map_or("a sheet of 5 metres", Paper::word),
        decimal(*fitting, 3)
    )]
    DoesNotFit { scale: f64, paper: Option<Paper>, fitting: f64 },
    #[error("the title and the legend leave no room for the drawing; take a larger paper")]
    NoRoom,
    #[error("the drawing was cancelled")]
    Cancelled,
}
