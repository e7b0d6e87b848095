//! Rows that are known by keys, since their numbers change with every edit.

use std::any::Any;
use std::fmt::Debug;

use crate::gmap::OrbitType;

/// The marks of the darts that one application creates from nothing.
pub(crate) trait RowKeys: Any + Debug + Send + Sync {
    fn mark(&self, row: usize) -> String;

    /// A row in each orbit that a mark stands for, which another run of the step may have made.
    fn rows(&self, mark: &str, orbit_type: OrbitType) -> Vec<usize>;
}
