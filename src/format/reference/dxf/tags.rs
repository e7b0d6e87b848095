//! A DXF file as records: a kind, followed by values that each have a code.

use std::borrow::Cow;

use encoding_rs::Encoding;
use glam::{DVec3, dvec3};

use super::binary;
use crate::format::error::{FormatError, Read};
use crate::format::lines::{Line, number};
use crate::format::text;
use crate::wording::shortened;

const COMMENT: i32 = 999;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tag<'a> {
    pub code: i32,
    pub value: &'a str,
    /// That of the value.
    line: usize,
}

impl Tag<'_> {
    /// It may not be finite.
    pub fn number(&self) -> Read<f64> {
        Line { number: self.line, text: self.value.into() }.number(Some(self.value))
    }
}

/// From a tag with the code 0 to the next.
#[derive(Clone, Debug)]
pub(super) struct Record<'a> {
    /// In capitals.
    pub kind: String,
    pub tags: Vec<Tag<'a>>,
}

impl<'a> Record<'a> {
    pub fn text(&self, code: i32) -> Option<&'a str> {
        self.tags.iter().find(|tag| tag.code == code).map(|tag| tag.value)
    }

    pub fn number_or(&self, code: i32, default: f64) -> Read<f64> {
        self.tags.iter().find(|tag| tag.code == code).map_or(Ok(default), Tag::number)
    }

    pub fn number(&self, code: i32) -> Read<f64> {
        self.number_or(code, 0.0)
    }

    /// Flags and counts. What is no number counts as 0.
    pub fn whole(&self, code: i32) -> i64 {
        self.text(code).and_then(number).unwrap_or(0.0) as i64
    }

    /// The point whose X has this code.
    pub fn point(&self, code: i32) -> Read<DVec3> {
        Ok(dvec3(self.number(code)?, self.number(code + 10)?, self.number(code + 20)?))
    }

    pub fn numbers(&self, code: i32) -> Read<Vec<f64>> {
        self.tags.iter().filter(|tag| tag.code == code).map(Tag::number).collect()
    }

    /// All the points whose X has this code.
    pub fn points(&self, code: i32) -> Read<Vec<DVec3>> {
        let mut points = Vec::new();
        for tag in &self.tags {
            match (tag.code.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push(DVec3::X * tag.number()?),
                (10, Some(point)) => point.y = tag.number()?,
                (20, Some(point)) => point.z = tag.number()?,
                _ => {}
            }
        }
        Ok(points)
    }
}

/// Since 2007 a file is in UTF-8. An older one names its code page.
pub(super) fn decode(bytes: &[u8], notes: &mut Vec<String>) -> Read<String> {
    let bytes = match bytes.strip_prefix(binary::SIGNATURE) {
        Some(body) => Cow::Owned(binary::as_text(body)?),
        None => Cow::Borrowed(bytes),
    };
    let opening = text::glimpse(&bytes[..bytes.len().min(1 << 14)]);
    let mut from_name = opening.lines().map(str::trim).skip_while(|line| *line != "$DWGCODEPAGE");
    let is_unicode = str::from_utf8(&bytes).is_ok() || Encoding::for_bom(&bytes).is_some();
    match from_name.nth(2).and_then(code_page) {
        Some(encoding) if !is_unicode && !bytes.iter().take(2).any(|&byte| byte == 0) => {
            text::decode(encoding.decode(&bytes).0.as_bytes(), notes)
        }
        _ => text::decode(&bytes, notes),
    }
}

fn code_page(name: &str) -> Option<&'static Encoding> {
    let label = match name.trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// Up to the record `EOF`, if there is one.
pub(super) fn records(text: &str) -> Read<Vec<Record<'_>>> {
    let mut records: Vec<Record<'_>> = Vec::new();
    let mut lines = (1..).zip(text.lines().map(str::trim));
    // A value may be empty, but a code never is.
    while let Some((at, code)) = lines.find(|(_, line)| !line.is_empty()) {
        let code = code.parse().map_err(|_| {
            let found = shortened(code, 40);
            FormatError::new(format!("expected a group code of DXF, not `{found}`")).at_line(at)
        })?;
        let Some((line, value)) = lines.next() else { break };
        match (code, records.last_mut()) {
            (0, _) if value.eq_ignore_ascii_case("EOF") => break,
            (0, _) => records.push(Record { kind: value.to_ascii_uppercase(), tags: Vec::new() }),
            (COMMENT, _) | (_, None) => {}
            (_, Some(record)) => record.tags.push(Tag { code, value, line }),
        }
    }
    Ok(records)
}

/// A name with the letters that are written as `\U+00E4`.
pub(super) fn unescaped(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32) {
            Some(letter) => plain.extend([letter].into_iter().chain(part[4..].chars())),
            None => plain.extend(["\\U+", part]),
        }
    }
    plain
}
