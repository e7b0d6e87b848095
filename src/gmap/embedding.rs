//! Values attached to orbits.
//!
//! Each dart holds a slot in a pool of values. The pool only grows and its values never change,
//! so the pieces of a split orbit can share a slot, and undoing is truncating.

use super::{Dart, OrbitType, Renumbering, Value, ValueType};
use crate::parallel;

/// The embedding that places vertices.
pub(crate) const POSITION: &str = "position";
/// The embedding that paints faces.
pub(crate) const COLOR: &str = "color";

/// The declaration of an embedding: one value for each orbit of a type.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    pub(crate) name: String,
    pub(crate) orbit_type: OrbitType,
    pub(crate) value_type: ValueType,
    /// Whether rules must give each new orbit a value.
    pub(crate) required: bool,
    /// What an orbit that was never given a value has.
    pub(crate) default: Option<Value>,
}

impl Embedding {
    /// The name that formulas use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The orbits that carry one value each.
    pub fn orbit_type(&self) -> OrbitType {
        self.orbit_type
    }

    /// The type of the values.
    pub fn value_type(&self) -> ValueType {
        self.value_type
    }
}

/// A place in the pool of one embedding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    /// The slot of darts that were never given a value.
    pub const DEFAULT: Self = Self(0);

    pub fn plus(self, places: u32) -> Self {
        Self(self.0 + places)
    }

    /// The slot must be kept.
    #[inline]
    pub fn shift(&mut self, pool: &Renumbering) {
        self.0 = pool.of(self.0 as usize) as u32;
    }
}

/// The values of one embedding in one map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Values {
    pub embedding: Embedding,
    pub slots: Vec<Slot>,
    pub pool: Vec<Option<Value>>,
}

impl Values {
    pub fn new(embedding: Embedding) -> Self {
        Self { pool: vec![embedding.default], slots: Vec::new(), embedding }
    }

    #[inline]
    pub fn get(&self, dart: Dart) -> Option<Value> {
        self.in_slot(self.slots[dart.index()])
    }

    #[inline]
    pub fn in_slot(&self, Slot(slot): Slot) -> Option<Value> {
        self.pool[slot as usize]
    }

    /// Whether every dart has the default, and always had.
    pub fn is_never_set(&self) -> bool {
        self.pool.len() == 1
    }

    /// Adds or drops the slots of darts at the end. New ones have the default.
    pub fn resize(&mut self, darts: usize) {
        if self.is_never_set() && darts > 2 * self.slots.len() {
            // Fresh zeroed pages cost nothing until they are touched.
            self.slots = vec![Slot::DEFAULT.0; darts].into_iter().map(Slot).collect();
        } else {
            parallel::resize(&mut self.slots, darts, Slot::DEFAULT);
        }
    }

    /// Returns the slot of the first value; the others follow it.
    pub fn store_all(&mut self, values: &[Option<Value>]) -> Slot {
        parallel::extend(&mut self.pool, values);
        Slot((self.pool.len() - values.len()) as u32)
    }

    /// The same for values that are not in a list.
    pub fn store_each(&mut self, values: impl Iterator<Item = Option<Value>>) -> Slot {
        let first = Slot(self.pool.len() as u32);
        self.pool.extend(values);
        first
    }

    pub fn store(&mut self, value: Option<Value>) -> Slot {
        self.pool.push(value);
        Slot(self.pool.len() as u32 - 1)
    }
}
