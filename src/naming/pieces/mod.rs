//! Telling apart the pieces that Booleans leave of one cell.
//!
//! When a piece is picked, its name notes on which sides of the faces around it the piece lies
//! (`describing`). Those faces follow every edit, so their planes enclose the place that the piece
//! would have now, and whatever reaches into that place is the piece (`choosing`). So a name made on
//! the only piece goes to all, and one made on a piece goes to the whole when they rejoin.

mod choosing;
mod describing;
mod place;
mod shape;
mod survey;
mod vanished;

pub(super) use self::choosing::choose;
pub(super) use self::describing::describe;
