//! The data of a PLY file, a record at a time.

use super::header::{Element, Type};
use crate::format::binary::Bytes;
use crate::format::error::{FormatError, Read};
use crate::format::lines::{Layout, Words, truncated};
use crate::format::raw_mesh::RawMesh;
use crate::wording::shortened;

pub(super) enum Values<'a> {
    Text(Words<'a>, Layout),
    Binary(Bytes<'a>),
}

/// The values of one vertex, face or other thing.
#[derive(Default)]
pub(super) struct Record {
    values: Vec<f64>,
    /// Where each property begins in `values`, and where the last one ends.
    starts: Vec<usize>,
}

impl Record {
    pub fn list(&self, property: usize) -> &[f64] {
        &self.values[self.starts[property]..self.starts[property + 1]]
    }

    /// The property must not be a list.
    pub fn value(&self, property: usize) -> f64 {
        self.values[self.starts[property]]
    }
}

impl Values<'_> {
    /// Reads the record of an element that has the number `at`, from 0.
    pub fn read(
        &mut self,
        element: &Element,
        at: u64,
        record: &mut Record,
        mesh: &mut RawMesh,
    ) -> Read<()> {
        let cut_short = || {
            truncated(&format!("{} {} of {}", shortened(&element.name, 40), at + 1, element.count))
        };
        record.values.clear();
        record.starts.clear();
        for property in &element.properties {
            let is_first = record.starts.is_empty();
            record.starts.push(record.values.len());
            let first_type = property.length_type.unwrap_or(property.value_type);
            let first = self.next(first_type, is_first)?.ok_or_else(cut_short)?;
            if property.length_type.is_none() {
                record.values.push(first);
                continue;
            }
            for _ in 0..self.whole(first)? {
                record.values.push(self.next(property.value_type, false)?.ok_or_else(cut_short)?);
            }
        }
        record.starts.push(record.values.len());
        if let Self::Text(words, Layout::OnePerLine) = self
            && words.rest_of_line().next().is_some()
        {
            mesh.leave_out("values that the header does not declare");
        }
        Ok(())
    }

    /// Nothing at the end of the file. Text keeps its digits, whatever type is declared for it.
    fn next(&mut self, value_type: Type, begins_record: bool) -> Read<Option<f64>> {
        let (words, layout) = match self {
            Self::Binary(bytes) => return Ok(binary_value(bytes, value_type)),
            Self::Text(words, layout) => (words, *layout),
        };
        let may_break = begins_record || layout == Layout::Free;
        let word = if may_break { words.next() } else { words.next_in_line() };
        if word.is_none() && words.clone().next().is_none() {
            return Ok(None);
        }
        words.line().number(word).map(Some)
    }

    /// A value of the latest record as an index or a count.
    pub fn whole(&self, value: f64) -> Read<u32> {
        if f64::from(value as u32) == value {
            Ok(value as u32)
        } else {
            Err(self.error(format!("`{}` is no index or count", shortened(&value.to_string(), 40))))
        }
    }

    /// An error in the latest record.
    pub fn error(&self, message: String) -> FormatError {
        match self {
            Self::Text(words, _) => words.line().error(message),
            Self::Binary(_) => FormatError::new(message),
        }
    }

    /// Looks at what follows the last record.
    pub fn finish(self, mesh: &mut RawMesh) -> Read<()> {
        let has_more = match self {
            Self::Binary(bytes) => !bytes.rest().trim_ascii().iter().all(|&byte| byte == 0),
            Self::Text(mut words, layout) => {
                let has_more = words.next().is_some();
                // Without faces, it is the header that is wrong.
                if has_more && (layout == Layout::Free || mesh.face_count() == 0) {
                    return Err(words.line().error("there is more than the header announces"));
                }
                has_more
            }
        };
        if has_more {
            mesh.leave_out("what follows all that the header announces");
        }
        Ok(())
    }
}

fn binary_value(bytes: &mut Bytes<'_>, value_type: Type) -> Option<f64> {
    Some(match value_type {
        Type::I8 => i8::from_le_bytes(bytes.take()?).into(),
        Type::U8 => u8::from_le_bytes(bytes.take()?).into(),
        Type::I16 => i16::from_le_bytes(bytes.take()?).into(),
        Type::U16 => u16::from_le_bytes(bytes.take()?).into(),
        Type::I32 => i32::from_le_bytes(bytes.take()?).into(),
        Type::U32 => bytes.whole()?.into(),
        Type::I64 => i64::from_le_bytes(bytes.take()?) as f64,
        Type::U64 => u64::from_le_bytes(bytes.take()?) as f64,
        Type::F32 => bytes.single()?,
        Type::F64 => f64::from_le_bytes(bytes.take()?),
    })
}
