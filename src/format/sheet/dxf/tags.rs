//! DXF is a row of tags: a group code on one line, and its value on the next.

use std::fmt::{self, Display, Write};

use glam::DVec2;

use crate::unit::decimal;

/// The number by which records refer to one another.
#[derive(Clone, Copy, Default)]
pub(super) struct Handle(u64);

impl Handle {
    pub const NONE: Self = Self(0);
}

impl Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

#[derive(Default)]
pub(super) struct Tags {
    pub text: String,
    last: Handle,
}

impl Tags {
    pub fn add(&mut self, code: u16, value: impl Display) -> &mut Self {
        _ = write!(self.text, "{code:>3}\n{value}\n");
        self
    }

    pub fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.add(code, decimal(value, 8))
    }

    pub fn point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.number(code, point.x).number(code + 10, point.y)
    }

    pub fn new_handle(&mut self) -> Handle {
        self.last.0 += 1;
        self.last
    }

    /// Begins a record with a handle of its own.
    pub fn begin(&mut self, kind: &str, owner: Handle) -> Handle {
        let handle = self.new_handle();
        self.add(0, kind).add(5, handle).add(330, owner);
        handle
    }

    pub fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        fill(self.add(0, "SECTION").add(2, name));
        self.add(0, "ENDSEC");
    }
}
