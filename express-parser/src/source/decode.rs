//! Bytes to text. EXPRESS is ASCII outside remarks, but files have passed through many editors.

use std::borrow::Cow;

/// Decodes an EXPRESS file. It cannot fail.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark, and a byte that is not UTF-8 is
/// read as Latin-1. CRLF, CR CR LF and a lone CR each become `\n`. A final Ctrl-Z or NUL is dropped.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0xFF, 0, ..] => {
            utf16(bytes, u16::from_le_bytes).into()
        }
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0xFF, ..] => {
            utf16(bytes, u16::from_be_bytes).into()
        }
        _ => utf8_or_latin1(bytes),
    };
    unify_line_ends(without_end_mark(text.trim_start_matches('\u{FEFF}')))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| match *pair {
        [first, second] => unit([first, second]),
        _ => u16::from(pair[0]),
    });
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text.into()
}

fn without_end_mark(text: &str) -> &str {
    let marks = ['\x1A', '\0'];
    let body = text.trim_end_matches(|c: char| marks.contains(&c) || c.is_ascii_whitespace());
    text[body.len()..].find(marks).map_or(text, |at| &text[..body.len() + at])
}

fn unify_line_ends(mut text: &str) -> String {
    let mut unified = String::with_capacity(text.len());
    while let Some(at) = memchr::memchr(b'\r', text.as_bytes()) {
        unified.push_str(&text[..at]);
        let rest = text[at..].trim_start_matches('\r');
        if !rest.starts_with('\n') {
            unified.extend(std::iter::repeat_n('\n', text.len() - rest.len() - at));
        }
        text = rest;
    }
    unified + text
}
