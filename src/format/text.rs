//! From bytes to text, as editors really save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{FormatError, Read};

/// The encoding that the first bytes suggest, and the length of the byte-order mark.
fn sniff(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// As much as can be made of any bytes, to tell formats by.
pub(super) fn glimpse(bytes: &[u8]) -> String {
    let (encoding, mark) = sniff(bytes);
    encoding.decode_without_bom_handling(&bytes[mark..]).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with `\n`.
pub(super) fn decode(bytes: &[u8], warnings: &mut Vec<String>) -> Read<String> {
    let (encoding, mark) = sniff(bytes);
    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if encoding == UTF_8 && mark == 0 => {
            warnings.push("the file is not all UTF-8; the rest was read as Windows-1252".into());
            let mixed = bytes.utf8_chunks().flat_map(|chunk| {
                [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
            });
            mixed.collect::<String>().into()
        }
        None => return Err(FormatError::new(format!("the file is not valid {}", encoding.name()))),
    };
    // DOS editors end a file with 0x1A, and some tools pad it with zeros.
    let text = text.trim_end_matches(['\u{1a}', '\0']).trim_start_matches('\u{feff}');
    if text.contains('\0') {
        return Err(FormatError::new("the file is not text, or not in UTF-8 or UTF-16"));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}
