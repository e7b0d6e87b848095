//! Binary DXF, which has the same tags as the text form and is turned into that.

use crate::format::binary::Bytes;
use crate::format::error::Read;
use crate::format::lines::truncated;

pub(super) const SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// `body` follows the signature. Text keeps its encoding.
pub(super) fn as_text(body: &[u8]) -> Read<Vec<u8>> {
    // The first code is 0, and up to release 12 it takes one byte.
    let has_short_codes = body.get(1) != Some(&0);
    let (mut bytes, mut text) = (Bytes::new(body, false), Vec::new());
    while !bytes.rest().is_empty() && !text.ends_with(b"\n0\nEOF\n") {
        let tag =
            code(&mut bytes, has_short_codes).and_then(|it| Some((it, value(it, &mut bytes)?)));
        let (code, value) = tag.ok_or_else(|| truncated("the end of its last value"))?;
        text.extend(format!("{code}\n").bytes());
        text.extend(value.into_iter().filter(|byte| !matches!(byte, b'\r' | b'\n')).chain([b'\n']));
    }
    Ok(text)
}

fn code(bytes: &mut Bytes<'_>, is_short: bool) -> Option<u16> {
    if is_short && let [code @ 0..=254] = bytes.take()? {
        return Some(code.into());
    }
    bytes.take().map(u16::from_le_bytes)
}

fn value(code: u16, bytes: &mut Bytes<'_>) -> Option<Vec<u8>> {
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            format!("{:e}", f64::from_le_bytes(bytes.take()?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(bytes.take()?).to_string()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(bytes.take()?).to_string(),
        160..=169 => i64::from_le_bytes(bytes.take()?).to_string(),
        290..=299 => u8::from_le_bytes(bytes.take()?).to_string(),
        // Raw data, which nothing here reads.
        310..=319 | 1004 => {
            let [length] = bytes.take()?;
            *bytes = Bytes::new(bytes.rest().get(length.into()..)?, false);
            String::new()
        }
        _ => {
            let rest = bytes.rest();
            let end = rest.iter().position(|&byte| byte == 0)?;
            *bytes = Bytes::new(&rest[end + 1..], false);
            return Some(rest[..end].to_vec());
        }
    };
    Some(number.into_bytes())
}
