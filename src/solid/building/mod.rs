//! Walls along the lines of a plan, and the floors, storeys and vaults that follow walls.
//!
//! Each is made of upright prisms by Booleans, so it is closed and clear of itself, or refused.
//!
//! | File | Knows of |
//! |---|---|
//! | `prisms` | upright prisms on a plan, and joining and parting them |
//! | `joints` | where the sides of walls end when they meet |
//! | `walls` | a prism for each line, and the roles of its faces |
//! | `storeys` | what is shaped from the top of walls |

mod error;
mod joints;
mod prisms;
mod storeys;
mod walls;

pub(crate) use self::error::BuildingError;
pub(crate) use self::prisms::{in_plan, without};
pub(crate) use self::storeys::{STOREY_TOP, floor, room_vault, storey, wall_below};
pub(crate) use self::walls::{FACADE, Line, Plan, Side, WALL_TOP, Walls};
