//! The header of a PLY file. A line that declares nothing is a comment, whatever it begins with.

use crate::format::error::Read;
use crate::format::lines::{Line, truncated};
use crate::wording::shortened;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    #[default]
    Text,
    Binary {
        is_big_endian: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Type {
    fn of(name: &str) -> Option<Self> {
        Some(match name.trim_end_matches("_t") {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" | "byte" | "bool" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => return None,
        })
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }
}

#[derive(Debug)]
pub(super) struct Property {
    /// In lower case.
    pub name: String,
    pub value_type: Type,
    /// For a list.
    pub length_type: Option<Type>,
}

#[derive(Debug)]
pub(super) struct Element {
    /// In lower case.
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

#[derive(Debug, Default)]
pub(super) struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// The width of a range scan.
    pub columns: Option<usize>,
    pub has_texture_file: bool,
}

/// Where the data begins.
pub(super) fn end(bytes: &[u8]) -> Option<usize> {
    let is_break = |byte: &u8| matches!(byte, b'\r' | b'\n');
    let mut end = 0;
    let mut has_line_feeds = false;
    for line in bytes.split_inclusive(is_break) {
        end += line.len();
        let first_word = line.trim_ascii().split(u8::is_ascii_whitespace).next()?;
        if first_word.eq_ignore_ascii_case(b"end_header") {
            // If lines end with a bare return, a line feed after it is data.
            let has_both = has_line_feeds && bytes[end - 1..].starts_with(b"\r\n");
            return Some(end + usize::from(has_both));
        }
        has_line_feeds |= line.ends_with(b"\n");
    }
    None
}

impl Header {
    pub fn read(text: &str) -> Read<Self> {
        let mut header = Self::default();
        for (number, text) in (1..).zip(text.to_lowercase().lines()) {
            let line = Line { number, text: text.into() };
            let words: Vec<_> = line.words().collect();
            match words[..] {
                ["end_header", ..] => return Ok(header),
                ["format", name, ..] => header.encoding = encoding(&line, name)?,
                ["element", name, count, ..] => {
                    let count = count.parse().map_err(|_| unknown(&line, count, "count"))?;
                    header.elements.push(Element {
                        name: name.into(),
                        count,
                        properties: Vec::new(),
                    });
                }
                ["element", ..] => return Err(line.error("an element needs a name and a count")),
                ["property", ref words @ ..] => match header.elements.last_mut() {
                    Some(element) => element.properties.push(property(&line, words)?),
                    None => return Err(line.error("a property must follow an element")),
                },
                ["obj_info", "num_cols", columns] => header.columns = columns.parse().ok(),
                ["comment", "texturefile", ..] => header.has_texture_file = true,
                _ => {}
            }
        }
        Err(truncated("`end_header`"))
    }
}

fn encoding(line: &Line<'_>, name: &str) -> Read<Encoding> {
    match name {
        "ascii" => Ok(Encoding::Text),
        "binary_little_endian" => Ok(Encoding::Binary { is_big_endian: false }),
        "binary_big_endian" => Ok(Encoding::Binary { is_big_endian: true }),
        _ => Err(unknown(line, name, "format of PLY")),
    }
}

/// A name may hold any letters, even spaces.
fn property(line: &Line<'_>, words: &[&str]) -> Read<Property> {
    let type_of = |name: &str| Type::of(name).ok_or_else(|| unknown(line, name, "type of PLY"));
    let (length_type, value_type, name) = match words {
        ["list", length, value, name @ ..] => (Some(type_of(length)?), type_of(value)?, name),
        [value, name @ ..] => (None, type_of(value)?, name),
        [] => return Err(line.error("a property needs a type and a name")),
    };
    let name = name.split(|word| word.starts_with(['#', '{'])).next().unwrap_or_default();
    Ok(Property { name: name.join(" "), value_type, length_type })
}

fn unknown(line: &Line<'_>, word: &str, what: &str) -> crate::format::FormatError {
    line.error(format!("`{}` is no {what}", shortened(word, 40)))
}
