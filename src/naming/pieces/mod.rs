//! Telling apart the pieces that Booleans leave of one cell.
//!
//! When a piece is picked, its name notes on which sides of the faces around it the piece lies,
//! and which of them meet at its corners (`describing`). Those faces follow every edit, so their planes enclose the place that the piece
//! would have now, and whatever reaches into that place is the piece (`choosing`, `verdict`). So a name made on
//! the only piece goes to all, and one made on a piece goes to the whole when they rejoin.

mod choosing;
mod corners;
mod describing;
mod place;
mod shape;
mod survey;
mod vanished;
mod verdict;

pub(super) use self::choosing::choose;
pub(super) use self::describing::describe;
