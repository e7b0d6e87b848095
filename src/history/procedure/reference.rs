//! Shows a reference. Its step has a place, dates and parameters like any other, and leaves the map
//! alone.

use super::{Procedure, import};

pub(super) const PROCEDURE: Procedure =
    Procedure { name: "Reference", run: |_| Ok(Vec::new()), ..import::PROCEDURE };
