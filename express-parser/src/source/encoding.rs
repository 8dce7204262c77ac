//! Bytes to text and back. EXPRESS is ASCII outside remarks, but files pass through many editors.

use std::borrow::Cow;

const MARK: &str = "\u{FEFF}";

/// What Windows-1252 has at 0x80 to 0x9F. Elsewhere it is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// How a file was written.
#[derive(Debug, Clone, Copy)]
pub(super) struct Encoding {
    charset: Charset,
    has_mark: bool,
    has_crlf: bool,
}

#[derive(Debug, Clone, Copy)]
enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    /// It gives each byte a character, so it also carries any other code page unharmed.
    Windows1252,
}

impl Encoding {
    /// The text of a file, with every line ending in `\n`, and how it was written.
    pub(super) fn decode(bytes: &[u8]) -> (String, Self) {
        let (text, charset): (Cow<str>, _) = match bytes {
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0xFF, 0, ..] => {
                (utf16(bytes, u16::from_le_bytes).into(), Charset::Utf16Le)
            }
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0xFF, ..] => {
                (utf16(bytes, u16::from_be_bytes).into(), Charset::Utf16Be)
            }
            _ => match str::from_utf8(bytes) {
                Ok(text) => (text.into(), Charset::Utf8),
                Err(_) => {
                    let bytes = bytes.strip_prefix(MARK.as_bytes()).unwrap_or(bytes);
                    (bytes.iter().copied().map(from_windows_1252).collect(), Charset::Windows1252)
                }
            },
        };
        let has_crlf = text.find('\n').is_some_and(|at| text[..at].ends_with('\r'));
        let encoding = Self { charset, has_mark: text.starts_with(MARK), has_crlf };
        (unify_line_ends(without_end_mark(text.trim_start_matches(MARK))), encoding)
    }

    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        let mut text = if self.has_crlf { text.replace('\n', "\r\n") } else { text.to_owned() };
        if self.has_mark {
            text.insert_str(0, MARK);
        }
        match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1252 => {
                let bytes: Option<Vec<u8>> = text.chars().map(to_windows_1252).collect();
                bytes.unwrap_or_else(|| text.into_bytes())
            }
        }
    }
}

fn from_windows_1252(byte: u8) -> char {
    let special = usize::from(byte).checked_sub(0x80).and_then(|at| WINDOWS_1252.get(at));
    special.copied().unwrap_or(char::from(byte))
}

fn to_windows_1252(c: char) -> Option<u8> {
    u8::try_from(c).ok().or_else(|| (0x80..0xA0).find(|&byte| from_windows_1252(byte) == c))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.chunks(2).map(|pair| match *pair {
        [first, second] => unit([first, second]),
        _ => u16::from(pair[0]),
    });
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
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
