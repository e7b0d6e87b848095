//! Kept dimensions, whose steps only hold their names and change nothing.

use std::sync::Arc;

use super::Procedure;
use crate::event::BulletinBoard;

const fn procedure(name: &'static str) -> Procedure {
    Procedure {
        name,
        board,
        run: |_| Ok(Vec::new()),
        is_geometric: false,
        complete: None,
        answers_with_one_dart: false,
    }
}

pub(super) const PROCEDURES: &[Procedure] = &[procedure("Distance"), procedure("Angle")];

/// No mark is ever read by it.
fn board() -> Arc<BulletinBoard> {
    BulletinBoard::of_booleans()
}
