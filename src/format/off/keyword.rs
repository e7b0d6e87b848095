//! The first word of an OFF file, `[ST][C][N][4][n]OFF`, which says what a vertex holds.

use glam::DVec3;

use crate::format::error::{FormatError, Read};
use crate::format::raw_mesh::RawMesh;

#[derive(Clone, Copy, Debug, Default)]
pub struct Keyword {
    pub(super) has_texture: bool,
    pub(super) has_color: bool,
    pub(super) has_normal: bool,
    /// A last coordinate divides the others.
    pub(super) is_homogeneous: bool,
    /// The number of coordinates comes before the counts.
    pub(super) has_dimension: bool,
}

impl Keyword {
    /// Also gives the rest of the word: some programs put no space before the first count.
    pub fn parse(word: &str) -> Option<(Self, &str)> {
        let at = word.to_ascii_uppercase().find("OFF")?;
        let (letters, rest) = (&word[..at], &word[at + 3..]);
        let is_known = letters.chars().all(|letter| "STCN4".contains(letter.to_ascii_uppercase()));
        if !is_known || !rest.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        // A small `n` is not a capital one, unless the whole word is in small letters.
        let is_small = word[at..].starts_with('o');
        let letters = if is_small { letters.to_ascii_uppercase() } else { letters.to_owned() };
        let keyword = Self {
            has_texture: letters.contains("ST"),
            has_color: letters.contains('C'),
            has_normal: letters.contains('N'),
            is_homogeneous: letters.contains('4'),
            has_dimension: letters.contains('n'),
        };
        Some((keyword, rest))
    }

    /// How many coordinates a vertex has in a space of this dimension.
    pub(super) fn coordinates(self, dimension: u32) -> Read<usize> {
        if !(2..=3).contains(&dimension) {
            return Err(FormatError::new(format!(
                "the vertices have {dimension} coordinates; only 2 or 3 can be imported"
            )));
        }
        Ok(dimension as usize + usize::from(self.is_homogeneous))
    }

    pub(super) fn position(self, coordinates: &[f64]) -> [f64; 3] {
        let (divisor, coordinates) = match coordinates.split_last() {
            Some((&last, others)) if self.is_homogeneous => (last, others),
            _ => (1.0, coordinates),
        };
        let mut position = DVec3::ZERO;
        (0..coordinates.len()).for_each(|axis| position[axis] = coordinates[axis]);
        (position / divisor).into()
    }

    pub(super) fn tell_omissions(self, mesh: &mut RawMesh) {
        if self.has_normal {
            mesh.leave_out("normals");
        }
        if self.has_texture {
            mesh.leave_out("texture coordinates");
        }
    }
}
