//! Telling apart the pieces that Booleans leave of one cell.
//!
//! When a piece is picked, its name notes on which sides of the faces around it the piece lies, and
//! which faces meet at its corners and at those of the other pieces (`describing`). Those faces follow
//! every edit. Their planes enclose the `place` that the piece would have now, and where the same ones
//! still meet are its `corners`. What has those is the piece (`choosing`, `verdict`). So a name made on
//! the only piece goes to all, and one made on a piece goes to the whole when they rejoin.
//!
//! Where an edit leaves too little of those signs, the pieces are followed from one `sighting` to the
//! next along its way (`parents`, `trail`). The name then notes the faces around each that was in
//! doubt (`neighbors`).

mod choosing;
mod corners;
mod describing;
mod ends;
mod neighbors;
mod overlap;
mod parents;
mod place;
mod shape;
mod sighting;
mod survey;
mod trail;
mod vanished;
mod verdict;

pub(super) use self::choosing::choose;
pub(super) use self::describing::describe;
pub(crate) use self::parents::Stride;
pub(crate) use self::sighting::Sighting;
pub(crate) use self::trail::Trail;
